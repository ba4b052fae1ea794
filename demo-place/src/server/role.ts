// This server's role. A public or purchased server is a hub; a reserved server gets its role from the first arrival's teleport data.
import { RunService, Workspace } from "@rbxts/services";

import { ROLE_ATTRIBUTE, ServerRole } from "../shared/attributes";

const listeners: Array<(role: ServerRole) => void> = [];

/** A Team Test server also has a PrivateServerId and no owner. */
export function isReservedServer(): boolean {
	return game.PrivateServerId !== "" && game.PrivateServerOwnerId === 0 && !RunService.IsStudio();
}

export function getRole(): ServerRole {
	return Workspace.GetAttribute(ROLE_ATTRIBUTE) as ServerRole;
}

export function setRole(role: ServerRole): void {
	Workspace.SetAttribute(ROLE_ATTRIBUTE, role);
	for (const listener of listeners) task.spawn(listener, role);
}

/** Calls `listener` immediately, and after each change. */
export function observeRole(listener: (role: ServerRole) => void): void {
	listeners.push(listener);
	listener(getRole());
}

setRole(isReservedServer() ? "Foyer" : "Hub");
