import type { Outcome } from "../../core/outcome";

/** A message that a handler receives. */
export interface Message<T = unknown> {
	/** The message's id, which is unique across all servers. */
	readonly id: string;
	/** The topic that the message was published on. */
	readonly topic: string;
	/** A copy of the data that was published. */
	readonly data: T;
	/** The server that sent the message. */
	readonly server: {
		/** The sender's PlaceId. */
		readonly placeId: number;
		/** The sender's JobId. */
		readonly jobId: string;
	};
	/** The id of the message that started the thread. It equals `id` unless the message is a reply. */
	readonly threadId: string;
	/** The Unix time at which the message was sent, accurate to about a second. */
	readonly sentAt: number;
}

/** Why a message was not sent. */
export type PublishRefusal =
	/** The data is over 65,536 bytes of JSON. */
	| "TooLarge"
	/** A string in the data is not UTF-8. */
	| "NotUtf8"
	/** 256 KB of messages are already waiting to be published on the topic's channel. */
	| "BacklogFull";

/** The result of sending a message. `ok` means that the message is queued, not that it was delivered. */
export type PublishOutcome = Outcome<
	PublishRefusal,
	{
		/** The message's id, which is also the id of the thread that it starts. */
		id: string;
	}
>;

/** The result of Messaging.request. */
export type RepliesOutcome<T = unknown> = Outcome<
	| PublishRefusal
	/** No server replied within the timeout. */
	| "TimedOut",
	{
		/** At least one reply, in order of arrival. */
		replies: Array<Message<T>>;
	}
>;

/** The options of Messaging.publish. */
export interface PublishOptions {
	/** The JobId of the only recipient, which uses less quota than a broadcast. Defaults to all subscribed servers. */
	to?: string;
}

/** The options of Messaging.subscribe. */
export interface SubscribeOptions {
	/** Whether to receive only messages sent `to` this server, so that broadcasts use no quota here. Defaults to false. */
	directOnly?: boolean;
}

/** The options of Messaging.request. */
export interface RepliesOptions extends PublishOptions {
	/** The seconds for which replies are collected. Defaults to 10. */
	timeout?: number;
	/** The number of replies after which the call returns early. Defaults to 1 with `to`, and otherwise to no limit. */
	maxReplies?: number;
}

/** A conversation within a topic. The topic's subscribers do not receive its messages. */
export interface MessageThread {
	/** The id of the message that started the thread. */
	readonly id: string;
	/**
	 * Sends a message to every server that subscribes to the thread. It does not yield.
	 * @param data Up to 64 KB of strings, finite numbers, booleans and tables of those.
	 * @returns The message's id, or the reason why it was not sent.
	 * @example
	 * local first = Showrunner.Messaging.publish("Chat", "Hello")
	 * Showrunner.Messaging.getThread("Chat", first.id):send("Is anyone there?")
	 */
	send(data?: unknown): PublishOutcome;
	/**
	 * Subscribes to the thread's messages. It does not yield.
	 * @param handler Called in a new coroutine, at most once for each message.
	 * @returns A function that unsubscribes.
	 * @example
	 * local first = Showrunner.Messaging.publish("Chat", "Hello")
	 * local thread = Showrunner.Messaging.getThread("Chat", first.id)
	 * local unsubscribe = thread:subscribe(function(message) print(message.data) end)
	 */
	subscribe<T = unknown>(handler: (message: Message<T>) => void): () => void;
}
