// Starts asset downloads before their use. No caller waits for one.
import { ContentProvider } from "@rbxts/services";

import { FailureLogger } from "../core/logger";
import { spawnDetached } from "../core/spawn-detached";

const MAX_FAILED_ASSET_COUNT = 100;

/** The content ids that failed to load on this machine, for the audience statistics. */
export const failedAssets = new Set<string>();

const requestedAssets = new Set<string>();
const failureLogger = new FailureLogger();

export function recordAssetStatus(contentId: string, hasFailed: boolean): void {
	if (!hasFailed) failedAssets.delete(contentId);
	else if (!failedAssets.has(contentId) && failedAssets.size() < MAX_FAILED_ASSET_COUNT) failedAssets.add(contentId);
}

function recordFetchStatus(contentId: string, status: Enum.AssetFetchStatus): void {
	recordAssetStatus(contentId, status === Enum.AssetFetchStatus.Failure || status === Enum.AssetFetchStatus.TimedOut);
}

/** Downloads the assets of `instances` and their descendants. */
export function preloadInstances(instances: Instance[], onSettled?: () => void): void {
	spawnDetached(() => {
		// The engine itself logs each asset that fails to load.
		const [succeeded, errorMessage] = pcall(() => ContentProvider.PreloadAsync(instances, recordFetchStatus));
		if (succeeded) failureLogger.recordSuccess();
		else failureLogger.recordFailure(`preload the assets of ${instances[0]}, so they may start late`, errorMessage);
		onSettled?.();
	});
}

/** Downloads a sound or an animation, once. PreloadAsync needs an instance to know the asset's type. */
export function preloadAsset(className: "Sound" | "Animation", contentId: string): void {
	if (requestedAssets.has(contentId)) return;
	requestedAssets.add(contentId);
	const instance = new Instance(className);
	if (instance.IsA("Sound")) instance.SoundId = contentId;
	else instance.AnimationId = contentId;
	preloadInstances([instance], () => instance.Destroy());
}
