// Casts a ray against a world's parts, where a mesh is a block, and its terrain cells, which are treated as cubes.
import { getVoxels } from "../classes/geometry/terrain";
import { getNativePosition, toObjectDirection } from "../datatypes/cframe";
import { Enums } from "../datatypes/enums";
import {
	createNativeVector,
	createVector3,
	dot,
	fromNative,
	magnitude,
	NativeVector,
	toNative,
} from "../datatypes/vectors";
import { AIR, getMaterialName } from "../terrain/voxels";
import type { Node } from "../object-model";
import { findPartsNearSegment } from "./grid";
import { getPartBox, getShapeName } from "./shapes";

const STUDS_PER_CELL = 4;
const WATER_MATERIAL_ID = 1;
const AXES = ["X", "Y", "Z"] as const;
const UNIT_AXES = [createVector3(1), createVector3(0, 1), createVector3(0, 0, 1)];
const FACE_NORMALS = [0, 1, 2, 3, 4, 5].map(
	(index) => [UNIT_AXES[index % 3].mul(index < 3 ? 1 : -1), AXES[index % 3]] as const,
);
const minVector = vector.min as unknown as (a: NativeVector, b: NativeVector) => NativeVector;
const maxVector = vector.max as unknown as typeof minVector;
const ZERO_NATIVE = createNativeVector(0, 0, 0);

export interface CastQuery {
	origin: Vector3;
	/** Its magnitude is the length of the cast. */
	direction: Vector3;
	filter: (part: Node) => boolean;
	ignoresWater?: boolean;
	/** For a shape cast: returns the shape's half extent along `axis`. Its corners and edges are treated as square. */
	getExtent?: (axis: Vector3) => number;
}

export interface CastHit {
	part: Node;
	/** The distance to the hit as a fraction of `direction`, from 0 to 1. */
	fraction: number;
	normal: Vector3;
	material: Enum.Material;
}

/** Returns the outward normals of a shape's slopes, in object space. Each slope passes through the part's center. */
function getSlopeNormals(shapeName: string, { X, Y, Z }: Vector3): Vector3[] {
	if (shapeName === "Wedge") return [createVector3(0, Z, -Y).Unit];
	return shapeName === "CornerWedge" ? [createVector3(0, Z, Y).Unit, createVector3(-Y, X, 0).Unit] : [];
}

/** Returns whether a ray misses the box of `halfSize` around the origin, along one of the box's axes. */
function missesBox(start: NativeVector, speed: NativeVector, halfSize: NativeVector): boolean {
	const finish = start.add(speed);
	const gap = maxVector(minVector(start, finish), maxVector(start, finish).mul(-1)).sub(halfSize);
	return math.max(gap.X, gap.Y, gap.Z) > 0;
}

function castAgainstPart(part: Node, query: CastQuery): CastHit | undefined {
	const cframe = part.readProperty<CFrame>("CFrame");
	const start = toObjectDirection(cframe, toNative(query.origin).sub(getNativePosition(cframe)));
	const speed = toObjectDirection(cframe, toNative(query.direction));
	// Most casts miss most parts, and this test allocates nothing.
	if (query.getExtent === undefined && missesBox(start, speed, toNative(part.readProperty("Size")).div(2)))
		return undefined;
	return query.filter(part) ? clipToShape(part, start, speed, query) : undefined;
}

/**
 * Clips the ray, given in object space, to each surface of the convex shape. A cast that starts inside `part` or on it does
 * not hit it.
 */
function clipToShape(
	part: Node,
	start: NativeVector,
	speed: NativeVector,
	{ getExtent }: CastQuery,
): CastHit | undefined {
	const [cframe, size] = getPartBox(part);
	const getMargin = (normal: Vector3): number => getExtent?.(cframe.VectorToWorldSpace(normal)) ?? 0;
	let [entryFraction, exitFraction] = [-math.huge, 1];
	let entryNormal: Vector3 | undefined;

	function clipToPlane(normal: Vector3, distance: number): void {
		const nativeNormal = createNativeVector(normal.X, normal.Y, normal.Z);
		const gap = dot(start, nativeNormal) - distance - (getExtent === undefined ? 0 : getMargin(normal));
		const approach = -dot(speed, nativeNormal);
		if (math.abs(approach) < 1e-9) exitFraction = gap > 0 ? -math.huge : exitFraction;
		else if (approach < 0) exitFraction = math.min(exitFraction, gap / approach);
		else if (gap / approach > entryFraction) [entryFraction, entryNormal] = [gap / approach, normal];
	}

	/** `mask` is 0 along the axis of a cylinder, and 1 along the other axes. */
	function clipToRoundSurface(mask: NativeVector): void {
		const [offset, velocity] = [start.mul(mask), speed.mul(mask)];
		const radius = size.Y / 2 + getMargin(UNIT_AXES[1]);
		const speedSquared = dot(velocity, velocity);
		const middle = speedSquared > 0 ? -dot(offset, velocity) / speedSquared : 0;
		const chordSquared = radius ** 2 - magnitude(offset.add(velocity.mul(middle))) ** 2;
		const halfSpan = math.sqrt(chordSquared / speedSquared);
		exitFraction = chordSquared > 0 ? math.min(exitFraction, middle + halfSpan) : -math.huge;
		if (middle - halfSpan <= entryFraction || !(chordSquared > 0)) return;
		entryFraction = middle - halfSpan;
		entryNormal = fromNative(offset.add(velocity.mul(entryFraction))).Unit;
	}

	const shapeName = getShapeName(part);
	for (const [normal, name] of FACE_NORMALS) clipToPlane(normal, size[name] / 2);
	for (const normal of getSlopeNormals(shapeName, size)) clipToPlane(normal, 0);
	if (shapeName === "Ball" || shapeName === "Cylinder")
		clipToRoundSurface(createNativeVector(shapeName === "Ball" ? 1 : 0, 1, 1));
	if (entryNormal === undefined || entryFraction <= 0 || entryFraction >= 1 || entryFraction > exitFraction)
		return undefined;
	const normal = cframe.VectorToWorldSpace(entryNormal);
	return { part, fraction: entryFraction, normal, material: part.readProperty("Material") };
}

/** Traverses the cells along the ray. A shape cast tests only its center against terrain. */
function castAgainstTerrain(terrain: Node, { origin, direction, ignoresWater }: CastQuery): CastHit | undefined {
	const voxels = getVoxels(terrain);
	if (voxels.isEmpty()) return undefined;
	const start = AXES.map((name) => origin[name] / STUDS_PER_CELL);
	const speed = AXES.map((name) => direction[name] / STUDS_PER_CELL);
	const cell = start.map((value) => math.floor(value));
	const getExitFraction = (axis: number): number =>
		speed[axis] === 0 ? math.huge : (cell[axis] + (speed[axis] > 0 ? 1 : 0) - start[axis]) / speed[axis];
	for (;;) {
		let axis = getExitFraction(0) < getExitFraction(1) ? 0 : 1;
		if (getExitFraction(2) < getExitFraction(axis)) axis = 2;
		const fraction = getExitFraction(axis);
		if (fraction > 1) return undefined;
		const step = math.sign(speed[axis]);
		cell[axis] += step;
		const material = voxels.get(cell[0], cell[1], cell[2]) % 256;
		if (material === AIR || (material === WATER_MATERIAL_ID && ignoresWater === true)) continue;
		const stepDirection: NativeVector = createNativeVector(
			axis === 0 ? step : 0,
			axis === 1 ? step : 0,
			axis === 2 ? step : 0,
		);
		const normal = fromNative(ZERO_NATIVE.sub(stepDirection));
		return { part: terrain, fraction, normal, material: Enums.Material[getMaterialName(material)] };
	}
}

export function castAgainstNode(part: Node, query: CastQuery): CastHit | undefined {
	if (!part.isA("Terrain")) return castAgainstPart(part, query);
	return query.filter(part) ? castAgainstTerrain(part, query) : undefined;
}

/** Returns the nearest hit among the descendants of `root`. */
export function findFirstHit(root: Node, query: CastQuery): CastHit | undefined {
	if (!(query.direction.Magnitude > 0)) return undefined;
	let firstHit: CastHit | undefined;
	// The margin allows for the square corners of both the shape and the parts.
	const { origin, direction, getExtent } = query;
	const margin = getExtent === undefined ? 0 : 2 * UNIT_AXES.reduce((sum, axis) => sum + getExtent(axis), 0);
	for (const part of findPartsNearSegment(root, origin, direction, margin)) {
		const hit = castAgainstNode(part, query);
		if (hit !== undefined && (firstHit === undefined || hit.fraction < firstHit.fraction)) firstHit = hit;
	}
	return firstHit;
}
