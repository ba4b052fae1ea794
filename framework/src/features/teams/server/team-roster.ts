// Assigns players to teams: one group when a player joins, or all players on a rebalance.
import { Players } from "@rbxts/services";

import { FrameBudget } from "../../../async/frame-budget";
import { createSignal } from "../../../core/signal";
import { Parties } from "../../parties";
import { balanceGroups } from "./balance";
import { Friendships } from "./friends";
import { Relation, findGroups, findGroup } from "./groups";
import { isOnInactiveTeam, getMaxGroupSize, getActiveTeams, TeamsOptions } from "./settings";
import { PlayerSkills } from "./skills";

/** In the balancer's steps. */
const STEPS_PER_FRAME = 10000;

export const teamAssigned = createSignal<[player: Player, team: Team, previous: Team | undefined]>();

function applyMoves(moves: Array<[Player, Team]>): Player[] {
	const changes = moves.filter(([player, team]) => player.Team !== team);
	const previousTeams = new Map(changes.map(([player]) => [player, player.Team]));
	for (const [player, team] of changes) player.Team = team;
	for (const [player, team] of changes) teamAssigned.Fire(player, team, previousTeams.get(player));
	return changes.map(([player]) => player);
}

/** Returns the first team with the lexicographically lowest costs. */
function findLowestCostTeam(teams: readonly Team[], getCosts: (team: Team) => number[]): Team {
	const rows = teams.map((team) => ({ team, costs: getCosts(team) }));
	return rows.reduce((best, row) => {
		const firstDifferenceIndex = row.costs.findIndex((cost, index) => cost !== best.costs[index]);
		return firstDifferenceIndex >= 0 && row.costs[firstDifferenceIndex] < best.costs[firstDifferenceIndex]
			? row
			: best;
	}).team;
}

export class TeamRoster {
	/** In join order. */
	readonly players: Player[] = [];
	/** Players whose friends are still being looked up. Their team is provisional, so it does not attract their group. */
	readonly provisionalPlayers = new Set<Player>();
	readonly friendships = new Friendships();
	readonly skills: PlayerSkills;

	constructor(readonly options: TeamsOptions) {
		this.skills = new PlayerSkills(options);
	}

	removePlayer(player: Player): void {
		const index = this.players.indexOf(player);
		if (index >= 0) this.players.remove(index);
		this.provisionalPlayers.delete(player);
		this.friendships.removePlayer(player);
		this.skills.removePlayer(player);
	}

	/** Returns the players who are kept on one team with `player`, starting with `player`. */
	getGroup(player: Player): Player[] {
		const teams = getActiveTeams(this.options);
		const activePlayers = this.getActivePlayers(teams);
		return activePlayers.includes(player)
			? findGroup(player, activePlayers, this.getRelations(), getMaxGroupSize(teams))
			: [player];
	}

	/** Assigns a player to their group's team, or to the smallest team. */
	assignPlayer(player: Player): void {
		const teams = getActiveTeams(this.options);
		const activePlayers = this.getActivePlayers(teams);
		if (teams.isEmpty() || !activePlayers.includes(player)) return;
		const group = this.getGroup(player);
		const settledMembers = group.filter((member) => member !== player && !this.provisionalPlayers.has(member));
		const outsiders = activePlayers.filter((other) => !group.includes(other));
		const team = findLowestCostTeam(teams, (candidate) => {
			const isOnCandidate = (member: Player): boolean => member.Team === candidate;
			const otherMembers = outsiders.filter(isOnCandidate);
			const skill = otherMembers.reduce((sum, member) => sum + this.skills.getSkill(member), 0);
			return [
				-settledMembers.filter(isOnCandidate).size(),
				otherMembers.size(),
				skill,
				-group.filter(isOnCandidate).size(),
			];
		});
		const movablePlayers = group.filter(
			(member) => this.options.movesOthers !== false || this.provisionalPlayers.has(member),
		);
		applyMoves(movablePlayers.map((member) => [member, team]));
	}

	/** Yields if the search is long. Returns the players whose team changed. */
	rebalance(): Player[] {
		const teams = getActiveTeams(this.options);
		if (teams.isEmpty()) return [];
		const activePlayers = this.getActivePlayers(teams);
		const groups = findGroups(activePlayers, this.getRelations(), getMaxGroupSize(teams));
		const playerGroups = groups.map((members) => ({
			size: members.size(),
			skill: members.reduce((sum, member) => sum + this.skills.getSkill(member), 0),
			team: members.map(({ Team: team }) => (team ? teams.indexOf(team) : -1)).filter((index) => index >= 0),
		}));

		const budget = new FrameBudget(STEPS_PER_FRAME);
		// Finding the groups has compared every pair of players, which on a large server uses this frame's budget.
		budget.yieldIfOverBudget(activePlayers.size() ** 2);
		const teamIndexes = balanceGroups(playerGroups, teams.size(), {
			yieldIfOverBudget: (stepCount) => budget.yieldIfOverBudget(stepCount),
		});

		// Players and teams may have been added or removed while the search yielded.
		const unassignedPlayers = new Set(this.getActivePlayers(teams));
		const moves: Array<[Player, Team]> = [];
		groups.forEach((members, index) => {
			const team = teams[teamIndexes[index]];
			for (const member of members)
				if (team.Parent && unassignedPlayers.delete(member)) moves.push([member, team]);
		});
		const movedPlayers = applyMoves(moves);
		for (const player of [...this.players]) if (unassignedPlayers.has(player)) this.assignPlayer(player);
		return movedPlayers;
	}

	private getActivePlayers(teams: readonly Team[]): Player[] {
		// Another PlayerRemoving handler may run before the one that removes the player, whose Team can no longer be set.
		const presentPlayers = new Set(Players.GetPlayers());
		return this.players.filter((player) => presentPlayers.has(player) && !isOnInactiveTeam(player, teams));
	}

	/** Ordered from loose to strict, so a group of friends that is too large for a team still keeps its parties together. */
	private getRelations(): Array<Relation<Player>> {
		const parties = new Map(this.players.map((player) => [player, Parties.getPartyOf(player)]));
		const shareParty: Relation<Player> = (a, b) => parties.has(a) && parties.get(a) === parties.get(b);
		return [(a, b): boolean => shareParty(a, b) || this.friendships.areFriends(a, b), shareParty];
	}
}
