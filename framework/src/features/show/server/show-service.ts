// The show on this server: its schedule, its direction channel, and the planner that applies both.
import { onFrame, getServerTime } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import { RestartCheckpoint } from "../../../cloud/restart-checkpoint";
import { lazyImport } from "../../../core/lazy";
import { checkPermissions, isPermittedByCurrentRules, Permissions } from "../../../net/permissions";
import { startSequencer } from "../../sequencer/internal";
import { CueCommand, isCueCommand, ShowCommand } from "../commands";
import type { HouseOutcome } from "../audience-stats/types";
import { ShowOutcome, showRemote } from "../remotes";
import type { Direction, SceneEntry, Schedule } from "../running-order";
import { findSceneShift, haveSameStart } from "../schedule-changes";
import { replicateSchedule } from "../status";
import type { ShowChannel } from "./channel";
import { DirectionFollower, EMPTY_SCHEDULE, FIRST_POLL_TIMEOUT_SECONDS } from "./direction-follower";
import { findRestoredSchedule, getCheckpointFingerprint, ShowCheckpoint } from "./show-checkpoint";
import type { CueWriter } from "./live-cues";
import { LocalOverride, SegmentPlanner } from "./planner";
import { createSceneEntry, DEFAULT_PRELOAD_SECONDS, ScheduleConfig } from "./parse-schedule";

export interface ShowState {
	schedule?: Schedule;
	directions: readonly Direction[];
	channelName?: string;
	/** Nil until this server has an estimate. */
	estimatedServerCount?: number;
	directors: Permissions;
	isCountdownOnly: boolean;
	/** The server time from which Roblox may restart this server. Nil until a restart is scheduled. */
	restartAt?: number;
}

/** One show of this server. A Show.schedule call that continues the show changes it, and any other replaces it. */
interface ScheduledShow {
	/** As the game passed it last, with the `leadSeconds` of the first call. */
	config: ScheduleConfig;
	/** The schedule that plays. A checkpoint may have changed its start. */
	schedule: Schedule;
	/** The checkpoint that was applied to it. */
	checkpointFingerprint?: string;
}

const channelModule = lazyImport(() => import("./channel"));
const cueValidationModule = lazyImport(() => import("./cue-validation"));
const liveCuesModule = lazyImport(() => import("./live-cues"));
const serverReportModule = lazyImport(() => import("../audience-stats/server/server-report"));
const statsCacheModule = lazyImport(() => import("../audience-stats/server/stats-cache"));

const follower = new DirectionFollower();
const restartCheckpoint = new RestartCheckpoint<ShowCheckpoint>({
	keySuffix: "/show",
	getState: () => createCheckpoint(),
	getFingerprint: getCheckpointFingerprint,
});

let show: ScheduledShow | undefined;
/** A checkpoint applies to one show only. */
let restoredShow: ScheduledShow | undefined;
let planner: SegmentPlanner | undefined;
let stopUpdating: (() => void) | undefined;
let channel: ShowChannel | undefined;
let cueWriter: CueWriter | undefined;
let directors: Permissions = {};
let restartAt: number | undefined;

function hasLoadedState(): boolean {
	return (channel?.poller.hasPolled ?? true) && !restartCheckpoint.isLoading;
}

function replicateStatus(): void {
	replicateSchedule(show?.schedule ?? (planner && EMPTY_SCHEDULE), follower.directions, restartAt);
}

function startPlanning(schedule: Schedule, preloadSeconds: number, localOverride?: LocalOverride): void {
	const newPlanner = new SegmentPlanner(startSequencer(), schedule, preloadSeconds, localOverride);
	const loadDeadline = getServerTime() + FIRST_POLL_TIMEOUT_SECONDS;
	newPlanner.setDirections(follower.directions, 0, 0);
	planner = newPlanner;
	stopUpdating = onFrame((now) => {
		// A show that is held on other servers must not play here, even for one frame.
		if (planner === newPlanner && (now > loadDeadline || hasLoadedState())) newPlanner.update(now);
	});
}

function stopPlanning(): void {
	planner?.stop(getServerTime());
	stopUpdating?.();
	planner = stopUpdating = undefined;
}

/** Passes the current show to the follower, the planner and the clients. */
function activateShow(keepsDirections: boolean, keepsScene: boolean, localOverride?: LocalOverride): void {
	const leadSeconds = show?.config.isStartLiteral ? undefined : show?.config.leadSeconds;
	follower.setSchedule(
		{ schedule: show?.schedule ?? EMPTY_SCHEDULE, leadSeconds, isCountdownOnly: show?.config.isCountdownOnly },
		keepsDirections,
	);
	if (show === undefined || show.config.isCountdownOnly || localOverride !== undefined) stopPlanning();
	if (show !== undefined && !show.config.isCountdownOnly) {
		const [schedule, preloadSeconds] = [show.schedule, show.config.preloadSeconds];
		if (planner === undefined) startPlanning(schedule, preloadSeconds, localOverride);
		else planner.setSchedule(schedule, preloadSeconds, follower.directions, keepsScene, getServerTime());
	}
	replicateStatus();
}

/** Continues the previous server's show, if it is the current show. */
function restoreCheckpoint(): void {
	const [checkpoint, now] = [restartCheckpoint.checkpoint, getServerTime()];
	if (show === undefined || checkpoint === undefined || (restoredShow ?? show) !== show) return;
	const fingerprint = getCheckpointFingerprint(checkpoint);
	if (fingerprint === show.checkpointFingerprint || now > checkpoint.expiresAt) return;
	const schedule = findRestoredSchedule(checkpoint, show.config, now);
	if (schedule === undefined) return;
	[restoredShow, show.schedule, show.checkpointFingerprint] = [show, schedule, fingerprint];
	follower.inheritDirections(checkpoint.directions);
	activateShow(true, false, checkpoint.localOverride);
}

function createCheckpoint(): ShowCheckpoint | undefined {
	return (
		show && {
			schedule: show.schedule,
			leadSeconds: show.config.leadSeconds,
			directions: follower.storedDirections,
			localOverride: planner?.getLocalOverride(),
		}
	);
}

function setRestartTime(at: number): void {
	restartAt = at;
	replicateStatus();
}

/** Applies `config` to the current show, and returns true, if it has that show's start and its playing scene. */
function continueShow(config: ScheduleConfig): boolean {
	const now = getServerTime();
	if (show === undefined || !haveSameStart(show.config.schedule, config.schedule, now)) return false;
	const isStartInherited = show.schedule.startsAt !== show.config.schedule.startsAt;
	const schedule = isStartInherited ? { ...config.schedule, startsAt: show.schedule.startsAt } : config.schedule;
	const isSameShow = findSceneShift(show.schedule, follower.directions, schedule, now) !== undefined;
	const continuedShow = { config: { ...config, leadSeconds: show.config.leadSeconds }, schedule };
	// If the playing scene was replaced, the start still identifies the performance, and directions are selected again.
	if (isSameShow) [show.config, show.schedule] = [continuedShow.config, schedule];
	else show = continuedShow;
	activateShow(isSameShow, true);
	return true;
}

/** A nil `config` cancels the schedule. The current scene then plays to its end. */
export function setSchedule(config: ScheduleConfig | undefined): void {
	if (config === undefined || !continueShow(config)) {
		show = config && { config, schedule: config.schedule };
		activateShow(false, false);
	}
	if (config === undefined) return;
	restartCheckpoint.watchForRestart(setRestartTime);
	restartCheckpoint.startLoading(restoreCheckpoint);
	restoreCheckpoint();
}

function applyDirections(): void {
	const changedAt = follower.refresh();
	if (changedAt === undefined) return;
	if (show === undefined && planner === undefined) startPlanning(EMPTY_SCHEDULE, DEFAULT_PRELOAD_SECONDS);
	spawnDetached(() => planner?.setDirections(follower.directions, changedAt, getServerTime()));
	replicateStatus();
}

export function isDirectionEnabled(): boolean {
	return channel !== undefined;
}

export function enableDirection(permissions: Permissions, channelName = channel?.name ?? tostring(game.PlaceId)): void {
	directors = checkPermissions(permissions, "Show.enableDirection");
	const previousChannel = channel;
	if (previousChannel?.name === channelName) return;
	previousChannel?.stop();
	const listeningSince = getServerTime();
	const newChannel: ShowChannel = new (channelModule().ShowChannel)(channelName, {
		onDirectionsChanged: applyDirections,
		onCuesReceived: (cues) => liveCuesModule().publishCuesLocally(cues, listeningSince),
		onStatsRequested: (request) => serverReportModule().respondToStatsRequest(request, newChannel.membership.rank),
	});
	[channel, cueWriter] = [newChannel, undefined];
	follower.setChannel(newChannel);
	newChannel.start();
	if (previousChannel !== undefined) return applyDirections();
	restartCheckpoint.watchForRestart(setRestartTime);
	showRemote.serve((player, command) => {
		if (!isPermittedByCurrentRules(player, () => directors)) return { ok: false, reason: "NotPermitted" };
		// Any string from a client may have been typed by the player, so it is filtered.
		return isCueCommand(command) ? fireCue({ ...command, author: player }) : executeCommand(command, player);
	});
}

/** The fields are immutable: each is replaced when it changes. */
export function getShowState(): ShowState {
	return {
		schedule: show?.schedule,
		directions: follower.directions,
		channelName: channel?.name,
		estimatedServerCount: channel?.membership.estimate?.serverCount,
		directors,
		isCountdownOnly: show?.config.isCountdownOnly ?? false,
		restartAt,
	};
}

export function getAudienceStats(): HouseOutcome {
	return statsCacheModule().getAudienceStats(channel!);
}

function fireCue(command: CueCommand): ShowOutcome {
	const content = cueValidationModule().prepareCue(command);
	if (!content.ok) return content;
	cueWriter ??= new (liveCuesModule().CueWriter)(channel!);
	return cueWriter.writeCue(content);
}

/** `director` is the player who issued the command, or nil for a server script. */
export function executeCommand(command: ShowCommand, director?: Player): ShowOutcome {
	if (isCueCommand(command)) return fireCue(command);
	let targetScene: SceneEntry | undefined;
	if (command.action === "switch") {
		const [isFound, entry] = pcall(createSceneEntry, command.scene);
		if (!isFound) return { ok: false, reason: "BadScene", message: tostring(entry) };
		targetScene = entry;
	}
	return follower.sendCommand(command, targetScene, director === undefined);
}
