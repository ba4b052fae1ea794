// The two rows of controls in the expanded seek bar.
import Roact from "@rbxts/roact";

import { Button } from "../../../../../ui/button";
import { COLORS, CONTROL_CORNER_RADIUS, FONT, CONTROL_SPACING, ROW_HEIGHT, TEXT_SIZE } from "../../../../../ui/theme";
import { formatTime } from "../../../../../core/time-format";
import type { SeekBarController, SeekBarState } from "../controller";
import { LEFT_COLUMN_WIDTH, RIGHT_COLUMN_WIDTH } from "./dimensions";
import { Slider } from "./slider";

interface ControlsProps {
	controller: SeekBarController;
	state: SeekBarState;
	isVisible: Roact.Binding<boolean>;
	sceneButtonRef: Roact.Ref<TextButton>;
}

const PLAYBACK_LABELS = { Loading: "Pause", Playing: "Pause", Paused: "Play", Finished: "Replay" };
/** Space for the half of the handle that extends past each end of the track, in pixels. */
const TRACK_INSET = 10;

/** Built from frames, because an image would need an asset and a glyph would depend on the font. */
function Chevron({ pointsUp }: { pointsUp: boolean }): Roact.Element {
	const renderStroke = (side: number): Roact.Element => (
		<frame
			AnchorPoint={new Vector2(0.5, 0.5)}
			Position={new UDim2(1, -18 + 3 * side, 0.5, 0)}
			Size={UDim2.fromOffset(10, 2)}
			Rotation={45 * side * (pointsUp ? 1 : -1)}
			BackgroundColor3={COLORS.secondaryText}
			BorderSizePixel={0}
		/>
	);
	return <>{[renderStroke(-1), renderStroke(1)]}</>;
}

export function Controls({ controller, state, isVisible, sceneButtonRef }: ControlsProps): Roact.Element {
	const { status } = state;
	const getMiddleColumnSize = (inset: number): UDim2 =>
		new UDim2(1, -LEFT_COLUMN_WIDTH - RIGHT_COLUMN_WIDTH - 2 * (CONTROL_SPACING + inset), 0, ROW_HEIGHT);
	const sceneText = status?.state === "Loading" ? `${status.scene} (loading)` : status?.scene;
	return (
		<frame
			Position={UDim2.fromOffset(CONTROL_SPACING, CONTROL_SPACING)}
			Size={new UDim2(1, -2 * CONTROL_SPACING, 1, -2 * CONTROL_SPACING)}
			BackgroundTransparency={1}
			Visible={isVisible}
		>
			<Button
				Key="Playback"
				text={PLAYBACK_LABELS[status?.state ?? "Paused"]}
				size={UDim2.fromOffset(LEFT_COLUMN_WIDTH, ROW_HEIGHT)}
				variant={status !== undefined ? "Accent" : "Default"}
				onPress={() => controller.togglePlayback()}
			/>
			<Button
				Key="Scene"
				text={sceneText ?? "Choose a scene"}
				labelRightInset={28}
				position={UDim2.fromOffset(LEFT_COLUMN_WIDTH + CONTROL_SPACING, 0)}
				size={getMiddleColumnSize(0)}
				buttonRef={sceneButtonRef}
				onPress={() => controller.toggleList()}
			>
				<Chevron Key="Chevron" pointsUp={state.isListOpen} />
			</Button>
			<textbox
				Key="Time"
				Text={controller.timeText}
				PlaceholderText="1:35"
				PlaceholderColor3={COLORS.secondaryText}
				Position={UDim2.fromOffset(0, ROW_HEIGHT + CONTROL_SPACING)}
				Size={UDim2.fromOffset(LEFT_COLUMN_WIDTH, ROW_HEIGHT)}
				BackgroundColor3={COLORS.control}
				ClipsDescendants
				FontFace={FONT}
				TextSize={TEXT_SIZE}
				TextColor3={COLORS.text}
				Event={{
					Focused: () => controller.beginTyping(),
					FocusLost: (box, enterPressed) => controller.endTyping(enterPressed ? box.Text : undefined),
				}}
			>
				<uicorner Key="Corner" CornerRadius={CONTROL_CORNER_RADIUS} />
			</textbox>
			<Slider
				Key="Track"
				controller={controller}
				position={UDim2.fromOffset(
					LEFT_COLUMN_WIDTH + CONTROL_SPACING + TRACK_INSET,
					ROW_HEIGHT + CONTROL_SPACING,
				)}
				size={getMiddleColumnSize(TRACK_INSET)}
			/>
			<textlabel
				Key="Length"
				Text={formatTime(status?.length ?? 0)}
				Position={new UDim2(1, -RIGHT_COLUMN_WIDTH, 0, ROW_HEIGHT + CONTROL_SPACING)}
				Size={UDim2.fromOffset(RIGHT_COLUMN_WIDTH, ROW_HEIGHT)}
				BackgroundTransparency={1}
				FontFace={FONT}
				TextSize={TEXT_SIZE}
				TextColor3={COLORS.secondaryText}
			/>
		</frame>
	);
}
