// One direction of a connection: reliable, ordered, and delayed by the latency.
import type { UniverseContext } from "../object-model";

interface Packet {
	arrivesAt: number;
	deliver: () => void;
}

const EPSILON_SECONDS = 1e-9;

export class PacketChannel {
	/** The number of changes and messages sent so far. */
	sentCount = 0;
	/** The number of those that have been delivered. */
	deliveredCount = 0;
	private deliveringThread?: thread;
	private readonly packets = new Map<number, Packet>();
	private lastArrivalTime = 0;
	private trailingCallbacks?: Array<() => void>;

	constructor(
		private readonly context: UniverseContext,
		readonly latency: number,
	) {}

	/** This packet, and therefore every later one, is not sent before the time `notBefore`. */
	send(deliver: () => void, notBefore = 0): void {
		this.lastArrivalTime = math.max(this.lastArrivalTime, math.max(this.context.time, notBefore) + this.latency);
		this.packets.set(++this.sentCount, { arrivesAt: this.lastArrivalTime, deliver });
	}

	/** Call it while a packet is delivered. `callback` runs after the other packets that arrive in this frame. */
	runAfterBatch(callback: () => void): void {
		(this.trailingCallbacks ??= []).push(callback);
	}

	deliverDuePackets(): void {
		const sentCount = this.sentCount;
		while (this.deliveredCount < sentCount) {
			const packet = this.packets.get(this.deliveredCount + 1)!;
			if (packet.arrivesAt > this.context.time + EPSILON_SECONDS) break;
			this.packets.delete(++this.deliveredCount);
			this.deliver(packet.deliver);
		}
		const { trailingCallbacks } = this;
		if (trailingCallbacks === undefined) return;
		this.trailingCallbacks = undefined;
		for (const callback of trailingCallbacks) this.deliver(callback);
	}

	/** Returns whether the calling thread is applying a packet. It is false in a script handler that the packet triggers. */
	isDelivering(): boolean {
		return this.deliveringThread === coroutine.running();
	}

	private deliver(callback: () => void): void {
		this.deliveringThread = coroutine.running();
		callback();
		this.deliveringThread = undefined;
	}
}
