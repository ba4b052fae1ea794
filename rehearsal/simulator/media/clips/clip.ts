// The data of an animation that a script has registered. An animation that is loaded by asset id has none.
import type { Node } from "../../object-model";
import type { JointPose } from "./joint-pose";

/** Returns a joint's pose at `time`, or nil if the clip does not affect the joint then. */
export type PoseSampler = (time: number) => JointPose | undefined;

export interface ClipEvent {
	time: number;
	name: string;
	/** Only a marker has a value. */
	value?: string;
}

export interface Clip {
	/** A copy of the KeyframeSequence or CurveAnimation, made when it was registered. */
	source: Node;
	length: number;
	/** Both are in ascending order of time. */
	keyframes: ClipEvent[];
	markers: ClipEvent[];
	/** Returns the sampler of the joint from the part or bone `parentName` to `childName`. */
	findSampler: (parentName: string, childName: string) => PoseSampler | undefined;
}

/** Returns `items` in ascending order of time. The sort is stable. */
export function sortByTime<T extends { time: number }>(items: readonly T[]): T[] {
	return items
		.map((item, index) => ({ item, index }))
		.sort((a, b) => (a.item.time === b.item.time ? a.index < b.index : a.item.time < b.item.time))
		.map(({ item }) => item);
}
