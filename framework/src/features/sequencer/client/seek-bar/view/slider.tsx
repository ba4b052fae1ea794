import { SingleMotor, Spring } from "@rbxts/flipper";
import Roact from "@rbxts/roact";

import { COLORS } from "../../../../../ui/theme";
import type { SeekBarController } from "../controller";
import { startPointerScrub, startDirectionalScrub } from "../scrubbing";
import { bindMotor } from "./bind-motor";

interface SliderProps {
	controller: SeekBarController;
	position: UDim2;
	size: UDim2;
}

const HANDLE_SIZE = 16;
const HANDLE_HOVER_GROWTH = 6;
const FULL_CORNER_RADIUS = new UDim(1, 0);
const CENTER_ANCHOR = new Vector2(0.5, 0.5);

@Roact.ClassComponent
export class Slider extends Roact.Component<SliderProps> {
	private readonly buttonRef = Roact.createRef<TextButton>();
	private readonly hoverMotor = new SingleMotor(0);
	private readonly handleSize = bindMotor(this.hoverMotor).map(
		(fraction) => HANDLE_SIZE + HANDLE_HOVER_GROWTH * fraction,
	);
	private stopPointerScrub?: () => void;
	private stopDirectionalScrub?: () => void;

	override render(): Roact.Element {
		const { controller, position, size } = this.props;
		return (
			<textbutton
				Ref={this.buttonRef}
				Text=""
				Position={position}
				Size={size}
				BackgroundTransparency={1}
				Event={{
					InputBegan: (track, input) => this.beginDrag(track, input),
					MouseEnter: () => this.hoverMotor.setGoal(new Spring(1)),
					MouseLeave: () => this.hoverMotor.setGoal(new Spring(0)),
					SelectionGained: () => this.setSelected(true),
					SelectionLost: () => this.setSelected(false),
				}}
			>
				<frame
					Key="Rail"
					AnchorPoint={CENTER_ANCHOR}
					Position={UDim2.fromScale(0.5, 0.5)}
					Size={new UDim2(1, 0, 0, 6)}
					BackgroundColor3={COLORS.border}
				>
					<uicorner Key="Corner" CornerRadius={FULL_CORNER_RADIUS} />
					<frame
						Key="Played"
						Size={controller.progress.map((fraction) => UDim2.fromScale(fraction, 1))}
						BackgroundColor3={COLORS.accent}
					>
						<uicorner Key="Corner" CornerRadius={FULL_CORNER_RADIUS} />
					</frame>
					<frame
						Key="Handle"
						ZIndex={2}
						AnchorPoint={CENTER_ANCHOR}
						Position={controller.progress.map((fraction) => UDim2.fromScale(fraction, 0.5))}
						Size={this.handleSize.map((width) => UDim2.fromOffset(width, width))}
						BackgroundColor3={COLORS.text}
					>
						<uicorner Key="Corner" CornerRadius={FULL_CORNER_RADIUS} />
					</frame>
				</frame>
			</textbutton>
		);
	}

	protected override didMount(): void {
		// Left and right move the handle, so they must not also move the GUI selection.
		const button = this.buttonRef.getValue()!;
		button.NextSelectionLeft = button.NextSelectionRight = button;
	}

	protected override willUnmount(): void {
		this.stopPointerScrub?.();
		this.stopDirectionalScrub?.();
		this.hoverMotor.destroy();
	}

	private beginDrag(track: GuiObject, input: InputObject): void {
		const { UserInputType: inputType, UserInputState: inputState } = input;
		// A touch that slides onto the track also fires InputBegan, with another state.
		if (inputState !== Enum.UserInputState.Begin) return;
		if (inputType !== Enum.UserInputType.MouseButton1 && inputType !== Enum.UserInputType.Touch) return;
		this.stopPointerScrub?.();
		this.stopPointerScrub = startPointerScrub(this.props.controller, track, input);
	}

	private setSelected(isSelected: boolean): void {
		this.stopDirectionalScrub?.();
		this.stopDirectionalScrub = isSelected ? startDirectionalScrub(this.props.controller) : undefined;
		this.hoverMotor.setGoal(new Spring(isSelected ? 1 : 0));
	}
}
