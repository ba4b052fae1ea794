import Roact from "@rbxts/roact";

import { COLORS } from "../../../../../ui/theme";
import type { ConsoleController } from "../controller";
import { Launcher } from "./launcher";
import { Panel } from "./panel";

interface ConsoleViewProps {
	controller: ConsoleController;
	usesGamepad: boolean;
	/** Whether the seek bar shows its list or a notice. */
	isSeekBarExpanded: boolean;
}

const HOLD_BORDER_WIDTH = 5;

/** A border around the whole screen, which makes a hold obvious. It does not receive input. */
function HoldBorder(): Roact.Element {
	return (
		<frame
			ZIndex={0}
			Position={UDim2.fromOffset(HOLD_BORDER_WIDTH, HOLD_BORDER_WIDTH)}
			Size={new UDim2(1, -2 * HOLD_BORDER_WIDTH, 1, -2 * HOLD_BORDER_WIDTH)}
			BackgroundTransparency={1}
		>
			<uistroke Key="Edge" Color={COLORS.danger} Thickness={HOLD_BORDER_WIDTH} />
		</frame>
	);
}

export function ConsoleView({ controller, usesGamepad, isSeekBarExpanded }: ConsoleViewProps): Roact.Element {
	const { isOpen, layout } = controller;
	const { screenSize, overlapsSeekBar } = layout!;
	const isLauncherHidden = isSeekBarExpanded && overlapsSeekBar;
	return (
		<>
			{controller.isHeld() && <HoldBorder Key="HoldFrame" />}
			{/* Anchored at the bottom right, so that it stays visible between a resize and the next render. */}
			<frame
				Key="Screen"
				AnchorPoint={Vector2.one}
				Position={UDim2.fromScale(1, 1)}
				Size={UDim2.fromOffset(screenSize.X, screenSize.Y)}
				BackgroundTransparency={1}
			>
				{isOpen && <Panel Key="Panel" controller={controller} usesGamepad={usesGamepad} />}
				{!isOpen && !isLauncherHidden && (
					<Launcher Key="Launcher" controller={controller} usesGamepad={usesGamepad} />
				)}
			</frame>
		</>
	);
}
