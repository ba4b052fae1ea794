/**
 * Maps items of `leftItems` to distinct items of `rightItems`. Each function in `getMatchKeys` is applied in turn to the
 * unpaired items, and pairs those for which it returns the same value, in array order.
 */
export function pairItems<T extends defined>(
	leftItems: readonly T[],
	rightItems: readonly T[],
	getMatchKeys: ReadonlyArray<(item: T) => unknown>,
): Map<T, T> {
	const rightItemsByLeft = new Map<T, T>();
	const pairedRightItems = new Set<T>();
	for (const getMatchKey of getMatchKeys) {
		const stacksByMatchKey = new Map<unknown, T[]>();
		for (const index of $range(rightItems.size() - 1, 0, -1)) {
			const item = rightItems[index];
			if (pairedRightItems.has(item)) continue;
			const matchKey = getMatchKey(item);
			const stack = stacksByMatchKey.get(matchKey) ?? [];
			stack.push(item);
			stacksByMatchKey.set(matchKey, stack);
		}
		for (const item of leftItems) {
			const match = rightItemsByLeft.has(item) ? undefined : stacksByMatchKey.get(getMatchKey(item))?.pop();
			if (match === undefined) continue;
			rightItemsByLeft.set(item, match);
			pairedRightItems.add(match);
		}
	}
	return rightItemsByLeft;
}
