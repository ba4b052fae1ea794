import { SingleMotor, Spring } from "@rbxts/flipper";
import Roact from "@rbxts/roact";
import { GuiService } from "@rbxts/services";

import { COLORS, CORNER_RADIUS, SPACING, CARD_WIDTH } from "./theme";

interface CardProps {
	/** Pixels from the top of the screen or, if negative, from its bottom. */
	offset: number;
	height: UDim;
	maxHeight?: number;
	color?: Color3;
	zIndex?: number;
}

const SLIDE_DISTANCE_PIXELS = 24;

/** A panel that slides in on a spring. The motor drives a binding, so the animation causes no render. */
@Roact.ClassComponent
export class Card extends Roact.Component<CardProps> {
	private readonly motor = new SingleMotor(GuiService.ReducedMotionEnabled ? 1 : 0);
	private readonly position: Roact.Binding<UDim2>;

	constructor(props: CardProps) {
		super(props);
		const [progress, setProgress] = Roact.createBinding(this.motor.getValue());
		const edgeYScale = props.offset < 0 ? 1 : 0;
		this.position = progress.map(
			(alpha) => new UDim2(0.5, 0, edgeYScale, props.offset - SLIDE_DISTANCE_PIXELS * (1 - alpha)),
		);
		this.motor.onStep(setProgress);
	}

	override didMount(): void {
		this.motor.setGoal(new Spring(1, { frequency: 5, dampingRatio: 0.8 }));
	}

	override willUnmount(): void {
		this.motor.stop();
	}

	render(): Roact.Element {
		const { offset, height, maxHeight = math.huge, color = COLORS.panel, zIndex = 2 } = this.props;
		return (
			<frame
				AnchorPoint={new Vector2(0.5, offset < 0 ? 1 : 0)}
				Position={this.position}
				Size={new UDim2(new UDim(1, -2 * SPACING), height)}
				BackgroundColor3={color}
				ZIndex={zIndex}
			>
				<uicorner Key="Corner" CornerRadius={CORNER_RADIUS} />
				<uisizeconstraint Key="Limit" MaxSize={new Vector2(CARD_WIDTH, maxHeight)} />
				{this.props[Roact.Children]}
			</frame>
		);
	}
}
