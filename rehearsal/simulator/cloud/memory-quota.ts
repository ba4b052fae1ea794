// MemoryStore's memory quotas, and the checks that every call makes.
import { throwError } from "../host/errors";
import { callCloud, Cloud, getCloud, getPlayerCount } from "./cloud";
import type { Node, UniverseContext, World } from "../object-model";
import { StoredValue, toStoredValue } from "./stored-values";
import { getRequestQuota } from "./memory-requests";

/** Applies to each sorted map and queue. */
const MAX_STRUCTURE_ITEM_COUNT = 1_000_000;
const MAX_STRUCTURE_KILOBYTES = 100_000;
const MAX_KEY_BYTES = 128;
const MAX_VALUE_KILOBYTES = 32;
/** With `memoryStore=contrary`, an expired item counts against the memory quota for this long. */
const EVICTION_DELAY_SECONDS = 30;
const MAX_EXPIRATION_SECONDS = 3_888_000;
const ACCESS_DENIED_MESSAGE = "AccessDenied: The client is not authorized to access this universe's data.";

/** Returns whether the `memoryStore` switch inverts the default assumptions about undocumented behaviour. */
export function isContraryMode({ context }: { context: UniverseContext }): boolean {
	return context.switches.memoryStore === "contrary";
}

function getKilobyteSize(contextOwner: { context: UniverseContext }): number {
	return isContraryMode(contextOwner) ? 1000 : 1024;
}

function getMemoryQuotaKilobytes(userCount: number, scale = 1): number {
	return 64 * scale + 1.2 * userCount;
}

class MemoryQuota {
	/** The size of each structure, by name. */
	readonly bytesByStructure = new Map<string, number>();

	constructor(private readonly cloud: Cloud) {}

	/** Throws if a sorted map or a queue cannot grow to `itemCount` items and by `byteDelta` bytes. */
	checkCapacity(name: string, itemCount: number, byteDelta: number): void {
		const { cloud } = this;
		if (itemCount > MAX_STRUCTURE_ITEM_COUNT * cloud.quotaScale)
			cloud.throwThrottled("DataStructureItemsOverLimit: the structure has too many items");
		if (
			byteDelta > 0 &&
			(this.bytesByStructure.get(name) ?? 0) + byteDelta >
				MAX_STRUCTURE_KILOBYTES * getKilobyteSize(cloud) * cloud.quotaScale
		)
			cloud.throwThrottled("DataStructureMemoryOverLimit: the structure is larger than 100 MB");
	}

	/** Releases the memory of an expired item. */
	releaseExpiredBytes(name: string, size: number): void {
		const { context } = this.cloud;
		if (isContraryMode(this.cloud))
			context.timers.add(context.time + EVICTION_DELAY_SECONDS, () => this.adjustBytes(name, -size));
		else this.adjustBytes(name, -size);
	}

	/** Throws if the total would exceed the memory quota. */
	adjustBytes(name: string, byteDelta: number): void {
		const { cloud } = this;
		const { usage } = cloud;
		const quota = getKilobyteSize(cloud) * getMemoryQuotaKilobytes(cloud.peakUserCount, cloud.quotaScale);
		const bytes = usage.memoryStoreBytes + byteDelta;
		if (byteDelta > 0 && bytes > quota)
			cloud.throwThrottled("TotalMemoryOverLimit: the experience's memory quota is used up");
		const structureBytes = (this.bytesByStructure.get(name) ?? 0) + byteDelta;
		if (structureBytes > 0) this.bytesByStructure.set(name, structureBytes);
		else this.bytesByStructure.delete(name);
		usage.memoryStoreBytes = bytes;
		usage.peakMemoryStoreBytes = math.max(usage.peakMemoryStoreBytes, bytes);
		usage.peakMemoryShare = math.max(usage.peakMemoryShare, bytes / quota);
	}
}

export function createMemoryQuota(cloud: Cloud): MemoryQuota {
	return new MemoryQuota(cloud);
}

/** Runs `operation`, and reports its quota usage to the tracer. */
function runTraced<T>(world: World, operation: () => T): T {
	const { usage } = getCloud(world);
	const [units, bytes, playerTotal] = [usage.memoryStoreUnits, usage.memoryStoreBytes, getPlayerCount(world)];
	const result = operation();
	world.tracer?.onQuotaSpent("MemoryStore requests", usage.memoryStoreUnits - units, getRequestQuota(playerTotal));
	world.tracer?.onQuotaSpent(
		"MemoryStore memory",
		usage.memoryStoreBytes - bytes,
		getKilobyteSize(world) * getMemoryQuotaKilobytes(playerTotal),
	);
	return result;
}

export function callMemoryStore<T>(world: World, operation: () => T): T {
	if (world.side === "client") throwError("InvalidClientAccess: MemoryStoreService must be called from the server");
	if (world.studioAccess === "no-api-access")
		return callCloud(world, "memoryStore", ACCESS_DENIED_MESSAGE, () => throwError(ACCESS_DENIED_MESSAGE));
	if (world.studioAccess === "unpublished")
		throwError("UnpublishedPlace: You must publish this place to use MemoryStoreService");
	return callCloud(world, "memoryStore", "InternalError: Internal error", () => runTraced(world, operation));
}

/** Structures in Studio are separate from those on live servers. */
export function getStructureId(handle: Node): string {
	return `${handle.world.isStudio ? "Studio " : ""}${handle.classInfo.name} ${handle.name}`;
}

/** A number is converted to a string. */
export function checkKey(input: unknown): string {
	const key = typeIs(input, "number") ? tostring(input) : input;
	if (typeIs(key, "string") && key !== "" && key.size() <= MAX_KEY_BYTES) return key;
	return throwError("InvalidRequest: a key or a name must be a string of 1 to 128 characters");
}

export function checkExpiration(seconds: unknown = MAX_EXPIRATION_SECONDS): number {
	if (typeIs(seconds, "number") && seconds >= 0 && seconds <= MAX_EXPIRATION_SECONDS) return math.floor(seconds);
	return throwError("InvalidExpirationTime: The field 'expiration' time must be between 0 and 3,888,000.");
}

export function checkCount(count: unknown, maxCount: number): number {
	return typeIs(count, "number") && count >= 1 && count <= maxCount
		? math.floor(count)
		: throwError(`InvalidRequest: the count must be between 1 and ${maxCount}`);
}

export function toMemoryValue(world: World, value: unknown): StoredValue {
	const errorMessage = "InvalidRequest: Unable to convert value to json.";
	const stored = value === undefined ? throwError(errorMessage) : toStoredValue(value, errorMessage);
	return stored.byteCount > MAX_VALUE_KILOBYTES * getKilobyteSize(world)
		? throwError("ItemValueSizeTooLarge: the value is larger than 32 KB")
		: stored;
}
