// Assertions with more detailed failure messages than TestEZ's. They use no engine API, so they also run inside a place.

type Table = Map<unknown, unknown>;

/** Formats a value for a failure message. Different values may give the same string, so never compare the results. */
export function inspectValue(value: unknown, ancestors: readonly object[] = []): string {
	if (typeIs(value, "string")) return `"${value}"`;
	if (!typeIs(value, "table")) return tostring(value);
	if (ancestors.includes(value)) return "<circular>";
	const inspectChild = (child: unknown): string => inspectValue(child, [...ancestors, value]);
	const remaining: Table = new Map();
	for (const [key, child] of pairs(value as Table)) remaining.set(key, child);
	const elements: string[] = [];
	for (let index = 1; remaining.has(index); remaining.delete(index++))
		elements.push(inspectChild(remaining.get(index)));
	const fields = [...remaining].map(
		([key, child]) => `${typeIs(key, "string") ? key : `[${inspectChild(key)}]`} = ${inspectChild(child)}`,
	);
	return `{ ${[...elements, ...fields.sort()].join(", ")} }`;
}

/** Returns the path of the first difference, or nil. `visited` holds the table pairs under comparison, to end cycles. */
function findDifference(actual: unknown, expected: unknown, visited: Map<object, Set<object>>): string | undefined {
	const areBothNaN = actual !== actual && expected !== expected;
	if (actual === expected || areBothNaN) return undefined;
	if (!typeIs(actual, "table") || !typeIs(expected, "table")) return "";
	const comparedWith = visited.get(actual) ?? new Set();
	if (comparedWith.has(expected)) return undefined;
	visited.set(actual, comparedWith.add(expected));
	for (const source of [actual, expected]) {
		for (const [key] of pairs(source as Table)) {
			const path = findDifference(rawget(actual, key), rawget(expected, key), visited);
			if (path !== undefined) return `[${inspectValue(key)}]${path}`;
		}
	}
	return undefined;
}

/** Compares tables recursively by key, and all other values with `==`, so instances by identity. NaN equals NaN. */
export function isDeepEqual(actual: unknown, expected: unknown): boolean {
	return findDifference(actual, expected, new Map()) === undefined;
}

export function expectDeepEqual(actual: unknown, expected: unknown): void {
	const path = findDifference(actual, expected, new Map());
	if (path === undefined) return;
	const location = path === "" ? "" : `\n    They differ at ${path}`;
	error(`Expected ${inspectValue(expected)}\n    but got ${inspectValue(actual)}${location}`, 2);
}

export function expectNear(actual: unknown, expected: number, tolerance = 1e-3): void {
	if (!typeIs(actual, "number") || !(math.abs(actual - expected) <= tolerance))
		error(`Expected ${expected} within ${tolerance}, but got ${actual}`, 2);
}

export function expectContains(text: unknown, ...substrings: string[]): void {
	for (const substring of substrings) {
		if (!typeIs(text, "string") || text.find(substring, 1, true)[0] === undefined)
			error(`Expected "${substring}" in ${inspectValue(text)}`, 2);
	}
}

export function expectError(callback: () => unknown, ...substrings: string[]): void {
	const [succeeded, errorMessage] = pcall(callback);
	if (succeeded) error(`Expected an error with ${inspectValue(substrings)}, but there was none`, 2);
	expectContains(errorMessage, ...substrings);
}
