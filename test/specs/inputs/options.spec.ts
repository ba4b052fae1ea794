// Parsing and validation of the names and values that a creator or a player enters outside a scene. See also scenes.spec.ts.
import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import type { TestPlace } from "../../support/probe";
import { openScenes } from "../../support/scenes";
import { expectWarnings } from "../../support/warnings";

const PRELUDE = `local player = game.Players:GetPlayers()[1]
	local function createInstance(className, name, parent, attributes) local instance = Instance.new(className) instance.Name = name
		for key, value in attributes or {} do instance:SetAttribute(key, value) end instance.Parent = parent return instance end`;

function openPlace(): TestPlace {
	const place = openScenes({ Act: { length: 600 } });
	place.server.machine.join(1, { name: "Hill_Owl", client: false });
	place.advance(0.5);
	return place;
}

/** Runs `source` on the server, advances by `seconds`, and returns its result. */
function runSource(place: TestPlace, source: string, seconds = 0.1): unknown {
	const result = place.server.start(`${PRELUDE} ${source}`);
	place.advance(seconds);
	expectDeepEqual(place.universe.errors, []);
	return result.value;
}

export = () => {
	describe("an options table", () => {
		let place: TestPlace;
		beforeAll(() => (place = openPlace()));

		// Each case is a call with a typo, and the name that its error must suggest.
		for (const [callSource, expectedSuggestion] of [
			[`Showrunner.Show.schedule({ scenes = { "Act" }, startAt = 1 })`, "startsAt"],
			[`Showrunner.Music.createPlaylist({ tracks = { 1 }, shufle = true })`, "shuffle"],
			[`Showrunner.Music.createPlaylist({ tracks = { { id = 1, lenght = 5 } } })`, "length"],
			[`Showrunner.Music.createPlaylist({ tracks = { 1 }, requests = { perPlayers = 1 } })`, "perPlayer"],
			[`Showrunner.Parties.start({ maxSise = 4 })`, "maxSize"],
			[`Showrunner.Parties.create(player, { rank = { "A" } })`, "ranks"],
			[`Showrunner.Matchmaking.defineQueue("a", { maxPlayer = 4 })`, "maxPlayers"],
			[`Showrunner.Matchmaking.defineQueue("a", { teams = { count = 2, sizes = 2 } })`, "size"],
			[
				`Showrunner.Matchmaking.defineQueue("a", { maxPlayers = 2, skillWindow = { start = 1, grwoth = 1 } })`,
				"growth",
			],
			[
				`Showrunner.Matchmaking.defineQueue("Duel", { maxPlayers = 2 }) Showrunner.Matchmaking.join("Duels", player)`,
				"Duel",
			],
			[
				`Showrunner.Matchmaking.defineQueue("Duel", { maxPlayers = 2 }) Showrunner.Matchmaking.join("Duel", player, { priorty = 1 })`,
				"priority",
			],
			[`Showrunner.Show.direct({ action = "switch", scenes = "Act" })`, "scene"],
			[`Showrunner.Teams.start({ friend = true })`, "friends"],
			[`Showrunner.Teleports.send(player, { reserved = true })`, "reserve"],
			[`Showrunner.Ratings.record({ placement = {} })`, "placements"],
			[`Showrunner.Places.configure({ plots = {} })`, "plot"],
			[`Showrunner.Places.configure({ plot = { orgin = CFrame.new() } })`, "origin"],
			[`Showrunner.Pads.start({ showPanel = true })`, "showsPanel"],
			[`Showrunner.Pads.onTouch(createInstance("Part", "P"), print, { coolDwn = 1 })`, "cooldown"],
			[`Showrunner.Characters.define("A", { walkSped = 1 })`, "walkSpeed"],
			[`Showrunner.Characters.configure({ defualt = "A" })`, "default"],
			[`Showrunner.Entry.start({ titel = "A" })`, "title"],
			[`Showrunner.Visibility.hide(player, { exept = {} })`, "except"],
			[`Showrunner.Requests.createQueue({ maxRetrys = 1 })`, "maxRetries"],
		]) {
			it(`suggests ${expectedSuggestion} in ${callSource}`, () =>
				expectError(
					() => place.server.get(`${PRELUDE} ${callSource}`),
					`Did you mean "${expectedSuggestion}"?`,
				));
		}

		// Each case has keys in another letter case or values as strings, and the result that shows they were parsed.
		for (const [source, expected] of [
			[
				`local party = Showrunner.Parties.create(player, { MaxSize = "6", ranks = { "Crew", "Étoile" } }).party
				party:setMaxSize("5") party:setInviteOnly("no") return { party:getMaxSize(), party:isInviteOnly(), party:setRank(player, "etoile ").ok }`,
				[5, false, true],
			],
			[
				`local playlist = Showrunner.Music.createPlaylist({ Name = "Hall", tracks = { { ID = "1", Length = "3:20" } }, RepeatMode = "one", gap = "2s", shuffle = "off" })
				playlist:play() playlist:seek("1:30") local status = playlist:getStatus() return { playlist.name, status.track.length, math.round(status.position) }`,
				["Hall", 200, 90],
			],
			[
				`Showrunner.Characters.define("Knight", { WalkSpeed = "20" }) task.wait() return { Showrunner.Characters.select(player, "knight ", { apply = "now" }).ok, Showrunner.Characters.list()[1].walkSpeed }`,
				[true, 20],
			],
			[
				`return pcall(Showrunner.Matchmaking.defineQueue, "b", { Teams = { Count = "2", size = "2" }, Timeout = "2:00", maps = { Arena = "1,234,567" } })`,
				true,
			],
			[`return pcall(Showrunner.Requests.createQueue, { Per = "1:00", limit = "5", onError = "Warn" })`, true],
		] as Array<[string, unknown]>) {
			it(`accepts ${source.gsub("%s+", " ")[0].sub(1, 70)}`, () => {
				expectDeepEqual(runSource(place, source), expected);
				place.expectNoErrorsOrWarnings();
			});
		}

		it("rejects a key that is set twice, and a time string for an option that is not a duration", () => {
			expectError(
				() => place.server.get(`Showrunner.Parties.start({ maxSize = 2, MaxSize = 3 })`),
				"maxSize twice",
			);
			expectError(() => place.server.get(`Showrunner.Parties.start({ maxSize = "0:04" })`), `got "0:04"`);
		});
	});

	it("accepts Messaging's options in any letter case, and warns about an unknown option that causes a broadcast", () => {
		const place = openPlace();
		const result = runSource(
			place,
			`local received = {} Showrunner.Messaging.subscribe("T", function(message) table.insert(received, message.data) end, { DirectOnly = "true" })
			for _ = 1, 2 do Showrunner.Messaging.publish("T", "all", { jobId = game.JobId }) end
			Showrunner.Messaging.publish("T", "one", { To = game.JobId })
			return { Showrunner.Messaging.request("U", nil, { timeout = "0.5s" }).message, received }`,
			1,
		);
		expectDeepEqual(result, ["No server replied in 0.5 s.", ["one"]]);
		expectWarnings(place, [`Messaging.publish ignores "jobId"`, "Valid keys: to."]);
	});

	it("normalizes a client's requests, and warns about an unknown key that makes the server reject one", () => {
		const place = openPlace();
		const client = place.join();
		runSource(
			place,
			`Showrunner.Places.configure({ plot = {} })
			Showrunner.Matchmaking.defineQueue("Act 11", { maxPlayers = 2, maps = { ["Été"] = 1 }, roles = { Tank = 2 }, clientsMayJoin = true })`,
		);
		const request =
			client.start(`local requestJoin, requestPlace = Showrunner.Matchmaking.requestJoin, Showrunner.Places.request
			return { requestJoin("Act 11", { roles = "Tank" }).reason, requestJoin("Act 11", { roles = "Tank" }).reason, requestJoin("Act 1.1").reason,
				requestJoin("act 11 ", { Map = "ete", role = "tank" }).ok, Showrunner.Matchmaking.getStatus().map,
				requestPlace({ action = "Visit", ownerID = "12 " }).reason, requestPlace({ action = "setAccess", access = "friends" }).reason }`);
		place.advance(3);
		expectDeepEqual(request.value, [
			"Malformed",
			"Malformed",
			"UnknownQueue",
			true,
			"Été",
			"NotPermitted",
			"NotPermitted",
		]);
		expectWarnings(place, [`requestJoin has no option "roles"`, `mean "role"`]);
	});

	it("warns once about each misspelled key that an adapter ignores, and not about a game's custom keys", () => {
		const place = openPlace();
		runSource(
			place,
			`local Parties = Showrunner.Compat.PartyService
			for _ = 1, 2 do
				Showrunner.Compat.MatchmakingService.GetSingleton({ DisableRatingSytem = true })
				Parties.Settings.defaultRank = "Crew" Parties.Settings.Theme = "Dark"
				Parties:GetQueue({ Name = "Duel", TeamSize = "1", TeamAmmount = 3, Colour = 1, MatchCallback = print })
			end`,
		);
		expectWarnings(
			place,
			[`"DisableRatingSytem"`, `mean "DisableRatingSystem"`],
			[`"defaultRank"`, `mean "DefaultRank"`],
			[`"TeamAmmount"`, `mean "TeamAmount"`],
		);
	});

	it("normalizes seeking permissions, and warns about rules that deny every player", () => {
		const place = openPlace();
		const client = place.join();
		place.universe.setGroupRoles(client.machine.userId, 7, []);
		runSource(place, `Sequencer.loadScene("Act", 0)`, 1);
		for (const [permissionsSource, isPermitted, expectedProblem, expectedHint] of [
			[`PlaceIds = { "1" }, userIds = { "101" }`, true],
			[`placeIDs = { 1 }, Groups = { { groupId = 7, minimumRankId = "1" } }`, true],
			[`placeIDs = { 1 }, groups = { { GroupID = 7, MinimumRankID = 2 } }`, false],
			[`placeIDs = { 1 }, groups = { { GroupID = 8, MinimumRankID = 1 } }`, false],
			[`userIDs = { 101 }`, false, "lists no place"],
			[`placeId = 1, userIDs = { 101 }`, false, `ignores "placeId"`, `mean "placeIDs"`],
			[`placeIDs = { 1 }, userID = 101`, false, `ignores "userID"`, `mean "userIDs"`],
			[`placeIDs = { 1 }, userIds = "everyone"`, false, `ignores "userIds"`, "array of user ids"],
			[`placeIDs = { 1 }, userIDs = {}, userIds = { 101 }`, false, "userIDs is also set"],
		] as Array<[string, boolean, string?, string?]>) {
			place.universe.warnings.clear();
			runSource(place, `for _ = 1, 2 do Sequencer.setSeekingPermissions({ ${permissionsSource} }) end`);
			const seekRequest = client.start(`return Sequencer.requestControl({ action = "Seek", Time = "1:00" }).ok`);
			place.advance(0.8);
			expectDeepEqual([permissionsSource, seekRequest.value], [permissionsSource, isPermitted]);
			expectWarnings(
				place,
				...(expectedProblem === undefined ? [] : [[expectedProblem, expectedHint ?? expectedProblem]]),
			);
		}
	});

	it("warns when an experience id is used as a place id", () => {
		const place = openPlace();
		place.universe.addPlace(22, undefined, { models: ["build/Showrunner.rbxm"] });
		const server = place.universe.startServer(22);
		server.run(
			`require(game.ReplicatedStorage:WaitForChild("Showrunner")).Show.enableDirection({ placeIDs = { game.GameId } })`,
		);
		place.advance(0.1);
		expectWarnings(place, ["id of the experience", "game.PlaceId"]);
	});

	it("accepts each format of a show's start time, and commands with string arguments", () => {
		const place = openPlace();
		const scheduleAndGetStartTime = (startsAt: string, extraOptions = "") =>
			place.server.get(`Showrunner.Show.schedule({ scenes = { "act" }, startsAt = ${startsAt}, ${extraOptions} })
				return math.round((Showrunner.Show.getStatus().countdown or 0) + workspace:GetServerTimeNow())`);
		for (const startsAtSource of [
			`DateTime.fromUnixTimestamp(4e9)`,
			`"2096-10-02T07:06:40Z"`,
			`"2096-10-02 09:06:40 +02:00"`,
			`"2096${utf8.char(0x2011)}10${utf8.char(0x2011)}02T07:06:40Z"`,
			`"20961002T070640Z"`,
			`"4000000000 "`,
		])
			expectDeepEqual([startsAtSource, scheduleAndGetStartTime(startsAtSource)], [startsAtSource, 4e9]);
		expectError(() => scheduleAndGetStartTime(`"2096-10-02T07:06:40"`), "no time zone", "Unix seconds");
		expectError(() => scheduleAndGetStartTime(`"20:00"`), "no date");
		scheduleAndGetStartTime("0", `every = "1h"`);
		scheduleAndGetStartTime("os.time() - 3600");
		place.expectNoErrorsOrWarnings();
		scheduleAndGetStartTime("30");
		expectWarnings(place, ["1970-01-01 00:00 UTC", "ended long ago"]);
		const source = `Showrunner.Show.enableDirection() Showrunner.Show.direct({ Action = "Switch", scene = " ACT", time = "1:30" }) task.wait(2)
			Showrunner.Show.direct({ action = "hold " }) task.wait(4) local status = Sequencer.getStatus() return { status.state, status.time // 5 }`;
		expectDeepEqual(runSource(place, source, 8), ["Paused", 18]);
	});

	it("reads a pad's attributes in any letter case, including changes, and warns about its typos", () => {
		const place = openPlace();
		const padState = runSource(
			place,
			`local pad = createInstance("Part", "Pad", workspace, { PlaceID = "2", Countdown = "0:20", Capcity = 2, Owner = 1 })
			pad.Anchored = true pad.Size = Vector3.new(12, 1, 12) pad.CFrame = CFrame.new(100, 0, 0) pad:AddTag("ShowrunnerPad")
			createInstance("Attachment", "exit", pad) createInstance("Part", "Other", workspace):AddTag("ShowRunnerPad")
			Showrunner.Pads.start() player.Character:PivotTo(CFrame.new(100, 3, 0)) task.wait(1)
			local remainingFiveSecondSteps = math.ceil((Showrunner.Pads.getStatus(pad).departsAt - workspace:GetServerTimeNow()) / 5)
			pad:SetAttribute("enabled", "false") task.wait(0.5) return { remainingFiveSecondSteps, Showrunner.Pads.getStatus(pad).phase }`,
			2,
		);
		expectDeepEqual(padState, [4, "Closed"]);
		expectWarnings(place, [`"Capcity"`, `mean "Capacity"`], [`Attachment "exit"`], [`tag "ShowRunnerPad"`]);
	});

	it("warns about a misspelled BalanceTeamsEvent", () => {
		const place = openPlace();
		runSource(
			place,
			`createInstance("Team", "Red", game:GetService("Teams")) createInstance("BindableEvent", "BalanceTeamEvent", game.ReplicatedStorage) Showrunner.Teams.start()`,
		);
		expectWarnings(place, [`"BalanceTeamEvent"`, `mean "BalanceTeamsEvent"`]);
	});

	it("plays each valid child of a Songs folder, and warns about each invalid one", () => {
		const place = openPlace();
		runSource(place, `createInstance("Folder", "Song", game.ServerStorage)`);
		expectError(() => place.server.get("Showrunner.Music.createPlaylist()"), "Did you mean ServerStorage.Song?");
		const trackSummary = runSource(
			place,
			`local songs = createInstance("Folder", "songs", game.ServerStorage)
			createInstance("StringValue", "B", songs, { length = "1:30", order = "2" }).Value = "2${utf8.char(0x200b)}"
			createInstance("IntValue", "A", songs, { Length = "long", Order = 1, Lenght = 5 }).Value = 1
			createInstance("IntValue", "C", songs, { Ordre = 0 }).Value = 3
			createInstance("Sound", "Old", createInstance("Folder", "Archive", songs)) createInstance("AudioPlayer", "New", songs) createInstance("Sound", "Blank", songs)
			local playlist = Showrunner.Music.createPlaylist() playlist:play() task.wait(1) local status = playlist:getStatus()
			return { status.track.title, status.upNext[1].title, status.upNext[1].length, status.upNext[2].title }`,
			4,
		);
		expectDeepEqual(trackSummary, ["A", "B", 90, "C"]);
		expectWarnings(
			place,
			[`Length of "long"`],
			[`"Ordre"`],
			["Archive", "Folder"],
			["New", "AudioPlayer"],
			["Blank", "no id"],
		);
	});

	it("normalizes song titles in chat commands, and usernames in invites", () => {
		const place = openPlace();
		const client = place.join();
		runSource(
			place,
			`Showrunner.Parties.start() local tracks = {}
			for id, title in { "First", "Don't Stop", "Été", "R & B", "🎵 1,000 Miles ★" } do tracks[id] = { id = id, title = title, length = 200 } end
			_G.playlist = Showrunner.Music.createPlaylist({ name = "Hall", tracks = tracks, commands = true, requests = { perPlayer = 5 },
				permissions = { placeIDs = { 1 }, userIDs = { 101 } } }) _G.playlist:play()`,
			1,
		);
		const inviteRequest = client.start(`Showrunner.Music.watch("hall") local Parties = Showrunner.Parties.Client
			Parties.create() return { Parties.invite("@hill_owl${utf8.char(0xa0)}").ok, Parties.invite("Hill Owls").reason }`);
		for (const chatMessage of [
			"/request don’t stop ",
			"/Request été",
			`/request R${utf8.char(0xa0)}& B`,
			"/request 1000 miles",
			"/seek 1m 30s",
		]) {
			client.machine.say(chatMessage);
			place.advance(1.5);
		}
		const status = place.server.get<{ position: number; upNext: Array<{ title: string; requestedBy?: number }> }>(
			"return _G.playlist:getStatus()",
		);
		expectDeepEqual(
			status.upNext.mapFiltered(({ title, requestedBy }) => (requestedBy === undefined ? undefined : title)),
			["Don't Stop", "Été", "R & B", "🎵 1,000 Miles ★"],
		);
		expectDeepEqual([status.position.idiv(5), inviteRequest.value], [18, [true, "NoSuchPlayer"]]);
		expectContains(place.universe.warnings.join(), `no playlist "hall". Did you mean "Hall"?`);
	});
};
