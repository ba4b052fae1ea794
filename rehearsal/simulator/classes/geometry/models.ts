// Moves Models and parts by their pivots.
import { checkType } from "../../datatypes/define";
import { createVector3, ZERO } from "../../datatypes/vectors";
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { checkNodeArgument } from "../../instances/proxy";
import type { Node } from "../../object-model";
import { findRootPart, PartMove } from "../../spatial/assemblies";
import { findPartsNearSegment } from "../../spatial/grid";
import { adjustLink, findWorldRoot, getLinks } from "../../spatial/joint-graph";
import { doBoxesOverlap, getHalfExtents, getPartBox, OrientedBox } from "../../spatial/shapes";
import { canPartsCollide } from "./collision-groups";
import { getCFrame } from "./parts";
import {
	findPrimaryPart,
	findStoredPivot,
	getBoundingBox,
	getPartPivot,
	getParts,
	getPivot,
	getWorldPivot,
	STORED_PIVOT_NAME,
} from "./pivots";

/** A smaller overlap is rounding error, and does not make MoveTo raise a Model. */
const MIN_RISE_STUDS = 1e-3;

const always = (): boolean => true;

/** Caches each member's last CFrame and pivot offset, as the engine does to prevent floating-point drift in PivotTo. */
function createPivotCache(): { pivot?: CFrame; members: Map<Node, { cframe: CFrame; offset: CFrame }> } {
	return { members: new Map() };
}

export function pivotTo(node: Node, target: CFrame): void {
	const cache = node.getState(createPivotCache);
	const pivot = getPivot(node);
	const cachedMembers = cache.pivot === pivot ? cache.members : undefined;
	const [from, to] = [pivot.Orthonormalize(), target.Orthonormalize()];
	cache.members = new Map();

	function transformMember(member: Node, current: CFrame): CFrame {
		const cached = cachedMembers?.get(member);
		const offset = cached?.cframe === current ? cached.offset : from.ToObjectSpace(current);
		const cframe = to.mul(offset);
		cache.members.set(member, { cframe, offset });
		return cframe;
	}

	const referencePart = node.isA("Model") ? findPrimaryPart(node) : node;
	const move = new PartMove();
	const writes: Array<[member: Node, property: string, value: CFrame]> = [];
	for (const member of node.getDescendants([node])) {
		if (member.isA("BasePart")) {
			if (member === referencePart)
				move.add(member, target.mul(member.readProperty<CFrame>("PivotOffset").Inverse()));
			else if (!member.isA("Terrain")) move.add(member, transformMember(member, getCFrame(member)));
		} else if (member === node) {
			writes.push([member, member.isA("Model") ? STORED_PIVOT_NAME : "CFrame", target]);
		} else if (member.isA("Model") && findStoredPivot(member) !== undefined) {
			writes.push([member, STORED_PIVOT_NAME, transformMember(member, findStoredPivot(member)!)]);
		}
	}
	for (const [member, property, value] of writes) member.writeProperty(property, value);
	move.addJoinedParts().apply(always);
	cache.pivot = getPivot(node);
}

/** Moves the assemblies of the root parts among `parts`. As in Studio, the target of any other part is ignored. */
function moveRootParts(parts: Node[], getTarget: (part: Node, index: number) => CFrame): void {
	const moves = parts.mapFiltered((part, index) =>
		findRootPart(part) === part ? new PartMove().add(part, getTarget(part, index)).addJoinedParts() : undefined,
	);
	for (const move of moves) move.apply((part) => part === move.parts[0]);
}

/** Returns how far `part`, translated by `offset`, must rise to clear the parts outside `model` that it collides with. */
function getRequiredRise(model: Node, worldRoot: Node, part: Node, offset: Vector3): number {
	if (!part.readProperty<boolean>("CanCollide")) return 0;
	const [cframe, size] = getPartBox(part);
	const box: OrientedBox = [cframe.add(offset), size];
	const bottom = box[0].Y - getHalfExtents(box).Y;
	let rise = 0;
	for (const obstacle of findPartsNearSegment(worldRoot, box[0].Position, ZERO, size.Magnitude / 2)) {
		if (obstacle.isA("Terrain") || obstacle.isDescendantOf(model) || !canPartsCollide(part, obstacle)) continue;
		const obstacleBox = getPartBox(obstacle);
		if (doBoxesOverlap(box, obstacleBox))
			rise = math.max(rise, obstacleBox[0].Y + getHalfExtents(obstacleBox).Y - bottom);
	}
	return rise;
}

/** As in Studio, it does nothing outside a WorldRoot, and it adds the offset twice to a WorldPivot that was never set. */
function moveModelTo(model: Node, position: Vector3): void {
	const [worldRoot, parts] = [findWorldRoot(model), getParts(model)];
	if (worldRoot === undefined || parts.isEmpty()) return;
	let offset = position.sub(getPivot(model).Position);
	for (;;) {
		const rise = parts.reduce((max, part) => math.max(max, getRequiredRise(model, worldRoot, part, offset)), 0);
		if (!(rise > MIN_RISE_STUDS * math.max(1, math.abs(offset.Y) / 1000))) break;
		offset = offset.add(createVector3(0, rise, 0));
	}
	const move = new PartMove();
	for (const part of parts) {
		const target = getCFrame(part).add(offset);
		move.add(part, target);
		for (const link of getLinks(part))
			if (
				link.joint.isA("WeldConstraint") &&
				!(link.part0.isDescendantOf(model) && link.part1.isDescendantOf(model))
			)
				adjustLink(link, part, target);
	}
	move.apply(always);
	if (findPrimaryPart(model) === undefined) model.writeProperty(STORED_PIVOT_NAME, getWorldPivot(model).add(offset));
}

function requirePrimaryPart(model: Node, method: string): Node {
	return (
		findPrimaryPart(model) ??
		throwError(
			`Model:${method}() failed because no PrimaryPart has been set, or the PrimaryPart no longer exists. ` +
				"Please set Model.PrimaryPart before using this.",
		)
	);
}

/** A Model keeps the pivot of a PrimaryPart that leaves it. For a replica, the server does that. */
function releasePrimaryPart(model: Node, descendant: Node): void {
	if (model.values.get("PrimaryPart") !== descendant || model.originId !== undefined) return;
	model.writeProperty(STORED_PIVOT_NAME, getPartPivot(descendant));
	model.writeProperty("PrimaryPart", undefined);
}

registerBehaviour("PVInstance", { methods: { GetPivot: getPivot, PivotTo: pivotTo } });

registerBehaviour("Model", {
	onDescendantRemoving: releasePrimaryPart,
	properties: {
		[STORED_PIVOT_NAME]: { isSilent: true, derivedProperties: ["WorldPivot"] },
		WorldPivot: { get: getWorldPivot, set: (node, pivot) => node.writeProperty(STORED_PIVOT_NAME, pivot) },
	},
	methods: {
		GetBoundingBox: getBoundingBox,
		GetExtentsSize: (node) => getBoundingBox(node)[1],
		GetModelCFrame: (node) => getBoundingBox(node)[0],
		GetModelSize: (node) => getBoundingBox(node)[1],
		MoveTo: moveModelTo,
		TranslateBy: (node, offset) => moveRootParts(getParts(node), (part) => getCFrame(part).add(offset)),
		GetPrimaryPartCFrame: (node) => getCFrame(requirePrimaryPart(node, "GetPrimaryPartCFrame")),
		SetPrimaryPartCFrame: (node, target) => {
			const primaryPart = requirePrimaryPart(node, "SetPrimaryPartCFrame");
			// As in Studio, it does not move an assembly whose root part is outside the Model.
			if (findRootPart(primaryPart).isDescendantOf(node))
				pivotTo(node, target.mul(primaryPart.readProperty<CFrame>("PivotOffset")));
		},
	},
	inert: ["MakeJoints", "ResetOrientationToIdentity", "SetIdentityOrientation"],
	aliases: { moveTo: "MoveTo", makeJoints: "MakeJoints" },
});

registerBehaviour("WorldRoot", {
	methods: {
		BulkMoveTo: (_, parts, cframes) =>
			moveRootParts(
				parts.map((part) => checkNodeArgument(part, "BasePart")),
				(_part, index) => checkType(cframes[index], "CFrame", "BulkMoveTo"),
			),
	},
});
