import { expectNear, expectDeepEqual } from "../../support/assertions";
import type { Server } from "../../../rehearsal/simulator/api/types";
import { Probe } from "../../support/probe";
import { openShow } from "../../support/shows";

const PRELUDE = `local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner")) local Sequencer = Showrunner.Sequencer`;
const ENABLE_OWN_CHANNEL = "Show.enableDirection({}, game.JobId)";
const SCHEDULE_AT_STARTUP = `Show.schedule({ scenes = { "Opening" }, startsAt = os.time() + 2 })`;
const SEQUENCER = "require(game.ReplicatedStorage.Showrunner).Sequencer";
const LOAD_SCENE = `${SEQUENCER}.loadScene("Opening")`;
const START_BY_COMMAND = `${ENABLE_OWN_CHANNEL} Show.schedule({ scenes = { "Opening" } })
	if #game.Players:GetPlayers() == 0 then game.Players.PlayerAdded:Wait() end Show.direct({ action = "start" })`;

interface PlaybackStatus {
	time: number;
	state: string;
}

export = () => {
	/** Teleports a player to a reserved server that runs `startupSource`. */
	function openReservedServer(startupSource: string) {
		const place = openShow(
			`if game.PrivateServerId == "" then return end ${startupSource}`,
			{},
			{ Opening: { length: 300 } },
		);
		const player = place.server.machine.join(101);
		place.advance(0.5);
		place.server.start(`local options = Instance.new("TeleportOptions") options.ShouldReserveServer = true
			game:GetService("TeleportService"):TeleportAsync(1, game.Players:GetPlayers(), options)`);
		place.advance(12);
		const createProbe = (machine: Server | typeof player) => new Probe(machine, PRELUDE);
		return {
			place,
			player,
			createProbe,
			getStatus: () => createProbe(player).get<PlaybackStatus>("return Sequencer.getStatus()"),
		};
	}

	for (const [description, startupSource, sourceDuringNotice, noticeSeconds] of [
		["was scheduled relative to the server's start", SCHEDULE_AT_STARTUP, "", 0],
		["a script started by command", START_BY_COMMAND, "", 0],
		[
			"was held during the restart notice",
			`${ENABLE_OWN_CHANNEL} ${SCHEDULE_AT_STARTUP}`,
			`Showrunner.Show.direct({ action = "hold" })`,
			5,
		],
		["loadScene started without a schedule", LOAD_SCENE, "", 0],
		[
			"was loaded after a lobby scene, and then seeked",
			`${SEQUENCER}.loadScene("Lobby", 0) task.wait(4) ${SEQUENCER}.loadScene("Opening", 0)`,
			"Sequencer.seek(100)",
			5,
		],
		["was seeked only on that server", SCHEDULE_AT_STARTUP, "Sequencer.seek(100)", 5],
	] as const) {
		it(`restores the playback position of a show that ${description}`, () => {
			const { place, player, createProbe, getStatus } = openReservedServer(startupSource);
			const previousServer = player.server!;
			previousServer.restart(noticeSeconds);
			if (noticeSeconds > 0) {
				createProbe(previousServer).start(sourceDuringNotice);
				place.advance(4);
				if (startupSource.find("Show.schedule")[0] !== undefined)
					expectNear(createProbe(player).get("return Showrunner.Show.getStatus().restartsIn"), 1, 0.01);
			}
			const statusBefore = getStatus();
			place.advance(12);
			const statusAfter = getStatus();
			expectDeepEqual([player.server === previousServer, statusAfter.state], [false, statusBefore.state]);
			expectNear(statusAfter.time, statusBefore.time + (statusBefore.state === "Paused" ? 0 : 12), 0.02);
			if (statusBefore.state === "Paused") {
				createProbe(player.server!).start(`Showrunner.Show.direct({ action = "resume" })`);
				place.advance(5);
				expectNear(getStatus().time, statusBefore.time + 2, 0.1);
			}
			place.expectNoErrorsOrWarnings();
		});
	}

	it("resumes a loaded scene from its paused position, and plays a later load from the start", () => {
		const { place, player, createProbe, getStatus } = openReservedServer(LOAD_SCENE);
		createProbe(player.server!).get("Sequencer.seek(100) Sequencer.pause()");
		player.server!.restart();
		place.advance(8);
		expect(getStatus().state).to.equal("Playing");
		expectNear(getStatus().time, 105, 4);
		createProbe(player.server!).get(`Sequencer.loadScene("Opening")`);
		place.advance(6);
		expectNear(getStatus().time, 1, 0.1);
	});

	it("does not override a loadScene call that has a different start time", () => {
		const { place, player, getStatus } = openReservedServer(
			`${SEQUENCER}.loadScene("Opening", if os.time() < START - 20 then 0 else 200)`,
		);
		player.server!.restart();
		place.advance(8);
		expectNear(getStatus().time, 205, 4);
	});

	it("removes the checkpoint at a normal shutdown, so that the next show on the access code ignores it", () => {
		const { place, player } = openReservedServer(SCHEDULE_AT_STARTUP);
		const getStoredBytes = () => place.universe.usage().memoryStoreBytes;
		player.server!.restart();
		place.advance(8);
		expect(getStoredBytes() > 0).to.equal(true);
		player.server!.shutdown();
		place.advance(2);
		expect(getStoredBytes()).to.equal(0);
	});

	it("uses the new startsAt if the update changed it", () => {
		const { place, player, createProbe } = openReservedServer(
			`Show.schedule({ scenes = { "Opening" }, startsAt = if os.time() < START - 20 then START - 25 else START + 3600 })`,
		);
		player.server!.restart(2);
		place.advance(12);
		expect(createProbe(player).get("return Showrunner.Show.getStatus().phase")).to.equal("Waiting");
	});
};
