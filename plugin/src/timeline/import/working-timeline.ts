// The timeline's tracks, with the changes that an import has planned so far.
import type { Key, Track } from "../../../../framework/src/timeline/types";
import type { ImportedTrack } from "./types";

export function withKeys(track: Track, keys: readonly Key[]): Track {
	return { ...track, keys } as Track;
}

export function canHoldKeys(track: Track, fileTrack: Track): boolean {
	if (track.kind !== "Property" || fileTrack.kind !== "Property") return track.kind === fileTrack.kind;
	return track.property === fileTrack.property && typeOf(track.keys[0]?.value) === typeOf(fileTrack.keys[0].value);
}

function formatTarget({ target }: Track): string {
	return `${target?.root} ${target?.path.join("/")}`;
}

export class WorkingTimeline {
	/** By id. A track without keys is removed. */
	readonly changedTracks = new Map<string, Track>();

	/** `objectsByTrack` has the object of each bound track, by track id. */
	constructor(
		private readonly storedTracks: readonly Track[],
		readonly objectsByTrack: ReadonlyMap<string, Instance>,
	) {}

	getTracks(): Track[] {
		return this.storedTracks.mapFiltered((storedTrack) => {
			const track = this.changedTracks.get(storedTrack.id) ?? storedTrack;
			return track.keys.isEmpty() ? undefined : track;
		});
	}

	setTrack(track: Track): void {
		this.changedTracks.set(track.id, track);
	}

	/** Returns the tracks that are not muted, and that have the kind, the property and the object of a file's track. */
	findEquivalentTracks({ track: fileTrack, target: object }: ImportedTrack): Track[] {
		return this.getTracks().filter((track) => {
			if (track.muted === true || !canHoldKeys(track, fileTrack)) return false;
			const boundObject = object && this.objectsByTrack.get(track.id);
			return boundObject === undefined ? formatTarget(track) === formatTarget(fileTrack) : boundObject === object;
		});
	}
}
