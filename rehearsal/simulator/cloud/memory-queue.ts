// MemoryStoreQueue. By default, an item that becomes visible again keeps its position, and an empty read returns an empty array.
import { toNumberOrDefault } from "../datatypes/define";
import { generateGuid } from "../datatypes/random";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node } from "../object-model";
import { getCloud } from "./cloud";
import {
	callMemoryStore,
	checkCount,
	checkExpiration,
	checkKey,
	createMemoryQuota,
	getStructureId,
	isContraryMode,
	toMemoryValue,
} from "./memory-quota";
import { createRequestLimiter } from "./memory-requests";
import { copyStoredValue, StoredValue } from "./stored-values";

const POLL_INTERVAL_SECONDS = 2;

interface QueueEntry extends StoredValue {
	priority: number;
	invisibleUntil: number;
	readId?: string;
}

function createQueueRegistry(): Map<string, QueueEntry[]> {
	return new Map();
}

function createQueueSettings(): { invisibilitySeconds: number } {
	return { invisibilitySeconds: 30 };
}

function getEntries(handle: Node): QueueEntry[] {
	const queues = getCloud(handle.world).getState(createQueueRegistry);
	const id = getStructureId(handle);
	if (!queues.has(id)) queues.set(id, []);
	return queues.get(id)!;
}

function consumeUnits(handle: Node, units: number): void {
	getCloud(handle.world).getState(createRequestLimiter).consumeStructureUnits(handle.name, units);
}

function removeEntry(handle: Node, entry: QueueEntry, hasExpired = false): void {
	const entries = getEntries(handle);
	if (!entries.includes(entry)) return;
	entries.remove(entries.indexOf(entry));
	const quota = getCloud(handle.world).getState(createMemoryQuota);
	if (hasExpired) quota.releaseExpiredBytes(handle.name, entry.byteCount);
	else quota.adjustBytes(handle.name, -entry.byteCount);
}

function getVisibleEntries(handle: Node): QueueEntry[] {
	const entries = getEntries(handle).filter(({ invisibleUntil }) => invisibleUntil <= handle.world.context.time);
	if (!isContraryMode(handle.world)) return entries;
	// An item that becomes visible again is ordered after the others of its priority.
	const indexByEntry = new Map(
		entries.map((entry, index) => [entry, index + (entry.readId === undefined ? 0 : entries.size())]),
	);
	return entries.sort((a, b) =>
		a.priority === b.priority ? indexByEntry.get(a)! < indexByEntry.get(b)! : a.priority > b.priority,
	);
}

registerBehaviour("MemoryStoreQueue", {
	methods: {
		AddAsync: (handle, value, expiration, priority) => {
			const { context } = handle.world;
			const entry = {
				...toMemoryValue(handle.world, value),
				priority: toNumberOrDefault(priority, 0, "AddAsync"),
				invisibleUntil: 0,
			};
			const ttlSeconds = checkExpiration(expiration);
			callMemoryStore(handle.world, () => {
				consumeUnits(handle, 1);
				const [quota, entries] = [getCloud(handle.world).getState(createMemoryQuota), getEntries(handle)];
				quota.checkCapacity(handle.name, entries.size() + 1, entry.byteCount);
				quota.adjustBytes(handle.name, entry.byteCount);
				let index = entries.size();
				while (index > 0 && entries[index - 1].priority < entry.priority) index--;
				entries.insert(index, entry);
				context.timers.add(context.time + ttlSeconds, () => removeEntry(handle, entry, true));
			});
		},
		ReadAsync: (handle, count, allOrNothing = false, waitTimeout = -1) => {
			const { world } = handle;
			const requestedCount = checkCount(count, 100);
			const readId = generateGuid(world.random);
			for (let waitedSeconds = 0; ; waitedSeconds += POLL_INTERVAL_SECONDS) {
				const readEntries = callMemoryStore(world, () => {
					const candidates = getVisibleEntries(handle).filter((_, index) => index < requestedCount);
					const batch = allOrNothing && candidates.size() < requestedCount ? [] : candidates;
					consumeUnits(handle, math.max(1, batch.size()));
					for (const entry of batch) {
						entry.invisibleUntil =
							world.context.time + handle.getState(createQueueSettings).invisibilitySeconds;
						entry.readId = readId;
					}
					return batch;
				});
				if (!readEntries.isEmpty())
					return $tuple(
						readEntries.map(({ value }) => copyStoredValue(value)!),
						readId,
					);
				if (waitTimeout >= 0 && waitedSeconds >= waitTimeout)
					return $tuple(isContraryMode(world) ? undefined : [], undefined);
				world.scheduler.sleep(POLL_INTERVAL_SECONDS);
			}
		},
		RemoveAsync: (handle, readId) =>
			callMemoryStore(handle.world, () => {
				consumeUnits(handle, 1);
				const isInBatch = (entry: QueueEntry): boolean =>
					entry.readId === readId && entry.invisibleUntil > handle.world.context.time;
				for (const entry of getEntries(handle).filter(isInBatch)) removeEntry(handle, entry);
			}),
		GetSizeAsync: (handle, excludesInvisible) =>
			callMemoryStore(handle.world, () => {
				consumeUnits(handle, 1);
				return (excludesInvisible === true ? getVisibleEntries(handle) : getEntries(handle)).size();
			}),
	},
});

registerBehaviour("MemoryStoreService", {
	methods: {
		GetQueue: (service, name, invisibility) => {
			const handle = createNode(service.world, "MemoryStoreQueue", checkKey(name));
			handle.getState(createQueueSettings).invisibilitySeconds = toNumberOrDefault(invisibility, 30, "GetQueue");
			return toInstance(handle);
		},
	},
});
