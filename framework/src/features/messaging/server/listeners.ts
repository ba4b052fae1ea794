// Dispatches received messages to the listeners of their topic or thread.
import { Trove } from "@rbxts/trove";

import { getServerTime } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import { BatchAssembler, MAX_PACKET_AGE_SECONDS } from "./assembler";
import { decodeBatch } from "./batch";
import { getBroadcastChannel, getInboxChannel } from "./channels";
import { decodePacket } from "./packets";
import { getSenderInfo } from "./service";
import { retainSubscription } from "./subscriptions";
import type { Message } from "../types";

export interface MessageListener {
	topic: string;
	/** If nil, the listener receives the messages that start threads. */
	threadId?: string;
	directOnly: boolean;
	handler: (message: Message) => void;
}

const SWEEP_INTERVAL_SECONDS = 30;

const listenersByTopic = new Map<string, MessageListener[]>();
const assembler = new BatchAssembler();
let isSweeping = false;
let loopbackQueue: Array<{ batch: string; isDirect: boolean }> = [];

function dispatchBatch(batch: string, sentAt: number, isDirect: boolean): void {
	for (const message of decodeBatch(batch, sentAt)) {
		const threadId = message.threadId === message.id ? undefined : message.threadId;
		for (const listener of listenersByTopic.get(message.topic) ?? []) {
			if (listener.threadId !== threadId || (listener.directOnly && !isDirect)) continue;
			// An earlier handler may have removed this listener.
			if (listenersByTopic.get(message.topic)?.includes(listener)) task.spawn(listener.handler, message);
		}
	}
}

function sweepUntilEmpty(): void {
	isSweeping = true;
	do task.wait(SWEEP_INTERVAL_SECONDS);
	while (assembler.removeExpired(os.clock()));
	isSweeping = false;
}

function receivePacket(data: unknown, sentAt: number, isDirect: boolean): void {
	const packet = decodePacket(data);
	if (
		packet === undefined ||
		packet.senderId === getSenderInfo().senderId ||
		getServerTime() - sentAt > MAX_PACKET_AGE_SECONDS
	)
		return;
	const batch = assembler.addPacket(packet, os.clock());
	if (!isSweeping) spawnDetached(sweepUntilEmpty);
	if (batch !== undefined) dispatchBatch(batch, sentAt, isDirect);
}

/** Delivers this server's own message on the next frame. Roblox does not guarantee an echo, and an echo could be lost. */
export function deliverLocally(batch: string, isDirect: boolean): void {
	if (loopbackQueue.push({ batch, isDirect }) > 1) return;
	spawnDetached(() => {
		task.wait();
		const queuedBatches = loopbackQueue;
		loopbackQueue = [];
		for (const queued of queuedBatches) dispatchBatch(queued.batch, getServerTime(), queued.isDirect);
	});
}

/** Returns a function that removes the listener. */
export function addListener(listener: MessageListener): () => void {
	const { topic } = listener;
	listenersByTopic.set(topic, [...(listenersByTopic.get(topic) ?? []), listener]);
	const trove = new Trove();
	trove.add(
		retainSubscription(getInboxChannel(game.JobId).name, (data, sentAt) => receivePacket(data, sentAt, true)),
	);
	if (!listener.directOnly)
		trove.add(
			retainSubscription(getBroadcastChannel(topic).name, (data, sentAt) => receivePacket(data, sentAt, false)),
		);
	return () => {
		const remainingListeners = (listenersByTopic.get(topic) ?? []).filter((other) => other !== listener);
		if (remainingListeners.isEmpty()) listenersByTopic.delete(topic);
		else listenersByTopic.set(topic, remainingListeners);
		trove.clean();
	};
}
