// Switch selection, and the switches that change the cloud services' responses.
import { Universe } from "../../../rehearsal/simulator/api/universe";
import { SWITCH_VALUES, Switches } from "../../../rehearsal/simulator/runtime/settings";
import { expectContains, expectDeepEqual, expectError, expectNear } from "../../support/assertions";
import { createScriptSpec, writePlace } from "../../support/place-builder";
import { PlaceSetup, TestPlace } from "../../support/probe";

export = () => {
	const PRELUDE = `local memory, data = game:GetService("MemoryStoreService"), game:GetService("DataStoreService")`;

	function createPlace(setup: PlaceSetup = {}) {
		const place = new TestPlace({ ...setup, prelude: PRELUDE });
		const runAndAdvance = <T>(source: string, seconds = 3) => {
			const result = place.server.start(source);
			place.advance(seconds);
			expectDeepEqual(place.universe.errors, []);
			return result.value as T;
		};
		return { place, ask: runAndAdvance, universe: place.universe };
	}

	it("picks every value of every switch within 40 seeds, and keeps explicit values", () => {
		const picked = new Set<string>();
		for (const seed of $range(1, 40))
			for (const [name, value] of pairs(new Universe({ seed, harsh: true }).getSwitches()))
				picked.add(`${name}=${value}`);
		for (const [name, values] of pairs(SWITCH_VALUES))
			for (const value of values)
				expectDeepEqual([name, value, picked.has(`${name}=${value}`)], [name, value, value !== "place"]);
		const getAdverseSwitches = (switches?: Partial<Switches>) =>
			new Universe({ seed: 7, harsh: true, switches }).getSwitches();
		expectDeepEqual(getAdverseSwitches({ streaming: "place" }), { ...getAdverseSwitches(), streaming: "place" });
	});

	describe("MemoryStore", () => {
		for (const [memoryStore, expected] of [
			["usual", [false, false, true, "first", true, true]],
			["contrary", [true, true, false, "second", false, false]],
		] as const) {
			it(`applies the ${memoryStore} assumption to each undocumented behaviour`, () => {
				const { ask: runAndAdvance } = createPlace({ switches: { memoryStore } });
				const source = `local map, hash, queue = memory:GetSortedMap("M"), memory:GetHashMap("H"), memory:GetQueue("Q", 1)
					local result = map:SetAsync("k", 1, 60, 5)
					map:UpdateAsync("k", function() return 2 end, 60)
					local empty = queue:ReadAsync(1, false, 0)
					queue:AddAsync("first", 60) queue:AddAsync("second", 60) queue:ReadAsync(1) task.wait(1.5)
					for key = 1, 9 do hash:SetAsync(key, true, 60) end
					local pages, keys = hash:ListItemsAsync(3), 0
					local isFull = #pages:GetCurrentPage() == 3
					while true do keys += #pages:GetCurrentPage() if pages.IsFinished then break end pages:AdvanceToNextPageAsync() end
					assert(keys == 9)
					return { result, select(2, map:GetAsync("k")) == 5, empty ~= nil, queue:ReadAsync(1)[1], isFull, (pcall(map.SetAsync, map, "big", string.rep("x", 32500), 1)) }`;
				expectDeepEqual(runAndAdvance(source, 6), expected);
			});
		}

		it("converts a numeric key to a string, keeps an item without an expiration, and counts its bytes", () => {
			const { ask: runAndAdvance, universe } = createPlace();
			expect(
				runAndAdvance(
					`local map = memory:GetHashMap("H") map:SetAsync(7, "seven") map:SetAsync("brief", buffer.create(300), 5) return map:GetAsync("7")`,
				),
			).to.equal("seven");
			expect(universe.usage().memoryStoreBytes > 400).to.equal(true);
			universe.advance(5);
			expectDeepEqual(
				[
					universe.usage().memoryStoreBytes,
					universe.usage().peakMemoryStoreBytes > 400,
					universe.memoryByStructure(),
				],
				[8, true, { H: 8 }],
			);
		});

		it("applies the scaled per-structure request limit to a hash map", () => {
			const { ask: runAndAdvance, place, universe } = createPlace();
			for (const userId of $range(1, 10)) place.server.machine.join(userId, { client: false });
			universe.setQuotaScale(0.001);
			const [count, errorMessage] = runAndAdvance<[number, string]>(
				`local map = memory:GetHashMap("H")
				for key = 1, 200 do local ok, message = pcall(map.GetAsync, map, key) if not ok then return { key - 1, message } end end`,
				10,
			);
			expect(count).to.equal(100);
			expectContains(errorMessage, "DataStructureRequestsOverLimit");
		});
	});

	it("samples call latencies between the minimum and the maximum", () => {
		const { ask: runAndAdvance, universe } = createPlace();
		universe.setCloudLatency(0.3, 2);
		const times = runAndAdvance<number[]>(`local times = {}
			for index = 1, 30 do task.spawn(function() local from = os.clock() memory:GetHashMap("H"):GetAsync("k") table.insert(times, os.clock() - from) end) end
			return times`);
		expectNear(times[0], 0.45, 0.15);
		expectNear(times[29], 1.9, 0.15);
		expectError(() => universe.setCloudLatency(2, 1), "minimum latency first");
	});

	it("enforces DataStore's integer, metadata and budget limits, and dequeues a cancelled request", () => {
		const { ask: runAndAdvance } = createPlace();
		const [fractionError, metadataError, budget] = runAndAdvance<
			[string, string, number]
		>(`local ordered, plain = data:GetOrderedDataStore("O"), data:GetDataStore("D")
			return { select(2, pcall(ordered.SetAsync, ordered, "k", 1.5)),
				select(2, pcall(plain.UpdateAsync, plain, "k", function() return 1, {}, { note = string.rep("x", 300) } end)),
				data:GetRequestBudgetForRequestType("SetIncrementSortedAsync") }`);
		expectContains(fractionError, "103");
		expectContains(metadataError, "Metadata");
		expect(budget).to.equal(29);
		expect(
			runAndAdvance(
				`local store = data:GetDataStore("D")
			for key = 1, 59 do task.spawn(store.SetAsync, store, key, 1) end
			task.cancel(task.spawn(store.SetAsync, store, "cancelled", 1))
			return store:SetAsync("last", 1)`,
				62,
			),
		).to.equal("1");
	});

	for (const [studio, placeId, expectedMessages] of [
		["unpublished", 0, ["UnpublishedPlace", "must publish"]],
		["no-api-access", 1, ["AccessDenied", "403"]],
		["api-access", 1, ["false", "1"]],
	] as const) {
		it(`limits cloud access in Studio according to the switch (${studio})`, () => {
			const { ask: runAndAdvance, place } = createPlace({ studio: true, switches: { studio } });
			const results = runAndAdvance<
				defined[]
			>(`return { select(2, pcall(function() return memory:GetHashMap("H"):SetAsync("k", 1, 60) end)),
				select(2, pcall(function() return data:GetDataStore("D"):SetAsync("k", 1) end)) }`);
			expectedMessages.forEach((text, index) => expectContains(tostring(results[index]), text));
			expectDeepEqual([place.server.machine.game.PlaceId, place.server.machine.jobId], [placeId, ""]);
			const liveResult = {} as { isIsolated?: boolean };
			place.universe
				.startServer(1)
				.run(
					`(...).isIsolated = game:GetService("MemoryStoreService"):GetHashMap("H"):GetAsync("k") == nil`,
					liveResult,
				);
			place.advance(1);
			expect(liveResult.isIsolated).to.equal(true);
		});
	}

	for (const studioPlayer of ["joins", "is-there"] as const) {
		it(`adds Studio's first player according to the switch (${studioPlayer})`, () => {
			const universe = new Universe({ switches: { studioPlayer } });
			universe.addPlace(
				1,
				writePlace([
					{
						className: "ServerScriptService",
						children: [createScriptSpec("Script", "Count", `warn(#game.Players:GetPlayers())`)],
					},
				]),
			);
			universe.startServer(1, { studio: true }).join(-1, { client: false });
			expectDeepEqual(universe.warnings, [`[server 1] ${studioPlayer === "joins" ? 0 : 1}`]);
		});
	}

	for (const lookUps of ["fresh", "cached"] as const) {
		it(`reports members with no roles or several roles (${lookUps})`, () => {
			const { ask: runAndAdvance, universe } = createPlace({ switches: { lookUps } });
			const ROLES = `local found = game:GetService("GroupService"):GetRolesInGroupAsync(5, 9) return { found.IsMember, #found.Roles }`;
			universe.setGroupRoles(5, 9, []);
			expectDeepEqual(runAndAdvance(ROLES), [true, 0]);
			universe.setGroupRoles(5, 9, [10, 200]);
			expectDeepEqual(runAndAdvance(ROLES), [true, lookUps === "fresh" ? 2 : 0]);
		});
	}

	for (const isContrary of [false, true]) {
		it(`applies the ${isContrary ? "adverse" : "default"} message, chat, party, new place and order switches`, () => {
			const switches: Partial<Switches> = {
				ownMessages: "unheard",
				chatText: "hidden",
				partyIds: "late",
				newPlaces: "late",
				order: "shuffled",
			};
			const { ask: runAndAdvance, place } = createPlace({ switches: isContrary ? switches : {} });
			const { server } = place;
			server.get(
				`game.Players.PlayerAdded:Connect(function(player) log(player.PartyId) player.Chatted:Connect(log) end)`,
			);
			const player = server.machine.join(1, { client: false, partyId: "friends" });
			player.say("a <b>");
			place.advance(3);
			expectDeepEqual(
				[server.log, player.instance!.PartyId],
				[isContrary ? ["", ""] : ["friends", "a &lt;b&gt;"], "friends"],
			);
			const results =
				runAndAdvance(`local messaging, isReceived, isFound = game:GetService("MessagingService"), false, true
				messaging:SubscribeAsync("T", function() isReceived = true end) messaging:PublishAsync("T", 1)
				for index = 1, 9 do local item = Instance.new("Folder", workspace) item.Name = index item:AddTag("T") end
				local names = "" for _, item in game.CollectionService:GetTagged("T") do names ..= item.Name end
				game.TeleportService.TeleportInitFailed:Connect(function() isFound = false end)
				game.TeleportService:TeleportAsync(game:GetService("AssetService"):CreatePlaceAsync("Copy", 1), game.Players:GetPlayers())
				task.wait(2.5) return { isReceived, isFound, names == "123456789" }`);
			expectDeepEqual(results, table.create(3, !isContrary));
		});
	}
};
