// Only one track per property plays, so imported, rebound and pasted keys must not create a second active track.
import type { PropertyTrack, TrackTarget, Track } from "../../../../framework/src/timeline/types";
import { withField } from "../../state/with-field";
import type { ClaimObject } from "../editor";
import { findConflictingTracks, ImportedTrack } from "../import";
import { TimelineDocument, findTrackObjects } from "../state/document";
import { formatCount } from "../view/format";
import { insertKeys } from "./key-edits";
import { convertKeys } from "./key-values";
import { isCameraTrack, TIME_EPSILON_SECONDS } from "./keys";
import type { TracksById } from "./selection";
import { TrackSpaces } from "./track-space";

export interface ConflictResolution {
	tracks: TracksById;
	/** The number of existing tracks that received the keys of an incoming track. */
	mergedCount: number;
	mutedCount: number;
}

function isEquivalentTrack(a: Track, b: Track): boolean {
	if (a.kind === "Property" && b.kind === "Property") return a.property === b.property;
	// Audio clips may overlap, so each stays on its own track.
	return a.kind === b.kind && a.kind !== "Audio" && a.name === b.name;
}

function areTimesDisjoint({ keys: a }: Track, { keys: b }: Track): boolean {
	return (
		a[a.size() - 1].time + TIME_EPSILON_SECONDS < b[0].time ||
		b[b.size() - 1].time + TIME_EPSILON_SECONDS < a[0].time
	);
}

/**
 * Merges each incoming track into the existing track of its property if their times are disjoint, or else mutes that.
 */
export function resolveConflicts(
	document: TimelineDocument,
	incomingTracks: readonly ImportedTrack[],
	claimObject: ClaimObject,
): ConflictResolution {
	const targets = new Map<Instance, TrackTarget>();
	const tracks = new Map<string, Track>();
	for (const { track, target } of incomingTracks) {
		if (target !== undefined && !targets.has(target)) targets.set(target, claimObject(target));
		tracks.set(track.id, target === undefined ? track : { ...track, target: targets.get(target)! });
	}
	const spaces = new TrackSpaces(document);
	let [mergedCount, mutedCount] = [0, 0];
	for (const incoming of incomingTracks) {
		const { track } = incoming;
		if (track.kind !== "Property" || track.muted === true || track.keys.isEmpty()) continue;
		for (const conflictingTrack of findConflictingTracks([incoming], document.tracks, document.objectsByTrack)) {
			if (tracks.has(conflictingTrack.id)) continue;
			if (
				isEquivalentTrack(conflictingTrack, track) &&
				!isCameraTrack(track) &&
				areTimesDisjoint(conflictingTrack, track)
			) {
				const destination = conflictingTrack as PropertyTrack;
				const keys = convertKeys(
					track,
					spaces.getSpace(track, incoming.target),
					destination,
					spaces.getSpace(destination),
				);
				tracks.set(destination.id, insertKeys([{ track: destination, keys }]).tracks.get(destination.id)!);
				tracks.set(track.id, { ...track, keys: [] });
				mergedCount++;
				break;
			}
			tracks.set(conflictingTrack.id, { ...conflictingTrack, muted: true });
			mutedCount++;
		}
	}
	return { tracks, mergedCount, mutedCount };
}

/** Returns the sentences to append to a message, each with a leading space. */
export function formatConflictResolution({ mergedCount, mutedCount }: ConflictResolution): string {
	return (
		(mergedCount === 0 ? "" : ` Merged the keys of ${formatCount(mergedCount, "track")} into existing tracks.`) +
		(mutedCount === 0
			? ""
			: ` Muted ${formatCount(mutedCount, "earlier track")}, because only one track per property plays.`)
	);
}

/** Returns the destination of each copied track: its source track, an equivalent track, or a new one. */
export function findPasteDestinations(
	document: TimelineDocument,
	copiedTracks: readonly Track[],
	claimObject: ClaimObject,
): Track[] {
	const { scene, tracks, tracksById, objectsByTrack: objects } = document;
	const objectsById = findTrackObjects(scene, copiedTracks);
	// In another scene, the object at the same path has a different id.
	const objectsByPath = findTrackObjects(
		scene,
		copiedTracks.mapFiltered(
			(copiedTrack) =>
				copiedTrack.target && { ...copiedTrack, target: withField(copiedTrack.target, "id", undefined) },
		),
	);
	return copiedTracks.map((copiedTrack) => {
		const object = objectsById.get(copiedTrack.id) ?? objectsByPath.get(copiedTrack.id);
		const isUnbound = copiedTrack.target !== undefined && object === undefined;
		const equivalentTracks = isUnbound
			? []
			: tracks.filter((track) => isEquivalentTrack(track, copiedTrack) && objects.get(track.id) === object);
		return (
			tracksById.get(copiedTrack.id) ??
			equivalentTracks.find(({ muted }) => muted !== true) ??
			({
				...copiedTrack,
				target: object === undefined ? copiedTrack.target : claimObject(object),
				keys: [],
			} as Track)
		);
	});
}
