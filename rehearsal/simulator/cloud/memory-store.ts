// MemoryStoreService and its maps. Assumptions: each retry of a transform costs request units again, a cancelled update does
// not change the expiration, and a bound with only a sort key excludes every item that has that sort key.
import { checkEnumArgument } from "../datatypes/enums";
import { throwError } from "../host/errors";
import { pack } from "../host/varargs";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node } from "../object-model";
import { Cloud, getCloud } from "./cloud";
import { isBefore, MemoryMap, MemoryMapItem, SortKey, SortPosition } from "./memory-map";
import {
	callMemoryStore,
	checkCount,
	checkExpiration,
	checkKey,
	getStructureId,
	isContraryMode,
	toMemoryValue,
} from "./memory-quota";
import { createRequestLimiter, KeyCost } from "./memory-requests";
import { createPages } from "./pages";
import { copyStoredValue, runTransform } from "./stored-values";

const MAX_UPDATE_ATTEMPTS = 5;
const READ_COST: KeyCost = { units: 1, readUnits: 1, writeUnits: 0 };
const WRITE_COST: KeyCost = { units: 1, readUnits: 0, writeUnits: 1 };
/** Roblox says that an update counts against both limits of a key, but not by how much. */
const UPDATE_COST: KeyCost = { units: 2, readUnits: 1, writeUnits: 1 };
const CONTRARY_UPDATE_COST: KeyCost = { units: 2, readUnits: 2, writeUnits: 2 };

function createMapRegistry(): Map<string, MemoryMap> {
	return new Map();
}

function getMap(handle: Node): MemoryMap {
	const cloud = getCloud(handle.world);
	const maps = cloud.getState(createMapRegistry);
	const id = getStructureId(handle);
	if (!maps.has(id)) maps.set(id, new MemoryMap(cloud, handle.name, handle.isA("MemoryStoreSortedMap")));
	return maps.get(id)!;
}

/** For tests: returns the values of the map `name` and of its shards, `name/N`, without using quota. Do not modify them. */
export function peekMemoryStoreValues(cloud: Cloud, className: string, name: string): defined[] {
	const values: defined[] = [];
	for (const [id, { sortedItems }] of cloud.getState(createMapRegistry)) {
		if (id === `${className} ${name}` || id.match("^(.*)/%d+$")[0] === `${className} ${name}`)
			for (const { value } of sortedItems) values.push(value as defined);
	}
	return values;
}

/** `cost` applies to a hash map. Any call for one key of a sorted map costs one unit. */
function consumeKeyUnits(handle: Node, key: string, cost: KeyCost): void {
	const limiter = getCloud(handle.world).getState(createRequestLimiter);
	if (handle.isA("MemoryStoreHashMap")) limiter.consumeKeyUnits(handle.name, key, cost);
	else limiter.consumeStructureUnits(handle.name, 1);
}

function callWithKey<T>(
	handle: Node,
	rawKey: unknown,
	cost: KeyCost,
	operation: (map: MemoryMap, key: string) => T,
): T {
	const key = checkKey(rawKey);
	return callMemoryStore(handle.world, () => {
		consumeKeyUnits(handle, key, cost);
		return operation(getMap(handle), key);
	});
}

function toItem(handle: Node, key: string, value: unknown, sortKey: unknown): MemoryMapItem {
	const isValid =
		sortKey === undefined ||
		(typeIs(sortKey, "number") && sortKey === sortKey) ||
		(typeIs(sortKey, "string") && sortKey.size() <= 128);
	if (!isValid) throwError("InvalidRequest: Unable to convert sortKey to a valid number or string.");
	return { ...toMemoryValue(handle.world, value), key, sortKey: sortKey as SortKey | undefined };
}

function setItem(handle: Node, rawKey: string, value: unknown, expiration: number, sortKey?: SortKey): boolean {
	const key = checkKey(rawKey);
	const [item, ttlSeconds] = [toItem(handle, key, value, sortKey), checkExpiration(expiration)];
	return callWithKey(handle, key, WRITE_COST, (map) => {
		const previous = map.get(key);
		if (!isContraryMode(handle.world)) {
			map.set(item, ttlSeconds);
			return previous !== undefined;
		}
		map.set({ ...item, sortKey: item.sortKey ?? previous?.sortKey }, ttlSeconds);
		return previous === undefined;
	});
}

function updateItem(
	handle: Node,
	rawKey: string,
	transform: Callback,
	expiration: number,
): LuaTuple<[unknown, unknown]> {
	const { world } = handle;
	const cloud = getCloud(world);
	const ttlSeconds = checkExpiration(expiration);
	const isSorted = handle.isA("MemoryStoreSortedMap");
	const key = checkKey(rawKey);
	for (const _ of $range(1, MAX_UPDATE_ATTEMPTS)) {
		// The read happens when the request is sent and the write when it arrives, so two servers can race.
		const initialItem = getMap(handle).get(key);
		let results = pack();
		const isFinished = callMemoryStore(world, () => {
			consumeKeyUnits(handle, key, isContraryMode(world) ? CONTRARY_UPDATE_COST : UPDATE_COST);
			results =
				runTransform(world, transform, pack(copyStoredValue(initialItem?.value), initialItem?.sortKey)) ??
				throwError("TransformCallbackFailed: Failed to invoke transformation callback.");
			if (results[1] === undefined) return true;
			const inheritedSortKey = isContraryMode(world) ? initialItem?.sortKey : undefined;
			const item = toItem(handle, key, results[1], isSorted ? (results[2] ?? inheritedSortKey) : undefined);
			if (getMap(handle).get(key) !== initialItem || cloud.sampleEvent(cloud.faults.memoryStore / 2))
				return false;
			getMap(handle).set(item, ttlSeconds);
			return true;
		});
		if (isFinished) return $tuple(copyStoredValue(results[1]), isSorted ? results[2] : undefined);
	}
	return throwError("UpdateConflict: Exceeded max number of retries.");
}

const removeItem = (handle: Node, rawKey: string): void =>
	callWithKey(handle, rawKey, WRITE_COST, (map, key) => map.remove(key));

function toRow({ key, value, sortKey }: MemoryMapItem): { key: string; value: unknown; sortKey?: SortKey } {
	return { key, value: copyStoredValue(value), sortKey };
}

/** Returns whether `item` is strictly inside `bound`. */
function isWithinBound(item: MemoryMapItem, bound: Partial<SortPosition> | undefined, isLower: boolean): boolean {
	if (bound === undefined || (bound.key ?? bound.sortKey) === undefined) return true;
	const boundPosition = { key: tostring(bound.key ?? item.key), sortKey: bound.sortKey };
	return isLower ? isBefore(boundPosition, item) : isBefore(item, boundPosition);
}

registerBehaviour("MemoryStoreSortedMap", {
	methods: {
		GetAsync: (handle, rawKey) => {
			const item = callWithKey(handle, rawKey, READ_COST, (map, key) => map.get(key));
			return $tuple(copyStoredValue(item?.value), item?.sortKey);
		},
		SetAsync: setItem,
		UpdateAsync: updateItem,
		RemoveAsync: removeItem,
		GetSizeAsync: (handle) => callWithKey(handle, handle.name, READ_COST, (map) => map.sortedItems.size()),
		GetRangeAsync: (handle, direction, count, lowerBound, upperBound) => {
			const isAscending = checkEnumArgument("SortDirection", direction).Name === "Ascending";
			const requestedCount = checkCount(count, 200);
			return callMemoryStore(handle.world, () => {
				const { sortedItems } = getMap(handle);
				const matches: MemoryMapItem[] = [];
				for (let index = 0; index < sortedItems.size() && matches.size() < requestedCount; index++) {
					const item = sortedItems[isAscending ? index : sortedItems.size() - 1 - index];
					if (isWithinBound(item, lowerBound, true) && isWithinBound(item, upperBound, false))
						matches.push(item);
				}
				getCloud(handle.world)
					.getState(createRequestLimiter)
					.consumeStructureUnits(handle.name, math.max(1, matches.size()));
				return matches.map(toRow);
			});
		},
	},
});

registerBehaviour("MemoryStoreHashMap", {
	methods: {
		GetAsync: (handle, rawKey) =>
			copyStoredValue(callWithKey(handle, rawKey, READ_COST, (map, key) => map.get(key))?.value),
		SetAsync: (handle, key, value, expiration) => setItem(handle, key, value, expiration),
		UpdateAsync: (handle, key, transform, expiration) => updateItem(handle, key, transform, expiration)[0],
		RemoveAsync: removeItem,
		ListItemsAsync: (handle, count) => {
			const { world } = handle;
			const pageSize = checkCount(count, 200);
			const limiter = getCloud(world).getState(createRequestLimiter);
			let rows: Array<ReturnType<typeof toRow>> = [];
			let chargedRowCount = 0;
			const consumePageUnits = (scannedPartitionCount: number, rowCount: number): void => {
				const pageRows = rows.move(chargedRowCount, chargedRowCount + rowCount - 1, 0, []);
				limiter.consumeScanUnits(
					handle.name,
					scannedPartitionCount,
					pageRows.map(({ key }) => key),
				);
				chargedRowCount += rowCount;
			};
			callMemoryStore(world, () => {
				rows = getMap(handle).sortedItems.map(toRow);
				getCloud(world).random.Shuffle(rows);
				// In contrary mode the first page is empty.
				consumePageUnits(limiter.partitionCount, isContraryMode(world) ? 0 : math.min(pageSize, rows.size()));
			});
			return createPages(
				world,
				"MemoryStoreHashMapPages",
				rows,
				pageSize,
				(itemCount) => callMemoryStore(world, () => consumePageUnits(1, itemCount)),
				isContraryMode(world),
			);
		},
	},
});

registerBehaviour("MemoryStoreService", {
	methods: {
		GetSortedMap: (service, name) => toInstance(createNode(service.world, "MemoryStoreSortedMap", checkKey(name))),
		GetHashMap: (service, name) => toInstance(createNode(service.world, "MemoryStoreHashMap", checkKey(name))),
	},
});
