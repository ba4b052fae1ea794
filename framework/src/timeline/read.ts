// Reads a scene's timeline from the StringValues in its Timeline folders.
import { TIMELINE_FOLDER } from "../scene/layout";
import { applyAttachedRestPose, REST_HASH_ATTRIBUTE } from "./attached-rest-pose";
import { decodeTimelineText, DecodeResult } from "./decode";
import { FORMAT_VERSION, SETTINGS_ID } from "./layer";
import { assembleTrack, LayerSource, StoredTrack } from "./stored-track";
import type { Key, TimelineReadError, Timeline, TimelineSettings, Track } from "./types";

export interface StoredTimeline extends Timeline {
	/** Includes the settings, and the tracks of which only tombstones remain. */
	readonly storedTracksById: ReadonlyMap<string, StoredTrack>;
}

interface StoredText {
	stringValue: StringValue;
	folder: Instance;
	text: string;
	restHash: unknown;
}

/** The latest read of a scene. */
interface SceneCache {
	storedTexts: readonly StoredText[];
	resultsByText: Map<string, DecodeResult>;
	timeline: StoredTimeline;
}

/** `yieldFrame` is called after decoding this much text. */
const MAX_BYTES_PER_FRAME = 40_000;
const NO_SETTINGS: TimelineSettings = {};

const cachesByScene = new Map<Instance, SceneCache>();

function createReadError(instance: Instance, errorMessage: string, isNewer = false): TimelineReadError {
	return { instance, isNewer, message: `${instance.GetFullName()} ${errorMessage}` };
}

function createCorruptionError(instance: Instance, cause: string): TimelineReadError {
	return createReadError(
		instance,
		`is damaged, and is neither played nor changed: ${cause}. Correct it, restore it or remove it.`,
	);
}

/** A stable sort. Returns `keys` itself if it is already sorted. */
export function sortKeysByTime<T extends Key>(keys: readonly T[]): readonly T[] {
	if (keys.every((key, index) => index === 0 || keys[index - 1].time <= key.time)) return keys;
	const indexedKeys = keys.map((key, index) => ({ key, index }));
	indexedKeys.sort((a, b) => (a.key.time !== b.key.time ? a.key.time < b.key.time : a.index < b.index));
	return indexedKeys.map(({ key }) => key);
}

/**
 * A scene has several if collaborators began its timeline together. A child named Timeline that is not a Folder, such
 * as a helper module, belongs to the scene and is ignored.
 */
export function findTimelineFolders(scene: Instance): Instance[] {
	return scene.GetChildren().filter((child) => child.Name === TIMELINE_FOLDER && child.IsA("Folder"));
}

export function getTimelineDescendants(scene: Instance): Instance[] {
	const descendants: Instance[] = [];
	for (const folder of findTimelineFolders(scene))
		for (const descendant of folder.GetDescendants()) descendants.push(descendant);
	return descendants;
}

function readTexts(scene: Instance): StoredText[] {
	const storedTexts: StoredText[] = [];
	for (const folder of findTimelineFolders(scene))
		for (const instance of folder.GetDescendants()) {
			if (!instance.IsA("StringValue")) continue;
			const restHash = instance.GetAttribute(REST_HASH_ATTRIBUTE);
			storedTexts.push({ stringValue: instance, folder, text: instance.Value, restHash });
		}
	return storedTexts;
}

function areTextsEqual(a: readonly StoredText[], b: readonly StoredText[]): boolean {
	return (
		a.size() === b.size() &&
		a.every(
			({ stringValue, folder, text, restHash }, index) =>
				stringValue === b[index].stringValue &&
				folder === b[index].folder &&
				text === b[index].text &&
				restHash === b[index].restHash,
		)
	);
}

/** Decodes a text that is about to be written to `scene`, so that the next read need not. */
export function decodeAndCache(scene: Instance, text: string): DecodeResult {
	const resultsByText = cachesByScene.get(scene)?.resultsByText;
	const result = resultsByText?.get(text) ?? decodeTimelineText(text);
	resultsByText?.set(text, result);
	return result;
}

function decodeAll(
	storedTexts: readonly StoredText[],
	cache: SceneCache | undefined,
	yieldFrame: (() => void) | undefined,
): Map<string, DecodeResult> {
	const resultsByText = new Map<string, DecodeResult>();
	let decodedBytes = 0;
	for (const { text } of storedTexts) {
		if (decodedBytes > MAX_BYTES_PER_FRAME) {
			decodedBytes = 0;
			yieldFrame?.();
		}
		const cachedResult = cache?.resultsByText.get(text);
		if (cachedResult === undefined) decodedBytes += text.size();
		resultsByText.set(text, cachedResult ?? decodeTimelineText(text));
	}
	return resultsByText;
}

function assembleTimeline(
	storedTexts: readonly StoredText[],
	resultsByText: ReadonlyMap<string, DecodeResult>,
	previous: StoredTimeline | undefined,
): StoredTimeline {
	const readErrors: TimelineReadError[] = [];
	const sourcesByTrackId = new Map<string, LayerSource[]>();
	for (const { stringValue, folder, text } of storedTexts) {
		const result = resultsByText.get(text)!;
		if (result.kind === "Invalid") {
			readErrors.push(createCorruptionError(stringValue, result.cause));
		} else if (result.kind === "Newer") {
			const errorMessage = `has format version ${result.version}, and this release reads up to ${FORMAT_VERSION}, so it is neither played nor changed. Update Showrunner and its plugin to the newer release.`;
			readErrors.push(createReadError(stringValue, errorMessage, true));
		} else {
			const { id } = result.layer.header.values;
			const sources = sourcesByTrackId.get(id) ?? [];
			sources.push({ stringValue, folder, layer: applyAttachedRestPose(result.layer, stringValue) });
			sourcesByTrackId.set(id, sources);
		}
	}

	const tracks: Track[] = [];
	const storedTracksById = new Map<string, StoredTrack>();
	for (const id of [...sourcesByTrackId].map(([key]) => key).sort()) {
		const sources = sourcesByTrackId.get(id)!;
		const stored = assembleTrack(sources, previous?.storedTracksById.get(id));
		if (typeIs(stored, "string")) {
			for (const { stringValue } of sources) readErrors.push(createCorruptionError(stringValue, stored));
			continue;
		}
		storedTracksById.set(id, stored);
		if (stored.track !== undefined) tracks.push(stored.track);
	}
	readErrors.sort((a, b) => a.message < b.message);
	return {
		tracks,
		settings: storedTracksById.get(SETTINGS_ID)?.settings ?? NO_SETTINGS,
		readErrors,
		storedTracksById,
	};
}

/**
 * Never throws. The result is empty if the scene has no Timeline, and is the same table while a valid timeline does
 * not change. `yieldFrame` is called between large steps, and may yield.
 */
export function readTimeline(scene: Instance, yieldFrame?: () => void): StoredTimeline {
	for (const [cachedScene] of cachesByScene)
		if (cachedScene !== scene && !cachedScene.IsDescendantOf(game)) cachesByScene.delete(cachedScene);
	const cache = cachesByScene.get(scene);
	const storedTexts = readTexts(scene);
	// An error message has the name of its StringValue, which may have changed.
	if (cache?.timeline.readErrors.isEmpty() === true && areTextsEqual(storedTexts, cache.storedTexts))
		return cache.timeline;
	const resultsByText = decodeAll(storedTexts, cache, yieldFrame);
	const timeline = assembleTimeline(storedTexts, resultsByText, cache?.timeline);
	cachesByScene.set(scene, { storedTexts, resultsByText, timeline });
	return timeline;
}
