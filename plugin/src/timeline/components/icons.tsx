// Icons that are built from frames. Source Sans has no left or right arrow glyphs except two that are also emoji.
import type Roact from "@rbxts/roact";

import { createFrame } from "./elements";

export type ArrowDirection = "Left" | "Right" | "Down";

/** Creates a triangle that is centered on (`x`, `y`) and measures `depth` pixels from base to tip. */
export function createArrow(
	direction: ArrowDirection,
	x: number,
	y: number,
	depth: number,
	color: Color3,
): Roact.Element[] {
	const slices: Roact.Element[] = [];
	for (const sliceIndex of $range(0, depth - 1)) {
		const halfLength = depth - 1 - sliceIndex;
		const axisOffset = direction === "Left" ? depth.idiv(2) - sliceIndex : sliceIndex - depth.idiv(2);
		const length = 2 * halfLength + 1;
		slices.push(
			createFrame(
				direction === "Down"
					? [x - halfLength, y + axisOffset, length, 1]
					: [x + axisOffset, y - halfLength, 1, length],
				{ color },
			),
		);
	}
	return slices;
}

function createDiamond(x: number, y: number, color: Color3): Roact.Element[] {
	return [0, 1, 2, 3, 4].map((halfLength) =>
		createFrame([x - halfLength, y - 4 + halfLength, 2 * halfLength + 1, 9 - 2 * halfLength], { color }),
	);
}

/** Icons for a button of 26 by 24 pixels. */
export const PLAYBACK_ICONS = {
	Start: (color: Color3) => [createFrame([8, 6, 2, 11], { color }), ...createArrow("Left", 13, 11, 6, color)],
	PreviousKey: (color: Color3) => [...createArrow("Left", 6, 11, 4, color), ...createDiamond(16, 11, color)],
	NextKey: (color: Color3) => [...createDiamond(9, 11, color), ...createArrow("Right", 19, 11, 4, color)],
};
