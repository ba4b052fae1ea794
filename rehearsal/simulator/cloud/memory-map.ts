// The items of one MemoryStore sorted map or hash map.
import type { Cloud } from "./cloud";
import { createMemoryQuota } from "./memory-quota";
import type { StoredValue } from "./stored-values";

export type SortKey = number | string;

export interface SortPosition {
	key: string;
	sortKey?: SortKey;
}

/** Immutable, so that UpdateAsync can detect a concurrent write by comparing identity. */
export interface MemoryMapItem extends SortPosition, StoredValue {}

function getSortKeyRank(sortKey: SortKey | undefined): number {
	return sortKey === undefined ? 2 : typeIs(sortKey, "string") ? 1 : 0;
}

/** Orders numeric sort keys first, then string sort keys, then items without a sort key. Ties are ordered by key. */
export function isBefore(a: SortPosition, b: SortPosition): boolean {
	if (a.sortKey === b.sortKey) return a.key < b.key;
	return getSortKeyRank(a.sortKey) === getSortKeyRank(b.sortKey)
		? (a.sortKey as number) < (b.sortKey as number)
		: getSortKeyRank(a.sortKey) < getSortKeyRank(b.sortKey);
}

function getItemBytes(item: MemoryMapItem | undefined): number {
	return item === undefined ? 0 : item.key.size() + item.byteCount + tostring(item.sortKey ?? "").size();
}

export class MemoryMap {
	readonly sortedItems: MemoryMapItem[] = [];
	private readonly itemByKey = new Map<string, MemoryMapItem>();

	constructor(
		private readonly cloud: Cloud,
		private readonly name: string,
		private readonly hasStructureLimits: boolean,
	) {}

	get(key: string): MemoryMapItem | undefined {
		return this.itemByKey.get(key);
	}

	set(item: MemoryMapItem, ttlSeconds: number): void {
		const { cloud, name, itemByKey } = this;
		const quota = cloud.getState(createMemoryQuota);
		const previous = itemByKey.get(item.key);
		const byteDelta = getItemBytes(item) - getItemBytes(previous);
		if (this.hasStructureLimits)
			quota.checkCapacity(name, this.sortedItems.size() + (previous === undefined ? 1 : 0), byteDelta);
		quota.adjustBytes(name, byteDelta);
		this.replaceItem(item.key, item);
		cloud.context.timers.add(cloud.context.time + ttlSeconds, () => {
			if (itemByKey.get(item.key) !== item) return;
			quota.releaseExpiredBytes(name, getItemBytes(item));
			this.replaceItem(item.key, undefined);
		});
	}

	remove(key: string): void {
		this.cloud.getState(createMemoryQuota).adjustBytes(this.name, -getItemBytes(this.itemByKey.get(key)));
		this.replaceItem(key, undefined);
	}

	private replaceItem(key: string, item: MemoryMapItem | undefined): void {
		const previous = this.itemByKey.get(key);
		if (previous !== undefined) this.sortedItems.remove(this.findInsertionIndex(previous));
		if (item !== undefined) this.sortedItems.insert(this.findInsertionIndex(item), item);
		this.itemByKey.set(key, item!);
	}

	private findInsertionIndex(position: SortPosition): number {
		let [low, high] = [0, this.sortedItems.size()];
		while (low < high) {
			const middle = (low + high).idiv(2);
			if (isBefore(this.sortedItems[middle], position)) low = middle + 1;
			else high = middle;
		}
		return low;
	}
}
