// A game loads only the modules of the features that it uses, and each only on its own side.
import { expectDeepEqual } from "../../support/assertions";
import type { Probe } from "../../support/probe";
import { createFolder, openScenes, createPart, playScene } from "../../support/scenes";

export = () => {
	/** The roblox-ts runtime registers each loaded module as a key of `_G`. */
	const getLoadedModules = (probe: Probe) =>
		probe.get<string[]>(`local paths = {}
			for module in _G do
				if typeof(module) == "Instance" then table.insert(paths, (module:GetFullName():gsub("^ReplicatedStorage.Showrunner.", ""))) end
			end
			table.sort(paths)
			return paths`);
	const findLoadedModules = (probe: Probe, ...patterns: string[]) =>
		getLoadedModules(probe).filter((path) => patterns.some((pattern) => path.find(pattern)[0] !== undefined));
	const OTHER_FEATURE_PATTERNS =
		"matchmaking compat%. parties music pads places teams ratings characters messaging teleports show"
			.split(" ")
			.map((name) => `^framework%.${name === "compat%." ? "" : "features%."}${name}`);
	const createSongScene = (extraCuesSource = "") => ({
		environment: [
			createFolder("Client", createPart("Lamp")),
			createFolder("Server"),
			createFolder("PlayerSpawns", createPart("Spawn")),
		],
		client: `Schema.OnRun = function()
			local environment = Sequencer.getCurrentSceneEnvironment()
			Schema:audio({ StartTime = 0, SoundId = 1, Note = "A custom key, as in real scenes", OnStart = function() log("song") end })
			Schema:tween({ StartTimes = { 1 }, Tween = { Object = environment.Lamp, Properties = { Transparency = 1 } } })
			${extraCuesSource}
		end`,
	});

	it("loads at most 70 modules for a scene with audio and tweens, including on a late joiner", () => {
		const [place, earlyClient] = playScene(createSongScene());
		place.advance(3);
		const lateClient = place.join();
		place.advance(4);
		for (const client of [earlyClient, lateClient]) {
			expectDeepEqual(client.log, ["song"]);
			expect(client.machine.profile().modules <= 70).to.equal(true);
			expectDeepEqual(
				findLoadedModules(
					client,
					"roact",
					"seek%-bar",
					"camera",
					"captions",
					"video",
					...OTHER_FEATURE_PATTERNS,
				),
				[],
			);
		}
		expectDeepEqual(findLoadedModules(place.server, ...OTHER_FEATURE_PATTERNS), []);
	});

	it("loads video, captions and the camera when a scene declares them", () => {
		const [place, client] = playScene(
			createSongScene(`Schema:video({ VideoId = 2, Adornee = environment.Lamp, Captions = { CaptionString = "1\\n00:00:00,000 --> 00:00:09,000\\nHello" } })
				Schema:camera({ EndTime = 5, Keyframes = { { Time = 0, CFrame = CFrame.new(1, 2, 3) } } })`),
		);
		place.advance(2);
		expectDeepEqual(
			client.get(
				`return { workspace.CurrentCamera.CFrame.Z, game.Players.LocalPlayer.PlayerGui.ShowrunnerCaptions.Area.Caption.Text }`,
			),
			[3, "Hello"],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("loads no feature for a script that only iterates over the API", () => {
		const place = openScenes({});
		const client = place.join();
		place.advance(1);
		for (const probe of [place.server, client]) {
			probe.get(`for _, feature in Showrunner do for _ in pairs(feature) do end end`);
			expectDeepEqual(findLoadedModules(probe, "playback%.playback", "cues", ...OTHER_FEATURE_PATTERNS), []);
		}
	});

	it("keeps each side's modules on that side when every feature is in use", () => {
		const [place, client] = playScene(createSongScene());
		place.server.get(`
			Showrunner.Parties.start()
			Showrunner.Pads.start()
			Showrunner.Entry.start()
			Showrunner.Characters.define("Knight")
			Showrunner.Places.configure({ plot = {} })
			Showrunner.Matchmaking.defineQueue("Duel", { placeId = 1, minPlayers = 2, maxPlayers = 2 })
			Showrunner.Music.createPlaylist({ tracks = { { id = 5, length = 100 } } }):play()
			Showrunner.Visibility.hide(game.Players:GetPlayers()[1])
			Showrunner.Show.enableDirection()`);
		place.advance(1);
		const clientScript = client.start(`local localPlayer = game.Players.LocalPlayer
			Showrunner.Parties.Client.create()
			Showrunner.Pads.leave()
			Showrunner.Entry.requestPlay()
			Showrunner.Entry.isWaiting(localPlayer)
			Showrunner.Characters.request("Knight")
			Showrunner.Characters.getSelected(localPlayer)
			Showrunner.Places.request({ action = "save" })
			Showrunner.Matchmaking.requestJoin("Duel")
			Showrunner.Matchmaking.onStatusChanged:Connect(function() end)
			Showrunner.Music.watch():getStatus()
			Showrunner.Visibility.isHidden(localPlayer, localPlayer)
			Showrunner.Show.direct({ action = "hold" })
			Showrunner.Ratings.initial()`);
		place.advance(4);
		expectDeepEqual([clientScript.isDone, place.universe.errors], [true, []]);
		expectDeepEqual(findLoadedModules(client, "%.server%.", "%.server$", "messaging", "teleports"), []);
		expectDeepEqual(findLoadedModules(place.server, "%.client%.", "roact"), []);
	});

	it("starts a feature's client module when the server starts the feature, including on late joiners", () => {
		const place = openScenes({});
		const earlyClient = place.join();
		place.advance(1);
		const CLIENT_FEATURE_PATTERNS = [
			"music%.client%.start%-playback$",
			"pads%.client%.panel$",
			"client%.start%-screen$",
			"client%.viewer$",
		];
		expectDeepEqual(findLoadedModules(earlyClient, ...CLIENT_FEATURE_PATTERNS), []);
		place.server.get(`Showrunner.Pads.start()
			Showrunner.Entry.start()
			Showrunner.Music.createPlaylist({ tracks = { { id = 5, length = 100 } } })
			Showrunner.Visibility.hide(game.Players:GetPlayers()[1])`);
		place.advance(1);
		const lateClient = place.join();
		place.advance(2);
		expectDeepEqual(
			[
				findLoadedModules(earlyClient, ...CLIENT_FEATURE_PATTERNS).size(),
				findLoadedModules(lateClient, ...CLIENT_FEATURE_PATTERNS).size(),
			],
			[4, 4],
		);
	});
};
