// Decides how a file changes a timeline that may already have keys from it.
import type { Key, Track } from "../../../../framework/src/timeline/types";
import { withField } from "../../state/with-field";
import { getKeys } from "../edits/keys";
import { attachSources, getContentHash, getKeyFingerprint, getPartId, parseSource, SourcedKey } from "./key-source";
import { findTimeOffset, MergeCounts, mergeKeys, shiftKey } from "./merge-keys";
import type { FilePart, ImportedFile, ImportedTrack } from "./types";
import { recognizeUnsourcedKeys } from "./unsourced-keys";
import { canHoldKeys, withKeys, WorkingTimeline } from "./working-timeline";

export interface ImportPlan extends MergeCounts {
	/** The tracks that are new or newly bound, and that may conflict with existing ones. */
	incomingTracks: ImportedTrack[];
	/** The existing tracks that have the file's keys. */
	updatedTrackIds: Set<string>;
	/** The muted tracks that hold replaced keys without sources, which may have been the creator's own. */
	mutedCount: number;
}

/** The keys that came from one file, by part id and then by track id. */
type KeysByPart = Map<string, Map<string, SourcedKey[]>>;

function listKeys(keysByPart: KeysByPart): SourcedKey[] {
	const allKeys: SourcedKey[] = [];
	for (const [, keysByTrack] of keysByPart)
		for (const [, keys] of keysByTrack) for (const key of keys) allKeys.push(key);
	return allKeys;
}

class ImportPlanner {
	readonly plan: ImportPlan = {
		incomingTracks: [],
		updatedTrackIds: new Set(),
		addedCount: 0,
		replacedCount: 0,
		removedCount: 0,
		unchangedCount: 0,
		overriddenCount: 0,
		mutedCount: 0,
	};
	private readonly parts: FilePart[];

	constructor(
		private readonly file: ImportedFile,
		private readonly timeline: WorkingTimeline,
	) {
		this.parts = file.tracks.map((fileTrack) => {
			const partId = getPartId(fileTrack.partName);
			return { ...fileTrack, partId, keys: attachSources(fileTrack.track, file.id, partId) };
		});
		const previousFileId = this.findPreviousFileId();
		const recognition =
			previousFileId === undefined ? recognizeUnsourcedKeys(timeline, file, this.parts) : undefined;
		for (const track of recognition?.backupTracks ?? []) timeline.setTrack(track);
		this.plan.removedCount = recognition?.duplicateCount ?? 0;
		this.plan.mutedCount = recognition?.backupTracks.size() ?? 0;
		const keysByPart: KeysByPart = this.indexKeys().get(previousFileId ?? file.id) ?? new Map();
		const fileOffset = findTimeOffset(listKeys(keysByPart)) ?? 0;
		const newParts = this.parts.filter((part) => !this.updatePart(keysByPart.get(part.partId), fileOffset, part));
		for (const { partId } of this.parts) keysByPart.delete(partId);
		for (const [, keysByTrack] of keysByPart) this.updatePart(keysByTrack, fileOffset);
		this.addParts(newParts, fileOffset, recognition?.isFound === true);
	}

	private indexKeys(): Map<string, KeysByPart> {
		const keysByFile = new Map<string, KeysByPart>();
		for (const { id, keys: trackKeys } of this.timeline.getTracks()) {
			for (const key of trackKeys) {
				const source = parseSource(key);
				if (source === undefined) continue;
				const keysByPart: KeysByPart = keysByFile.get(source.fileId) ?? new Map();
				const keysByTrack = keysByPart.get(source.partId) ?? new Map<string, SourcedKey[]>();
				const keys = keysByTrack.get(id) ?? [];
				keys.push({ ...source, key });
				keysByFile.set(source.fileId, keysByPart.set(source.partId, keysByTrack.set(id, keys)));
			}
		}
		return keysByFile;
	}

	/** Returns the id under which the file was imported. It differs if the file was moved, or renamed but not changed. */
	private findPreviousFileId(): string | undefined {
		const keysByFile = this.indexKeys();
		if (keysByFile.has(this.file.id)) return this.file.id;
		const getFingerprint = (key: SourcedKey): string => key.partId + getKeyFingerprint(key);
		const fingerprints = new Set<string>();
		for (const { keys } of this.parts) for (const key of keys) fingerprints.add(getFingerprint(key));
		for (const [fileId, keysByPart] of keysByFile) {
			const keys = listKeys(keysByPart);
			const isRenamed =
				keys.every((key) => fingerprints.has(getFingerprint(key))) &&
				new Set(keys.map(getFingerprint)).size() === fingerprints.size() &&
				findTimeOffset(keys) === 0;
			if (isRenamed || this.file.wasMovedFrom?.(fileId) === true) return fileId;
		}
		return undefined;
	}

	/**
	 * Merges `part` into the track that has its keys, or removes them if `part` is nil. Keys in other tracks are the
	 * creator's copies. Returns false if no track has them.
	 */
	private updatePart(
		keysByTrack: Map<string, SourcedKey[]> | undefined,
		fileOffset: number,
		part?: FilePart,
	): boolean {
		const getRank = ({ id, muted }: Track): number =>
			(part?.target !== undefined && this.timeline.objectsByTrack.get(id) === part.target ? 2 ** 32 : 0) +
			2 * new Set(keysByTrack!.get(id)!.map(({ key }) => key.source)).size() +
			(muted === true ? 0 : 1);
		const candidates = this.timeline
			.getTracks()
			.filter(
				(track) =>
					keysByTrack?.has(track.id) === true && (part === undefined || canHoldKeys(track, part.track)),
			);
		if (candidates.isEmpty()) return false;
		const previousTrack = candidates.reduce((a, b) => (getRank(b) > getRank(a) ? b : a));
		const { id } = previousTrack;
		const importedKeys = keysByTrack!.get(id)!;
		// One moved key does not show that the creator has moved its whole track.
		const offset = (importedKeys.size() > 1 ? findTimeOffset(importedKeys) : undefined) ?? fileOffset;
		const { unchangedCount } = this.plan;
		const keys = mergeKeys(previousTrack, importedKeys, part?.keys ?? [], offset, this.plan);
		const previousKeys = new Set(getKeys(previousTrack));
		const retainedCount = keys.filter((key) => previousKeys.has(key)).size();
		let track = withKeys(previousTrack, keys);
		// Entirely new keys assume the set as it is now. Its rest pose is recorded when the track is saved.
		if (retainedCount === 0 && this.plan.unchangedCount === unchangedCount && track.kind === "Property")
			track = withField(track, "rest", undefined);
		const needsTarget = part?.track.target !== undefined && track.target === undefined;
		if (needsTarget) track = { ...track, target: part!.track.target! };
		if (needsTarget || retainedCount !== keys.size() || retainedCount !== previousKeys.size())
			this.timeline.setTrack(track);
		if (part?.target !== undefined && !this.timeline.objectsByTrack.has(id))
			this.plan.incomingTracks.push({ track, target: part.target });
		if (part !== undefined) this.plan.updatedTrackIds.add(id);
		return true;
	}

	private addParts(parts: readonly FilePart[], offsetSeconds: number, wasImportedWithoutSources: boolean): void {
		const duplicates = this.findDuplicateCues(parts, offsetSeconds);
		for (const part of parts) {
			let keys = part.keys.mapFiltered((key) =>
				duplicates.has(key) ? undefined : shiftKey(key.key, offsetSeconds),
			);
			this.plan.addedCount += keys.size();
			if (keys.isEmpty()) continue;
			if (wasImportedWithoutSources && part.track.kind === "Property") keys = this.supersedeTrack(part, keys);
			this.plan.incomingTracks.push({ track: withKeys(part.track, keys), target: part.target });
		}
		this.plan.unchangedCount += duplicates.size();
	}

	/** Returns the cues that the timeline already plays, if they are most of the file, as in a revision with a new name. */
	private findDuplicateCues(parts: readonly FilePart[], offsetSeconds: number): Set<SourcedKey> {
		const duplicates = new Set<SourcedKey>();
		let cueCount = 0;
		for (const part of parts) {
			if (part.track.kind === "Property") continue;
			const fingerprints = new Set<string>();
			for (const track of this.timeline.findEquivalentTracks(part))
				for (const key of getKeys(track))
					fingerprints.add(
						getKeyFingerprint({ contentHash: getContentHash(key, track.kind), time: key.time }),
					);
			cueCount += part.keys.size();
			for (const key of part.keys)
				if (fingerprints.has(getKeyFingerprint({ ...key, time: shiftKey(key.key, offsetSeconds).time })))
					duplicates.add(key);
		}
		return 2 * duplicates.size() > cueCount ? duplicates : new Set();
	}

	/**
	 * Mutes the overlapping track without sources, whose keys may be the creator's own. Returns `keys` with those of its
	 * keys that lie before or after them, which continue to play.
	 */
	private supersedeTrack(part: FilePart, keys: Key[]): Key[] {
		const [startTime, endTime] = [keys[0].time, keys[keys.size() - 1].time];
		const track = this.timeline
			.findEquivalentTracks(part)
			.find(
				(candidate) =>
					getKeys(candidate).every(({ source }) => source === undefined) &&
					getKeys(candidate).some(({ time }) => time >= startTime && time <= endTime),
			);
		if (track === undefined) return keys;
		this.timeline.setTrack({ ...track, muted: true });
		this.plan.mutedCount++;
		const previousKeys = getKeys(track);
		return [
			...previousKeys.filter(({ time }) => time < startTime),
			...keys,
			...previousKeys.filter(({ time }) => time > endTime),
		];
	}
}

/** Applies the changes to existing tracks to `timeline`. */
export function planImport(file: ImportedFile, timeline: WorkingTimeline): ImportPlan {
	return new ImportPlanner(file, timeline).plan;
}
