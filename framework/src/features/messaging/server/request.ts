// Sends a message and collects its replies.
import { Condition, MAX_DELAY_SECONDS } from "../../../async/condition";
import { spawnDetached } from "../../../core/spawn-detached";
import type { Message, RepliesOutcome } from "../types";
import { getInboxChannel } from "./channels";
import { addListener, MessageListener } from "./listeners";
import { encodePayload } from "./payload";
import { MessageAddress, sendJson } from "./send";
import { waitUntilSubscribed } from "./subscriptions";

/** Yields for at most `timeoutSeconds`. */
export function collectReplies(
	address: MessageAddress,
	data: unknown,
	timeoutSeconds: number,
	maxReplies: number,
): RepliesOutcome {
	const payload = encodePayload(data, "Messaging.request");
	if (!payload.ok) return payload;
	const deadline = os.clock() + timeoutSeconds;
	const replies: Message[] = [];
	const replyReceived = new Condition();
	const listener: MessageListener = {
		topic: address.topic,
		// Matches no message until the request has an id.
		threadId: "",
		directOnly: true,
		handler: (reply) => {
			if (replies.size() < maxReplies) replies.push(reply);
			replyReceived.notifyAll();
		},
	};
	const removeListener = addListener(listener);
	// Removes the listener even if the calling coroutine is cancelled while it waits.
	let cleanupTimer: thread;
	spawnDetached(() => (cleanupTimer = task.delay(math.min(timeoutSeconds, MAX_DELAY_SECONDS), removeListener)));

	// A reply that arrives before the inbox is subscribed would be lost.
	waitUntilSubscribed(getInboxChannel(game.JobId).name, timeoutSeconds / 2);
	const sendOutcome = sendJson(address, payload.json);
	if (sendOutcome.ok) {
		listener.threadId = sendOutcome.id;
		replyReceived.waitUntil(deadline - os.clock(), () => replies.size() >= maxReplies);
	}
	task.cancel(cleanupTimer!);
	removeListener();
	if (!sendOutcome.ok) return sendOutcome;
	return replies.isEmpty()
		? { ok: false, reason: "TimedOut", message: `No server replied in ${timeoutSeconds} s.` }
		: { ok: true, replies };
}
