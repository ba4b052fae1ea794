// Displayed until the player presses Play. The server spawns no character before that.
import Roact from "@rbxts/roact";
import { CharacterListing, Characters, Entry } from "@rbxts/showrunner";

import type { State } from "../store";
import { createRequestHandler } from "../toasts";
import { ButtonRow } from "./button-row";
import { Text } from "./text";
import { COLORS, CORNER_RADIUS, SPACING, CARD_WIDTH } from "./theme";

const BACKGROUND_GRADIENT = new ColorSequence(COLORS.panel, Color3.fromRGB(112, 44, 110));
const PLAY_BUTTON = {
	name: "Primary",
	text: "Play",
	width: 180,
	isAccented: true,
	onPress: createRequestHandler(() => Entry.requestPlay()),
};

function CharacterCard(props: { character: CharacterListing; isSelected: boolean; order: number }): Roact.Element {
	const { name, walkSpeed, jumpHeight } = props.character;
	return (
		<textbutton
			Text=""
			LayoutOrder={props.order}
			Size={new UDim2(0, 112, 1, 0)}
			BackgroundColor3={props.isSelected ? COLORS.button : COLORS.row}
			Event={{ Activated: createRequestHandler(() => Characters.request(name)) }}
		>
			<uicorner Key="Corner" CornerRadius={CORNER_RADIUS} />
			<uistroke
				Key="Edge"
				Enabled={props.isSelected}
				Color={COLORS.accent}
				Thickness={3}
				ApplyStrokeMode={Enum.ApplyStrokeMode.Border}
			/>
			<Text Key="Title" text={name} top={12} size={20} isBold />
			<Text Key="Speed" text={`Speed ${walkSpeed}`} top={42} size={14} />
			<Text Key="Jump" text={`Jump ${jumpHeight}`} top={60} size={14} />
		</textbutton>
	);
}

/** A separate ScreenGui, because it covers a phone's cutouts, which the controls must avoid. */
export function StartBackground({ state }: { state: State }): Roact.Element {
	return (
		<screengui
			Enabled={state.profile.isWaiting}
			ResetOnSpawn={false}
			DisplayOrder={-1}
			ScreenInsets={Enum.ScreenInsets.None}
		>
			<frame Key="Fill" Size={UDim2.fromScale(1, 1)} BackgroundColor3={new Color3(1, 1, 1)} BorderSizePixel={0}>
				<uigradient Key="Sky" Color={BACKGROUND_GRADIENT} Rotation={90} />
			</frame>
		</screengui>
	);
}

export function StartScreen({ state: { serverStatus, profile } }: { state: State }): Roact.Element {
	return (
		<frame Size={UDim2.fromScale(1, 1)} BackgroundTransparency={1}>
			<frame
				Key="Content"
				AnchorPoint={new Vector2(0.5, 0.5)}
				Position={UDim2.fromScale(0.5, 0.5)}
				Size={UDim2.fromOffset(CARD_WIDTH, 236)}
				BackgroundTransparency={1}
			>
				<Text Key="Title" text="A Night Out" top={0} size={40} isBold color={COLORS.accent} />
				<Text Key="Prompt" text="Who are you tonight?" top={48} size={16} color={COLORS.text} />
				<frame
					Key="Cards"
					Position={UDim2.fromOffset(0, 82)}
					Size={new UDim2(1, 0, 0, 92)}
					BackgroundTransparency={1}
				>
					<uilistlayout
						Key="Layout"
						FillDirection={Enum.FillDirection.Horizontal}
						HorizontalAlignment={Enum.HorizontalAlignment.Center}
						SortOrder={Enum.SortOrder.LayoutOrder}
						Padding={new UDim(0, 2 * SPACING)}
					/>
					{...serverStatus.characters.map((character, index) => (
						<CharacterCard
							Key={character.name}
							character={character}
							isSelected={character.name === profile.character}
							order={index}
						/>
					))}
				</frame>
				<ButtonRow
					Key="Play"
					buttons={[PLAY_BUTTON]}
					position={UDim2.fromScale(0.5, 1)}
					anchor={new Vector2(0.5, 1)}
				/>
			</frame>
		</frame>
	);
}
