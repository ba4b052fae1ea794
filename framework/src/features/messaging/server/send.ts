import { encodeBatch, encodeEntry, formatMessageId } from "./batch";
import { getBroadcastChannel, getInboxChannel } from "./channels";
import { deliverLocally } from "./listeners";
import { enqueueEntry } from "./outbox";
import { encodePayload } from "./payload";
import { isMessagingOffline, getSenderInfo } from "./service";
import type { PublishOutcome } from "../types";

export interface MessageAddress {
	topic: string;
	/** The JobId of the recipient. If nil, the message is broadcast. */
	to?: string;
	/** The thread that the message replies in. */
	threadId?: string;
}

let messageCount = 0;

export function sendJson({ topic, to, threadId = "" }: MessageAddress, json: string): PublishOutcome {
	const senderInfo = getSenderInfo();
	const sequenceNumber = ++messageCount;
	const entry = encodeEntry(sequenceNumber, topic, threadId, json);
	const needsPublish = to !== senderInfo.jobId && !isMessagingOffline();
	if (needsPublish && !enqueueEntry(to === undefined ? getBroadcastChannel(topic) : getInboxChannel(to), entry))
		return {
			ok: false,
			reason: "BacklogFull",
			message: "Too many messages are waiting to be published. Send fewer.",
		};
	if (to === undefined || to === senderInfo.jobId) deliverLocally(encodeBatch(senderInfo, [entry]), to !== undefined);
	return { ok: true, id: formatMessageId(senderInfo.senderId, sequenceNumber) };
}

/** Does not yield. */
export function sendMessage(address: MessageAddress, data: unknown, callName: string): PublishOutcome {
	const payload = encodePayload(data, callName);
	return payload.ok ? sendJson(address, payload.json) : payload;
}
