// Tests the published hub through its buttons and pads.
import { Gamepad } from "../../../rehearsal/simulator/input/devices";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { DemoDriver, getPlayerGui, OWNER_USER_ID } from "../../support/demo";
import { Probe } from "../../support/probe";
import { SWITCH_SETS } from "../../support/scenes";

export = () => {
	it("lets a player who left a show rejoin it from another hub", () => {
		const demo = new DemoDriver();
		const [remainingPlayer, leavingPlayer] = [101, 102].map((userId) => demo.joinAndPlay(userId));
		for (const player of [remainingPlayer, leavingPlayer]) demo.pressButton(player, "Join a show");
		demo.universe.advance(30);
		leavingPlayer.leave();
		demo.universe.advance(1);
		const rejoinedPlayer = demo.joinAndPlay(102, demo.universe.startServer(1));
		demo.pressButton(rejoinedPlayer, "Rejoin show");
		demo.universe.advance(6);
		expectDeepEqual(
			[rejoinedPlayer.server === remainingPlayer.server, rejoinedPlayer.server!.privateServerId !== ""],
			[true, true],
		);
		demo.expectNoErrorsOrWarnings();
	});

	for (const switches of SWITCH_SETS) {
		describe(`with signals ${switches.signals}`, () => {
			it("lets players decline, accept, rename, kick and leave, and lets only the leader queue", () => {
				const demo = new DemoDriver(switches);
				const [leader, guest, other] = [101, 102, 103].map((userId) => demo.joinAndPlay(userId));
				demo.pressButton(leader, "Party");
				for (const { name } of [guest, other]) demo.pressButton(leader, "Invite", name);
				demo.pressButton(other, "Decline");
				demo.pressButton(guest, "Accept");
				demo.waitForText(leader, "2 of 4 members");
				leader.fill("PartyName", "<b>Us</b>");

				demo.pressButton(guest, "Join a show");
				demo.waitForText(guest, "Only your party's leader");
				demo.pressButton(leader, "Join a show");
				demo.waitForText(guest, "2 in line", 12);
				demo.pressButton(guest, "Cancel");
				demo.waitForText(leader, "Left the queue: Cancelled", 4);

				demo.pressButton(guest, "Party");
				demo.waitForText(guest, "<b>Us</b>");
				expect(guest.read().includes("Kick")).to.equal(false);
				demo.pressButton(leader, "Kick");
				demo.pressButton(leader, "Leave party");
				for (const player of [leader, guest]) demo.waitForText(player, "You are not in a party");
				demo.expectNoErrorsOrWarnings();
			});

			it("rotates notices, mutes for one player, and skips a track on half the votes", () => {
				const demo = new DemoDriver(switches);
				const [first, second, third] = [101, 102, 103].map((userId) => demo.joinAndPlay(userId));
				demo.waitForText(first, "No need to wait");
				demo.waitForText(first, "Invite friends", 7);
				for (const text of ["Music", "Mute", "Vote to skip"]) demo.pressButton(first, text);
				demo.waitForText(first, "Upbeat Electronica | Now playing, muted for you");
				demo.pressButton(second, "Music");
				demo.waitForText(second, "1 of 2 votes");
				expect(second.read().includes("Mute")).to.equal(true);
				demo.pressButton(second, "Vote to skip");
				demo.waitForText(third, "Now playing: Grandiose Fantasy");
				demo.expectNoErrorsOrWarnings();
			});

			it("counts the star once, resets it on the server, and hides a player from others", () => {
				const demo = new DemoDriver(switches);
				const [player, other] = [101, 102].map((userId) => demo.joinAndPlay(userId));
				const getStarCounts = () =>
					[player, other].map(({ instance }) => (instance!.FindFirstChild("Stars", true) as IntValue).Value);
				for (const destination of ["Star", "Spawn", "Spawn", "Star", "Spawn"])
					demo.moveCharacter(player, destination);
				expectDeepEqual(getStarCounts(), [1, 0]);
				for (const text of ["Me", "Reset"]) demo.pressButton(player, text);
				expectDeepEqual(getStarCounts(), [0, 0]);
				demo.moveCharacter(player, "Star");
				expectDeepEqual(getStarCounts(), [1, 0]);

				const isVisibleToOther = () =>
					new Probe(other).get(
						"local head = workspace.Player101.Head; return head.Transparency < 1 and head.LocalTransparencyModifier < 1",
					);
				demo.pressButton(player, "Hide me");
				expect(isVisibleToOther()).to.equal(false);
				demo.pressButton(player, "Show me");
				expect(isVisibleToOther()).to.equal(true);
				demo.expectNoErrorsOrWarnings();
			});

			it("persists a plot's blocks until the next visit", () => {
				const demo = new DemoDriver(switches);
				const player = demo.joinAndPlay(102);
				const getBlockHeights = () =>
					player
						.server!.game.GetService("Workspace")
						.GetDescendants()
						.mapFiltered((descendant) =>
							descendant.Name === "Block" ? (descendant as Part).Position.Y : undefined,
						);
				demo.moveCharacter(player, "PlotPad");
				demo.waitForText(player, "Place block", 10);
				demo.universe.advance(1);
				for (const text of ["Place block", "Place block", "Place block", "Undo", "Save"])
					demo.pressButton(player, text);
				demo.waitForText(player, "Your plot is saved", 8);
				const plotServer = player.server!;
				demo.pressButton(player, "Return");
				demo.waitForText(player, "Join a show", 10);
				plotServer.shutdown();

				demo.universe.advance(1);
				demo.moveCharacter(player, "PlotPad");
				demo.waitForText(player, "Place block", 10);
				expectDeepEqual([player.server !== plotServer, getBlockHeights()], [true, [3, 7]]);
				demo.expectNoErrorsOrWarnings();
			});

			it("lets only staff open the gates of all hubs into one synchronized show, without affecting a private show", () => {
				const demo = new DemoDriver(switches);
				const hubs = [demo.hub, demo.universe.startServer(1)];
				const owner = demo.joinAndPlay(OWNER_USER_ID);
				const [sameHubPlayer, otherHubPlayer, privateShowPlayer] = [
					demo.joinAndPlay(102),
					demo.joinAndPlay(103, hubs[1]),
					demo.joinAndPlay(104),
				];
				const getGateStates = () =>
					hubs.map(({ game: model }) => model.FindFirstChild("Gate", true)!.GetAttribute("Enabled"));
				const unauthorizedCall = new Probe(sameHubPlayer).start(
					`return require(game.ReplicatedStorage.Showrunner).Show.direct({ action = "start" }).reason`,
				);
				demo.moveCharacter(privateShowPlayer, "ShowPad");
				expectDeepEqual(
					[unauthorizedCall.value, sameHubPlayer.read().includes("Console"), getGateStates()],
					["NotPermitted", false, [false, false]],
				);

				demo.runConsoleCommand(owner, "Start", "Start it");
				demo.universe.advance(3);
				expectDeepEqual(getGateStates(), [true, true]);
				for (const player of [sameHubPlayer, otherHubPlayer]) demo.moveCharacter(player, "Gate");
				demo.waitForText(privateShowPlayer, "0:01 of 3:00", 25);
				demo.runConsoleCommand(owner, "Contest", "Go there");
				demo.universe.advance(3.5);
				expectDeepEqual(
					[sameHubPlayer.server !== otherHubPlayer.server, demo.getSceneStatus(sameHubPlayer)],
					[true, demo.getSceneStatus(otherHubPlayer)],
				);
				expectContains(
					`${demo.getSceneStatus(sameHubPlayer)} ${demo.getSceneStatus(privateShowPlayer)}`,
					"Contest 1.",
					"Opening 6.",
				);

				demo.runConsoleCommand(owner, "End show", "End it");
				for (const player of [sameHubPlayer, otherHubPlayer]) demo.waitForText(player, "Join a show", 20);
				expectDeepEqual(getGateStates(), [false, false]);
				demo.expectNoErrorsOrWarnings();
			});
		});
	}

	it("is playable with only a gamepad", () => {
		const demo = new DemoDriver();
		const player: SimulatedPlayer = demo.hub.join(102);
		demo.universe.advance(0.5);
		const gamepad = new Gamepad(player.game!);
		const pressAndGetSelection = (key: Enum.KeyCode["Name"]) => {
			gamepad.press(key);
			demo.universe.advance(0.5);
			return (gamepad.getSelectedObject() as TextButton | undefined)?.Text ?? "nothing";
		};
		expect(pressAndGetSelection("DPadDown")).to.equal("Play");
		expect(pressAndGetSelection("ButtonA")).to.equal("nothing");
		demo.waitForText(player, "Y: menu");
		expect(pressAndGetSelection("ButtonY")).to.equal("Join a show");
		gamepad.moveSelection(gamepad.getSelectedObject()!.Parent!.FindFirstChild("Music"));
		expectDeepEqual((["ButtonA", "ButtonA", "ButtonB"] as const).map(pressAndGetSelection), [
			"Mute",
			"Unmute",
			"nothing",
		]);
		expect(player.read().includes("Unmute")).to.equal(false);
		demo.expectNoErrorsOrWarnings();
	});

	it("shows confetti and announcements to every player, including on the start screen and on another hub", () => {
		const demo = new DemoDriver();
		const owner = demo.joinAndPlay(OWNER_USER_ID);
		const audience = [owner, demo.hub.join(102), demo.joinAndPlay(103, demo.universe.startServer(1))];
		const getConfettiStates = () =>
			audience.map((player) => getPlayerGui(player).FindFirstChild("Confetti") !== undefined);
		for (const text of ["Console", "Gold confetti"]) demo.pressButton(owner, text);
		owner.fill("Announcement", "<b>Doors</b> open soon");
		demo.universe.advance(0.5);
		demo.pressButton(owner, "Send it");
		demo.universe.advance(4);
		expectDeepEqual(getConfettiStates(), [true, true, true]);
		for (const player of audience) demo.waitForText(player, "<b>Doors</b> open soon");
		demo.universe.advance(8);
		expectDeepEqual(getConfettiStates(), [false, false, false]);
		demo.expectNoErrorsOrWarnings();
	});

	it("restores a private show's playback position after a server restart", () => {
		const demo = new DemoDriver();
		const player = demo.joinAndPlay(102);
		demo.moveCharacter(player, "ShowPad");
		demo.waitForText(player, "0:03 of 3:00", 25);
		const showServer = player.server!;
		showServer.restart(2);
		demo.universe.advance(12);
		expect(player.server !== showServer).to.equal(true);
		demo.waitForText(player, "0:15 of 3:00", 0.5);
		expectContains(demo.getSceneStatus(player), "Opening 15.");
		demo.expectNoErrorsOrWarnings();
	});

	it("keeps the gamepad selection in the console while the start screen is open", () => {
		const demo = new DemoDriver();
		const owner = demo.hub.join(OWNER_USER_ID);
		demo.universe.advance(1);
		const gamepad = new Gamepad(owner.game!);
		const pressAndGetSelection = (...keys: Array<Enum.KeyCode["Name"]>) => {
			for (const key of keys) gamepad.press(key);
			demo.universe.advance(1.5);
			return (gamepad.getSelectedObject() as TextButton | undefined)?.Text;
		};
		expectDeepEqual(
			[pressAndGetSelection("ButtonL1", "ButtonR1"), pressAndGetSelection("ButtonB")],
			["Hold", "Play"],
		);
	});

	it("changes lamp brightness with the music in each scene", () => {
		const demo = new DemoDriver();
		const player = demo.joinAndPlay(OWNER_USER_ID);
		demo.moveCharacter(player, "ShowPad");
		demo.waitForText(player, "Good evening", 30);
		for (const scene of ["Opening", "Contest", "Finale"]) {
			demo.runConsoleCommand(player, scene, "Go there");
			demo.universe.advance(4);
			const light = player
				.game!.FindFirstChild("ScenesClient", true)!
				.FindFirstChild(scene)!
				.FindFirstChild("Glow", true);
			const brightnessValues = new Set<number>();
			for (const _ of $range(1, 10)) {
				demo.universe.advance(0.2);
				brightnessValues.add((light as PointLight).Brightness);
			}
			expectDeepEqual([scene, brightnessValues.size() > 3], [scene, true]);
		}
		demo.expectNoErrorsOrWarnings();
	});

	it("plays every scene when no asset loads", () => {
		const demo = new DemoDriver();
		const player = demo.joinAndPlay(OWNER_USER_ID);
		const assetIds = new Probe(demo.hub).get<Map<string, number>>(
			"return require(game.ReplicatedStorage.Demo.assets)",
		);
		for (const [, id] of assetIds) demo.universe.setAsset(id, { fails: true });
		demo.moveCharacter(player, "ShowPad");
		demo.waitForText(player, "Everyone here sees this same second", 40);
		demo.waitForText(player, "Stand in the spotlight", 50);
		demo.waitForText(player, "Moon wins", 125);
		const ball = player.game!.GetService("Workspace").FindFirstChild("Ball", true) as Part;
		expect(ball.Position.Y).to.be.near(23, 0.01);
		demo.waitForText(player, "Join a show", 15);
		expectDeepEqual(demo.universe.errors, []);
	});
};
