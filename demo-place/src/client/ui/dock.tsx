// The buttons at the bottom: the queue and the panels, or the plot's tools.
import Roact from "@rbxts/roact";
import { Matchmaking, Outcome, Places } from "@rbxts/showrunner";

import { sendRequest } from "../../shared/remotes";
import { QUEUE_NAME } from "../../shared/settings";
import { setStateField, PanelName, State } from "../store";
import { createRequestHandler } from "../toasts";
import { ButtonRow, ButtonSpec } from "./button-row";
import { SPACING } from "./theme";

const PLOT_BUTTONS: ButtonSpec[] = [
	{ name: "Primary", text: "Place block", isAccented: true, onPress: () => sendRequest("PlaceBlock") },
	{ text: "Undo", onPress: () => sendRequest("RemoveBlock") },
	{ text: "Save", onPress: createRequestHandler(() => Places.request({ action: "save" }), "Your plot is saved") },
	{ text: "Return", onPress: createRequestHandler(() => Places.request({ action: "returnToLobby" })) },
];

function rejoinMatch(): Outcome<string> {
	const outcome = Matchmaking.requestRejoin();
	if (!outcome.ok && outcome.reason === "NoMatch") setStateField("seatHeldUntil", undefined);
	return outcome;
}

function createQueueButton({ queueStatus, seatHeldUntil = 0, serverStatus }: State): ButtonSpec {
	const button = { name: "Primary", width: 104 };
	if (queueStatus === undefined && serverStatus.now < seatHeldUntil)
		return { ...button, text: "Rejoin show", isAccented: true, onPress: createRequestHandler(rejoinMatch) };
	return queueStatus === undefined
		? {
				...button,
				text: "Join a show",
				isAccented: true,
				onPress: createRequestHandler(() => Matchmaking.requestJoin(QUEUE_NAME)),
			}
		: { ...button, text: "Cancel", onPress: createRequestHandler(() => Matchmaking.requestCancel()) };
}

function getMenuButtons(state: State): ButtonSpec[] {
	const createTabButton = (name: PanelName): ButtonSpec => ({
		text: name,
		isAccented: state.openPanel === name,
		onPress: () => setStateField("openPanel", state.openPanel === name ? undefined : name),
	});
	const buttons =
		state.serverStatus.role === "Hub"
			? [createQueueButton(state), createTabButton("Party"), createTabButton("Music")]
			: [createTabButton("Party")];
	return [...buttons, createTabButton("Me")];
}

export function Dock({ state }: { state: State }): Roact.Element {
	const buttons = state.profile.isOnPlot ? PLOT_BUTTONS : getMenuButtons(state);
	return <ButtonRow buttons={buttons} position={new UDim2(0.5, 0, 1, -SPACING)} anchor={new Vector2(0.5, 1)} />;
}
