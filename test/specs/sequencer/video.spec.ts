import type { Asset } from "../../../rehearsal/simulator/runtime/settings";
import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { createFolder, createPart, playScene, SWITCH_SETS } from "../../support/scenes";

const SRT_LITERAL = `"1\\n00:00:01,000 --> 00:00:03,000\\nTom & <Jerry>\\n\\n2\\n00:00:02,000 --> 00:00:04,000\\nBoth\\n"`;
const READ_CAPTION = `local gui = game.Players.LocalPlayer.PlayerGui:FindFirstChild("ShowrunnerCaptions")
	return gui ~= nil and not gui.Area.Caption.RichText and gui.Area.Caption.Text`;
const READ_PLAYBACK =
	"local frame = _G.video.VideoFrame return { frame.Playing, math.round(frame.TimePosition * 10) / 10 }";
const FIND_SURFACE_GUI = `return workspace:FindFirstChildWhichIsA("SurfaceGui", true)`;

const wrapInOnRun = (body: string) => `Schema.OnRun = function() ${body} end`;
const createVideoCue = (extraFields: string) =>
	`_G.video = Schema:video({ VideoId = 7, Adornee = Sequencer.getCurrentSceneEnvironment().Screen, StartTime = 1,
		OnStart = function() log("start", now()) end, OnEnd = function() log("end", now()) end, ${extraFields} })`;

function playWithAsset(body: string, asset: Partial<Asset> = { length: 10 }, switches = SWITCH_SETS[0]) {
	const scene = { client: wrapInOnRun(body), environment: [createFolder("Client", createPart("Screen"))] };
	return playScene(scene, 0, { switches }, (place) => place.universe.setAsset(7, asset));
}

export = () => {
	it("plays on the top face of its part, ends with the asset, and destroys its GUI", () => {
		const [place, client] = playWithAsset(createVideoCue("SurfaceGuiProperties = { Brightness = 3 }"), {
			length: 4,
		});
		place.advance(3);
		expectDeepEqual(client.get(READ_PLAYBACK), [true, 2]);
		expectDeepEqual(
			client.get(
				"local gui = _G.video.VideoFrame.Parent return { gui.Face.Name, gui.Brightness, gui.Adornee.Name }",
			),
			["Top", 3, "Screen"],
		);
		place.advance(3);
		expectDeepEqual(client.log, ["start 1.00", "end 5.00"]);
		expect(client.get(FIND_SURFACE_GUI)).to.equal(undefined);
		place.expectNoErrorsOrWarnings();
	});

	it("loops with its captions until TimeLength, timed from an audio cue, inside a GUI", () => {
		const extraFields = `Looped = true, TimeLength = 8, SyncToAudio = { Audio = music, StartAtAudioTime = 1 }, Adornee = gui, Captions = { CaptionString = ${SRT_LITERAL} }`;
		const [place, client] = playWithAsset(
			`local gui = Instance.new("ScreenGui", game.Players.LocalPlayer.PlayerGui) local music = Schema:audio({ SoundId = 1, StartTime = 1 }) ${createVideoCue(extraFields)}`,
			{ length: 5 },
		);
		place.advance(8.5);
		expectDeepEqual(
			[
				client.get(READ_PLAYBACK),
				client.get(READ_CAPTION),
				client.get("return _G.video.VideoFrame.Parent.ClassName"),
			],
			[[true, 1.5], "Tom & <Jerry>", "ScreenGui"],
		);
		place.advance(2);
		expectDeepEqual([client.log, client.get(READ_CAPTION)], [["start 2.00", "end 10.00"], false]);
	});

	for (const switches of SWITCH_SETS) {
		it(`keeps the video and its captions synchronized through a late join, a pause and seeks (${switches.signals})`, () => {
			const [place, client] = playWithAsset(
				createVideoCue(`Captions = { CaptionString = ${SRT_LITERAL} }`),
				undefined,
				switches,
			);
			const expectOnBothClients = (playhead: defined[], caption: defined) => {
				for (const viewer of [client, lateJoiner])
					expectDeepEqual([viewer.get(READ_PLAYBACK), viewer.get(READ_CAPTION)], [playhead, caption]);
			};
			place.advance(2);
			const lateJoiner = place.join(0.1);
			place.advance(1.5);
			expectOnBothClients([true, 2.5], "Tom & <Jerry>\nBoth");
			place.server.start("Sequencer.pause() game.Players:GetPlayers()[1]:LoadCharacterAsync()");
			place.advance(2);
			expectOnBothClients([false, 2.5], "Tom & <Jerry>\nBoth");
			place.server.get("Sequencer.seek(4) Sequencer.resume()");
			place.advance(0.5);
			expectOnBothClients([true, 3.5], "Both");
			place.server.get("Sequencer.seek(20)");
			place.advance(0.5);
			expectDeepEqual(
				[
					client.get(READ_CAPTION),
					client.get(FIND_SURFACE_GUI) ?? "gone",
					client.log.filter((line) => line.sub(1, 3) === "end"),
				],
				[false, "gone", []],
			);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("starts at the correct offset if it loads late, and catches up after a stall", () => {
		const [place, client] = playWithAsset(createVideoCue(""), { length: 25, loadTime: 4 });
		place.advance(4.5);
		expectDeepEqual(client.get(READ_PLAYBACK), [true, 3.5]);
		client.machine.stallSounds(1);
		place.advance(4);
		expectNear(client.get("return _G.video.VideoFrame.TimePosition"), 7.5, 0.2);
	});

	it("shows captions and ends on time even if it never loads", () => {
		const [place, client] = playWithAsset(
			createVideoCue(`TimeLength = 5, Captions = { CaptionString = ${SRT_LITERAL} }`),
			{ fails: true },
		);
		place.advance(4.5);
		expect(client.get(READ_CAPTION)).to.equal("Both");
		place.advance(2);
		expectDeepEqual(client.log, ["start 1.00", "end 6.00"]);
	});

	it("stops without OnEnd or an error when its Adornee is destroyed", () => {
		const [place, client] = playWithAsset(createVideoCue(`Captions = { CaptionString = ${SRT_LITERAL} }`));
		place.advance(2.5);
		client.get("_G.video.Adornee:Destroy()");
		place.advance(0.1);
		expectDeepEqual([client.log, client.get(READ_CAPTION)], [["start 1.00"], false]);
		place.expectNoErrorsOrWarnings();
	});

	it("stacks its captions with an audio cue's, and passes hidden captions only to OnChange", () => {
		const [place, client] = playWithAsset(`${createVideoCue(`Captions = { CaptionString = ${SRT_LITERAL} }`)}
			Schema:audio({ SoundId = 1, Captions = { CaptionString = "0:00:00,5 --> 0:00:03,0\\nLa la" } })
			Schema:audio({ SoundId = 1, Captions = { CaptionString = "0:00:00,5 --> 0:00:03,0\\nOwn", Visible = false, OnChange = function(text) log(text or "none") end } })`);
		place.advance(2.5);
		expect(client.get(READ_CAPTION)).to.equal("La la\nTom & <Jerry>");
		place.advance(2);
		expectDeepEqual([client.get(READ_CAPTION), client.log], ["Both", ["Own", "start 1.00", "none"]]);
	});

	it("warns about an invalid caption, and shows the others", () => {
		const [place, client] = playWithAsset(
			createVideoCue(`Captions = { CaptionString = "1\\n00:00:01,000 --> soon\\nLost\\n\\n" .. ${SRT_LITERAL} }`),
		);
		place.advance(2.5);
		expect(client.get(READ_CAPTION)).to.equal("Tom & <Jerry>");
		expectContains(place.universe.warnings[0], "video at 1 s", "line 2", "--> soon");
	});

	it("reports the cause of each invalid option", () => {
		const invalidCases = [
			[`VideoId = "clip.mp4"`, "expected an asset id"],
			["Adornee = workspace", "expected a part or a GUI object"],
			["Face = true", "Enum.NormalId"],
			["TimeLength = -1", "TimeLength of Schema:video"],
			["SurfaceGuiProperties = { Shine = 1 }", "SurfaceGuiProperties.Shine"],
			[`Captions = "text"`, "CaptionString = srtText"],
			[`Captions = { CaptionString = string.rep("x", 500001) }`, "up to 500000 bytes"],
		];
		const [place, client] = playWithAsset(
			invalidCases
				.map(([extraFields]) => `log(select(2, pcall(function() ${createVideoCue(extraFields)} end)))`)
				.join("\n"),
		);
		place.advance(2);
		invalidCases.forEach(([, message], index) => expectContains(client.log[index], message));
	});

	it("reports on the server that video and captions are client-only", () => {
		const [place] = playScene({
			server: wrapInOnRun(
				`Schema:audio({ SoundId = 1, Captions = { CaptionString = ${SRT_LITERAL} } }) Schema:video({})`,
			),
		});
		place.advance(0.5);
		expectContains(place.universe.warnings[0], "only clients can show them");
		expectContains(place.universe.errors[0], "Schema:video only works on clients", "Client module");
		expect(place.server.get("return workspace.SceneAudio.Playing")).to.equal(true);
	});
};
