// The Luau libraries whose engine versions have more members than Lune's, or accept the engine's datatypes.
import { getTypeName } from "../datatypes/define";
import { fromNative, NativeVector, toNative } from "../datatypes/vectors";
import { throwError, throwNotSimulated } from "../host/errors";
import { withPackedArgs, unpackAll } from "../host/varargs";
import { INSTANCE_HANDLE_LIBRARY } from "../instances/instance-handle";
import { BUILTINS, Globals } from "./compile";

declare function gcinfo(): number;

const ZERO_WIDTH_JOINER = 0x200d;
/** The code points that extend a grapheme: combining marks, the joiner, variation selectors, skin tones and emoji tags. */
const EXTENDING_RANGES = [
	[0x300, 0x36f],
	[0x1ab0, 0x1aff],
	[0x1dc0, 0x1dff],
	[0x200c, ZERO_WIDTH_JOINER],
	[0x20d0, 0x20ff],
	[0xfe00, 0xfe0f],
	[0x1f3fb, 0x1f3ff],
	[0xe0020, 0xe007f],
	// The marks of Hebrew, Arabic, Devanagari, Thai and kana.
	[0x591, 0x5bd],
	[0x5bf, 0x5bf],
	[0x5c1, 0x5c2],
	[0x5c4, 0x5c5],
	[0x5c7, 0x5c7],
	[0x610, 0x61a],
	[0x64b, 0x65f],
	[0x670, 0x670],
	[0x6d6, 0x6dc],
	[0x6df, 0x6e4],
	[0x6e7, 0x6e8],
	[0x6ea, 0x6ed],
	[0x900, 0x903],
	[0x93a, 0x93c],
	[0x93e, 0x94f],
	[0x951, 0x957],
	[0x962, 0x963],
	[0xe31, 0xe31],
	[0xe33, 0xe3a],
	[0xe47, 0xe4e],
	[0x3099, 0x309a],
];

const isRegionalIndicator = (codePoint: number): boolean => codePoint >= 0x1f1e6 && codePoint <= 0x1f1ff;

/** Returns the position after the grapheme at `startPosition`. It lacks the rules for Hangul jamo and Indic conjuncts. */
function findGraphemeEnd(text: string, startPosition: number): number {
	let [previous] = utf8.codepoint(text, startPosition);
	let position = utf8.offset(text, 2, startPosition)!;
	for (let length = 1; position <= text.size(); length++) {
		const [codePoint] = utf8.codepoint(text, position);
		const isJoined =
			previous === ZERO_WIDTH_JOINER ||
			(length === 1 && isRegionalIndicator(previous) && isRegionalIndicator(codePoint)) ||
			EXTENDING_RANGES.some(([min, max]) => codePoint >= min && codePoint <= max);
		if (!isJoined) break;
		[previous, position] = [codePoint, utf8.offset(text, 2, position)!];
	}
	return position;
}

function iterateGraphemes(text: string, first = 1, last = -1): Callback {
	const endPosition = last < 0 ? text.size() + last + 1 : math.min(last, text.size());
	let position = first;
	return (): LuaTuple<[number?, number?]> => {
		const startPosition = position;
		if (startPosition > endPosition) return $tuple();
		position = findGraphemeEnd(text, startPosition);
		return $tuple(startPosition, position - 1);
	};
}

function normalizeUnicode(text: string): string {
	return text.find("[\x80-\xFF]")[0] === undefined ? text : throwNotSimulated("Unicode normalization");
}

const toScriptValue = (value: unknown): unknown =>
	type(value) === "vector" ? fromNative(value as NativeVector) : value;

/** In the engine, a `vector` is a Vector3. */
function createVectorLibrary(): object {
	const library = new Map<string, unknown>([["lerp", (a: Vector3, b: Vector3, alpha: number) => a.Lerp(b, alpha)]]);
	for (const [name, member] of BUILTINS.vector as Map<string, unknown>) {
		const wrapper = withPackedArgs((args) => {
			for (const index of $range(1, args.n))
				if (getTypeName(args[index]) === "Vector3") args[index] = toNative(args[index]);
			return toScriptValue((member as (args: unknown) => unknown)(unpackAll(args)));
		});
		library.set(name, typeIs(member, "function") ? wrapper : toScriptValue(member));
	}
	return table.freeze(library);
}

export const MATH_POLYFILLS = {
	e: math.exp(1),
	nan: 0 / 0,
	phi: (1 + math.sqrt(5)) / 2,
	sqrt2: math.sqrt(2),
	tau: 2 * math.pi,
	isnan: (value: number) => value !== value,
	isinf: (value: number) => math.abs(value) === math.huge,
	isfinite: (value: number) => math.abs(value) < math.huge,
};

const doNothing = (): void => {};
const getVersion = (): string => "0.0.0.0";

export const LIBRARY_GLOBALS: Globals = {
	_VERSION: "Luau",
	version: getVersion,
	Version: getVersion,
	ypcall: BUILTINS.pcall,
	printidentity: doNothing,
	collectgarbage: (option: unknown) =>
		option === "count" ? gcinfo() : throwError("collectgarbage must be called with 'count'; use gcinfo() instead"),
	settings: () => throwNotSimulated("settings()"),
	InstanceHandle: INSTANCE_HANDLE_LIBRARY,
	vector: createVectorLibrary(),
	utf8: table.freeze({
		...(BUILTINS.utf8 as object),
		graphemes: iterateGraphemes,
		nfcnormalize: normalizeUnicode,
		nfdnormalize: normalizeUnicode,
	}),
	debug: table.freeze({
		...(BUILTINS.debug as object),
		profilebegin: doNothing,
		profileend: doNothing,
		setmemorycategory: doNothing,
		resetmemorycategory: doNothing,
		getmemorycategory: () => "",
	}),
};
