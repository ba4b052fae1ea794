// Teams. A player's team follows from its TeamColor and Neutral.
import { getBrickColor } from "../../datatypes/colors";
import { throwError } from "../../host/errors";
import { pack } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance, toInstances } from "../../instances/proxy";
import type { Node, World } from "../../object-model";
import { getPlayers, isPlayerPresent, presenceListeners } from "./players";

function getTeams(world: World): Node[] {
	return world.getService("Teams").children.filter((child) => child.isA("Team"));
}

function hasTeamColor(player: Node, team: Node): boolean {
	return (
		!player.readProperty<boolean>("Neutral") && team.readProperty("TeamColor") === player.readProperty("TeamColor")
	);
}

function findTeamByColor(player: Node): Node | undefined {
	return getTeams(player.world).find((team) => hasTeamColor(player, team));
}

function getTeamMembers(team: Node): Node[] {
	return getPlayers(team.world).filter((player) => hasTeamColor(player, team));
}

function checkInTeams(team: Node, operation: string): Node {
	const isInTeams = team.parent === team.world.getService("Teams");
	return isInTeams ? team : throwError(`${operation} failed because team must be a child of the Teams service`);
}

function writeTeam(player: Node, team: Node | undefined): void {
	if (team !== undefined) player.writeProperty("TeamColor", team.readProperty("TeamColor"));
	player.writeProperty("Neutral", team === undefined);
}

/** Holds the team whose PlayerAdded last fired for the player. */
function createTeamState(): { team?: Node } {
	return {};
}

function fireTeamEvents(player: Node): void {
	const state = player.getState(createTeamState);
	const [previous, team] = [state.team, isPlayerPresent(player) ? findTeamByColor(player) : undefined];
	if (previous === team) return;
	state.team = team;
	previous?.fireEvent("PlayerRemoved", pack(toInstance(player)));
	team?.fireEvent("PlayerAdded", pack(toInstance(player)));
	if (isPlayerPresent(player)) player.firePropertyChanged("Team");
}

function fireAllTeamEvents({ world }: Node): void {
	for (const player of getPlayers(world)) fireTeamEvents(player);
}

/** Assigns a joining player to the smallest AutoAssignable team. */
export function assignTeam(player: Node): void {
	let smallestTeam: Node | undefined;
	const assignableTeams = getTeams(player.world).filter((team) => team.readProperty<boolean>("AutoAssignable"));
	for (const team of player.world.shuffleIfEnabled(assignableTeams)) {
		if (smallestTeam === undefined || getTeamMembers(team).size() < getTeamMembers(smallestTeam).size())
			smallestTeam = team;
	}
	writeTeam(player, smallestTeam);
}

presenceListeners.push(fireTeamEvents);

registerBehaviour("Player", {
	properties: {
		Team: {
			get: (player) => (player.isInGame ? findTeamByColor(player) : undefined),
			set: (player, team: Node | undefined) => {
				if (!player.isInGame)
					throwError(`Failed to set ${player.name}'s team because the player left the game`);
				if (team?.isA("Team") === false)
					throwError(`Expected Team got ${team.classInfo.name} for Player.Team.`);
				if (team !== undefined) checkInTeams(team, "Setting Player.Team");
				writeTeam(player, team);
			},
		},
		TeamColor: { onSignalsFired: fireTeamEvents, default: getBrickColor("White") },
		Neutral: { onSignalsFired: fireTeamEvents, default: true },
	},
});

registerBehaviour("Teams", { methods: { GetTeams: (node) => toInstances(getTeams(node.world)) } });

registerBehaviour("Team", {
	properties: { TeamColor: { onChanged: fireAllTeamEvents } },
	methods: { GetPlayers: (team) => toInstances(getTeamMembers(checkInTeams(team, "Team:GetPlayers()"))) },
	onAncestryChanged: fireAllTeamEvents,
	events: ["PlayerAdded", "PlayerRemoved"],
});
