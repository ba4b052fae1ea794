/** Values in the format of `table.pack`: at the keys 1 to `n`, including nils. */
export interface PackedValues {
	n: number;
	[position: number]: unknown;
}

/** If the last argument is a call, all of its results are packed. */
export function pack(...values: unknown[]): PackedValues;
/** Expands to all values when it is the last argument of a call or is returned. */
export function unpackAll(values: PackedValues, first?: number): unknown;
/** Wraps `callback` in xpcall. The wrapper returns the results of `callback`, or that of `onError` if it throws. */
export function withErrorHandler(callback: Callback, onError: (cause: unknown) => unknown): Callback;
/** Returns a function that passes its arguments to `callback` as one packed table. */
export function withPackedArgs(callback: (args: PackedValues) => unknown): Callback;
/** Like `withPackedArgs`, but passes the first argument separately. */
export function withPackedRest<T>(callback: (first: T, rest: PackedValues) => unknown): Callback;
/** Returns a function that applies `map` to its first argument, and then calls `callback`. */
export function withMappedFirstArg(map: (first: unknown) => unknown, callback: Callback): Callback;
/**
 * Like `withMappedFirstArg`, if the `type` of each of the next three arguments is in its set of `acceptedTypes`. Otherwise the
 * returned function calls `fallback`. With `isVoid`, it drops the results of `callback`.
 */
export function withFastPath(
	map: (first: unknown) => unknown,
	callback: Callback,
	fallback: Callback,
	isVoid: boolean,
	...acceptedTypes: [ReadonlySet<string>, ReadonlySet<string>, ReadonlySet<string>]
): Callback;
/** Returns a variadic method that returns the result of `convert` for each argument. */
export function createVariadicMethod<T>(convert: (owner: T, value: unknown) => unknown): Callback;
/** Returns a `pcall` that applies `mapError` to the error. */
export function createMappingPcall(mapError: (cause: unknown) => unknown): Callback;
/** Returns an `xpcall` that applies `mapError` to the error before it calls the handler. */
export function createMappingXpcall(mapError: (cause: unknown) => unknown): Callback;
