// Under server authority, the server simulates each character, so a floor that only the client has does not support it.
import { getCFrame } from "../../simulator/classes/geometry/parts";
import { hasServerAuthority } from "../../simulator/network/server-authority";
import type { Node, World } from "../../simulator/object-model";
import { getCharacter } from "../../simulator/players/characters";
import { findFloor, MAX_FLOOR_DISTANCE_STUDS } from "../../simulator/players/floors";
import type { FindingCollector } from "../finding-collector";
import type { FindingLocation } from "./leftovers";

function findCharacter(world: World, playerName: string): Node | undefined {
	const player = world.getService("Players").findChild(playerName);
	return player && getCharacter(player);
}

function findNearFloor(character: Node | undefined): Node | undefined {
	const root = character?.findChild("HumanoidRootPart");
	const floor = root && findFloor(character!, getCFrame(root).Position);
	return floor !== undefined && floor.distance <= MAX_FLOOR_DISTANCE_STUDS ? floor.part : undefined;
}

export function reportClientOnlyFloor(
	server: World,
	client: World,
	location: FindingLocation,
	findings: FindingCollector,
): void {
	if (!hasServerAuthority(server)) return;
	const { name } = client.localPlayer!;
	const serverCharacter = findCharacter(server, name);
	if (serverCharacter?.findChild("HumanoidRootPart")?.readProperty("Anchored") !== false) return;
	const clientFloor = findNearFloor(findCharacter(client, name));
	if (clientFloor === undefined || findNearFloor(serverCharacter) !== undefined) return;
	findings.add(`client floor ${location.scene}`, {
		kind: "fall",
		text: `A character stands on ${clientFloor.getFullName()}, which only its client has. Under server authority, it falls through.`,
		advice: "Move the floor to the scene's Environment.Server.",
		count: 1,
		...location,
	});
}
