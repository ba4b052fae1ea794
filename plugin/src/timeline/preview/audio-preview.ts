// Plays audio clips in edit mode with AudioPlayers. There a Sound plays only in a widget, and may not support seeking.
import { parseAssetId } from "../../../../framework/src/core/asset-id";
import type { AudioClip, AudioTrack } from "../../../../framework/src/timeline/types";

const DEFAULT_VOLUME = 0.5;
const PRELOAD_SECONDS = 10;
const MAX_DRIFT_SECONDS = 0.12;
/** After a seek, drift is not corrected for this long, while playback starts. */
const SEEK_SETTLE_SECONDS = 0.5;

interface ClipPlayback {
	player: AudioPlayer;
	lastSeekTime: number;
	isActive: boolean;
}

export class AudioPreview {
	private readonly output = new Instance("AudioDeviceOutput");
	private readonly playbacks = new Map<AudioClip, ClipPlayback>();

	constructor(container: Instance) {
		this.output.Name = "Speakers";
		this.output.Archivable = false;
		this.output.Parent = container;
	}

	/** Call it on each frame of playback. */
	syncClips(
		time: number,
		tracks: ReadonlyMap<string, AudioTrack>,
		findObject: (track: AudioTrack) => Instance | undefined,
	): void {
		for (const [, playback] of this.playbacks) playback.isActive = false;
		for (const [, track] of tracks) {
			const object = findObject(track);
			if (track.target !== undefined && object === undefined) continue;
			const templateSound = object?.IsA("Sound") === true ? object : undefined;
			for (const clip of track.keys) {
				if (clip.time > time + PRELOAD_SECONDS) break;
				const assetUri = parseAssetId(clip.soundId ?? templateSound?.SoundId);
				if (assetUri === undefined || time >= clip.time + (clip.duration ?? math.huge)) continue;
				const playback = this.playbacks.get(clip) ?? this.createPlayback(clip);
				playback.isActive = true;
				playback.player.Asset = assetUri;
				playback.player.Volume = clip.volume ?? templateSound?.Volume ?? DEFAULT_VOLUME;
				this.syncPosition(playback, clip, time);
			}
		}
		for (const [clip, { player, isActive }] of this.playbacks) {
			if (isActive) continue;
			player.Stop();
			player.Destroy();
			this.playbacks.delete(clip);
		}
	}

	/** Call it on pause and before a seek. The players stay loaded. */
	stopAll(): void {
		for (const [, { player }] of this.playbacks) player.Stop();
	}

	private createPlayback(clip: AudioClip): ClipPlayback {
		const [player, wire] = [new Instance("AudioPlayer"), new Instance("Wire")];
		player.Looping = clip.looped === true;
		wire.SourceInstance = player;
		wire.TargetInstance = this.output;
		wire.Parent = player;
		player.Parent = this.output;
		const playback = { player, lastSeekTime: -math.huge, isActive: true };
		this.playbacks.set(clip, playback);
		return playback;
	}

	private syncPosition(playback: ClipPlayback, clip: AudioClip, time: number): void {
		const { player } = playback;
		const length = player.TimeLength;
		if (time < clip.time || !player.IsReady || length <= 0) return;
		const elapsed = time - clip.time + (clip.offset ?? 0);
		const position = player.Looping ? elapsed % length : elapsed;
		// A player that ends slightly early must not restart.
		if (position > length - MAX_DRIFT_SECONDS) return;
		const drift = math.abs(player.TimePosition - position);
		const needsSeek =
			math.min(drift, length - drift) > MAX_DRIFT_SECONDS &&
			os.clock() > playback.lastSeekTime + SEEK_SETTLE_SECONDS;
		if (player.IsPlaying && !needsSeek) return;
		playback.lastSeekTime = os.clock();
		player.TimePosition = position;
		if (!player.IsPlaying) player.Play();
	}
}
