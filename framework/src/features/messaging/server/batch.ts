// A batch is the JSON of one or more messages from one server: [placeId, jobId, senderId, entry, entry, ...].
import { HttpService } from "@rbxts/services";
import { t } from "@rbxts/t";

import type { Message } from "../types";

/** One message. `sequenceNumber` counts the sender's messages, and `threadId` is "" unless the message is a reply. */
type BatchEntry = [sequenceNumber: number, topic: string, threadId: string, data?: unknown];

export interface SenderInfo {
	placeId: number;
	jobId: string;
	/** Distinguishes senders with the same JobId: Studio sessions, and two copies of the framework in one game. */
	senderId: string;
}

const HEADER_FIELD_COUNT = 3;

export function formatMessageId(senderId: string, sequenceNumber: number): string {
	return `${senderId}-${sequenceNumber}`;
}

export function encodeEntry(sequenceNumber: number, topic: string, threadId: string, payloadJson: string): string {
	return `${HttpService.JSONEncode([sequenceNumber, topic, threadId]).sub(1, -2)}${payloadJson === "" ? "" : ","}${payloadJson}]`;
}

export function encodeBatch({ placeId, jobId, senderId }: SenderInfo, entries: readonly string[]): string {
	return `${HttpService.JSONEncode([placeId, jobId, senderId]).sub(1, -2)},${entries.join(",")}]`;
}

function isBatchEntry(value: unknown): value is BatchEntry {
	if (!t.table(value)) return false;
	const [sequenceNumber, topic, threadId] = value as unknown[];
	return t.integer(sequenceNumber) && t.string(topic) && t.string(threadId);
}

/** Returns an empty array if `json` is not a valid batch. */
export function decodeBatch(json: string, sentAt: number): Message[] {
	const [isJson, batch] = pcall(() => HttpService.JSONDecode(json));
	if (!isJson || !t.table(batch)) return [];
	const [placeId, jobId, senderId] = batch as unknown[];
	if (!t.number(placeId) || !t.string(jobId) || !t.string(senderId)) return [];
	return (batch as defined[]).mapFiltered((entry, index) => {
		if (index < HEADER_FIELD_COUNT || !isBatchEntry(entry)) return undefined;
		const [sequenceNumber, topic, threadId, data] = entry;
		const id = formatMessageId(senderId, sequenceNumber);
		return { id, topic, data, server: { placeId, jobId }, threadId: threadId === "" ? id : threadId, sentAt };
	});
}
