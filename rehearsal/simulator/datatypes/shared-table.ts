// SharedTable. Parallel execution is not simulated, so it is a plain table that converts assigned tables to SharedTables.
import { throwError } from "../host/errors";
import { checkNestingDepth } from "../host/nesting";
import { registerTypeName, getTypeName } from "./define";

type SharedTableEntries = Map<unknown, unknown>;

const ENTRIES_KEY = {};

function getEntries(value: unknown): SharedTableEntries {
	return getTypeName(value) === "SharedTable"
		? (rawget(value, ENTRIES_KEY) as SharedTableEntries)
		: throwError(`SharedTable expected, got ${getTypeName(value)}`);
}

function setEntry(target: unknown, key: unknown, value: unknown, depth = 1): void {
	if (table.isfrozen(getEntries(target))) throwError("attempt to modify a frozen SharedTable");
	getEntries(target).set(
		key,
		getTypeName(value) === "table" ? createSharedTable(value as SharedTableEntries, depth + 1) : value,
	);
}

const metatable = {
	__index: (target: unknown, key: unknown) => getEntries(target).get(key),
	__newindex: setEntry,
	__iter: (target: unknown) => $tuple(next, getEntries(target)),
};
registerTypeName(metatable, "SharedTable");

function createSharedTable(entries?: SharedTableEntries, depth = 1): object {
	checkNestingDepth(depth, "tables");
	const target = setmetatable(new Map([[ENTRIES_KEY, new Map()]]), metatable as never);
	if (entries !== undefined) for (const [key, value] of entries) setEntry(target, key, value, depth);
	return target;
}

function cloneSharedTable(original: unknown, isDeep: boolean | undefined, shouldFreeze: boolean, depth = 1): object {
	const target = createSharedTable(undefined, depth);
	for (const [key, value] of getEntries(original))
		setEntry(
			target,
			key,
			isDeep === true && getTypeName(value) === "SharedTable"
				? cloneSharedTable(value, true, shouldFreeze, depth + 1)
				: value,
		);
	if (shouldFreeze) table.freeze(getEntries(target));
	return target;
}

export const sharedTableLibrary = {
	new: (entries?: SharedTableEntries) => createSharedTable(entries),
	clear: (target: unknown) => getEntries(target).clear(),
	clone: (target: unknown, isDeep?: boolean) => cloneSharedTable(target, isDeep, false),
	cloneAndFreeze: (target: unknown, isDeep?: boolean) => cloneSharedTable(target, isDeep, true),
	isFrozen: (target: unknown) => table.isfrozen(getEntries(target)),
	size: (target: unknown) => getEntries(target).size(),
	update: (target: unknown, key: unknown, transform: (previousValue: unknown) => unknown) =>
		setEntry(target, key, transform(getEntries(target).get(key))),
	increment: (target: unknown, key: unknown, delta: number) => {
		const previousValue = getEntries(target).get(key) as number;
		setEntry(target, key, previousValue + delta);
		return previousValue;
	},
};
