// Continues a scene from loadScene on the replacement of a restarted server. The game's scripts get the first chance to load
// the scene, because they may set up more than the scene itself.
import { getServerTime } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import { RestartCheckpoint } from "../../../cloud/restart-checkpoint";
import { ClockSegment, getSceneTime, SceneTiming, createSceneTiming } from "../playback/clock-segment";
import { createLoadedScene } from "./create-loaded-scene";
import type { ServerSequencer } from "./server-sequencer";

interface LoadSceneArguments {
	scene: string;
	startTime?: number;
}

interface LoadSceneCall extends LoadSceneArguments {
	loadId: number;
	calledAt: number;
}

interface PastCall extends LoadSceneArguments {
	/** Whether the scene played to its end, so that a script may have waited for that. */
	hasFinished: boolean;
}

interface SceneCheckpoint extends LoadSceneArguments {
	timing: SceneTiming;
	/** The calls that preceded this scene's, without repetitions. */
	pastCalls: PastCall[];
}

/** How long after the first loadScene call, which may load a lobby scene, a call is taken for a repeat of the old server's. */
const RECOVERY_WINDOW_SECONDS = 30;
/** How long the game's scripts get to load the next scene, before the old server's scene is loaded without them. */
const SCRIPT_TIMEOUT_SECONDS = 5;
const MAX_PAST_CALL_COUNT = 32;

let sequencer: ServerSequencer;
let firstCallTime: number | undefined;
let latestCall: LoadSceneCall | undefined;
let pastCalls: PastCall[] = [];
/** The call that plays the old server's scene, and the fingerprint of the checkpoint that was applied to it. */
let recovery: { call: LoadSceneCall; fingerprint: string } | undefined;
/** The old server's calls that this server's scripts have not repeated, if the scene was loaded without them. */
let pendingCalls: LoadSceneArguments[] = [];
/** A scene is skipped once, because a script may loop it. */
const skippedSceneNames = new Set<string>();

function getFingerprint({ scene, timing }: SceneCheckpoint): string {
	return `${scene} ${timing.origin} ${timing.pausedAt}`;
}

function haveSameArguments(a: LoadSceneArguments, b: LoadSceneArguments): boolean {
	return a.scene === b.scene && a.startTime === b.startTime;
}

/** Returns nil once the scene has been unloaded or replaced. */
function findActiveSegment(call: LoadSceneCall | undefined, now: number): ClockSegment | undefined {
	const segment = sequencer.findSegment(now);
	return segment?.loadId === call?.loadId ? segment : undefined;
}

function createCheckpoint(): SceneCheckpoint | undefined {
	const segment = findActiveSegment(latestCall, getServerTime());
	if (segment === undefined) return undefined;
	const { at, origin, pausedAt } = segment;
	return { scene: latestCall!.scene, startTime: latestCall!.startTime, timing: { at, origin, pausedAt }, pastCalls };
}

const restartCheckpoint = new RestartCheckpoint<SceneCheckpoint>({
	keySuffix: "/scene",
	getState: createCheckpoint,
	getFingerprint,
});

function applyCheckpoint(call: LoadSceneCall, checkpoint: SceneCheckpoint): void {
	const now = getServerTime();
	const segment = findActiveSegment(call, now);
	if (segment === undefined) return;
	recovery = { call, fingerprint: getFingerprint(checkpoint) };
	pastCalls = checkpoint.pastCalls;
	// The old server's pause is not restored, because the code that would have resumed it ended with that server.
	const time = math.min(getSceneTime(checkpoint.timing, now), segment.length);
	sequencer.scheduleTiming(createSceneTiming(time, now, segment.pausedAt !== undefined), true);
}

/** Loads the old server's scene, unless a script or the schedule changes the scene within the timeout. */
function loadSceneAfterTimeout(): void {
	const call = latestCall;
	task.wait(SCRIPT_TIMEOUT_SECONDS);
	const [checkpoint, now] = [restartCheckpoint.checkpoint!, getServerTime()];
	const isReplaced = findActiveSegment(call, now) === undefined && sequencer.revision > 0;
	if (latestCall !== call || recovery !== undefined || isReplaced) return;
	// The update that caused the restart may have removed the scene.
	const [succeeded, loadedScene] = pcall(createLoadedScene, checkpoint.scene);
	if (!succeeded) return;
	const { scene, startTime } = checkpoint;
	const callIndex =
		call === undefined ? -1 : checkpoint.pastCalls.findIndex((other) => haveSameArguments(other, call));
	if (call !== undefined)
		pendingCalls = [...checkpoint.pastCalls.filter((_, index) => index > callIndex), checkpoint];
	latestCall = { scene, startTime, loadId: loadedScene.id, calledAt: now };
	recovery = { call: latestCall, fingerprint: getFingerprint(checkpoint) };
	pastCalls = checkpoint.pastCalls;
	sequencer.scheduleScene(loadedScene, createSceneTiming(getSceneTime(checkpoint.timing, now), now, false));
}

function restoreScene(): void {
	const [call, checkpoint, now] = [latestCall, restartCheckpoint.checkpoint, getServerTime()];
	if (checkpoint === undefined || now > checkpoint.expiresAt) return;
	if (recovery !== undefined) {
		const isChanged = recovery.call === call && recovery.fingerprint !== getFingerprint(checkpoint);
		if (isChanged && haveSameArguments(recovery.call, checkpoint)) applyCheckpoint(recovery.call, checkpoint);
		return;
	}
	if (call === undefined) return spawnDetached(loadSceneAfterTimeout);
	if (call.calledAt - firstCallTime! > RECOVERY_WINDOW_SECONDS) return;
	// A script that passes a different start time computes the position itself.
	if (haveSameArguments(call, checkpoint)) return applyCheckpoint(call, checkpoint);
	const pastCall = checkpoint.pastCalls.find((other) => haveSameArguments(other, call));
	const segment = findActiveSegment(call, now);
	if (pastCall === undefined || segment === undefined) return;
	// A script that waits for the end of each scene then proceeds to the next one, and keeps its own state right.
	if (pastCall.hasFinished && !skippedSceneNames.has(call.scene)) {
		skippedSceneNames.add(call.scene);
		sequencer.scheduleTiming(createSceneTiming(segment.length, now, false), true);
	}
	spawnDetached(loadSceneAfterTimeout);
}

/** It does not yield. Later calls do nothing. */
export function enableRestartRecovery(activeSequencer: ServerSequencer): void {
	sequencer = activeSequencer;
	restartCheckpoint.watchForRestart();
	restartCheckpoint.startLoading(restoreScene);
}

/**
 * Call it before loadScene replaces the current scene. Returns false if the call repeats one that the old server made, and
 * would interrupt the recovered scene.
 */
export function acceptLoadScene(call: LoadSceneArguments, isFromScript: boolean): boolean {
	const now = getServerTime();
	const latestSegment = findActiveSegment(latestCall, now);
	const isPlaying = latestSegment !== undefined && getSceneTime(latestSegment, now) < latestSegment.length;
	const isRepeat = isFromScript && isPlaying && !pendingCalls.isEmpty() && haveSameArguments(pendingCalls[0], call);
	pendingCalls = isRepeat ? pendingCalls.filter((_, index) => index > 0) : [];
	if (isRepeat) return false;
	if (latestCall !== undefined) {
		const { scene, startTime } = latestCall;
		const pastCall = { scene, startTime, hasFinished: latestSegment !== undefined && !isPlaying };
		const isNew = !pastCalls.some((other) => haveSameArguments(other, pastCall));
		if (isNew && pastCalls.size() < MAX_PAST_CALL_COUNT) pastCalls = [...pastCalls, pastCall];
	}
	return true;
}

/** Call it after loadScene has scheduled its scene. It does not yield. */
export function recordLoadScene(call: LoadSceneCall): void {
	// The scene's own code may already have loaded the next scene.
	if (call.loadId < (latestCall?.loadId ?? 0)) return;
	latestCall = call;
	firstCallTime ??= call.calledAt;
	restoreScene();
}
