// Follows docs/guides/getting-started.md step by step, with the page's own script.
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { SceneManagerDriver } from "../../support/studio";

const READ_CLIENT_STATE_SOURCE = `local environment = workspace.ScenesClient.Opening
	local song
	for _, sound in game:GetService("CollectionService"):GetTagged("ShowrunnerSceneAudio") do song = sound end
	return { time = require(game.ReplicatedStorage.EventSequencer).getStatus().time, curtainHeight = environment.Curtain.Position.Y,
		songPosition = song.TimePosition, clockTime = Lighting.ClockTime, cameraZ = workspace.CurrentCamera.CFrame.Z, hasSeekBar = game.Players.LocalPlayer.PlayerGui:FindFirstChild("ShowrunnerSeekBar") ~= nil }`;

export = () => {
	it("produces the show that the guide describes", () => {
		const pageText = fs.readFile(`${host.root}/docs/guides/getting-started.md`);
		const getSampleLiteral = (kind: string) => `[==[${pageText.match(`\`\`\`lua ${kind}\n(.-)\`\`\``)[0]}]==]`;
		const editor = new SceneManagerDriver([]);
		const { studio, universe } = editor;
		const editPlace = (source: string) => {
			editor.evaluate(source);
			universe.advance(0.5);
		};
		const pressButton = (buttonText: string, sceneName?: string) => {
			expectContains(pageText.lower().gsub("%s+", " ")[0], `press ${buttonText.lower()}`);
			studio.click(buttonText, sceneName);
		};

		editPlace("scenes:Destroy()");
		pressButton("New Scene");
		editPlace(`game.ServerStorage.Untitled.Name = "Opening"`);
		studio.enter("TimeLength", "20", "Opening");
		pressButton("Load Client", "Opening");
		editPlace(
			`local part = Instance.new("Part") part.Name, part.Anchored, part.Parent = "Curtain", true, workspace.ScenesClient.Opening`,
		);
		pressButton("Unload Client", "Opening");
		editPlace("Lighting.ClockTime = 20");
		pressButton("Save Lighting", "Opening");
		editPlace("Lighting.ClockTime = 14");

		const createSelectionSource = (instanceExpression: string) =>
			`game:GetService("Selection"):Set({ ${instanceExpression} })`;
		const curtainExpression = `workspace:FindFirstChild("Curtain", true)`;
		const movePlayhead = (time: number) => {
			expectContains(pageText.gsub("%s+", " ")[0], `Playhead to ${time}`);
			studio.enter("Playhead", tostring(time));
		};
		pressButton("Timeline", "Opening");
		editPlace(createSelectionSource(curtainExpression));
		movePlayhead(4);
		pressButton("Add Key");
		movePlayhead(12);
		editPlace(`${curtainExpression}.Position += Vector3.new(0, 30, 0)`);
		pressButton("Add Key");
		editPlace(createSelectionSource("Lighting"));
		movePlayhead(0);
		pressButton("Add Key");
		movePlayhead(12);
		editPlace("Lighting.ClockTime = 23");
		pressButton("Add Key");
		for (const [time, cameraZ] of [
			[0, 100],
			[16, 20],
		]) {
			movePlayhead(time);
			editPlace(`workspace.CurrentCamera.CFrame = CFrame.new(0, 10, ${cameraZ})`);
			pressButton("Camera Key");
		}
		movePlayhead(1);
		pressButton("Add Track");
		studio.click("Audio...");
		studio.widget("Timeline").type(pageText.match("`(%d%d%d%d%d+)`")[0] as string);
		pressButton("Look Through");
		pressButton("Play");
		expect(studio.audible().size()).to.equal(1);
		pressButton("Close Timeline");
		editPlace(
			`local script = Instance.new("Script") script.Source, script.Parent = ${getSampleLiteral("server")}, game.ServerScriptService`,
		);
		editor.expectShown("No spawn", "Terrain never saved");

		const client = editor.startPlaytest();
		studio.close();
		const readClientState = () =>
			client.get<{
				time: number;
				curtainHeight: number;
				songPosition: number;
				clockTime: number;
				cameraZ: number;
				hasSeekBar: boolean;
			}>(READ_CLIENT_STATE_SOURCE);
		universe.advance(30 - (universe.now() % 30) + 15);
		const stateBeforeSeek = readClientState();
		expectNear(stateBeforeSeek.time, 15, 0.1);
		expectNear(stateBeforeSeek.songPosition, 14, 0.1);
		expectDeepEqual(
			[stateBeforeSeek.curtainHeight, stateBeforeSeek.clockTime, stateBeforeSeek.hasSeekBar],
			[30, 23, true],
		);
		expectNear(stateBeforeSeek.cameraZ, 21, 1);

		client.start(`require(game.ReplicatedStorage.EventSequencer).requestControl({ action = "seek", time = 2 })`);
		universe.advance(1);
		const stateAfterSeek = readClientState();
		expectNear(stateAfterSeek.time, 3, 0.3);
		expectNear(stateAfterSeek.songPosition, stateAfterSeek.time - 1, 0.1);
		expect(stateAfterSeek.curtainHeight).to.equal(0);
		expectNear(stateAfterSeek.clockTime, 20 + stateAfterSeek.time / 4, 0.05);
		expectNear(stateAfterSeek.cameraZ, 92, 3);
		editor.expectNoErrorsOrWarnings();
	});
};
