// The cues that a scene has declared on one machine. It supports any sequencer with EventSequencer's schema API.
import { PackedValues, withPackedArgs, unpackAll } from "../../simulator/host/varargs";
import { findNode } from "../../simulator/instances/proxy";
import type { Node } from "../../simulator/object-model";
import type { DeclaredCue, CallSite } from "./cause";
import { readStoredTracks } from "./stored-tracks";

export interface TimelineEvent {
	name: string;
	time: number;
	isSkippable: boolean;
}

type UntypedTable = Map<unknown, unknown>;

const CUE_METHODS = ["audio", "animate", "tween", "interval", "schedule", "video", "camera", "onEvent"];
const SCHEMA_HOOKS = ["OnSetup", "OnRun", "OnEndScene"];
/** A cue runs in the first frame at or after its start time, on a clock that may be slightly ahead. */
const CLOCK_TOLERANCE_SECONDS = 0.05;

/** Reads a field of an arbitrary value without throwing. Reporting an invalid cue is the sequencer's responsibility. */
function getRawField(container: unknown, key: string): unknown {
	return typeIs(container, "table") ? rawget(container, key) : undefined;
}

function toNumberArray(value: unknown): number[] {
	if (typeIs(value, "number")) return [value];
	const numbers: number[] = [];
	if (typeIs(value, "table"))
		for (const [, item] of pairs(value as UntypedTable)) if (typeIs(item, "number")) numbers.push(item);
	return numbers;
}

function getStartTimes(config: unknown): number[] {
	const audioSync = getRawField(config, "SyncToAudio");
	if (audioSync === undefined)
		return toNumberArray(getRawField(config, "StartTimes") ?? getRawField(config, "StartTime") ?? 0);
	const audioStart = toNumberArray(getRawField(getRawField(audioSync, "Audio"), "StartTime"))[0] ?? 0;
	const offsets = toNumberArray(
		getRawField(audioSync, "StartAtAudioTimes") ?? getRawField(audioSync, "StartAtAudioTime") ?? 0,
	);
	return offsets.map((offset) => audioStart + offset);
}

/** Returns the events in a scene's timeline. Corrupt tracks are skipped, because the sequencer reports them. */
export function readTimelineEvents(scene: Node | undefined): TimelineEvent[] {
	const events: TimelineEvent[] = [];
	for (const track of readStoredTracks(scene)) {
		if (track.kind !== "Events" || track.muted === true) continue;
		for (const { name, time, skippable } of track.keys)
			if (typeIs(name, "string") && typeIs(time, "number"))
				events.push({ name, time, isSkippable: skippable === true });
	}
	return events;
}

/** Returns the cue that started most recently at the scene time `time`, and its start time. */
export function findLatestCue(cues: DeclaredCue[], time: number): LuaTuple<[DeclaredCue, number | undefined]> {
	let latestCue = cues[cues.size() - 1];
	let latestStart: number | undefined;
	for (const cue of cues) {
		for (const start of cue.startTimes) {
			if (start > time + CLOCK_TOLERANCE_SECONDS || start < (latestStart ?? -math.huge)) continue;
			latestCue = cue;
			latestStart = start;
		}
	}
	return $tuple(latestCue, latestStart);
}

export class CueRegistry {
	readonly cues: DeclaredCue[] = [];
	/** Several cues may share one callback. */
	readonly callbacks = new Map<Callback, { callbackName: string; cues: DeclaredCue[] }>();
	private readonly tweenCuesByTarget = new Map<Node, DeclaredCue[]>();
	private readonly wrappedMethods = new Set<unknown>();
	private readonly schemas: object[] = [];

	/** `onDeclaration` returns the call site that is declaring a cue. */
	constructor(
		private readonly onDeclaration: (kind: string) => CallSite | undefined,
		private readonly events: TimelineEvent[],
	) {}

	/** Wraps the schema's methods to record each declared cue. The cues and their callbacks are not modified. */
	instrumentSchema(schema: unknown): void {
		if (!typeIs(schema, "table")) return;
		this.schemas.push(schema);
		for (const kind of CUE_METHODS) {
			const container =
				getRawField(schema, kind) !== undefined ? schema : getRawField(getmetatable(schema), "__index");
			const method = getRawField(container, kind);
			if (!typeIs(method, "function") || this.wrappedMethods.has(method) || table.isfrozen(container as object))
				continue;
			const wrapper = withPackedArgs((args) => {
				this.addCue(kind, args);
				return method(unpackAll(args)) as unknown;
			});
			this.wrappedMethods.add(wrapper);
			rawset(container, kind, wrapper);
		}
	}

	hasSchema(): boolean {
		return !this.schemas.isEmpty();
	}

	/** Returns the name of the schema hook that `callback` is assigned to, if any. */
	findHookName(callback: Callback): string | undefined {
		for (const schema of this.schemas)
			for (const hook of SCHEMA_HOOKS) if (rawget(schema, hook) === callback) return hook;
		return undefined;
	}

	/** Returns the tween cues that target this instance or an ancestor Model. */
	findTweenCues(node: Node): DeclaredCue[] | undefined {
		for (let ancestor: Node | undefined = node; ancestor !== undefined; ancestor = ancestor.parent) {
			const cues = this.tweenCuesByTarget.get(ancestor);
			if (cues !== undefined && (ancestor === node || ancestor.isA("Model"))) return cues;
		}
		return undefined;
	}

	private addCue(kind: string, args: PackedValues): void {
		const [callSite, config] = [this.onDeclaration(kind), args[2]];
		if (callSite === undefined) return;
		if (typeIs(config, "string")) return this.addEventHandler(config, callSite, args[3]);
		const cue: DeclaredCue = {
			kind,
			callSite,
			startTimes: typeIs(config, "table") ? getStartTimes(config) : [],
			isSkippable: getRawField(config, "Skippable") === true,
			frequency: toNumberArray(getRawField(config, "Frequency"))[0],
		};
		this.cues.push(cue);
		if (typeIs(config, "table"))
			for (const [key, value] of pairs(config as UntypedTable)) this.addCallback(tostring(key), value, cue);
		const target = findNode(getRawField(getRawField(config, "Tween"), "Object"));
		if (target === undefined) return;
		if (!this.tweenCuesByTarget.has(target)) this.tweenCuesByTarget.set(target, []);
		this.tweenCuesByTarget.get(target)!.push(cue);
	}

	/** Events with one name may include both skippable and non-skippable ones. */
	private addEventHandler(name: string, callSite: CallSite, handler: unknown): void {
		for (const isSkippable of [true, false]) {
			const startTimes = this.events
				.filter((event) => event.name === name && event.isSkippable === isSkippable)
				.map(({ time }) => time);
			if (isSkippable && startTimes.isEmpty()) continue;
			const cue: DeclaredCue = { kind: "onEvent", callSite, startTimes, isSkippable, name };
			this.cues.push(cue);
			this.addCallback("onEvent", handler, cue);
		}
	}

	private addCallback(callbackName: string, callback: unknown, cue: DeclaredCue): void {
		if (!typeIs(callback, "function")) return;
		if (!this.callbacks.has(callback)) this.callbacks.set(callback, { callbackName, cues: [] });
		this.callbacks.get(callback)!.cues.push(cue);
	}
}
