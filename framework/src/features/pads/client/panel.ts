// The on-screen panel that shows the local player's pad status and the Leave button.
import { Players } from "@rbxts/services";

import { onFrame, getServerTime } from "../../../core/clock";
import { createButton, createFrame, createLabel } from "../../../ui/instance-builders";
import { COLORS, PANEL_CORNER_RADIUS } from "../../../ui/theme";
import { formatCountdown } from "../countdown-text";
import { leaveRemote, PadPanel, padPanelField, PadPlayerState } from "../player-state";

const PLAYER_GUI_TIMEOUT_SECONDS = 60;

const STATUS_TEXTS: Record<PadPlayerState, string> = {
	Seated: "Waiting for more players",
	Departing: "Departing",
	Failed: "The teleport failed. Stay to try again",
	Full: "No room yet. Stay for the next trip",
	PartyTooLarge: "Your party is too large for this pad",
	NotLeader: "Your party's leader has to step on",
	NotAllowed: "You cannot join this pad",
	Closed: "This pad is closed",
};

function createPanel(playerGui: Instance): { screen: ScreenGui; update: (panel: PadPanel, now: number) => void } {
	const screen = new Instance("ScreenGui");
	screen.Name = "ShowrunnerPadPanel";
	screen.ResetOnSpawn = false;
	screen.ZIndexBehavior = Enum.ZIndexBehavior.Sibling;
	const card = createFrame({ name: "Card", parent: screen, color: COLORS.panel, cornerRadius: PANEL_CORNER_RADIUS });
	card.AnchorPoint = new Vector2(0.5, 1);
	card.Position = UDim2.fromScale(0.5, 0.78);
	card.Size = UDim2.fromOffset(310, 68);
	const titleLabel = createLabel({
		name: "Title",
		parent: card,
		rect: [0.05, 0.15, 0.62, 0.28],
		color: COLORS.secondaryText,
	});
	const statusLabel = createLabel({ name: "Status", parent: card, rect: [0.05, 0.48, 0.62, 0.36] });
	titleLabel.TextXAlignment = statusLabel.TextXAlignment = Enum.TextXAlignment.Left;
	const leaveButton = createButton({
		name: "Leave",
		parent: card,
		rect: [0.7, 0.17, 0.26, 0.66],
		text: "Leave",
		variant: "Danger",
		onPress: () => leaveRemote.call(undefined),
	});
	screen.Parent = playerGui;

	const updatePanel = ({ state, title = "", departsAt }: PadPanel, now: number): void => {
		titleLabel.Text = title;
		statusLabel.Text = departsAt === undefined ? (STATUS_TEXTS[state] ?? "") : formatCountdown(departsAt - now);
		leaveButton.Visible = state === "Seated";
		statusLabel.Size = UDim2.fromScale(leaveButton.Visible ? 0.62 : 0.9, 0.36);
	};
	return { screen, update: updatePanel };
}

/** Shows the panel whenever the local player has a `PadPlayerState`. Yields until the PlayerGui exists. */
export function startPadPanel(): void {
	const player = Players.LocalPlayer;
	const playerGui = player.WaitForChild("PlayerGui", PLAYER_GUI_TIMEOUT_SECONDS);
	if (playerGui === undefined)
		return warn(
			`Showrunner cannot show the pad panel: no PlayerGui appeared within ${PLAYER_GUI_TIMEOUT_SECONDS} s.`,
		);
	let closePanel: (() => void) | undefined;
	let panel: PadPanel | undefined;
	const updateVisibility = (): void => {
		panel = padPanelField.read(player);
		if (panel === undefined) {
			closePanel?.();
			closePanel = undefined;
		} else if (closePanel === undefined) {
			const { screen, update } = createPanel(playerGui);
			const stopUpdating = onFrame((now) => update(panel!, now));
			update(panel, getServerTime());
			closePanel = (): void => {
				stopUpdating();
				screen.Destroy();
			};
		}
	};
	padPanelField.watch(player, updateVisibility);
	updateVisibility();
}
