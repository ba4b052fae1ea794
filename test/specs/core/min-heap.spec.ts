import { MinHeap } from "../../../framework/src/core/min-heap";
import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";

export = () => {
	it("pops items by key, and equal keys in insertion order, for any mix of pushes and pops", () => {
		const random = createSeededRandom(1);
		const heap = new MinHeap<number>();
		const expected: Array<{ key: number; item: number }> = [];
		for (const item of $range(1, 3000)) {
			if (expected.isEmpty() || random.NextNumber() < (item < 1500 ? 0.7 : 0.3)) {
				const key = random.NextInteger(0, 40);
				heap.push(key, item);
				expected.insert(expected.filter((other) => other.key <= key).size(), { key, item });
			} else {
				expect(heap.pop()).to.equal(expected.shift()!.item);
			}
			expect(heap.minKey).to.equal(expected[0]?.key ?? math.huge);
		}
	});
};
