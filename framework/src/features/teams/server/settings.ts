// The options of Teams.start, and which teams and players they cover.
import { Players, Teams } from "@rbxts/services";
import { t } from "@rbxts/t";

import { throwUsageError } from "../../../core/errors";
import { checkOptions, OptionRules } from "../../../core/options";
import { checkRatingType } from "../../ratings/internal";

export interface TeamsOptions {
	/** The teams in play. Defaults to the AutoAssignable teams, or to all teams if fewer than two are. */
	teams?: readonly Team[];
	/** Whether friends are kept together. Defaults to true. */
	friends?: boolean;
	/** Whether a join may move players who already have a team, to unite a group. Defaults to true. */
	movesOthers?: boolean;
	/** Balances the `mu` of the stored ratings of this type. By default skill is ignored. */
	ratingType?: string;
	/** Returns a player's skill, instead of `ratingType`. It must not yield. By default skill is ignored. */
	skillOf?: (player: Player) => number;
}

const isTeamArray = t.array(t.instanceIsA("Team"));

const OPTION_RULES: OptionRules<TeamsOptions> = {
	teams: [
		(value): boolean => isTeamArray(value) && !value.isEmpty() && new Set(value).size() === value.size(),
		"an array of one or more different Teams",
	],
	friends: [t.boolean, "true or false"],
	movesOthers: [t.boolean, "true or false"],
	ratingType: [t.string, "the name of a rating type"],
	skillOf: [t.callback, "a function from a player to a number"],
};

export function parseTeamsOptions(options: TeamsOptions | undefined): TeamsOptions {
	const checked = checkOptions(options, OPTION_RULES, "Teams.start");
	if (checked.ratingType !== undefined) {
		checkRatingType(checked.ratingType, "Teams.start");
		if (checked.skillOf !== undefined)
			throwUsageError("InvalidArgument", "Teams.start got both ratingType and skillOf. Pass only one of them.");
	}
	return { ...checked, teams: checked.teams && [...checked.teams] };
}

/** Not cached, because games add and remove teams between rounds. */
export function getActiveTeams(options: TeamsOptions): Team[] {
	if (options.teams !== undefined) return options.teams.filter((team) => team.Parent === Teams);
	const allTeams = Teams.GetTeams();
	const autoAssignableTeams = allTeams.filter((team) => team.AutoAssignable);
	return autoAssignableTeams.size() >= 2 ? autoAssignableTeams : allTeams;
}

/** Returns whether a script has put the player on a team that is not in play, such as a spectator team. */
export function isOnInactiveTeam({ Team: team }: Player, teams: readonly Team[]): boolean {
	return team !== undefined && !team.AutoAssignable && !teams.includes(team);
}

/** Returns the size of the largest group that is kept on one team. */
export function getMaxGroupSize(teams: readonly Team[]): number {
	return Players.MaxPlayers / teams.size();
}
