// Gamepad input. Both bumpers toggle the console, and B goes back. Roblox itself moves the selection and handles A.
import { GuiService, UserInputService } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { getServerTime } from "../../../../core/clock";

/** Two bumper presses within this time are one chord. */
const CHORD_WINDOW_SECONDS = 0.25;
const CHORD_PARTNER_KEYS = new Map<Enum.KeyCode, Enum.KeyCode>([
	[Enum.KeyCode.ButtonL1, Enum.KeyCode.ButtonR1],
	[Enum.KeyCode.ButtonR1, Enum.KeyCode.ButtonL1],
]);

interface GamepadActions {
	toggleConsole: () => void;
	goBack: () => void;
	onDeviceChanged: () => void;
}

function isGamepad(device: Enum.UserInputType): boolean {
	return device.Name.sub(1, 7) === "Gamepad";
}

export class GamepadControl {
	isInUse =
		UserInputService.PreferredInput === Enum.PreferredInput.Gamepad ||
		isGamepad(UserInputService.GetLastInputType());
	private readonly trove = new Trove();
	private lastPress?: { key: Enum.KeyCode; at: number };
	/** The object that was selected when the panel opened, and when the confirmation dialog opened. */
	private readonly savedSelections = new Map<"Panel" | "Dialog", { selected?: GuiObject }>();

	constructor(private readonly actions: GamepadActions) {
		this.trove.add(UserInputService.InputBegan.Connect((input) => this.handleInput(input)));
	}

	/** Call it before each render, which may destroy or disable the selected object. */
	saveSelection(isOpen: boolean, isConfirming: boolean): void {
		const selected = GuiService.SelectedObject;
		if (isOpen && !this.savedSelections.has("Panel")) this.savedSelections.set("Panel", { selected });
		if (isConfirming && !this.savedSelections.has("Dialog")) this.savedSelections.set("Dialog", { selected });
	}

	/** Keeps the selection inside the open panel or dialog. Call it after each render. */
	constrainSelection(gui: ScreenGui, isOpen: boolean, isConfirming: boolean): void {
		if (!isConfirming) this.restoreSelection("Dialog");
		if (!isOpen) this.restoreSelection("Panel");
		const selected = GuiService.SelectedObject;
		// Roblox's UI navigation also works with a keyboard.
		const isNavigating = this.isInUse || this.savedSelections.get("Panel")?.selected !== undefined;
		if (!isOpen || !isNavigating || GuiService.MenuIsOpen) return;
		const isInsideConsole = selected?.IsDescendantOf(gui) === true;
		const isInsideDialog = selected?.FindFirstAncestor("Question") !== undefined;
		if (isInsideConsole && (!isConfirming || isInsideDialog)) return;
		// Cancel and Hold are both reversible, so an extra press of A is harmless.
		GuiService.SelectedObject = gui.FindFirstChild(isConfirming ? "Cancel" : "Hold", true) as GuiObject | undefined;
	}

	destroy(): void {
		this.trove.clean();
		this.restoreSelection("Panel");
	}

	private restoreSelection(layer: "Panel" | "Dialog"): void {
		const savedSelection = this.savedSelections.get(layer);
		if (savedSelection === undefined) return;
		this.savedSelections.delete(layer);
		GuiService.SelectedObject =
			savedSelection.selected?.IsDescendantOf(game) === true ? savedSelection.selected : undefined;
	}

	private handleInput({ UserInputType: device, KeyCode: key }: InputObject): void {
		if (isGamepad(device) !== this.isInUse) {
			this.isInUse = !this.isInUse;
			this.actions.onDeviceChanged();
		}
		// B also closes the Roblox menu and the on-screen keyboard.
		if (!this.isInUse || GuiService.MenuIsOpen || UserInputService.GetFocusedTextBox() !== undefined) return;
		const [previousPress, at] = [this.lastPress, getServerTime()];
		const isChord =
			previousPress !== undefined &&
			previousPress.key === CHORD_PARTNER_KEYS.get(key) &&
			at - previousPress.at <= CHORD_WINDOW_SECONDS;
		this.lastPress = isChord ? undefined : { key, at };
		if (isChord) this.actions.toggleConsole();
		else if (key === Enum.KeyCode.ButtonB) this.actions.goBack();
	}
}
