/** Returns a copy of `record` with one field set. A spread cannot clear a field, because nil is not copied. */
export function withField<T extends object, K extends keyof T>(record: T, key: K, value: T[K]): T {
	const copy = { ...record };
	copy[key] = value;
	return copy;
}
