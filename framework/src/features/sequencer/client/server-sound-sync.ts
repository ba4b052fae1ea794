// A sound that the server plays reaches each client late, and reaches a late joiner at an undefined position. Each
// client therefore corrects it to scene time.
import { CollectionService, SoundService } from "@rbxts/services";

import { lazyImport } from "../../../core/lazy";
import { MediaSync } from "../../../media/media-sync";
import { RUN_ID_ATTRIBUTE, SOUND_TAG, START_TIME_ATTRIBUTE } from "../cues/server-media-tags";

const localSoundClones = lazyImport(() => import("./local-sound-clone"));

class ServerSoundSync {
	private readonly sync: MediaSync;
	private startTime?: number;
	private runId?: number;

	constructor(
		private readonly serverSound: Sound,
		/** `serverSound` itself, or its local clone. */
		readonly audibleSound: Sound,
	) {
		this.sync = new MediaSync(audibleSound);
	}

	update(runId: number, time: number, isPaused: boolean): void {
		const { serverSound, audibleSound } = this;
		// The tag may arrive before the attributes.
		const startTime = (this.startTime ??= serverSound.GetAttribute(START_TIME_ATTRIBUTE) as number | undefined);
		this.runId ??= serverSound.GetAttribute(RUN_ID_ATTRIBUTE) as number | undefined;
		if (
			startTime !== undefined &&
			this.runId === runId &&
			time >= startTime &&
			this.sync.update(time - startTime, isPaused)
		)
			return;
		this.sync.reset();
		if (audibleSound.Playing) audibleSound.Playing = false;
	}
}

/** Starts tracking the server's sounds on this client. Returns the function to call on each frame. */
export function startServerSoundSync(): (runId: number, time: number, isPaused: boolean) => void {
	const syncBySound = new Map<Instance, ServerSoundSync>();
	const addSound = (sound: Instance): void => {
		if (!sound.IsA("Sound") || !sound.HasTag(SOUND_TAG) || sound.Parent === undefined || syncBySound.has(sound))
			return;
		const audibleSound = SoundService.RespectFilteringEnabled
			? sound
			: localSoundClones().createLocalSoundClone(sound, () => syncBySound.delete(sound));
		syncBySound.set(sound, new ServerSoundSync(sound, audibleSound));
	};
	for (const sound of CollectionService.GetTagged(SOUND_TAG)) addSound(sound);
	// Deferred, because the engine does not allow reparenting an instance while it is being parented.
	CollectionService.GetInstanceAddedSignal(SOUND_TAG).Connect((sound) => task.defer(addSound, sound));
	CollectionService.GetInstanceRemovedSignal(SOUND_TAG).Connect((sound) => {
		if (syncBySound.get(sound)?.audibleSound !== sound) return;
		(sound as Sound).Playing = false;
		syncBySound.delete(sound);
	});

	return (runId, time, isPaused) => {
		for (const [, soundSync] of syncBySound) soundSync.update(runId, time, isPaused);
	};
}
