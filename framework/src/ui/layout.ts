// Pixel geometry for the UI kit's components.
import { CONTROL_SPACING, ROW_HEIGHT } from "./theme";

/** In pixels, relative to the parent's top left corner. */
export interface Rectangle {
	x: number;
	y: number;
	width: number;
	height: number;
}

/** The horizontal padding between a control's edge and its content. */
export const INSET = 12;

export function toPosition({ x, y }: Rectangle): UDim2 {
	return UDim2.fromOffset(x, y);
}

export function toSize({ width, height }: Rectangle): UDim2 {
	return UDim2.fromOffset(width, height);
}

/** Returns the position and size of one of `cellCount` equal cells in a row. */
export function getCellLayout(index: number, cellCount: number): { position: UDim2; size: UDim2 } {
	return {
		position: new UDim2(index / cellCount, (index * CONTROL_SPACING) / cellCount, 0, 0),
		size: new UDim2(1 / cellCount, (CONTROL_SPACING * (1 - cellCount)) / cellCount, 0, ROW_HEIGHT),
	};
}
