// Without RespectFilteringEnabled, a client's changes to a server sound replicate to every client. The server's sound
// is therefore moved out of the DataModel, where it is silent, and a local clone is played and corrected instead.
import { Trove } from "@rbxts/trove";

import { SOUND_TAG } from "../cues/server-media-tags";

const MIRRORED_PROPERTIES = ["Volume", "PlaybackSpeed", "Looped", "SoundId", "SoundGroup"] as const;

/**
 * Returns the clone. It is destroyed, and `onDestroyed` is called, when the server destroys or untags
 * `original`.
 */
export function createLocalSoundClone(original: Sound, onDestroyed: () => void): Sound {
	const detachedParent = new Instance("Folder");
	original.Archivable = true;
	const clone = original.Clone();
	clone.RemoveTag(SOUND_TAG);
	clone.Playing = false;
	const trove = new Trove();
	let isDestroyed = false;
	for (const name of MIRRORED_PROPERTIES)
		trove.add(original.GetPropertyChangedSignal(name).Connect(() => (clone[name] = original[name] as never)));
	const destroyClone = (): void => {
		if (isDestroyed) return;
		isDestroyed = true;
		trove.clean();
		if (original.Parent === detachedParent) original.Parent = clone.Parent;
		clone.Destroy();
		onDestroyed();
	};
	const replaceOriginal = (): void => {
		const { Parent: parent } = original;
		if (parent === detachedParent) return;
		if (parent === undefined || !pcall(() => (clone.Parent = parent))[0]) return destroyClone();
		original.Parent = detachedParent;
	};
	replaceOriginal();
	if (isDestroyed) return clone;
	trove.add(original.AncestryChanged.Connect(() => task.defer(() => isDestroyed || replaceOriginal())));
	// Neither tag signals nor Stopped fire outside the DataModel, so the original's tag is polled.
	task.spawn(() => {
		while (original.HasTag(SOUND_TAG) && original.Parent !== undefined && !isDestroyed) task.wait();
		destroyClone();
	});
	return clone;
}
