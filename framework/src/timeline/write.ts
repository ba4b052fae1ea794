// Modifies a scene's timeline. Studio's undo restores whole values, so in Team Create a StringValue is modified only by
// the Studio that created it, and a Studio never writes into a folder that another can remove by undo.
import { throwUsageError } from "../core/errors";
import { TIMELINE_FOLDER } from "../scene/layout";
import type { Author } from "./author";
import { getStoredKey, getValueType } from "./encode";
import type { TrackState } from "./key-diff";
import { Header, SETTINGS_ID } from "./layer";
import { flattenTrack, isTrackObsolete, patchTrack } from "./layer-edits";
import { packLayers, PackedLayers } from "./layer-packing";
import { decodeAndCache, findTimelineFolders, readTimeline, sortKeysByTime } from "./read";
import { deriveTrackIds } from "./shared-track-ids";
import type { StoredTrack } from "./stored-track";
import type { Key, TimelineSettings, Track } from "./types";

export interface TimelineChange {
	/** Each track is added, or replaces the track with the same id. Its keys need not be sorted. */
	save?: readonly Track[];
	/** The ids of the tracks to remove. */
	remove?: readonly string[];
	settings?: TimelineSettings;
}

interface TrackWrite extends PackedLayers {
	readonly header: Header;
	readonly stored?: StoredTrack;
}

/** On a Timeline folder, the author whose undo history may still remove it. */
const AUTHOR_ATTRIBUTE = "TimelineAuthor";
const MAX_NAME_PREFIX_BYTES = 48;

/** Returns a name that is also a valid file name on every operating system. */
function createBaseName(header: Header, author: Author | undefined): string {
	const suffix = `${header.id} ${author?.sessionId ?? ""}`;
	const { name, target, property = header.kind } = header as Track & { property?: string };
	const objectName = name ?? target?.path[target.path.size() - 1] ?? target?.root ?? "";
	const prefix = `${objectName} ${property}`.sub(1, MAX_NAME_PREFIX_BYTES);
	return `${prefix} ${suffix}`.gsub("%W+", "-")[0].match("^%-?(.-)%-?$")[0] as string;
}

function createTrackState(track: Track, id: string): TrackState {
	const header = table.clone(track) as unknown as Map<string, unknown>;
	header.set("id", id).delete("keys");
	const keys = sortKeysByTime<Key>(track.keys);
	// Only the changed layers are encoded, so the types are compared here. getStoredKey throws for a mismatch.
	const valueType = getValueType(track, keys[0]);
	for (const key of keys) if (getValueType(track, key) !== valueType) getStoredKey(key, track, valueType);
	return { header: header as unknown as Header, keys };
}

/** Returns the reason why the timeline must not be modified, or nil if it may be. */
export function findWriteError(scene: Instance): string | undefined {
	const conflictingChild = findTimelineFolders(scene).isEmpty() ? scene.FindFirstChild(TIMELINE_FOLDER) : undefined;
	if (conflictingChild !== undefined)
		return `${conflictingChild.GetFullName()} is a ${conflictingChild.ClassName}, and a timeline needs that name for its Folder. Rename it.`;
	return readTimeline(scene).readErrors[0]?.message;
}

function ensureWritableFolder(scene: Instance, author: Author | undefined): Instance {
	for (const folder of findTimelineFolders(scene)) {
		const authorId = folder.GetAttribute(AUTHOR_ATTRIBUTE);
		if (typeIs(authorId, "string") && author?.isCollaborator(authorId) === true) continue;
		if (authorId !== undefined && authorId !== author?.id) folder.SetAttribute(AUTHOR_ATTRIBUTE, undefined);
		return folder;
	}
	const folder = new Instance("Folder");
	folder.Name = TIMELINE_FOLDER;
	folder.SetAttribute(AUTHOR_ATTRIBUTE, author?.id);
	folder.Parent = scene;
	return folder;
}

/** Instances are unparented instead of destroyed, so that undo works. */
function writeTrack(
	{ header, stored, outdatedLayers, texts }: TrackWrite,
	author: Author | undefined,
	getFolder: () => Instance,
): void {
	const unwrittenTexts = [...texts];
	const obsoleteStringValues: StringValue[] = [];
	for (const { layer, stringValues } of outdatedLayers)
		for (const stringValue of stringValues) {
			const text = author === undefined || layer.author === author.id ? unwrittenTexts.shift() : undefined;
			if (text === undefined) obsoleteStringValues.push(stringValue);
			else if (stringValue.Value !== text) stringValue.Value = text;
		}
	const usedNames = new Set(stored?.sources.map(({ stringValue }) => stringValue.Name) ?? []);
	for (const text of unwrittenTexts) {
		const baseName = createBaseName(header, author);
		let name = baseName;
		for (let suffix = 2; usedNames.has(name); suffix++) name = `${baseName}-${suffix}`;
		usedNames.add(name);
		const stringValue = new Instance("StringValue");
		stringValue.Name = name;
		stringValue.Value = text;
		stringValue.Parent = getFolder();
	}
	// Last, so that a collaborator receives the copy of a layer before its removal.
	for (const stringValue of obsoleteStringValues) stringValue.Parent = undefined;
}

/**
 * Applies the whole change, or throws and applies none. `author` is required in Team Create. Returns the stored id of
 * each new track that did not keep the id it had in `save`.
 */
export function changeTimeline(
	scene: Instance,
	{ save = [], remove = [], settings }: TimelineChange,
	author?: Author,
): ReadonlyMap<string, string> {
	const writeError = findWriteError(scene);
	if (writeError !== undefined) throwUsageError("InvalidScene", writeError);
	const timeline = readTimeline(scene);
	author?.observe(timeline);
	const derivedIds = author === undefined ? new Map<string, string>() : deriveTrackIds(timeline, save);

	const writes: TrackWrite[] = [];
	const prepareWrite = (state: TrackState, keepsHeader: boolean): void => {
		const stored = timeline.storedTracksById.get(state.header.id);
		const edit = author === undefined ? flattenTrack(state, stored) : patchTrack(state, stored, author);
		if (edit === undefined) return;
		const packedLayers = packLayers(edit, author?.id, keepsHeader);
		for (const text of packedLayers.texts) {
			const result = decodeAndCache(scene, text);
			if (result.kind === "Invalid")
				throwUsageError("InvalidArgument", `This change cannot be stored in the timeline: ${result.cause}.`);
		}
		writes.push({ ...packedLayers, header: state.header, stored });
	};
	for (const track of save) prepareWrite(createTrackState(track, derivedIds.get(track.id) ?? track.id), true);
	for (const id of remove) {
		const header = timeline.storedTracksById.get(id)?.merged.header.values;
		if (header !== undefined) prepareWrite({ header, keys: [] }, false);
	}
	if (settings !== undefined)
		prepareWrite({ header: { ...settings, kind: "Settings", id: SETTINGS_ID }, keys: [] }, true);

	const writtenIds = new Set(writes.map(({ header }) => header.id));
	for (const [id, stored] of timeline.storedTracksById)
		if (!writtenIds.has(id) && isTrackObsolete(stored, author))
			writes.push({ header: stored.merged.header.values, outdatedLayers: stored.layers, texts: [] });

	let folder: Instance | undefined;
	for (const write of writes) writeTrack(write, author, () => (folder ??= ensureWritableFolder(scene, author)));
	return derivedIds;
}
