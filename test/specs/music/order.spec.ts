import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { THREE_TRACKS, getFrameworkWarnings, playMusic } from "../../support/music";
import { createFolder } from "../../support/scenes";

const GET_UP_NEXT_TITLES = `local titles = {} for _, track in _G.playlist:getStatus().upNext do table.insert(titles, track.title) end return table.concat(titles)`;

function createSongValue(name: string, id: number) {
	return { className: "IntValue", name, properties: { Value: id } };
}

export = () => {
	it("plays tracks in order with a gap, and repeats them", () => {
		const [place] = playMusic(`${THREE_TRACKS}, gap = 3`);
		expectDeepEqual(place.server.get("return _G.playlist:current()"), {
			id: 1,
			soundId: "rbxassetid://1",
			title: "A",
			length: 10,
		});
		place.advance(12.9);
		expectDeepEqual([place.server.log, place.server.get(GET_UP_NEXT_TITLES)], [["A"], "BCABC"]);
		place.advance(26.2);
		expectDeepEqual(place.server.log, ["A", "B", "C", "A"]);
		place.expectNoErrorsOrWarnings();
	});

	it("shuffles each track once per round, never twice in a row, in the order that upNext reports", () => {
		for (const trackCount of [2, 3, 7]) {
			const tracks = table
				.create(trackCount, 0)
				.map((_, index) => `{ id = ${index + 1}, title = "${index + 1}" }`);
			const [{ server }] = playMusic(`tracks = { ${tracks.join()} }, shuffle = true`, { seed: trackCount });
			const mismatchCount =
				server.get(`local mismatches = 0 for _ = 2, ${trackCount * 40} do local expectedId = _G.playlist:getStatus().upNext[1].id
				_G.playlist:skip() if _G.playlist:current().id ~= expectedId then mismatches += 1 end end return mismatches`);
			const rounds = table
				.create(40, 0)
				.map((_, round) =>
					server.log.move(round * trackCount, (round + 1) * trackCount - 1, 0, [] as string[]),
				);
			expectDeepEqual([mismatchCount, rounds.filter((round) => new Set(round).size() !== trackCount)], [0, []]);
			expectDeepEqual(
				server.log.filter((title, index) => title === server.log[index + 1]),
				[],
			);
			expect(new Set(rounds.map((round) => round.join())).size() > 3).to.equal(trackCount > 2);
		}
	});

	it("keeps duplicate audio, and never plays it consecutively in a shuffle", () => {
		const [{ server }] = playMusic(`tracks = { 1, 2, 3, 1 }, shuffle = true`);
		server.get("for _ = 2, 200 do _G.playlist:skip() end");
		expectDeepEqual(
			server.log.filter((title, index) => title === server.log[index + 1]),
			[],
		);
		expect(server.log.filter((title) => title === "Track 1").size()).to.equal(100);
	});

	it("stops after the last track with repeat off, and restarts on play", () => {
		const [place] = playMusic(`${THREE_TRACKS}, repeatMode = "Off"`);
		place.advance(45);
		expect(place.server.get("return _G.playlist:getStatus().state")).to.equal("Stopped");
		place.server.get(
			"local playlist = _G.playlist playlist:play() playlist:skip() playlist:skip() playlist:stop() playlist:play()",
		);
		expectDeepEqual(place.server.log, ["A", "B", "C", "silence", "A", "B", "C", "silence", "A"]);
	});

	it("repeats one track until it is skipped, or the mode changes", () => {
		const [place] = playMusic(`${THREE_TRACKS}, repeatMode = "One"`);
		place.advance(11);
		place.server.get("_G.playlist:skip()");
		place.advance(11);
		place.server.get(`_G.playlist:setRepeatMode("All")`);
		place.advance(10);
		expectDeepEqual(place.server.log, ["A", "A", "B", "B", "C"]);
	});

	it("skips one track per call, and goes back through its history", () => {
		const [place] = playMusic(THREE_TRACKS);
		expect(place.server.get("return _G.playlist:previous().reason")).to.equal("NoPrevious");
		place.server.get(
			"local playlist = _G.playlist playlist:skip() playlist:skip() playlist:previous() playlist:previous()",
		);
		place.advance(31);
		expectDeepEqual(place.server.log, ["A", "B", "C", "B", "A", "B", "C", "A"]);
	});

	it("catches up after a stall longer than a track", () => {
		const [place] = playMusic(THREE_TRACKS);
		place.server.machine.stall(24);
		place.advance(25);
		expectDeepEqual(
			place.server.get(
				"local status = _G.playlist:getStatus() return { status.track.title, math.round(status.position) }",
			),
			["C", 5],
		);
	});

	it("accepts asset ids as numbers, strings and URLs", () => {
		const [{ server }] = playMusic(
			`tracks = { 1, "2", "rbxassetid://3", { id = "https://www.roblox.com/asset/?id=4" }, "https://create.roblox.com/store/asset/5/Name" }`,
		);
		expect(server.get(GET_UP_NEXT_TITLES)).to.equal("Track 2Track 3Track 4Track 5Track 1");
	});

	it("looks up a missing title once, and retries later if the lookup fails", () => {
		const assets = { 1: { name: "Overture", length: 400 }, 2: { name: "Unused" } };
		const [place] = playMusic(`tracks = { 1, { id = 2, title = "Mine" } }`, { assets });
		place.universe.setFaults({ web: 1 });
		place.advance(10);
		expect(place.server.get(GET_UP_NEXT_TITLES)).to.equal("MineTrack 1Mine");
		place.universe.setFaults({});
		place.advance(391);
		place.universe.setFaults({ web: 1 });
		place.server.get("for _ = 1, 300 do _G.playlist:skip() end");
		expectDeepEqual([place.server.get(GET_UP_NEXT_TITLES), place.universe.usage().throttled], ["OvertureMine", 0]);
		place.expectNoErrorsOrWarnings();
	});

	it("tracks changes to the Songs folder", () => {
		const sound = { className: "Sound", name: "B", attributes: { Length: 4 } };
		const services = [
			{
				className: "ServerStorage",
				children: [
					createFolder(
						"Songs",
						createSongValue("A", 1),
						sound,
						createSongValue("C", 3),
						createFolder("Notes"),
					),
				],
			},
		];
		const [place] = playMusic("", { services });
		place.server
			.get(`local songs = game.ServerStorage.Songs songs.B.SoundId = "rbxassetid://2" songs.A:Destroy() songs.C.Name = "Z"
			local added = Instance.new("IntValue", songs) added.Name = "D" task.delay(1, function() added.Value = 4 added:SetAttribute("Order", 1) end)`);
		place.advance(35);
		expectDeepEqual(place.server.log, ["A", "D", "B", "Z", "D"]);
		place.expectNoErrorsOrWarnings();
	});

	it("waits without warnings while its folder is empty, and warns once about an invalid asset id", () => {
		const [place] = playMusic("", {
			services: [{ className: "ServerStorage", children: [createFolder("Songs")] }],
		});
		place.advance(5);
		expect(place.server.get("return _G.playlist:getStatus().state")).to.equal("Waiting");
		place.expectNoErrorsOrWarnings();
		for (const id of [-5, 1]) {
			place.server.get(
				`local song = Instance.new("IntValue") song.Name = "Late" song.Value = ${id} song.Parent = game.ServerStorage.Songs`,
			);
			place.advance(1);
		}
		expectDeepEqual([place.server.log, getFrameworkWarnings(place).size()], [["Late"], 1]);
		expectContains(getFrameworkWarnings(place)[0], "Songs.Late", "-5 is not an asset id");
	});

	it("excludes blacklisted audio immediately", () => {
		const [place] = playMusic(`${THREE_TRACKS}, blacklist = { "rbxassetid://2" }`);
		place.server.get("_G.playlist:setBlacklisted(1, true)");
		place.advance(11);
		place.server.get("_G.playlist:setBlacklisted(2, false)");
		place.advance(10);
		expectDeepEqual(place.server.log, ["A", "C", "C", "B"]);
	});

	it("throws for invalid options and calls, without changing its state", () => {
		const [{ server }] = playMusic(THREE_TRACKS);
		for (const [options, expectedMessage] of [
			["", "folder named Songs"],
			[`tracks = { "song" }`, "Track 1 of the playlist: id"],
			["tracks = { id = 1 }", "expected an array"],
			["tracks = { { id = 1, length = 0 / 0 } }", "length: expected a number of at least 0.1, got NaN"],
			["tracks = {}, shufle = true", 'no option "shufle"'],
			["tracks = {}, gap = 1, crossfade = 1", "only one of them"],
			[`tracks = {}, repeatMode = "Twice"`, '"Off", "One" or "All"'],
			["tracks = { 1 }, synced = true", "has no length"],
			["tracks = {}, synced = true, voteSkip = 0.5", "only on the wall clock"],
			["tracks = {}, permissions = { userIDs = { 1 } }", "placeIDs"],
			[`tracks = {}, commands = { "dance" }`, "expected only the commands"],
			[`tracks = {}, name = "music"`, "already"],
		])
			expectError(() => server.get(`Showrunner.Music.createPlaylist({ ${options} })`), expectedMessage);
		expectError(() => server.get("_G.playlist.skip()"), "Use a colon");
		expectError(() => server.get("_G.playlist:setTracks({ 1, false })"), "Track 2");
		expectError(() => server.get("Showrunner.Music.setVolume(1)"), "only works on a client");
		expectDeepEqual(
			[
				server.get(GET_UP_NEXT_TITLES),
				server.get("return #game.ReplicatedStorage.ShowrunnerMusic:GetChildren()"),
			],
			["BCABC", 1],
		);
		expectError(
			() => server.get("_G.playlist:destroy() _G.playlist:destroy() _G.playlist:play()"),
			"after the playlist was destroyed",
		);
	});
};
