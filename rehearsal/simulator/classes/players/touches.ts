// Touched and TouchEnded. The engine fires them only for physical movement, which is not simulated, so a character that a
// script or a scenario moves is treated as having walked to its destination. Parts along the way are not touched, and
// moving a part into a character fires nothing. Seats, team spawns and dropped tools react to a touch as in the engine.
import { createVector3, ZERO } from "../../datatypes/vectors";
import { pack } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance } from "../../instances/proxy";
import type { Node } from "../../object-model";
import { findCharacterOwner, getCharacter } from "../../players/characters";
import { findPartsNearSegment } from "../../spatial/grid";
import { partMoveListeners } from "../geometry/parts";
import { doBoxesOverlap, getPartBox } from "../../spatial/shapes";
import { getPlayers } from "./players";
import { isReactive, reactToTouch } from "./touch-reactions";

type Contact = [limb: Node, other: Node];

/** Added to each limb's size, so that feet resting on a surface touch it. */
const CONTACT_MARGIN = createVector3(0.05, 0.05, 0.05);

/** A character that is at most this far above a reactive part is assumed to land on it. */
const LANDING_OFFSET = createVector3(0, 3, 0);
const MAX_TOOL_DISTANCE_STUDS = 8;

function createContactState(): { contacts: Contact[] } {
	return { contacts: [] };
}

function createMovedCharacters(): Node[] {
	return [];
}

function canTouch(node: Node): boolean {
	return node.isA("BasePart") && !node.isA("Terrain") && node.readProperty<boolean>("CanTouch");
}

function hasTouchListeners(part: Node): boolean {
	return part.hasListeners("Touched") || part.hasListeners("TouchEnded");
}

function fireContactEvents(eventName: string, contacts: Contact[], excludedContacts: Contact[]): void {
	for (const [limb, other] of contacts) {
		if (excludedContacts.some((excluded) => excluded[0] === limb && excluded[1] === other)) continue;
		other.fireEvent(eventName, pack(toInstance(limb)));
		limb.fireEvent(eventName, pack(toInstance(other)));
	}
}

function landsOnPart(limb: Node, part: Node): boolean {
	const [cframe, size] = getPartBox(limb);
	const sweptSize = size.add(CONTACT_MARGIN).add(LANDING_OFFSET);
	return doBoxesOverlap([cframe.sub(LANDING_OFFSET.div(2)), sweptSize], getPartBox(part));
}

function updateContacts(character: Node): void {
	const limbs = character.getDescendants().filter(canTouch);
	const center = character.findChild("HumanoidRootPart")?.readProperty<CFrame>("CFrame").Position ?? ZERO;
	let radius = 0;
	for (const [cframe, size] of limbs.map(getPartBox))
		radius = math.max(radius, cframe.Position.sub(center).Magnitude + size.add(CONTACT_MARGIN).Magnitude / 2);
	const workspace = character.world.getService("Workspace");
	const nearbyParts = findPartsNearSegment(workspace, center, LANDING_OFFSET.mul(-1), radius).filter(
		(part) => canTouch(part) && !part.isDescendantOf(character),
	);
	const listeningParts = nearbyParts.filter(hasTouchListeners);
	const contacts: Contact[] = [];
	for (const limb of limbs) {
		const [cframe, size] = getPartBox(limb);
		for (const other of hasTouchListeners(limb) ? nearbyParts : listeningParts)
			if (doBoxesOverlap([cframe, size.add(CONTACT_MARGIN)], getPartBox(other))) contacts.push([limb, other]);
	}
	const state = character.getState(createContactState);
	const previous = state.contacts;
	state.contacts = contacts;
	fireContactEvents("TouchEnded", previous, contacts);
	fireContactEvents("Touched", contacts, previous);
	for (const part of character.world.side === "server" ? nearbyParts.filter(isReactive) : [])
		if (limbs.some((limb) => landsOnPart(limb, part))) reactToTouch(part, character);
}

function scheduleContactUpdate(character: Node): void {
	const { world } = character;
	const movedCharacters = world.getState(createMovedCharacters);
	if (movedCharacters.includes(character) || movedCharacters.push(character) > 1) return;
	world.scheduler.runAfter(0, () => {
		const workspace = world.getService("Workspace");
		const charactersInWorkspace = movedCharacters.filter((other) => other.isDescendantOf(workspace));
		movedCharacters.clear();
		for (const other of charactersInWorkspace) updateContacts(other);
	});
}

/** A tool that appears or moves beside a character is picked up without the character moving. */
function scheduleToolContact(tool: Node): void {
	const { world } = tool;
	const handle = world.side === "server" && tool.isA("Tool") ? tool.findChild("Handle") : undefined;
	if (handle === undefined || !isReactive(handle)) return;
	const { Position } = handle.readProperty<CFrame>("CFrame");
	for (const character of getPlayers(world).mapFiltered(getCharacter)) {
		const rootPosition = character.findChild("HumanoidRootPart")?.readProperty<CFrame>("CFrame").Position;
		if (rootPosition !== undefined && rootPosition.sub(Position).Magnitude < MAX_TOOL_DISTANCE_STUDS)
			scheduleContactUpdate(character);
	}
}

partMoveListeners.push(({ name, parent }) => {
	if (name === "HumanoidRootPart" && findCharacterOwner(parent) !== undefined) scheduleContactUpdate(parent!);
	else if (name === "Handle" && parent !== undefined) scheduleToolContact(parent);
});

registerBehaviour("Tool", { onAncestryChanged: scheduleToolContact });
registerBehaviour("BasePart", { events: ["Touched", "TouchEnded"] });
