// Only one track per property plays, so collaborators who key a property at the same time must create the same track.
// So must those who import a file at the same time, or its cues would play twice.
import { Author, createHashId } from "./author";
import type { StoredTimeline } from "./read";
import type { StoredTrack } from "./stored-track";
import type { Key, PropertyTrack, Track } from "./types";

/** Returns nil for a track that is unrelated to those of collaborators. */
function getSubject(track: Track): string | undefined {
	if (track.kind !== "Property") return (track.keys[0] as Key | undefined)?.source;
	const { target, property, server } = track;
	return `${target.id ?? [target.root, ...target.path].join(".")} ${property} ${server === true}`;
}

/** Returns, by its requested id, the id for each new track. It depends only on its property or its file. */
export function deriveTrackIds({ storedTracksById }: StoredTimeline, tracks: readonly Track[]): Map<string, string> {
	const derivedIds = new Map<string, string>();
	const newTracks = tracks.filter(
		(track) => getSubject(track) !== undefined && track.muted !== true && !storedTracksById.has(track.id),
	);
	if (newTracks.isEmpty()) return derivedIds;

	// A deleted track is continued, because its deletion may be undone.
	const deletedIdsBySubject = new Map<string, string>();
	for (const [id, { track, merged }] of storedTracksById)
		if (track === undefined && merged.header.values.kind === "Property") {
			const subject = getSubject(merged.header.values as PropertyTrack)!;
			const otherId = deletedIdsBySubject.get(subject);
			if (otherId === undefined || id < otherId) deletedIdsBySubject.set(subject, id);
		}
	const usedIds = new Set(tracks.map(({ id }) => id));
	for (const track of newTracks) {
		const subject = getSubject(track)!;
		const deletedId = deletedIdsBySubject.get(subject);
		let id = deletedId ?? createHashId(subject);
		while (usedIds.has(id) || (id !== deletedId && storedTracksById.has(id))) id = createHashId(`${id} ${subject}`);
		usedIds.add(id);
		derivedIds.set(track.id, id);
	}
	return derivedIds;
}

function listKeyIds(stored: StoredTrack | undefined): Set<string> {
	const ids = new Set<string>();
	for (const { layer } of stored?.layers ?? []) {
		for (const { values } of layer.keys) ids.add(values.id);
		for (const [id] of layer.tombstones) ids.add(id);
	}
	return ids;
}

/** Returns a function that gives each new key of a track its id. That of an imported key derives from its source. */
export function createKeyIdGenerator(stored: StoredTrack | undefined, author: Author): (key: Key) => string {
	let usedIds: Set<string> | undefined;
	return ({ source, time }) => {
		if (source === undefined) return author.createKeyId();
		usedIds ??= listKeyIds(stored);
		let id = createHashId(`${source} ${time}`);
		while (usedIds.has(id)) id = createHashId(`${id} ${source}`);
		usedIds.add(id);
		return id;
	};
}
