// The areas that are streamed to one client. As recorded in Studio, an area is a cube of cells around the cell of its focus.
import type { Node } from "../object-model";
import { Bounds, CELL_STUDS } from "./streaming-bounds";

/** A part that ends this close to a cell counts as touching it. */
const TOLERANCE_STUDS = 0.005;
// A place's defaults.
const DEFAULT_TARGET_RADIUS_STUDS = 1024;
const DEFAULT_MIN_RADIUS_STUDS = 64;
/**
 * How long the minimum radius stays loaded after a request has completed, or after the main focus has jumped away. It is
 * just under the recorded 5 s, so that the streaming pass at that time drops it.
 */
export const HOLD_SECONDS = 4.99;

type Cell = [x: number, y: number, z: number];

/** An area of the minimum radius that is loaded until `endsAt`. */
export interface HeldArea {
	cell: Cell;
	endsAt: number;
}

function toCell({ X, Y, Z }: Vector3): Cell {
	return [X.idiv(CELL_STUDS), Y.idiv(CELL_STUDS), Z.idiv(CELL_STUDS)];
}

function findPartCell(part: Node | undefined): Cell | undefined {
	return part?.isA("BasePart") === true && part.isInGame
		? toCell(part.readProperty<CFrame>("CFrame").Position)
		: undefined;
}

function getAxisDistance(cellIndex: number, position: number, halfExtent: number): number {
	const reach = halfExtent + TOLERANCE_STUDS;
	return math.max(
		(position - reach).idiv(CELL_STUDS) - cellIndex,
		cellIndex - (position + reach).idiv(CELL_STUDS),
		0,
	);
}

/** Returns the number of cells from `cell` to the bounds, along the axis with the most. */
function getCellDistance(cell: Cell, { center, halfSize }: Bounds): number {
	return math.max(
		getAxisDistance(cell[0], center[0], halfSize[0]),
		getAxisDistance(cell[1], center[1], halfSize[1]),
		getAxisDistance(cell[2], center[2], halfSize[2]),
	);
}

function getCellOffset(first: Cell, second: Cell): number {
	return math.max(math.abs(first[0] - second[0]), math.abs(first[1] - second[1]), math.abs(first[2] - second[2]));
}

export class StreamingAreas {
	/** The parts passed to AddReplicationFocus. */
	readonly extraFocusParts = new Set<Node>();
	readonly minRadiusCells: number;
	private readonly targetRadiusCells: number;
	/** It outlasts the focus part. */
	private mainFocusCell?: Cell;
	private focusCells: Cell[] = [];
	private heldAreas: HeldArea[] = [];
	private hasNewHeldArea = false;

	constructor(
		private readonly player: Node,
		targetRadiusStuds: number | undefined,
	) {
		const { savedProperties } = player.world.getService("Workspace");
		const readRadius = (name: string): number | undefined => savedProperties.get(name) as number | undefined;
		const targetRadius = targetRadiusStuds ?? readRadius("StreamingTargetRadius") ?? DEFAULT_TARGET_RADIUS_STUDS;
		this.targetRadiusCells = targetRadius.idiv(CELL_STUDS);
		this.minRadiusCells = (readRadius("StreamingMinRadius") ?? DEFAULT_MIN_RADIUS_STUDS).idiv(CELL_STUDS);
	}

	/** Loads the minimum radius around `position`, until the caller sets `endsAt` on the result. */
	holdArea(position: Vector3): HeldArea {
		const area = { cell: toCell(position), endsAt: math.huge };
		this.heldAreas.push(area);
		this.hasNewHeldArea = true;
		return area;
	}

	/** Follows the focus parts, and drops expired areas. Returns whether the loaded cells may have changed. */
	update(time: number): boolean {
		const { player, mainFocusCell: previousCell } = this;
		const mainFocusPart =
			player.readProperty<Node | undefined>("ReplicationFocus") ??
			player.readProperty<Node | undefined>("Character")?.findChild("HumanoidRootPart");
		this.mainFocusCell = findPartCell(mainFocusPart) ?? previousCell;
		if (previousCell !== undefined && getCellOffset(previousCell, this.mainFocusCell!) > this.targetRadiusCells)
			this.heldAreas.push({ cell: previousCell, endsAt: time + HOLD_SECONDS });
		const focusCells = [...this.extraFocusParts].sort((a, b) => a.id < b.id).mapFiltered(findPartCell);
		if (this.mainFocusCell !== undefined) focusCells.push(this.mainFocusCell);
		const hasChanged =
			this.hasNewHeldArea ||
			this.heldAreas.some(({ endsAt }) => endsAt <= time) ||
			focusCells.size() !== this.focusCells.size() ||
			focusCells.some((cell, index) => getCellOffset(cell, this.focusCells[index]) > 0);
		if (!hasChanged) return false;
		this.hasNewHeldArea = false;
		this.heldAreas = this.heldAreas.filter(({ endsAt }) => endsAt > time);
		this.focusCells = focusCells;
		return true;
	}

	isInHeldArea(bounds: Bounds, { cell }: HeldArea): boolean {
		return getCellDistance(cell, bounds) <= this.minRadiusCells;
	}

	/**
	 * Returns the distance in cells to the nearest area that touches `bounds`, or infinity. A unit that `isLoaded` stays in
	 * the area of a focus for one more cell.
	 */
	getDistance(bounds: Bounds, isLoaded: boolean): number {
		let minDistance = math.huge;
		for (const cell of this.focusCells) minDistance = math.min(minDistance, getCellDistance(cell, bounds));
		if (minDistance <= this.minRadiusCells) return minDistance;
		for (const area of this.heldAreas) if (this.isInHeldArea(bounds, area)) return this.minRadiusCells;
		return minDistance <= this.targetRadiusCells + (isLoaded ? 1 : 0) ? minDistance : math.huge;
	}
}
