// Finds what a character stands on.
import { createVector3 } from "../datatypes/vectors";
import type { Node } from "../object-model";
import { castAgainstNode, CastQuery } from "../spatial/cast";
import { findPartsNearSegment } from "../spatial/grid";
import { R6_LEG_LENGTH_STUDS } from "./rig-layout";

/** The ray origins relative to the root part: above the head, at the center and at each corner. */
const PROBE_OFFSETS = [
	createVector3(0, 3, 0),
	createVector3(-1, 3, -1),
	createVector3(1, 3, -1),
	createVector3(-1, 3, 1),
	createVector3(1, 3, 1),
];
const FOOTPRINT_RADIUS_STUDS = 1.5;
/** A floor farther below the root part than this may only be what lies under a missing floor. */
export const MAX_FLOOR_DISTANCE_STUDS = 8;
/** Bounds the search in a pile of parts, such as a runaway loop creates. Any of them counts as the floor. */
const MAX_HIT_COUNT = 200;

export interface FloorHit {
	part: Node;
	/** The distance below the root part, in studs. */
	distance: number;
	material: Enum.Material;
}

/** Returns whether a character collides with `part`. Other characters are ignored. */
export function isSolid(part: Node): boolean {
	const { parent } = part;
	const isLimb = parent?.classInfo.name === "Model" && parent.findChildOfClass("Humanoid") !== undefined;
	return !isLimb && part.readProperty<boolean>("CanCollide");
}

function findHighestFloor(parts: Node[], position: Vector3, depth: number): FloorHit | undefined {
	let highest: FloorHit | undefined;
	let hitCount = 0;
	for (const probeOffset of PROBE_OFFSETS) {
		const cast: CastQuery = {
			origin: position.add(probeOffset),
			direction: createVector3(0, -depth, 0),
			filter: isSolid,
		};
		for (const part of parts) {
			const hit = castAgainstNode(part, cast);
			const fraction = hit?.fraction ?? math.huge;
			const distance = fraction * depth - probeOffset.Y;
			if (distance < (highest?.distance ?? math.huge)) highest = { part, distance, material: hit!.material };
			if (fraction < math.huge && ++hitCount > MAX_HIT_COUNT) return highest;
		}
		if (highest !== undefined && highest.distance <= MAX_FLOOR_DISTANCE_STUDS) break;
	}
	return highest;
}

/** `previousFloor` is tested first, which avoids a Workspace query while the character stays on one part. */
export function findFloor(character: Node, position: Vector3, previousFloor?: Node): FloorHit | undefined {
	const workspace = character.world.getService("Workspace");
	const shortDepth = MAX_FLOOR_DISTANCE_STUDS + PROBE_OFFSETS[0].Y;
	const previousFloorHit =
		previousFloor?.isDescendantOf(workspace) === true
			? findHighestFloor([previousFloor], position, shortDepth)
			: undefined;
	const depth = math.max(position.Y - workspace.readProperty<number>("FallenPartsDestroyHeight"), 0) + shortDepth;
	if (previousFloorHit !== undefined) return previousFloorHit;
	const partsBelow = findPartsNearSegment(
		workspace,
		position.add(PROBE_OFFSETS[0]),
		createVector3(0, -depth, 0),
		FOOTPRINT_RADIUS_STUDS,
	);
	return findHighestFloor(partsBelow, position, depth);
}

/** Returns the distance from the floor to the center of the root part of a standing character. */
export function getStandingHeight(humanoid: Node, rootPart: Node): number {
	const hasR6Legs =
		humanoid.readProperty<EnumItem>("RigType").Name === "R6" &&
		humanoid.parent?.findChild("Left Leg") !== undefined;
	const legLength = humanoid.readProperty<number>("HipHeight") + (hasR6Legs ? R6_LEG_LENGTH_STUDS : 0);
	return legLength + rootPart.readProperty<Vector3>("Size").Y / 2;
}
