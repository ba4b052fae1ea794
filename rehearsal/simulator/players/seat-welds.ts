// The SeatWeld that joins a seat and its occupant into one assembly, and the ways in which an occupant leaves.
import { getCFrame, movePart, partMoveListeners } from "../classes/geometry/parts";
import { fromAngles } from "../datatypes/cframe";
import { createVector3 } from "../datatypes/vectors";
import { createNode, destroyNode } from "../instances/tree";
import type { Node } from "../object-model";
import { ownsHumanoid, requestFromServer } from "./character-ownership";

export const SEAT_WELD_NAME = "SeatWeld";
/** The distance from the top of the seat to the center of the occupant's root part. */
const OCCUPANT_HEIGHT_STUDS = 1.5;
const COOLDOWN_SECONDS = 3;
const WELD_ROTATION = fromAngles(-math.pi / 2, 0, 0, "XYZ");

/** Maps the seat, the Humanoid and its root part to their SeatWeld, on the machine that created it. */
const weldByMember = setmetatable(new Map<Node, Node>(), { __mode: "kv" });
let isMovingAssembly = false;

/** Holds the seat, the Humanoid and the root part of a SeatWeld, which scripts cannot change. */
function createWeldMembers(): Node[] {
	return [];
}

/** On a client, holds the seat whose Occupant is the Humanoid. The next step copies it to SeatPart. */
export function createOccupantState(): { seat?: Node } {
	return {};
}

/** Holds the time until which a touch does not seat anyone on a seat that was just vacated. */
export function createSeatCooldown(): { endsAt: number } {
	return { endsAt: -math.huge };
}

export function findSeatWeld(member: Node): Node | undefined {
	return weldByMember.get(member);
}

function moveWeldedPart(movedPart: Node, weld: Node): void {
	const [seat, , rootPart] = weld.getState(createWeldMembers);
	if (!weld.readProperty<boolean>("Enabled") || weld.readProperty("Part1") !== rootPart) return;
	const offset = weld.readProperty<CFrame>("C0").mul(weld.readProperty<CFrame>("C1").Inverse());
	isMovingAssembly = true;
	if (movedPart === seat) movePart(rootPart, getCFrame(seat).mul(offset));
	else seat.writeProperty("CFrame", getCFrame(rootPart).mul(offset.Inverse()));
	isMovingAssembly = false;
}

/** Moves the character onto `seat`, and returns their weld without a parent. */
export function createSeatWeld(seat: Node, humanoid: Node, rootPart: Node): Node {
	const weld = createNode(seat.world, "Weld", SEAT_WELD_NAME);
	weld.values
		.set("Part0", seat)
		.set("Part1", rootPart)
		.set("C0", WELD_ROTATION.add(createVector3(0, seat.readProperty<Vector3>("Size").Y / 2, 0)))
		.set("C1", WELD_ROTATION.add(createVector3(0, -OCCUPANT_HEIGHT_STUDS, 0)));
	for (const member of [seat, humanoid, rootPart]) {
		weld.getState(createWeldMembers).push(member);
		weldByMember.set(member, weld);
	}
	moveWeldedPart(seat, weld);
	return weld;
}

/** Call it when `weld` has been removed from `seat`. The occupant stays seated until its owner notices. */
export function onSeatWeldRemoved(seat: Node, weld: Node): void {
	if (weldByMember.get(seat) === weld) {
		for (const member of weld.getState(createWeldMembers)) weldByMember.delete(member);
		seat.getState(createSeatCooldown).endsAt = seat.world.context.time + COOLDOWN_SECONDS;
		seat.writeProperty("Occupant", undefined);
	} else if (seat.world.side === "client") {
		const occupant = seat.readProperty<Node | undefined>("Occupant");
		// A client that removes the weld of its own character stands up before any move that follows.
		if (occupant !== undefined && ownsHumanoid(occupant)) requestFromServer(occupant, releaseSeat);
	}
}

export function destroySeatWeld(member: Node): void {
	const weld = weldByMember.get(member);
	if (weld !== undefined) destroyNode(weld);
}

/** The server's response to a client that has stood up. The client cannot remove a weld that it no longer has. */
function releaseSeat(humanoid: Node): void {
	humanoid.writeProperty("Sit", false);
	if (weldByMember.get(humanoid)?.isDescendantOf(humanoid.world.getService("Workspace")) === true)
		destroySeatWeld(humanoid);
	leaveSeat(humanoid);
}

export function leaveSeat(humanoid: Node): void {
	const isOwningClient = humanoid.world.side === "client" && ownsHumanoid(humanoid);
	if (humanoid.world.side === "client") humanoid.getState(createOccupantState).seat = undefined;
	humanoid.writeProperty("SeatPart", undefined);
	humanoid.writeProperty("Sit", false);
	destroySeatWeld(humanoid);
	if (isOwningClient) requestFromServer(humanoid, releaseSeat);
}

/** Updates a client's SeatPart from the seats' Occupant. The owning client stands up when it has lost its seat. */
export function syncSeatPart(humanoid: Node): void {
	const { seat } = humanoid.getState(createOccupantState);
	const hasLostSeat = seat === undefined && humanoid.readProperty("SeatPart") !== undefined;
	if (!hasLostSeat || !ownsHumanoid(humanoid)) return humanoid.writeProperty("SeatPart", seat);
	humanoid.writeProperty("Sit", false);
	leaveSeat(humanoid);
}

partMoveListeners.push((part) => {
	const weld = weldByMember.get(part);
	if (weld !== undefined && !isMovingAssembly) moveWeldedPart(part, weld);
});
