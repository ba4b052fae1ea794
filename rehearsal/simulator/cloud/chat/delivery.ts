// A player's message on its way from their client, through the server, to the members of its channel.
import { generateGuid } from "../../datatypes/random";
import { pack } from "../../host/varargs";
import { toInstance } from "../../instances/proxy";
import { getReplicator, getUplink } from "../../network/replicator";
import type { Node, World } from "../../object-model";
import { findDefaultChannel, findSendingSource, findTextSource, SYSTEM_CHANNEL_NAME } from "./channels";
import { prepareDefaultCommands, triggerCommands } from "./commands";
import {
	createMessage,
	decorateMessage,
	displayMessage,
	displaySystemMessage,
	escapeText,
	findPlayer,
	getReadableText,
	hasCallback,
	invokeCallback,
	MessageContent,
	MessageStatus,
	readMessageField,
	trimText,
} from "./messages";

/** Of the escaped text. */
const MAX_MESSAGE_BYTES = 200;
/** A window starts with a player's first message after the previous window. Consumed commands do not count. */
const FLOOD_WINDOW_SECONDS = 30;
const MAX_MESSAGES_PER_WINDOW = 10;
const WARNINGS_BY_STATUS: Partial<Record<MessageStatus, string>> = {
	Floodchecked: "You must wait before sending another message.",
	MessageTooLong: "Your message exceeds the maximum message length.",
};

function createFloodWindow(): { endsAt: number; messageCount: number } {
	return { endsAt: -math.huge, messageCount: 0 };
}

function evaluateMessage(channel: Node, sender: Node, { text, senderId }: MessageContent): MessageStatus {
	if (findSendingSource(channel, senderId) === undefined) return "InvalidTextChannelPermissions";
	const { time: now } = channel.world.context;
	const window = sender.getState(createFloodWindow);
	if (now >= window.endsAt) [window.endsAt, window.messageCount] = [now + FLOOD_WINDOW_SECONDS, 0];
	if (++window.messageCount > MAX_MESSAGES_PER_WINDOW) return "Floodchecked";
	return text.size() > MAX_MESSAGE_BYTES ? "MessageTooLong" : "Success";
}

function fireChatted(world: World, senderId: number | undefined, text: string): void {
	findPlayer(world, senderId)?.fireEvent("Chatted", pack(getReadableText(world, text), undefined));
}

function receiveOnClient(channel: Node, content: MessageContent, status: MessageStatus): void {
	const { world } = channel;
	const message = createMessage(channel, content, status);
	displayMessage(channel, message, () => {
		const [warning, systemChannel] = [WARNINGS_BY_STATUS[status], findDefaultChannel(world, SYSTEM_CHANNEL_NAME)];
		if (warning !== undefined && systemChannel !== undefined)
			displaySystemMessage(systemChannel, warning, `Roblox.MessageStatus.Warning.${status}`);
		fireChatted(world, content.senderId, readMessageField(message, "Text"));
	});
}

function sendToClient(recipient: Node, channel: Node, content: MessageContent, status: MessageStatus): void {
	getReplicator(channel.world).queueForClients((link) => {
		if (link.player === recipient)
			link.updateReplica(channel, (replica) => receiveOnClient(replica, content, status));
	});
}

function broadcastMessage(channel: Node, content: MessageContent): void {
	for (const { player } of getReplicator(channel.world).links) {
		const source = findTextSource(channel, player.readProperty("UserId"));
		if (source === undefined) continue;
		if (!hasCallback(channel, "ShouldDeliverCallback")) {
			sendToClient(player, channel, content, "Success");
			continue;
		}
		// As recorded in Studio: the text is escaped again, and only true delivers the message, even to its sender.
		const message = createMessage(channel, { ...content, text: escapeText(content.text) }, "Sending");
		invokeCallback(channel, "ShouldDeliverCallback", pack(toInstance(message), toInstance(source)), (result) => {
			if (result === true) sendToClient(player, channel, content, "Success");
		});
	}
}

function receiveOnServer(channel: Node, sender: Node, content: MessageContent, isConsumedOnClient: boolean): void {
	const { senderId, text } = content;
	const source = findSendingSource(channel, senderId);
	if (source !== undefined && (triggerCommands(source, text) || isConsumedOnClient))
		return fireChatted(channel.world, senderId, text);
	const status = evaluateMessage(channel, sender, content);
	if (status !== "Success") return sendToClient(sender, channel, { ...content, text: "" }, status);
	fireChatted(channel.world, senderId, text);
	broadcastMessage(channel, content);
}

function createContent(channel: Node, sender: Node, rawText: string, metadata: string): MessageContent {
	const text = escapeText(trimText(rawText.gsub("[\r\n]", " ")[0]));
	prepareDefaultCommands(channel, text);
	return { id: generateGuid(channel.world.random), text, metadata, senderId: sender.readProperty<number>("UserId") };
}

/** Returns the sender's own copy of the message, or nil if a command consumes it. */
export function sendFromClient(channel: Node, rawText: string, metadata: string): Node | undefined {
	const { world } = channel;
	const link = getUplink(world).link!;
	const content = createContent(channel, link.player, rawText, metadata);
	const source = findSendingSource(channel, content.senderId);
	const isConsumed = source !== undefined && triggerCommands(source, content.text);
	link.toServerChannel.send(() => {
		const original = link.findOriginal(channel);
		if (original !== undefined) receiveOnServer(original, link.player, content, isConsumed);
	});
	if (isConsumed) {
		fireChatted(world, content.senderId, content.text);
		return undefined;
	}
	const message = createMessage(channel, content, "Sending");
	decorateMessage(channel, message, () =>
		world.getService("TextChatService").fireEvent("SendingMessage", pack(toInstance(message))),
	);
	return message;
}

/** For a player without a loaded client. `channel` and `sender` are the server's. */
export function sendWithoutClient(channel: Node, sender: Node, rawText: string): void {
	receiveOnServer(channel, sender, createContent(channel, sender, rawText, ""), false);
}
