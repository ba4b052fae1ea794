// Chooses a SpawnLocation for a new character, and places the character on it.
import { pivotTo } from "../classes/geometry/models";
import { getCFrame } from "../classes/geometry/parts";
import { createCFrame, fromAngles } from "../datatypes/cframe";
import { createVector3, ZERO } from "../datatypes/vectors";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance } from "../instances/proxy";
import { createNode, destroyNode } from "../instances/tree";
import type { Node } from "../object-model";
import { findPartsNearSegment } from "../spatial/grid";
import { doBoxesOverlap, getPartBox } from "../spatial/shapes";
import { findFloor, getStandingHeight, isSolid } from "./floors";
import { ROOT_PART_NAME } from "./rig-layout";

/** The height of a character's feet if there is no usable SpawnLocation. */
const FALLBACK_HEIGHT_STUDS = 100;
const CLEARANCE_STUDS = 0.01;
/** Characters are spread over a SpawnLocation whose longer side is at least this multiple of their width. */
const MIN_SPREAD_RATIO = 2.5;
const EDGE_MARGIN_STUDS = 0.5;
/** A character that is within this distance of its standing height is left where it is. */
const STANDING_TOLERANCE_STUDS = 0.05;

/** Holds the SpawnLocations in Workspace, so that a spawn does not scan it. */
function createSpawnLocations(): Node[] {
	return [];
}

/** Holds the position at which the engine spawned a character's root part. */
export function createSpawnState(): { position?: Vector3 } {
	return {};
}

function pickSpawnLocation(player: Node): Node | undefined {
	const { world } = player;
	const isOwnTeam = (spawnLocation: Node): boolean =>
		!player.readProperty<boolean>("Neutral") &&
		spawnLocation.readProperty("TeamColor") === player.readProperty("TeamColor");
	const candidates = world
		.getState(createSpawnLocations)
		.filter(
			(node) =>
				node.readProperty<boolean>("Enabled") && (node.readProperty<boolean>("Neutral") || isOwnTeam(node)),
		);
	if (candidates.isEmpty()) return undefined;
	return (
		candidates.find((candidate) => candidate === player.readProperty("RespawnLocation")) ??
		candidates[world.random.NextInteger(0, candidates.size() - 1)]
	);
}

function getHalfExtents(part: Node): Vector3 {
	const { XVector, YVector, ZVector } = getCFrame(part);
	const { X, Y, Z } = part.readProperty<Vector3>("Size").div(2);
	return XVector.Abs().mul(X).add(YVector.Abs().mul(Y)).add(ZVector.Abs().mul(Z));
}

/** Returns the lower and the upper corner of the axis-aligned box around `parts`. */
function getBounds(parts: Node[]): [Vector3, Vector3] {
	let [lowerCorner, upperCorner] = [getCFrame(parts[0]).Position, getCFrame(parts[0]).Position];
	for (const part of parts) {
		const [position, halfExtents] = [getCFrame(part).Position, getHalfExtents(part)];
		lowerCorner = lowerCorner.Min(position.sub(halfExtents));
		upperCorner = upperCorner.Max(position.add(halfExtents));
	}
	return [lowerCorner, upperCorner];
}

/** Returns the upright frame of the character's feet. On a small SpawnLocation it is the center, not the top. */
function pickFeetCFrame(spawnLocation: Node, characterWidth: number): CFrame {
	const { Position, LookVector, UpVector } = getCFrame(spawnLocation);
	const size = spawnLocation.readProperty<Vector3>("Size");
	const heading = math.abs(LookVector.Y) > 0.9999 ? UpVector : LookVector;
	const center = fromAngles(0, math.atan2(-heading.X, -heading.Z), 0, "XYZ").add(Position);
	if (math.max(size.X, size.Z) < MIN_SPREAD_RATIO * characterWidth)
		return center.mul(createCFrame(0, CLEARANCE_STUDS, 0));
	const pickOffset = (length: number): number =>
		spawnLocation.world.random.NextNumber(-1, 1) * math.max(length / 2 - EDGE_MARGIN_STUDS, 0);
	return center.mul(createCFrame(pickOffset(size.X), size.Y / 2 + CLEARANCE_STUDS, pickOffset(size.Z)));
}

/** Raises `cframe` until a part of `size` there overlaps no block. Meshes and unions are ignored, as they may be hollow. */
function raiseAboveObstacles(workspace: Node, cframe: CFrame, size: Vector3): CFrame {
	const obstacle = findPartsNearSegment(workspace, cframe.Position, ZERO, size.Magnitude / 2).find(
		(part) => part.isA("Part") && isSolid(part) && doBoxesOverlap([cframe, size], getPartBox(part)),
	);
	if (obstacle === undefined) return cframe;
	const height = getCFrame(obstacle).Y + getHalfExtents(obstacle).Y + size.Y / 2;
	const distance = math.max(height - cframe.Y, 0) + CLEARANCE_STUDS / 10;
	return raiseAboveObstacles(workspace, cframe.add(createVector3(0, distance, 0)), size);
}

function moveRootPart(character: Node, rootPart: Node, target: CFrame): void {
	pivotTo(character, target.mul(getCFrame(rootPart).ToObjectSpace(toInstance<Model>(character).GetPivot())));
	character.getState(createSpawnState).position = getCFrame(rootPart).Position;
}

/** A Humanoid pushes itself out of the floor, up to its standing height. */
function raiseToStandingHeight(character: Node, humanoid: Node, rootPart: Node): void {
	const cframe = getCFrame(rootPart);
	const isUnmoved = cframe.Position === character.getState(createSpawnState).position;
	if (!isUnmoved || !rootPart.isInGame || rootPart.readProperty<boolean>("Anchored")) return;
	const floorDistance = findFloor(character, cframe.Position)?.distance ?? math.huge;
	const distance = getStandingHeight(humanoid, rootPart) - floorDistance;
	if (floorDistance >= 0 && distance > STANDING_TOLERANCE_STUDS)
		moveRootPart(character, rootPart, cframe.add(createVector3(0, distance, 0)));
}

function addForceField(character: Node, spawnLocation: Node): void {
	const durationSeconds = math.floor(spawnLocation.readProperty<number>("Duration"));
	if (durationSeconds <= 0) return;
	const forceField = createNode(character.world, "ForceField", "ForceField", character);
	character.world.scheduler.runAfter(durationSeconds, () => destroyNode(forceField));
}

export function moveToSpawnLocation(player: Node, character: Node): void {
	const { world } = player;
	const parts = character.getDescendants().filter((node) => node.isA("BasePart"));
	if (parts.isEmpty()) return;
	const rootPart = parts.find(({ name }) => name === ROOT_PART_NAME) ?? parts[0];
	const [lowerCorner, upperCorner] = getBounds(parts);
	const extents = upperCorner.sub(lowerCorner);
	const spawnLocation = pickSpawnLocation(player);
	const feetCFrame =
		spawnLocation === undefined
			? createCFrame(0, FALLBACK_HEIGHT_STUDS, 0)
			: pickFeetCFrame(spawnLocation, math.max(extents.X, extents.Z));
	const rootCFrame = feetCFrame.mul(createCFrame(0, getCFrame(rootPart).Y - lowerCorner.Y, 0));
	const workspace = world.getService("Workspace");
	moveRootPart(character, rootPart, raiseAboveObstacles(workspace, rootCFrame, rootPart.readProperty("Size")));
	if (spawnLocation !== undefined) addForceField(character, spawnLocation);
	const humanoid = character.findChildOfClass("Humanoid");
	if (humanoid === undefined) return;
	// The search for a floor is skipped if the character already stands on the spawn, because a crowd makes it slow.
	const spawnTop = spawnLocation ? getCFrame(spawnLocation).Y + getHalfExtents(spawnLocation).Y : feetCFrame.Y;
	const heightAboveSpawn = getCFrame(rootPart).Y - getStandingHeight(humanoid, rootPart) - spawnTop;
	if (math.abs(heightAboveSpawn) > STANDING_TOLERANCE_STUDS)
		world.scheduler.defer(character, () => raiseToStandingHeight(character, humanoid, rootPart));
}

registerBehaviour("SpawnLocation", {
	onAncestryChanged: (node) => {
		const spawnLocations = node.world.getState(createSpawnLocations);
		const index = spawnLocations.indexOf(node);
		const isInWorkspace = node.isDescendantOf(node.world.getService("Workspace"));
		if (isInWorkspace && index < 0) spawnLocations.push(node);
		else if (!isInWorkspace && index >= 0) spawnLocations.remove(index);
	},
});
