// Computes this client's music gain from the player's volume preference, and from ducking under a scene's audio.
import { CollectionService } from "@rbxts/services";

import { createSignal } from "../../../core/signal";
import { FOREGROUND_AUDIO_TAG } from "../../../media/media-sync";

/** The release is slower than the attack, so that the music stays ducked through short pauses in a scene's audio. */
const DUCK_ATTACK_SECONDS = 0.5;
const DUCK_RELEASE_SECONDS = 2;
/** The interval between checks for playing scene audio. */
const POLL_INTERVAL_SECONDS = 0.1;

export const volumePreference = { volume: 1, isMuted: false };
export const onPreferenceChanged = createSignal<[volume: number, isMuted: boolean]>();
/** The playlists that `setAudible(false)` has silenced on this client. */
export const silencedPlaylistNames = new Set<string>();

let duckAmount = 0;
let lastUpdateTime = -math.huge;
let isSceneAudioPlaying = false;
let nextPollTime = 0;

export function setVolumePreference(volume: number, isMuted: boolean): void {
	if (volume === volumePreference.volume && isMuted === volumePreference.isMuted) return;
	volumePreference.volume = volume;
	volumePreference.isMuted = isMuted;
	onPreferenceChanged.Fire(volume, isMuted);
}

function isAudibleSound(sound: Instance): boolean {
	return sound.IsA("Sound") && sound.Playing && sound.IsLoaded && sound.Volume > 0;
}

/** Returns the ducking amount, from 0 to 1. After a period without calls, it jumps to its target without a fade. */
function updateDuckAmount(now: number): number {
	if (now === lastUpdateTime) return duckAmount;
	if (now >= nextPollTime) {
		nextPollTime = now + POLL_INTERVAL_SECONDS;
		isSceneAudioPlaying = CollectionService.GetTagged(FOREGROUND_AUDIO_TAG).some(isAudibleSound);
	}
	duckAmount = math.clamp(
		duckAmount + (now - lastUpdateTime) / (isSceneAudioPlaying ? DUCK_ATTACK_SECONDS : -DUCK_RELEASE_SECONDS),
		0,
		1,
	);
	lastUpdateTime = now;
	return duckAmount;
}

/** Returns the multiplier for a playlist's volume. Call it on every frame while the playlist plays. */
export function getPlaylistGain(playlistName: string, underScenes: number, now: number): number {
	const duckGain = 1 - updateDuckAmount(now) * (1 - underScenes);
	return volumePreference.isMuted || silencedPlaylistNames.has(playlistName) ? 0 : volumePreference.volume * duckGain;
}
