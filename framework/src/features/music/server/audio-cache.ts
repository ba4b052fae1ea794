// Caches audio titles, lengths and load failures, for all playlists on this server.
import { MarketplaceService } from "@rbxts/services";

import { Condition } from "../../../async/condition";
import { runProtected } from "../../../async/parallel";
import { getRetryDelay, RetryPolicy } from "../../../async/retry";
import { spawnDetached } from "../../../core/spawn-detached";
import { lookupQueue } from "../../../cloud/service-queues";
import { createSignal } from "../../../core/signal";
import { FailureLogger } from "../../../core/logger";
import { getAssetId } from "../song";
import { measureAudio } from "./measure";

/** The state of one lookup, which is retried with backoff while it fails. */
interface LookupState {
	isRunning: boolean;
	failureCount: number;
	/** An `os.clock` time. */
	nextAttemptTime: number;
}

export interface AudioInfo {
	title?: string;
	isAudio?: boolean;
	/** In seconds, as measured by this server. */
	length?: number;
	isFetched?: boolean;
	isBroken: boolean;
	readonly lengthLookup: LookupState;
	readonly titleLookup: LookupState;
}

const RETRY_POLICY: RetryPolicy = { initialDelaySeconds: 300, maxDelaySeconds: 3600 };
/** Bounds the cache, since players can request any audio. An entry that is unused for a whole generation is evicted. */
const GENERATION_SIZE = 8192;

export const onAudioInfoChanged = createSignal();
const lookupFinished = new Condition();

let currentGeneration = new Map<string, AudioInfo>();
let previousGeneration = new Map<string, AudioInfo>();
let currentGenerationCount = 0;

export function getAudioInfo(soundId: string): AudioInfo {
	const cachedInfo = currentGeneration.get(soundId);
	if (cachedInfo !== undefined) return cachedInfo;
	const audioInfo: AudioInfo = previousGeneration.get(soundId) ?? {
		isBroken: false,
		lengthLookup: { isRunning: false, failureCount: 0, nextAttemptTime: -math.huge },
		titleLookup: { isRunning: false, failureCount: 0, nextAttemptTime: -math.huge },
	};
	if (++currentGenerationCount > GENERATION_SIZE)
		[previousGeneration, currentGeneration, currentGenerationCount] = [currentGeneration, new Map(), 1];
	currentGeneration.set(soundId, audioInfo);
	return audioInfo;
}

/** `performLookup` yields, and returns whether it succeeded. Returns whether a lookup was started. */
function startLookup(lookup: LookupState, performLookup: () => boolean): boolean {
	if (lookup.isRunning || os.clock() < lookup.nextAttemptTime) return false;
	lookup.isRunning = true;
	spawnDetached(() => {
		// The caller is in the middle of an update, and must not receive `onAudioInfoChanged` before it completes.
		task.wait();
		let hasSucceeded = false;
		runProtected(() => (hasSucceeded = performLookup()));
		lookup.nextAttemptTime = hasSucceeded
			? math.huge
			: os.clock() + getRetryDelay(RETRY_POLICY, ++lookup.failureCount);
		lookup.isRunning = false;
		onAudioInfoChanged.Fire();
		lookupFinished.notifyAll();
	});
	return true;
}

/** Yields until neither lookup of `audioInfo` is running, or for `timeoutSeconds`. */
export function waitForLookups(audioInfo: AudioInfo, timeoutSeconds: number): void {
	lookupFinished.waitUntil(
		timeoutSeconds,
		() => !audioInfo.lengthLookup.isRunning && !audioInfo.titleLookup.isRunning,
	);
}

/** Starts loading the audio, unless its length is known or a retry is not due yet. Returns whether it started. */
export function startLengthLookup(soundId: string, timeoutSeconds: number): boolean {
	const audioInfo = getAudioInfo(soundId);
	return startLookup(audioInfo.lengthLookup, () => {
		const wasBroken = audioInfo.isBroken;
		const { isBroken, isFetched, length } = measureAudio(soundId, timeoutSeconds);
		const wasReportedDuringLookup = audioInfo.isBroken && !wasBroken;
		audioInfo.isBroken = isBroken || (wasReportedDuringLookup && length === undefined);
		audioInfo.isFetched = isFetched;
		audioInfo.length = length;
		return length !== undefined;
	});
}

const titleFailureLogger = new FailureLogger(RETRY_POLICY.initialDelaySeconds);

export function startTitleLookup(soundId: string): void {
	const assetId = getAssetId(soundId);
	if (assetId === undefined) return;
	const audioInfo = getAudioInfo(soundId);
	startLookup(audioInfo.titleLookup, () => {
		// Low priority, because playback does not wait for a title, whereas a player may be waiting for a group rank.
		const outcome = lookupQueue.call(() => MarketplaceService.GetProductInfoAsync(assetId) as AssetProductInfo, {
			priority: -1,
		});
		// Audio that fails to load has its own warning.
		if (!audioInfo.isBroken)
			titleFailureLogger.recordOutcome(
				outcome,
				`look up the title of audio ${assetId}`,
				"Check the id, or set the track's title.",
			);
		if (!outcome.ok) return false;
		audioInfo.title = outcome.value.Name;
		audioInfo.isAudio = outcome.value.AssetTypeId === Enum.AssetType.Audio.Value;
		return true;
	});
}

/** For audio that this server could not measure, and that most of its players cannot load. */
export function markBroken(soundId: string): void {
	const audioInfo = getAudioInfo(soundId);
	audioInfo.isBroken = true;
	audioInfo.lengthLookup.nextAttemptTime = math.max(
		audioInfo.lengthLookup.nextAttemptTime,
		os.clock() + RETRY_POLICY.initialDelaySeconds,
	);
	onAudioInfoChanged.Fire();
}
