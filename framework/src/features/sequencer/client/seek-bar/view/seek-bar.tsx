// The seek bar's root component. It is at the top of the screen, away from captions, the hotbar and touch controls.
import { SingleMotor, Spring } from "@rbxts/flipper";
import Roact from "@rbxts/roact";
import { GuiService } from "@rbxts/services";

import { Button } from "../../../../../ui/button";
import {
	SEEK_BAR_HEIGHT,
	SEEK_BAR_MAX_WIDTH,
	COLORS,
	FONT,
	CONTROL_SPACING,
	SCREEN_MARGIN,
	PANEL_CORNER_RADIUS,
	ROW_HEIGHT,
	TEXT_SIZE,
} from "../../../../../ui/theme";
import type { SeekBarController, SeekBarState } from "../controller";
import { Controls } from "./controls";
import { RIGHT_COLUMN_WIDTH } from "./dimensions";
import { bindMotor } from "./bind-motor";
import { SceneList } from "./scene-list";

interface SeekBarProps {
	controller: SeekBarController;
	state: SeekBarState;
}

const COLLAPSED_SIZE = UDim2.fromOffset(RIGHT_COLUMN_WIDTH + 2 * CONTROL_SPACING, ROW_HEIGHT + 2 * CONTROL_SPACING);
const EXPANDED_SIZE = new UDim2(1, 0, 0, SEEK_BAR_HEIGHT);
const TOP_RIGHT = new Vector2(1, 0);
/** The controls become visible once the panel is wide enough to contain them. */
const MIN_EXPANSION_FOR_CONTROLS = 0.85;

function Notice({ text }: { text: string }): Roact.Element {
	const margin = new UDim(0, 12);
	return (
		<textlabel
			Text={text}
			Position={UDim2.fromOffset(0, SEEK_BAR_HEIGHT + CONTROL_SPACING)}
			Size={UDim2.fromScale(1, 0)}
			AutomaticSize={Enum.AutomaticSize.Y}
			BackgroundColor3={COLORS.errorBackground}
			FontFace={FONT}
			TextSize={TEXT_SIZE}
			TextColor3={COLORS.text}
			TextWrapped
			TextXAlignment={Enum.TextXAlignment.Left}
		>
			<uicorner Key="Corner" CornerRadius={PANEL_CORNER_RADIUS} />
			<uipadding
				Key="Padding"
				PaddingLeft={margin}
				PaddingRight={margin}
				PaddingTop={margin}
				PaddingBottom={margin}
			/>
		</textlabel>
	);
}

@Roact.ClassComponent
export class SeekBar extends Roact.Component<SeekBarProps> {
	private readonly expansionMotor = new SingleMotor(1);
	private readonly expansion = bindMotor(this.expansionMotor);
	private readonly sceneButtonRef = Roact.createRef<TextButton>();
	private readonly initialSelectionRef = Roact.createRef<TextButton>();

	override render(): Roact.Element {
		const { controller, state } = this.props;
		const { isCollapsed, notice } = state;
		return (
			<screengui
				Enabled={!state.isHidden}
				ResetOnSpawn={false}
				DisplayOrder={100}
				ZIndexBehavior={Enum.ZIndexBehavior.Sibling}
				AutoLocalize={false}
			>
				<frame
					Key="Area"
					AnchorPoint={new Vector2(0.5, 0)}
					Position={new UDim2(0.5, 0, 0, SCREEN_MARGIN)}
					Size={new UDim2(1, -2 * SCREEN_MARGIN, 1, -2 * SCREEN_MARGIN)}
					BackgroundTransparency={1}
				>
					<uisizeconstraint Key="Limit" MaxSize={new Vector2(SEEK_BAR_MAX_WIDTH, math.huge)} />
					<frame
						Key="Panel"
						Active
						AnchorPoint={TOP_RIGHT}
						Position={UDim2.fromScale(1, 0)}
						Size={this.expansion.map((fraction) => COLLAPSED_SIZE.Lerp(EXPANDED_SIZE, fraction))}
						BackgroundColor3={COLORS.panel}
					>
						<uicorner Key="Corner" CornerRadius={PANEL_CORNER_RADIUS} />
						<Controls
							Key="Controls"
							controller={controller}
							state={state}
							isVisible={this.expansion.map((fraction) => fraction > MIN_EXPANSION_FOR_CONTROLS)}
							sceneButtonRef={this.sceneButtonRef}
						/>
						<Button
							Key="Collapse"
							text={isCollapsed ? "Seek" : "Hide"}
							anchorPoint={TOP_RIGHT}
							position={new UDim2(1, -CONTROL_SPACING, 0, CONTROL_SPACING)}
							size={UDim2.fromOffset(RIGHT_COLUMN_WIDTH, ROW_HEIGHT)}
							onPress={() => controller.setCollapsed(!isCollapsed)}
						/>
					</frame>
					{state.isListOpen && (
						<SceneList
							Key="List"
							scenes={state.scenes}
							currentScene={state.status?.scene}
							initialSelectionRef={this.initialSelectionRef}
							onChoose={(scene) => this.chooseScene(scene)}
						/>
					)}
					{notice !== "" && !isCollapsed && <Notice Key="Notice" text={notice} />}
				</frame>
			</screengui>
		);
	}

	protected override didUpdate({ state: previousState }: SeekBarProps): void {
		const { isCollapsed, isListOpen } = this.props.state;
		if (isCollapsed !== previousState.isCollapsed)
			this.expansionMotor.setGoal(new Spring(isCollapsed ? 0 : 1, { frequency: 6 }));
		if (isListOpen && !previousState.isListOpen && GuiService.SelectedObject === this.sceneButtonRef.getValue())
			GuiService.SelectedObject = this.initialSelectionRef.getValue() ?? GuiService.SelectedObject;
	}

	protected override willUnmount(): void {
		this.expansionMotor.destroy();
	}

	private chooseScene(scene: string): void {
		// The selected row is about to be destroyed, which would leave a gamepad without a selection.
		if (GuiService.SelectedObject !== undefined) GuiService.SelectedObject = this.sceneButtonRef.getValue();
		this.props.controller.loadScene(scene);
	}
}
