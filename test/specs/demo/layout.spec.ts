// Also writes an image of each screen to out/pictures, which is the source of the images in the docs.
import { getScreenArea, drawGui, findTextProblems } from "../../../rehearsal/preview";
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { expectDeepEqual } from "../../support/assertions";
import { setDevice } from "../../support/console";
import { DemoDriver, getPlayerGui, OWNER_USER_ID } from "../../support/demo";

const OUTPUT_DIRECTORY = `${host.root}/out/pictures`;
/** The heights exclude the 58 pixels of Roblox's top bar. */
const SCREEN_SIZES = [
	["small", 568, 262],
	["phone", 667, 317],
	["desktop", 1280, 662],
] as const;
const MIN_TOUCH_TARGET_PIXELS = 44;

export = () => {
	it("has no clipped or overlapping text, and no button below the minimum touch size, on any screen", () => {
		const demo = new DemoDriver();
		const problems: string[] = [];
		const checkScreen = (name: string, player: SimulatedPlayer) => {
			demo.universe.advance(0.75);
			const gui = getPlayerGui(player);
			const buttons = gui.GetDescendants().filter((descendant) => descendant.IsA("GuiButton"));
			for (const [sizeName, width, height] of SCREEN_SIZES) {
				fs.writeFile(`${OUTPUT_DIRECTORY}/demo-${name}-${sizeName}.svg`, drawGui(gui, width, height));
				for (const problem of findTextProblems(gui, width, height, true))
					problems.push(`${name}, ${sizeName}: ${problem}`);
			}
			for (const button of buttons) {
				const size = getScreenArea(button, gui, SCREEN_SIZES[0][1], SCREEN_SIZES[0][2])?.size ?? [
					MIN_TOUCH_TARGET_PIXELS,
				];
				if (math.min(...size) < MIN_TOUCH_TARGET_PIXELS) problems.push(`${name}: ${button.Name} is too small`);
			}
		};
		fs.writeDir(OUTPUT_DIRECTORY);

		const owner = demo.hub.join(OWNER_USER_ID);
		setDevice(owner, SCREEN_SIZES[0][1], SCREEN_SIZES[0][2], true);
		checkScreen("start", owner);
		demo.pressButton(owner, "Play");
		const [member, invitedPlayer] = [102, 103, 104].map((userId) => demo.joinAndPlay(userId));
		checkScreen("hub", owner);
		demo.pressButton(owner, "Party");
		for (const { name } of [member, invitedPlayer]) demo.pressButton(owner, "Invite", name);
		demo.pressButton(member, "Accept");
		checkScreen("party", owner);
		checkScreen("invite", invitedPlayer);
		demo.moveCharacter(owner, "Star");
		checkScreen("toast", owner);
		demo.universe.advance(2);
		for (const panel of ["Music", "Me"]) {
			demo.pressButton(owner, panel);
			checkScreen(panel.lower(), owner);
		}
		demo.pressButton(owner, "Me");
		for (const text of ["Console", "Cues", "Confetti"]) demo.pressButton(owner, text);
		owner.fill("Announcement", "The headline starts in five minutes. Find your friends, and meet at the gate!");
		demo.universe.advance(0.5);
		for (const text of ["Send it", "Close"]) demo.pressButton(owner, text);
		demo.universe.advance(2.5);
		checkScreen("announcement", member);
		demo.pressButton(invitedPlayer, "Decline");
		demo.moveCharacter(invitedPlayer, "ShowPad");
		checkScreen("pad", invitedPlayer);
		demo.moveCharacter(invitedPlayer, "PlotPad");
		demo.pressButton(owner, "Join a show");
		demo.waitForText(owner, "Leaving in", 15);
		checkScreen("queue", owner);
		demo.waitForText(invitedPlayer, "Place block", 10);
		checkScreen("plot", invitedPlayer);

		demo.waitForText(owner, "Good evening", 45);
		for (const player of [owner, member]) setDevice(player, SCREEN_SIZES[0][1], SCREEN_SIZES[0][2], true);
		checkScreen("opening", owner);
		demo.runConsoleCommand(owner, "Contest", "Go there");
		demo.waitForText(owner, "Moon 1", 12);
		checkScreen("contest", member);
		demo.runConsoleCommand(owner, "End show", "End it");
		demo.waitForText(member, "Going home", 5);
		checkScreen("result", member);
		expectDeepEqual(problems, []);
		demo.expectNoErrorsOrWarnings();
	});
};
