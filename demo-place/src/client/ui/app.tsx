import Roact from "@rbxts/roact";

import { getProfileRows } from "../panels/profile";
import { getMusicRows } from "../panels/music";
import { createInviteRow, getPartyRows } from "../panels/party";
import type { State } from "../store";
import { Banner } from "./banner";
import { Card } from "./card";
import { Dock } from "./dock";
import { Panel } from "./panel";
import { Row, ROW_HEIGHT } from "./row";
import { StartScreen } from "./start-screen";
import { Text } from "./text";
import { BANNER_HEIGHT, BUTTON_HEIGHT, COLORS, FONT, SPACING } from "./theme";

const ROW_GETTERS_BY_PANEL = { Party: getPartyRows, Music: getMusicRows, Me: getProfileRows };

function renderHud(state: State): Roact.Element[] {
	const { openPanel, party, profile, usesGamepad } = state;
	const elements = [<Dock Key="Dock" state={state} />, <Banner Key="Banner" state={state} />];
	if (openPanel !== undefined && !profile.isOnPlot)
		return [...elements, <Panel Key="Panel" rows={ROW_GETTERS_BY_PANEL[openPanel](state)} />];

	if (!party.invites.isEmpty()) {
		elements.push(
			<Card Key="Invite" offset={BANNER_HEIGHT + 2 * SPACING} height={new UDim(0, ROW_HEIGHT)}>
				<Row Key="Row" row={createInviteRow(party.invites[0])} order={0} />
			</Card>,
		);
	}
	if (usesGamepad) {
		elements.push(
			<textlabel
				Key="Hint"
				Text="Y: menu    B: back"
				Position={new UDim2(0, 0, 1, -BUTTON_HEIGHT - SPACING - 24)}
				Size={new UDim2(1, 0, 0, 20)}
				BackgroundTransparency={1}
				FontFace={FONT}
				TextSize={16}
				TextColor3={COLORS.text}
				TextStrokeTransparency={0.5}
			/>,
		);
	}
	return elements;
}

export function App({ state }: { state: State }): Roact.Element {
	const { profile, toast } = state;
	const elements = profile.isWaiting ? [<StartScreen Key="StartScreen" state={state} />] : renderHud(state);
	return (
		<screengui ResetOnSpawn={false} ZIndexBehavior={Enum.ZIndexBehavior.Sibling}>
			{toast !== undefined && (
				<Card Key="Toast" offset={SPACING} height={new UDim(0, BANNER_HEIGHT)} color={COLORS.accent} zIndex={3}>
					<Text Key="Text" text={toast.text} top={27} size={18} isBold color={COLORS.panel} />
				</Card>
			)}
			{...elements}
		</screengui>
	);
}
