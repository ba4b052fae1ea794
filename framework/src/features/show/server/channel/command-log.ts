// The MemoryStore record that holds a channel's directions and cues. It puts the commands of all directors in one order.
import { HttpService } from "@rbxts/services";

import { Store, StoreOutcome } from "../../../../cloud/store";
import { getServerTime } from "../../../../core/clock";
import type { Outcome } from "../../../../core/outcome";
import { getJsonSize } from "../../../../core/plain-data";
import { countCharacters } from "../../../../core/text";
import { ANNOUNCEMENT_CUE_NAME, LiveCue, MAX_CUE_DELAY_SECONDS } from "../../cues";
import { mergeDirections, StoredDirection } from "../../stored-directions";

export interface StoredCue extends LiveCue {
	/** The `at` of the cue before this one, by which a receiver detects a gap. Nil if that cue has expired. */
	previousAt?: number;
}

/** The state that all servers of a channel converge on. */
export interface ChannelState {
	/** Increases with each direction. It is based on the clock, so it still increases after the record has expired. */
	revision: number;
	/** The active direction of each show, followed by the upcoming ones. */
	directions: readonly StoredDirection[];
	/** The unexpired cues, sorted by `at`. Adding a cue does not change `revision`. */
	cues?: readonly StoredCue[];
}

interface CommandLog extends ChannelState {
	/** Makes writes idempotent: a retry finds its own id here if the failed write was in fact applied. */
	recentCommands: Array<{ id: string; at: number }>;
}

/** Returns the direction that follows `directions` at the server time `at`, or rejects the command. */
export type CommandEvaluator<Reason extends string> = (
	directions: readonly StoredDirection[],
	at: number,
) => Outcome<Reason, { direction: StoredDirection }>;

/** The delay before a stored command takes effect. A message takes 1 to 2 s, and must then be replicated to clients. */
export const COMMAND_LEAD_SECONDS = 3;
/** A command is repeated for this long after it takes effect, so the last repeat arrives within 10 s of the command. */
export const REPEAT_WINDOW_SECONDS = 5;
/** No two directions take effect at the same time, so each is evaluated on the result of the previous one. */
const MIN_DIRECTION_SPACING_SECONDS = 0.01;
const MIN_CUE_SPACING_SECONDS = 0.001;
const MAX_RECENT_COMMAND_COUNT = 12;
const MAX_CUES_PER_WINDOW = 15;
const CUE_RATE_WINDOW_SECONDS = 20;
/** The total size of the cues that are being repeated. They share the messages, so more would each be repeated less. */
const MAX_REPEATED_CUE_BYTES = 1400;
/** The total size of the unexpired cues. A MemoryStore value has at most 32 KB. */
const MAX_STORED_CUE_BYTES = 16_000;
const LOG_TTL_SECONDS = 30 * 86400;
const WRITE_OPTIONS = { priority: 1, maxRetries: 4 };
const EMPTY_LOG: CommandLog = { revision: 0, directions: [], recentCommands: [] };

export const CUE_RATE_EXCEEDED = {
	ok: false,
	reason: "TooFast",
	message: `A channel accepts ${MAX_CUES_PER_WINDOW} cues in ${CUE_RATE_WINDOW_SECONDS} s, ${MAX_REPEATED_CUE_BYTES} bytes of cues in ${COMMAND_LEAD_SECONDS + REPEAT_WINDOW_SECONDS} s, and ${MAX_STORED_CUE_BYTES} bytes in ${COMMAND_LEAD_SECONDS + MAX_CUE_DELAY_SECONDS} s.`,
} as const;

const logStore = new Store<CommandLog>({
	kind: "HashMap",
	name: "Showrunner/CommandLogs",
	version: 1,
	expiration: LOG_TTL_SECONDS,
});

function getChannelState({ revision, directions, cues }: CommandLog = EMPTY_LOG): ChannelState {
	return { revision, directions, cues };
}

/** Returns the cues that may still fire. */
export function getUnexpiredCues<T extends LiveCue>(cues: readonly T[] | undefined, now: number): T[] {
	return (cues ?? []).filter(({ at }) => at + MAX_CUE_DELAY_SECONDS > now);
}

/** Returns the cues that state messages still have to repeat. */
export function getCuesToRepeat<T extends LiveCue>(cues: readonly T[], now: number): T[] {
	return cues.filter(({ at }) => at + REPEAT_WINDOW_SECONDS > now);
}

/** A character of an announcement counts as one byte, so that the rate limit is the same in every writing system. */
function getRateLimitBytes({ id, at, name, data }: LiveCue): number {
	const text =
		name === ANNOUNCEMENT_CUE_NAME && typeIs(data, "table") ? (data as { text?: unknown }).text : undefined;
	return getJsonSize({ id, at, name, data }) - (typeIs(text, "string") ? text.size() - countCharacters(text) : 0);
}

/** Returns whether `cues`, which include the new cue, are within the channel's rate limits. */
export function isWithinCueRate(cues: readonly LiveCue[], now: number): boolean {
	return (
		cues.filter(({ at }) => at - COMMAND_LEAD_SECONDS > now - CUE_RATE_WINDOW_SECONDS).size() <=
			MAX_CUES_PER_WINDOW &&
		getCuesToRepeat(cues, now).reduce((sum, cue) => sum + getRateLimitBytes(cue), 0) <= MAX_REPEATED_CUE_BYTES &&
		getJsonSize(getUnexpiredCues(cues, now)) <= MAX_STORED_CUE_BYTES
	);
}

/** Returns the outcome of a command whose write failed or timed out. */
export function createWriteFailure(cause = ""): { ok: false; reason: "StoreUnavailable"; message: string } {
	return { ok: false, reason: "StoreUnavailable", message: `The command may or may not have been stored. ${cause}` };
}

/** Yields. */
export function readCommandLog(channelName: string): StoreOutcome<ChannelState> {
	const outcome = logStore.get(channelName);
	return outcome.ok ? { ok: true, value: getChannelState(outcome.value) } : outcome;
}

/** Yields. */
export function appendDirection<Reason extends string>(
	channelName: string,
	evaluateCommand: CommandEvaluator<Reason>,
): Outcome<Reason | "StoreUnavailable" | "TooFast", { at: number; state: ChannelState }> {
	const commandId = HttpService.GenerateGUID(false).sub(1, 13);
	let rejection: { ok: false; reason: Reason | "TooFast" } | undefined;
	const transform = (log: CommandLog = EMPTY_LOG): CommandLog | undefined => {
		rejection = undefined;
		if (log.recentCommands.some(({ id }) => id === commandId)) return undefined;
		const now = getServerTime();
		const { directions } = log;
		const previousAt = directions[directions.size() - 1]?.at ?? 0;
		const at = math.max(now + COMMAND_LEAD_SECONDS, previousAt + MIN_DIRECTION_SPACING_SECONDS);
		const result =
			directions.filter((direction) => direction.at > now).size() < MAX_RECENT_COMMAND_COUNT
				? evaluateCommand(directions, at)
				: ({ ok: false, reason: "TooFast" } as const);
		if (!result.ok) {
			rejection = result;
			return undefined;
		}
		const commands = [...log.recentCommands, { id: commandId, at }];
		return {
			revision: math.max(log.revision + 1, math.floor(now * 1000)),
			directions: mergeDirections(directions, [result.direction], now),
			cues: getUnexpiredCues(log.cues, now),
			recentCommands: commands.filter((_, index) => commands.size() - index <= MAX_RECENT_COMMAND_COUNT),
		};
	};
	const outcome = logStore.update(channelName, transform, WRITE_OPTIONS);
	if (!outcome.ok) return createWriteFailure(outcome.message);
	if (rejection !== undefined) return rejection;
	const log = outcome.value!;
	return { ok: true, state: getChannelState(log), at: log.recentCommands.find(({ id }) => id === commandId)!.at };
}

/** Yields. Stores the `renewedAt` of `direction`. The revision is unchanged, because running servers do not need it. */
export function storeRenewal(channelName: string, direction: StoredDirection): StoreOutcome<ChannelState> {
	const outcome = logStore.update(channelName, (log = EMPTY_LOG) => {
		const directions = mergeDirections(log.directions, [direction], getServerTime());
		return directions === log.directions ? undefined : { ...log, directions };
	});
	return outcome.ok ? { ok: true, value: getChannelState(outcome.value) } : outcome;
}

/** Yields. Stores those of `requestedCues` that the rate limits allow, and assigns each its fire time. */
export function appendCues(channelName: string, requestedCues: readonly LiveCue[]): StoreOutcome<ChannelState> {
	const transform = (log: CommandLog = EMPTY_LOG): CommandLog | undefined => {
		const now = getServerTime();
		let cues = getUnexpiredCues(log.cues, now);
		const previousCount = cues.size();
		for (const cue of requestedCues) {
			if (cues.some(({ id }) => id === cue.id)) continue;
			const previousAt = cues[cues.size() - 1]?.at as number | undefined;
			const at = math.max(now + COMMAND_LEAD_SECONDS, (previousAt ?? 0) + MIN_CUE_SPACING_SECONDS);
			const candidate = [...cues, { ...cue, at, previousAt }];
			if (isWithinCueRate(candidate, now)) cues = candidate;
		}
		return cues.size() === previousCount ? undefined : { ...log, cues };
	};
	const outcome = logStore.update(channelName, transform, WRITE_OPTIONS);
	return outcome.ok ? { ok: true, value: getChannelState(outcome.value) } : outcome;
}
