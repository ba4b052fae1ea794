// Raycast, shape casts, and the deprecated FindPartOnRay methods.
import { checkType, defineDatatype } from "../../datatypes/define";
import { Enums } from "../../datatypes/enums";
import { createVector3, ZERO } from "../../datatypes/vectors";
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance, checkNodeArgument } from "../../instances/proxy";
import type { Node } from "../../object-model";
import { CastQuery, findFirstHit } from "../../spatial/cast";
import { getPartBox } from "../../spatial/shapes";
import { isInAnySubtree, passesFilter, toNodeSet } from "./overlaps";

const MAX_RAY_LENGTH_STUDS = 15_000;
const MAX_SHAPE_CAST_LENGTH_STUDS = 1024;
const MAX_SHAPE_SIZE_STUDS = 512;

const wrapRaycastResult = defineDatatype<RaycastResult>("RaycastResult", {
	format: ({ Instance: part, Position, Normal, Material }) =>
		`RaycastResult{${part.Name} @ ${Position}; normal = ${Normal}; material = ${Material.Name}}`,
});

function clampRayLength(direction: Vector3): Vector3 {
	return checkType(direction, "Vector3", "Raycast").Magnitude > MAX_RAY_LENGTH_STUDS
		? direction.Unit.mul(MAX_RAY_LENGTH_STUDS)
		: direction;
}

function performCast(
	root: Node,
	origin: Vector3,
	rawDirection: Vector3,
	params?: RaycastParams,
	getExtent?: CastQuery["getExtent"],
): RaycastResult | undefined {
	const direction = clampRayLength(rawDirection);
	const hit = findFirstHit(root, {
		origin: checkType(origin, "Vector3", "Raycast"),
		direction,
		getExtent,
		filter: (part) => passesFilter(part, params),
		ignoresWater: params?.IgnoreWater,
	});
	if (hit === undefined) return undefined;
	const { part, fraction, normal, material } = hit;
	return wrapRaycastResult({
		Instance: toInstance(part),
		Position: origin.add(direction.mul(fraction)).sub(normal.mul(getExtent?.(normal) ?? 0)),
		Distance: direction.Magnitude * fraction,
		Normal: normal,
		Material: material,
	});
}

function checkFinite({ X, Y, Z }: Vector3, argumentName: string): void {
	if (!(math.abs(X + Y + Z) < math.huge)) throwError(`Invalid ${argumentName}. Must contain finite values.`);
}

function checkCastDirection(direction: Vector3): void {
	checkFinite(direction, "direction");
	if (direction.Magnitude > MAX_SHAPE_CAST_LENGTH_STUDS)
		throwError(
			"Attempt to shapecast with distance %f. The maximum distance is %d.".format(
				direction.Magnitude,
				MAX_SHAPE_CAST_LENGTH_STUDS,
			),
		);
}

function getMargin(params?: RaycastParams): number {
	return (params as { Margin: number } | undefined)?.Margin ?? 0;
}

function castSphere(
	root: Node,
	center: Vector3,
	radius: number,
	direction: Vector3,
	params?: RaycastParams,
): RaycastResult | undefined {
	if (!(direction.Magnitude > 0)) return undefined;
	checkFinite(center, "position");
	checkFinite(createVector3(radius), "Radius");
	if (radius < 0) throwError("Invalid Radius. Must be greater than or equal to 0, got %f.".format(radius));
	const extent = radius + getMargin(params);
	if (extent > MAX_SHAPE_SIZE_STUDS / 2)
		throwError(
			"Attempt to spherecast with radius %f. The maximum radius is %f.".format(extent, MAX_SHAPE_SIZE_STUDS / 2),
		);
	checkCastDirection(direction);
	return performCast(root, center, direction, params, () => extent);
}

function castBlock(
	root: Node,
	cframe: CFrame,
	size: Vector3,
	direction: Vector3,
	params?: RaycastParams,
): RaycastResult | undefined {
	if (!(direction.Magnitude > 0)) return undefined;
	checkFinite(cframe.Position, "CFrame");
	checkFinite(size, "size");
	const [absoluteSize, margin] = [size.Abs(), getMargin(params)];
	const sideLength = math.max(absoluteSize.X, absoluteSize.Y, absoluteSize.Z) + 2 * margin;
	if (sideLength > MAX_SHAPE_SIZE_STUDS)
		throwError(
			"Attempt to shapecast with side length %f. The maximum side length is %f.".format(
				sideLength,
				MAX_SHAPE_SIZE_STUDS,
			),
		);
	checkCastDirection(direction);
	const getExtent = (axis: Vector3): number => cframe.VectorToObjectSpace(axis).Abs().Dot(absoluteSize) / 2 + margin;
	return performCast(root, cframe.Position, direction, params, getExtent);
}

/** On a miss, returns nil and the end point of the ray. */
function findPartOnRay(
	root: Node,
	ray: Ray,
	filterInstances: ReadonlyArray<Instance>,
	isIncludeFilter: boolean,
	ignoresWater?: boolean,
): LuaTuple<[unknown, Vector3, Vector3, Enum.Material]> {
	const { Origin: origin, Direction } = checkType(ray, "Ray", "FindPartOnRay");
	const direction = clampRayLength(Direction);
	const filterNodes = toNodeSet(filterInstances);
	const isPartIncluded = (part: Node): boolean =>
		passesFilter(part, undefined) && isInAnySubtree(part, filterNodes) === isIncludeFilter;
	const hit = findFirstHit(root, { origin, direction, filter: isPartIncluded, ignoresWater });
	if (hit === undefined) return $tuple(undefined, origin.add(direction), ZERO, Enums.Material.Air);
	return $tuple(toInstance(hit.part), origin.add(direction.mul(hit.fraction)), hit.normal, hit.material);
}

registerBehaviour("WorldRoot", {
	methods: {
		Raycast: (root, origin, direction, params) =>
			getMargin(params) > 0
				? castSphere(root, origin, 0, direction, params)
				: performCast(root, origin, direction, params),
		Spherecast: castSphere,
		Blockcast: castBlock,
		Shapecast: (root, part, direction, params) => {
			const node = checkNodeArgument(part, "BasePart");
			if (node.isA("Terrain")) throwError("Shapecasted part cannot be Terrain.");
			const [cframe, size] = getPartBox(node);
			return castBlock(root, cframe, size, direction, params);
		},
		FindPartOnRay: (root, ray, ignoredInstance, _asCubes, ignoresWater) =>
			findPartOnRay(root, ray, ignoredInstance === undefined ? [] : [ignoredInstance], false, ignoresWater),
		FindPartOnRayWithIgnoreList: (root, ray, filterInstances, _asCubes, ignoresWater) =>
			findPartOnRay(root, ray, filterInstances, false, ignoresWater),
		FindPartOnRayWithWhitelist: (root, ray, filterInstances, ignoresWater) =>
			findPartOnRay(root, ray, filterInstances, true, ignoresWater),
	},
	aliases: { findPartOnRay: "FindPartOnRay" },
});
