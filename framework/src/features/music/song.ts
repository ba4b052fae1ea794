import type { Track } from "./types";

/** A playlist entry as the creator specified it. The looked-up title and length of its audio are in the audio cache. */
export interface Song {
	/** Distinguishes entries with the same audio, and is stable when the playlist's tracks change. */
	key: string;
	soundId: string;
	title?: string;
	length?: number;
	volume: number;
	requestedBy?: number;
}

/** Fills in the fields that the creator omitted. */
export type TrackResolver = (song: Song) => Track;

/** One playback of a song. */
export interface TrackPlayback {
	playbackId: number;
	song: Song;
	/** A server time. */
	startsAt: number;
	/** The overlap with the previous playback. */
	fadeInSeconds: number;
}

export interface TrackSpacing {
	gap: number;
	crossfade: number;
}

export const DEFAULT_VOLUME = 0.5;

export function getAssetId(soundId: string): number | undefined {
	return tonumber(soundId.match("^rbxassetid://(%d+)$")[0]);
}

/** A crossfade takes at most half of either track, so that at most two tracks play at once. */
export function getOverlapSeconds({ crossfade }: TrackSpacing, firstLength: number, secondLength: number): number {
	return math.min(crossfade, firstLength / 2, secondLength / 2);
}

export function createShuffledCopy<T extends defined>(items: readonly T[], random: Random): T[] {
	const copy = [...items];
	random.Shuffle(copy);
	return copy;
}
