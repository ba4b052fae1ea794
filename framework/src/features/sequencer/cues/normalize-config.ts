// Parses cue values that are given as strings, and warns about misspelled keys. A seek declares thousands of cues, and
// real scenes have many unknown keys, so each unknown key is classified once and then costs one map lookup.
import { formatValue } from "../../../core/errors";
import { lazyImport } from "../../../core/lazy";
import { logOnce } from "../../../core/logger";
import { ValueKind, ConfigSchema, getKeyNames, REQUIRED_KEYS, isOverriddenBySync } from "../../../scene/cue-keys";

/** Bounds the cache, because scenes may generate keys at run time. */
const MAX_CACHED_KEY_COUNT = 2000;

const fuzzyMatch = lazyImport(() => import("../../../core/parsing/fuzzy-match"));
const valueParsers = lazyImport(() => import("../../../core/parsing/values"));

type ConfigTable = Record<string, unknown>;

interface UnknownKeyInfo {
	/** The known key that this one is probably a typo of. */
	suggestion?: string;
	/** Whether its value is used as the value of `suggestion`. */
	isAlias?: boolean;
}

const UNRELATED_KEY: UnknownKeyInfo = {};
const unknownKeyCache = new Map<ConfigSchema, Map<string, UnknownKeyInfo>>();
let cachedKeyCount = 0;

function classifyUnknownKey(schema: ConfigSchema, key: string): UnknownKeyInfo {
	if (++cachedKeyCount % MAX_CACHED_KEY_COUNT === 0)
		for (const [, cachedKeys] of unknownKeyCache)
			cachedKeys.forEach((keyInfo, name) => keyInfo === UNRELATED_KEY && cachedKeys.delete(name));
	const suggestion = fuzzyMatch().findNearest(key, getKeyNames(schema));
	const isAlias = fuzzyMatch().findNormalizedMatch(key, REQUIRED_KEYS) === suggestion;
	const keyInfo = suggestion === undefined ? UNRELATED_KEY : { suggestion, isAlias };
	unknownKeyCache.set(schema, (unknownKeyCache.get(schema) ?? new Map<string, UnknownKeyInfo>()).set(key, keyInfo));
	return keyInfo;
}

/** Returns the script and line of the first caller outside the framework, in parentheses, or an empty string. */
function formatCallerLocation(): string {
	// This module is four levels below the framework's root.
	const [frameworkPath] = debug.info(1, "s")[0].match(`^(.*)${"%.[^.]+".rep(4)}$`);
	for (let level = 2; frameworkPath !== undefined; level++) {
		const [source, line] = debug.info(level, "sl") as LuaTuple<[string?, number?]>;
		if (source === undefined) break;
		if (line! > 0 && source.find(`${frameworkPath}.`, 1, true)[0] !== 1) return ` (${source}:${line})`;
	}
	return "";
}

/** Warns about a typo once per scene. Returns the key for which `key` is an alias, if any. */
function resolveUnknownKey(
	config: ConfigTable,
	schema: ConfigSchema,
	key: string,
	logPrefix: string,
	methodName: string,
): string | undefined {
	const { suggestion, isAlias } = unknownKeyCache.get(schema)?.get(key) ?? classifyUnknownKey(schema, key);
	if (suggestion === undefined || config[suggestion] !== undefined) return undefined;
	if (config.SyncToAudio !== undefined && isOverriddenBySync(suggestion)) return undefined;
	logOnce(() => {
		const location = methodName === "" ? "Schema" : `Schema:${methodName}`;
		const consequence = isAlias
			? `is read as "${suggestion}". Rename it.`
			: `is ignored. Did you mean "${suggestion}"?`;
		warn(`${logPrefix}: "${key}" in ${location}${formatCallerLocation()} ${consequence}`);
	}, `${logPrefix} ${methodName} ${key}`);
	return isAlias ? suggestion : undefined;
}

function parseString(text: string, kind: ValueKind): unknown {
	if (kind === "seconds") return valueParsers().parseSignedSeconds(text);
	if (kind === "number") return valueParsers().parseNumber(text);
	return kind === "boolean" ? valueParsers().parseBoolean(text) : undefined;
}

function warnAboutNonBoolean(key: string, value: unknown, logPrefix: string, methodName: string): void {
	logOnce(
		() =>
			warn(
				`${logPrefix}: ${key} in Schema:${methodName}${formatCallerLocation()}: expected true or false, got ${formatValue(value)}.`,
			),
		`${logPrefix} ${key}`,
	);
}

function normalizeArray(array: ConfigTable, schema: ConfigSchema, logPrefix: string, methodName: string): ConfigTable {
	let result = array;
	for (const [index, entry] of pairs(array)) {
		const normalized = normalizeConfig(entry, schema, logPrefix, methodName);
		if (normalized === entry) continue;
		if (result === array) result = { ...array };
		result[index] = normalized;
	}
	return result;
}

/**
 * Returns `input` itself, or a copy if a string was parsed or an alias was resolved. Invalid values are left for the
 * cue to reject. `logPrefix` names the scene. `methodName` is the Schema method, or an empty string for the schema
 * itself.
 */
export function normalizeConfig<T>(input: T, schema: ConfigSchema, logPrefix: string, methodName: string): T {
	if (!typeIs(input, "table")) return input;
	const config = input as ConfigTable;
	const { keys } = schema;
	let result = config;
	for (const [key, value] of pairs(config)) {
		const kind = keys[key];
		if (kind === "any") continue;
		let normalized: unknown = value;
		if (kind === undefined) {
			const suggestion = typeIs(key, "string")
				? resolveUnknownKey(config, schema, key, logPrefix, methodName)
				: undefined;
			if (suggestion !== undefined)
				return normalizeConfig({ ...config, [suggestion]: value }, schema, logPrefix, methodName) as T;
		} else if (typeIs(value, "string")) {
			normalized = parseString(value, kind) ?? value;
		} else if (typeIs(kind, "table") && typeIs(value, "table")) {
			normalized =
				kind.isArray === true
					? normalizeArray(value as ConfigTable, kind, logPrefix, methodName)
					: normalizeConfig(value, kind, logPrefix, methodName);
		}
		if (kind === "boolean" && !typeIs(normalized, "boolean"))
			warnAboutNonBoolean(key, normalized, logPrefix, methodName);
		if (rawequal(normalized, value)) continue;
		if (result === config) result = { ...config };
		result[key] = normalized;
	}
	return result as T;
}
