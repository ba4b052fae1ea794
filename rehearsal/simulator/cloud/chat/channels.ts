// Text channels and their members, which are TextSources.
import { createNode, destroyNode, setParent } from "../../instances/tree";
import type { Node, World } from "../../object-model";

export const GENERAL_CHANNEL_NAME = "RBXGeneral";
export const SYSTEM_CHANNEL_NAME = "RBXSystem";
const DEFAULT_CHANNEL_NAMES = [GENERAL_CHANNEL_NAME, SYSTEM_CHANNEL_NAME];

export function findDefaultChannel(world: World, name: string): Node | undefined {
	return world.getService("TextChatService").findChild("TextChannels")?.findChild(name);
}

export function findTextSource(channel: Node, userId: unknown): Node | undefined {
	return channel.children.find((child) => child.isA("TextSource") && child.readProperty("UserId") === userId);
}

/** Returns the TextSource of a user who may send messages to `channel`. */
export function findSendingSource(channel: Node, userId: unknown): Node | undefined {
	const source = findTextSource(channel, userId);
	return source?.readProperty("CanSend") === true ? source : undefined;
}

function createPlayerTextSources(): Node[] {
	return [];
}

export function addTextSource(channel: Node, player: Node, canSend = true): Node {
	const source = createNode(channel.world, "TextSource", player.name);
	source.values.set("UserId", player.readProperty("UserId")).set("CanSend", canSend);
	setParent(source, channel);
	player.getState(createPlayerTextSources).push(source);
	return source;
}

export function removeTextSources(player: Node): void {
	for (const source of player.getState(createPlayerTextSources)) destroyNode(source);
}

export function createDefaultChannels(server: World): void {
	const service = server.getService("TextChatService");
	if (!service.readProperty<boolean>("CreateDefaultTextChannels")) return;
	const folder = createNode(server, "Folder", "TextChannels", service);
	for (const name of DEFAULT_CHANNEL_NAMES) createNode(server, "TextChannel", name, folder);
}

export function joinDefaultChannels(player: Node): void {
	for (const name of DEFAULT_CHANNEL_NAMES) {
		const channel = findDefaultChannel(player.world, name);
		if (channel !== undefined && findTextSource(channel, player.readProperty("UserId")) === undefined)
			addTextSource(channel, player, name !== SYSTEM_CHANNEL_NAME);
	}
}
