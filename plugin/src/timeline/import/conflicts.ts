// A save is often imported again after a change in Moon Animator, and only one track per property plays.
import { getCanonicalProperty } from "../../../../framework/src/timeline/properties";
import type { Track } from "../../../../framework/src/timeline/types";
import type { ImportedTrack } from "./types";

/**
 * Returns the active tracks in `tracks` that drive the same property as an imported one. `objects` is keyed by track
 * id.
 */
export function findConflictingTracks(
	importedTracks: readonly ImportedTrack[],
	tracks: readonly Track[],
	objects: ReadonlyMap<string, Instance>,
): Track[] {
	return tracks.filter((existing) => {
		if (existing.kind !== "Property" || existing.muted === true || existing.keys.isEmpty()) return false;
		return importedTracks.some(({ track, target }) => {
			if (track.kind !== "Property" || getCanonicalProperty(track) !== getCanonicalProperty(existing))
				return false;
			if (track.target.root !== "Camera") return target !== undefined && target === objects.get(existing.id);
			// Camera paths can play one after another.
			const startsAfterImport =
				existing.property === "CFrame" && existing.keys[0].time >= track.keys[track.keys.size() - 1].time;
			return existing.target.root === "Camera" && !startsAfterImport;
		});
	});
}
