// Computes the length of clips, and trims them.
import { roundTime } from "../../../../framework/src/timeline/encode";
import type { AnimationClipKey, AudioClip, Clip, Track } from "../../../../framework/src/timeline/types";
import { TrackEdit, transformKeys } from "./key-edits";
import { hasClips } from "./keys";
import type { KeySelection, TracksById } from "./selection";

export interface AssetInfo {
	state: "Loading" | "Loaded" | "Failed";
	lengthSeconds?: number;
	/** Amplitudes from 0 to 1, at even intervals over a sound. */
	peaks?: readonly number[];
}

/** The data that determines the length of a clip without a `duration`. */
export interface MediaInfo {
	assets: ReadonlyMap<string, AssetInfo>;
	/** By track id, the SoundId of the Sound that the track targets. */
	soundIdsByTrack: ReadonlyMap<string, string>;
	sceneLength: number;
}

export type ClipEdge = "Start" | "End";
export type AnyClip = AudioClip & Partial<AnimationClipKey>;

const MIN_CLIP_SECONDS = 0.05;
/** The displayed length of a clip whose asset has not loaded. */
const FALLBACK_CLIP_SECONDS = 4;

export function getClipAssetId(
	clip: AnyClip,
	track: Track,
	soundIdsByTrack: MediaInfo["soundIdsByTrack"],
): string | undefined {
	return clip.soundId ?? clip.animationId ?? soundIdsByTrack.get(track.id);
}

export function getClipAsset(clip: AnyClip, track: Track, media: MediaInfo): AssetInfo | undefined {
	return media.assets.get(getClipAssetId(clip, track, media.soundIdsByTrack) ?? "");
}

/** Returns the seconds until the asset ends, or nil if its length is unknown or the clip loops. */
function getRemainingSeconds(clip: AnyClip, track: Track, media: MediaInfo): number | undefined {
	const assetSeconds = clip.looped === true ? undefined : getClipAsset(clip, track, media)?.lengthSeconds;
	return assetSeconds === undefined ? undefined : math.max(0, assetSeconds - (clip.offset ?? 0)) / (clip.speed ?? 1);
}

export function getClipLength(clip: AnyClip, track: Track, media: MediaInfo): number {
	if (clip.duration !== undefined) return clip.duration;
	if (clip.looped === true) return math.max(media.sceneLength - clip.time, MIN_CLIP_SECONDS);
	return getRemainingSeconds(clip, track, media) ?? FALLBACK_CLIP_SECONDS;
}

function trimClip(clip: AnyClip, track: Track, media: MediaInfo, edge: ClipEdge, deltaSeconds: number): Clip {
	const length = getClipLength(clip, track, media);
	if (edge === "End") {
		const maxSeconds = track.kind === "Audio" ? getRemainingSeconds(clip, track, media) : undefined;
		return {
			...clip,
			duration: roundTime(math.max(MIN_CLIP_SECONDS, math.min(length + deltaSeconds, maxSeconds ?? math.huge))),
		};
	}
	const [offset, speed] = [clip.offset ?? 0, clip.speed ?? 1];
	const maxExtensionSeconds = track.kind === "Captions" ? clip.time : math.min(clip.time, offset / speed);
	const shiftSeconds = math.max(-maxExtensionSeconds, math.min(deltaSeconds, length - MIN_CLIP_SECONDS));
	return {
		...clip,
		time: clip.time + shiftSeconds,
		duration: clip.duration === undefined ? undefined : roundTime(length - shiftSeconds),
		offset: track.kind === "Captions" ? undefined : math.max(0, roundTime(offset + shiftSeconds * speed)),
	};
}

/** Moves one edge of each selected clip. The remaining part of the clip keeps its timing. */
export function trimClips(
	tracks: TracksById,
	selection: KeySelection,
	media: MediaInfo,
	edge: ClipEdge,
	deltaSeconds: number,
): TrackEdit {
	const clipSelection = new Map([...selection].filter(([id]) => hasClips(tracks.get(id)!)));
	return transformKeys(tracks, clipSelection, (clip, track) => trimClip(clip, track, media, edge, deltaSeconds));
}
