// What the server does when a player's character touches a seat, a team's SpawnLocation or the Handle of a tool.
import type { Node } from "../../object-model";
import { findCharacterOwner } from "../../players/characters";
import { createSeatCooldown } from "../../players/seat-welds";
import { seatHumanoid } from "./seats";
import { canBePickedUp, equipTool } from "./tools";

function isSeat(part: Node): boolean {
	return part.isA("Seat") || part.isA("VehicleSeat");
}

/** Returns whether touching `part` currently has an effect. */
export function isReactive(part: Node): boolean {
	if (isSeat(part)) {
		const isVacant = part.readProperty("Occupant") === undefined;
		const hasCooledDown = part.world.context.time >= part.getState(createSeatCooldown).endsAt;
		return isVacant && hasCooledDown && !part.readProperty<boolean>("Disabled");
	}
	if (part.isA("SpawnLocation"))
		return part.readProperty<boolean>("Enabled") && part.readProperty<boolean>("AllowTeamChangeOnTouch");
	return (
		part.name === "Handle" &&
		part.isA("BasePart") &&
		part.parent?.isA("Tool") === true &&
		canBePickedUp(part.parent)
	);
}

export function reactToTouch(part: Node, character: Node): void {
	const [player, humanoid] = [findCharacterOwner(character), character.findChildOfClass("Humanoid")];
	if (player === undefined || humanoid === undefined || humanoid.readProperty<number>("Health") <= 0) return;
	if (isSeat(part)) {
		const isAnchored = character.findChild("HumanoidRootPart")?.readProperty("Anchored") === true;
		if (!isAnchored && humanoid.readProperty("SeatPart") === undefined) seatHumanoid(part, humanoid);
	} else if (part.isA("SpawnLocation")) {
		for (const name of ["TeamColor", "Neutral"]) player.writeProperty(name, part.readProperty(name));
	} else {
		equipTool(humanoid, part.parent!);
	}
}
