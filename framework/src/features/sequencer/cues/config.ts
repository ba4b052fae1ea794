// Validation that all cue types share: times, asset ids and callbacks. Unknown keys are ignored.
import { parseAssetId } from "../../../core/asset-id";
import { formatValue, isFinite, throwUsageError } from "../../../core/errors";
import { lazyImport } from "../../../core/lazy";
import type { CueLabel } from "./callback-invoker";
import type { CueRunner } from "./cue-runner";
import type { AudioCue, Span, Starts } from "../types";

const valueParsers = lazyImport(() => import("../../../core/parsing/values"));

/** The start time of each audio cue. Membership also distinguishes an audio cue from a table with the same fields. */
export const audioStartTimes = new WeakMap<AudioCue, number>();

/** Throws an InvalidScene error in the format of `throwInvalidArgument`. */
export function throwInvalidCue(label: string, expected: string, value: unknown): never {
	throwUsageError("InvalidScene", `${label}: expected ${expected}, got ${formatValue(value)}.`);
}

/** Returns `value` as a non-negative number of seconds, or throws. It also parses a string such as "1:30". */
export function checkCueSeconds(value: unknown, label: string): number {
	if (isFinite(value) && value >= 0) return value;
	const parsedSeconds = typeIs(value, "string") ? valueParsers().parseSeconds(value) : undefined;
	return parsedSeconds ?? throwInvalidCue(label, "a number of seconds, 0 or more", value);
}

/** Returns the content id for `value`, or throws. */
export function checkCueAssetId(value: unknown, label: string): string {
	return parseAssetId(value) ?? throwInvalidCue(label, 'an asset id, such as 123 or "rbxassetid://123"', value);
}

/** Checks that `config` is a table with valid callbacks. Returns a shallow copy, which becomes the cue object. */
export function copyConfig<T extends object>(
	kind: string,
	config: T,
	callbackNames: ReadonlyArray<keyof T & string>,
): T {
	if (!typeIs(config, "table")) throwInvalidCue(`The argument of Schema:${kind}`, "a table", config);
	for (const name of callbackNames) {
		const callback: unknown = config[name];
		if (callback !== undefined && !typeIs(callback, "function")) {
			throwInvalidCue(`${name} of Schema:${kind}`, "a function", callback);
		}
	}
	return { ...config };
}

/** Accepts negative times, which scenes compute from a countdown. Such a cue started before its scene. */
function checkSceneTime(value: unknown, label: string): number {
	if (isFinite(value)) return value;
	const parsedSeconds = typeIs(value, "string") ? valueParsers().parseSignedSeconds(value) : undefined;
	return parsedSeconds ?? throwInvalidCue(label, "a number of seconds", value);
}

function getAudioStartTime(kind: string, sync: { Audio: AudioCue }): number {
	const audio = typeIs(sync, "table") ? sync.Audio : undefined;
	return (
		(audio && audioStartTimes.get(audio)) ??
		throwInvalidCue(`SyncToAudio.Audio of Schema:${kind}`, "a cue that Schema:audio returned", audio)
	);
}

/** Returns the start and end times of a cue with a duration. The end time is math.huge if it has none. */
export function parseTimeSpan(
	kind: string,
	{ StartTime = 0, EndTime, SyncToAudio: sync }: Span,
): [startTime: number, endTime: number] {
	const parseEndTime = (value: number | undefined, key: string): number =>
		value === undefined || value === math.huge ? math.huge : checkSceneTime(value, `${key} of Schema:${kind}`);
	if (sync === undefined)
		return [checkSceneTime(StartTime, `StartTime of Schema:${kind}`), parseEndTime(EndTime, "EndTime")];

	const audioStartTime = getAudioStartTime(kind, sync);
	const startTime =
		audioStartTime + checkSceneTime(sync.StartAtAudioTime ?? 0, `SyncToAudio.StartAtAudioTime of Schema:${kind}`);
	if (sync.EndAtAudioTime !== undefined)
		return [startTime, audioStartTime + parseEndTime(sync.EndAtAudioTime, "SyncToAudio.EndAtAudioTime")];
	return [startTime, isFinite(EndTime) && EndTime > startTime ? EndTime : math.huge];
}

/**
 * Returns false, with a warning, if the cue ends before it starts. It does not throw, so later cues are still declared.
 */
export function validateTimeSpan({ invoker }: CueRunner, label: CueLabel, startTime: number, endTime: number): boolean {
	if (endTime < startTime)
		invoker.warnOnce(
			label,
			`the cue ends at ${endTime} s, before its start, and is skipped. Increase its end time.`,
		);
	return endTime >= startTime;
}

export function parseStartTimes(kind: string, { StartTimes, SyncToAudio: sync }: Starts): number[] {
	const offset = sync === undefined ? 0 : getAudioStartTime(kind, sync);
	const [times, key] =
		sync === undefined ? [StartTimes, "StartTimes"] : [sync.StartAtAudioTimes, "SyncToAudio.StartAtAudioTimes"];
	if (!typeIs(times, "table"))
		throwInvalidCue(`${key} of Schema:${kind}`, "an array of seconds, such as { 5, 12.5 }", times);
	return times.map(
		(time) => offset + (isFinite(time) ? time : checkSceneTime(time, `An entry in ${key} of Schema:${kind}`)),
	);
}
