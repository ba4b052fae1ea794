// These specs run on the server of a published place. They use unique names, and remove what they store.
import { EXPIRATION_SECONDS, TemporaryStores } from "../../self-check/probes/temporary-stores";
import { waitUntilOrThrow } from "../../self-check/probes/probe";
import { expectDeepEqual, expectError } from "../../support/assertions";

export = () => {
	let scratch: TemporaryStores;
	beforeEach(() => (scratch = new TemporaryStores()));
	afterEach(() => scratch.removeAll());

	it("sorts by numeric sort key, string sort key and then key, with exclusive bounds", () => {
		const map = scratch.getSortedMap();
		for (const [key, sortKey] of [
			["a", undefined],
			["b", "1"],
			["c", 10],
			["e", 9],
			["d", 9],
		] as Array<[string, string | number | undefined]>)
			map.SetAsync(scratch.registerKey(map, key), true, EXPIRATION_SECONDS, sortKey);
		const getKeysAfter = (bound?: { key?: string; sortKey: number }) =>
			map
				.GetRangeAsync(Enum.SortDirection.Ascending, 10, bound)
				.map(({ key }) => key)
				.join("");
		expectDeepEqual(
			[getKeysAfter(), getKeysAfter({ key: "d", sortKey: 9 }), getKeysAfter({ sortKey: 9 })],
			["decba", "ecba", "cba"],
		);
	});

	it("applies every concurrent update that succeeds", () => {
		const map = scratch.getHashMap();
		const key = scratch.registerKey(map, "count");
		let [finishedCount, confirmedCount] = [0, 0];
		for (const _ of $range(1, 4)) {
			task.spawn(() => {
				if (
					pcall(() =>
						map.UpdateAsync(key, (count) => ((count as number | undefined) ?? 0) + 1, EXPIRATION_SECONDS),
					)[0]
				)
					confirmedCount++;
				finishedCount++;
			});
		}
		waitUntilOrThrow("The end of the updates", () => finishedCount === 4, 30);
		expectDeepEqual([confirmedCount > 0, map.GetAsync(key)], [true, confirmedCount]);
	});

	it("keeps an item after a cancelled update, until it expires", () => {
		const map = scratch.getHashMap();
		const key = scratch.registerKey(map, "brief");
		map.SetAsync(key, "kept", 4);
		expect(map.UpdateAsync(key, () => undefined, EXPIRATION_SECONDS)).to.equal(undefined);
		expect(map.GetAsync(key)).to.equal("kept");
		task.wait(6);
		expect(map.GetAsync(key)).to.equal(undefined);
	});

	it("stores large ids, timestamps and strings exactly, and converts numeric keys to strings", () => {
		const map = scratch.getHashMap();
		const key = scratch.registerKey(map, "record");
		const record = { id: 9_007_199_254_740_991, at: 1_767_225_600.123, text: "né \u{1F3B5}", none: [] };
		map.SetAsync(key, { ...record, byUser: new Map([[101, true]]) }, EXPIRATION_SECONDS);
		expectDeepEqual(map.GetAsync(key), { ...record, byUser: { ["101"]: true } });
	});

	it("accepts a numeric key, and rejects an oversized key or value", () => {
		const map = scratch.getSortedMap();
		map.SetAsync(tonumber(scratch.registerKey(map, "7")) as never, "seven", EXPIRATION_SECONDS);
		expect(map.GetRangeAsync(Enum.SortDirection.Ascending, 1)[0].key).to.equal("7");
		expectError(() => map.SetAsync("k".rep(129), true, 1));
		expectError(() => map.SetAsync(scratch.registerKey(map, "large"), "x".rep(33_000), 1));
	});

	it("reads queue items by priority, and makes them invisible once read", () => {
		const queue = scratch.getQueue();
		queue.AddAsync("usual", EXPIRATION_SECONDS);
		queue.AddAsync("urgent", EXPIRATION_SECONDS, 1);
		const longInvisibilityQueue = game.GetService("MemoryStoreService").GetQueue(scratch.name, 30);
		const [first, firstId] = longInvisibilityQueue.ReadAsync(1, false, 0);
		const [rest, restId] = longInvisibilityQueue.ReadAsync(5, false, 0);
		longInvisibilityQueue.RemoveAsync(firstId);
		longInvisibilityQueue.RemoveAsync(restId);
		expectDeepEqual([first, rest], [["urgent"], ["usual"]]);
	});
};
