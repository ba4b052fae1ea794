// The API of the community module Messenger, implemented with Messaging.
import { throwUsageError } from "../core/errors";
import type { SignalConnection } from "../core/signal";
import { Message, MessageThread, Messaging, PublishOutcome } from "../features/messaging";
import { createRelayedSignal, RelayedSignal, createConnection } from "./signals";

type Handler = (message: Message) => void;

/** Messenger's callers expect an error wherever MessagingService would throw one. */
function getIdOrThrow(outcome: PublishOutcome): string {
	if (outcome.ok) return outcome.id;
	const code = outcome.reason === "NotUtf8" ? "InvalidArgument" : "LimitExceeded";
	throwUsageError(code, `Messenger could not send. ${outcome.message}`);
}

/** A game may create a topic or a thread for every message, so each is cached only while the game references it. */
function createWeakCache<T>(): Map<string, T> {
	return setmetatable(new Map<string, T>(), { __mode: "v" });
}

function throwUnsupported(methodName: string, alternative: string): never {
	throwUsageError(
		"Unsupported",
		`Messenger's ${methodName} works on its raw message format, which Showrunner does not use. Use ${alternative}.`,
	);
}

/** Messenger's TopicThread class. */
class Thread {
	/** Fires for each message in the thread. */
	readonly onMessage: RelayedSignal<[message: Message]> = createRelayedSignal((handler) => this.subscribe(handler));
	private readonly messageThread: MessageThread;

	constructor(
		/** The topic that the thread belongs to. */
		readonly topic: Topic,
		/** The id of the message that started the thread. */
		readonly threadId: string,
	) {
		this.messageThread = Messaging.getThread(topic.name, threadId);
	}

	/**
	 * Sends a message to the thread's subscribers, or throws. It does not yield.
	 * @param data Up to 64 KB of plain data.
	 * @returns The thread's id.
	 * @example
	 * local topic = Showrunner.Compat.Messenger.new():getTopic("News")
	 * topic:createThread(topic:send("Question")):send("Answer")
	 */
	send(data?: unknown): string {
		getIdOrThrow(this.messageThread.send(data));
		return this.threadId;
	}

	/**
	 * Subscribes to the thread's messages. It does not yield.
	 * @param handler Called for each message.
	 * @returns The connection.
	 * @example
	 * local topic = Showrunner.Compat.Messenger.new():getTopic("News")
	 * topic:createThread(topic:send("Question")):subscribe(function(message) print(message.data) end)
	 */
	subscribe(handler: Handler): SignalConnection {
		return createConnection(this.messageThread.subscribe(handler));
	}

	/** Unsupported: it always throws. Use `send`. */
	handleMessage(): never {
		return throwUnsupported("thread:handleMessage", "thread:send, which this server also receives");
	}
}

/** Messenger's Topic class. */
class Topic {
	/** The threads that the game still references, by id. */
	readonly threads = createWeakCache<Thread>();
	/** Fires for each message that starts a thread in the topic. */
	readonly onMessage: RelayedSignal<[message: Message]> = createRelayedSignal((handler) => this.subscribe(handler));
	/** Disconnecting it ends every subscription that was made through this topic. */
	readonly connection = createConnection(() => this.subscriptions.DisconnectAll());
	private readonly subscriptions = createRelayedSignal<[message: Message]>((handler) =>
		createConnection(Messaging.subscribe(this.name, handler)),
	);

	constructor(
		/** The Messenger that the topic belongs to. */
		readonly server: Messenger,
		/** The topic's name. */
		readonly name: string,
	) {}

	/**
	 * Sends a message on the topic, or throws. It does not yield.
	 * @param data Up to 64 KB of plain data.
	 * @param threadId The thread to reply in. By default the message starts a new thread.
	 * @returns The id of the message's thread.
	 * @example
	 * print(Showrunner.Compat.Messenger.new():getTopic("News"):send("Hello"))
	 */
	send(data?: unknown, threadId?: string): string {
		if (typeIs(threadId, "string")) return this.createThread(threadId).send(data);
		return getIdOrThrow(Messaging.publish(this.name, data));
	}

	/**
	 * Subscribes to the messages that start a thread in the topic. It does not yield.
	 * @param handler Called for each message.
	 * @returns The connection.
	 * @example
	 * Showrunner.Compat.Messenger.new():getTopic("News"):subscribe(function(message) print(message.data) end)
	 */
	subscribe(handler: Handler): SignalConnection {
		return this.subscriptions.Connect(handler);
	}

	/**
	 * Returns the thread with an id, and creates the object if necessary. It does not yield.
	 * @param threadId The id that `send` returned, or a message's `threadId`.
	 * @returns The thread.
	 * @example
	 * local topic = Showrunner.Compat.Messenger.new():getTopic("News")
	 * print(topic:createThread(topic:send("Hello")).threadId)
	 */
	createThread(threadId: string): Thread {
		const thread = this.threads.get(threadId) ?? new Thread(this, threadId);
		this.threads.set(threadId, thread);
		return thread;
	}

	/** Unsupported: it always throws. Use `send`. */
	publish(): never {
		return throwUnsupported("topic:publish", "topic:send(data)");
	}

	/** Unsupported: it always throws. Use `send`. */
	handleMessage(): never {
		return throwUnsupported("topic:handleMessage", "topic:send, which this server also receives");
	}

	/** Unsupported: it always throws. Use the id that `send` returns. */
	generateThreadId(): never {
		return throwUnsupported("topic:generateThreadId", "the id that topic:send(data) returns");
	}
}

/** Messenger's Server class. */
export class Messenger {
	static readonly Topic = Topic;
	static readonly TopicThread = Thread;
	/** This server's PlaceId. */
	readonly placeId = game.PlaceId;
	/** This server's JobId. */
	readonly jobId = game.JobId;
	/** The topics that the game still references, by name. */
	readonly topics = createWeakCache<Topic>();

	/**
	 * Returns this server's identity. It does not yield.
	 * @returns An array of the PlaceId and the JobId.
	 * @example
	 * print(table.unpack(Showrunner.Compat.Messenger.new():getData()))
	 */
	getData(): [placeId: number, jobId: string] {
		return [this.placeId, this.jobId];
	}

	/**
	 * Returns the topic with a name, and creates the object if necessary. It does not yield.
	 * @param name A string of 1 to 80 characters.
	 * @returns The topic.
	 * @example
	 * print(Showrunner.Compat.Messenger.new():getTopic("News").name)
	 */
	getTopic(name: string): Topic {
		const topic = this.topics.get(name) ?? new Topic(this, name);
		// A name of another type is not cached. Messaging throws for it when the topic is used.
		if (typeIs(name, "string")) this.topics.set(name, topic);
		return topic;
	}

	/**
	 * Sends a message on a topic, or throws. It does not yield.
	 * @param topic The topic's name.
	 * @param data Up to 64 KB of plain data.
	 * @returns The id of the thread that the message starts.
	 * @example
	 * Showrunner.Compat.Messenger.new():publish("News", "Hello")
	 */
	publish(topic: string, data?: unknown): string {
		return this.getTopic(topic).send(data);
	}

	/**
	 * Subscribes to a topic. It does not yield.
	 * @param topic The topic's name.
	 * @param handler Called for each message that starts a thread.
	 * @returns The connection.
	 * @example
	 * Showrunner.Compat.Messenger.new():subscribe("News", function(message) print(message.data) end)
	 */
	subscribe(topic: string, handler: Handler): SignalConnection {
		return this.getTopic(topic).subscribe(handler);
	}
}
