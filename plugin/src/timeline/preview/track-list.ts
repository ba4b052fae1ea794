// The tracks that a preview plays. It detects whether a change affects only keys, which needs no rebuild.
import type { Track } from "../../../../framework/src/timeline/types";

/** Serializes every field that determines the track's target and whether it plays. */
function getBindingKey(track: Track): string {
	const { kind, target, muted, keys } = track;
	const property =
		track.kind === "Property"
			? `${track.property} ${typeOf(track.keys[0]?.value)} ${track.rest !== undefined}`
			: "";
	return `${kind} ${property} ${muted === true || keys.isEmpty()} ${target?.root} ${target?.id} ${target?.path.join("/")}`;
}

export class TrackList {
	private trackIds: string[] = [];
	private tracksById = new Map<string, Track>();

	toArray(): Track[] {
		return this.trackIds.map((id) => this.tracksById.get(id)!);
	}

	/** Adds or replaces a track. Returns whether anything other than its keys changed. */
	setTrack(track: Track): boolean {
		const previous = this.tracksById.get(track.id);
		if (previous === undefined) this.trackIds.push(track.id);
		this.tracksById.set(track.id, track);
		return previous === undefined || getBindingKey(previous) !== getBindingKey(track);
	}

	replaceAll(tracks: readonly Track[]): { changedTracks: Track[]; isRebound: boolean } {
		const changedTracks = tracks.filter((track) => this.tracksById.get(track.id) !== track);
		let isRebound = tracks.size() !== this.trackIds.size();
		for (const track of changedTracks) isRebound = this.setTrack(track) || isRebound;
		this.trackIds = tracks.map(({ id }) => id);
		if (isRebound) this.tracksById = new Map(tracks.map((track) => [track.id, track]));
		return { changedTracks, isRebound };
	}
}
