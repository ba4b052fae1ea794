// Overlap queries, and the filters of all spatial queries. A part is treated as its bounding box.
import { Enums } from "../../datatypes/enums";
import { createVector3, ZERO } from "../../datatypes/vectors";
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { checkNodeArgument, toInstances } from "../../instances/proxy";
import type { Node } from "../../object-model";
import { findPartsNearSegment } from "../../spatial/grid";
import { findWorldRoot, getJointPart } from "../../spatial/joint-graph";
import { doBoxesOverlap, getPartBox } from "../../spatial/shapes";
import { canGroupsCollide, canPartsCollide } from "./collision-groups";
import { findPartConstraints } from "./joints";
import { getCFrame } from "./parts";

/** Subtracted from a part's size, so that parts that are only adjacent do not touch. */
const TOUCH_TOLERANCE = createVector3(0.002, 0.002, 0.002);
const NON_COLLIDING_CONSTRAINTS = ["NoCollisionConstraint", "HingeConstraint", "BallSocketConstraint"];

/** The nodes of each filter array of a RaycastParams or an OverlapParams. An assignment replaces the array. */
const nodesByFilter = setmetatable(new Map<ReadonlyArray<Instance>, Set<Node>>(), { __mode: "k" });

export function toNodeSet(instances: ReadonlyArray<Instance>): Set<Node> {
	return new Set(instances.map((instance) => checkNodeArgument(instance)));
}

export function isInAnySubtree(part: Node, roots: ReadonlySet<Node>): boolean {
	for (let node: Node | undefined = part; node !== undefined; node = node.parent) if (roots.has(node)) return true;
	return false;
}

function isInFilter(part: Node, filter: ReadonlyArray<Instance>): boolean {
	if (!nodesByFilter.has(filter)) nodesByFilter.set(filter, toNodeSet(filter));
	return isInAnySubtree(part, nodesByFilter.get(filter)!);
}

export function passesFilter(part: Node, params: OverlapParams | RaycastParams | undefined): boolean {
	const canCollide = part.readProperty<boolean>("CanCollide");
	if (!canCollide && (params?.RespectCanCollide === true || !part.readProperty<boolean>("CanQuery"))) return false;
	if (params === undefined) return true;
	const { IncludeInstances: included, ExcludeInstances: excluded } = params as unknown as Record<
		string,
		Instance[] | undefined
	>;
	if (included !== undefined && !isInFilter(part, included)) return false;
	if (excluded !== undefined && isInFilter(part, excluded)) return false;
	if (!canGroupsCollide(part.world, params.CollisionGroup, part.readProperty("CollisionGroup"))) return false;
	return (
		isInFilter(part, params.FilterDescendantsInstances) === (params.FilterType === Enums.RaycastFilterType.Include)
	);
}

/** `radius` bounds the search: `predicate` must reject every part that is farther than that from `center`. */
function queryParts(
	root: Node,
	center: Vector3,
	radius: number,
	params: OverlapParams | undefined,
	predicate: (part: Node) => boolean,
): Instance[] {
	const limit = params === undefined || params.MaxParts <= 0 ? math.huge : params.MaxParts;
	const matches = findPartsNearSegment(root, center, ZERO, radius).filter(
		(node) => !node.isA("Terrain") && predicate(node) && passesFilter(node, params),
	);
	return toInstances(root.world.shuffleIfEnabled(matches).filter((_, index) => index < limit));
}

registerBehaviour("WorldRoot", {
	methods: {
		GetPartBoundsInBox: (node, cframe, size, params) =>
			queryParts(node, cframe.Position, size.Magnitude / 2, params, (part) =>
				doBoxesOverlap([cframe, size], getPartBox(part)),
			),
		GetPartBoundsInRadius: (node, center, radius, params) =>
			queryParts(node, center, radius, params, (part) => {
				const distanceOutside = getCFrame(part)
					.PointToObjectSpace(center)
					.Abs()
					.sub(part.readProperty<Vector3>("Size").div(2));
				return distanceOutside.Max(createVector3()).Magnitude <= radius;
			}),
		GetPartsInPart: (node, queryPart, params) => {
			const queryNode = checkNodeArgument(queryPart, "BasePart");
			const [cframe, size] = getPartBox(queryNode);
			return queryParts(
				node,
				cframe.Position,
				size.Magnitude / 2,
				params,
				(part) => part !== queryNode && doBoxesOverlap([cframe, size], getPartBox(part)),
			);
		},
	},
});

function getTouchingParts(part: Node): Node[] {
	const worldRoot = findWorldRoot(part);
	if (worldRoot === undefined) return [];
	const [cframe, size] = getPartBox(part);
	const isListening = (node: Node): boolean => node.hasListeners("Touched") && node.readProperty<boolean>("CanTouch");
	return findPartsNearSegment(worldRoot, cframe.Position, ZERO, size.Magnitude / 2).filter(
		(other) =>
			other !== part &&
			!other.isA("Terrain") &&
			(canPartsCollide(part, other) || isListening(part) || isListening(other)) &&
			doBoxesOverlap([cframe, size.sub(TOUCH_TOLERANCE)], getPartBox(other)),
	);
}

function canCollideWith(part: Node, other: Node): boolean {
	if (findWorldRoot(part) === undefined || findWorldRoot(part) !== findWorldRoot(other))
		throwError("CanCollideWith expects both parts to be descendants of the same WorldRoot.");
	const preventsCollision = (constraint: Node): boolean =>
		NON_COLLIDING_CONSTRAINTS.includes(constraint.classInfo.name) &&
		constraint.readProperty<boolean>("Enabled") &&
		(getJointPart(constraint, 0) === other || getJointPart(constraint, 1) === other);
	return (
		part !== other && canPartsCollide(part, other) && !findPartConstraints(part, "Instance").some(preventsCollision)
	);
}

registerBehaviour("BasePart", {
	methods: {
		CanCollideWith: (part, other) => canCollideWith(part, checkNodeArgument(other, "BasePart")),
		GetTouchingParts: (part) => toInstances(getTouchingParts(part)),
	},
});
