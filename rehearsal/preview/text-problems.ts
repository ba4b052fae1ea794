// Detects text that is not fully readable: it overflows its box, is clipped, or overlaps other text.
import { Rectangle, AXES, LayoutBox, clipsChildren, readEnumName, intersectRectangles } from "./geometry";
import { hasText, positionText } from "./text-layout";

/** Line boxes are slightly taller than their glyphs. */
const TOLERANCE_PIXELS = 1;

function exceedsBounds(area: Rectangle, bounds: Rectangle): boolean {
	const { size } = intersectRectangles(area, bounds);
	return AXES.some((axis) => size[axis] < area.size[axis] - TOLERANCE_PIXELS);
}

function hasOverlap(a: Rectangle, b: Rectangle): boolean {
	return intersectRectangles(a, b).size.every((side) => side > 2 * TOLERANCE_PIXELS);
}

export function collectTextProblems(boxes: LayoutBox[], screen: Rectangle, countsTruncation: boolean): string[] {
	const problems: string[] = [];
	let visibleTexts: Array<{ label: string; textBounds: Rectangle }> = [];

	/** `visibleArea` is the current clip rectangle, and `scrollableArea` includes what scrolling can reveal. */
	function visitBox(box: LayoutBox, visibleArea: Rectangle, scrollableArea: Rectangle): void {
		const { node } = box;
		// A panel such as a dialog covers the text behind it intentionally.
		if (node.readProperty<number>("BackgroundTransparency") <= 0.5 && node.readProperty<number>("ZIndex") > 1)
			visibleTexts = visibleTexts.filter(({ textBounds }) => !hasOverlap(textBounds, box));

		if (hasText(node) && node.readProperty<number>("TextTransparency") < 1) {
			const { block, contentArea, textBounds } = positionText(box);
			const label = `"${block.lines.join(" ")}" (${node.name})`;
			if (exceedsBounds(textBounds, contentArea)) problems.push(`${label} does not fit its box`);
			else if (exceedsBounds(textBounds, scrollableArea)) problems.push(`${label} is cut off`);
			else if (countsTruncation && block.isTruncated) problems.push(`${label} is truncated`);
			const visibleBounds = intersectRectangles(textBounds, visibleArea);
			for (const other of visibleTexts)
				if (hasOverlap(visibleBounds, other.textBounds)) problems.push(`${label} overlaps ${other.label}`);
			visibleTexts.push({ label, textBounds: visibleBounds });
		}

		if (clipsChildren(node))
			[visibleArea, scrollableArea] = [
				intersectRectangles(visibleArea, box),
				intersectRectangles(scrollableArea, box),
			];
		if (node.isA("ScrollingFrame")) {
			const direction = readEnumName(node, "ScrollingDirection");
			const isAxisScrollable = [
				direction === "X" || readEnumName(node, "AutomaticCanvasSize") === "X",
				direction !== "X",
			];
			for (const axis of AXES) {
				if (isAxisScrollable[axis]) [scrollableArea.position[axis], scrollableArea.size[axis]] = [-1e9, 2e9];
			}
		}
		for (const child of box.children) visitBox(child, visibleArea, scrollableArea);
	}

	for (const box of boxes) visitBox(box, screen, screen);
	return problems;
}
