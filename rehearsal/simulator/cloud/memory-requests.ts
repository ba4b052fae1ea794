// MemoryStore's request limits: units a minute for the experience, a partition, a structure and a hash map key.
import type { Cloud } from "./cloud";
import { RateWindow, RateWindowMap } from "./rate-window";

/** Roblox does not publish its partition count. */
export const DEFAULT_PARTITION_COUNT = 16;

/** Units a minute at a quota scale of 1. Roblox calls the partition and key limits estimates. */
export const REQUEST_LIMITS = {
	partition: { maxUnits: 30_000, message: "PartitionRequestsOverLimit: the partition's request limit is exceeded" },
	structure: {
		maxUnits: 100_000,
		message: "DataStructureRequestsOverLimit: the structure's request limit is exceeded",
	},
	keyReads: { maxUnits: 15_000, message: "PartitionRequestsOverLimit: the key's read limit is exceeded" },
	keyWrites: { maxUnits: 5000, message: "PartitionRequestsOverLimit: the key's write limit is exceeded" },
};

type LimitKind = keyof typeof REQUEST_LIMITS;

/** The highest load that one partition, structure or key has had. */
export interface RequestPeak {
	/** A partition's index, a structure's name, or a structure's name followed by a key. */
	name: string;
	/** Request units in one minute. */
	units: number;
	/** `units` as a fraction of the scaled limit. */
	share: number;
}

export type RequestPeaks = Record<LimitKind, RequestPeak>;

interface Charge {
	kind: LimitKind;
	name: string;
	units: number;
}

/** The cost of a call for one key of a hash map. */
export interface KeyCost {
	units: number;
	/** The units that count against the key's read limit and its write limit. */
	readUnits: number;
	writeUnits: number;
}

export function getRequestQuota(userCount: number, scale = 1): number {
	return 1000 * scale + 120 * userCount;
}

/** Similar names get unrelated hashes, so that numbered shards collide as often as random ones. */
function hashName(name: string): number {
	let hash = 0;
	for (const index of $range(1, name.size())) {
		hash = ((hash + name.byte(index)[0]) * 1_664_525) % 2 ** 32;
		hash = bit32.bxor(hash, bit32.rshift(hash, 15));
	}
	return hash;
}

function mapLimitKinds<T>(createValue: () => T): Record<LimitKind, T> {
	return { partition: createValue(), structure: createValue(), keyReads: createValue(), keyWrites: createValue() };
}

class RequestLimiter {
	partitionCount = DEFAULT_PARTITION_COUNT;
	readonly peaks: RequestPeaks = mapLimitKinds(() => ({ name: "", units: 0, share: 0 }));
	private readonly experienceWindow = new RateWindow();
	private readonly windowsByKind = mapLimitKinds(() => new RateWindowMap());

	constructor(private readonly cloud: Cloud) {}

	/** For a sorted map or a queue, which is on one partition. */
	consumeStructureUnits(name: string, units: number): void {
		this.consumeUnits(name, units, [this.createPartitionCharge(name, units)]);
	}

	/** For one key of a hash map. The key decides the partition. */
	consumeKeyUnits(name: string, key: string, { units, readUnits, writeUnits }: KeyCost): void {
		const keyName = `${name} ${key}`;
		const charges = [this.createPartitionCharge(keyName, units)];
		if (readUnits > 0) charges.push({ kind: "keyReads", name: keyName, units: readUnits });
		if (writeUnits > 0) charges.push({ kind: "keyWrites", name: keyName, units: writeUnits });
		this.consumeUnits(name, units, charges);
	}

	/** For a page of a hash map: one unit for each scanned partition, and one for each of `keys`. No key limit applies. */
	consumeScanUnits(name: string, scannedPartitionCount: number, keys: readonly string[]): void {
		const unitsByPartition = new Map<number, number>();
		for (const partition of $range(0, scannedPartitionCount - 1)) unitsByPartition.set(partition, 1);
		for (const key of keys) {
			const partition = hashName(`${name} ${key}`) % this.partitionCount;
			unitsByPartition.set(partition, (unitsByPartition.get(partition) ?? 0) + 1);
		}
		const charges = [...unitsByPartition].map(([partition, units]): Charge => ({
			kind: "partition",
			name: `${partition}`,
			units,
		}));
		this.consumeUnits(name, scannedPartitionCount + keys.size(), charges);
	}

	private createPartitionCharge(name: string, units: number): Charge {
		return { kind: "partition", name: `${hashName(name) % this.partitionCount}`, units };
	}

	/** Throws, and charges nothing, if any limit would be exceeded. */
	private consumeUnits(structureName: string, totalUnits: number, charges: Charge[]): void {
		const { cloud, experienceWindow, windowsByKind, peaks } = this;
		const { usage, quotaScale } = cloud;
		const { time } = cloud.context;
		charges.push({ kind: "structure", name: structureName, units: totalUnits });
		if (experienceWindow.getTotal(time) + totalUnits > getRequestQuota(cloud.userCount, quotaScale))
			this.rejectRequest("TotalRequestsOverLimit: the experience's request quota is used up");
		for (const { kind, name, units } of charges) {
			if (windowsByKind[kind].getWindow(name).getTotal(time) + units > REQUEST_LIMITS[kind].maxUnits * quotaScale)
				this.rejectRequest(REQUEST_LIMITS[kind].message);
		}
		experienceWindow.add(time, totalUnits);
		usage.memoryStoreUnits += totalUnits;
		for (const { kind, name, units } of charges) {
			const minuteUnits = windowsByKind[kind].getWindow(name).add(time, units);
			if (minuteUnits > peaks[kind].units)
				peaks[kind] = {
					name,
					units: minuteUnits,
					share: minuteUnits / (REQUEST_LIMITS[kind].maxUnits * quotaScale),
				};
			if (kind === "partition") usage.peakPartitionUnits = math.max(usage.peakPartitionUnits, minuteUnits);
			windowsByKind[kind].removeEmptyWindows(time);
		}
	}

	private rejectRequest(message: string): never {
		const { context } = this.cloud;
		if (context.switches.memoryStore === "contrary") this.experienceWindow.add(context.time, 1);
		return this.cloud.throwThrottled(message);
	}
}

export function createRequestLimiter(cloud: Cloud): RequestLimiter {
	return new RequestLimiter(cloud);
}
