// A recorded place, and a simple decoder of its recordings that is independent of the page's.
import type { Replay, ClientRecording, RecordedValue } from "../../rehearsal/report/format";
import { RecordingLimits, Recording } from "../../rehearsal/report/recording";
import { decodeJson } from "../../rehearsal/simulator/host/json";
import { PlaceSetup, TestPlace } from "./probe";

/** Defines `part(name, parent, properties)`, which creates an anchored Part. */
export const PART_PRELUDE =
	'local function part(name, parent, properties) local created = Instance.new("Part"); created.Name, created.Anchored = name, true; for key, value in properties or {} do created[key] = value end; created.Parent = parent or workspace; return created end;';

export class RecordedPlace extends TestPlace {
	readonly recording: Recording;

	constructor(setup: PlaceSetup = {}, shouldRecordPlayer?: (userId: number) => boolean, limits?: RecordingLimits) {
		super({ prelude: PART_PRELUDE, ...setup });
		this.recording = new Recording(this.universe, shouldRecordPlayer, limits);
	}

	finish(): Replay & { omissions: string[] } {
		const { replay, omissions } = this.recording.finish();
		return { ...(decodeJson(replay) as Replay), omissions };
	}
}

/** Returns the properties of each rendered instance at `time`, by full name. The DataModel's name is "". */
export function decodeState(
	replay: Replay,
	recording: ClientRecording,
	time: number,
): Map<string, Record<string, RecordedValue>> {
	const schemas = recording.initialSnapshots.map(
		(snapshotIndex) => replay.schemas[replay.snapshots[snapshotIndex][0]],
	);
	const instances = recording.initialSnapshots.map((snapshotIndex, index) => {
		const instance: Record<string, RecordedValue> = {};
		schemas[index].properties.forEach(
			(name, slot) => (instance[name] = replay.values[replay.snapshots[snapshotIndex][slot + 1]]),
		);
		return instance;
	});
	for (const frame of recording.frames.filter(([tick]) => tick <= time * 10 + 1e-6)) {
		for (const offset of $range(1, frame.size() - 1, 3))
			instances[frame[offset]][schemas[frame[offset]].properties[frame[offset + 1]]] =
				replay.values[frame[offset + 2]];
	}
	function getFullName({ Parent, Name }: Record<string, RecordedValue>): string | undefined {
		if (Parent === false) return undefined;
		const parentName = Parent === 0 ? "" : getFullName(instances[Parent as number]);
		return parentName === undefined ? undefined : parentName === "" ? `${Name}` : `${parentName}.${Name}`;
	}
	const state = new Map([["", instances[0]]]);
	for (const instance of instances)
		if (getFullName(instance) !== undefined) state.set(getFullName(instance)!, instance);
	return state;
}
