// DataStore request budgets: the per-server budget with its request queue, and the experience-wide budget.
import { checkEnumArgument } from "../datatypes/enums";
import { throwError } from "../host/errors";
import { isThreadAlive } from "../runtime/scheduler";
import { callCloud, getCloud, getPlayerCount } from "./cloud";
import type { Node, World } from "../object-model";
import { RateWindowMap } from "./rate-window";

export type RequestKind = "Read" | "Write" | "Remove" | "List" | "OrderedWrite" | "OrderedRemove";

/** Requests per minute, as [server base, server per player, experience base, experience per user]. */
const BUDGETS: Record<RequestKind, [number, number, number, number]> = {
	Read: [60, 40, 300, 40],
	Write: [60, 40, 300, 20],
	Remove: [60, 40, 300, 40],
	List: [5, 2, 300, 2],
	OrderedWrite: [30, 5, 300, 20],
	OrderedRemove: [30, 5, 300, 40],
};
const KINDS_BY_REQUEST_TYPE: Record<string, RequestKind[] | undefined> = {
	GetAsync: ["Read"],
	StandardRead: ["Read"],
	OrderedRead: ["Read"],
	UpdateAsync: ["Read", "Write"],
	SetIncrementAsync: ["Write"],
	StandardWrite: ["Write"],
	StandardRemove: ["Remove"],
	SetIncrementSortedAsync: ["OrderedWrite"],
	OrderedWrite: ["OrderedWrite"],
	OrderedRemove: ["OrderedRemove"],
};
const MAX_KEY_KILOBYTES_PER_MINUTE = { Read: 25 * 1024, Write: 4 * 1024 };
const MAX_QUEUE_LENGTH = 30;
const QUEUE_POLL_INTERVAL_SECONDS = 0.25;
const WRITE_DENIED_MESSAGE = "403: Cannot write to DataStore from studio if API access is not enabled.";
const READ_DENIED_MESSAGE = "502: API Services rejected request with error. Studio access to APIs is not allowed.";

export function createDataStoreWindows(): RateWindowMap {
	return new RateWindowMap();
}

function createBudgetOverrides(): Map<RequestKind, [base: number, perPlayer: number]> {
	return new Map();
}

function createRequestQueues(): Record<"get" | "set", thread[]> {
	return { get: [], set: [] };
}

/** OrderedDataStore has separate, smaller budgets for writes and removals. */
export function getRequestKind(store: Node, kind: "Write" | "Remove"): RequestKind {
	return store.isA("OrderedDataStore") ? `Ordered${kind}` : kind;
}

/** Counts `bytes` against the per-minute throughput limit of `key`, which all servers share. */
export function consumeThroughput(
	world: World,
	key: string,
	kind: keyof typeof MAX_KEY_KILOBYTES_PER_MINUTE,
	bytes: number,
): void {
	const cloud = getCloud(world);
	const window = cloud.getState(createDataStoreWindows).getWindow(`${kind} ${key}`);
	if (window.getTotal(world.context.time) >= MAX_KEY_KILOBYTES_PER_MINUTE[kind])
		cloud.throwThrottled("502: KeyThrottled");
	window.add(world.context.time, math.ceil(bytes / 1024));
}

/** Returns the budgets from which an Enum.DataStoreRequestType draws. */
export function getRequestKinds(requestType: unknown): RequestKind[] {
	return KINDS_BY_REQUEST_TYPE[checkEnumArgument("DataStoreRequestType", requestType).Name] ?? ["List"];
}

export function setServerBudget(world: World, requestType: unknown, base: number, perPlayer: number): void {
	const { Name } = checkEnumArgument("DataStoreRequestType", requestType);
	if (Name === "UpdateAsync" || Name === "OnUpdate") throwError(`The rate limit of ${Name} cannot be configured.`);
	world.getState(createBudgetOverrides).set(getRequestKinds(requestType)[0], [base, perPlayer]);
}

function getServerBudget(world: World, kind: RequestKind): number {
	const [base, perPlayer] = world.getState(createBudgetOverrides).get(kind) ?? BUDGETS[kind];
	return base + perPlayer * getPlayerCount(world);
}

export function getRemainingBudget(world: World, kind: RequestKind): number {
	return math.max(
		0,
		getServerBudget(world, kind) -
			world.getState(createDataStoreWindows).getWindow(kind).getTotal(world.context.time),
	);
}

/** Waits for the server's budget, then runs `operation`. `queueFullCode` is the error code if the queue is full. */
export function callDataStore<T>(world: World, kinds: RequestKind[], queueFullCode: number, operation: () => T): T {
	const cloud = getCloud(world);
	const isWrite = kinds.some((kind) => kind !== "Read" && kind !== "List");
	world.scheduler.checkYieldable();
	if (world.studioAccess === "no-api-access") {
		world.scheduler.sleep(cloud.sampleLatency());
		throwError(isWrite ? WRITE_DENIED_MESSAGE : READ_DENIED_MESSAGE);
	}
	const queue = world.getState(createRequestQueues)[isWrite ? "set" : "get"];
	const hasBudget = (): boolean => kinds.every((kind) => getRemainingBudget(world, kind) > 0);
	if (!queue.isEmpty() || !hasBudget()) {
		if (queue.size() >= MAX_QUEUE_LENGTH)
			cloud.throwThrottled(`${queueFullCode}: Request was throttled, and the queue is full.`);
		cloud.usage.throttled++;
		const thread = coroutine.running();
		queue.push(thread);
		while (queue[0] !== thread || !hasBudget()) {
			world.scheduler.sleep(QUEUE_POLL_INTERVAL_SECONDS);
			while (!isThreadAlive(queue[0])) queue.shift();
		}
		queue.shift();
	}
	for (const kind of kinds) {
		world.getState(createDataStoreWindows).getWindow(kind).add(world.context.time, 1);
		world.tracer?.onQuotaSpent(`DataStore ${kind} requests`, 1, getServerBudget(world, kind));
	}

	return callCloud(world, "dataStore", "502: API Services rejected request with error. InternalServerError", () => {
		for (const kind of kinds) {
			const [, , base, perUser] = BUDGETS[kind];
			const requestCount = cloud.getState(createDataStoreWindows).getWindow(kind).add(world.context.time, 1);
			if (requestCount > base * cloud.quotaScale + perUser * cloud.userCount)
				cloud.throwThrottled(
					`502: ${kind.sub(1, 7) === "Ordered" ? kind : `Standard${kind}`}ExperienceThrottled`,
				);
		}
		cloud.usage.dataStoreRequests++;
		return operation();
	});
}
