// The controls that select the player of each pane, and the camera.
import { createDiv, createElement } from "../dom";
import type { ViewStore, ViewState } from "../view-store";

export function createToolbar(store: ViewStore): HTMLElement {
	const playerEntries = [...store.playerNames].sort(([a], [b]) => a - b);
	const createPlayerOptions = (): HTMLOptionElement[] =>
		playerEntries.map(([userId, name]) => new Option(name, `${userId}`));
	const firstSelect = createElement("select", { ariaLabel: "Player" }, ...createPlayerOptions());
	const secondSelect = createElement(
		"select",
		{ ariaLabel: "Beside" },
		new Option("nobody", ""),
		...createPlayerOptions(),
	);
	firstSelect.onchange = secondSelect.onchange = () =>
		store.update({ userIds: [firstSelect.value, secondSelect.value].filter((id) => id !== "").map(Number) });
	const splitButton = createElement("button", { onclick: () => store.toggleSideBySide() }, "Side by side");
	if (playerEntries.length < 2)
		Object.assign(splitButton, { disabled: true, title: "The replay has only one player." });

	const createCameraButton = (camera: ViewState["camera"], text: string): HTMLElement => {
		const button = createElement("button", { onclick: () => store.update({ camera }) }, text);
		store.subscribe((state) => (button.ariaPressed = `${state.camera === camera}`));
		return button;
	};
	store.subscribe((state, previous) => {
		// Skipped on playback frames, which would reset the selection in an open dropdown.
		if (state !== previous && state.userIds === previous.userIds) return;
		[firstSelect.value, secondSelect.value] = [`${state.userIds[0]}`, `${state.userIds.at(1) ?? ""}`];
		splitButton.ariaPressed = `${state.userIds.length > 1}`;
	});
	return createDiv(
		"toolbar",
		createElement("label", {}, "Watch", firstSelect),
		createElement("label", {}, "beside", secondSelect),
		splitButton,
		createDiv("switch", createCameraButton("player", "Player's camera"), createCameraButton("free", "Free camera")),
	);
}
