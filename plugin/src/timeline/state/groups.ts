// Groups tracks by object, in display order. The tracks of a rig's joints are grouped under the rig.
import type { Track } from "../../../../framework/src/timeline/types";
import { getNaturalSortKey } from "../../natural-sort";
import { getGroupKey } from "../import";
import { isJoint } from "../preview/joints";

export interface LabeledTrack {
	track: Track;
	label: string;
}

export interface TrackGroup {
	/** Stable across document reads: the group's object, or its last known path. */
	key: Instance | string;
	name: string;
	object?: Instance;
	isUnbound: boolean;
	lanes: LabeledTrack[];
}

const DEFAULT_SORT_RANK = 6;
const SORT_RANKS: Partial<Record<string, number>> = { Audio: 1, Camera: 2, Captions: 3, Events: 4, Lighting: 5 };

export function isJointProperty(property: string): boolean {
	return property === "Transform" || property === "C1";
}

/** An instance that still has its class name, such as a light or an emitter, is qualified with its parent's name. */
export function getDisplayName(object: Instance): string {
	const hasDescriptiveName = object.IsA("PVInstance") || object.Name !== object.ClassName || object.Parent === game;
	return hasDescriptiveName || object.Parent === undefined ? object.Name : `${object.Parent.Name}.${object.Name}`;
}

function getTrackLabel(track: Track): string {
	if (track.name !== undefined || track.kind !== "Property") return track.name ?? track.kind;
	const { path } = track.target;
	return isJointProperty(track.property) ? (path[path.size() - 1] ?? track.property) : track.property;
}

function createGroup(track: Track, trackObject: Instance | undefined): TrackGroup {
	if (track.target === undefined) return { key: track.id, name: getTrackLabel(track), isUnbound: false, lanes: [] };
	if (trackObject === undefined) {
		const key = getGroupKey(track);
		return { key, name: (key.match("[^.]+$")[0] as string | undefined) ?? key, isUnbound: true, lanes: [] };
	}
	const object = isJoint(trackObject) ? (trackObject.FindFirstAncestorWhichIsA("Model") ?? trackObject) : trackObject;
	return {
		key: object,
		name: object.IsA("Camera") ? "Camera" : getDisplayName(object),
		object,
		isUnbound: false,
		lanes: [],
	};
}

function sortNaturally<T extends defined>(items: T[], getSortText: (item: T) => string): T[] {
	const sortKeys = new Map(items.map((item) => [item, getNaturalSortKey(getSortText(item))]));
	return items.sort((a, b) => sortKeys.get(a)! < sortKeys.get(b)!);
}

function getSortRank({ lanes: [{ track }] }: TrackGroup): number {
	if (track.target === undefined) return SORT_RANKS[track.kind] ?? DEFAULT_SORT_RANK;
	return SORT_RANKS[track.target.root] ?? DEFAULT_SORT_RANK;
}

export function groupTracks(tracks: readonly Track[], objectsByTrack: ReadonlyMap<string, Instance>): TrackGroup[] {
	const groupsByKey = new Map<TrackGroup["key"], TrackGroup>();
	for (const track of tracks) {
		const newGroup = createGroup(track, objectsByTrack.get(track.id));
		const group = groupsByKey.get(newGroup.key) ?? newGroup;
		group.lanes.push({ track, label: getTrackLabel(track) });
		groupsByKey.set(group.key, group);
	}
	const groups = [...groupsByKey].map(([, group]) => group);
	for (const { lanes } of groups)
		sortNaturally(lanes, ({ label, track }) => `${label === "CFrame" ? 0 : 1} ${label} ${track.id}`);
	return sortNaturally(groups, (group) => `${getSortRank(group)} ${group.name} ${group.lanes[0].track.id}`);
}
