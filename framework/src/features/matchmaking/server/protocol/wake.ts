// Wake messages for hubs that poll their ticket batches slowly.
import { Messaging } from "../../../messaging";
import { CLAIMED_TOPIC, createClaimedHint, isClaimedHint } from "./hints";
import type { TicketBatch } from "./records";
import { peekQueue } from "./stripe-reads";

export function wakeHub(pool: string, { wakeJobId }: TicketBatch): void {
	if (wakeJobId !== undefined) Messaging.publish(CLAIMED_TOPIC, createClaimedHint(pool), { to: wakeJobId });
}

/** For a newly free seat. A quiet queue has no matchmaker that would find it. */
export function wakeLeaderlessHubs(pool: string): void {
	const peek = peekQueue(pool);
	if (peek.ok) for (const batch of peek.value.batches) if (batch.isLeaderless) wakeHub(pool, batch);
}

/** Returns a function that unsubscribes. */
export function subscribeToWakeMessages(pool: string, onWake: () => void): () => void {
	return Messaging.subscribe(CLAIMED_TOPIC, ({ data }) => isClaimedHint(data, pool) && onWake(), {
		directOnly: true,
	});
}
