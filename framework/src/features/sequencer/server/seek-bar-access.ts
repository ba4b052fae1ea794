// Decides which players may control playback and get the seek bar. Each client learns only its own result.
import { ReplicatedStorage, RunService } from "@rbxts/services";

import { lazyImport } from "../../../core/lazy";
import type { PermissionMonitor } from "../../../net/permission-monitor";
import { isPermittedByCurrentRules, Permissions, permitsAnyone } from "../../../net/permissions";
import { isPlayerPresent } from "../../../net/presence";
import { SEEK_BAR_REVISION_ATTRIBUTE, STATE_ROOT_NAME } from "../names";
import { seekBarAccessRemote } from "../remotes";
import { listSceneNames } from "./scene-names";

const monitorModule = lazyImport(() => import("../../../net/permission-monitor"));

let permissions: Permissions = {};
let isEnabled = true;
let accessRevision = 0;
let monitor: PermissionMonitor | undefined;
/** Whether each client was last granted the seek bar. */
const lastResponses = new Map<Player, boolean>();

function publishAccessRevision(): void {
	const mayGrantAccess =
		isEnabled && (RunService.IsStudio() || permissions.placeIDs?.includes(game.PlaceId) === true);
	ReplicatedStorage.FindFirstChild(STATE_ROOT_NAME)?.SetAttribute(
		SEEK_BAR_REVISION_ATTRIBUTE,
		mayGrantAccess ? ++accessRevision : undefined,
	);
}

/** Makes the clients request access again if the response to `player` no longer holds. */
function applyCheckResult(player: Player, hasAccess: boolean): void {
	if (lastResponses.get(player) !== !hasAccess) return;
	lastResponses.set(player, hasAccess);
	publishAccessRevision();
}

/** An error in `allow` denies access. It is logged when the client makes a request. */
function hasSeekBarAccess(player: Player): boolean {
	if (!isEnabled) return false;
	const [succeeded, result] = pcall(canControlPlayback, player);
	return succeeded && result;
}

function refreshAccess(): void {
	lastResponses.clear();
	publishAccessRevision();
	// In Studio every player is permitted, so no result can change.
	if (isEnabled && !RunService.IsStudio() && permitsAnyone(permissions))
		monitor ??= new (monitorModule().PermissionMonitor)(hasSeekBarAccess, applyCheckResult);
	monitor?.checkAllPlayers();
}

export function changePermissions(newPermissions: Permissions): void {
	permissions = newPermissions;
	refreshAccess();
}

export function setSeekBarEnabled(enabled: boolean): void {
	isEnabled = enabled;
	refreshAccess();
}

/** It may yield. */
export function canControlPlayback(player: Player): boolean {
	return isPermittedByCurrentRules(player, () => permissions);
}

/** Call it once, after the state root has been created. */
export function serveSeekBarAccess(): void {
	seekBarAccessRemote.serve((player) => {
		const hasAccess = canControlPlayback(player) && isEnabled;
		for (const [other] of lastResponses) if (!isPlayerPresent(other)) lastResponses.delete(other);
		lastResponses.set(player, hasAccess);
		return hasAccess ? { ok: true, scenes: listSceneNames() } : { ok: false, reason: "NotPermitted" };
	});
	publishAccessRevision();
}
