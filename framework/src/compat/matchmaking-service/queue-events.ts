// PlayerAddedToQueue and PlayerRemovedFromQueue. Changes are broadcast to the other servers in batches.
import { HttpService } from "@rbxts/services";
import { t } from "@rbxts/t";

import { retainSubscription, isMessagingOffline, publishPacket } from "../../features/messaging/internal";
import { spawnDetached } from "../../core/spawn-detached";
import { getJsonSize } from "../../core/plain-data";
import { createSignal, FireableSignal } from "../../core/signal";
import { FailureLogger } from "../../core/logger";
import { createRelayedSignal, RelayedSignal } from "../signals";
import { parseQueueName, formatQueueName } from "./conversions";
import type { QueueEvent } from "./types";

/** A separate channel, so that its traffic neither counts against servers that do not listen, nor delays other topics. */
const CHANNEL = "Showrunner/QueueEvents";
const FORMAT_VERSION = 1;
const BATCH_INTERVAL_SECONDS = 5;
/** A message is limited to 1 kB, and this JSON is escaped once more before it is sent. */
const MAX_MESSAGE_BYTES = 600;

interface QueueChange {
	/** The user id, the queue name, the rounded rating and the role. The keys are short to fit more changes in a message. */
	u: number;
	q: string;
	r?: number;
	o?: string;
	isAdded: boolean;
}

const isChangeMessage = t.interface({
	v: t.literal(FORMAT_VERSION),
	from: t.string,
	changes: t.array(
		t.interface({ u: t.number, q: t.string, r: t.optional(t.number), o: t.optional(t.string), isAdded: t.boolean }),
	),
});

export class QueueEvents {
	private readonly addedSignal = createSignal<QueueEvent>();
	private readonly removedSignal = createSignal<QueueEvent>();
	readonly added = this.createGlobalSignal(this.addedSignal);
	readonly removed = this.createGlobalSignal(this.removedSignal);
	private readonly failureLogger = new FailureLogger();
	private pendingChanges: QueueChange[] = [];
	private isSending = false;
	private isListening = false;

	constructor(private readonly isGlobal: () => boolean) {}

	fireChange(isAdded: boolean, [userId, map, ratingType, rating, role]: QueueEvent): void {
		(isAdded ? this.addedSignal : this.removedSignal).Fire(userId, map, ratingType, rating, role);
		if (!this.isGlobal() || isMessagingOffline()) return;
		const change: QueueChange = { u: userId, q: formatQueueName(ratingType, map), r: rating, o: role, isAdded };
		// A join and a leave within one batch cancel out, which limits a batch to the number of players.
		const oppositeIndex = this.pendingChanges.findIndex(({ u, q }) => u === userId && q === change.q);
		if (oppositeIndex >= 0) this.pendingChanges.remove(oppositeIndex);
		else this.pendingChanges.push(change);
		if (!this.isSending) spawnDetached(() => this.broadcastChanges());
	}

	private createGlobalSignal(signal: FireableSignal<QueueEvent>): RelayedSignal<QueueEvent> {
		return createRelayedSignal((handler) => {
			if (!this.isListening && this.isGlobal()) retainSubscription(CHANNEL, (json) => this.receiveMessage(json));
			this.isListening = true;
			return signal.Connect(handler);
		});
	}

	private broadcastChanges(): void {
		this.isSending = true;
		task.wait(BATCH_INTERVAL_SECONDS);
		const batches: QueueChange[][] = [];
		let freeBytes = 0;
		for (const change of this.pendingChanges) {
			const bytes = getJsonSize(change) + 1;
			if (bytes > freeBytes) {
				batches.push([]);
				freeBytes = MAX_MESSAGE_BYTES;
			}
			batches[batches.size() - 1].push(change);
			freeBytes -= bytes;
		}
		[this.pendingChanges, this.isSending] = [[], false];
		for (const changes of batches) {
			const outcome = publishPacket(
				CHANNEL,
				HttpService.JSONEncode({ v: FORMAT_VERSION, from: game.JobId, changes }),
			);
			this.failureLogger.recordOutcome(
				outcome,
				"broadcast changes to MatchmakingService's queues to other servers",
			);
		}
	}

	private receiveMessage(json: unknown): void {
		const [, message] = pcall(() => HttpService.JSONDecode(json as string));
		if (!isChangeMessage(message) || message.from === game.JobId) return;
		for (const { u: userId, q: name, r: rating, o: role, isAdded } of message.changes) {
			const queue = parseQueueName(name);
			if (queue === undefined) continue;
			(isAdded ? this.addedSignal : this.removedSignal).Fire(userId, queue.map, queue.ratingType, rating, role);
		}
	}
}
