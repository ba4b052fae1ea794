// A frame with rounded corners, and the indicators that are built from it.
import Roact from "@rbxts/roact";

import { INSET } from "./layout";
import { COLORS, CONTROL_CORNER_RADIUS } from "./theme";

const ROUND_CORNER = new UDim(1, 0);

interface BoxProps extends Roact.PropsWithChildren {
	position?: UDim2;
	size?: UDim2;
	/** The background color. Without it the box is transparent. */
	color?: Color3;
	corner?: UDim;
}

export function Box(props: BoxProps): Roact.Element {
	const { color } = props;
	return (
		<frame
			Position={props.position}
			Size={props.size ?? UDim2.fromScale(1, 1)}
			BackgroundColor3={color}
			BackgroundTransparency={color === undefined ? 1 : 0}
		>
			{color !== undefined && <uicorner Key="Corner" CornerRadius={props.corner ?? CONTROL_CORNER_RADIUS} />}
			{props[Roact.Children]}
		</frame>
	);
}

export function StatusDot({ color, left }: { color: Color3; left: number }): Roact.Element {
	return (
		<Box position={new UDim2(0, left, 0.5, -4)} size={UDim2.fromOffset(8, 8)} color={color} corner={ROUND_CORNER} />
	);
}

/** A thin bar along the bottom of its parent. */
export function ProgressBar({ fraction, color }: { fraction: number; color: Color3 }): Roact.Element {
	return (
		<Box position={new UDim2(0, INSET, 1, -8)} size={new UDim2(1, -2 * INSET, 0, 3)} color={COLORS.border}>
			<Box Key="Filled" size={UDim2.fromScale(math.clamp(fraction, 0, 1), 1)} color={color} />
		</Box>
	);
}
