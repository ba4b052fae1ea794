import { pressButton, findTextProblems, typeInto, getVisibleTexts } from "../../../rehearsal/preview";
import { Gamepad, Pointer } from "../../../rehearsal/simulator/input/devices";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import type { PlaceSetup, Probe } from "../../support/probe";
import { openScenes, SceneSetup, SWITCH_SETS } from "../../support/scenes";

const SCENES: Record<string, SceneSetup> = {
	Opening: { length: 200, server: `Schema.OnRun = function() log("run") end` },
	Finale: { length: 100 },
	Secret: { parentService: "ServerStorage" },
};
const PERMIT_FIRST_PLAYER = "Sequencer.setSeekingPermissions({ placeIDs = { 1 }, userIDs = { 101 } })";
// The roblox-ts runtime registers each loaded module in _G.
const COUNT_SEEK_BAR_MODULES = `local count = 0
	for module in _G do
		local path = if typeof(module) == "Instance" then module:GetFullName() else ""
		if path:find("roact") or path:find("flipper") or path:find("seek%-bar%.mount") or path:find("seek%-bar%.view") then count += 1 end
	end
	return count`;

const getPlayerGui = (client: Probe<SimulatedPlayer>) =>
	client.machine.game!.GetService("Players").LocalPlayer.FindFirstChild("PlayerGui")!;
const hasSeekBar = (client: Probe<SimulatedPlayer>) =>
	getPlayerGui(client).FindFirstChild("ShowrunnerSeekBar") !== undefined;

/** Starts a live server with one permitted player, and "Opening" paused at 20 s. */
function openSeekBar(setup?: PlaceSetup, scenes = SCENES) {
	const place = openScenes(scenes, setup);
	const client = place.join();
	place.server.get(`${PERMIT_FIRST_PLAYER} Sequencer.loadScene("Opening", 20) Sequencer.pause()`);
	place.advance(1);
	place.server.takeLog();
	const gui = getPlayerGui(client);
	return {
		place,
		client,
		gui,
		findGui: (name: string) => gui.FindFirstChild(name, true) as TextButton,
		getStatus: () =>
			place.server.get<{ scene: string; time: number; state: string }>("return Sequencer.getStatus()"),
		pressAndWait: (text: string) => {
			pressButton(gui, text);
			place.advance(1);
		},
	};
}

export = () => {
	for (const switches of SWITCH_SETS) {
		it(`follows permission changes, and loads no module on other clients (${switches.signals})`, () => {
			const place = openScenes(SCENES, { switches });
			const [firstClient, secondClient] = [place.join(), place.join()];
			const getVisibilityAfter = (command: string) => {
				place.server.start(command);
				place.advance(1);
				return [hasSeekBar(firstClient), hasSeekBar(secondClient)];
			};
			expectDeepEqual(getVisibilityAfter(""), [false, false]);
			expectDeepEqual(getVisibilityAfter(PERMIT_FIRST_PLAYER), [true, false]);
			expectDeepEqual(getVisibilityAfter("game.Players:GetPlayers()[1]:LoadCharacterAsync()"), [true, false]);
			expectDeepEqual(
				[
					firstClient.get<number>(COUNT_SEEK_BAR_MODULES) > 0,
					secondClient.get(COUNT_SEEK_BAR_MODULES),
					secondClient.machine.census().frameConnections,
				],
				[true, 0, 1],
			);
			const accessCall = secondClient.start(
				"return game.ReplicatedStorage.ShowrunnerRemotes.SeekBarAccess:InvokeServer()",
			);
			place.advance(0.5);
			expectDeepEqual(accessCall.value, { ok: false, reason: "NotPermitted" });

			expectDeepEqual(getVisibilityAfter(PERMIT_FIRST_PLAYER.gsub("101", "102")[0]), [false, true]);
			expectDeepEqual(getVisibilityAfter("Sequencer.setSeekBarEnabled(false)"), [false, false]);
			expectDeepEqual(getVisibilityAfter("Sequencer.setSeekBarEnabled(true)"), [false, true]);
			const census = firstClient.machine.census();
			getVisibilityAfter(PERMIT_FIRST_PLAYER);
			expectDeepEqual(getVisibilityAfter("Sequencer.setSeekingPermissions({})"), [false, false]);
			expectDeepEqual(firstClient.machine.census(), census);
			place.expectNoErrorsOrWarnings();
		});

		it(`loads the first scene, pauses, plays and replays (${switches.signals})`, () => {
			const place = openScenes(SCENES, { switches });
			place.server.get(PERMIT_FIRST_PLAYER);
			const client = place.join();
			place.advance(1);
			const getStateAfterPress = (text: string) => {
				pressButton(getPlayerGui(client), text);
				place.advance(1);
				return place.server.get<string>(
					`local status = Sequencer.getStatus() return status and status.scene .. " " .. status.state or "None"`,
				);
			};
			expectDeepEqual(getStateAfterPress("Play"), "None");
			expectContains(getVisibleTexts(getPlayerGui(client)).join("|"), "No scene is loaded");
			expectDeepEqual(["Choose a scene", "Secret", "Pause", "Play"].map(getStateAfterPress), [
				"None",
				"Secret Playing",
				"Secret Paused",
				"Secret Playing",
			]);
			place.advance(30);
			expectDeepEqual(getStateAfterPress("Replay"), "Secret Playing");
			place.expectNoErrorsOrWarnings();
		});

		for (const device of ["Mouse", "Touch"] as const) {
			it(`scrubs by ${device} within the rate limit, and seeks to the release position (${switches.signals})`, () => {
				const { place, findGui, getStatus } = openSeekBar({ switches });
				const pointer = new Pointer(findGui("Track"), device, 0.1);
				for (const frame of $range(1, 300)) {
					pointer.moveTo(0.1 + frame / 600);
					place.advance(1 / 60);
					expectNear(findGui("Handle").Position.X.Scale, 0.1 + frame / 600);
				}
				pointer.release();
				for (const _ of $range(1, 60)) {
					place.advance(1 / 60);
					expectNear(findGui("Handle").Position.X.Scale, 0.6);
				}
				pointer.moveTo(0.9);
				place.advance(1);
				expectNear(getStatus().time, 120);
				expectNear(place.server.log.size(), 15, 5);
				place.expectNoErrorsOrWarnings();
			});
		}
	}

	it("appears for every player in Studio, unless it is disabled", () => {
		const results = ["", "Sequencer.setSeekBarEnabled(false)"].map((command) => {
			const place = openScenes(SCENES, { studio: true });
			const client = place.join();
			place.server.get(`${command} Sequencer.loadScene("Opening")`);
			place.advance(1);
			return [hasSeekBar(client), client.get<number>(COUNT_SEEK_BAR_MODULES) > 0];
		});
		expectDeepEqual(results, [
			[true, true],
			[false, false],
		]);
	});

	it("uses the latest permissions if they change repeatedly or during a slow check", () => {
		const place = openScenes(SCENES);
		const client = place.join();
		place.server.get(
			"Sequencer.setSeekingPermissions({ placeIDs = { 1 }, allow = function() task.wait(2) return true end })",
		);
		place.advance(1);
		place.server.get("Sequencer.setSeekingPermissions({ placeIDs = { 1 } })");
		place.advance(3);
		expect(client.get(COUNT_SEEK_BAR_MODULES)).to.equal(0);
		for (const index of $range(1, 20)) {
			place.server.get(
				index === 20 ? PERMIT_FIRST_PLAYER : "Sequencer.setSeekingPermissions({ placeIDs = { 1 } })",
			);
			place.advance(0.15);
		}
		place.advance(2);
		expect(hasSeekBar(client)).to.equal(true);
	});

	it("ignores a second touch, and seeks to the scene's end only when the handle is released", () => {
		const { place, findGui, getStatus } = openSeekBar();
		const scrubTouch = new Pointer(findGui("Track"), "Touch", 0.5);
		const otherTouch = new Pointer(findGui("Length"), "Touch", 0);
		otherTouch.moveTo(1);
		otherTouch.release();
		place.advance(1);
		expectNear(getStatus().time, 100);
		scrubTouch.moveTo(1.5);
		place.advance(1);
		expectDeepEqual(getStatus().state, "Paused");
		scrubTouch.release();
		place.advance(1);
		expectDeepEqual(getStatus().state, "Finished");
	});

	it("cancels a scrub when the scene changes", () => {
		const { place, findGui, getStatus } = openSeekBar();
		const pointer = new Pointer(findGui("Track"), "Mouse", 0.5);
		place.advance(1);
		place.server.get(`Sequencer.loadScene("Finale", 0)`);
		place.advance(1);
		pointer.moveTo(0.9);
		pointer.release();
		place.advance(1);
		expectNear(getStatus().time, 2);
	});

	it("scrubs and loads scenes with a gamepad", () => {
		const { place, client, findGui, getStatus } = openSeekBar();
		const gamepad = new Gamepad(client.machine.game!);
		const getTimeAfter = (action: () => void) => {
			action();
			place.advance(1);
			return getStatus().time;
		};
		expectNear(
			getTimeAfter(() => gamepad.press("DPadRight")),
			20,
		);
		gamepad.moveSelection(findGui("Track"));
		expectNear(
			getTimeAfter(() =>
				(["DPadRight", "DPadRight", "DPadRight", "DPadLeft"] as const).forEach((key) => gamepad.press(key)),
			),
			30,
		);
		expectNear(
			getTimeAfter(() => gamepad.tiltThumbstick(0.3, 0.9)),
			30,
		);
		getTimeAfter(() => gamepad.tiltThumbstick(1));
		expectNear(
			getTimeAfter(() => gamepad.moveSelection(findGui("Scene"))),
			70,
			1,
		);

		gamepad.press("ButtonA");
		expectDeepEqual(getVisibleTexts(gamepad.getSelectedObject()!), ["Opening"]);
		gamepad.moveSelection(findGui("Scene1"));
		getTimeAfter(() => gamepad.press("ButtonA"));
		expectDeepEqual([getStatus().scene, gamepad.getSelectedObject()?.Name], ["Finale", "Scene"]);
		place.expectNoErrorsOrWarnings();
	});

	it("seeks to a typed time, and shows a notice for an invalid one", () => {
		const { place, gui, findGui, getStatus } = openSeekBar();
		const enterTime = (text: string) => {
			typeInto(findGui("Time"), text);
			place.advance(1);
			return getVisibleTexts(gui).join("|");
		};
		expectContains(enterTime("95.5"), "1:35.5");
		expectContains(enterTime("<b>soon</b>"), `"<b>soon</b>" is not a time`, "1:35.5");
		expect(findGui("Notice").RichText).to.equal(false);
		expectContains(enterTime("é".rep(500)), `"${"é".rep(20)}..." is not a time`);
		expectContains(enterTime("4:00"), "past the end", "3:20.0");
		expectNear(getStatus().time, 95.5);
		enterTime("0:01:05");
		expectDeepEqual([getStatus().time, findGui("Notice") === undefined], [65, true]);
		place.expectNoErrorsOrWarnings();
	});

	it("lists scenes that were added later, and shows why a scene cannot load", () => {
		const { place, gui, pressAndWait } = openSeekBar();
		place.server.get(`Instance.new("Folder", game.ReplicatedStorage.SequencerScenes).Name = "Draft"`);
		pressAndWait("Opening");
		pressAndWait("Draft");
		expectContains(getVisibleTexts(gui).join("|"), "TimeLength");
		place.advance(10);
		expect(gui.FindFirstChild("Notice", true)).to.equal(undefined);
	});

	it("changes no GUI while paused or collapsed, and only the time display while playing", () => {
		const { place, client, gui, pressAndWait } = openSeekBar();
		client.get(
			`for _, item in game.Players.LocalPlayer.PlayerGui:GetDescendants() do item.Changed:Connect(function() log(item.Name) end) end`,
		);
		const getChangedNames = () => {
			client.takeLog();
			const trafficBefore = client.machine.traffic();
			place.advance(3);
			expectDeepEqual([client.machine.traffic(), client.machine.census().frameConnections], [trafficBefore, 1]);
			return [...new Set(client.log)].sort();
		};
		expectDeepEqual(getChangedNames(), []);
		pressAndWait("Play");
		expectDeepEqual(getChangedNames(), ["Handle", "Played", "Time"]);
		pressAndWait("Hide");
		expectDeepEqual([getChangedNames(), getVisibleTexts(gui)], [[], ["Seek"]]);
		pressAndWait("Seek");
		expectNear(tonumber((gui.FindFirstChild("Time", true) as TextBox).Text.sub(3)), 29, 0.3);
	});

	it("fits phone and desktop screens, with many scenes and long names", () => {
		const scenes: Record<string, SceneSetup> = { ...SCENES, Opening: { length: 4000 } };
		for (const index of $range(1, 12))
			scenes[`Act ${index}, in which the whole cast returns for one more song`] = {};
		const { place, gui, findGui, pressAndWait } = openSeekBar({}, scenes);
		const expectTextFits = () => {
			for (const [width, height] of [
				[320, 568],
				[375, 667],
				[667, 375],
				[1920, 1080],
			]) {
				expectDeepEqual(findTextProblems(gui, width, height), []);
			}
		};
		typeInto(findGui("Time"), "1:01:35");
		typeInto(findGui("Time"), "soon");
		place.advance(1);
		expectTextFits();
		pressAndWait("Opening");
		expectContains(getVisibleTexts(findGui("Scene2"))[0], "Act 2,");
		expectTextFits();
		pressAndWait("Hide");
		expectTextFits();
	});
};
