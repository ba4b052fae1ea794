// Previews a GUI without Roblox: lays out a simulated instance tree and draws it as SVG.
//
//   const gui = player.game.GetService("Players").LocalPlayer.FindFirstChild("PlayerGui")!;
//   fs.writeFile("out/phone.svg", drawGui(gui, 390, 844));
//   expectDeepEqual(findTextProblems(gui, 390, 844), []);
//   pressButton(gui, "Ready");
//
// The root is a PlayerGui, a ScreenGui, a SurfaceGui, a plugin widget or one GuiObject. The size applies only to the preview:
// AbsoluteSize still follows the camera's ViewportSize. ZIndex orders siblings, the top bar inset is ignored, and text
// widths are estimates.
import { checkNodeArgument } from "../simulator/instances/proxy";
import type { Rectangle, LayoutBox } from "./geometry";
import { layOutGui } from "./layout";
import { collectTextProblems } from "./text-problems";
import { drawBoxes } from "./svg";

export { findButton, pressButton, typeInto, getVisibleTexts } from "../simulator/input/buttons";

/** Returns an SVG document. `background` is the color behind the GUI. */
export function drawGui(root: Instance, width: number, height: number, background = "#4a5568"): string {
	return drawBoxes(layOutGui(checkNodeArgument(root), [width, height]), [width, height], background);
}

/**
 * Returns a message for each text that overflows its box, is clipped, or overlaps another. Text behind an opaque panel with a
 * higher ZIndex is treated as intentionally covered. Truncation is reported only if `countsTruncation` is true.
 */
export function findTextProblems(root: Instance, width: number, height: number, countsTruncation = false): string[] {
	const screen: Rectangle = { position: [0, 0], size: [width, height] };
	return collectTextProblems(layOutGui(checkNodeArgument(root), screen.size), screen, countsTruncation);
}

/** Returns the position and size of a descendant of `root` in pixels, or undefined if it is not visible. */
export function getScreenArea(object: Instance, root: Instance, width: number, height: number): Rectangle | undefined {
	const targetNode = checkNodeArgument(object);
	const pendingBoxes: LayoutBox[] = layOutGui(checkNodeArgument(root), [width, height]);
	for (const { node, position, size, children } of pendingBoxes) {
		if (node === targetNode) return { position, size };
		for (const child of children) pendingBoxes.push(child);
	}
	return undefined;
}
