// State that all cloud services share: fault injection, latency, usage, and the user count on which quotas depend.
import { forkRandom } from "../datatypes/random";
import { throwError } from "../host/errors";
import type { UniverseContext, World } from "../object-model";

/** The failure probability of one call, by service. */
export interface Faults {
	memoryStore: number;
	dataStore: number;
	messaging: number;
	teleport: number;
	/** Friend, group, product and text filter requests, and creating and saving places. */
	web: number;
}

export interface CloudUsage {
	memoryStoreUnits: number;
	dataStoreRequests: number;
	messagesSent: number;
	/** Calls and deliveries that a quota rejected or delayed. */
	throttled: number;
	placesCreated: number;
	placesSaved: number;
	/** The highest number of request units that one MemoryStore partition served in a minute. */
	peakPartitionUnits: number;
	/** The highest fraction of the MemoryStore memory quota that was in use, from 0 to 1. */
	peakMemoryShare: number;
	/** The current size of all MemoryStore keys, values and sort keys. `peakMemoryStoreBytes` is its maximum. */
	memoryStoreBytes: number;
	peakMemoryStoreBytes: number;
}

export class Cloud {
	faults: Faults = { memoryStore: 0, dataStore: 0, messaging: 0, teleport: 0, web: 0 };
	readonly usage: CloudUsage = {
		memoryStoreUnits: 0,
		dataStoreRequests: 0,
		messagesSent: 0,
		throttled: 0,
		placesCreated: 0,
		placesSaved: 0,
		peakPartitionUnits: 0,
		peakMemoryShare: 0,
		memoryStoreBytes: 0,
		peakMemoryStoreBytes: 0,
	};
	/** The range of a call's round-trip time. */
	minLatencySeconds = 0.05;
	maxLatencySeconds = 0.05;
	/** Multiplies the base quotas, which do not depend on user or server counts. */
	quotaScale = 1;
	/** The number of running servers, and of players on them. */
	serverCount = 0;
	userCount = 0;
	peakUserCount = 0;
	readonly random: Random;
	private readonly stateByFactory = new Map<object, unknown>();

	constructor(readonly context: UniverseContext) {
		this.random = forkRandom(context.random);
	}

	/** Returns the state that is keyed by `factory`, calling `factory` to create it on first use. */
	getState<T>(factory: (cloud: Cloud) => T): T {
		if (!this.stateByFactory.has(factory)) this.stateByFactory.set(factory, factory(this));
		return this.stateByFactory.get(factory) as T;
	}

	adjustUserCount(delta: 1 | -1): void {
		this.userCount += delta;
		this.peakUserCount = math.max(this.peakUserCount, this.userCount);
	}

	sampleLatency(): number {
		const { minLatencySeconds, maxLatencySeconds } = this;
		return maxLatencySeconds > minLatencySeconds
			? this.random.NextNumber(minLatencySeconds, maxLatencySeconds)
			: minLatencySeconds;
	}

	sampleEvent(probability: number): boolean {
		return probability > 0 && this.random.NextNumber() < probability;
	}

	throwThrottled(message: string): never {
		this.usage.throttled++;
		return throwError(message);
	}
}

const cloudByContext = setmetatable(new Map<UniverseContext, Cloud>(), { __mode: "kv" });

/** Creates the cloud of `context`, and registers it for `getCloud`. The caller must keep a strong reference. */
export function createCloud(context: UniverseContext): Cloud {
	const cloud = new Cloud(context);
	cloudByContext.set(context, cloud);
	return cloud;
}

export function getCloud(world: World): Cloud {
	return cloudByContext.get(world.context)!;
}

export function getPlayerCount(world: World): number {
	return world.getService("Players").children.size();
}

/**
 * Simulates one round trip: the calling thread yields, `operation` runs, and the thread yields again. An injected fault throws
 * `faultMessage`, in half of the cases after `operation` has run. At a fault probability of 1, `operation` never runs.
 */
export function callCloud<T>(world: World, service: keyof Faults, faultMessage: string, operation: () => T): T {
	const cloud = getCloud(world);
	const latency = cloud.sampleLatency();
	// If the latency varies, so does the point within it at which `operation` runs.
	const requestSeconds =
		latency === cloud.minLatencySeconds ? latency / 3 : latency * cloud.random.NextNumber(0.1, 0.9);
	world.scheduler.sleep(requestSeconds);
	const probability = cloud.faults[service];
	const isFaulty = cloud.sampleEvent(probability);
	const isApplied = !isFaulty || (probability < 1 && cloud.sampleEvent(0.5));
	const [succeeded, result] = pcall(() => (isApplied ? operation() : undefined));
	world.scheduler.sleep(latency - requestSeconds);
	if (isFaulty) throwError(faultMessage);
	return succeeded ? (result as T) : throwError(result as string);
}
