// Computes the position and size of every visible object in a GUI tree, by the rules in Roblox's documentation.
import { arrangeGrid, arrangeList, MeasureChild } from "./list-grid-layout";
import type { Node } from "../simulator/object-model";
import {
	AXES,
	Axis,
	LayoutBox,
	readEnumName,
	getContentArea,
	resolveUDim2,
	createVec2,
	Vec2,
	toVec2,
} from "./geometry";
import { hasText, layOutText } from "./text-layout";

const UNLIMITED_SIZE: Vec2 = [math.huge, math.huge];

function getAutomaticAxes(node: Node, property: string): boolean[] {
	const mode = readEnumName(node, property);
	return [mode === "X" || mode === "XY", mode === "Y" || mode === "XY"];
}

function applySizeConstraints(node: Node, requestedSize: Vec2): Vec2 {
	const sizeConstraint = node.findChildOfClass("UISizeConstraint");
	const [minSize, maxSize] = sizeConstraint
		? [toVec2(sizeConstraint.readProperty("MinSize")), toVec2(sizeConstraint.readProperty("MaxSize"))]
		: [[0, 0], UNLIMITED_SIZE];
	const [width, height] = createVec2((axis) => math.max(minSize[axis], math.min(requestedSize[axis], maxSize[axis])));
	const aspectConstraint = node.findChildOfClass("UIAspectRatioConstraint");
	if (aspectConstraint === undefined) return [width, height];
	const ratio = aspectConstraint.readProperty<number>("AspectRatio");
	const followsWidth =
		readEnumName(aspectConstraint, "AspectType") === "FitWithinMaxSize"
			? width <= height * ratio
			: readEnumName(aspectConstraint, "DominantAxis") === "Width";
	return followsWidth ? [width, width / ratio] : [height * ratio, height];
}

/** A Folder is not drawn, but its children are laid out as a separate group. */
function arrangeChildren(container: Node, availableSize: Vec2, limit: Vec2): LayoutBox[] {
	const nodes = container.children.filter(
		(child) => child.isA("GuiObject") && child.readProperty<boolean>("Visible"),
	);
	const measureChild: MeasureChild = (node, forcedSize) => measureObject(node, availableSize, limit, forcedSize);
	const [list, grid] = [container.findChildOfClass("UIListLayout"), container.findChildOfClass("UIGridLayout")];
	let boxes: LayoutBox[];
	if (list !== undefined) boxes = arrangeList(list, nodes, availableSize, limit, measureChild);
	else if (grid !== undefined) boxes = arrangeGrid(grid, nodes, availableSize, measureChild);
	else boxes = nodes.map((node) => measureChild(node));
	for (const child of container.children)
		if (child.isA("Folder")) for (const box of arrangeChildren(child, availableSize, limit)) boxes.push(box);
	return boxes;
}

function arrangeInContentArea(node: Node, size: Vec2, limit = size): LayoutBox[] {
	const contentArea = getContentArea(node, size);
	const boxes = arrangeChildren(
		node,
		contentArea.size,
		createVec2((axis) => limit[axis] - (size[axis] - contentArea.size[axis])),
	);
	for (const box of boxes) box.position = createVec2((axis) => box.position[axis] + contentArea.position[axis]);
	return boxes;
}

/** Returns the size that fits the node's text and children on the automatic axes. It is at least `size`. */
function getAutomaticSize(node: Node, size: Vec2, isAutomatic: boolean[], maxSize: Vec2): Vec2 {
	if (!isAutomatic.includes(true)) return size;
	const limit = createVec2((axis) => (isAutomatic[axis] ? math.max(size[axis], maxSize[axis]) : size[axis]));
	const contentArea = getContentArea(node, size);
	const padding = createVec2((axis) => size[axis] - contentArea.size[axis]);
	const contentSize: Vec2 = hasText(node)
		? layOutText(
				node,
				createVec2((axis) => limit[axis] - padding[axis]),
			).size
		: [0, 0];
	const boxes = arrangeInContentArea(node, size, limit);
	for (const axis of AXES) {
		const minPosition = math.min(contentArea.position[axis], ...boxes.map(({ position }) => position[axis]));
		for (const box of boxes)
			contentSize[axis] = math.max(contentSize[axis], box.position[axis] + box.size[axis] - minPosition);
	}
	return createVec2((axis) =>
		isAutomatic[axis] ? math.max(size[axis], math.ceil(contentSize[axis] + padding[axis] - 0.01)) : size[axis],
	);
}

function arrangeCanvas(frame: Node, size: Vec2): LayoutBox[] {
	const declaredSize = resolveUDim2(frame.readProperty("CanvasSize"), size);
	const inset =
		readEnumName(frame, "VerticalScrollBarInset") === "Always"
			? frame.readProperty<number>("ScrollBarThickness")
			: 0;
	const viewportSize: Vec2 = [size[0] - inset, size[1]];
	const minSize = createVec2((axis) => math.max(viewportSize[axis], declaredSize[axis]));
	const canvasSize = getAutomaticSize(frame, minSize, getAutomaticAxes(frame, "AutomaticCanvasSize"), UNLIMITED_SIZE);
	const scrollOffset = toVec2(frame.readProperty("CanvasPosition"));
	const boxes = arrangeInContentArea(frame, canvasSize);
	for (const box of boxes)
		box.position = createVec2(
			(axis) => box.position[axis] - math.clamp(scrollOffset[axis], 0, canvasSize[axis] - viewportSize[axis]),
		);
	return boxes;
}

function measureObject(
	node: Node,
	availableSize: Vec2,
	limit: Vec2,
	forcedSize: Partial<Record<Axis, number>> = {},
): LayoutBox {
	const relativeTo = readEnumName(node, "SizeConstraint");
	const basis: Vec2 = [
		availableSize[relativeTo === "RelativeYY" ? 1 : 0],
		availableSize[relativeTo === "RelativeXX" ? 0 : 1],
	];
	const declaredSize = resolveUDim2(node.readProperty("Size"), basis);
	const isAutomatic = getAutomaticAxes(node, "AutomaticSize").map(
		(isAxisAutomatic, axis) => isAxisAutomatic && forcedSize[axis as Axis] === undefined,
	);
	const initialSize = applySizeConstraints(
		node,
		createVec2((axis) => forcedSize[axis] ?? declaredSize[axis]),
	);
	const maxWidth = math.min(
		limit[0],
		node.findChildOfClass("UISizeConstraint")?.readProperty<Vector2>("MaxSize").X ?? math.huge,
	);
	const unscaledSize = applySizeConstraints(
		node,
		getAutomaticSize(node, initialSize, isAutomatic, [maxWidth, math.huge]),
	);
	const children = node.isA("ScrollingFrame")
		? arrangeCanvas(node, unscaledSize)
		: arrangeInContentArea(node, unscaledSize);

	const scale = node.findChildOfClass("UIScale")?.readProperty<number>("Scale") ?? 1;
	const size = createVec2((axis) => unscaledSize[axis] * scale);
	const [declaredPosition, anchor] = [
		resolveUDim2(node.readProperty("Position"), availableSize),
		toVec2(node.readProperty("AnchorPoint")),
	];
	return {
		node,
		position: createVec2((axis) => declaredPosition[axis] - anchor[axis] * size[axis]),
		size,
		children,
		scale,
	};
}

/** Converts parent-relative positions to screen positions, and sorts siblings from back to front. */
function resolveScreenPositions(parent: LayoutBox): void {
	const siblingIndexes = new Map(
		parent.children.map((box) => [box, box.node.parent!.children.indexOf(box.node)] as const),
	);
	parent.children.sort((a, b) => {
		const [first, second] = [a.node.readProperty<number>("ZIndex"), b.node.readProperty<number>("ZIndex")];
		return first !== second ? first < second : siblingIndexes.get(a)! < siblingIndexes.get(b)!;
	});
	for (const box of parent.children) {
		box.position = createVec2((axis) => parent.position[axis] + box.position[axis] * parent.scale);
		box.size = createVec2((axis) => box.size[axis] * parent.scale);
		box.scale *= parent.scale;
		resolveScreenPositions(box);
	}
}

function layOutLayer(root: Node, size: Vec2): LayoutBox {
	const scale = root.isA("GuiObject") ? 1 : (root.findChildOfClass("UIScale")?.readProperty<number>("Scale") ?? 1);
	const children = root.isA("GuiObject") ? [measureObject(root, size, size)] : arrangeInContentArea(root, size);
	const layer: LayoutBox = { node: root, position: [0, 0], size, children, scale };
	resolveScreenPositions(layer);
	return layer;
}

/** Returns the top-level boxes from back to front. `root` is a GUI, one object, or a container of ScreenGuis. */
export function layOutGui(root: Node, size: Vec2): LayoutBox[] {
	const layers = root.isA("GuiBase2d") ? [root] : root.getDescendants().filter((node) => node.isA("ScreenGui"));
	const getDisplayOrder = (layer: Node): number => layer.readProperty<number | undefined>("DisplayOrder") ?? 0;
	layers.sort((a, b) =>
		getDisplayOrder(a) !== getDisplayOrder(b) ? getDisplayOrder(a) < getDisplayOrder(b) : a.id < b.id,
	);
	const boxes: LayoutBox[] = [];
	for (const layer of layers) {
		if (layer.isA("LayerCollector") && !layer.readProperty<boolean>("Enabled")) continue;
		for (const box of layOutLayer(layer, size).children) boxes.push(box);
	}
	return boxes;
}
