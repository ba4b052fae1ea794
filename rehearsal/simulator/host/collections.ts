const EMPTY_MAP = table.freeze(new Map<never, never>());

/** Returns `map`, or an empty map if it is nil. Use it to iterate over a lazily created map. */
export function getMapOrEmpty<K, V>(map: ReadonlyMap<K, V> | undefined): ReadonlyMap<K, V> {
	return map ?? EMPTY_MAP;
}
