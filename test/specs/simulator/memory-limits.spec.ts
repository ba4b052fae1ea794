// MemoryStore's limits for a partition and for a hash map key, at a quota scale of 0.002.
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { PlaceSetup, TestPlace } from "../../support/probe";

const PRELUDE = `local memory = game:GetService("MemoryStoreService")
	local hashMap, sortedMap = memory:GetHashMap("Hash"), memory:GetSortedMap("Sorted")
	local function countSuccesses(callCount, call)
		for index = 1, callCount do
			local succeeded, message = pcall(call, index)
			if not succeeded then return { index - 1, message } end
		end
		return { callCount, "" }
	end;`;
const UPDATE_SOURCE = `hashMap:UpdateAsync("key", function() return index end, 60)`;

function createPlace(setup?: PlaceSetup): TestPlace {
	const place = new TestPlace({ ...setup, prelude: PRELUDE });
	for (const userId of $range(1, 5)) place.server.machine.join(userId, { client: false });
	place.universe.setQuotaScale(0.002);
	place.universe.setCloudLatency(0);
	return place;
}

/** Repeats `callSource` until it throws, at most `callCount` times. */
function countSuccesses(place: TestPlace, callSource: string, callCount = 80): [count: number, errorMessage: string] {
	const result = place.server.start(`return countSuccesses(${callCount}, function(index) ${callSource} end)`);
	while (!result.isDone) place.advance(0.5);
	return result.value as [number, string];
}

export = () => {
	it("throttles a sorted map at the limit of its partition", () => {
		const place = createPlace();
		const [count, errorMessage] = countSuccesses(place, `sortedMap:GetAsync(index)`);
		expectDeepEqual([count, place.universe.getRequestPeaks().partition.share], [60, 1]);
		expectContains(errorMessage, "PartitionRequestsOverLimit");
	});

	it("limits the reads and the writes of a hash map key separately, and not those of other keys", () => {
		const place = createPlace();
		const [readCount, errorMessage] = countSuccesses(place, `hashMap:GetAsync("key")`);
		const [setCount] = countSuccesses(place, `hashMap:SetAsync("key", 1, 60)`, 6);
		const [removeCount] = countSuccesses(place, `hashMap:RemoveAsync("key")`);
		expectDeepEqual([readCount, setCount, removeCount], [30, 6, 4]);
		expectContains(errorMessage, "PartitionRequestsOverLimit");
		expect(countSuccesses(place, `hashMap:GetAsync(index)`)[0]).to.equal(80);
		const { keyReads, keyWrites } = place.universe.getRequestPeaks();
		expectDeepEqual([keyReads, keyWrites.units], [{ name: "Hash key", units: 30, share: 1 }, 10]);
	});

	it("counts an update against both limits of its key, twice with memoryStore=contrary", () => {
		const place = createPlace();
		expect(countSuccesses(place, UPDATE_SOURCE)[0]).to.equal(10);
		expect(countSuccesses(place, `hashMap:GetAsync("key")`)[0]).to.equal(20);
		expect(countSuccesses(createPlace({ switches: { memoryStore: "contrary" } }), UPDATE_SOURCE)[0]).to.equal(5);
	});

	it("charges a hash map listing to every partition, and to no key", () => {
		const place = createPlace();
		place.universe.setPartitionCount(4);
		countSuccesses(place, `hashMap:SetAsync("key", 1, 60)`, 1);
		expect(countSuccesses(place, `hashMap:ListItemsAsync(10)`, 12)[0]).to.equal(12);
		const { partition, structure, keyReads } = place.universe.getRequestPeaks();
		expectDeepEqual([partition.units, structure.units, keyReads.units], [25, 61, 0]);
	});

	it("rejects a partition count that is not a positive whole number", () => {
		const { universe } = createPlace();
		for (const count of [0, 1.5, math.huge]) expect(() => universe.setPartitionCount(count)).to.throw();
	});
};
