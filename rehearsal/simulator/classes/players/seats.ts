// Seat and VehicleSeat.
import { registerBehaviour } from "../../instances/behaviour";
import { checkNodeArgument } from "../../instances/proxy";
import { setParent } from "../../instances/tree";
import type { Node } from "../../object-model";
import { ownsHumanoid, requestFromServer } from "../../players/character-ownership";
import { getCharacter } from "../../players/characters";
import { createStateMachine, scheduleStep } from "../../players/humanoid-states";
import { ROOT_PART_NAME } from "../../players/rig-layout";
import {
	createOccupantState,
	createSeatWeld,
	destroySeatWeld,
	findSeatWeld,
	onSeatWeldRemoved,
	SEAT_WELD_NAME,
} from "../../players/seat-welds";

function isInWorkspace(node: Node): boolean {
	return node.isDescendantOf(node.world.getService("Workspace"));
}

/** A Humanoid that already has a seat loses that seat's weld, and does not get the new seat. */
export function seatHumanoid(seat: Node, humanoid: Node): void {
	const rootPart = humanoid.parent?.findChild(ROOT_PART_NAME);
	const { state } = humanoid.getState(createStateMachine);
	if (rootPart === undefined || state === "Dead" || state === "None" || !isInWorkspace(seat)) return;
	if (seat.originId !== undefined && humanoid.originId !== undefined) return requestSeat(seat, humanoid);
	destroySeatWeld(humanoid);
	if (humanoid.readProperty("SeatPart") !== undefined || findSeatWeld(seat) !== undefined) return;
	const weld = createSeatWeld(seat, humanoid, rootPart);
	seat.writeProperty("Occupant", humanoid);
	humanoid.writeProperty("SeatPart", seat);
	humanoid.writeProperty("Sit", true);
	if (!weld.isDestroyed) setParent(weld, seat);
}

/** A client can seat only its own character on a replicated seat. */
function requestSeat(seat: Node, humanoid: Node): void {
	if (!ownsHumanoid(humanoid)) return;
	requestFromServer(humanoid, (originalHumanoid, link) => {
		const originalSeat = link.findOriginal(seat);
		if (originalSeat !== undefined) seatHumanoid(originalSeat, originalHumanoid);
	});
}

/** The default camera follows a VehicleSeat while the local character sits in it. */
function updateCameraSubject(humanoid: Node, seat: Node | undefined): void {
	const { world } = humanoid;
	if (world.localPlayer === undefined || getCharacter(world.localPlayer) !== humanoid.parent) return;
	const camera = world.getService("Workspace").readProperty<Node | undefined>("CurrentCamera");
	if (camera?.readProperty<EnumItem>("CameraType").Name !== "Custom") return;
	if (seat?.isA("VehicleSeat") === true) camera.writeProperty("CameraSubject", seat);
	else if (camera.readProperty<Node | undefined>("CameraSubject")?.isA("VehicleSeat") === true)
		camera.writeProperty("CameraSubject", humanoid);
}

function createSeatState(): { occupant?: Node } {
	return {};
}

/** On a client, tells the seat's previous and current occupant which seat they have. */
function syncOccupant(seat: Node): void {
	if (seat.world.side === "server") return;
	const state = seat.getState(createSeatState);
	const previous = state.occupant;
	const occupant = isInWorkspace(seat) ? seat.readProperty<Node | undefined>("Occupant") : undefined;
	if (occupant === previous) return;
	state.occupant = occupant;
	if (previous?.getState(createOccupantState).seat === seat) {
		previous.getState(createOccupantState).seat = undefined;
		updateCameraSubject(previous, undefined);
		scheduleStep(previous);
	}
	if (occupant === undefined) return;
	occupant.getState(createOccupantState).seat = seat;
	scheduleStep(occupant);
}

function ejectIfDisabled(seat: Node): void {
	if (!seat.readProperty<boolean>("Disabled") || findSeatWeld(seat) === undefined) return;
	seat.readProperty<Node>("Occupant").writeProperty("Sit", false);
	destroySeatWeld(seat);
}

for (const className of ["Seat", "VehicleSeat"] as const) {
	registerBehaviour(className, {
		methods: {
			Sit: (seat: Node, humanoid: Instance | undefined) => {
				if (humanoid !== undefined) seatHumanoid(seat, checkNodeArgument(humanoid, "Humanoid"));
			},
		},
		properties: { Disabled: { onChanged: ejectIfDisabled }, Occupant: { onChanged: syncOccupant } },
		onAncestryChanged: syncOccupant,
		onChildRemoved: (seat, child) => {
			if (child.name === SEAT_WELD_NAME) onSeatWeldRemoved(seat, child);
		},
	});
}

registerBehaviour("Humanoid", {
	properties: {
		SeatPart: {
			isLocal: true,
			onSignalsFired: (humanoid) => updateCameraSubject(humanoid, humanoid.readProperty("SeatPart")),
		},
	},
});
