// Unless the place has server authority, a client owns its character's movement and state, and can kill it. Its other
// changes do not replicate.
import { getCFrame } from "../classes/geometry/parts";
import type { ClientLink } from "../network/client-link";
import { getReplicator, getUplink, replicateToServer } from "../network/replicator";
import { hasServerAuthority } from "../network/server-authority";
import type { Node } from "../object-model";
import { findCharacterOwner, getCharacter } from "./characters";

function replicateMove(link: ClientLink, part: Node): void {
	const [cframe, deliveredCount] = [getCFrame(part), link.toClientChannel.deliveredCount];
	link.toServerChannel.send(() => {
		const original = link.findOriginal(part);
		if (original === undefined) return;
		const replicator = getReplicator(original.world);
		const isAnchored =
			getCharacter(link.player)?.findChild("HumanoidRootPart")?.readProperty<boolean>("Anchored") === true;
		// A client move that races with a server move is discarded; the server's move overwrites it on the client.
		const isSuperseded =
			deliveredCount < link.lastCharacterMovePacket || replicator.hasUnsentChange(original, "CFrame");
		if (!isAnchored && !isSuperseded)
			replicator.applyClientChange(link, () => original.writeProperty("CFrame", cframe));
	});
}

/** Under server authority the client only predicts its character, so the server's state overwrites a move. */
function revertMove(link: ClientLink, part: Node): void {
	requestFromServer(part, (original) => {
		const cframe = getCFrame(original);
		link.updateReplica(original, (replica) => replica.writeProperty("CFrame", cframe));
	});
}

function replicateHumanoidProperty(humanoid: Node, name: string): void {
	const value = humanoid.readProperty(name);
	if (name !== "Health" || (value as number) <= 0)
		replicateToServer(humanoid, (original) => original.writeProperty(name, value));
}

/** Asks the server to call `apply` on the original of `replica`. Unlike with `replicateToServer`, this client receives the result. */
export function requestFromServer(replica: Node, apply: (original: Node, link: ClientLink) => void): void {
	const { link } = getUplink(replica.world);
	link?.toServerChannel.send(() => {
		const original = link.findOriginal(replica);
		if (original !== undefined) apply(original, link);
	});
}

/** Returns whether `character` is simulated by the client of the player who owns it. */
function isClientOwned(character: Node | undefined): boolean {
	const player = findCharacterOwner(character);
	if (player === undefined || hasServerAuthority(player.world)) return false;
	return player.world.side === "client" || getReplicator(player.world).findLink(player) !== undefined;
}

/** Returns whether this machine runs the state machine of `humanoid`. The others follow its reports. */
export function ownsHumanoid({ world, parent, originId }: Node): boolean {
	if (world.side === "server") return !isClientOwned(parent);
	return originId === undefined || (isClientOwned(parent) && findCharacterOwner(parent) === world.localPlayer);
}

export function replicateOwnCharacter(link: ClientLink): void {
	const { client } = link;
	const watchedProperties = new Set(["CFrame", "Anchored", "Health", "Sit", "Jump", "PlatformStand"]);
	const sendMove = hasServerAuthority(client) ? revertMove : replicateMove;
	client.observers.push({
		propertyChanged(node, name) {
			if (!watchedProperties.has(name)) return;
			const character = getCharacter(client.localPlayer!);
			if (!node.isDescendantOf(character)) return;
			if (name === "Anchored") {
				// When the root part is unanchored, the client's position becomes authoritative.
				if (node.name !== "HumanoidRootPart" || node.readProperty<boolean>(name)) return;
				client.scheduler.runAfter(0, () => {
					for (const part of character!.children) if (part.isA("BasePart")) sendMove(link, part);
				});
			} else if (link.toClientChannel.isDelivering()) {
				return;
			} else if (name === "CFrame") {
				sendMove(link, node);
			} else if (ownsHumanoid(node)) {
				replicateHumanoidProperty(node, name);
			}
		},
	});
}
