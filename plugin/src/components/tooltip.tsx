// Each widget has one tooltip, which appears after the mouse has hovered over a control for a delay.
import Roact from "@rbxts/roact";

import type { Tooltip } from "../state/store";
import { Corner, SPACING, Label, MARGIN, Outline, Padding, measureText } from "./primitives";
import { withTheme } from "./theme";

const HOVER_DELAY_SECONDS = 0.6;
const MAX_WIDTH = 280;
const CURSOR_HEIGHT = 20;

export class TooltipController {
	/** The control under the mouse. MouseEnter of the next control may fire before MouseLeave of this one. */
	private hoveredControl?: object;
	private delayThread?: thread;
	private isShown = false;

	constructor(
		private readonly widget: PluginGui,
		private readonly setTooltip: (tooltip?: Tooltip) => void,
	) {}

	beginHover(control: object, text: string): void {
		this.clear();
		this.hoveredControl = control;
		this.delayThread = task.delay(HOVER_DELAY_SECONDS, () => {
			this.delayThread = undefined;
			this.isShown = true;
			this.setTooltip({ text, position: this.widget.GetRelativeMousePosition() });
		});
	}

	endHover(control: object): void {
		if (control === this.hoveredControl) this.clear();
	}

	clear(): void {
		if (this.delayThread !== undefined) task.cancel(this.delayThread);
		this.delayThread = undefined;
		this.hoveredControl = undefined;
		if (this.isShown) this.setTooltip();
		this.isShown = false;
	}
}

export const TooltipContext = Roact.createContext<TooltipController | undefined>(undefined);

/** Appears below the cursor in the widget's upper half and above it in the lower half, clamped to the widget. */
export function TooltipView({
	tooltip: { text, position },
	widgetSize,
}: {
	tooltip: Tooltip;
	widgetSize: Vector2;
}): Roact.Element {
	const width = measureText(text, math.min(MAX_WIDTH, widgetSize.X - 2 * SPACING) - 2 * MARGIN).X + 2 * MARGIN;
	const isAbove = position.Y > widgetSize.Y / 2;
	const left = math.max(SPACING, math.min(position.X, widgetSize.X - width - SPACING));
	return withTheme((theme) => (
		<frame
			AnchorPoint={new Vector2(0, isAbove ? 1 : 0)}
			Position={UDim2.fromOffset(left, position.Y + (isAbove ? -MARGIN : CURSOR_HEIGHT))}
			Size={UDim2.fromOffset(width + 1, 0)}
			AutomaticSize="Y"
			BackgroundColor3={theme.field}
			ZIndex={10}
		>
			<Corner />
			<Outline color={theme.border.Lerp(theme.subText, 0.5)} />
			<Padding x={MARGIN} y={6} />
			<Label text={text} isWrapped={true} />
		</frame>
	));
}
