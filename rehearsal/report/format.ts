// The JSON data that the recorder passes to the page. Both Lune and the browser compile this file, so it has no functions.
import type { Finding, SceneMetrics } from "../inspection/finding";
import type { Lane } from "../simulator/timeline/lanes";

/** The sampling rate of a client. A tick is the index of a sample, counted from the start of the rehearsal. */
export const TICKS_PER_SECOND = 10;

/** Terrain is a flat array of blocks. Each has its minimum corner and its size in studs, then its material id. */
export const TERRAIN_BLOCK_FIELD_COUNT = 7;

/**
 * A color is [r, g, b] from 0 to 255, a CFrame is [x, y, z, qx, qy, qz, qw], a sequence is a flat array of keypoint times
 * and values, an enum item is its name, and an instance is its index in the recording. False represents nil.
 */
export type RecordedValue = number | string | boolean | number[];

export interface ClassSchema {
	className: string;
	/** The class that determines how it is rendered: "BasePart" for a Seat. */
	baseClass: string;
	/** A property's index in this array is its slot. */
	properties: string[];
}

/** The visible state of one client during one session on a server. Instance 0 is the DataModel, which holds the player's view. */
export interface ClientRecording {
	userId: number;
	name: string;
	/** In seconds since the rehearsal started. */
	startTime: number;
	endTime: number;
	/** For each instance, the index of its initial snapshot. */
	initialSnapshots: number[];
	/** Each frame is a tick, followed by an instance index, a slot and a value index for each change. */
	frames: number[][];
	/** One entry for each call of ParticleEmitter:Emit. */
	bursts: Array<[second: number, emitter: number, count: number]>;
}

/** All recordings share the schemas, values and snapshots, so a place is stored once for any number of players. */
export interface Replay {
	schemas: ClassSchema[];
	values: RecordedValue[];
	/** Each snapshot is a schema index, followed by a value index for each slot. */
	snapshots: number[][];
	recordings: ClientRecording[];
}

export interface ReportData {
	title: string;
	/** Seconds. */
	duration: number;
	findings: Finding[];
	scenes: SceneMetrics[];
	servers: Lane[];
	/** A message for each limit that the recording reached. */
	omissions: string[];
}
