// TextChatService, as recorded in Studio. Filtering, chat bubbles, and the team and whisper channels are not simulated.
import { requireSide } from "../../classes/core/data-model";
import { checkType } from "../../datatypes/define";
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance } from "../../instances/proxy";
import { getReplicator } from "../../network/replicator";
import type { Node } from "../../object-model";
import { FRAME_SECONDS } from "../../runtime/settings";
import {
	addTextSource,
	findDefaultChannel,
	findTextSource,
	GENERAL_CHANNEL_NAME,
	joinDefaultChannels,
	removeTextSources,
} from "./channels";
import { sendFromClient, sendWithoutClient } from "./delivery";
import { createHideableProperty, displaySystemMessage, findPlayer } from "./messages";

export { createDefaultChannels, joinDefaultChannels } from "./channels";

/** Sends `text` from `player` to the general channel. Without a loaded client, it reaches the server in the next frame. */
export function sendChatMessage(player: Node, text: unknown): void {
	if (!typeIs(text, "string")) throwError('say expects a string. Call it with a colon: player:say("hello").');
	const server = player.world;
	const channel =
		findDefaultChannel(server, GENERAL_CHANNEL_NAME) ??
		throwError("Cannot send a chat message: the place has no default text channels.");
	const client = getReplicator(server).findLink(player)?.client;
	joinDefaultChannels(player);
	const clientChannel = client?.isLoaded === true ? findDefaultChannel(client, GENERAL_CHANNEL_NAME) : undefined;
	if (clientChannel === undefined) server.scheduler.runAfter(0, () => sendWithoutClient(channel, player, text));
	else client!.scheduler.runAfter(0, () => sendFromClient(clientChannel, text, ""));
}

registerBehaviour("TextChatService", { events: ["MessageReceived", "SendingMessage"] });

registerBehaviour("TextChatCommand", { events: ["Triggered"] });

registerBehaviour("TextChatMessage", {
	properties: {
		Text: createHideableProperty("Text"),
		PrefixText: createHideableProperty("PrefixText"),
		Translation: createHideableProperty("Translation"),
	},
});

registerBehaviour("TextChannel", {
	methods: {
		SendAsync: (channel, text, metadata = "") => {
			requireSide(channel.world, "client", "SendAsync");
			const message = sendFromClient(channel, checkType(text, "string", "SendAsync"), metadata);
			// As recorded in Studio, the call never returns if a command consumes the message.
			while (message === undefined) coroutine.yield();
			return toInstance(message);
		},
		DisplaySystemMessage: (channel, text, metadata = "") => {
			requireSide(channel.world, "client", "DisplaySystemMessage");
			return toInstance(
				displaySystemMessage(channel, checkType(text, "string", "DisplaySystemMessage"), metadata),
			);
		},
		AddUserAsync: (channel, userId) => {
			requireSide(channel.world, "server", "AddUserAsync");
			channel.world.scheduler.sleep(FRAME_SECONDS);
			const player = findPlayer(channel.world, userId);
			if (player === undefined) return $tuple(undefined, false);
			const existingSource = findTextSource(channel, userId);
			return $tuple(toInstance(existingSource ?? addTextSource(channel, player)), existingSource === undefined);
		},
	},
	events: ["MessageReceived"],
	callbacks: ["ShouldDeliverCallback"],
});

registerBehaviour("Player", {
	events: ["Chatted"],
	onAncestryChanged: (player) => {
		if (!player.isInGame) removeTextSources(player);
	},
});
