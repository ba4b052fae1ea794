// Mounts the console. This module and its imports are loaded only on a client that has received a ConsoleState.
import Roact from "@rbxts/roact";
import { Players } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { onFrame } from "../../../../core/clock";
import { isPanelExpanded, onPanelExpandedChanged, setPanelExpanded } from "../../../../ui/expanded-panels";
import type { ConsoleState } from "../../console-protocol";
import { ConsoleController } from "./controller";
import { GamepadControl } from "./gamepad";
import { computeLayout } from "./layout";
import { readScreenInfo } from "./screen";
import { ConsoleView } from "./view/console-view";

const GUI_NAME = "ShowrunnerConsole";
/** Above the seek bar and a start screen. */
const DISPLAY_ORDER = 1000;
/** The render interval without input. The console's clocks display whole seconds. */
const RENDER_INTERVAL_SECONDS = 0.5;

class MountedConsole {
	private readonly controller: ConsoleController;
	private readonly gamepad: GamepadControl;
	private readonly trove = new Trove();
	private mountedGui?: { gui: ScreenGui; tree: Roact.Tree };
	private nextRenderTime = 0;

	constructor(state: ConsoleState) {
		// Rendering is deferred to the next frame, so that it never starts inside an event handler of the tree.
		const invalidate = (): void => {
			this.nextRenderTime = 0;
		};
		const controller = new ConsoleController(state, invalidate);
		this.controller = controller;
		this.gamepad = new GamepadControl({
			toggleConsole: () => controller.setOpen(!controller.isOpen),
			goBack: () => controller.goBack(),
			onDeviceChanged: invalidate,
		});
		this.trove.add(onFrame((now) => now >= this.nextRenderTime && this.render(now)));
		this.trove.add(onPanelExpandedChanged("SeekBar", invalidate));
	}

	setState(state: ConsoleState): void {
		this.controller.state = state;
		this.nextRenderTime = 0;
	}

	destroy(): void {
		this.trove.clean();
		this.unmountGui();
		this.gamepad.destroy();
		setPanelExpanded("Console", false);
	}

	private unmountGui(): void {
		if (this.mountedGui === undefined) return;
		Roact.unmount(this.mountedGui.tree);
		this.mountedGui.gui.Destroy();
		this.mountedGui = undefined;
	}

	/** Also runs after the game has cleared the PlayerGui. */
	private mountGui(): void {
		this.unmountGui();
		const playerGui = Players.LocalPlayer.FindFirstChildOfClass("PlayerGui");
		if (playerGui === undefined) return;
		const gui = new Instance("ScreenGui");
		gui.Name = GUI_NAME;
		gui.ResetOnSpawn = false;
		gui.DisplayOrder = DISPLAY_ORDER;
		gui.ScreenInsets = Enum.ScreenInsets.CoreUISafeInsets;
		gui.ZIndexBehavior = Enum.ZIndexBehavior.Sibling;
		gui.AutoLocalize = false;
		gui.Parent = playerGui;
		this.mountedGui = { gui, tree: Roact.mount(<></>, gui) };
	}

	private render(now: number): void {
		this.nextRenderTime = now - (now % RENDER_INTERVAL_SECONDS) + RENDER_INTERVAL_SECONDS;
		if (this.mountedGui?.gui.Parent === undefined) this.mountGui();
		const { controller, gamepad, mountedGui } = this;
		const screen = mountedGui && readScreenInfo(mountedGui.gui);
		if (mountedGui === undefined || screen === undefined) return;
		// Games disable every ScreenGui during a cutscene, when a director still needs the console.
		mountedGui.gui.Enabled = true;
		controller.layout = computeLayout(screen);
		controller.update();
		const view = (
			<ConsoleView
				controller={controller}
				usesGamepad={gamepad.isInUse}
				isSeekBarExpanded={isPanelExpanded("SeekBar")}
			/>
		);
		gamepad.saveSelection(controller.isOpen, controller.unconfirmedCommand !== undefined);
		Roact.update(mountedGui.tree, <>{view}</>);
		gamepad.constrainSelection(mountedGui.gui, controller.isOpen, controller.unconfirmedCommand !== undefined);
		setPanelExpanded("Console", controller.isOpen);
	}
}

let mountedConsole: MountedConsole | undefined;

/** A nil `state` means that the player is no longer a director, and removes the console. */
export function applyConsoleState(state: ConsoleState | undefined): void {
	if (state === undefined) {
		mountedConsole?.destroy();
		mountedConsole = undefined;
	} else if (mountedConsole === undefined) mountedConsole = new MountedConsole(state);
	else mountedConsole.setState(state);
}
