// Assigns players to balanced teams, and keeps friends and parties together.
import { checkPlayer, rejectColonCall, requireServer, requireServerCall, throwUsageError } from "../../core/errors";
import type { ReadonlySignal } from "../../core/signal";
import { TeamService, RebalanceOutcome } from "./server/team-service";
import { teamAssigned } from "./server/team-roster";
import { parseTeamsOptions, TeamsOptions } from "./server/settings";

export type { RebalanceOutcome, TeamsOptions };

let teamService: TeamService | undefined;
let latestOptions: TeamsOptions = {};

function requireStartedService(callName: string): TeamService {
	requireServer(callName);
	return (
		teamService ??
		throwUsageError("InvalidState", `${callName} was called before Teams.start. Call Teams.start() first.`)
	);
}

/** Team assignment. Server only. */
export const Teams = {
	/**
	 * Server. Assigns a team to every present and joining player, and creates `ReplicatedStorage.BalanceTeamsEvent`.
	 * Calling it again replaces the options. Does not yield.
	 * @param options The teams in play, and how groups and skill are determined.
	 * @example
	 * for _, colorName in { "Bright red", "Bright blue" } do
	 * 	Instance.new("Team", game:GetService("Teams")).TeamColor = BrickColor.new(colorName)
	 * end
	 * Showrunner.Teams.start({ movesOthers = false })
	 */
	start: (options?: TeamsOptions): void => {
		requireServerCall(options, Teams, "Teams.start");
		latestOptions = parseTeamsOptions(options);
		teamService?.stop();
		teamService = new TeamService(latestOptions);
		teamService.start();
	},

	/**
	 * Server. Stops assigning teams. Every player keeps their team. Does not yield.
	 * @example
	 * Showrunner.Teams.stop()
	 */
	stop: (): void => {
		requireServer("Teams.stop");
		teamService?.stop();
		teamService = undefined;
	},

	/**
	 * Server. Balances team sizes and then skill, with the fewest moves and without splitting groups. It works without
	 * `start`. Yields for up to 5 seconds for lookups, and during a long search.
	 * @returns The players whose team changed, or a failure reason.
	 * @example
	 * local outcome = Showrunner.Teams.rebalance()
	 * print(if outcome.ok then #outcome.moved else outcome.reason)
	 */
	rebalance: (): RebalanceOutcome => {
		requireServer("Teams.rebalance");
		return teamService?.rebalance() ?? new TeamService(latestOptions).rebalanceOnce();
	},

	/**
	 * Server. Returns the friends and party members who are kept on one team with a player. It throws before `start`.
	 * Does not yield.
	 * @param player The player to look up.
	 * @returns The group, starting with `player`.
	 * @example
	 * Instance.new("Team", game:GetService("Teams")).TeamColor = BrickColor.new("Bright red")
	 * Showrunner.Teams.start()
	 * print(#Showrunner.Teams.getGroup(player))
	 */
	getGroup: (player: Player): Player[] => {
		rejectColonCall(player, Teams, "Teams.getGroup");
		return requireStartedService("Teams.getGroup").roster.getGroup(checkPlayer(player, "Teams.getGroup"));
	},

	/**
	 * Server. Fires when Showrunner changes a player's team.
	 * @param player The player who was assigned.
	 * @param team Their new team.
	 * @param previous Their previous team, or nil.
	 * @example
	 * Showrunner.Teams.onAssigned:Connect(function(assignedPlayer, team)
	 * 	print(assignedPlayer.Name, team.Name)
	 * end)
	 */
	onAssigned: teamAssigned as ReadonlySignal<[player: Player, team: Team, previous: Team | undefined]>,
};
