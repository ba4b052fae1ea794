// Converts sampled property values to keys.
import { findActiveCurveIndex } from "../../../../framework/src/timeline/player/camera-track";
import { KeyframeCurve } from "../../../../framework/src/timeline/player/curve";
import { generateId } from "../../../../framework/src/timeline/targets";
import type { Ease, KeyValue, PropertyTrack, TrackTarget } from "../../../../framework/src/timeline/types";
import type { TimelineDocument } from "../state/document";
import { insertValue } from "./insert-value";
import type { TrackEdit } from "./key-edits";
import { findLowerBound, isCameraTrack, TIME_EPSILON_SECONDS } from "./keys";
import { selectKeysBetween } from "./selection";
import { TrackSpaces } from "./track-space";

/** The current value of one property of one of the scene's objects. */
export interface PropertySample {
	object: Instance;
	property: string;
	value: KeyValue;
	/** The value before the user changed it. Nil if it is unchanged. */
	previousValue?: KeyValue;
	/** The ease of a new key that changes the curve. */
	ease?: Ease;
}

/** For a property that the editor keys: the alias that a track may use instead, and the conversion to its values. */
const ALIASES: Partial<Record<string, [alias: string, convert: (value: never) => KeyValue]>> = {
	Color: ["BrickColor", (color: Color3) => new BrickColor(color)],
	ClockTime: [
		"TimeOfDay",
		(hours: number) => {
			const seconds = math.round(hours * 3600);
			return "%02d:%02d:%02d".format(seconds.idiv(3600), seconds.idiv(60) % 60, seconds % 60);
		},
	],
};

export function getPropertyTracks(
	{ tracks, objectsByTrack: objects }: TimelineDocument,
	object: Instance,
): PropertyTrack[] {
	return tracks.filter(
		(track): track is PropertyTrack => track.kind === "Property" && objects.get(track.id) === object,
	);
}

export function hasActiveTrack(document: TimelineDocument, { object, property }: PropertySample): boolean {
	return getPropertyTracks(document, object).some((track) => track.property === property && track.muted !== true);
}

/** Returns the time of the last key before `time` on the object or an ancestor, or nil if there is none. */
function findPreviousKeyTime(
	{ tracks, objectsByTrack: objects }: TimelineDocument,
	object: Instance,
	time: number,
): number | undefined {
	let latestTime: number | undefined;
	for (const { id, kind, keys } of tracks) {
		const trackObject = objects.get(id);
		if (
			kind !== "Property" ||
			trackObject === undefined ||
			(trackObject !== object && !object.IsDescendantOf(trackObject))
		)
			continue;
		const index = findLowerBound(keys, time - TIME_EPSILON_SECONDS) - 1;
		if (index >= 0) latestTime = math.max(latestTime ?? 0, keys[index].time);
	}
	return latestTime;
}

/** Returns the track that plays the property at `time`, or else a muted one. Only the camera's CFrame may have several. */
function findPlayingTrack(tracks: readonly PropertyTrack[], time: number): PropertyTrack | undefined {
	const activeTracks = tracks.filter(({ muted, keys }) => muted !== true && !keys.isEmpty());
	if (activeTracks.size() < 2 || !isCameraTrack(activeTracks[0])) return activeTracks[0] ?? tracks[0];
	const curves = activeTracks.map(({ keys }) => new KeyframeCurve(keys));
	return activeTracks[math.max(0, findActiveCurveIndex(curves, time))];
}

/** A second track for the same value would override the whole of the first, so the sample goes to the first. */
function toTrackedAlias(tracks: readonly PropertyTrack[], sample: PropertySample): PropertySample {
	const alias = ALIASES[sample.property];
	const isTracked = (name: string): boolean => tracks.some(({ property, muted }) => property === name && !muted);
	if (alias === undefined || !isTracked(alias[0]) || isTracked(sample.property)) return sample;
	return { ...sample, property: alias[0], value: alias[1](sample.value as never) };
}

/** Where the timeline does not lead the camera to a later key, a camera key extends or ends its control. */
function changesCameraControl(track: PropertyTrack, time: number): boolean {
	if (!isCameraTrack(track) || track.keys.isEmpty()) return false;
	const curve = new KeyframeCurve(track.keys);
	return findActiveCurveIndex([curve], time) < 0 || time > curve.keys[curve.keys.size() - 1].time;
}

/** Returns the edit that saves `tracks`, and selects their keys at `time`. */
function createEdit(tracks: PropertyTrack[], time: number): TrackEdit {
	return {
		tracks: new Map(tracks.map((track) => [track.id, track])),
		selection: selectKeysBetween(tracks, time, time),
	};
}

/** Adds a key with the track's own value at `time`, which leaves its curve unchanged. */
export function createKeyOnCurve(document: TimelineDocument, track: PropertyTrack, time: number): TrackEdit {
	return createEdit(
		[{ ...track, keys: insertValue(track, new TrackSpaces(document).getSpace(track), { time }) }],
		time,
	);
}

/**
 * A track's first key holds from time 0. If the object has earlier keys, a property's first change therefore also gets a
 * key with its previous value at the latest of those times, so that the earlier part of the timeline is unchanged.
 */
export function createKeysFromSamples(
	document: TimelineDocument,
	samples: readonly PropertySample[],
	time: number,
	claimObject: (object: Instance) => TrackTarget,
): TrackEdit {
	const spaces = new TrackSpaces(document);
	const editedTracks: PropertyTrack[] = [];
	const keyedByObject = new Map<
		Instance,
		{ target: TrackTarget; tracks: PropertyTrack[]; properties: Set<string> }
	>();
	for (const sample of samples) {
		const { object } = sample;
		const { target, tracks, properties } = keyedByObject.get(object) ?? {
			target: claimObject(object),
			tracks: getPropertyTracks(document, object),
			properties: new Set<string>(),
		};
		const { property, value, previousValue, ease } = toTrackedAlias(tracks, sample);
		if (properties.has(property)) continue;
		keyedByObject.set(object, { target, tracks, properties: properties.add(property) });

		const existingTrack = findPlayingTrack(
			tracks.filter((track) => track.property === property),
			time,
		);
		if (existingTrack?.muted === true && previousValue === undefined) continue;
		let track: PropertyTrack = {
			kind: "Property",
			id: generateId(),
			property,
			keys: [],
			...existingTrack,
			target,
			muted: false,
		};
		const space = spaces.getSpace(track, object);
		const isSeeded = track.keys.isEmpty() && previousValue !== undefined;
		const seedTime = isSeeded ? findPreviousKeyTime(document, object, time) : undefined;
		if (seedTime !== undefined)
			track = { ...track, keys: insertValue(track, space, { time: seedTime, value: previousValue, ease }) };
		const isForced = changesCameraControl(track, time);
		editedTracks.push({ ...track, keys: insertValue(track, space, { time, value, ease, isForced }) });
	}
	return createEdit(editedTracks, time);
}
