// Gamepad navigation. Y selects the menu and B clears the selection. Roblox handles directional movement and A.
import { GuiService, UserInputService } from "@rbxts/services";

import { setStateField, store } from "./store";

function isGamepad(inputType: Enum.UserInputType): boolean {
	return inputType.Name.sub(1, 7) === "Gamepad";
}

/** Returns the start screen or the open panel. The selection stays inside it while it exists. */
function findDialog(screenGui: Instance): Instance | undefined {
	return screenGui.FindFirstChild("StartScreen") ?? screenGui.FindFirstChild("Panel");
}

/** Orders the button named Primary first, then the others in reading order. Roact's creation order is unspecified. */
function getSelectionOrder(button: GuiButton): number {
	const row = button.Parent!.Parent!;
	return button.Name === "Primary" ? -1 : (row.IsA("GuiObject") ? 10 * row.LayoutOrder : 0) + button.LayoutOrder;
}

function selectFirstButton(root: Instance | undefined): void {
	if (root === undefined || GuiService.SelectedObject?.IsDescendantOf(root) === true) return;
	const buttons = root.GetDescendants().filter((descendant): descendant is GuiButton => descendant.IsA("GuiButton"));
	GuiService.SelectedObject = buttons.sort((a, b) => getSelectionOrder(a) < getSelectionOrder(b))[0];
}

/** Returns whether the selection is in another GUI, such as the director's console, which manages its own. */
function isSelectionOutside(screenGui: Instance): boolean {
	const selectedObject = GuiService.SelectedObject;
	return (
		selectedObject !== undefined && selectedObject.IsDescendantOf(game) && !selectedObject.IsDescendantOf(screenGui)
	);
}

/** Restores a valid selection. Call it after each render, which may have removed the selected button. */
export function restoreSelection(screenGui: Instance): void {
	if (GuiService.SelectedObject?.IsDescendantOf(game) === false) GuiService.SelectedObject = undefined;
	if (store.getState().usesGamepad && !isSelectionOutside(screenGui)) selectFirstButton(findDialog(screenGui));
}

export function startGamepad(screenGui: Instance): void {
	setStateField(
		"usesGamepad",
		UserInputService.PreferredInput === Enum.PreferredInput.Gamepad ||
			isGamepad(UserInputService.GetLastInputType()),
	);
	UserInputService.InputBegan.Connect(({ UserInputType, KeyCode }) => {
		if (isGamepad(UserInputType) !== store.getState().usesGamepad)
			setStateField("usesGamepad", isGamepad(UserInputType));
		if (isSelectionOutside(screenGui) && KeyCode === Enum.KeyCode.ButtonB) return;
		if (KeyCode === Enum.KeyCode.ButtonY) {
			selectFirstButton(
				findDialog(screenGui) ?? screenGui.FindFirstChild("Invite") ?? screenGui.FindFirstChild("Dock"),
			);
		} else if (KeyCode === Enum.KeyCode.ButtonB) {
			setStateField("openPanel", undefined);
			GuiService.SelectedObject = undefined;
		}
	});
}
