import { expectContains, expectDeepEqual } from "../../support/assertions";
import { PlaceSetup, Probe, TestPlace } from "../../support/probe";

const PRELUDE = `local memory, data, messaging = game:GetService("MemoryStoreService"), game:GetService("DataStoreService"), game:GetService("MessagingService"); local function getErrorMessage(...) return select(2, pcall(...)) end`;

export = () => {
	function createPlace(setup?: PlaceSetup) {
		const place = new TestPlace({ ...setup, prelude: PRELUDE });
		const runUntilDone = (source: string, seconds = 5, probe: Probe = place.server) => {
			const result = probe.start(source);
			place.advance(seconds);
			expect(result.isDone).to.equal(true);
			return result.value;
		};
		return { place, ask: runUntilDone };
	}

	describe("MemoryStore", () => {
		it("sorts by sort key type within exclusive bounds, and charges one unit per row", () => {
			const { place, ask: runUntilDone } = createPlace();
			const keys = runUntilDone(`local map = memory:GetSortedMap("m")
				map:SetAsync("none", 1, 60) map:SetAsync("text", 1, 60, "a") map:SetAsync("b", 1, 60, 2) map:SetAsync("a", 1, 60, 2) map:SetAsync("low", 1, 60, 1)
				local keys = {}
				for _, row in map:GetRangeAsync(Enum.SortDirection.Ascending, 10, { sortKey = 1 }) do table.insert(keys, row.key) end
				return keys`);
			expectDeepEqual([keys, place.universe.usage().memoryStoreUnits], [["a", "b", "text", "none"], 9]);
		});

		it("stores values as JSON until they expire", () => {
			const { ask: runUntilDone } = createPlace();
			expectDeepEqual(
				runUntilDone(
					`local map = memory:GetHashMap("m") map:SetAsync("k", { byId = { [101] = true } }, 2) local first = map:GetAsync("k") task.wait(2) return { first.byId["101"], map:GetAsync("k") == nil }`,
				),
				[true, true],
			);
		});

		it("retries a transform when two servers race, and loses neither write", () => {
			const { place, ask: runUntilDone } = createPlace();
			const increment = `memory:GetHashMap("m"):UpdateAsync("k", function(n) log("ran") return (n or 0) + 1 end, 60)`;
			const otherServer = place.startServer();
			otherServer.start(increment);
			runUntilDone(increment);
			expectDeepEqual(
				[
					runUntilDone(`return memory:GetHashMap("m"):GetAsync("k")`),
					place.server.log.size() + otherServer.log.size(),
				],
				[2, 3],
			);
		});

		it("makes read queue items invisible, and visible again unless they are removed in time", () => {
			const { ask: runUntilDone } = createPlace();
			const source = `local queue = memory:GetQueue("q", 1)
				queue:AddAsync("first", 60) queue:AddAsync("urgent", 60, 5)
				local items, id = queue:ReadAsync(2, false, 0)
				local hidden = #queue:ReadAsync(1, false, 0)
				task.wait(1) queue:RemoveAsync(id)
				return { items, hidden, queue:GetSizeAsync(true) }`;
			expectDeepEqual(runUntilDone(source), [["urgent", "first"], 0, 2]);
		});

		it("enforces its size limits and quotas", () => {
			const { place, ask: runUntilDone } = createPlace();
			const MAP = `local map = memory:GetHashMap("m")`;
			expectContains(
				runUntilDone(`${MAP} return getErrorMessage(map.SetAsync, map, "k", string.rep("x", 33000), 60)`),
				"ItemValueSizeTooLarge",
			);
			expectContains(
				runUntilDone(`${MAP} return getErrorMessage(map.SetAsync, map, "k", Vector3.one, 60)`),
				"convert value to json",
			);
			expectContains(
				runUntilDone(`${MAP} return getErrorMessage(map.SetAsync, map, "k", 1, 4e6)`),
				"InvalidExpirationTime",
			);
			expectContains(
				runUntilDone(
					`${MAP} return getErrorMessage(function() for i = 1, 3 do map:SetAsync("k" .. i, string.rep("x", 30000), 60) end end)`,
				),
				"TotalMemoryOverLimit",
			);
			expectContains(
				runUntilDone(
					`${MAP} for _ = 1, 1000 do task.spawn(pcall, map.GetAsync, map, "k") end return getErrorMessage(map.GetAsync, map, "k")`,
				),
				"TotalRequestsOverLimit",
			);
			expect(place.universe.usage().throttled).to.equal(5);
		});

		it("applies about half of the writes that fail", () => {
			const { place, ask: runUntilDone } = createPlace();
			place.universe.setFaults({ memoryStore: 0.5 });
			const failedCount = runUntilDone(
				`local map, failed = memory:GetSortedMap("m"), 0 for i = 1, 400 do if not pcall(map.SetAsync, map, "k" .. i, 1, 99) then failed += 1 end end return failed`,
				25,
			);
			place.universe.setFaults({});
			expect(failedCount).to.be.near(200, 35);
			expect(runUntilDone(`return memory:GetSortedMap("m"):GetSizeAsync()`)).to.be.near(300, 35);
		});
	});

	describe("DataStore", () => {
		it("caches a read for four seconds, unless UseCache is false", () => {
			const { place, ask: runUntilDone } = createPlace();
			const STORE = `local store = data:GetDataStore("s")`;
			runUntilDone(`${STORE} store:GetAsync("k")`, 1);
			runUntilDone(`${STORE} store:SetAsync("k", 1)`, 1, place.startServer());
			expectDeepEqual(
				runUntilDone(
					`${STORE} local fresh = Instance.new("DataStoreGetOptions") fresh.UseCache = false return { store:GetAsync("k") == nil, (store:GetAsync("k", fresh)) }`,
				),
				[true, 1],
			);
		});

		it("queues 30 requests over the budget, and rejects more", () => {
			const { place, ask: runUntilDone } = createPlace();
			runUntilDone(
				`local store = data:GetDataStore("s") for i = 1, 91 do task.spawn(function() log(getErrorMessage(store.SetAsync, store, "k" .. i, 1)) end) end`,
			);
			expect(place.server.log.size()).to.equal(61);
			expectContains(place.server.log[0], "302");
			place.advance(70);
			expect(place.server.log.size()).to.equal(91);
		});

		it("rejects a long key, invalid UTF-8, and a transform that yields", () => {
			const { place, ask: runUntilDone } = createPlace();
			const STORE = `local store = data:GetDataStore("s")`;
			expectContains(
				runUntilDone(`${STORE} return getErrorMessage(store.GetAsync, store, string.rep("k", 51))`),
				"102",
			);
			expectContains(runUntilDone(`${STORE} return getErrorMessage(store.SetAsync, store, "k", "\\255")`), "104");
			expect(
				runUntilDone(`${STORE} return (store:UpdateAsync("k", function() task.wait() return 1 end))`),
			).to.equal(undefined);
			expectContains(place.universe.errors[0], "cannot yield");
		});
	});

	it("delivers messages to all subscribers, and drops or duplicates some under faults", () => {
		const { place, ask: runUntilDone } = createPlace();
		const servers = [place.server, place.startServer()];
		for (const server of servers)
			runUntilDone(`messaging:SubscribeAsync("t", function(message) log(message.Data) end)`, 1, server);
		runUntilDone(`messaging:PublishAsync("t", "hello")`, 3);
		expectDeepEqual(
			servers.map((server) => server.takeLog()),
			[["hello"], ["hello"]],
		);
		expectContains(
			runUntilDone(`return getErrorMessage(messaging.PublishAsync, messaging, "t", string.rep("x", 1001))`),
			"too large",
		);

		place.universe.setFaults({ messaging: 0.3 });
		runUntilDone(`for i = 1, 90 do pcall(messaging.PublishAsync, messaging, "t", i) end`, 20);
		const received = place.server.log;
		expect(new Set(received).size()).to.be.near(61, 14);
		expect(received.size() > new Set(received).size()).to.equal(true);
		runUntilDone(`for i = 1, 20 do pcall(messaging.PublishAsync, messaging, "t", i) end`);
		expect(place.universe.usage().throttled > 0).to.equal(true);
	});

	it("applies the configured cloud latency", () => {
		const { place, ask: runUntilDone } = createPlace();
		place.universe.setCloudLatency(0.6);
		expect(
			runUntilDone(`local from = os.clock() memory:GetHashMap("m"):GetAsync("k") return os.clock() - from`),
		).to.be.near(0.6, 0.02);
	});

	it("rejects MemoryStore, DataStore and messaging calls in an unpublished place", () => {
		const { ask: runUntilDone } = createPlace({ studio: true });
		for (const call of [
			`memory:GetHashMap("m"):GetAsync("k")`,
			`data:GetDataStore("s")`,
			`messaging:PublishAsync("t", 1)`,
		]) {
			expectContains(runUntilDone(`return getErrorMessage(function() ${call} end)`), "publish");
		}
	});
};
