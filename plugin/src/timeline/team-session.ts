// What the timeline editor keeps in Team Create for as long as the plugin runs.
import { Players } from "@rbxts/services";

import { Author } from "../../../framework/src/timeline/author";
import { getStudioUserId } from "../place/team-create";
import { SharedTargetIds } from "./shared-target-ids";

export interface TeamSession {
	readonly author: Author;
	readonly targetIds: SharedTargetIds;
}

/** Each connected Studio has a Player. The list is not trusted until it has this Studio's own. */
function getCollaboratorIds(): number[] | undefined {
	const players = Players.GetPlayers();
	const collaborators = players.filter((player) => player !== Players.LocalPlayer);
	return collaborators.size() < players.size() ? collaborators.map((player) => player.UserId) : undefined;
}

export function createTeamSession(): TeamSession {
	return { author: new Author(getStudioUserId(), getCollaboratorIds), targetIds: new SharedTargetIds() };
}
