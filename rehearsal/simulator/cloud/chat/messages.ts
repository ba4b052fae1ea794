// Creates TextChatMessages, and runs the callbacks that decorate them on a client.
import { getPlayers } from "../../classes/players/players";
import { createDateTimeLibrary } from "../../datatypes/date-time";
import { Enums } from "../../datatypes/enums";
import { generateGuid } from "../../datatypes/random";
import { pack, PackedValues, unpackAll } from "../../host/varargs";
import { createCallbackMembers, findNode, toInstance } from "../../instances/proxy";
import { createNode } from "../../instances/tree";
import type { Node, PropertyBehaviour, World } from "../../object-model";
import { createThreadOwner } from "../../runtime/scheduler";
import { findDefaultChannel, findTextSource, GENERAL_CHANNEL_NAME, SYSTEM_CHANNEL_NAME } from "./channels";

export type MessageStatus = Enum.TextChatMessageStatus["Name"];

export interface MessageContent {
	id: string;
	text: string;
	metadata: string;
	/** Nil for a system message. */
	senderId?: number;
}

const ESCAPES = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };
/** Roblox derives a color from each player's name. */
const NAME_COLOR = "01a2ff";

export function escapeText(text: string): string {
	return text.gsub("[&<>]", ESCAPES)[0];
}

export function trimText(text: string): string {
	return text.match("^%s*(.-)%s*$")[0] as string;
}

function isTextHidden(world: World): boolean {
	return world.context.switches.chatText === "hidden";
}

/** Returns what an event passes to scripts for a player's `text`. */
export function getReadableText(world: World, text: string): string {
	return isTextHidden(world) ? "" : text;
}

export function readMessageField(message: Node, name: string): string {
	return (message.values.get(name) ?? "") as string;
}

/** With `chatText=hidden`, a script that reads the property of a player's message gets an empty string and a warning. */
export function createHideableProperty(name: string): PropertyBehaviour {
	return {
		get: (message) => {
			if (!isTextHidden(message.world) || !message.values.has("TextSource"))
				return readMessageField(message, name);
			message.world.log("warning", `TextChatMessage.${name} is not available with platform-integrated chat.`);
			return "";
		},
		set: (message, value: string) => message.values.set(name, value),
	};
}

export function findPlayer(world: World, userId: unknown): Node | undefined {
	return getPlayers(world).find((player) => player.readProperty("UserId") === userId);
}

export function createMessage(channel: Node, content: MessageContent, status: MessageStatus): Node {
	const { world } = channel;
	const sender = findPlayer(world, content.senderId);
	const message = createNode(world, "TextChatMessage");
	message.values
		.set("MessageId", content.id)
		.set("Text", content.text)
		.set("PrefixText", sender === undefined ? "" : `${sender.readProperty("DisplayName")}:`)
		.set("Metadata", content.metadata)
		.set("TextChannel", channel)
		.set("TextSource", findTextSource(channel, content.senderId))
		.set("Status", Enums.TextChatMessageStatus[status]);
	if (status !== "Sending")
		message.values.set("Timestamp", (createDateTimeLibrary(() => world.getTime()) as DateTimeConstructor).now());
	return message;
}

export function hasCallback(node: Node, name: string): boolean {
	return node.getState(createCallbackMembers).has(name);
}

/** Passes the result of the callback `name` to `onResult`, or nil if there is no callback or it throws. It may yield. */
export function invokeCallback(
	node: Node,
	name: string,
	args: PackedValues,
	onResult: (result: unknown) => void,
): void {
	const callback = node.getState(createCallbackMembers).get(name) as ((args: unknown) => unknown) | undefined;
	if (callback === undefined || (name === "OnIncomingMessage" && isTextHidden(node.world)))
		return onResult(undefined);
	const { scheduler } = node.world;
	const thread = scheduler.createThread(() => onResult(callback(unpackAll(args))), createThreadOwner());
	scheduler.onFailure(thread, () => onResult(undefined));
	scheduler.resume(thread, pack());
}

function mergeProperties(message: Node, result: unknown): void {
	const properties = findNode(result);
	if (properties?.isA("TextChatMessageProperties") !== true) return;
	for (const name of ["PrefixText", "Text", "Translation"])
		if (properties.readProperty(name) !== "") message.values.set(name, properties.readProperty(name));
}

/** The OnIncomingMessage callback that Roblox assigns to a default channel. */
function applyDefaultStyle(channel: Node, message: Node): void {
	const { world } = channel;
	const source = message.readProperty<Node | undefined>("TextSource");
	if (channel === findDefaultChannel(world, SYSTEM_CHANNEL_NAME)) {
		const isError = message.readProperty<string>("Metadata").find("Error")[0] !== undefined;
		const attributes = isError ? 'color="#f74b52"' : `color='#d4d4d4' weight='600' size="12"`;
		message.values.set("Text", `<font ${attributes}>${trimText(readMessageField(message, "Text"))}</font>`);
	} else if (channel === findDefaultChannel(world, GENERAL_CHANNEL_NAME) && source !== undefined) {
		if (message.values.has("ChatWindowMessageProperties")) return;
		const sender = findPlayer(world, source.readProperty("UserId"));
		const teamColor =
			sender?.readProperty("Neutral") === false ? sender.readProperty<BrickColor>("TeamColor") : undefined;
		const color = teamColor?.Color.ToHex().lower() ?? NAME_COLOR;
		message.values.set("PrefixText", `<font color="#${color}">${readMessageField(message, "PrefixText")}</font>`);
	}
}

/** Runs the callbacks of the service, the chat window and the channel on `message`, and then calls `onDecorated`. */
export function decorateMessage(channel: Node, message: Node, onDecorated: () => void): void {
	const service = channel.world.getService("TextChatService");
	const args = pack(toInstance(message));
	invokeCallback(service, "OnIncomingMessage", args, (serviceResult) => {
		mergeProperties(message, serviceResult);
		invokeCallback(service, "OnChatWindowAdded", args, (windowResult) => {
			message.values.set("ChatWindowMessageProperties", findNode(windowResult));
			if (!hasCallback(channel, "OnIncomingMessage")) applyDefaultStyle(channel, message);
			invokeCallback(channel, "OnIncomingMessage", args, (channelResult) => {
				mergeProperties(message, channelResult);
				onDecorated();
			});
		});
	});
}

export function displayMessage(channel: Node, message: Node, onDisplayed?: () => void): void {
	decorateMessage(channel, message, () => {
		for (const node of [channel.world.getService("TextChatService"), channel])
			node.fireEvent("MessageReceived", pack(toInstance(message)));
		onDisplayed?.();
	});
}

export function displaySystemMessage(channel: Node, text: string, metadata: string): Node {
	const message = createMessage(channel, { id: generateGuid(channel.world.random), text, metadata }, "Success");
	displayMessage(channel, message);
	return message;
}
