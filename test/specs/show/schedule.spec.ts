import { expectError, expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { createScriptSpec } from "../../support/place-builder";
import { createFolder, createPart, SWITCH_SETS } from "../../support/scenes";
import { advanceTo, getPlaybackText, openShow } from "../../support/shows";

const REPEATING_SCHEDULE = `Show.schedule({ scenes = { "Opening", "Finale" }, startsAt = START, every = 100, between = "Lobby" })`;
const ONE_TIME_SCHEDULE = `Show.schedule({ scenes = { "Opening", "Finale" }, startsAt = START })`;

export = () => {
	for (const switches of SWITCH_SETS) {
		it(`changes scenes on time on a high-latency client, with only the two restart lookups (${switches.signals})`, () => {
			const place = openShow(REPEATING_SCHEDULE, { switches });
			const client = place.join(0.3);
			advanceTo(place, 29);
			client.takeLog();
			place.server.get(`Sequencer.onOrchestrationFinished:Connect(function(name) log("finished", name) end)`);
			advanceTo(place, 131);
			expectDeepEqual(client.log, [
				"end Lobby",
				"run Opening 0.00",
				"end Opening",
				"run Finale 0.00",
				"end Finale",
				"run Lobby 0.00",
				"run Lobby 0.00",
				"run Lobby 0.00",
				"end Lobby",
				"run Opening 0.00",
			]);
			expectDeepEqual(
				place.server.log.filter((line) => line.sub(1, 8) === "finished"),
				["finished Lobby", "finished Opening", "finished Finale", "finished Lobby"],
			);
			const { memoryStoreUnits, messagesSent, dataStoreRequests } = place.universe.usage();
			expectDeepEqual([memoryStoreUnits, messagesSent, dataStoreRequests], [2, 0, 0]);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("starts a new server at the right playback position, during and between shows", () => {
		const place = openShow(REPEATING_SCHEDULE);
		for (const [elapsedSeconds, expected] of [
			[53, "Finale 4.00 Playing"],
			[90, "Lobby 6.00 Playing"],
			[244, "Opening 15.00 Playing"],
		] as const) {
			advanceTo(place, elapsedSeconds);
			const server = place.startServer();
			const client = place.join(0.2, server);
			place.advance(1);
			expectDeepEqual([place.server, server, client].map(getPlaybackText), [expected, expected, expected]);
		}
	});

	it("plays once without every, and keeps the last environment loaded", () => {
		const place = openShow(ONE_TIME_SCHEDULE);
		advanceTo(place, 29);
		expect(getPlaybackText(place.server)).to.equal("nothing");
		advanceTo(place, 200);
		expectDeepEqual(
			[getPlaybackText(place.server), place.server.log],
			["Finale 10.00 Finished", ["run Opening 0.00", "end Opening", "run Finale 0.00", "end Finale"]],
		);
	});

	it("repeats one scene back to back, each time to its end", () => {
		const place = openShow(`Show.schedule({ scenes = { "Notice" }, startsAt = START - 30, every = 4 })`);
		advanceTo(place, 9);
		expectDeepEqual(place.server.log, [
			"run Notice 0.03",
			"end Notice",
			"run Notice 0.00",
			"end Notice",
			"run Notice 0.00",
		]);
	});

	it("provides a countdown on a hub that plays no scene", () => {
		const place = openShow(
			`Show.schedule({ scenes = { "Opening", "Finale" }, startsAt = START, every = 100, countdownOnly = true })`,
		);
		const client = place.join();
		const getRoundedStatus = () =>
			client.get(
				`local status = Showrunner.Show.getStatus() return { status.phase, math.round(status.countdown), status.elapsed and math.round(status.elapsed) }`,
			);
		advanceTo(place, 10);
		expectDeepEqual(getRoundedStatus(), ["Waiting", 20]);
		advanceTo(place, 45);
		expectDeepEqual([getRoundedStatus(), getPlaybackText(client)], [["Playing", 85, 15], "nothing"]);
	});

	it("does not replicate a scene in ServerStorage until shortly before it plays", () => {
		const place = openShow(REPEATING_SCHEDULE);
		const client = place.join();
		const isFinaleReplicated = () =>
			client.get(`for _, item in game:GetDescendants() do
				local text = item.Name .. (item:IsA("StringValue") and item.Value or "") .. tostring(item:GetAttribute("Scene"))
				if string.find(text, "Finale") then return true end end return false`);
		const replicationStates = [34, 36, 62].map((elapsedSeconds) => {
			advanceTo(place, elapsedSeconds);
			return isFinaleReplicated() as boolean;
		});
		expectDeepEqual(replicationStates, [false, true, false]);
	});

	it("loads the next scene's environment and assets on a high-latency client before it starts", () => {
		const client = `Schema.Preload = { Sounds = { 7 } }
			Schema.OnRun = function()
				log("stage", Sequencer.getCurrentServerEnvironmentFromClient().Stage:GetFullName(), now())
				for _, id in { 7, 8 } do Schema:audio({ SoundId = id, OnStart = function(self) log(id, self.Sound.IsPlaying, now()) end }) end
			end`;
		const environment = [
			createFolder(
				"Server",
				createPart("Stage", { className: "Sound", properties: { SoundId: "rbxassetid://8" } }),
			),
		];
		const place = openShow(
			ONE_TIME_SCHEDULE,
			{},
			{ Finale: { client, environment, parentService: "ServerStorage" } },
		);
		for (const id of [7, 8]) place.universe.setAsset(id, { loadTime: 8 });
		const viewer = place.join(0.3);
		advanceTo(place, 49);
		viewer.takeLog();
		advanceTo(place, 50.1);
		expectDeepEqual(viewer.log, [
			"end Opening",
			"stage Workspace.ScenesServer.Finale.Stage 0.00",
			"7 true 0.00",
			"8 true 0.00",
		]);
	});

	it("keeps a local seek until the next scene change, which is still on time", () => {
		const place = openShow(ONE_TIME_SCHEDULE);
		advanceTo(place, 45);
		place.server.get("Sequencer.seek(1)");
		advanceTo(place, 47);
		expect(getPlaybackText(place.server)).to.equal("Opening 3.00 Playing");
		advanceTo(place, 52);
		expect(getPlaybackText(place.server)).to.equal("Finale 2.00 Playing");
	});

	it("keeps the next scene's lighting when the server has tweened Lighting in the one before", () => {
		const server = `Schema.OnRun = function() Schema:tween({ StartTimes = { 0 }, Tween = { Object = game.Lighting, Properties = { Brightness = 0 } } }) end`;
		const environment = [{ className: "Configuration", name: "Lighting", attributes: { Brightness: 9 } }];
		const place = openShow(ONE_TIME_SCHEDULE, {}, { Opening: { length: 20, server }, Finale: { environment } });
		const client = place.join(0.3);
		advanceTo(place, 52);
		expect(client.get("return game.Lighting.Brightness")).to.equal(9);
	});

	it("stages no further scene after cancel", () => {
		const place = openShow(ONE_TIME_SCHEDULE);
		const client = place.join();
		advanceTo(place, 45);
		place.server.get("Showrunner.Show.cancel()");
		advanceTo(place, 55);
		expectDeepEqual(
			[getPlaybackText(client), client.get("return Showrunner.Show.getStatus() == nil")],
			["Opening 20.00 Finished", true],
		);
	});

	it("skips a scene whose module is invalid", () => {
		const place = openShow(
			REPEATING_SCHEDULE,
			{},
			{ Opening: { length: 20, extraChildren: [createScriptSpec("ModuleScript", "Server", "return 1")] } },
		);
		advanceTo(place, 52);
		expect(getPlaybackText(place.server)).to.equal("Finale 2.00 Playing");
		expectContains(place.universe.errors[0], 'without scene "Opening"');
	});

	it("throws for an invalid schedule, and keeps the current one", () => {
		const place = openShow(ONE_TIME_SCHEDULE);
		for (const [scheduleSource, expectedMessage] of [
			[`{ scenes = {} }`, "at least one scene"],
			[`{ scenes = { "Openning" } }`, 'no scene "Openning"'],
			[`{ scenes = { "Opening" }, startAt = 5 }`, 'no option "startAt"'],
			[`{ scenes = { "Opening" }, startsAt = 0 / 0 }`, "NaN"],
			[`{ scenes = { "Opening" }, startsAt = os.time() * 1000 }`, "milliseconds"],
			[`{ scenes = { "Opening" }, startsAt = 0, every = 19 }`, "lasts 20 s"],
			[`{ scenes = { "Opening" }, every = 60 }`, "no startsAt"],
		]) {
			expectError(() => place.server.get(`Showrunner.Show.schedule(${scheduleSource})`), expectedMessage);
		}
		advanceTo(place, 35);
		expectNear(place.server.get("return Sequencer.getStatus().time"), 5);
	});
};
