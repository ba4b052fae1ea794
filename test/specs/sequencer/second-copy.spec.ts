import { expectDeepEqual, expectContains } from "../../support/assertions";
import { roblox } from "../../../rehearsal/simulator/host/lune";
import { createScriptSpec } from "../../support/place-builder";
import { createFolder, openScenes, createPart } from "../../support/scenes";

const PRELUDE = `local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner")) local log = ...;`;
const AUDIO_CUE_SOURCE = `Schema.OnRun = function() Schema:audio({ SoundId = 7 }) end`;
const READ_SCENE_STATE = `local songs = 0 for _, item in workspace:GetChildren() do if item:IsA("Sound") then songs += 1 end end
	return { songs, #workspace.ScenesClient:GetChildren(), Sequencer.getStatus().scene }`;

export = () => {
	it("does not affect a running scene when the module runs a second time, as it does in the command bar", () => {
		const terrain = { ...createFolder("Terrain"), attributes: { WaterWaveSpeed: 50 } };
		const place = openScenes({
			Act: {
				parentService: "ServerStorage",
				environment: [createFolder("Server", createPart("Stage")), terrain],
			},
		});
		place.server.start(`Sequencer.loadScene("Act", 0)`);
		place.advance(1);
		place.server.start(
			`local again = game.ReplicatedStorage.Showrunner:Clone() again.Parent = game.ServerStorage log(require(again) ~= Showrunner)`,
		);
		place.advance(1);
		const sceneState = place.server.get(
			`return { #workspace.ScenesServer:GetChildren(), workspace.Terrain.WaterWaveSpeed, game.ReplicatedStorage:FindFirstChild("Act", true) ~= nil }`,
		);
		expectDeepEqual([place.server.log, sceneState], [["true"], [1, 50, true]]);
		place.expectNoErrorsOrWarnings();
	});

	it("forwards the command bar's calls and signals to the primary copy", () => {
		const place = openScenes({ One: { client: AUDIO_CUE_SOURCE }, Two: { client: AUDIO_CUE_SOURCE } });
		const client = place.join();
		const loggedValues: defined[] = [];
		const log = (value: defined) => loggedValues.push(value);
		place.server.get(`Sequencer.loadScene("One", 0)`);
		place.advance(1);
		place.server.machine.runCommand(
			`${PRELUDE} Showrunner.Sequencer.onSceneStartedForServer:Connect(log) Showrunner.Sequencer.loadScene("Two", 12)
			Showrunner.Show.schedule({ scenes = { "One" }, countdownOnly = true }) log(Showrunner.Show.getStatus().phase)`,
			log,
		);
		place.advance(1);
		client.machine.runCommand(`${PRELUDE} log(math.round(Showrunner.Sequencer.getStatus().time))`, log);
		place.advance(0.2);
		expectDeepEqual(
			[client.get(READ_SCENE_STATE), loggedValues],
			[
				[1, 1, "Two"],
				["Over", "Two", 13],
			],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("throws for APIs that are not forwarded, and rethrows the primary copy's errors", () => {
		const place = openScenes({});
		for (const [call, expectedMessage] of [
			["Showrunner.Music.createPlaylist({})", "Music.createPlaylist cannot be used here: this is a second copy"],
			["Showrunner.Parties.onMemberJoined:Connect(print)", "Parties.onMemberJoined cannot"],
			["print(Showrunner.Compat.Messenger)", "Compat.Messenger cannot"],
			["Showrunner.Sequencer.createSchema()", "Sequencer.createSchema cannot"],
			[`Showrunner.Sequencer.loadScene("None")`, 'There is no scene "None"'],
			[`Showrunner.Sequencer:loadScene("None")`, "Use a dot"],
			["Showrunner.Sequencer.onSceneLoadedForClient:Connect(print)", "only fires on clients"],
		]) {
			let errorMessage: unknown;
			place.server.machine.runCommand(
				`${PRELUDE} log(select(2, pcall(function() ${call} end)))`,
				(message: unknown) => (errorMessage = message),
			);
			place.advance(0.05);
			expectContains(errorMessage, expectedMessage);
		}
	});

	it("never makes an Actor's copy the primary one, in any script order", () => {
		const createActor = (runContext: string) => ({
			className: "Actor",
			children: [
				createScriptSpec("Script", "Early", `${PRELUDE} Showrunner.Sequencer.getStatus()`, {
					RunContext: roblox.Enum.RunContext[runContext],
				}),
			],
		});
		for (const seed of [1, 2, 3]) {
			const services = [{ className: "Workspace", children: [createActor("Server"), createActor("Client")] }];
			const place = openScenes(
				{ One: { client: AUDIO_CUE_SOURCE } },
				{ seed, services, switches: { order: "shuffled" } },
			);
			const client = place.join();
			place.server.get(`Sequencer.loadScene("One", 0)`);
			place.advance(1);
			for (const side of [place.server, client]) side.get("Sequencer.createSchema()");
			expectDeepEqual(client.get(READ_SCENE_STATE), [1, 1, "One"]);
			place.expectNoErrorsOrWarnings();
		}
	});
};
