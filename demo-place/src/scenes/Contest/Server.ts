// A spotlight moves between marker parts. Each player inside it scores one point per second.
import { Teams } from "@rbxts/services";
import { Sequencer } from "@rbxts/showrunner";

import { SCORE_ATTRIBUTE } from "../../shared/attributes";

type ContestEnvironment = Folder & { Spotlight: Part; Marks: Folder; Scores: Folder };

const SCORING_START_SECONDS = 5;
const MOVE_COUNT = 7;
const MOVE_INTERVAL_SECONDS = 7;
/** A team without players scores one point at this interval. */
const BOT_SCORE_INTERVAL_SECONDS = 4;

function isInSpotlight(spotlight: Part, player: Player): boolean {
	const offset = player.Character?.GetPivot().Position.sub(spotlight.Position);
	// A cylinder's diameter is Size.Y. The vertical offset is ignored, so a jumping player still scores.
	return offset !== undefined && new Vector2(offset.X, offset.Z).Magnitude < spotlight.Size.Y / 2 + 1;
}

/** Sets the team's score attribute, and updates the scoreboard that has the team's name. */
function setScore(team: Team, score: number): void {
	team.SetAttribute(SCORE_ATTRIBUTE, score);
	const scoreboard = Sequencer.getCurrentSceneEnvironment<ContestEnvironment>().Scores.FindFirstChild(team.Name);
	const label = scoreboard?.FindFirstChildWhichIsA("TextLabel", true);
	if (label !== undefined) label.Text = `${score}`;
}

const schema = Sequencer.createSchema();

let initialPivot: CFrame;

schema.OnSetup = () => {
	initialPivot = Sequencer.getCurrentSceneEnvironment<ContestEnvironment>().Spotlight.GetPivot();
	for (const team of Teams.GetTeams()) setScore(team, 0);
};

schema.OnRun = () => {
	const { Spotlight, Marks } = Sequencer.getCurrentSceneEnvironment<ContestEnvironment>();
	const markers = Marks.GetChildren() as Part[];

	// A seek does not undo the effects of callbacks, so each run resets the pivot.
	Spotlight.PivotTo(initialPivot);
	// These cues are not Skippable, so after a seek they all run in order, and the last sets the correct position.
	for (const moveIndex of $range(0, MOVE_COUNT - 1)) {
		const marker = markers[moveIndex % markers.size()];
		schema.schedule({
			StartTimes: [SCORING_START_SECONDS + moveIndex * MOVE_INTERVAL_SECONDS],
			OnStart: () => Spotlight.PivotTo(marker.CFrame),
		});
	}

	schema.interval({
		Frequency: 1,
		StartTime: SCORING_START_SECONDS,
		EndTime: SCORING_START_SECONDS + MOVE_COUNT * MOVE_INTERVAL_SECONDS,
		OnInterval: ({ Iteration }) => {
			for (const team of Teams.GetTeams()) {
				const players = team.GetPlayers();
				let points = players.filter((player) => isInSpotlight(Spotlight, player)).size();
				if (players.isEmpty() && Iteration % BOT_SCORE_INTERVAL_SECONDS === 0) points = 1;
				setScore(team, ((team.GetAttribute(SCORE_ATTRIBUTE) as number | undefined) ?? 0) + points);
			}
		},
	});
};

export = schema;
