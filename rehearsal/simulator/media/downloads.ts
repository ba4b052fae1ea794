// Simulates asset downloads on one server or client.
import { Enums } from "../datatypes/enums";
import { pack } from "../host/varargs";
import type { World } from "../object-model";
import { Asset, FRAME_SECONDS } from "../runtime/settings";

const UNKNOWN_ASSET: Asset = { length: 180, loadTime: 0, fails: false };

export interface AssetDownload {
	asset: Asset;
	status: "Loading" | "Success" | "Failure";
	callbacks: Array<() => void>;
}

/** Returns the digits of the asset id in `assetUri`, or `assetUri` itself if it has no id. */
export function getAssetKey(assetUri: string): string {
	return (assetUri.match("^rbxassetid://(%d+)")[0] ?? assetUri.match("[?&][iI][dD]=(%d+)")[0] ?? assetUri) as string;
}

export function createDownloadCache(): Map<string, AssetDownload> {
	return new Map();
}

/** Returns false for a URI that names no asset: bare digits, the id 0, or a built-in sound without a file extension. */
function isLoadableUri(assetUri: string): boolean {
	if (assetUri.find("^%a+://")[0] === undefined || getAssetKey(assetUri) === "0") return false;
	return assetUri.lower().find("^rbxasset://sounds/[^.]*$")[0] === undefined;
}

/** Starts a download, or returns the existing one. A download takes at least one frame. */
export function startDownload(world: World, assetUri: string): AssetDownload {
	const key = getAssetKey(assetUri);
	const downloads = world.getState(createDownloadCache);
	const existingDownload = downloads.get(key);
	if (existingDownload !== undefined) return existingDownload;
	world.tracer?.onAssetRequested(assetUri);

	const isLoadable = isLoadableUri(assetUri);
	const asset = isLoadable ? (world.context.assets.get(key) ?? UNKNOWN_ASSET) : { ...UNKNOWN_ASSET, fails: true };
	const newDownload: AssetDownload = { asset, status: "Loading", callbacks: [] };
	if (isLoadable) downloads.set(key, newDownload);
	world.scheduler.runAfter(math.max(asset.loadTime, FRAME_SECONDS), () => {
		newDownload.status = asset.fails ? "Failure" : "Success";
		if (asset.fails) world.log("warning", `Failed to load ${assetUri}`);
		world
			.getService("ContentProvider")
			.fireEvent(`Fetched:${key}`, pack(Enums.AssetFetchStatus[newDownload.status]));
		for (const callback of newDownload.callbacks) callback();
		newDownload.callbacks.clear();
	});
	return newDownload;
}

/** Calls `callback` when the download succeeds or fails, or immediately if it already has. */
export function onDownloadSettled(assetDownload: AssetDownload, callback: () => void): void {
	if (assetDownload.status === "Loading") assetDownload.callbacks.push(callback);
	else callback();
}
