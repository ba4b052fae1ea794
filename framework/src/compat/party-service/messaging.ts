// PartyService.Messaging, on Messaging.
import { Trove } from "@rbxts/trove";

import { Messaging } from "../../features/messaging";
import { throwUsageError } from "../../core/errors";
import type { SignalConnection } from "../../core/signal";
import { createConnection } from "../signals";

const connectionsByTopic = new Map<string, SignalConnection>();

export const ServiceMessaging = {
	/** Server. One connection for each topic. Disconnecting it ends all subscriptions to that topic. */
	Connections: connectionsByTopic,

	/**
	 * Server. Subscribes to a topic. Does not yield.
	 * @param topic The topic's name.
	 * @param callback Receives each message, and the Unix time at which it was sent.
	 * @example
	 * Showrunner.Compat.PartyService.Messaging:SubscribeAsync("News", function(message) print(message) end)
	 */
	SubscribeAsync(topic: string, callback: (message: unknown, sentAt: number) => void): void {
		if (!typeIs(callback, "function"))
			throwUsageError(
				"InvalidArgument",
				"The callback of SubscribeAsync: expected a function. Call it with a colon: Messaging:SubscribeAsync(topic, callback).",
			);
		const trove = new Trove();
		trove.add(Messaging.subscribe(topic, ({ data, sentAt }) => callback(data, sentAt)));
		const previousConnection = connectionsByTopic.get(topic);
		if (previousConnection !== undefined) trove.add(previousConnection);
		connectionsByTopic.set(
			topic,
			createConnection(() => trove.clean()),
		);
	},

	/**
	 * Server. Ends all subscriptions to a topic. Does not yield.
	 * @param topic The topic's name. An unknown topic is ignored.
	 * @example
	 * Showrunner.Compat.PartyService.Messaging:Unsubscribe("News")
	 */
	Unsubscribe(topic: string): void {
		connectionsByTopic.get(topic)?.Disconnect();
		connectionsByTopic.delete(topic);
	},

	/**
	 * Server. Publishes a message to all servers, and warns if it fails. Does not yield.
	 * @param topic The topic's name.
	 * @param message Plain data of up to 64 KB.
	 * @example
	 * Showrunner.Compat.PartyService.Messaging:Publish("News", { text = "Doors open" })
	 */
	Publish(topic: string, message: unknown): void {
		const outcome = Messaging.publish(topic, message);
		if (!outcome.ok) warn(`PartyService: a message on "${topic}" was not sent: ${outcome.reason}`);
	},
};
