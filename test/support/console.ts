// Drives the console as a director, in a place that has a show.
import { getScreenArea } from "../../rehearsal/preview";
import { createVector2 } from "../../rehearsal/simulator/datatypes/vectors";
import type { SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import { checkNodeArgument } from "../../rehearsal/simulator/instances/proxy";
import { expectContains } from "./assertions";
import { getPlayerGui } from "./demo";
import type { PlaceSetup, Probe, TestPlace } from "./probe";
import type { SceneSetup } from "./scenes";
import { DIRECTOR_RULES, openShow } from "./shows";

export const SCHEDULE_SOURCE = `Show.schedule({ scenes = { "Opening", "Finale" }, startsAt = START })`;
export const SHOW_ALIAS = `local Show = Showrunner.Show`;
/** Frames dominate the CPU time of the console's specs. */
const FRAME_RATE = 20;
const CUE_BUTTONS = `{ "Confetti", { name = "Confetti", label = "Gold", data = { colour = "badword" } }, { name = "Blackout", confirm = true } }`;
export const CONSOLE_SETUP_SOURCE = `${SCHEDULE_SOURCE} ${DIRECTOR_RULES} Show.enableConsole({ cues = ${CUE_BUTTONS} })`;

/** Sets a client's screen and input type. `width` and `height` are those of the safe area. */
export function setDevice(player: SimulatedPlayer, width: number, height: number, hasTouch: boolean): void {
	const dataModel = player.game!;
	checkNodeArgument(dataModel.GetService("Workspace").CurrentCamera!).values.set(
		"ViewportSize",
		createVector2(width, height),
	);
	checkNodeArgument(dataModel.GetService("UserInputService")).values.set("TouchEnabled", hasTouch);
}

export class ConsoleDriver {
	/** The size of the screen's safe area. */
	screenSize: [number, number] = [1280, 662];

	constructor(
		readonly place: TestPlace,
		readonly client: Probe<SimulatedPlayer>,
	) {}

	getPlayerGui(): Instance {
		return getPlayerGui(this.client.machine);
	}

	hasConsole(): boolean {
		return this.getPlayerGui().FindFirstChild("ShowrunnerConsole") !== undefined;
	}

	findElement(name: string): TextButton {
		return this.getPlayerGui().FindFirstChild("ShowrunnerConsole")!.FindFirstChild(name, true) as TextButton;
	}

	getElementArea(object: Instance): ReturnType<typeof getScreenArea> {
		return getScreenArea(object, this.getPlayerGui(), this.screenSize[0], this.screenSize[1]);
	}

	/** Presses each button by its text, and advances half a second after each. */
	pressButtons(...texts: string[]): void {
		for (const text of texts) {
			this.client.machine.press(text);
			this.place.advance(0.5);
		}
	}

	fillTextBox(name: string, text: string): void {
		this.client.machine.fill(name, text);
		this.place.advance(0.5);
	}

	expectTexts(...texts: string[]): void {
		expectContains(this.client.machine.read().join(" | "), ...texts);
	}

	/** Changes the client's device, and advances until the console has rendered. */
	setScreen(width: number, height: number, hasTouch: boolean): void {
		this.screenSize = [width, height];
		setDevice(this.client.machine, width, height, hasTouch);
		this.place.advance(0.55);
	}
}

/** Opens a place that player 101, a director, joined one second ago. */
export function openConsolePlace(
	startupSource = CONSOLE_SETUP_SOURCE,
	setup?: PlaceSetup,
	scenes?: Record<string, SceneSetup>,
): ConsoleDriver {
	const place = openShow(startupSource, { ...setup, frameRate: FRAME_RATE }, scenes);
	const driver = new ConsoleDriver(place, place.join());
	place.advance(1);
	return driver;
}
