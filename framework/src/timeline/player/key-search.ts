/** Returns the index of the last key at or before `time`, or -1. */
export function findKeyIndex(keys: ReadonlyArray<{ time: number }>, time: number): number {
	let [low, high] = [0, keys.size()];
	while (low < high) {
		const middle = (low + high).idiv(2);
		if (keys[middle].time <= time) low = middle + 1;
		else high = middle;
	}
	return low - 1;
}
