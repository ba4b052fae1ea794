import { FRAME_SECONDS } from "../../../rehearsal/simulator/runtime/settings";
import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { THREE_TRACKS, getPlayingSounds, getPlayingIds, getFrameworkWarnings, playMusic } from "../../support/music";
import { runMusicSoak } from "../../support/music-soak";
import type { Probe } from "../../support/probe";
import { openScenes, createPart, SWITCH_SETS } from "../../support/scenes";

const LOG_PLAYED = `game.SoundService.ChildAdded:Connect(function(sound) sound.Played:Connect(function() log(sound.SoundId:match("%d+")) end) end)`;

function expectPlaying(clients: Probe[], id: number, position: number) {
	for (const client of clients) {
		expectDeepEqual(getPlayingIds(client), [id]);
		expectNear(getPlayingSounds(client)[0].position, position, FRAME_SECONDS / 2);
	}
}

export = () => {
	for (const switches of SWITCH_SETS) {
		const titleSuffix = `(serverSounds = ${switches.serverSounds})`;

		it(`plays in sync on all clients, including late joiners and slow loaders ${titleSuffix}`, () => {
			const [place, clients] = playMusic(THREE_TRACKS, {
				switches,
				clients: [0.02, 0.3],
				assets: { 1: { length: 10, loadTime: 3 } },
			});
			place.advance(2);
			expectDeepEqual(getPlayingIds(clients[0]), []);
			clients.push(place.join(0.2));
			place.advance(5);
			expectPlaying(clients, 1, 7);
			// This is before the server's snapshot of the track change can reach the clients.
			place.advance(3.05);
			expectPlaying(clients, 2, 0.05);
			place.expectNoErrorsOrWarnings();
		});

		it(`pauses, seeks, resumes and stops for everyone ${titleSuffix}`, () => {
			const [place, clients] = playMusic(THREE_TRACKS, { switches, clients: [0.02, 0.3] });
			place.advance(2);
			place.server.get("_G.playlist:pause()");
			clients.push(place.join());
			place.advance(20);
			expectDeepEqual(clients.map(getPlayingIds), [[], [], []]);
			place.server.get("_G.playlist:resume()");
			place.advance(1);
			expectPlaying(clients, 1, 3);
			expectDeepEqual(
				place.server.get(
					"return { _G.playlist:seek(10).reason, _G.playlist:seek(0 / 0).reason, _G.playlist:seek(8).ok }",
				),
				["OutOfRange", "OutOfRange", true],
			);
			place.advance(1);
			expectPlaying(clients, 1, 9);
			place.server.get("_G.playlist:stop()");
			place.advance(1);
			expectDeepEqual(
				[
					clients[1].get("return #game.SoundService:GetChildren()"),
					clients[1].machine.census().frameConnections,
				],
				[0, 0],
			);
			place.expectNoErrorsOrWarnings();
		});

		it(`skips a private and a never-loading track with one warning each ${titleSuffix}`, () => {
			const assets = { 2: { fails: true }, 3: { loadTime: 1e6 } };
			const tracks = `tracks = { { id = 3, title = "Stuck", length = 60 }, { id = 1, title = "A", length = 10 }, { id = 2, title = "Private" } }`;
			const [place, [client]] = playMusic(`${tracks}, loadTimeout = 4`, { switches, assets, clients: [0.05] });
			place.advance(5);
			expectDeepEqual(getPlayingIds(client), [1]);
			client.machine.leave();
			place.advance(700);
			expectDeepEqual(
				[new Set(place.server.log), place.server.log.filter((title) => title === "Stuck").size()],
				[new Set(["Stuck", "A"]), 1],
			);
			expectDeepEqual([getFrameworkWarnings(place).size(), place.universe.errors], [2, []]);
			expectContains(getFrameworkWarnings(place).join(), '"Private"', '"Stuck"');
		});

		it(`ducks under a scene's audio, and restores its volume afterwards ${titleSuffix}`, () => {
			const scenes = {
				Act: { client: "Schema.OnRun = function() Schema:audio({ StartTime = 1, SoundId = 20 }) end" },
			};
			const [place, [client]] = playMusic(THREE_TRACKS, {
				switches,
				scenes,
				clients: [0.05],
				assets: { 20: { length: 3 } },
			});
			place.server.get(`Sequencer.loadScene("Act", 0)`);
			const volumes = table.create(90, 0).map(() => {
				place.advance(0.1);
				return getPlayingSounds(client)[0]?.volume ?? 0.5;
			});
			expectNear(math.min(...volumes), 0.05);
			expectDeepEqual([volumes[5], volumes[89]], [0.5, 0.5]);
			expectDeepEqual(
				volumes.filter((volume, index) => math.abs(volume - (volumes[index + 1] ?? volume)) > 0.1),
				[],
			);
		});
	}

	it("corrects a client that has fallen behind", () => {
		const [place, clients] = playMusic(THREE_TRACKS, { clients: [0.05] });
		place.advance(2);
		clients[0].machine.stallSounds(1);
		place.advance(2);
		expectPlaying(clients, 1, 4);
	});

	it("preloads the next track before it starts", () => {
		const [place, clients] = playMusic(THREE_TRACKS, {
			clients: [0.05],
			assets: { 2: { length: 10, loadTime: 8 } },
		});
		place.advance(10.05);
		expectPlaying(clients, 2, 0.05);
	});

	it("is silent during a gap, and keeps constant power during a crossfade", () => {
		const [gapPlace, [first]] = playMusic(`${THREE_TRACKS}, gap = 2`, {
			clients: [0.05],
			assets: { 1: { length: 60 } },
		});
		gapPlace.advance(11);
		expectDeepEqual(getPlayingIds(first), []);
		const [crossfadePlace, [second]] = playMusic(`${THREE_TRACKS}, crossfade = 4`, { clients: [0.05] });
		crossfadePlace.advance(7);
		const [outgoingSound, incomingSound] = getPlayingSounds(second);
		expectDeepEqual(
			[
				math.round(outgoingSound.position),
				math.round(incomingSound.position),
				outgoingSound.volume > incomingSound.volume,
			],
			[7, 1, true],
		);
		expectNear(outgoingSound.volume ** 2 + incomingSound.volume ** 2, 0.5 ** 2);
	});

	it("never plays a track that was skipped while it loaded", () => {
		const [place, [client]] = playMusic(THREE_TRACKS, {
			clients: [0.05],
			assets: { 1: { length: 10, loadTime: 3 } },
		});
		client.get(LOG_PLAYED);
		place.advance(1);
		place.server.get("_G.playlist:skip()");
		place.advance(12);
		expectDeepEqual(client.log, ["2", "3"]);
	});

	it("measures the length of a track that has none set", () => {
		const [place, clients] = playMusic("tracks = { 1, 2 }", {
			clients: [0.05],
			assets: { 1: { length: 7.5, loadTime: 2 } },
		});
		place.advance(8.5);
		expectPlaying(clients, 2, 1);
		place.expectNoErrorsOrWarnings();
	});

	it("plays for fallbackLength, with one warning, if the length cannot be measured", () => {
		const [place, clients] = playMusic("tracks = { 1, 2 }, fallbackLength = 20", {
			switches: { serverSounds: "silent" },
			clients: [0.05],
		});
		place.advance(15);
		expectDeepEqual(getPlayingIds(clients[0]), []);
		place.advance(26);
		expectPlaying(clients, 1, 1);
		expect(place.universe.warnings.size()).to.equal(1);
		expectContains(place.universe.warnings[0], "cannot determine the length", "20 s");
	});

	it("stays in the Waiting state while every track is broken, until one loads", () => {
		const [place] = playMusic("tracks = { 1, 2 }, loadTimeout = 2", {
			assets: { 1: { fails: true }, 2: { loadTime: 100 } },
			clients: [0.05],
		});
		place.advance(10);
		place.server.takeLog();
		place.advance(280);
		expectDeepEqual([place.server.get("return _G.playlist:getStatus().state"), place.server.log], ["Waiting", []]);
		place.advance(50);
		expectDeepEqual(
			[
				place.server.get("return _G.playlist:current().id"),
				getFrameworkWarnings(place).size(),
				place.universe.errors,
			],
			[2, 2, []],
		);
	});

	it("skips a track on load failure reports only from a majority, and only if the server could not load it", () => {
		const reportSource = `game.ReplicatedStorage.ShowrunnerRemotes.MusicTrouble:InvokeServer({ playlist = "Music", soundId = "rbxassetid://1" })`;
		for (const [serverSounds, reporterCount, title] of [
			["silent", 1, "A"],
			["silent", 2, "B"],
			["heard", 3, "A"],
		] as const) {
			const [place, clients] = playMusic(THREE_TRACKS, {
				switches: { serverSounds },
				clients: [0.05, 0.05, 0.05],
			});
			place.advance(1);
			for (const index of $range(0, reporterCount - 1)) clients[index].start(`${reportSource} ${reportSource}`);
			place.advance(7);
			expect(place.server.get("return _G.playlist:current().title")).to.equal(title);
		}
	});

	it("keeps a player's volume and mute setting across tracks, for that player only", () => {
		const [place, [client, other]] = playMusic(THREE_TRACKS, { clients: [0.05, 0.05] });
		client.get(
			"Showrunner.Music.onVolumeChanged:Connect(log) Showrunner.Music.setVolume(0.5) Showrunner.Music.setMuted(true)",
		);
		place.advance(11);
		expectDeepEqual([getPlayingSounds(client)[0].volume, getPlayingSounds(other)[0].volume], [0, 0.5]);
		client.get("Showrunner.Music.setMuted(false)");
		place.server.get("_G.playlist:setVolume(2)");
		place.advance(10);
		expectDeepEqual(
			[getPlayingSounds(client)[0].volume, getPlayingSounds(other)[0].volume, client.log],
			[0.5, 1, ["0.5 false", "0.5 true", "0.5 false"]],
		);
	});

	it("plays several playlists at once, one of them from an emitter", () => {
		const services = [{ className: "Workspace", children: [createPart("Jukebox")] }];
		const [place, [client]] = playMusic(THREE_TRACKS, { clients: [0.05], services });
		place.server.get(
			`_G.bar = Showrunner.Music.createPlaylist({ name = "Bar", tracks = { 8, 9 }, emitter = workspace.Jukebox }) _G.bar:play() _G.bar:skip()`,
		);
		client.get(`Showrunner.Music.watch():setAudible(false)`);
		place.advance(1);
		const getVolumes = (parentPath?: string) =>
			getPlayingSounds(client, parentPath).map(({ id, volume }) => [id, volume]);
		expectDeepEqual([getVolumes(), getVolumes("workspace.Jukebox")], [[[1, 0]], [[9, 0.5]]]);
		place.server.get("workspace.Jukebox:Destroy()");
		place.advance(1);
		expectDeepEqual(getVolumes("game"), [[1, 0]]);
		place.expectNoErrorsOrWarnings();
	});

	it("exposes the current track, the progress and the upcoming tracks to a client", () => {
		const [place, [client]] = playMusic(THREE_TRACKS, { clients: [0.3] });
		client.get(`local view = Showrunner.Music.watch() log(view:getStatus().state)
			view.onTrackChanged:Connect(function(track) log(track and track.title or "silence") end) view.onChanged:Connect(function() _G.state = view:getStatus().state end)`);
		place.advance(10.1);
		const status =
			"local status = Showrunner.Music.watch():getStatus() return { status.track.title, math.round(status.progress * 100), status.upNext[1].title }";
		expectDeepEqual(client.get(status), ["B", 1, "C"]);
		place.server.get("_G.playlist:pause()");
		place.advance(1);
		expectDeepEqual([client.get(status), client.get("return _G.state")], [["B", 1, "C"], "Paused"]);
		place.server.get(
			`_G.playlist:destroy() Showrunner.Music.createPlaylist({ tracks = { { id = 5, title = "New" } } }):play()`,
		);
		place.advance(1);
		expectDeepEqual([client.log, getPlayingIds(client)], [["Stopped", "A", "B", "silence", "New"], [5]]);
	});

	it("plays a synced playlist at the same position on servers with different start times", () => {
		const options = `${THREE_TRACKS}, synced = true, shuffle = true, crossfade = 1.5`;
		const [place, [first]] = playMusic(options, { clients: [0.05] });
		place.advance(47);
		const server = place.startServer();
		server.get(`_G.playlist = Showrunner.Music.createPlaylist({ ${options} }) _G.playlist:play()`);
		const second = place.join(0.2, server);
		for (const _ of $range(1, 12)) {
			place.advance(3.3);
			const [firstSounds, secondSounds] = [getPlayingSounds(first), getPlayingSounds(second)];
			expectDeepEqual([firstSounds.size() > 0, getPlayingIds(first)], [true, getPlayingIds(second)]);
			expectNear(firstSounds[0].position, secondSounds[0].position, FRAME_SECONDS);
		}
		for (const client of [first, second]) client.machine.leave();
		place.advance(500);
		const { log } = place.server;
		expectDeepEqual(
			[log.filter((title, index) => title === log[index + 1]), server.get("return _G.playlist:skip().reason")],
			[[], "Synced"],
		);
		for (const title of ["A", "B", "C"])
			expectNear(log.filter((other) => other === title).size(), log.size() / 3, 1.4);
	});

	it("sends no traffic during a track, and releases its resources when destroyed", () => {
		const place = openScenes({});
		const client = place.join();
		const lifecycleSource = `local songs = Instance.new("Folder") Instance.new("IntValue", songs).Value = 1
			local playlist = Showrunner.Music.createPlaylist({ tracks = songs, commands = true }) playlist:play() task.wait(8) playlist:destroy()`;
		const censuses = [1, 2].map(() => {
			place.server.start(lifecycleSource);
			place.advance(2);
			const traffic = client.machine.traffic();
			place.advance(5);
			expectDeepEqual([client.machine.traffic(), place.server.machine.census().frameConnections], [traffic, 0]);
			place.advance(2);
			return [place.server.machine.census(), client.machine.census()];
		});
		expectDeepEqual(censuses[1], censuses[0]);
		expectDeepEqual(
			[
				censuses[0][1].frameConnections,
				place.server.get(`return game.TextChatService:FindFirstChildOfClass("TextChatCommand") == nil`),
			],
			[0, true],
		);
	});

	it("neither leaks nor drifts over a hundred tracks", () => {
		const { growth, maxDriftSeconds, playedTrackCount, errorCount } = runMusicSoak(450, 30, 4);
		expectDeepEqual(
			[growth, errorCount, playedTrackCount > 100],
			[{ instances: 0, threads: 0, connections: 0 }, 0, true],
		);
		expectNear(maxDriftSeconds, 0, FRAME_SECONDS / 2);
	});
};
