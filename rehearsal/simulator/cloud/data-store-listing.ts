// Lists data stores, keys and versions, and reads earlier versions.
import { toEnumItem } from "../datatypes/enums";
import { throwError, throwNotSimulated } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node, World } from "../object-model";
import { getCloud } from "./cloud";
import { callDataStore } from "./data-budget";
import {
	createHandleState,
	createStoreRegistry,
	DataStoreEntry,
	locateKey,
	recordMissingData,
	Store,
	toReadResult,
} from "./data-store-entries";
import { createPages } from "./pages";

const DEFAULT_PAGE_SIZES = { DataStoreKeyPages: 50, DataStoreVersionPages: 1024, DataStoreListingPages: 32 };
const LIST_QUEUE_FULL_CODE = 305;

function createRow(world: World, className: string, properties: Record<string, unknown>): Instance {
	const node = createNode(world, className);
	for (const [name, value] of pairs(properties)) node.values.set(name, value);
	return toInstance(node);
}

function requestPages(
	node: Node,
	className: keyof typeof DEFAULT_PAGE_SIZES,
	pageSize: number | undefined,
	listRows: () => Instance[],
): Instance {
	const request = <T>(operation: () => T): T => callDataStore(node.world, ["List"], LIST_QUEUE_FULL_CODE, operation);
	const rows = request(listRows);
	const rowsPerPage = pageSize === undefined || pageSize <= 0 ? DEFAULT_PAGE_SIZES[className] : pageSize;
	return createPages(node.world, className, rows, rowsPerPage, () => request(() => {}));
}

function getStandardStores(world: World): Store[] {
	return [...getCloud(world).getState(createStoreRegistry)]
		.map(([, store]) => store)
		.filter(({ className, versionsByKey }) => className === "DataStore" && !versionsByKey.isEmpty());
}

function getVersions(handle: Node, name: string): DataStoreEntry[] {
	const { store, key } = locateKey(handle, name);
	return store.versionsByKey.get(key) ?? [];
}

function readVersion(handle: Node, name: string, isCandidate: (entry: DataStoreEntry) => boolean): unknown {
	return toReadResult(
		handle.world,
		callDataStore(handle.world, ["Read"], 301, () => getVersions(handle, name).filter(isCandidate).pop()),
	);
}

function listKeys(handle: Node, prefix = "", pageSize?: number, cursor = "", excludesDeleted = false): Instance {
	if (cursor !== "") throwNotSimulated("the cursor of DataStore.ListKeysAsync");
	const { store: ownStore, hasAllScopes } = handle.getState(createHandleState);
	return requestPages(handle, "DataStoreKeyPages", pageSize, () => {
		const keys: string[] = [];
		for (const store of getStandardStores(handle.world)) {
			if (hasAllScopes ? store.name !== ownStore!.name : store !== ownStore) continue;
			for (const [key] of store.versionsByKey)
				if (!excludesDeleted || store.entries.has(key)) keys.push(hasAllScopes ? `${store.scope}/${key}` : key);
		}
		if (keys.isEmpty()) recordMissingData(handle);
		return keys
			.filter((key) => key.sub(1, prefix.size()) === prefix)
			.sort()
			.map((KeyName) => createRow(handle.world, "DataStoreKey", { KeyName }));
	});
}

function listVersions(
	handle: Node,
	name: string,
	direction?: unknown,
	minTime = 0,
	maxTime = 0,
	pageSize?: number,
): Instance {
	const isAscending = toEnumItem("SortDirection", direction)?.Name !== "Descending";
	return requestPages(handle, "DataStoreVersionPages", pageSize, () =>
		getVersions(handle, name)
			.filter(({ updatedAt }) => updatedAt >= minTime && (maxTime === 0 || updatedAt <= maxTime))
			.sort((a, b) => (isAscending ? a.version < b.version : a.version > b.version))
			.map(({ version, updatedAt, value }) =>
				createRow(handle.world, "DataStoreObjectVersionInfo", {
					Version: tostring(version),
					CreatedTime: updatedAt,
					IsDeleted: value === undefined,
				}),
			),
	);
}

function listStores(service: Node, prefix = "", pageSize?: number): Instance {
	return requestPages(service, "DataStoreListingPages", pageSize, () => {
		const timesByName = new Map<string, [createdTime: number, updatedTime: number]>();
		for (const { name, versionsByKey } of getStandardStores(service.world))
			for (const [, versions] of versionsByKey)
				for (const { createdAt, updatedAt } of versions) {
					const [createdTime, updatedTime] = timesByName.get(name) ?? [createdAt, updatedAt];
					timesByName.set(name, [math.min(createdTime, createdAt), math.max(updatedTime, updatedAt)]);
				}
		return [...timesByName]
			.filter(([name]) => name.sub(1, prefix.size()) === prefix)
			.sort(([a], [b]) => a < b)
			.map(([DataStoreName, [CreatedTime, UpdatedTime]]) =>
				createRow(service.world, "DataStoreInfo", { DataStoreName, CreatedTime, UpdatedTime }),
			);
	});
}

registerBehaviour("DataStore", {
	untypedMethods: {
		ListKeysAsync: listKeys,
		ListVersionsAsync: listVersions,
		GetVersionAsync: (handle, name: string, version: string) =>
			readVersion(handle, name, (entry) => tostring(entry.version) === version),
		GetVersionAtTimeAsync: (handle, name: string, timestamp: number) =>
			readVersion(handle, name, ({ updatedAt }) => updatedAt <= timestamp),
		BatchGetAsync: () => throwError("BatchGetAsync is only supported on an OrderedDataStore."),
	},
});
registerBehaviour("DataStoreService", { untypedMethods: { ListDataStoresAsync: listStores } });
