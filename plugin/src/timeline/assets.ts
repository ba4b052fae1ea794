// Loads the length of each clip's asset, and the waveform of each sound, once per asset.
import { AssetInfo, getClipAssetId } from "./edits/clips";
import { getKeys } from "./edits/keys";
import { loadAnimationLength, loadWaveform } from "./preview";
import type { Action, Store } from "./state/store";

/** Yields until the asset has loaded or timed out. */
function loadAsset(kind: "Audio" | "Animation", assetUri: string): AssetInfo {
	const metadata = kind === "Audio" ? loadWaveform(assetUri) : { lengthSeconds: loadAnimationLength(assetUri) };
	return { ...metadata, state: metadata?.lengthSeconds === undefined ? "Failed" : "Loaded" };
}

export function loadAssets(store: Store, dispatch: (action: Action) => void): void {
	const { tracks, soundIdsByTrack: trackSounds } = store.getState().document;
	for (const track of tracks) {
		const { kind } = track;
		if (kind !== "Audio" && kind !== "Animation") continue;
		for (const clip of getKeys(track)) {
			const assetUri = getClipAssetId(clip, track, trackSounds);
			if (assetUri === undefined || store.getState().assets.has(assetUri)) continue;
			dispatch({ type: "AssetChanged", assetUri, asset: { state: "Loading" } });
			task.spawn(() => dispatch({ type: "AssetChanged", assetUri, asset: loadAsset(kind, assetUri) }));
		}
	}
}
