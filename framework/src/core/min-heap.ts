/**
 * A stable binary min-heap: items with equal keys are popped in insertion order. It uses parallel arrays of numbers,
 * because dereferencing a node for each comparison would be most of the cost of a large heap.
 */
export class MinHeap<T extends defined> {
	/** The smallest key, or infinity if the heap is empty. */
	minKey = math.huge;
	private readonly keys: number[] = [];
	/** The insertion number of the item at each heap index, which is also its key in `items`. */
	private readonly sequenceNumbers: number[] = [];
	private readonly items = new Map<number, T>();
	private insertCount = 0;

	push(key: number, item: T): void {
		const { keys, sequenceNumbers } = this;
		let index = keys.size();
		// The new item has the highest insertion number, so it never moves above an equal key.
		while (index > 0) {
			const parent = (index - 1).idiv(2);
			if (keys[parent] <= key) break;
			keys[index] = keys[parent];
			sequenceNumbers[index] = sequenceNumbers[parent];
			index = parent;
		}
		keys[index] = key;
		sequenceNumbers[index] = ++this.insertCount;
		this.items.set(this.insertCount, item);
		this.minKey = keys[0];
	}

	size(): number {
		return this.keys.size();
	}

	/** Removes and returns the item with the smallest key. The heap must not be empty. */
	pop(): T {
		const { keys, sequenceNumbers, items } = this;
		const item = items.get(sequenceNumbers[0])!;
		items.delete(sequenceNumbers[0]);
		const key = keys.pop()!;
		const sequenceNumber = sequenceNumbers.pop()!;
		const count = keys.size();
		let index = 0;
		for (let child = 1; child < count; child = index * 2 + 1) {
			let childKey = keys[child];
			if (child + 1 < count) {
				const siblingKey = keys[child + 1];
				if (
					siblingKey < childKey ||
					(siblingKey === childKey && sequenceNumbers[child + 1] < sequenceNumbers[child])
				) {
					child++;
					childKey = siblingKey;
				}
			}
			if (childKey > key || (childKey === key && sequenceNumbers[child] > sequenceNumber)) break;
			keys[index] = childKey;
			sequenceNumbers[index] = sequenceNumbers[child];
			index = child;
		}
		if (count > 0) {
			keys[index] = key;
			sequenceNumbers[index] = sequenceNumber;
		}
		this.minKey = keys[0] ?? math.huge;
		return item;
	}
}
