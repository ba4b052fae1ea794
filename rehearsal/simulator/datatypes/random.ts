// Seeded randomness. A seed from a script produces the engine's sequence. The simulator's own draws use a faster generator.
import { throwError } from "../host/errors";
import { checkType, defineDatatype } from "./define";
import { truncate } from "./layout";
import { advancePcg, createPcgState, PcgState } from "./pcg32";
import { createVector3 } from "./vectors";

const UINT32_RANGE = 2 ** 32;
const WARM_UP_ITERATIONS = 15;

/** The state of the SFC32 ("small fast counting") generator, which needs only additions and shifts. */
type GeneratorState = [a: number, b: number, c: number, counter: number];

function advanceState(state: GeneratorState): number {
	const [a, b, c, counter] = state;
	const result = (a + b + counter) % UINT32_RANGE;
	state[0] = bit32.bxor(b, bit32.rshift(b, 9));
	state[1] = (c + bit32.lshift(c, 3)) % UINT32_RANGE;
	state[2] = (bit32.lrotate(c, 21) + result) % UINT32_RANGE;
	state[3] = (counter + 1) % UINT32_RANGE;
	return result / UINT32_RANGE;
}

/** `offset` is added to each random fraction of the fast generator, modulo 1. It is false for the engine's generator. */
type RandomData = [state: GeneratorState | PcgState, offset: number | false];

/** Returns a fraction with 32 random bits. */
function nextFraction([state, offset]: RandomData): number {
	return offset === false
		? advancePcg(state as PcgState) / UINT32_RANGE
		: (advanceState(state as GeneratorState) + offset) % 1;
}

/** The bounds may be in either order. */
function nextNumber(generator: RandomData, first?: number, last?: number): number {
	if ((first === undefined) !== (last === undefined)) throwError("Random:NextNumber requires 0 or 2 arguments");
	const lowBits = generator[1] === false ? nextFraction(generator) / UINT32_RANGE : 0;
	const fraction = lowBits + nextFraction(generator);
	return first === undefined ? fraction : math.min(first, last!) + fraction * math.abs(last! - first);
}

/** The bounds may be in either order. */
function nextInteger(generator: RandomData, first: number, last: number): number {
	const a = truncate(tonumber(first) ?? checkType(first, "number", "NextInteger"));
	const b = truncate(tonumber(last) ?? checkType(last, "number", "NextInteger"));
	return math.min(a, b) + math.floor(nextFraction(generator) * (math.abs(b - a) + 1));
}

const wrapRandom: (fields: object) => Random = defineDatatype<Random>("Random", {
	methods: {
		NextNumber: nextNumber,
		NextInteger: nextInteger,
		NextUnitVector: (generator: RandomData) => {
			const angle = 2 * math.pi * nextFraction(generator);
			const height = 2 * nextFraction(generator) - 1;
			const radius = math.sqrt(1 - height * height);
			return createVector3(radius * math.cos(angle), radius * math.sin(angle), height);
		},
		Shuffle: (generator: RandomData, items: defined[]) => {
			for (const index of $range(0, items.size() - 1))
				if (items[index] === undefined)
					throwError(
						"Attempted to shuffle table containing nil values. This is not allowed because the table length may change.",
					);
			for (const index of $range(items.size() - 1, 1, -1)) {
				const swapIndex = nextInteger(generator, 0, index);
				[items[index], items[swapIndex]] = [items[swapIndex], items[index]];
			}
		},
		Clone: (generator: RandomData) => wrapRandom([table.clone(generator[0]), generator[1]]),
	},
});

/** Implements `Random.new(seed)` and `math.randomseed`. */
export function createEngineRandom(seed: number): Random {
	return wrapRandom([createPcgState(truncate(tonumber(seed) ?? checkType(seed, "number", "new"))), false]);
}

export function createSeededRandom(seed: number, offset = 0): Random {
	const integerSeed = math.floor(checkType(seed, "number", "Random.new"));
	const state: GeneratorState = [
		0,
		integerSeed % UINT32_RANGE,
		math.floor(integerSeed / UINT32_RANGE) % UINT32_RANGE,
		1,
	];
	for (const _ of $range(1, WARM_UP_ITERATIONS)) advanceState(state);
	return wrapRandom([state, offset]);
}

/** Returns an independent generator, so that one subsystem's use of randomness does not change another's sequence. */
export function forkRandom(parent: Random): Random {
	return createSeededRandom(parent.NextInteger(0, UINT32_RANGE - 1));
}

export function generateGuid(random: Random): string {
	return "xxxxxxxx-xxxx-4xxx-axxx-xxxxxxxxxxxx".gsub("x", () => "%x".format(random.NextInteger(0, 15)))[0];
}
