// Suggests objects for unbound tracks, and binds all the tracks of a rig in one step.
import { Lighting } from "@rbxts/services";

import { SIDES } from "../../../../framework/src/scene/layout";
import { createAccessor, findMismatch } from "../../../../framework/src/timeline/properties";
import { getSceneRoots } from "../../../../framework/src/timeline/targets";
import type { Track } from "../../../../framework/src/timeline/types";
import { getJointEnds, isJoint, Joint } from "../preview/joints";

const MAX_SUGGESTION_COUNT = 8;

function getLastName(names: readonly string[]): string {
	return names[names.size() - 1] ?? "";
}

/** Counts the trailing elements of `names` that equal the names of the object and its ancestors. */
export function countMatchingNames(object: Instance, names: readonly string[]): number {
	let count = 0;
	for (
		let ancestor: Instance | undefined = object;
		ancestor && ancestor.Name === names[names.size() - 1 - count];
		ancestor = ancestor.Parent
	)
		count++;
	return count;
}

/** Returns the item with the highest score above 0, or nil if there is none or a tie. */
export function findUniqueBest<T extends defined>(items: readonly T[], getScore: (item: T) => number): T | undefined {
	let [best, highestScore] = [undefined as T | undefined, 0];
	for (const item of items) {
		const score = getScore(item);
		if (score >= highestScore) [best, highestScore] = [score > highestScore ? item : undefined, score];
	}
	return best;
}

/**
 * `chain` is limb names joined by dots, such as "Torso.Right Arm". It is never split, because a name may contain dots.
 */
export function findJoint(rig: Instance, chain: string): Joint | undefined {
	const joints = rig.GetDescendants().filter(isJoint);
	const parentsByLimb = new Map<Instance | undefined, Instance | undefined>();
	for (const joint of joints) parentsByLimb.set(getJointEnds(joint)[1] ?? joint, getJointEnds(joint)[0]);
	return findUniqueBest(joints, (joint) => {
		let [remainingChain, count] = [`.${chain}`, 0];
		for (
			let limb = getJointEnds(joint)[1];
			limb && remainingChain.sub(-limb.Name.size() - 1) === `.${limb.Name}`;
			limb = parentsByLimb.get(limb)
		)
			[remainingChain, count] = [remainingChain.sub(1, -limb.Name.size() - 2), count + 1];
		return count;
	});
}

/** Returns the rig's path for a joint track. An imported path ends with a chain instead of a limb and a joint. */
function getRigPath(track: Track): readonly string[] | undefined {
	const { target } = track;
	if (
		target === undefined ||
		track.kind !== "Property" ||
		(track.property !== "Transform" && track.property !== "C1")
	)
		return undefined;
	const jointSegmentCount = target.id === undefined ? 1 : 2;
	return target.path.filter((_, index) => index < math.max(1, target.path.size() - jointSegmentCount));
}

/** Returns a key that is equal for all the tracks of one object or one rig. */
export function getGroupKey(track: Track): string {
	return [track.target?.root ?? "", ...(getRigPath(track) ?? track.target?.path ?? [])].join(".");
}

function findTrackTarget(object: Instance, track: Track): Instance | undefined {
	if (getRigPath(track) !== undefined) {
		if (isJoint(object) || object.IsA("JointInstance")) return object;
		const { path, id } = track.target!;
		if (id === undefined) return findJoint(object, getLastName(path));
		return findUniqueBest(
			object.GetDescendants().filter((item) => isJoint(item) || item.IsA("JointInstance")),
			(joint) => countMatchingNames(joint, path),
		);
	}
	if (track.kind === "Property")
		return findMismatch(track, object, createAccessor(object, track.property)) === undefined ? object : undefined;
	const containsClass = (className: keyof Instances): boolean =>
		object.FindFirstChildWhichIsA(className, true) !== undefined || object.IsA(className);
	if (track.kind === "Animation")
		return containsClass("Humanoid") || containsClass("AnimationController") ? object : undefined;
	if (track.kind === "Bursts") return containsClass("ParticleEmitter") ? object : undefined;
	return track.kind === "Audio" && (object.IsA("Sound") || object.IsA("BasePart") || object.IsA("Attachment"))
		? object
		: undefined;
}

/** Binds each track to `selectedObject` or to a joint in it. If it is a limb of a rig, the rig is used. */
export function rebindTracks(
	tracks: readonly Track[],
	selectedObject: Instance,
): { boundTracks: Array<{ track: Track; target: Instance }>; unmatchedTracks: Track[] } {
	const jointTrackCount = tracks.filter((track) => getRigPath(track) !== undefined).size();
	const isInRig = jointTrackCount > (selectedObject.IsA("BasePart") ? 0 : 1) && !selectedObject.IsA("Model");
	const object = (isInRig ? selectedObject.FindFirstAncestorOfClass("Model") : undefined) ?? selectedObject;
	const unmatchedTracks: Track[] = [];
	const boundTracks = tracks.mapFiltered((track) => {
		const target = findTrackTarget(object, track);
		if (target === undefined) unmatchedTracks.push(track);
		return target && { track, target };
	});
	return { boundTracks, unmatchedTracks };
}

export function getSceneObjects(scene: Instance): Instance[] {
	const roots = getSceneRoots(scene);
	const objects: Instance[] = [];
	for (const root of [...SIDES.map((side) => roots[side] ?? Lighting), roots.Lighting ?? Lighting])
		if (root !== Lighting) for (const item of root.GetDescendants()) objects.push(item);
	return objects;
}

/** Returns the compatible objects for one group's tracks, ranked by compatible track count, name and class. */
export function suggestTargets(
	scene: Instance,
	tracks: readonly Track[],
	candidates = getSceneObjects(scene),
): Instance[] {
	const jointTrack = tracks.find((track) => getRigPath(track) !== undefined);
	const { path = [], className = "" } = tracks[0]?.target ?? {};
	const names = jointTrack === undefined ? path : getRigPath(jointTrack)!;
	const stripNonLetters = (name: string): string => name.lower().gsub("[%A]", "")[0];
	const scoredObjects = candidates.mapFiltered((object, order) => {
		if (jointTrack !== undefined && !object.IsA("Model")) return undefined;
		const compatibleFraction = rebindTracks(tracks, object).boundTracks.size() / tracks.size();
		if (compatibleFraction === 0) return undefined;
		const [objectName, targetName] = [stripNonLetters(object.Name), stripNonLetters(getLastName(names))];
		const hasSimilarName =
			objectName !== "" &&
			targetName !== "" &&
			(objectName.find(targetName)[0] ?? targetName.find(objectName)[0]) !== undefined;
		const isRig =
			jointTrack !== undefined &&
			(object.FindFirstChildOfClass("Humanoid") ?? object.FindFirstChildOfClass("AnimationController")) !==
				undefined;
		const hasExpectedClass = isRig || object.IsA(className as "Instance");
		return {
			object,
			order,
			score:
				100 * compatibleFraction +
				10 * countMatchingNames(object, names) +
				(hasSimilarName ? 5 : 0) +
				(hasExpectedClass ? 2 : 0),
		};
	});
	scoredObjects.sort((a, b) => (a.score !== b.score ? a.score > b.score : a.order < b.order));
	return scoredObjects.filter((_, index) => index < MAX_SUGGESTION_COUNT).map(({ object }) => object);
}
