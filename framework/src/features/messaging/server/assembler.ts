// Reassembles batches from packets that may arrive out of order or duplicated. Each batch is returned once.
import type { Packet } from "./packets";

/** A sender that reaches its rate limit pauses for up to a minute, even in the middle of a batch. */
const PARTIAL_BATCH_TTL_SECONDS = 90;
/** Older packets are dropped, because the entry that would detect them as duplicates may have expired. */
export const MAX_PACKET_AGE_SECONDS = 150;
const COMPLETED_BATCH_TTL_SECONDS = 2 * MAX_PACKET_AGE_SECONDS;

interface BatchAssembly {
	fragmentCount: number;
	/** Nil once the batch is complete. The entry then only detects duplicates. */
	fragments?: Map<number, string>;
	expiresAt: number;
}

export class BatchAssembler {
	private readonly assemblies = new Map<string, BatchAssembly>();

	/** Returns the batch if this packet completes it. */
	addPacket({ batchId, fragmentNumber, fragmentCount, fragment }: Packet, now: number): string | undefined {
		let assembly = this.assemblies.get(batchId);
		if (assembly === undefined || assembly.expiresAt <= now)
			assembly = { fragmentCount, fragments: new Map(), expiresAt: 0 };
		this.assemblies.set(batchId, assembly);
		const { fragments } = assembly;
		if (fragments === undefined || fragmentCount !== assembly.fragmentCount) return undefined;

		fragments.set(fragmentNumber, fragment);
		assembly.expiresAt = now + PARTIAL_BATCH_TTL_SECONDS;
		if (fragments.size() < fragmentCount) return undefined;
		assembly.fragments = undefined;
		assembly.expiresAt = now + COMPLETED_BATCH_TTL_SECONDS;
		const orderedFragments: string[] = [];
		for (const index of $range(1, fragmentCount)) orderedFragments.push(fragments.get(index)!);
		return orderedFragments.join("");
	}

	/** Returns whether any entries remain. */
	removeExpired(now: number): boolean {
		for (const [batchId, { expiresAt }] of this.assemblies) if (expiresAt <= now) this.assemblies.delete(batchId);
		return !this.assemblies.isEmpty();
	}
}
