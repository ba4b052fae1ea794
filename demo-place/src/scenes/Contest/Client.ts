// The contest's music, rules and confetti. The server moves the spotlight and keeps the score.
import { Teams } from "@rbxts/services";
import { Sequencer } from "@rbxts/showrunner";

import { ELECTRONIC_MUSIC } from "../../shared/assets";
import { SCORE_ATTRIBUTE } from "../../shared/attributes";
import { syncLampsToMusic } from "../../shared/lamps";

type ContestEnvironment = Folder & { Lamps: Folder; Cannons: Folder };

const ARENA_CENTER = new Vector3(0, 10, -240);

const CAPTIONS = `
00:00:01,000 --> 00:00:09,000
Stand in the spotlight: a point a second for your team.

00:00:44,000 --> 00:00:48,000
Ten seconds left!

00:00:54,000 --> 00:00:58,000
Time!`;

const schema = Sequencer.createSchema();
schema.Preload = { Sounds: [ELECTRONIC_MUSIC] };

schema.OnRun = () => {
	const { Lamps, Cannons } = Sequencer.getCurrentSceneEnvironment<ContestEnvironment>();
	const music = schema.audio({ SoundId: ELECTRONIC_MUSIC, Captions: { CaptionString: CAPTIONS } });
	syncLampsToMusic(schema, music, Lamps);

	// The camera move ends, and players regain control, one second before scoring starts.
	const getViewCFrame = (x: number, y: number, z: number): CFrame =>
		CFrame.lookAt(ARENA_CENTER.add(new Vector3(x, y, z)), ARENA_CENTER);
	schema.camera({
		Keyframes: [
			{ Time: 0, CFrame: getViewCFrame(-25, 40, 95) },
			{ Time: 4, CFrame: getViewCFrame(0, 2, 68), EasingStyle: Enum.EasingStyle.Sine },
		],
	});

	schema.schedule({
		StartTimes: [54.5, 55.5, 56.5],
		Skippable: true,
		OnStart: () => {
			const scores = Teams.GetTeams().map(
				(team) => (team.GetAttribute(SCORE_ATTRIBUTE) as number | undefined) ?? 0,
			);
			Teams.GetTeams().forEach((team, index) => {
				const cannon = Cannons.FindFirstChild(team.Name)?.FindFirstChildOfClass("ParticleEmitter");
				if (scores[index] === math.max(...scores)) cannon?.Emit(250);
			});
		},
	});
};

export = schema;
