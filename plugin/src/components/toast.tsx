import Roact from "@rbxts/roact";

import type { Toast } from "../state/store";
import { Corner, Label, MARGIN, Outline, Padding } from "./primitives";
import { SpringValue } from "./spring-value";
import { withTheme } from "./theme";

const DISPLAY_SECONDS_BY_SEVERITY = { success: 3, warning: 6, error: 12 };

interface Props {
	toast: Toast;
	onClose: () => void;
}

/** Slides in from the bottom edge, and closes after a delay or on a click. */
class ToastComponent extends Roact.Component<Props> {
	private readonly slideSpring = new SpringValue();
	private closeThread?: thread;

	override didMount(): void {
		this.startSlideIn();
	}

	override didUpdate({ toast }: Props): void {
		if (toast !== this.props.toast) this.startSlideIn();
	}

	override willUnmount(): void {
		if (this.closeThread !== undefined) task.cancel(this.closeThread);
		this.slideSpring.stop();
	}

	render(): Roact.Element {
		const { toast, onClose } = this.props;
		const { binding: progress } = this.slideSpring;
		return withTheme((theme) => (
			<textbutton
				Text=""
				AutoButtonColor={false}
				AnchorPoint={progress.map((alpha) => new Vector2(0, alpha))}
				Position={progress.map((alpha) => new UDim2(0, MARGIN, 1, -MARGIN * alpha))}
				Size={new UDim2(1, -2 * MARGIN, 0, 0)}
				AutomaticSize="Y"
				BackgroundColor3={theme.field.Lerp(theme[toast.severity], 0.15)}
				ZIndex={3}
				Event={{ Activated: onClose }}
			>
				<Corner radius={6} />
				<Outline color={theme[toast.severity]} />
				<Padding x={10} y={MARGIN} />
				<Label text={toast.text} color="strongText" isWrapped={true} />
			</textbutton>
		));
	}

	private startSlideIn(): void {
		if (this.closeThread !== undefined) task.cancel(this.closeThread);
		this.slideSpring.setGoal(1);
		this.closeThread = task.spawn(() => {
			task.wait(DISPLAY_SECONDS_BY_SEVERITY[this.props.toast.severity]);
			this.slideSpring.setGoal(0);
			task.wait(0.3);
			this.closeThread = undefined;
			this.props.onClose();
		});
	}
}

export const ToastView = Roact.ClassComponent(ToastComponent);
