// The send queue of one channel. The longer entries have to wait, the more of them share a packet.
import { spawnDetached } from "../../../core/spawn-detached";
import { isShuttingDown, setWorkPending } from "../../../cloud/shutdown";
import { SlidingWindow } from "../../../cloud/sliding-window";
import { FailureLogger } from "../../../core/logger";
import { encodeBatch } from "./batch";
import type { MessageChannel } from "./channels";
import { MAX_FRAGMENT_BYTES, getPacketByteCount, encodePackets } from "./packets";
import { publishPacket, getSenderInfo } from "./service";

/** Roblox's window of one minute, plus a margin for the duration of a publish. */
const RATE_WINDOW_SECONDS = 62;
/** How long a packet that is not full waits for more entries. */
const LINGER_SECONDS = 0.05;
/** After using this fraction of its rate limit, a channel spreads the rest evenly over the window. */
const BURST_FRACTION = 0.25;
/** About four minutes of a shared channel's throughput. */
const MAX_BACKLOG_BYTES = 256 * 1024;

const outboxes = new Map<string, Outbox>();
let batchCount = 0;
const failureLogger = new FailureLogger();

class Outbox {
	private readonly publishWindow = new SlidingWindow(RATE_WINDOW_SECONDS);
	private entries: Array<{ json: string; byteCount: number }> = [];
	private backlogBytes = 0;
	private isSending = false;

	constructor(private readonly channel: MessageChannel) {}

	addEntry(json: string): boolean {
		const byteCount = getPacketByteCount(json) + ",".size();
		if (this.backlogBytes + byteCount > MAX_BACKLOG_BYTES) return false;
		this.entries.push({ json, byteCount });
		this.backlogBytes += byteCount;
		if (!this.isSending) spawnDetached(() => this.flushEntries());
		return true;
	}

	isIdle(): boolean {
		return !this.isSending && this.publishWindow.getDelaySeconds(1, os.clock()) === 0;
	}

	private flushEntries(): void {
		this.isSending = true;
		setWorkPending(this, true, undefined, () => {
			const operation = `publish the last messages on "${this.channel.name}" before the server closed`;
			failureLogger.recordFailure(
				operation,
				"They exceeded the channel's publish rate",
				"Publish less while a server closes.",
			);
		});
		const senderInfo = getSenderInfo();
		const capacityBytes = MAX_FRAGMENT_BYTES - getPacketByteCount(encodeBatch(senderInfo, []));
		while (!this.entries.isEmpty()) {
			this.waitForMoreEntries(capacityBytes);
			this.waitForRateLimit();
			this.sendBatch(
				encodePackets(
					senderInfo.senderId,
					++batchCount,
					encodeBatch(senderInfo, this.takeEntries(capacityBytes)),
				),
			);
		}
		this.isSending = false;
		setWorkPending(this, false);
	}

	private waitForMoreEntries(capacityBytes: number): void {
		const { maxPublishesPerMinute } = this.channel;
		const isWithinBurst =
			this.publishWindow.getDelaySeconds(maxPublishesPerMinute * BURST_FRACTION, os.clock()) === 0;
		const delaySeconds = isWithinBurst
			? LINGER_SECONDS
			: RATE_WINDOW_SECONDS / (maxPublishesPerMinute * (1 - BURST_FRACTION));
		for (let elapsedSeconds = 0; elapsedSeconds < delaySeconds && this.backlogBytes < capacityBytes;) {
			elapsedSeconds += task.wait(LINGER_SECONDS);
			if (isShuttingDown()) return;
		}
	}

	private waitForRateLimit(): void {
		const delaySeconds = this.publishWindow.getDelaySeconds(this.channel.maxPublishesPerMinute, os.clock());
		if (delaySeconds > 0) task.wait(delaySeconds);
	}

	/** Removes and returns as many entries as fit into one packet, and at least one. */
	private takeEntries(capacityBytes: number): string[] {
		const batchEntries: string[] = [];
		let usedBytes = 0;
		for (const { json, byteCount } of this.entries) {
			if (usedBytes > 0 && usedBytes + byteCount > capacityBytes) break;
			batchEntries.push(json);
			usedBytes += byteCount;
		}
		this.entries = this.entries.move(batchEntries.size(), this.entries.size() - 1, 0, []);
		this.backlogBytes -= usedBytes;
		return batchEntries;
	}

	private sendBatch(packets: string[]): void {
		for (const packet of packets) {
			this.waitForRateLimit();
			this.publishWindow.recordStart(os.clock());
			const outcome = publishPacket(this.channel.name, packet);
			failureLogger.recordOutcome(
				outcome,
				`publish on "${this.channel.name}", and drops messages until publishing works again`,
			);
			// A batch with a missing packet cannot be reassembled, so its remaining packets are not sent.
			if (!outcome.ok) return;
		}
	}
}

/** Returns false if the channel's backlog is full. */
export function enqueueEntry(channel: MessageChannel, entry: string): boolean {
	if (!outboxes.has(channel.name)) {
		for (const [name, outbox] of outboxes) if (outbox.isIdle()) outboxes.delete(name);
		outboxes.set(channel.name, new Outbox(channel));
	}
	return outboxes.get(channel.name)!.addEntry(entry);
}
