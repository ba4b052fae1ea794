// Also writes an image of each state to out/pictures, which is the source of the images in the docs.
import { drawGui, findTextProblems } from "../../../rehearsal/preview";
import { createVector2 } from "../../../rehearsal/simulator/datatypes/vectors";
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { checkNodeArgument } from "../../../rehearsal/simulator/instances/proxy";
import { createNode } from "../../../rehearsal/simulator/instances/tree";
import { expectDeepEqual } from "../../support/assertions";
import { ConsoleDriver, openConsolePlace, SHOW_ALIAS, CONSOLE_SETUP_SOURCE } from "../../support/console";
import { DIRECTOR_RULES } from "../../support/shows";

const OUTPUT_DIRECTORY = `${host.root}/out/pictures`;
/** Each size is the safe area, which excludes Roblox's top bar. */
const SCREENS = [
	["small", 568, 262, true],
	["phone", 750, 311, true],
	["upright", 375, 609, true],
	["desktop", 1280, 662, false],
] as const;
const MIN_TOUCH_TARGET_PIXELS = 44;
const SCENES = { Opening: { length: 214 }, Duet: { length: 187 }, Finale: { length: 305 }, Encore: { length: 160 } };
const STARTUP_SOURCE = `Show.schedule({ scenes = { "Opening", "Duet", "Finale", "Encore" }, startsAt = START + 200, every = 3600 })
	${DIRECTOR_RULES} Show.enableConsole({ title = "Winter concert", cues = { "Confetti", "Lasers", "Snowfall", { name = "Fireworks", confirm = true } } })`;
/** Stubs the statistics with an audience that is too large to simulate. */
const STUB_STATS_SOURCE = `game.ReplicatedStorage.ShowrunnerRemotes.ShowConsoleHouse.OnServerInvoke = function()
	return _G.failure or { ok = true, takenAt = workspace:GetServerTimeNow(), servers = 2140, players = 104380, isSampled = true,
		answers = 200, silentServers = 0, clients = 98000, soundLoaded = 0.992, soundInStep = 0.91,
		scenes = { { name = "Duet", servers = 2118, players = 103350 }, { name = "Opening", servers = 22, players = 1030 } },
		failingAssets = { { text = "rbxassetid://1843404009", count = 830 } },
		cueErrors = { { text = 'Scene "Duet" (Client), schedule at 62 s, OnStart: Spotlight is not a valid member of Folder "Workspace.Stage"', count = 120 } } }
end`;

type Rectangle = { position: readonly number[]; size: readonly number[] };

function doRectanglesOverlap(a: Rectangle | undefined, b: Rectangle | undefined) {
	if (a === undefined || b === undefined) return false;
	return [0, 1].every(
		(axis) =>
			a.position[axis] < b.position[axis] + b.size[axis] && b.position[axis] < a.position[axis] + a.size[axis],
	);
}

/** Returns the areas of the open or closed console that receive input. */
function getInteractiveAreas(driver: ConsoleDriver) {
	return ["Launcher", "Panel", "Tabs"].mapFiltered(
		(name) => driver.findElement(name) && driver.getElementArea(driver.findElement(name)),
	);
}

export = () => {
	it("lays out every state without clipped text, small touch targets or overlap with the touch controls", () => {
		const driver = openConsolePlace(STARTUP_SOURCE, {}, SCENES);
		const { place } = driver;
		const problems: string[] = [];
		const checkLayout = (state: string, tab?: string) => {
			for (const [screen, width, height, hasTouch] of SCREENS) {
				driver.setScreen(width, height, hasTouch);
				if (tab !== undefined && driver.client.machine.read().includes(tab)) driver.pressButtons(tab);
				const layoutProblems = findTextProblems(driver.getPlayerGui(), width, height, true).filter(
					// The text box scrolls during input.
					(problem) => problem.find("(Announcement) is truncated", 1, true)[0] === undefined,
				);
				fs.writeFile(
					`${OUTPUT_DIRECTORY}/console-${state}-${screen}.svg`,
					drawGui(driver.getPlayerGui(), width, height),
				);
				const controls = driver
					.getPlayerGui()
					.GetDescendants()
					.filter((item) => item.IsA("GuiButton") || item.IsA("TextBox"));
				if (screen === "small")
					for (const control of controls)
						if (
							math.min(...(driver.getElementArea(control)?.size ?? [MIN_TOUCH_TARGET_PIXELS])) <
							MIN_TOUCH_TARGET_PIXELS
						)
							layoutProblems.push(`${control.Name} is too small`);
				const touchControls = [20, width - 95].map((left) => ({
					position: [left, height - 95],
					size: [75, 75],
				}));
				if (
					hasTouch &&
					getInteractiveAreas(driver).some((area) =>
						touchControls.some((touchControl) => doRectanglesOverlap(area, touchControl)),
					)
				)
					layoutProblems.push("the console overlaps a touch control");
				for (const problem of layoutProblems) problems.push(`${state}, ${screen}: ${problem}`);
			}
		};
		fs.writeDir(OUTPUT_DIRECTORY);
		place.server.get(STUB_STATS_SOURCE);

		checkLayout("closed");
		driver.pressButtons("Console");
		checkLayout("countdown");
		place.server.start(`${SHOW_ALIAS} Show.direct({ action = "switch", scene = "Duet", time = 62 })`);
		place.advance(4);
		driver.pressButtons("Snowfall");
		checkLayout("cues", "Cues");
		checkLayout("house", "House");
		driver.pressButtons("Hold");
		place.advance(3);
		place.server.machine.restart(300);
		checkLayout("held", "Show");
		driver.pressButtons("Release");
		checkLayout("question");
		driver.pressButtons("Cancel", "Cues");
		driver.fillTextBox("Announcement", "We are back in two minutes. ".rep(7));
		checkLayout("announce");
		driver.pressButtons("Cancel");
		driver.fillTextBox("SeekTime", "soon");
		place.server.get(`_G.failure = { ok = false, reason = "MessagingUnavailable" }`);
		checkLayout("stale", "House");
		driver.pressButtons("Close");
		checkLayout("held-closed");
		expectDeepEqual(problems, []);
		expectDeepEqual(place.universe.errors, []);
	});

	it("scrolls a long running order to the scene that is playing", () => {
		const driver = openConsolePlace(
			`Show.schedule({ scenes = table.create(30, "Notice"), startsAt = START - 100 }) ${DIRECTOR_RULES}`,
		);
		driver.setScreen(568, 262, true);
		driver.pressButtons("Console");
		for (const name of ["Scene19", "Scene20", "Scene21"]) {
			const [rowArea, listArea] = [name, "Order"].map((elementName) =>
				driver.getElementArea(driver.findElement(elementName))!,
			);
			const top = rowArea.position[1] - listArea.position[1];
			expectDeepEqual(
				[name, driver.findElement(name).FindFirstChild("Progress", true) !== undefined],
				[name, true],
			);
			expectDeepEqual([top >= 0, top + MIN_TOUCH_TARGET_PIXELS <= listArea.size[1]], [true, true]);
			driver.place.advance(4);
		}
	});

	it("does not overlap an open chat window", () => {
		const driver = openConsolePlace();
		const service = checkNodeArgument(driver.client.machine.game!.GetService("TextChatService"));
		const chatWindow = createNode(service.world, "ChatWindowConfiguration", undefined, service);
		driver.pressButtons("Console");
		for (const [width, height, chatWidth] of [
			[375, 609, 359],
			[750, 311, 330],
			[1024, 710, 475],
		]) {
			chatWindow.values
				.set("AbsolutePosition", createVector2(8, 4))
				.set("AbsoluteSize", createVector2(chatWidth, 170));
			driver.setScreen(width, height, true);
			const chat = { position: [8, 4], size: [chatWidth, 170] };
			expectDeepEqual(
				[width, getInteractiveAreas(driver).map((area) => doRectanglesOverlap(area, chat))],
				[width, [false, false]],
			);
		}
	});

	it("does not overlap the seek bar", () => {
		const driver = openConsolePlace(
			`${CONSOLE_SETUP_SOURCE} require(game.ReplicatedStorage.Showrunner).Sequencer.setSeekingPermissions({ placeIDs = { 1 }, userIDs = { 101 } })`,
		);
		const seekBar = driver.getPlayerGui().FindFirstChild("ShowrunnerSeekBar")!;
		const getSeekBarAreas = () =>
			["Panel", "List"].mapFiltered(
				(name) =>
					seekBar.FindFirstChild(name, true) && driver.getElementArea(seekBar.FindFirstChild(name, true)!),
			);
		for (const [screen, width, height, hasTouch] of SCREENS) {
			driver.setScreen(width, height, hasTouch);
			const visibleAreaCounts = ["Choose a scene", "Choose a scene", "Console", "Close"].map((text) => {
				driver.pressButtons(text);
				expectDeepEqual(
					[
						screen,
						text,
						getSeekBarAreas().some((area) =>
							getInteractiveAreas(driver).some((other) => doRectanglesOverlap(area, other)),
						),
					],
					[screen, text, false],
				);
				return [getSeekBarAreas().size(), getInteractiveAreas(driver).size()].join(",");
			});
			expectDeepEqual(visibleAreaCounts, [screen === "desktop" ? "2,1" : "2,0", "1,1", "0,2", "1,1"]);
		}
	});
};
