// The contents of the data stores, with the versions of each key.
import { throwError } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node, World } from "../object-model";
import { Cloud, getCloud } from "./cloud";
import { copyStoredValue, StoredValue } from "./stored-values";

const MAX_NAME_BYTES = 50;
const MILLISECONDS_PER_HOUR = 3_600_000;

interface SavedValue extends StoredValue {
	userIds?: unknown;
	metadata?: unknown;
}

/** One version of a key. The times are Unix timestamps in milliseconds. */
export interface DataStoreEntry extends SavedValue {
	version: number;
	createdAt: number;
	updatedAt: number;
}

/** One scope of a data store. */
export interface Store {
	id: string;
	className: string;
	name: string;
	scope: string;
	/** The current version of each key that is not deleted. */
	entries: Map<string, DataStoreEntry>;
	/** Oldest first, including the current version and deletions. */
	versionsByKey: Map<string, DataStoreEntry[]>;
}

export interface KeyLocation {
	store: Store;
	key: string;
	/** Identifies the key among those of all stores. */
	path: string;
}

interface HandleState {
	store?: Store;
	hasAllScopes: boolean;
	cache: Map<string, { entry?: DataStoreEntry; cachedAt: number }>;
}

export const DELETED_VALUE: SavedValue = { value: undefined, byteCount: 0 };

export function createStoreRegistry(): Map<string, Store> {
	return new Map();
}

export function createHandleState(): HandleState {
	return { hasAllScopes: false, cache: new Map() };
}

function createKeyInfoState(): { entry?: DataStoreEntry } {
	return {};
}

export function checkName(name: unknown): string {
	const text = typeIs(name, "string") || typeIs(name, "number") ? tostring(name) : "";
	if (text === "") throwError("101: Key name can't be empty.");
	return text.size() > MAX_NAME_BYTES ? throwError("102: Key name exceeds the 50 character limit.") : text;
}

export function getStore(cloud: Cloud, className: string, storeName: unknown, scopeName: unknown = "global"): Store {
	const [stores, name, scope] = [cloud.getState(createStoreRegistry), checkName(storeName), checkName(scopeName)];
	const id = `${className} ${name} ${scope}`;
	if (!stores.has(id)) stores.set(id, { id, className, name, scope, entries: new Map(), versionsByKey: new Map() });
	return stores.get(id)!;
}

/** With DataStoreOptions.AllScopes, `name` is "scope/key". */
export function locateKey(handle: Node, name: unknown): KeyLocation {
	const handleState = handle.getState(createHandleState);
	let [store, key] = [handleState.store!, checkName(name)];
	if (handleState.hasAllScopes) {
		const [scope, scopedKey] = key.match("^([^/]+)/(.+)$");
		if (scope === undefined) throwError(`The key "${key}" must have the form "scope/key" when AllScopes is true.`);
		[store, key] = [getStore(getCloud(handle.world), store.className, store.name, scope), scopedKey as string];
	}
	return { store, key, path: `${store.id} ${key}` };
}

/** A write replaces the key's previous version if that is from the same UTC hour. A deletion keeps it. */
export function saveEntry(store: Store, key: string, updatedAt: number, savedValue: SavedValue): DataStoreEntry {
	const versions = store.versionsByKey.get(key) ?? [];
	const [previous, lastVersion] = [store.entries.get(key), versions[versions.size() - 1]?.version ?? 0];
	const entry = { ...savedValue, version: lastVersion + 1, updatedAt, createdAt: previous?.createdAt ?? updatedAt };
	const isDeletion = savedValue === DELETED_VALUE;
	if (!isDeletion && previous?.updatedAt.idiv(MILLISECONDS_PER_HOUR) === updatedAt.idiv(MILLISECONDS_PER_HOUR))
		versions.pop();
	versions.push(entry);
	store.versionsByKey.set(key, versions);
	if (isDeletion) store.entries.delete(key);
	else store.entries.set(key, entry);
	return entry;
}

export function createKeyInfo(world: World, entry: DataStoreEntry | undefined): Instance | undefined {
	if (entry?.value === undefined) return undefined;
	const node = createNode(world, "DataStoreKeyInfo");
	node.getState(createKeyInfoState).entry = entry;
	node.values
		.set("Version", tostring(entry.version))
		.set("CreatedTime", entry.createdAt)
		.set("UpdatedTime", entry.updatedAt);
	return toInstance(node);
}

export function toReadResult(world: World, entry?: DataStoreEntry): LuaTuple<[unknown, Instance | undefined]> {
	return $tuple(copyStoredValue(entry?.value), createKeyInfo(world, entry));
}

/** A real experience may have data where the simulated store has none. A new player's key is missing on Roblox too. */
export function recordMissingData({ world }: Node, keyPath = ""): void {
	const isPlayerKey = (player: Node): boolean =>
		keyPath.find(`%f[%d]${math.abs(player.readProperty<number | undefined>("UserId") ?? 0)}%f[%D]`)[0] !==
			undefined || keyPath.find(player.name, 1, true)[0] !== undefined;
	const advice = "The data stores start empty. Add a value with universe:setDataStoreValue(storeName, key, value).";
	if (!world.getService("Players").children.some(isPlayerKey))
		world.context.problems.recordStubUse(world, "the contents of the data stores", advice);
}

registerBehaviour("DataStoreKeyInfo", {
	methods: {
		GetUserIds: (node) => copyStoredValue(node.getState(createKeyInfoState).entry!.userIds ?? []) as number[],
		GetMetadata: (node) => copyStoredValue(node.getState(createKeyInfoState).entry!.metadata ?? {}) as object,
	},
});
