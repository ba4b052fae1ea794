// Decides on the server which players get the console. A client loads the console only when it receives a ConsoleState.
import { HttpService, RunService } from "@rbxts/services";

import { createFeatureRemote } from "../../../../net/client-features";
import { spawnDetached } from "../../../../core/spawn-detached";
import { warnOnce } from "../../../../core/logger";
import { lazyImport } from "../../../../core/lazy";
import { PermissionMonitor } from "../../../../net/permission-monitor";
import { isPermittedByCurrentRules, permitsAnyone } from "../../../../net/permissions";
import { isPlayerPresent } from "../../../../net/presence";
import { listSceneNames } from "../../../sequencer/internal";
import { ConsoleState, cueRemote, audienceStatsRemote } from "../../console-protocol";
import { getCueDelivery } from "../../cues";
import type { ShowOutcome } from "../../remotes";
import { executeCommand, getAudienceStats, getShowState } from "../show-service";
import type { ConsoleOptions, ConsoleConfig } from "./options";

/** How often the state is checked for changes while a director is present. A command is stored 3 s before it takes effect. */
const SYNC_INTERVAL_SECONDS = 0.25;
/** A warning is logged if enableDirection has not been called this long after enableConsole. */
const ENABLE_DIRECTION_TIMEOUT_SECONDS = 30;
const NOT_PERMITTED = { ok: false, reason: "NotPermitted" } as const;

const optionsModule = lazyImport(() => import("./options"));

/** Nil while the console is disabled. */
let config: ConsoleConfig | undefined = { cues: [], hasAnnouncements: true };
let directorMonitor: PermissionMonitor | undefined;
/** Nil until the first director joins, which never happens on most servers. */
let stateRemote: RemoteEvent | undefined;
/** The JSON of the state that each director last received. Empty before the first. */
const sentStateByDirector = new Map<Player, string>();
let isSyncing = false;

/** It may yield. If the rules change in the meantime, the player is checked again. */
function isDirector(player: Player): boolean {
	if (config === undefined) return false;
	const [succeeded, result] = pcall(isPermittedByCurrentRules, player, () => getShowState().directors);
	if (!succeeded)
		warnOnce(`The allow callback of Show.enableDirection threw, so a player gets no console: ${result}`);
	return succeeded && result && config !== undefined;
}

function createConsoleState({ cues, hasAnnouncements, title }: ConsoleConfig): ConsoleState {
	const { schedule = { scenes: [] }, directions, channelName, restartAt, estimatedServerCount } = getShowState();
	return {
		title: title ?? `Channel ${channelName}`,
		schedule,
		directions,
		otherSceneNames: listSceneNames().filter((name) => !schedule.scenes.some((entry) => entry.name === name)),
		cues: cues.map(({ label, confirm }) => ({ label, confirm })),
		hasAnnouncements,
		cueDelivery: getCueDelivery(estimatedServerCount),
		restartAt,
		isStudio: RunService.IsStudio(),
	};
}

function syncConsoles(): void {
	isSyncing = true;
	while (config !== undefined && !sentStateByDirector.isEmpty()) {
		const state = createConsoleState(config);
		const stateJson = HttpService.JSONEncode(state);
		for (const [player, sentJson] of sentStateByDirector) {
			if (sentJson === stateJson || !isPlayerPresent(player)) continue;
			sentStateByDirector.set(player, stateJson);
			stateRemote!.FireClient(player, state);
		}
		task.wait(SYNC_INTERVAL_SECONDS);
	}
	isSyncing = false;
}

function setConsoleAccess(player: Player, hasAccess: boolean): void {
	if (hasAccess === sentStateByDirector.has(player)) return;
	if (hasAccess) {
		stateRemote ??= createRemotes();
		sentStateByDirector.set(player, "");
		if (!isSyncing) spawnDetached(syncConsoles);
	} else {
		const hasConsole = sentStateByDirector.get(player) !== "";
		sentStateByDirector.delete(player);
		if (hasConsole && isPlayerPresent(player)) stateRemote!.FireClient(player);
	}
}

function fireButtonCue(player: Player, label: string): ShowOutcome {
	if (!isDirector(player)) return NOT_PERMITTED;
	const cue = config!.cues.find((button) => button.label === label);
	if (cue === undefined) return { ok: false, reason: "Malformed", message: "The game has no such cue." };
	// The data comes from the game's own script, so it has no author and is not filtered.
	return executeCommand({ action: "cue", name: cue.name, data: cue.data });
}

function createRemotes(): RemoteEvent {
	cueRemote.serve(fireButtonCue);
	audienceStatsRemote.serve((player) => {
		if (!isDirector(player)) return NOT_PERMITTED;
		const statsOutcome = getAudienceStats();
		// The collection takes seconds, in which the player may lose permission.
		return isDirector(player) ? statsOutcome : NOT_PERMITTED;
	});
	return createFeatureRemote("Console");
}

/** Checks every player again. Call it when the rules have changed. */
export function refreshConsoleAccess(): void {
	const { channelName, directors } = getShowState();
	if (config !== undefined && channelName !== undefined && permitsAnyone(directors))
		directorMonitor ??= new PermissionMonitor(isDirector, setConsoleAccess);
	directorMonitor?.checkAllPlayers();
}

export function enableConsole(options: ConsoleOptions | undefined): void {
	config = optionsModule().parseConsoleOptions(options);
	refreshConsoleAccess();
	if (getShowState().channelName !== undefined) return;
	spawnDetached(() => {
		task.wait(ENABLE_DIRECTION_TIMEOUT_SECONDS);
		if (config !== undefined && getShowState().channelName === undefined)
			warnOnce("Show.enableConsole gives nobody a console until Show.enableDirection says who may direct.");
	});
}

export function disableConsole(): void {
	config = undefined;
	refreshConsoleAccess();
}
