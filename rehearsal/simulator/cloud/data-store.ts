// DataStoreService: opening a store, and reading and writing its keys.
import { throwError } from "../host/errors";
import { pack, PackedValues } from "../host/varargs";
import { registerBehaviour } from "../instances/behaviour";
import { findNode, toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import { Cloud, getCloud } from "./cloud";
import type { Node, World } from "../object-model";
import { START_TIMESTAMP } from "../runtime/settings";
import {
	callDataStore,
	consumeThroughput,
	getRemainingBudget,
	getRequestKind,
	getRequestKinds,
	RequestKind,
	setServerBudget,
} from "./data-budget";
import {
	checkName,
	createHandleState,
	createKeyInfo,
	createStoreRegistry,
	DataStoreEntry,
	DELETED_VALUE,
	getStore,
	KeyLocation,
	locateKey,
	recordMissingData,
	saveEntry,
	toReadResult,
} from "./data-store-entries";
import { createPages } from "./pages";
import { copyStoredValue, runTransform, StoredValue, toStoredValue } from "./stored-values";

const MAX_BATCH_KEY_COUNT = 100;
const MAX_VALUE_BYTES = 4_194_304;
const MAX_METADATA_BYTES = 300;
const CACHE_TTL_SECONDS = 4;

/** For tests: returns every stored key as "store key". */
export function listStoredKeys(cloud: Cloud): string[] {
	const keys: string[] = [];
	for (const [id, { entries }] of cloud.getState(createStoreRegistry))
		for (const [key] of entries) keys.push(`${id} ${key}`);
	return keys.sort();
}

/** A server gets the same instance, and therefore the same cache, each time that it opens a store. */
function createStoreHandles(): Map<string, Node> {
	return new Map();
}

function createSetOptionsState(): { metadata?: unknown } {
	return {};
}

function getMetadata(options: Instance | undefined): unknown {
	return findNode(options)?.getState(createSetOptionsState).metadata;
}

export function seedDataStore(
	cloud: Cloud,
	className: string,
	name: string,
	scope: string | undefined,
	key: string,
	value: unknown,
): void {
	const timestamp = math.floor((START_TIMESTAMP + cloud.context.time) * 1000);
	saveEntry(getStore(cloud, className, name, scope), checkName(key), timestamp, serializeValue(value));
}

/** For tests: returns the value of `key` without making a request. */
export function peekDataStoreValue(cloud: Cloud, name: string, key: string): unknown {
	return cloud.getState(createStoreRegistry).get(`DataStore ${name} global`)?.entries.get(key)?.value;
}

function openStore(world: World, className: string, name: unknown, scope?: unknown, options?: Instance): Instance {
	if (world.side === "client") throwError("DataStore can't be accessed from client");
	if (world.studioAccess === "unpublished") throwError("You must publish this place to the web to access DataStore.");
	const hasAllScopes = findNode(options)?.readProperty("AllScopes") === true;
	if (hasAllScopes && (scope ?? "") !== "") throwError("The scope must be empty when AllScopes is true.");
	const store = getStore(getCloud(world), className, name, hasAllScopes ? undefined : scope);
	const [handleById, id] = [world.getState(createStoreHandles), `${store.id} ${hasAllScopes}`];
	if (!handleById.has(id)) {
		const handleState = handleById
			.set(id, createNode(world, className, store.name))
			.get(id)!
			.getState(createHandleState);
		[handleState.store, handleState.hasAllScopes] = [store, hasAllScopes];
	}
	return toInstance(handleById.get(id)!);
}

function cacheEntry(
	handle: Node,
	{ path }: KeyLocation,
	entry: DataStoreEntry | undefined,
): LuaTuple<[unknown, Instance | undefined]> {
	handle.getState(createHandleState).cache.set(path, { entry, cachedAt: handle.world.context.time });
	return toReadResult(handle.world, entry);
}

function serializeValue(value: unknown): StoredValue {
	const stored = toStoredValue(
		value,
		"104: Cannot store that value in a data store. Data stores can only accept valid UTF-8 characters.",
	);
	return stored.byteCount > MAX_VALUE_BYTES ? throwError("105: Serialized value exceeds the limit.") : stored;
}

function readEntry(handle: Node, { store, key, path }: KeyLocation): DataStoreEntry | undefined {
	const entry = store.entries.get(key);
	if (entry === undefined) recordMissingData(handle, path);
	consumeThroughput(handle.world, path, "Read", entry?.byteCount ?? 0);
	return entry;
}

function writeEntry(
	handle: Node,
	{ store, key, path }: KeyLocation,
	stored: StoredValue,
	userIds?: unknown,
	metadata?: unknown,
): DataStoreEntry {
	const { world } = handle;
	const { value } = stored;
	if (handle.isA("OrderedDataStore") && !(typeIs(value, "number") && value % 1 === 0))
		throwError("103: Only integers are allowed in an ordered data store.");
	if (metadata !== undefined && serializeValue(metadata).byteCount > MAX_METADATA_BYTES)
		throwError("511: Metadata attribute size exceeds the limit.");
	consumeThroughput(world, path, "Write", stored.byteCount);
	const keyInfo = { userIds: copyStoredValue(userIds), metadata: copyStoredValue(metadata) };
	return saveEntry(store, key, math.floor(world.getTime() * 1000), { ...stored, ...keyInfo });
}

function updateEntry(handle: Node, name: string, transform: Callback): LuaTuple<[unknown, Instance | undefined]> {
	const { world } = handle;
	const cloud = getCloud(world);
	const location = locateKey(handle, name);
	const initialEntry = location.store.entries.get(location.key);
	const applyTransform = (entry: DataStoreEntry | undefined): PackedValues | undefined =>
		runTransform(world, transform, pack(copyStoredValue(entry?.value), createKeyInfo(world, entry)));
	const savedEntry = callDataStore(world, ["Read", getRequestKind(handle, "Write")], 304, () => {
		const current = readEntry(handle, location);
		let results = applyTransform(initialEntry);
		if (results?.[1] !== undefined && (current !== initialEntry || cloud.sampleEvent(cloud.faults.dataStore)))
			results = applyTransform(current);
		return results?.[1] === undefined
			? undefined
			: writeEntry(handle, location, serializeValue(results[1]), results[2], results[3]);
	});
	if (savedEntry === undefined) return $tuple(undefined, undefined);
	return cacheEntry(handle, location, savedEntry);
}

registerBehaviour("GlobalDataStore", {
	// The type definitions declare these separately on DataStore and OrderedDataStore.
	untypedMethods: {
		GetAsync: (handle, name: string, options?: Instance) => {
			const { world } = handle;
			const location = locateKey(handle, name);
			const cached = handle.getState(createHandleState).cache.get(location.path);
			if (
				cached !== undefined &&
				world.context.time - cached.cachedAt < CACHE_TTL_SECONDS &&
				findNode(options)?.readProperty("UseCache") !== false
			) {
				return toReadResult(world, cached.entry);
			}
			return cacheEntry(
				handle,
				location,
				callDataStore(world, ["Read"], 301, () => readEntry(handle, location)),
			);
		},
		SetAsync: (handle, name: string, value: unknown, userIds?: unknown, options?: Instance) => {
			const [location, stored] = [
				locateKey(handle, name),
				value === undefined ? throwError("Argument 2 missing or nil") : serializeValue(value),
			];
			const entry = callDataStore(handle.world, [getRequestKind(handle, "Write")], 302, () =>
				writeEntry(handle, location, stored, userIds, getMetadata(options)),
			);
			cacheEntry(handle, location, entry);
			return tostring(entry.version);
		},
		UpdateAsync: updateEntry,
		IncrementAsync: (handle, name: string, delta: number = 1, userIds?: unknown, options?: Instance) => {
			const location = locateKey(handle, name);
			const getIncrementedValue = (): StoredValue =>
				serializeValue(
					(tonumber(location.store.entries.get(location.key)?.value ?? 0) ??
						throwError("502: ValueNotNumeric")) + delta,
				);
			return cacheEntry(
				handle,
				location,
				callDataStore(handle.world, [getRequestKind(handle, "Write")], 303, () =>
					writeEntry(handle, location, getIncrementedValue(), userIds, getMetadata(options)),
				),
			);
		},
		RemoveAsync: (handle, name: string) => {
			const location = locateKey(handle, name);
			const removed = callDataStore(handle.world, [getRequestKind(handle, "Remove")], 306, () => {
				const entry = location.store.entries.get(location.key);
				if (entry !== undefined)
					saveEntry(location.store, location.key, math.floor(handle.world.getTime() * 1000), DELETED_VALUE);
				return entry;
			});
			cacheEntry(handle, location, undefined);
			return toReadResult(handle.world, removed);
		},
	},
});

registerBehaviour("OrderedDataStore", {
	untypedMethods: {
		BatchGetAsync: (handle, names: string[]) => {
			if (names.isEmpty() || names.size() > MAX_BATCH_KEY_COUNT)
				throwError(`BatchGetAsync expects 1 to ${MAX_BATCH_KEY_COUNT} keys, got ${names.size()}.`);
			return callDataStore(
				handle.world,
				names.map((): RequestKind => "Read"),
				301,
				() => {
					const results = new Map<string, { value: unknown }>();
					for (const name of names) {
						const entry = readEntry(handle, locateKey(handle, name));
						if (entry !== undefined) results.set(name, { value: entry.value });
					}
					return results;
				},
			);
		},
	},
	methods: {
		GetSortedAsync: (handle, isAscending, pageSize, min = -math.huge, max = math.huge) => {
			const listRows = (): Array<{ key: string; value: number }> =>
				[...handle.getState(createHandleState).store!.entries].map(([key, { value }]) => ({
					key,
					value: value as number,
				}));
			const rows = callDataStore(handle.world, ["List"], 305, listRows).filter(
				({ value }) => value >= min && value <= max,
			);
			if (rows.isEmpty()) recordMissingData(handle);
			rows.sort((a, b) => (a.value === b.value ? a.key < b.key : a.value < b.value === isAscending));
			return createPages(handle.world, "DataStorePages", rows, pageSize, () =>
				callDataStore(handle.world, ["List"], 305, () => {}),
			);
		},
	},
});

registerBehaviour("DataStoreOptions", { untypedMethods: { SetExperimentalFeatures: () => {} } });

for (const className of ["DataStoreSetOptions", "DataStoreIncrementOptions"] as const)
	registerBehaviour(className, {
		methods: {
			GetMetadata: (node) => copyStoredValue(node.getState(createSetOptionsState).metadata ?? {}) as object,
			SetMetadata: (node, metadata) => {
				node.getState(createSetOptionsState).metadata = copyStoredValue(metadata);
			},
		},
	});

registerBehaviour("DataStoreService", {
	methods: {
		GetDataStore: ({ world }, name, scope, options) => openStore(world, "DataStore", name, scope, options),
		GetGlobalDataStore: ({ world }) => openStore(world, "DataStore", "global"),
		GetOrderedDataStore: ({ world }, name, scope) => openStore(world, "OrderedDataStore", name, scope),
		GetRequestBudgetForRequestType: ({ world }, requestType) =>
			math.min(...getRequestKinds(requestType).map((kind) => getRemainingBudget(world, kind))),
	},
	untypedMethods: {
		SetRateLimitForRequestType: ({ world }, requestType: unknown, base: number, perPlayer: number) =>
			setServerBudget(world, requestType, base, perPlayer),
	},
});
