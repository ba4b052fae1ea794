// Defines Roblox's datatypes as frozen tables. Lune's own datatypes lack legacy members and `2 * vector`, return nil for an
// unknown member, and throw userdata, so scripts get these instead.
import { throwError, throwNotSimulated } from "../host/errors";
import { STEP_COSTS, stepMeter } from "../host/step-meter";
import { engineReference } from "../instances/engine-reference";

interface DatatypeDefinition<T> {
	getters?: Record<string, (value: T) => unknown>;
	/** Each method takes the value as its first argument. */
	methods?: Record<string, Callback>;
	/** Maps each legacy name to the current member name. */
	aliases?: Record<string, string>;
	operators?: Record<string, Callback>;
	/** If omitted, values are compared by identity. */
	equals?: (a: T, b: T) => boolean;
	format?: (value: T) => string;
	/** Validates an assignment and returns the value to store. If omitted, the datatype is immutable. */
	convertAssigned?: (key: string, newValue: unknown) => unknown;
	/** For members that are derived from other members. */
	setters?: Record<string, (value: T, newValue: unknown) => void>;
}

type Fields = Map<unknown, unknown>;

const typeNameByMetatable = new Map<unknown, string>();
const EMPTY_RECORD: Record<string, never> = {};
const MUTABLE_FIELDS_KEY = {};
const VALUE_STEPS = STEP_COSTS.value;

/** Maps each script-facing userdata to its node. Keys and values are weak: the two reference each other. */
export const instanceRegistry = setmetatable(new Map<unknown, object>(), { __mode: "kv" });

/** The engine's `typeof`. */
export function getTypeName(value: unknown): string {
	const nativeType = typeOf(value);
	if (nativeType === "table") return typeNameByMetatable.get(getmetatable(value as object)) ?? nativeType;
	return nativeType === "userdata" && instanceRegistry.has(value) ? "Instance" : nativeType;
}

/** The engine's `type`. */
export function getPrimitiveTypeName(value: unknown): string {
	const nativeType = type(value);
	if (nativeType !== "table") return nativeType;
	const name = typeNameByMetatable.get(getmetatable(value as object));
	if (name === undefined) return nativeType;
	return name === "Vector3" ? "vector" : "userdata";
}

/** Returns `value`, or throws the engine's error if it is not of `expectedType`. */
export function checkType<K extends keyof CheckableTypes>(
	value: unknown,
	expectedType: K,
	operation: string,
): CheckableTypes[K] {
	if (getTypeName(value) !== expectedType)
		throwError(`invalid argument to '${operation}' (${expectedType} expected, got ${getTypeName(value)})`);
	return value as CheckableTypes[K];
}

/** Converts an optional number argument. Like the engine, it also accepts numeric strings. */
export function toNumberOrDefault(value: unknown, defaultValue: number, operation: string): number {
	if (value === undefined) return defaultValue;
	return tonumber(value) ?? checkType(value, "number", operation);
}

/** Converts an argument of a constructor such as Vector3.new, where the engine treats a non-number as 0. */
export function toComponent(value: unknown): number {
	return (value === undefined ? undefined : tonumber(value)) ?? 0;
}

/** Rounds to single precision, which the engine stores. */
export function toFloat32(value: number): number {
	return vector.create(value, 0, 0).x;
}

/** Converts to a 32-bit integer as the engine does: it truncates and saturates, and NaN becomes 0. */
export function toInt32(value: number): number {
	return value === value ? math.modf(math.clamp(value, -(2 ** 31), 2 ** 31 - 1))[0] : 0;
}

/** Formats numbers as the engine formats most datatypes' components. */
export function formatNumbers(...values: number[]): string {
	return values
		.map((value) => (math.abs(value) < math.huge ? "%.9g".format(value) : tostring(value).upper()))
		.join(", ");
}

/** Returns a function that compares two values by `keys`. */
export function compareByFields<T>(...keys: Array<keyof T>): (a: T, b: T) => boolean {
	return (a, b) => keys.every((key) => a[key] === b[key]);
}

/** Returns the getter of an assignable member that can be nil. */
export function createOptionalGetter(key: string): (value: unknown) => unknown {
	return (value) => (rawget(value, MUTABLE_FIELDS_KEY) as Fields).get(key);
}

/** Registers the `typeof` name of a datatype that has a custom metatable. */
export function registerTypeName(metatable: object, name: string): void {
	typeNameByMetatable.set(metatable, name);
}

/** Makes each operator that a datatype lacks throw with the engine's type names, where Luau would say "table". */
const UNSUPPORTED_OPERATORS: Record<string, Callback> = {
	__unm: (value: unknown) => error(`attempt to perform arithmetic (unm) on ${getTypeName(value)}`, 2),
	__call: (value: unknown) => error(`attempt to call a ${getTypeName(value)} value`, 2),
	__concat: (a: unknown, b: unknown) => error(`attempt to concatenate ${getTypeName(a)} with ${getTypeName(b)}`, 2),
};
for (const operation of ["add", "sub", "mul", "div", "idiv", "mod", "pow"]) {
	UNSUPPORTED_OPERATORS[`__${operation}`] = (a: unknown, b: unknown) => {
		const [first, second] = [getTypeName(a), getTypeName(b)];
		error(`attempt to perform arithmetic (${operation}) on ${first}${first === second ? "" : ` and ${second}`}`, 2);
	};
}

function throwInvalidMember(typeName: string, value: unknown, key: string): never {
	if (engineReference.datatypes.get(typeName)?.includes(key) === true) throwNotSimulated(`${typeName}.${key}`);
	const owner = typeName === "Enum" ? `"Enum.${value}"` : typeName === "EnumItem" ? `"${value}"` : typeName;
	return throwError(`${key} is not a valid member of ${typeName === "Enums" ? '"Enum"' : owner}`);
}

/** Defines a datatype. Returns a function that wraps a table of fields as a value of that datatype. */
export function defineDatatype<T>(name: string, definition: DatatypeDefinition<T>): (fields: object) => T {
	const {
		getters = EMPTY_RECORD,
		methods = EMPTY_RECORD,
		aliases = EMPTY_RECORD,
		equals,
		format,
		convertAssigned,
	} = definition;
	const metatable: Record<string, Callback | undefined> = {
		...UNSUPPORTED_OPERATORS,
		__index: (value: T, key: string) => {
			const method = methods[key];
			if (method !== undefined) return method;
			const getter = getters[key];
			if (getter !== undefined) return getter(value);
			const alias = aliases[key];
			if (alias !== undefined) return (value as Fields).get(alias);
			const stored = (rawget(value, MUTABLE_FIELDS_KEY) as Fields | undefined)?.get(key);
			return stored ?? throwInvalidMember(name, value, key);
		},
		__newindex: (value: T, key: string, newValue: unknown) => {
			if (convertAssigned === undefined) {
				const isMember = name === "Vector3" || engineReference.datatypes.get(name)?.includes(key) === true;
				throwError(isMember ? `${key} cannot be assigned to` : `${key} is not a valid member of ${name}`);
			}
			const setter = definition.setters?.[key];
			if (setter !== undefined) setter(value, newValue);
			else (rawget(value, MUTABLE_FIELDS_KEY) as Fields).set(key, convertAssigned(key, newValue));
		},
		__tostring: format ?? (() => name),
		__iter: () => throwError(`attempt to iterate over a ${name} value`),
		__eq: equals,
		...definition.operators,
	};
	typeNameByMetatable.set(metatable, name);
	if (convertAssigned !== undefined)
		return (fields) => setmetatable(new Map([[MUTABLE_FIELDS_KEY, fields]]), metatable as never) as T;
	return (fields) => {
		stepMeter[0] -= VALUE_STEPS;
		return table.freeze(setmetatable(fields, metatable as never)) as T;
	};
}
