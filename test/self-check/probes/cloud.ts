// Probes the cloud service behaviors that Roblox leaves unspecified.
import { getMedian, formatMilliseconds, Probes, Observation, waitUntil } from "./probe";
import { EXPIRATION_SECONDS, TemporaryStores } from "./temporary-stores";

const MESSAGE_COUNT = 3;

/** The reason why each service is unavailable. An available service has no entry. */
export type ServiceErrors = Partial<Record<"memory" | "data" | "messages", string>>;

export function checkServiceAccess(): ServiceErrors {
	if (game.GameId === 0) {
		const reason = "the place is not published";
		return { memory: reason, data: reason, messages: reason };
	}
	const stores = new TemporaryStores();
	const captureError = (call: () => unknown): string | undefined => {
		const [succeeded, errorValue] = pcall(call);
		return succeeded ? undefined : tostring(errorValue);
	};
	return {
		memory: captureError(() => stores.getHashMap().GetAsync("reach")),
		data: captureError(() => stores.getDataStore().GetAsync(stores.name)),
		messages: captureError(() => game.GetService("MessagingService").PublishAsync(stores.name, "")),
	};
}

/** Checks each unspecified behavior, and returns whether it matches the simulator's default. */
function checkUnspecifiedBehaviors(
	stores: TemporaryStores,
): Array<[usual: string, contrary: string, isUsual: boolean]> {
	const [sortedMap, hashMap, queue] = [stores.getSortedMap(), stores.getHashMap(), stores.getQueue()];
	const key = stores.registerKey(sortedMap, "point");
	const isNewTrue = sortedMap.SetAsync(key, 1, EXPIRATION_SECONDS, 5);
	sortedMap.UpdateAsync(key, () => 2, EXPIRATION_SECONDS);
	const [, sortKey] = sortedMap.GetAsync(key) as unknown as LuaTuple<[unknown, unknown]>;
	const [acceptsLargeValue] = pcall(() => sortedMap.SetAsync(key, "x".rep(32_400), EXPIRATION_SECONDS));
	sortedMap.RemoveAsync(key);

	const [emptyRead] = queue.ReadAsync(1, false, 0) as LuaTuple<[unknown, unknown]>;
	for (const item of ["first", "second"]) queue.AddAsync(item, EXPIRATION_SECONDS);
	queue.ReadAsync(1, false, 0);
	task.wait(2);
	const [secondRead] = queue.ReadAsync(1, false, 0);

	for (const index of $range(1, 4))
		hashMap.SetAsync(stores.registerKey(hashMap, tostring(index)), index, EXPIRATION_SECONDS);
	const firstPage = hashMap.ListItemsAsync(2).GetCurrentPage();
	return [
		["SetAsync gives false for a new key", "SetAsync gives true for a new key", !isNewTrue],
		["an omitted sort key is cleared", "an omitted sort key is kept", sortKey === undefined],
		["a KB is 1,024 bytes", "a KB is 1,000 bytes", acceptsLargeValue],
		["an empty read is a list", "an empty read is nil", emptyRead !== undefined],
		["an item reappears in its place", "an item reappears at the back", secondRead[0] === "first"],
		["pages are full", "pages can be short", firstPage.size() === 2],
	];
}

function probeMemoryStore(): Observation {
	const stores = new TemporaryStores();
	const latencies = table.create(5, 0).map(() => {
		const startTime = os.clock();
		stores.getHashMap().GetAsync("absent");
		return os.clock() - startTime;
	});
	const [succeeded, behaviors] = pcall(checkUnspecifiedBehaviors, stores);
	stores.removeAll();
	if (!succeeded) error(behaviors, 0);
	const defaultCount = behaviors.filter(([, , isUsual]) => isUsual).size();
	const descriptions = behaviors.map(([ifUsual, ifContrary, isUsual]) => (isUsual ? ifUsual : ifContrary));
	return {
		value: defaultCount === behaviors.size() ? "usual" : defaultCount === 0 ? "contrary" : "mixed",
		detail: `a call takes ${formatMilliseconds(getMedian(latencies))}; ${descriptions.join("; ")}`,
	};
}

function probeOwnMessages(): Observation {
	const messaging = game.GetService("MessagingService");
	const { name } = new TemporaryStores();
	const delays: number[] = [];
	const subscription = messaging.SubscribeAsync(name, ({ Data }) => delays.push(os.clock() - (Data as number)));
	const [succeeded, errorValue] = pcall(() => {
		for (const _ of $range(1, MESSAGE_COUNT)) messaging.PublishAsync(name, os.clock());
	});
	waitUntil(() => delays.size() >= MESSAGE_COUNT || !succeeded, 8);
	subscription.Disconnect();
	if (!succeeded) error(errorValue, 0);
	if (delays.isEmpty()) return { value: "unheard", detail: `none of ${MESSAGE_COUNT} came back in 8 s` };
	return {
		value: "heard",
		detail: `${delays.size()} of ${MESSAGE_COUNT} came back, after ${formatMilliseconds(getMedian(delays))}`,
	};
}

export function getCloudProbes(serviceErrors: ServiceErrors): Probes {
	const skipIfUnavailable = (serviceError: string | undefined, probe: () => Observation): (() => Observation) =>
		serviceError === undefined ? probe : () => ({ detail: serviceError });
	function probeStudio(): Observation {
		if (!game.GetService("RunService").IsStudio()) return { detail: "this is a live server" };
		if (game.GameId === 0) return { value: "unpublished" };
		return serviceErrors.data === undefined
			? { value: "api-access" }
			: { value: "no-api-access", detail: serviceErrors.data };
	}
	return [
		["studio", probeStudio],
		["memoryStore", skipIfUnavailable(serviceErrors.memory, probeMemoryStore)],
		["ownMessages", skipIfUnavailable(serviceErrors.messages, probeOwnMessages)],
	];
}
