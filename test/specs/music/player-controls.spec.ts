import { expectDeepEqual } from "../../support/assertions";
import { THREE_TRACKS, playMusic } from "../../support/music";
import type { Probe, TestPlace } from "../../support/probe";
import { SWITCH_SETS } from "../../support/scenes";

const HOST_PERMISSIONS = "permissions = { placeIDs = { 1 }, userIDs = { 101 } }";
const LONG_TRACKS = THREE_TRACKS.gsub("length = 10", "length = 200")[0];
const LOG_REPLIES = `game.TextChatService.TextChannels.RBXSystem.MessageReceived:Connect(function(message) log(message.Text:match("^<font.->(.*)</font>$")) end)`;

/** Calls a method of the client's view, and returns its failure reason or "ok". */
function callView(place: TestPlace, client: Probe, call: string, seconds = 0.5) {
	const result = client.start(`return Showrunner.Music.watch():${call}.reason or "ok"`);
	place.advance(seconds);
	return (result.value ?? "no answer") as string;
}

export = () => {
	for (const switches of SWITCH_SETS) {
		it(`skips one track per command, in any letter case and with either prefix (${switches.signals} signals)`, () => {
			const [place, [host, guest]] = playMusic(`${LONG_TRACKS}, ${HOST_PERMISSIONS}, commands = true`, {
				switches,
				clients: [0.05, 0.05],
			});
			place.advance(1);
			for (const line of [
				"/skip",
				"/skip",
				"!skip",
				"!skip",
				"/SKIP",
				"!Skip  ",
				"skip",
				"/skipping",
				"please /skip",
			]) {
				host.machine.say(line);
				guest.machine.say(line);
			}
			place.advance(1);
			expect(place.server.log.join("")).to.equal("ABCABCA");
			place.expectNoErrorsOrWarnings();
		});

		it(`skips on a vote, and excludes players who left from the count (${switches.signals} signals)`, () => {
			const [place, clients] = playMusic(`${LONG_TRACKS}, voteSkip = 0.5`, {
				switches,
				clients: table.create(6, 0.05),
			});
			place.advance(1);
			expectDeepEqual(
				[0, 0, 1].map((index) => callView(place, clients[index], "voteSkip()")),
				["ok", "AlreadyVoted", "ok"],
			);
			const voteStatusSource =
				"local status = Showrunner.Music.watch():getStatus() return { status.track.title, status.votes, status.votesNeeded }";
			expectDeepEqual(clients[5].get(voteStatusSource), ["A", 2, 3]);
			clients[0].machine.leave();
			place.advance(0.5);
			expectDeepEqual(clients[5].get(voteStatusSource), ["A", 1, 3]);
			callView(place, clients[2], "voteSkip()");
			clients[3].machine.leave();
			place.advance(0.5);
			expectDeepEqual(clients[5].get(voteStatusSource), ["B", 0, 2]);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("runs chat commands without reading chat, and explains one whose argument is withheld", () => {
		const [place, [host]] = playMusic(`${LONG_TRACKS}, ${HOST_PERMISSIONS}, commands = true`, {
			switches: { chatText: "hidden" },
			clients: [0.05],
		});
		host.get(LOG_REPLIES);
		place.advance(1);
		for (const line of ["hello", "!SKIP", "/seek 20"]) host.machine.say(line);
		place.advance(1);
		expectDeepEqual([place.server.log, host.log[1]], [["A", "B"], "This command cannot be used in this chat."]);
		place.expectNoErrorsOrWarnings();
	});

	it("does not count a late vote against the next track", () => {
		const [place, [client]] = playMusic(`${LONG_TRACKS}, voteSkip = 1`, { clients: [0.2] });
		place.advance(1);
		place.server.get("_G.playlist:skip()");
		expectDeepEqual([callView(place, client, "voteSkip()"), place.server.log], ["TrackChanged", ["A", "B"]]);
	});

	it("replies to each command in the sender's chat, and escapes rich text in titles", () => {
		const assets = { 20: { name: "<b>Loud</b> & proud", length: 30 } };
		const options = `${LONG_TRACKS}, ${HOST_PERMISSIONS}, commands = true, requests = true, voteSkip = 1`;
		const [place, [host, guest]] = playMusic(options, { assets, clients: [0.05, 0.05] });
		for (const client of [host, guest]) client.get(LOG_REPLIES);
		place.advance(1);
		for (const [client, line] of [
			[host, "/pause"],
			[host, "/seek 1:30"],
			[host, "/seek soon"],
			[host, "/previous"],
			[guest, "/resume"],
			[guest, "/request 20"],
			[guest, "!REQUEST c"],
			[guest, "/voteskip"],
			[guest, "/song"],
			[host, "/resume"],
		] as const) {
			client.machine.say(line);
			place.advance(0.5);
		}
		expectDeepEqual(host.log, [
			"Paused: A (0:01 of 3:20)",
			"Paused: A (1:30 of 3:20)",
			"Give a time, such as 90 or 1:30.",
			"There is no earlier track.",
			"Playing: A (1:30 of 3:20)",
		]);
		expectDeepEqual(guest.log, [
			"You may not control the music.",
			"Queued: &lt;b&gt;Loud&lt;/b&gt; &amp; proud",
			"Queued: C",
			"1 of 2 votes to skip.",
			"Paused: A (1:30 of 3:20)",
		]);
	});

	it("routes a command to the named playlist, and enables only the listed commands", () => {
		const [place, [host]] = playMusic(`${LONG_TRACKS}, ${HOST_PERMISSIONS}, commands = { "skip" }`, {
			clients: [0.05],
		});
		place.server.get(
			`_G.bar = Showrunner.Music.createPlaylist({ name = "Bar", ${LONG_TRACKS}, ${HOST_PERMISSIONS}, commands = { "skip" } }) _G.bar:play()`,
		);
		place.advance(1);
		for (const line of ["/skip bar", "/skip BAR", "/skip", "/PAUSE"]) host.machine.say(line);
		place.advance(1);
		expectDeepEqual(
			place.server.get(
				"return { _G.playlist:current().title, _G.bar:current().title, _G.playlist:getStatus().state }",
			),
			["B", "C", "Playing"],
		);
	});

	it("permits by user id, group rank or function, and everyone in Studio", () => {
		const rules = `permissions = { placeIDs = { 1 }, userIDs = { 101 }, groups = { { GroupID = 7, MinimumRankID = 100 } }, allow = function(player) return player.UserId == 104 end }`;
		const [place, clients] = playMusic(`${LONG_TRACKS}, ${rules}`, { clients: table.create(5, 0.05) });
		place.universe.setGroupRank(102, 7, 100);
		place.universe.setGroupRank(103, 7, 99);
		expectDeepEqual(
			clients.map((client) => callView(place, client, "skip()")),
			["ok", "ok", "NotPermitted", "ok", "NotPermitted"],
		);
		expectDeepEqual(
			["previous()", "pause()", "resume()", "seek(1)", "request(2)", "voteSkip()"].map((call) =>
				callView(place, clients[4], call),
			),
			[...table.create(5, "NotPermitted"), "Disabled"],
		);
		const [studio, [tester]] = playMusic(LONG_TRACKS, { studio: true, clients: [0.05] });
		expect(callView(studio, tester, "skip()")).to.equal("ok");
	});

	it("plays requests first, and does not repeat a requested track in the same round", () => {
		const [place, [client]] = playMusic(`${THREE_TRACKS}, requests = true`, {
			clients: [0.05],
			assets: { 20: { name: "Wish", length: 10 } },
		});
		expectDeepEqual(
			[callView(place, client, "request(20)"), callView(place, client, `request("b")`)],
			["ok", "ok"],
		);
		expect(client.get("return Showrunner.Music.watch():getStatus().upNext[1].requestedBy")).to.equal(101);
		place.advance(40);
		expectDeepEqual(place.server.log, ["A", "Wish", "B", "C", "A"]);
	});

	it("rejects a request with a reason", () => {
		const assets = { 20: { length: 301 }, 21: { fails: true }, 22: { assetType: 1, fails: true, name: "Image" } };
		const [place, [client, other]] = playMusic(
			`${LONG_TRACKS}, requests = { perPlayer = 1, maxLength = 300 }, blacklist = { 23 }`,
			{ assets, clients: [0.05, 0.05] },
		);
		const queries = ["20", "21", "22", "23", `"nothing"`, `"rbxasset://sounds/a.mp3"`, "1", "2", "3"];
		expectDeepEqual(
			queries.map((query) => callView(place, client, `request(${query})`, 5)),
			[
				"TooLong",
				"Unplayable",
				"NotAudio",
				"Blacklisted",
				"NotFound",
				"NotFound",
				"AlreadyQueued",
				"ok",
				"TooManyRequests",
			],
		);
		expectDeepEqual(
			[callView(place, other, "request(2)"), callView(place, other, "request(3)")],
			["AlreadyQueued", "ok"],
		);

		const [silentPlace, [requester]] = playMusic(`${LONG_TRACKS}, requests = true`, {
			switches: { serverSounds: "silent" },
			clients: [0.05],
		});
		expectDeepEqual(
			[callView(silentPlace, requester, "request(20)", 6), callView(silentPlace, requester, "request(2)")],
			["UnknownLength", "ok"],
		);
		const [listedOnlyPlace, [listedOnlyClient]] = playMusic(`${LONG_TRACKS}, requests = { listedOnly = true }`, {
			clients: [0.05],
		});
		expect(callView(listedOnlyPlace, listedOnlyClient, "request(20)")).to.equal("NotFound");
	});

	it("enforces the request limit on concurrent requests, and rate-limits lookups", () => {
		const assets = { 20: { loadTime: 2 }, 21: { loadTime: 2 }, 22: { loadTime: 2 } };
		const [place, [client, other]] = playMusic(`${LONG_TRACKS}, requests = { maxLength = 190 }`, {
			assets,
			clients: [0.05, 0.05],
		});
		client.start(
			`for id = 20, 22 do task.spawn(function() log(Showrunner.Music.watch():request(id).reason or "ok") end) end`,
		);
		for (const id of $range(30, 36)) place.universe.setAsset(id, { length: 999 });
		other.start(`for id = 30, 36 do log(Showrunner.Music.watch():request(id).reason) end`);
		place.advance(4);
		expectDeepEqual(
			[client.log, other.log],
			[
				["TooManyRequests", "ok", "ok"],
				[...table.create(5, "TooLong"), "TooFast", "TooFast"],
			],
		);
	});

	it("rejects malformed and excessive calls on every remote, without changing its state", () => {
		const [place, [host]] = playMusic(
			`${LONG_TRACKS}, ${HOST_PERMISSIONS}, commands = true, requests = true, voteSkip = 1`,
			{
				clients: [0.05],
			},
		);
		place.advance(1);
		const snapshotBefore = place.server.get("return game.ReplicatedStorage.ShowrunnerMusic.Music.Value");
		host.start(`local remotes, huge = game.ReplicatedStorage.ShowrunnerRemotes, ("x"):rep(1e5)
			local function createControl(request) return { playlist = "Music", request = request } end
			for _, name in { "MusicControl", "MusicTrouble" } do
				for _, invalidValue in { 5, workspace, huge, { playlist = huge, soundId = huge }, createControl("skip"), createControl({ action = "destroy" }), createControl({ action = "seek", seconds = 0 / 0 }),
					createControl({ action = "request", query = huge }), createControl({ action = "voteskip", playbackId = {} }) } do log(remotes[name]:InvokeServer(invalidValue).reason) end
			end
			for _ = 1, 100 do task.spawn(function() _G.last = remotes.MusicControl:InvokeServer({ playlist = "Other", request = { action = "skip" } }).reason end) end`);
		place.advance(6);
		expectDeepEqual([host.log, host.get("return _G.last")], [table.create(18, "Malformed"), "TooFast"]);
		expect(place.server.get("return game.ReplicatedStorage.ShowrunnerMusic.Music.Value")).to.equal(snapshotBefore);
		for (const _ of $range(1, 100)) host.machine.say("/skip");
		place.advance(1);
		expect(place.server.log.size()).to.equal(11);
		place.expectNoErrorsOrWarnings();
	});
};
