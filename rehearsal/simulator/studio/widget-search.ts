// Finds controls in a plugin's widgets, scrolling as a user would.
import { createVector2 } from "../datatypes/vectors";
import { filterNearest, findButtonsWithText, getVisibleNodes } from "../input/buttons";
import type { Node } from "../object-model";

/** With `nearbyText`, only controls in the same list entry as that text match. */
function findInView(widget: Node, findCandidates: (root: Node) => Node[], nearbyText: string | undefined): Node[] {
	if (nearbyText === undefined) return findCandidates(widget);
	const scrollingFrames = getVisibleNodes(widget).filter((node) => node.isA("ScrollingFrame"));
	const matches: Node[] = [];
	for (const scrollingFrame of scrollingFrames.isEmpty() ? [{ children: [widget] }] : scrollingFrames)
		for (const entry of scrollingFrame.children)
			for (const node of filterNearest(entry, findCandidates(entry), nearbyText)) matches.push(node);
	return matches;
}

/** A virtualized list creates only its visible entries, so this scrolls each list one page at a time until a control matches. */
export function scrollToMatch(
	widget: Node,
	findCandidates: (root: Node) => Node[],
	nearbyText: string | undefined,
): Node[] {
	const inView = findInView(widget, findCandidates, nearbyText);
	if (!inView.isEmpty()) return inView;
	const pageHeight = widget.readProperty<Vector2>("AbsoluteSize").Y;
	for (const scrollingFrame of getVisibleNodes(widget).filter((node) => node.isA("ScrollingFrame"))) {
		const setScrollPosition = (position: Vector2): void => {
			scrollingFrame.writeProperty("CanvasPosition", position);
			scrollingFrame.world.scheduler.runDeferred();
		};
		const initialPosition = scrollingFrame.readProperty<Vector2>("CanvasPosition");
		for (const top of $range(
			0,
			scrollingFrame.readProperty<UDim2>("CanvasSize").Y.Offset,
			math.max(pageHeight, 1),
		)) {
			setScrollPosition(createVector2(0, top));
			const matches = findInView(widget, findCandidates, nearbyText);
			if (!matches.isEmpty()) return matches;
		}
		setScrollPosition(initialPosition);
	}
	return [];
}

export function createButtonFinder(text: string): (root: Node) => Node[] {
	return (root) => findButtonsWithText(root, text);
}

export function createTextBoxFinder(label: string): (root: Node) => Node[] {
	return (root) =>
		getVisibleNodes(root).filter(
			(node) => node.isA("TextBox") && (node.name === label || node.readProperty("PlaceholderText") === label),
		);
}
