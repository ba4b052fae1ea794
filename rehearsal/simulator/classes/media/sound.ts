// The loading and the playback position of Sound and VideoFrame. A VideoFrame is assumed to behave as Sound was recorded
// to in Studio. A late joiner is assumed to start from the last position that a script set.
import { pack, PackedValues } from "../../host/varargs";
import { onDownloadSettled, startDownload } from "../../media/downloads";
import { createSeekDelaySampler, PlaybackRange, Playhead } from "../../media/playhead";
import type { Node, World } from "../../object-model";
import { FRAME_SECONDS } from "../../runtime/settings";
import { getEditSwitches } from "../../studio/switches";

/** The stored TimePosition property is the last position that a script set, from which Play starts. */
export interface PlaybackState {
	playhead: Playhead;
	/** Identifies the download whose result is awaited or applied. Nil if the asset is unloaded. */
	request?: object;
	length: number;
	isLoaded: boolean;
	hasBeenInGame?: boolean;
	/** True while Ended fires: playback is over, but Playing is still true. */
	isEnding: boolean;
	loopCount: number;
	/** The arguments of DidLoop while it fires. Later handlers see a loop count that an earlier one has reset. */
	loopArgs?: PackedValues;
}

function createStallState(): { endsAt: number } {
	return { endsAt: 0 };
}

export function getAssetUri(node: Node): string {
	return node.readProperty<string>(node.isA("Sound") ? "SoundId" : "Video");
}

/** Playing becomes false only after the handlers of Ended, without a changed signal, so a Play in one of them is lost. */
function endPlayback(node: Node, playback: PlaybackState): void {
	playback.isEnding = true;
	updateMotion(node, 0);
	node.fireEvent("Ended", pack(getAssetUri(node)));
	playback.isEnding = false;
	node.values.set("Playing", false);
}

function fireDidLoop(node: Node, playback: PlaybackState): void {
	playback.loopArgs = pack(getAssetUri(node), ++playback.loopCount);
	node.fireEvent("DidLoop", playback.loopArgs);
	playback.loopArgs = undefined;
}

export function createPlaybackState(node: Node): PlaybackState {
	const playhead = new Playhead(
		node.world,
		() => endPlayback(node, playback),
		() => fireDidLoop(node, playback),
		createSeekDelaySampler(node.world),
	);
	const playback: PlaybackState = { playhead, length: 0, isLoaded: false, isEnding: false, loopCount: 0 };
	playhead.seek(node.readProperty<number>("TimePosition"));
	return playback;
}

export function isInWidget(node: Node): boolean {
	return node.findAncestor((ancestor) => ancestor.isA("PluginGui")) !== undefined;
}

export function isAdvancing(node: Node): boolean {
	const { world } = node;
	// In edit mode, only sounds inside a plugin widget play.
	if (!world.isSimulating && !isInWidget(node)) return false;
	return (
		node.isInGame &&
		node.readProperty<boolean>("Playing") &&
		!node.getState(createPlaybackState).isEnding &&
		world.context.time >= world.getState(createStallState).endsAt - 1e-9
	);
}

/** Returns the intersection of `region` and the interval from `min` to `max`. An empty intersection is ignored. */
function intersectRegion(region: NumberRange, min: number, max: number): [min: number, max: number] {
	const [regionMin, regionMax] = [math.max(region.Min, min), math.min(region.Max, max)];
	return regionMin < regionMax ? [regionMin, regionMax] : [min, max];
}

function getPlaybackRange(sound: Node, length: number, isLooped: boolean): PlaybackRange | undefined {
	if (!sound.readProperty<boolean>("PlaybackRegionsEnabled")) return undefined;
	const [startPosition, regionEnd] = intersectRegion(sound.readProperty("PlaybackRegion"), 0, length);
	const [loopPosition, loopEnd] = intersectRegion(sound.readProperty("LoopRegion"), startPosition, regionEnd);
	return { startPosition, loopPosition, endPosition: isLooped ? loopEnd : regionEnd };
}

export function updateMotion(node: Node, position?: number): void {
	const { playhead, length } = node.getState(createPlaybackState);
	const [isSound, isLooped] = [node.isA("Sound"), node.readProperty<boolean>("Looped")];
	const speed = isSound ? node.readProperty<number>("PlaybackSpeed") : 1;
	const rate = isAdvancing(node) ? math.max(speed, 0) : 0;
	const range = isSound ? getPlaybackRange(node, length, isLooped) : undefined;
	playhead.setMotion({ rate, length, isLooped, range, wrapsExcess: node.world.side === "server" }, position);
}

export function canLoadAudio({ side, context }: World): boolean {
	return side === "client" || context.switches.serverSounds === "heard";
}

function finishLoading(node: Node, playback: PlaybackState, length: number): void {
	const { request } = playback;
	// On a server, IsLoaded is false during these signals if the sound was played or sought before it first had a parent.
	playback.isLoaded =
		node.world.side === "client" ||
		playback.hasBeenInGame === true ||
		!(node.values.has("Playing") || node.values.has("TimePosition"));
	playback.length = length;
	updateMotion(node);
	node.firePropertyChanged("IsLoaded");
	node.firePropertyChanged("TimeLength");
	node.fireEvent("Loaded", pack(getAssetUri(node)));
	if (playback.request === request) playback.isLoaded = true;
}

/** Starts loading the asset, unless it is already loading or loaded. An asset in the cache loads immediately. */
export function loadMedia(node: Node): void {
	const { world } = node;
	const playback = node.getState(createPlaybackState);
	const assetUri = getAssetUri(node);
	if (playback.request !== undefined || assetUri === "" || !canLoadAudio(world)) return;
	if (node.isA("VideoFrame") && getEditSwitches(world).videos === "blank") return;
	const request = (playback.request = {});
	const assetDownload = startDownload(world, assetUri);
	const applyResult = (): void => {
		if (playback.request !== request) return;
		if (assetDownload.status === "Success") finishLoading(node, playback, assetDownload.asset.length);
		else node.firePropertyChanged("TimeLength");
	};
	if (assetDownload.status === "Failure") world.scheduler.runAfter(FRAME_SECONDS, applyResult);
	else onDownloadSettled(assetDownload, applyResult);
}

/** Keeps the position and Playing. */
function unloadMedia(node: Node): void {
	const playback = node.getState(createPlaybackState);
	const wasLoaded = playback.isLoaded;
	[playback.request, playback.length, playback.isLoaded] = [undefined, 0, false];
	updateMotion(node);
	if (wasLoaded) node.firePropertyChanged("IsLoaded");
}

export function reloadMedia(node: Node): void {
	unloadMedia(node);
	if (node.isInGame) loadMedia(node);
}

/** Loads the asset when `node` enters the DataModel, and unloads it when `node` leaves. */
export function updateResidency(node: Node): void {
	if (node.isInGame) loadMedia(node);
	else unloadMedia(node);
	node.getState(createPlaybackState).hasBeenInGame = true;
	updateMotion(node);
}

/** Simulates a buffer underrun: every sound and video in `world` stalls for `seconds`, but still reports that it is playing. */
export function stallMedia(world: World, seconds: number): void {
	const updateAll = (): void => {
		for (const node of world.root.getDescendants())
			if (node.isA("Sound") || node.isA("VideoFrame")) updateMotion(node);
	};
	world.getState(createStallState).endsAt = world.context.time + seconds;
	updateAll();
	world.scheduler.runAfter(seconds, updateAll);
}
