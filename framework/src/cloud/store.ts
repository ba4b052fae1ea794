// A store of versioned records. Every call goes through a request queue, yields, and returns an outcome instead of throwing.
import { hashString } from "../core/hash";
import type { Outcome } from "../core/outcome";
import { dataStoreQueue, memoryStoreQueue } from "./service-queues";
import type { RequestOptions, RequestRefusal } from "./request-queue/options";
import type { RequestQueue } from "./request-queue";
import { logFallback, isStudioAccessError, isUnpublishedStudio } from "./studio-fallback";
import {
	StoreBackend,
	createDataStoreBackend,
	createHashMapBackend,
	createInMemoryBackend,
	RangeQuery,
	StoreRow,
	createSortedMapBackend,
	SortKey,
	WriteOptions,
} from "./store-backends";

export interface StoreOptions<T> {
	kind: "HashMap" | "SortedMap" | "DataStore";
	name: string;
	/** The format version of the records that this release writes. */
	version: number;
	/** Converts a record of an older format version to the current one. */
	migrate?: (record: unknown, version: number) => T;
	/** For a sorted map. */
	getSortKey?: (record: T) => SortKey;
	/** Seconds that a MemoryStore item lives after each write. Defaults to one day. */
	expiration?: number;
	/** Spreads the keys over this many structures, `name/0` and up, at no cost. Such a store has no `range`, `size` or `list`. */
	shardCount?: number;
	/** Overrides the shared queue for the store's kind. */
	queue?: RequestQueue;
}

export type StoreRefusal =
	| RequestRefusal
	/** A newer release or another program wrote the record. It is left unchanged. */
	| "UnknownFormat";
export type StoreOutcome<T> = Outcome<StoreRefusal, { value: T }>;
export type CallOptions = RequestOptions & Partial<WriteOptions>;

/** The stored value: `v` is the format version and `d` the record. Keys count against MemoryStore's size quota. */
interface Envelope {
	v: number;
	d: unknown;
}

/** For a hash map whose load grows with the experience. Each shard allows 100,000 request units a minute. */
export const HASH_MAP_SHARD_COUNT = 64;

const BACKENDS = {
	HashMap: createHashMapBackend,
	SortedMap: createSortedMapBackend,
	DataStore: createDataStoreBackend,
};
const DEFAULT_TTL_SECONDS = 86400;
const UNKNOWN_FORMAT = {
	ok: false,
	reason: "UnknownFormat",
	message: "The stored record has a format that this release does not know.",
} as const;

export class Store<T extends defined> {
	private readonly backendsByName = new Map<string, StoreBackend>();
	private inMemoryBackend?: StoreBackend;

	/** Calls no service until the first operation. */
	constructor(private readonly options: StoreOptions<T>) {}

	get(key: string, options?: CallOptions): StoreOutcome<T | undefined> {
		const outcome = this.callBackend((backend) => backend.get(key), options, key);
		return outcome.ok ? this.unwrapRecord(outcome.value) : outcome;
	}

	/** A write that fails may still have been applied. */
	set(key: string, record: T, options?: CallOptions): StoreOutcome<void> {
		return this.callBackend(
			(backend) => backend.set({ key, ...this.wrapRecord(record) }, this.getWriteOptions(options)),
			options,
			key,
		);
	}

	/**
	 * Changes a record atomically, and returns the resulting record. If `transform` returns nil, nothing is written.
	 * `transform` must not yield. It can run several times, even on the result of its own write, so it must be idempotent.
	 */
	update(
		key: string,
		transform: (record: T | undefined) => T | undefined,
		options?: CallOptions,
	): StoreOutcome<T | undefined> {
		let latest: StoreOutcome<T | undefined> = {
			ok: false,
			reason: "Failed",
			message: "The transform did not finish.",
		};
		const change = (stored: unknown): Omit<StoreRow<Envelope>, "key"> | undefined => {
			const unwrapped = this.unwrapRecord(stored);
			const changed = unwrapped.ok ? transform(unwrapped.value) : undefined;
			latest = changed === undefined ? unwrapped : { ok: true, value: changed };
			return changed === undefined ? undefined : this.wrapRecord(changed);
		};
		const outcome = this.callBackend(
			(backend) => backend.update(key, change, this.getWriteOptions(options)),
			options,
			key,
		);
		return outcome.ok ? latest : outcome;
	}

	remove(key: string, options?: CallOptions): StoreOutcome<void> {
		return this.callBackend((backend) => backend.remove(key), options, key);
	}

	/** Sorted maps only. Rows of an unknown format are left out. */
	range(range: RangeQuery, options?: CallOptions): StoreOutcome<Array<StoreRow<T>>> {
		const outcome = this.callBackend((backend) => backend.range!(range), options);
		if (!outcome.ok) return outcome;
		const rows = outcome.value.mapFiltered((row) => {
			const unwrapped = this.unwrapRecord(row.value);
			return unwrapped.ok ? { ...row, value: unwrapped.value! } : undefined;
		});
		return { ok: true, value: rows };
	}

	/** Sorted maps only. */
	size(options?: CallOptions): StoreOutcome<number> {
		return this.callBackend((backend) => backend.size!(), options);
	}

	/** Hash maps only. Returns every record of a known format, by key. Costs one unit per record and one per partition. */
	list(options?: CallOptions): StoreOutcome<Map<string, T>> {
		const readers = new Map<StoreBackend, () => Array<StoreRow<unknown>> | undefined>();
		const readNextPage = (backend: StoreBackend): Array<StoreRow<unknown>> | undefined => {
			if (!readers.has(backend)) readers.set(backend, backend.list!());
			return readers.get(backend)!();
		};
		const records = new Map<string, T>();
		for (;;) {
			const page = this.callBackend(readNextPage, options);
			if (!page.ok) return page;
			if (page.value === undefined) return { ok: true, value: records };
			for (const { key, value } of page.value) {
				const unwrapped = this.unwrapRecord(value);
				if (unwrapped.ok) records.set(key, unwrapped.value!);
			}
		}
	}

	private wrapRecord(record: T): Omit<StoreRow<Envelope>, "key"> {
		const { version, getSortKey } = this.options;
		return { value: { v: version, d: record }, sortKey: getSortKey?.(record) };
	}

	private unwrapRecord(stored: unknown): StoreOutcome<T | undefined> {
		if (stored === undefined) return { ok: true, value: undefined };
		const { version, migrate } = this.options;
		const { v, d } = typeIs(stored, "table") ? (stored as Partial<Envelope>) : ({} as Partial<Envelope>);
		if (v === version) return { ok: true, value: d as T };
		return typeIs(v, "number") && v < version && migrate !== undefined
			? { ok: true, value: migrate(d, v) }
			: UNKNOWN_FORMAT;
	}

	private getWriteOptions({ expiration, userIds }: CallOptions = {}): WriteOptions {
		const fallback = this.options.kind === "DataStore" ? math.huge : DEFAULT_TTL_SECONDS;
		return { expiration: math.ceil(expiration ?? this.options.expiration ?? fallback), userIds };
	}

	private callBackend<R>(
		work: (backend: StoreBackend) => R,
		{ priority, delay, maxRetries }: CallOptions = {},
		key?: string,
	): StoreOutcome<R> {
		const { kind, queue = kind === "DataStore" ? dataStoreQueue : memoryStoreQueue } = this.options;
		if (isUnpublishedStudio()) this.switchToMemory();
		const attempt = (): R => {
			const [succeeded, result] = pcall(() => work(this.getBackend(key)));
			if (succeeded) return result;
			if (!isStudioAccessError(result)) error(result, 0);
			this.switchToMemory();
			return work(this.getBackend(key));
		};
		return queue.call(attempt, { priority, delay, maxRetries });
	}

	private getBackend(key?: string): StoreBackend {
		if (this.inMemoryBackend !== undefined) return this.inMemoryBackend;
		const { kind, name, shardCount } = this.options;
		const structureName = shardCount === undefined ? name : `${name}/${hashString(key!) % shardCount}`;
		const backend = this.backendsByName.get(structureName) ?? BACKENDS[kind](structureName);
		this.backendsByName.set(structureName, backend);
		return backend;
	}

	private switchToMemory(): void {
		if (this.inMemoryBackend !== undefined) return;
		this.inMemoryBackend = createInMemoryBackend();
		logFallback("Studio has no access to Roblox's stores here, so records are kept in memory until you stop.");
	}
}
