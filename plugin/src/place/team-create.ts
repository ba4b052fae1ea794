// Distinguishes this user from Team Create collaborators.
import { Players, RunService, Workspace } from "@rbxts/services";

import { EditorEnvironment, getLoaderUserId } from "../../../framework/src/scene/editor-environments";

/** In edit mode, IsServer returns false only in Team Create. */
export function isTeamCreate(): boolean {
	return !RunService.IsServer();
}

export function getStudioUserId(): number {
	return game.GetService("StudioService").GetUserId();
}

/** Returns the ids of the other users in the Team Create session, each of whom has a Player. */
export function listCollaboratorIds(): number[] {
	return Players.GetPlayers().mapFiltered(({ UserId }) => (UserId === getStudioUserId() ? undefined : UserId));
}

/** Returns false once that collaborator has left. */
export function isLoadedByCollaborator(environment: EditorEnvironment): boolean {
	return listCollaboratorIds().includes(getLoaderUserId(environment) ?? getStudioUserId());
}

/** The engine does not report who changed a property, but Studio's tools change only the selection. */
export function mayBeEditedByUser(object: Instance): boolean {
	if (!isTeamCreate()) return true;
	// Moving a part can also change a joint or the pivot of its Model.
	const isJoint = object.IsA("JointInstance") || object.IsA("Attachment");
	const model = object.IsA("Model") ? object : isJoint ? object.FindFirstAncestorOfClass("Model") : undefined;
	return game
		.GetService("Selection")
		.Get()
		.some(
			(selected) =>
				selected === object ||
				selected.IsAncestorOf(object) ||
				(model !== undefined && model !== Workspace && model.IsAncestorOf(selected)),
		);
}
