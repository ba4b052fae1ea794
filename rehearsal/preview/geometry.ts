// Layout geometry. A vector is an [x, y] array, so that the same code handles both axes.
import type { Node } from "../simulator/object-model";

export type Vec2 = [number, number];
export type Axis = 0 | 1;
export const AXES: Axis[] = [0, 1];

export interface Rectangle {
	position: Vec2;
	size: Vec2;
}

/** A GUI object after layout. Until `resolveScreenPositions` has run, its position is relative to its parent's. */
export interface LayoutBox extends Rectangle {
	node: Node;
	children: LayoutBox[];
	/** The product of the UIScales on the object and its ancestors. */
	scale: number;
}

export function createVec2(getComponent: (axis: Axis) => number): Vec2 {
	return [getComponent(0), getComponent(1)];
}

export function toVec2({ X, Y }: Vector2): Vec2 {
	return [X, Y];
}

export function resolveUDim({ Scale, Offset }: UDim, parentSize: number): number {
	return Scale * parentSize + Offset;
}

export function resolveUDim2({ X, Y }: UDim2, parentSize: Vec2): Vec2 {
	return [resolveUDim(X, parentSize[0]), resolveUDim(Y, parentSize[1])];
}

export function readEnumName(node: Node, property: string): string {
	return node.readProperty<EnumItem>(property).Name;
}

/** Returns the area of a box of this size that is inside its UIPadding. */
export function getContentArea(node: Node, size: Vec2, scale = 1): Rectangle {
	const padding = node.findChildOfClass("UIPadding");
	const getPadding = (name: string, axis: Axis): number =>
		padding === undefined ? 0 : resolveUDim(padding.readProperty(`Padding${name}`), size[axis] / scale) * scale;
	const position: Vec2 = [getPadding("Left", 0), getPadding("Top", 1)];
	return {
		position,
		size: [size[0] - position[0] - getPadding("Right", 0), size[1] - position[1] - getPadding("Bottom", 1)],
	};
}

export function intersectRectangles(a: Rectangle, b: Rectangle): Rectangle {
	const position = createVec2((axis) => math.max(a.position[axis], b.position[axis]));
	const maxCorner = createVec2((axis) => math.min(a.position[axis] + a.size[axis], b.position[axis] + b.size[axis]));
	return { position, size: createVec2((axis) => math.max(0, maxCorner[axis] - position[axis])) };
}

/** Returns the fraction of the free space that an alignment puts before the content. */
export function getAlignmentFraction(name: string): number {
	if (name === "Center") return 0.5;
	return name === "Right" || name === "Bottom" ? 1 : 0;
}

export function clipsChildren(node: Node): boolean {
	return node.isA("ScrollingFrame") || node.isA("CanvasGroup") || node.readProperty("ClipsDescendants") === true;
}
