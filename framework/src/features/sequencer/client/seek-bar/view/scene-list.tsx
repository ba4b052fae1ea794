import Roact from "@rbxts/roact";

import { Button } from "../../../../../ui/button";
import {
	COLORS,
	FONT,
	CONTROL_SPACING,
	PANEL_CORNER_RADIUS,
	SEEK_BAR_HEIGHT,
	ROW_HEIGHT,
	TEXT_SIZE,
} from "../../../../../ui/theme";
import { LEFT_COLUMN_WIDTH, RIGHT_COLUMN_WIDTH } from "./dimensions";

interface SceneListProps {
	scenes: readonly string[];
	currentScene?: string;
	/** Receives the button that a gamepad selects when the list opens. */
	initialSelectionRef: Roact.Ref<TextButton>;
	onChoose: (scene: string) => void;
}

const ROW_STRIDE = ROW_HEIGHT + CONTROL_SPACING;
/** The half-visible row indicates that the list scrolls. */
const MAX_VISIBLE_ROW_COUNT = 8.5;

export function SceneList({ scenes, currentScene, initialSelectionRef, onChoose }: SceneListProps): Roact.Element {
	const canvasHeight = math.max(1, scenes.size()) * ROW_STRIDE - CONTROL_SPACING;
	const initialScene = scenes.find((scene) => scene === currentScene) ?? scenes[0];
	const rows = new Map(
		scenes.map((scene, index) => [
			`Scene${index + 1}`,
			<Button
				text={scene}
				labelRightInset={12}
				position={UDim2.fromOffset(0, index * ROW_STRIDE)}
				size={new UDim2(1, 0, 0, ROW_HEIGHT)}
				variant={scene === currentScene ? "Accent" : "Default"}
				buttonRef={scene === initialScene ? initialSelectionRef : undefined}
				onPress={() => onChoose(scene)}
			/>,
		]),
	);
	return (
		<frame
			Active
			Position={UDim2.fromOffset(LEFT_COLUMN_WIDTH + CONTROL_SPACING, SEEK_BAR_HEIGHT + CONTROL_SPACING)}
			Size={
				new UDim2(
					1,
					-LEFT_COLUMN_WIDTH - RIGHT_COLUMN_WIDTH - 2 * CONTROL_SPACING,
					1,
					-SEEK_BAR_HEIGHT - CONTROL_SPACING,
				)
			}
			BackgroundColor3={COLORS.panel}
		>
			<uicorner Key="Corner" CornerRadius={PANEL_CORNER_RADIUS} />
			<uisizeconstraint
				Key="Limit"
				MaxSize={
					new Vector2(
						math.huge,
						math.min(canvasHeight, MAX_VISIBLE_ROW_COUNT * ROW_STRIDE) + 2 * CONTROL_SPACING,
					)
				}
			/>
			<scrollingframe
				Key="Rows"
				Position={UDim2.fromOffset(CONTROL_SPACING, CONTROL_SPACING)}
				Size={new UDim2(1, -2 * CONTROL_SPACING, 1, -2 * CONTROL_SPACING)}
				CanvasSize={UDim2.fromOffset(0, canvasHeight)}
				ScrollingDirection={Enum.ScrollingDirection.Y}
				ScrollBarThickness={4}
				ScrollBarImageColor3={COLORS.secondaryText}
				BackgroundTransparency={1}
				BorderSizePixel={0}
				Selectable={false}
			>
				{rows}
				{scenes.isEmpty() && (
					<textlabel
						Key="Empty"
						Text="No scenes found"
						Size={UDim2.fromScale(1, 1)}
						BackgroundTransparency={1}
						FontFace={FONT}
						TextSize={TEXT_SIZE}
						TextColor3={COLORS.secondaryText}
					/>
				)}
			</scrollingframe>
		</frame>
	);
}
