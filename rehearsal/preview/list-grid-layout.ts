// Positions siblings under a UIListLayout or a UIGridLayout.
import type { Node } from "../simulator/object-model";
import {
	getAlignmentFraction,
	Axis,
	LayoutBox,
	readEnumName,
	resolveUDim,
	resolveUDim2,
	createVec2,
	Vec2,
} from "./geometry";

/** Lays out one child. A length in `forcedSize` overrides the child's own. */
export type MeasureChild = (node: Node, forcedSize?: Partial<Record<Axis, number>>) => LayoutBox;

const AXIS_NAMES = ["Horizontal", "Vertical"];
/** For each flex mode, the number of gaps that share the free space, minus the number of items. */
const EXTRA_GAP_COUNTS: Record<string, number | undefined> = { SpaceBetween: -1, SpaceAround: 0, SpaceEvenly: 1 };

function sortChildren(layout: Node, nodes: Node[]): Node[] {
	const isByName = readEnumName(layout, "SortOrder") === "Name";
	const sortEntries = nodes.map((node, index) => ({ node, index, order: node.readProperty<number>("LayoutOrder") }));
	sortEntries.sort((a, b) => {
		if (isByName && a.node.name !== b.node.name) return a.node.name < b.node.name;
		return !isByName && a.order !== b.order ? a.order < b.order : a.index < b.index;
	});
	return sortEntries.map(({ node }) => node);
}

function getAxes(layout: Node): [main: Axis, cross: Axis] {
	return readEnumName(layout, "FillDirection") === "Horizontal" ? [0, 1] : [1, 0];
}

function getAxisAlignment(layout: Node, axis: Axis): number {
	return getAlignmentFraction(readEnumName(layout, `${AXIS_NAMES[axis]}Alignment`));
}

function getLineLength(line: LayoutBox[], axis: Axis, gap: number): number {
	return line.reduce((total, box) => total + box.size[axis] + gap, -gap);
}

function getFlexRatio(node: Node, isFilled: boolean, isGrowing: boolean): number {
	const item = node.findChildOfClass("UIFlexItem");
	const mode = item === undefined ? "None" : readEnumName(item, "FlexMode");
	if (mode === "Custom") return item!.readProperty<number>(isGrowing ? "GrowRatio" : "ShrinkRatio");
	return mode === "Fill" || mode === (isGrowing ? "Grow" : "Shrink") || (mode === "None" && isFilled) ? 1 : 0;
}

/** `limit` is the length at which a line wraps. It exceeds `availableSize` while the parent is sized automatically. */
export function arrangeList(
	layout: Node,
	nodes: Node[],
	availableSize: Vec2,
	limit: Vec2,
	measure: MeasureChild,
): LayoutBox[] {
	const [mainAxis, crossAxis] = getAxes(layout);
	const gap = resolveUDim(layout.readProperty("Padding"), availableSize[mainAxis]);
	const flexMode = readEnumName(layout, `${AXIS_NAMES[mainAxis]}Flex`);
	const isStretched =
		readEnumName(layout, `${AXIS_NAMES[crossAxis]}Flex`) === "Fill" ||
		readEnumName(layout, "ItemLineAlignment") === "Stretch";

	const lines: LayoutBox[][] = [[]];
	for (const node of sortChildren(layout, nodes)) {
		const [box, lastLine] = [measure(node), lines[lines.size() - 1]];
		const overflows = getLineLength([...lastLine, box], mainAxis, gap) > limit[mainAxis] + 0.01;
		if (layout.readProperty<boolean>("Wraps") && !lastLine.isEmpty() && overflows) lines.push([box]);
		else lastLine.push(box);
	}

	const positionedBoxes: LayoutBox[] = [];
	let crossOffset = 0;
	for (const unflexedLine of lines) {
		const freeSpace = availableSize[mainAxis] - getLineLength(unflexedLine, mainAxis, gap);
		const canFlex = freeSpace > 0 || limit[mainAxis] <= availableSize[mainAxis];
		const ratios = unflexedLine.map(({ node }) =>
			canFlex ? getFlexRatio(node, flexMode === "Fill", freeSpace > 0) : 0,
		);
		const total = ratios.reduce((sum, ratio) => sum + ratio, 0);
		let line = unflexedLine.map((box, index) =>
			ratios[index] === 0
				? box
				: measure(box.node, {
						[mainAxis]: math.max(0, box.size[mainAxis] + (freeSpace * ratios[index]) / total),
					}),
		);
		const thickness = math.max(
			lines.size() === 1 && isStretched ? availableSize[crossAxis] : 0,
			...line.map(({ size }) => size[crossAxis]),
		);
		if (isStretched)
			line = line.map(({ node, size }) => measure(node, { [mainAxis]: size[mainAxis], [crossAxis]: thickness }));

		const remainingSpace = availableSize[mainAxis] - getLineLength(line, mainAxis, gap);
		const gapCount = line.size() + (EXTRA_GAP_COUNTS[flexMode] ?? -math.huge);
		const spacing = gapCount > 0 ? math.max(0, remainingSpace) / gapCount : 0;
		let mainOffset =
			spacing > 0
				? (remainingSpace - spacing * (line.size() - 1)) / 2
				: remainingSpace * getAxisAlignment(layout, mainAxis);
		for (const box of line) {
			box.position[mainAxis] = mainOffset;
			box.position[crossAxis] =
				crossOffset + (thickness - box.size[crossAxis]) * getAxisAlignment(layout, crossAxis);
			mainOffset += box.size[mainAxis] + gap + spacing;
			positionedBoxes.push(box);
		}
		crossOffset += thickness + gap;
	}
	for (const box of positionedBoxes)
		box.position[crossAxis] +=
			(availableSize[crossAxis] - (crossOffset - gap)) * getAxisAlignment(layout, crossAxis);
	return positionedBoxes;
}

export function arrangeGrid(layout: Node, nodes: Node[], availableSize: Vec2, measure: MeasureChild): LayoutBox[] {
	const [mainAxis] = getAxes(layout);
	const cellSize = resolveUDim2(layout.readProperty("CellSize"), availableSize);
	const gap = resolveUDim2(layout.readProperty("CellPadding"), availableSize);
	const maxCellsPerLine = layout.readProperty<number>("FillDirectionMaxCells");
	const fittingCellCount = math.floor(
		(availableSize[mainAxis] + gap[mainAxis] + 0.01) / (cellSize[mainAxis] + gap[mainAxis]),
	);
	const cellsPerLine = math.max(
		1,
		math.min(fittingCellCount, maxCellsPerLine > 0 ? maxCellsPerLine : math.huge, nodes.size()),
	);
	const cellCounts = createVec2((axis) =>
		axis === mainAxis ? cellsPerLine : math.ceil(nodes.size() / cellsPerLine),
	);
	return sortChildren(layout, nodes).map((node, index) => {
		const box = measure(node, { 0: cellSize[0], 1: cellSize[1] });
		box.position = createVec2((axis) => {
			const freeSpace = availableSize[axis] - (cellCounts[axis] * (cellSize[axis] + gap[axis]) - gap[axis]);
			const cellIndex = axis === mainAxis ? index % cellsPerLine : index.idiv(cellsPerLine);
			return (
				freeSpace * getAxisAlignment(layout, axis) +
				cellIndex * (cellSize[axis] + gap[axis]) +
				(cellSize[axis] - box.size[axis]) / 2
			);
		});
		return box;
	});
}
