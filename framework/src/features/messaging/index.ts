// Messages between servers, which are batched, fragmented and rate-limited to stay within Roblox's quotas.
import { isFinite, rejectColonCall, requireServerCall, throwInvalidArgument } from "../../core/errors";
import { OptionRules, pickKnownKeys } from "../../core/options";
import { isUtf8, isWithinLength } from "../../core/text";
import { addListener, MessageListener } from "./server/listeners";
import { collectReplies } from "./server/request";
import { sendMessage } from "./server/send";
import type {
	Message,
	MessageThread,
	PublishOptions,
	PublishOutcome,
	RepliesOptions,
	RepliesOutcome,
	SubscribeOptions,
} from "./types";

export type * from "./types";

const MAX_NAME_LENGTH = 80;
/** A JobId has 36 characters. The limit ensures that it fits into the name of an inbox channel. */
const MAX_JOB_ID_LENGTH = 60;
const DEFAULT_TIMEOUT_SECONDS = 10;

const PUBLISH_RULES: OptionRules<PublishOptions> = {
	to: [(value): boolean => isUtf8(value) && value.size() <= MAX_JOB_ID_LENGTH, "a JobId"],
};
const SUBSCRIBE_RULES: OptionRules<SubscribeOptions> = {
	directOnly: [(value): boolean => typeIs(value, "boolean"), "true or false"],
};
const REQUEST_RULES: OptionRules<RepliesOptions> = {
	...PUBLISH_RULES,
	timeout: [(value): boolean => isFinite(value) && value > 0, "a number of seconds above 0", "seconds"],
	maxReplies: [(value): boolean => typeIs(value, "number") && value >= 1, "a number of at least 1"],
};

function checkName(name: unknown, label: string, minLength = 1, maxLength = MAX_NAME_LENGTH): void {
	if (!isWithinLength(name, maxLength) || name.size() < minLength)
		throwInvalidArgument(label, `a string of ${minLength} to ${maxLength} characters`, name);
}

function checkCall(callName: string, topic: unknown, options: PublishOptions | SubscribeOptions = {}): void {
	requireServerCall(topic, Messaging, callName);
	checkName(topic, `The topic of ${callName}`);
	if (!typeIs(options, "table")) throwInvalidArgument(`The options of ${callName}`, "a table or nil", options);
	if ("to" in options) checkName(options.to, `The option to (a JobId) of ${callName}`, 0, MAX_JOB_ID_LENGTH);
}

/** Warns of unknown keys, because a misspelled `to` would broadcast the message to every server. */
function parseOptions<T extends object>(
	callName: string,
	topic: unknown,
	options: T | undefined,
	rules: OptionRules<T>,
): Partial<T> {
	checkCall(callName, topic, options);
	return options === undefined ? {} : pickKnownKeys(options, rules, callName, "Warn");
}

function subscribeHandler(callName: string, handler: unknown, filter: Omit<MessageListener, "handler">): () => void {
	if (!typeIs(handler, "function")) throwInvalidArgument(`The handler of ${callName}`, "a function", handler);
	return addListener({ ...filter, handler });
}

export const Messaging = {
	/**
	 * Server. Sends a message to every server that subscribes to the topic, including this one. The message arrives whole and
	 * at most once, but may be lost or reordered. It does not yield.
	 * @param topic A string of 1 to 80 characters.
	 * @param data Up to 64 KB of strings, finite numbers, booleans and tables of those.
	 * @param options The recipient, if the message is for one server.
	 * @returns The message's id, or the reason why it was not sent.
	 * @example
	 * local outcome = Showrunner.Messaging.publish("RareFind", { item = "Golden ticket" })
	 * print(outcome.ok, outcome.id)
	 */
	publish: (topic: string, data?: unknown, options?: PublishOptions): PublishOutcome => {
		const { to } = parseOptions("Messaging.publish", topic, options, PUBLISH_RULES);
		return sendMessage({ topic, to }, data, "Messaging.publish");
	},

	/**
	 * Server. Subscribes to the messages that are published on a topic, but not to their replies. It does not yield.
	 * @param topic A string of 1 to 80 characters.
	 * @param handler Called in a new coroutine, at most once for each message.
	 * @param options Whether to ignore broadcasts.
	 * @returns A function that unsubscribes.
	 * @example
	 * local unsubscribe = Showrunner.Messaging.subscribe("RareFind", function(message)
	 *   print(message.data.item, "was found on", message.server.jobId)
	 * end)
	 */
	subscribe: <T = unknown>(
		topic: string,
		handler: (message: Message<T>) => void,
		options?: SubscribeOptions,
	): (() => void) => {
		const { directOnly } = parseOptions("Messaging.subscribe", topic, options, SUBSCRIBE_RULES);
		return subscribeHandler("Messaging.subscribe", handler, { topic, directOnly: directOnly === true });
	},

	/**
	 * Server. Sends a reply in a message's thread, to the message's sender only. It does not yield.
	 * @param message The message that a handler received.
	 * @param data Up to 64 KB of strings, finite numbers, booleans and tables of those.
	 * @returns The reply's id, or the reason why it was not sent.
	 * @example
	 * Showrunner.Messaging.subscribe("PlayerCount", function(message)
	 *   Showrunner.Messaging.reply(message, #game.Players:GetPlayers())
	 * end)
	 */
	reply: (message: Message, data?: unknown): PublishOutcome => {
		rejectColonCall(message, Messaging, "Messaging.reply");
		if (!typeIs(message, "table") || !typeIs(message.server, "table") || !typeIs(message.threadId, "string"))
			throwInvalidArgument("Messaging.reply", "the message that a handler received", message);
		const address = { topic: message.topic, to: message.server.jobId, threadId: message.threadId };
		checkCall("Messaging.reply", address.topic, address);
		return sendMessage(address, data, "Messaging.reply");
	},

	/**
	 * Server. Publishes a message and collects the replies to it. It yields until `timeout` or until it has `maxReplies`.
	 * @param topic A string of 1 to 80 characters.
	 * @param data Up to 64 KB of strings, finite numbers, booleans and tables of those.
	 * @param options The recipient, the timeout and the number of replies to wait for.
	 * @returns The replies, or the reason why there are none.
	 * @example
	 * Showrunner.Messaging.subscribe("Ping", function(message) Showrunner.Messaging.reply(message, "Pong") end)
	 * local outcome = Showrunner.Messaging.request("Ping", nil, { timeout = 5, maxReplies = 1 })
	 * print(if outcome.ok then outcome.replies[1].data else outcome.reason)
	 */
	request: <T = unknown>(topic: string, data?: unknown, options: RepliesOptions = {}): RepliesOutcome<T> => {
		const parsed = parseOptions("Messaging.request", topic, options, REQUEST_RULES);
		const { to, timeout = DEFAULT_TIMEOUT_SECONDS, maxReplies = to === undefined ? math.huge : 1 } = parsed;
		for (const [name, value] of pairs({ timeout, maxReplies })) {
			const [isValid, expected] = REQUEST_RULES[name];
			if (!isValid(value)) throwInvalidArgument(`The option ${name} of Messaging.request`, expected, value);
		}
		return collectReplies({ topic, to }, data, timeout, maxReplies) as RepliesOutcome<T>;
	},

	/**
	 * Server. Returns the thread that a message started, in which any server can send and subscribe. It does not yield.
	 * @param topic The topic of that message.
	 * @param threadId The `id` that `publish` returned, or a message's `threadId`.
	 * @returns The thread.
	 * @example
	 * local first = Showrunner.Messaging.publish("Chat", "Hello")
	 * local thread = Showrunner.Messaging.getThread("Chat", first.id)
	 * thread:subscribe(function(message) print(message.data) end)
	 */
	getThread: (topic: string, threadId: string): MessageThread => {
		checkCall("Messaging.getThread", topic);
		checkName(threadId, "The thread id of Messaging.getThread");
		return {
			id: threadId,
			send(data?: unknown): PublishOutcome {
				return sendMessage({ topic, threadId }, data, "thread:send");
			},
			subscribe<T>(handler: (message: Message<T>) => void): () => void {
				return subscribeHandler("thread:subscribe", handler, { topic, threadId, directOnly: false });
			},
		};
	},
};
