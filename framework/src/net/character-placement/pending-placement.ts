// A placement is pending from when the server moves a character until the floor there has replicated to its client. The
// server publishes the floor and anchors the character, and the client acknowledges once it has the floor.
import { Players, Workspace } from "@rbxts/services";

import { ReplicatedField } from "../replicated-field";

export interface PendingPlacement {
	id: number;
	/** The position of the character's root part. */
	position: [x: number, y: number, z: number];
	/** The distance from `position` down to the floor. Nil if the server has no floor there either. */
	floorDistance?: number;
	/** False if the client moves and anchors the character itself. */
	isHeld: boolean;
	/** The scene load whose environment the client must have too. */
	loadId?: number;
}

/** The pending placement of a player's current character. It is on the Player, whose children do not stream. */
export const pendingPlacementField = new ReplicatedField<PendingPlacement>("ShowrunnerPendingPlacement");
/** A RemoteEvent in ReplicatedStorage. A client fires it once without arguments at startup, then with each placement's id. */
export const PLACEMENT_REMOTE = "ShowrunnerFooting";
/** The maximum time for which a character is anchored. */
export const MAX_HOLD_SECONDS = 20;
/** A floor that is farther down streams in while the character falls. */
const MAX_FLOOR_DISTANCE_STUDS = 512;

/** Returns the name of the ObjectValue in the Player that references the floor of placement `id`. */
export function getFloorReferenceName(id: number): string {
	return `ShowrunnerFloor${id}`;
}

export function getRootPart(character: Model | undefined): BasePart | undefined {
	return character?.FindFirstChildOfClass("Humanoid")?.RootPart ?? character?.PrimaryPart;
}

/** Returns the pivot at which the root part of `character` has `rootCFrame`. The pivot of an R6 character is its head. */
export function getPivotForRoot(character: Model, rootCFrame: CFrame): CFrame {
	const root = getRootPart(character);
	return root === undefined ? rootCFrame : rootCFrame.mul(root.CFrame.ToObjectSpace(character.GetPivot()));
}

/** Returns whether the server simulates all characters, so that a client cannot move its own. */
export function hasServerAuthority(): boolean {
	// The property is newer than the type definitions.
	return (Workspace as unknown as { AuthorityMode: EnumItem }).AuthorityMode.Name === "Server";
}

/** Casts a ray down from `point` to the first collidable part or terrain, ignoring characters. */
export function findFloor(point: Vector3): RaycastResult | undefined {
	const params = new RaycastParams();
	params.FilterType = Enum.RaycastFilterType.Exclude;
	params.FilterDescendantsInstances = Players.GetPlayers().mapFiltered((player) => player.Character);
	params.RespectCanCollide = true;
	return Workspace.Raycast(point, new Vector3(0, -MAX_FLOOR_DISTANCE_STUDS, 0), params);
}

/** Destroys the weld, because a seat moves with its occupant, and `Sit = false` takes effect only after a client round trip. */
export function unseatCharacter(character: Model): void {
	const humanoid = character.FindFirstChildOfClass("Humanoid");
	const seat = humanoid?.SeatPart as Seat | VehicleSeat | undefined;
	if (humanoid === undefined || seat === undefined) return;
	// SeatPart also stays set for that round trip, during which another character may take the seat.
	if ((seat.Occupant ?? humanoid) === humanoid) seat.FindFirstChild("SeatWeld")?.Destroy();
	humanoid.Sit = false;
}

/** Unseats the character, moves it, and clears its velocity. */
export function pivotCharacter(character: Model, pivot: CFrame): void {
	unseatCharacter(character);
	character.PivotTo(pivot);
	const root = getRootPart(character);
	if (root !== undefined) root.AssemblyLinearVelocity = Vector3.zero;
}
