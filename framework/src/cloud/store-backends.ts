// One interface for MemoryStore hash maps, sorted maps, DataStores, and the in-memory fallback for Studio.
import { DataStoreService, HttpService, MemoryStoreService } from "@rbxts/services";

export type SortKey = number | string;

export interface StoreRow<T> {
	key: string;
	value: T;
	sortKey?: SortKey;
}

/** An exclusive bound. */
export type RangeBound = Partial<Omit<StoreRow<never>, "value">>;

export interface RangeQuery {
	/** At most 200. Each returned row costs one request unit. */
	count: number;
	isDescending?: boolean;
	after?: RangeBound;
	before?: RangeBound;
}

export interface WriteOptions {
	/** Seconds until a MemoryStore item expires. */
	expiration: number;
	/** The users whose data a DataStore record holds. */
	userIds?: number[];
}

/** Returns the new value and sort key, or nil to write nothing. */
type Transform = (value: unknown) => Omit<StoreRow<unknown>, "key"> | undefined;

/** Every call may yield and throw. */
export interface StoreBackend {
	get: (key: string) => unknown;
	set: (row: StoreRow<unknown>, options: WriteOptions) => void;
	update: (key: string, transform: Transform, options: WriteOptions) => void;
	remove: (key: string) => void;
	range?: (range: RangeQuery) => Array<StoreRow<unknown>>;
	size?: () => number;
	/** Returns an iterator, without calling the service. Each call of the iterator returns the next page, or nil after the last. */
	list?: () => () => Array<StoreRow<unknown>> | undefined;
}

const MAX_PAGE_SIZE = 200;

export function createHashMapBackend(name: string): StoreBackend {
	const map = MemoryStoreService.GetHashMap(name);
	return {
		get: (key) => map.GetAsync(key),
		set: ({ key, value }, { expiration }) => map.SetAsync(key, value, expiration),
		update: (key, transform, { expiration }) =>
			map.UpdateAsync(key, (value: unknown) => transform(value)?.value, expiration),
		remove: (key) => map.RemoveAsync(key),
		list: () => {
			let pages: MemoryStoreHashMapPages | undefined;
			return () => {
				if (pages === undefined) pages = map.ListItemsAsync(MAX_PAGE_SIZE);
				else if (pages.IsFinished) return undefined;
				else pages.AdvanceToNextPageAsync();
				return pages.GetCurrentPage() as unknown as Array<StoreRow<unknown>>;
			};
		},
	};
}

export function createSortedMapBackend(name: string): StoreBackend {
	const map = MemoryStoreService.GetSortedMap(name);
	return {
		get: (key) => map.GetAsync(key)[0],
		set: ({ key, value, sortKey }, { expiration }) => map.SetAsync(key, value, expiration, sortKey),
		update: (key, transform, { expiration }) => {
			const withSortKey = (value: unknown): LuaTuple<[unknown, SortKey | undefined]> => {
				const changed = transform(value);
				return $tuple(changed?.value, changed?.sortKey);
			};
			map.UpdateAsync(key, withSortKey, expiration);
		},
		remove: (key) => map.RemoveAsync(key),
		range: ({ count, isDescending, after, before }) =>
			map.GetRangeAsync(
				Enum.SortDirection[isDescending === true ? "Descending" : "Ascending"],
				count,
				after,
				before,
			),
		size: () => map.GetSizeAsync(),
	};
}

export function createDataStoreBackend(name: string): StoreBackend {
	const store = DataStoreService.GetDataStore(name);
	// The read cache would hide another server's write, and whether a failed write was applied.
	const uncached = new Instance("DataStoreGetOptions");
	uncached.UseCache = false;
	return {
		get: (key) => store.GetAsync(key, uncached)[0],
		set: ({ key, value }, { userIds }) => store.SetAsync(key, value, userIds),
		update: (key, transform, { userIds }) => {
			store.UpdateAsync(key, (value, info) =>
				$tuple(transform(value)?.value, userIds ?? info?.GetUserIds(), info?.GetMetadata()),
			);
		},
		remove: (key) => {
			store.RemoveAsync(key);
		},
	};
}

function isBefore(a: RangeBound, b: RangeBound): boolean {
	const getTypeRank = ({ sortKey }: RangeBound): number =>
		sortKey === undefined ? 2 : typeIs(sortKey, "string") ? 1 : 0;
	if (a.sortKey === b.sortKey) return a.key !== undefined && b.key !== undefined && a.key < b.key;
	return getTypeRank(a) === getTypeRank(b)
		? (a.sortKey as number) < (b.sortKey as number)
		: getTypeRank(a) < getTypeRank(b);
}

export function createInMemoryBackend(): StoreBackend {
	const items = new Map<string, StoreRow<string> & { expiresAt: number }>();
	const getUnexpiredRow = (key: string): StoreRow<unknown> | undefined => {
		const item = items.get(key);
		if (item !== undefined && item.expiresAt > os.clock())
			return { key, sortKey: item.sortKey, value: HttpService.JSONDecode(item.value) };
		items.delete(key);
		return undefined;
	};
	const getUnexpiredRows = (): Array<StoreRow<unknown>> => [...items].mapFiltered(([key]) => getUnexpiredRow(key));
	const set: StoreBackend["set"] = (row, { expiration }) =>
		items.set(row.key, { ...row, value: HttpService.JSONEncode(row.value), expiresAt: os.clock() + expiration });
	return {
		get: (key) => getUnexpiredRow(key)?.value,
		set,
		update: (key, transform, options) => {
			const changed = transform(getUnexpiredRow(key)?.value);
			if (changed !== undefined) set({ ...changed, key }, options);
		},
		remove: (key) => items.delete(key),
		range: ({ count, isDescending, after, before }) =>
			getUnexpiredRows()
				.filter(
					(row) =>
						(after === undefined || isBefore(after, row)) &&
						(before === undefined || isBefore(row, before)),
				)
				.sort((a, b) => (isDescending === true ? isBefore(b, a) : isBefore(a, b)))
				.filter((_, index) => index < count),
		size: () => getUnexpiredRows().size(),
		list: () => {
			const pages = [getUnexpiredRows()];
			return () => pages.pop();
		},
	};
}
