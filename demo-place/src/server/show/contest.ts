// The two teams and their result. The points are scored in scenes/Contest/Server.ts.
import { Players, Teams as TeamService, Workspace } from "@rbxts/services";
import { Ratings, Sequencer, Teams } from "@rbxts/showrunner";

import { RESULT_ATTRIBUTE, SCORE_ATTRIBUTE } from "../../shared/attributes";
import { RATING_TYPE } from "../../shared/settings";

/** Represents an empty team in the result, so that a solo player has an opponent. No real user has this id. */
const BOT_USER_ID = 0;

function createTeam(name: string, color: BrickColor): Team {
	const team = new Instance("Team");
	team.Name = name;
	team.TeamColor = color;
	team.AutoAssignable = false;
	return team;
}

const teams = [createTeam("Sun", new BrickColor("Bright yellow")), createTeam("Moon", new BrickColor("Bright blue"))];

// Players are assigned as they arrive. The teams are rebalanced when the scene before the contest ends.
Sequencer.onOrchestrationFinished.Connect((scene) => {
	if (scene === "Opening" && teams[0].Parent !== undefined) Teams.rebalance();
});

/** Starts team assignment, which keeps friends and parties together. */
export function startTeams(): void {
	for (const team of teams) team.Parent = TeamService;
	Teams.start({ teams, ratingType: RATING_TYPE });
}

export function recordContestResult(matchId: string): void {
	const scores = teams.map((team) => (team.GetAttribute(SCORE_ATTRIBUTE) as number | undefined) ?? 0);
	const highestScore = math.max(...scores);
	const winner = scores[0] === scores[1] ? undefined : teams[scores.indexOf(highestScore)];
	Workspace.SetAttribute(RESULT_ATTRIBUTE, winner === undefined ? "It's a draw" : `${winner.Name} wins`);

	const rosters = teams.map((team) => team.GetPlayers());
	// Staff may have skipped the contest, or everyone may have left.
	if (highestScore === 0 || rosters.every((roster) => roster.isEmpty())) return;
	const outcome = Ratings.record({
		matchId,
		ratingType: RATING_TYPE,
		teams: rosters.map((roster) => (roster.isEmpty() ? [BOT_USER_ID] : roster)),
		placements: scores.map((score) => (score === highestScore ? 1 : 2)),
	});
	if (!outcome.ok) warn(`The result is not stored yet: ${outcome.reason}`);
}

export function removeTeams(): void {
	Teams.stop();
	Workspace.SetAttribute(RESULT_ATTRIBUTE, undefined);
	for (const player of Players.GetPlayers()) {
		player.Team = undefined;
		player.Neutral = true;
	}
	for (const team of teams) {
		team.SetAttribute(SCORE_ATTRIBUTE, undefined);
		team.Parent = undefined;
	}
}
