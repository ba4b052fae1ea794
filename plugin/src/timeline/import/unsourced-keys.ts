// Recognizes a file's keys in a timeline that an earlier release imported it into, where keys have no `source`.
import { generateId } from "../../../../framework/src/timeline/targets";
import type { CaptionKey, EventKey, Key, Track } from "../../../../framework/src/timeline/types";
import { getKeys } from "../edits/keys";
import { formatSource, getContentHash, getKeyFingerprint, SourcedKey } from "./key-source";
import { pairItems } from "./pair-items";
import type { FilePart, ImportedFile } from "./types";
import { withKeys, WorkingTimeline } from "./working-timeline";

/** A key that is further than this from a file's key is not taken for its earlier revision. */
const MAX_RETIME_SECONDS = 5;

/** Maps a file's keys to a track's keys. */
type KeyMatches = Map<SourcedKey, SourcedKey>;

interface TrackMatch {
	track: Track;
	/** The keys without a source, each with the source that it would have in the file. */
	candidates: SourcedKey[];
	matches: KeyMatches;
}

function matchExactKeys(track: Track, { keys: fileKeys }: FilePart): TrackMatch {
	const { fileId, partId } = fileKeys[0];
	const candidates = getKeys(track).mapFiltered((key) =>
		key.source === undefined
			? { fileId, partId, contentHash: getContentHash(key, track.kind), time: key.time, key }
			: undefined,
	);
	return { track, candidates, matches: pairItems(fileKeys, candidates, [getKeyFingerprint]) };
}

/** Pairs each of `fileKeys` with a key that has its text or name nearby, has its time, or overlaps it as a caption. */
function matchRevisedKeys(fileKeys: readonly SourcedKey[], candidates: readonly SourcedKey[]): KeyMatches {
	const getLabel = ({ key }: SourcedKey): unknown =>
		(key as Partial<CaptionKey>).text ?? (key as Partial<EventKey>).name;
	const getEndTime = ({ key }: SourcedKey): number => key.time + ("text" in key ? (key as CaptionKey).duration : 0);
	const rules: Array<(a: SourcedKey, b: SourcedKey) => boolean> = [
		(a, b) => getLabel(a) === getLabel(b),
		(a, b) => a.time === b.time,
		(a, b) => a.time < getEndTime(b) && b.time < getEndTime(a),
	];
	const matches: KeyMatches = new Map();
	const pairedCandidates = new Set<SourcedKey>();
	for (const isRevision of rules) {
		let firstIndex = 0;
		for (const fileKey of fileKeys) {
			while (firstIndex < candidates.size() && candidates[firstIndex].time < fileKey.time - MAX_RETIME_SECONDS)
				firstIndex++;
			for (let index = firstIndex; index < candidates.size() && !matches.has(fileKey); index++) {
				const candidate = candidates[index];
				if (candidate.time > fileKey.time + MAX_RETIME_SECONDS) break;
				if (pairedCandidates.has(candidate) || !isRevision(fileKey, candidate)) continue;
				matches.set(fileKey, candidate);
				pairedCandidates.add(candidate);
			}
		}
	}
	return matches;
}

function assignSources(timeline: WorkingTimeline, { track, matches }: TrackMatch): void {
	const sourcesByKey = new Map([...matches].map(([, match]) => [match.key, formatSource(match)]));
	const keys = getKeys(track).map((key) => (sourcesByKey.has(key) ? { ...key, source: sourcesByKey.get(key) } : key));
	if (!matches.isEmpty()) timeline.setTrack(withKeys(track, keys));
}

export interface Recognition {
	/** Whether the file appears to have been imported before. */
	isFound: boolean;
	/** The keys that were removed, because the file had been imported more than once. */
	duplicateCount: number;
	/** Muted copies of the keys that were taken for earlier revisions, in case they were the creator's own. */
	backupTracks: Track[];
}

/** Gives a source to each key that equals one of the file's, or that one of its cues appears to revise. */
export function recognizeUnsourcedKeys(
	timeline: WorkingTimeline,
	file: ImportedFile,
	parts: readonly FilePart[],
): Recognition {
	const recognition: Recognition = { isFound: false, duplicateCount: 0, backupTracks: [] };
	const cueMatches = new Map<FilePart, TrackMatch>();
	const usedTrackIds = new Set<string>();
	for (const part of parts) {
		const { kind, name } = part.track;
		const trackMatches = timeline
			.findEquivalentTracks(part)
			.mapFiltered((track) => (usedTrackIds.has(track.id) ? undefined : matchExactKeys(track, part)))
			// A property's curve is the file's only if it has all of its keys.
			.filter(({ track, candidates, matches }) =>
				kind === "Property"
					? matches.size() === part.keys.size()
					: !matches.isEmpty() || (track.name === name && !candidates.isEmpty()),
			);
		if (trackMatches.isEmpty()) continue;
		const best = trackMatches.reduce((a, b) => (b.matches.size() > a.matches.size() ? b : a));
		usedTrackIds.add(best.track.id);
		recognition.isFound ||= !best.matches.isEmpty();
		if (kind === "Property" || best.track.name !== name) assignSources(timeline, best);
		else cueMatches.set(part, best);
		// The earlier release added a track for each import of the file.
		const partCount = parts
			.filter((other) => other.track.kind === kind && other.target === part.target && other.track.name === name)
			.size();
		for (const { track, matches } of kind === "Property" || partCount > 1 ? [] : trackMatches) {
			if (track === best.track || track.name !== name || matches.size() < track.keys.size()) continue;
			timeline.setTrack(withKeys(track, []));
			recognition.duplicateCount += matches.size();
		}
	}

	let otherFingerprints: Set<string> | undefined;
	const isFromOtherFile = (key: SourcedKey): boolean =>
		(otherFingerprints ??= file.listOtherFingerprints?.() ?? new Set()).has(getKeyFingerprint(key));
	// The importer names its tracks of captions and events, so one with that name is evidence too.
	for (const isNamed of [true, false]) {
		for (const [part, trackMatch] of cueMatches) {
			const { track, candidates, matches } = trackMatch;
			if ((track.name !== undefined) !== isNamed) continue;
			const matchedKeys = new Set([...matches].map(([, match]) => match));
			const revisedKeys = isNamed || recognition.isFound ? part.keys.filter((key) => !matches.has(key)) : [];
			const unmatchedKeys = revisedKeys.isEmpty()
				? []
				: candidates.filter((key) => !matchedKeys.has(key) && !isFromOtherFile(key));
			const replacedKeys = new Set<Key>();
			for (const [fileKey, match] of matchRevisedKeys(revisedKeys, unmatchedKeys)) {
				matches.set(fileKey, match);
				replacedKeys.add(match.key);
			}
			assignSources(timeline, trackMatch);
			if (replacedKeys.isEmpty()) continue;
			recognition.isFound = true;
			const backupTrack = withKeys(
				track,
				getKeys(track).filter((key) => replacedKeys.has(key)),
			);
			recognition.backupTracks.push({
				...backupTrack,
				id: generateId(),
				name: `${track.name ?? track.kind} (replaced)`,
				muted: true,
			});
		}
	}
	return recognition;
}
