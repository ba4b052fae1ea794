// The sequencer's server commands, which scripts and permitted players can issue.
import { getServerTime } from "../../../core/clock";
import { throwUsageError } from "../../../core/errors";
import { lazyImport } from "../../../core/lazy";
import type { Outcome } from "../../../core/outcome";
import { checkPermissions, Permissions } from "../../../net/permissions";
import { ClockSegment, getSceneTime, createSceneTiming } from "../playback/clock-segment";
import { ControlRefusal, controlRemote, ControlRequest } from "../remotes";
import { ServerSequencer } from "./server-sequencer";
import { changePermissions, canControlPlayback, serveSeekBarAccess } from "./seek-bar-access";
import { createLoadedScene } from "./create-loaded-scene";

/** The time for a scene to replicate to clients, if it is loaded without a start time. */
const GRACE_PERIOD_SECONDS = 5;

const restartRecovery = lazyImport(() => import("./restart-recovery"));

let sequencer: ServerSequencer | undefined;

/** Returns nil until `startSequencer` has been called. */
export function findSequencer(): ServerSequencer | undefined {
	return sequencer;
}

export function startSequencer(): ServerSequencer {
	if (sequencer === undefined) {
		sequencer = new ServerSequencer();
		controlRemote.serve(handleControlRequest);
		serveSeekBarAccess();
	}
	return sequencer;
}

export function setPermissions(permissions: Permissions): void {
	changePermissions(checkPermissions(permissions, "setSeekingPermissions"));
	// The remotes must exist now, because a permitted player may load the first scene. The replacement of a restarted server
	// then continues that scene.
	restartRecovery().enableRestartRecovery(startSequencer());
}

export function loadScene(name: unknown, startTime?: number, isFromScript = true): void {
	const loadedScene = createLoadedScene(name);
	const [activeSequencer, now] = [startSequencer(), getServerTime()];
	const call = { scene: loadedScene.name, startTime };
	restartRecovery().enableRestartRecovery(activeSequencer);
	if (!restartRecovery().acceptLoadScene(call, isFromScript)) return;
	activeSequencer.scheduleScene(
		loadedScene,
		createSceneTiming(startTime ?? (loadedScene.isInline ? 0 : -GRACE_PERIOD_SECONDS), now, false),
	);
	restartRecovery().recordLoadScene({ ...call, loadId: loadedScene.id, calledAt: now });
}

function requireSegment(callName: string, now: number): ClockSegment {
	return (
		sequencer?.findSegment(now) ??
		throwUsageError("NoScene", `${callName} needs a scene, and none is loaded. Call loadScene first.`)
	);
}

export function seek(time: number): void {
	const now = getServerTime();
	const { length, pausedAt } = requireSegment("seek", now);
	startSequencer().scheduleTiming(createSceneTiming(math.min(time, length), now, pausedAt !== undefined), true);
}

export function setPaused(isPaused: boolean): void {
	const now = getServerTime();
	const segment = requireSegment(isPaused ? "pause" : "resume", now);
	if (isPaused === (segment.pausedAt !== undefined)) return;
	startSequencer().scheduleTiming(
		createSceneTiming(math.min(getSceneTime(segment, now), segment.length), now, isPaused),
		false,
	);
}

function handleControlRequest(player: Player, request: ControlRequest): Outcome<ControlRefusal> {
	if (!canControlPlayback(player)) return { ok: false, reason: "NotPermitted" };
	if (request.action === "load") {
		const [isLoaded, errorMessage] = pcall(loadScene, request.scene, 0, false);
		return isLoaded ? { ok: true } : { ok: false, reason: "BadScene", message: tostring(errorMessage) };
	}
	if (sequencer?.findSegment(getServerTime()) === undefined) return { ok: false, reason: "NoScene" };
	if (request.action === "seek") seek(request.time);
	else setPaused(request.action === "pause");
	return { ok: true };
}
