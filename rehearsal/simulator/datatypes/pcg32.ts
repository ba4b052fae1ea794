// PCG32 (XSH RR), the generator behind the engine's Random and math.random. Its 64-bit state is held in two 32-bit words.

const [WORD_RANGE, HALF_WORD_RANGE] = [2 ** 32, 2 ** 16];
const [MULTIPLIER_HIGH, MULTIPLIER_LOW] = [0x5851f42d, 0x4c957f2d];
const INCREMENT = 105;

export type PcgState = [high: number, low: number];

/** Returns the low word of `a * b`. The factors are split so that no product exceeds double precision. */
function multiplyWords(a: number, b: number): number {
	const aLow = a % HALF_WORD_RANGE;
	return (((((a - aLow) / HALF_WORD_RANGE) * b) % HALF_WORD_RANGE) * HALF_WORD_RANGE + aLow * b) % WORD_RANGE;
}

/** Advances `state`, and returns the next 32-bit output. */
export function advancePcg(state: PcgState): number {
	const [high, low] = state;
	const upperProduct = bit32.rshift(low, 16) * MULTIPLIER_LOW;
	const lowSum =
		(upperProduct % HALF_WORD_RANGE) * HALF_WORD_RANGE + (low % HALF_WORD_RANGE) * MULTIPLIER_LOW + INCREMENT;
	const carry = upperProduct.idiv(HALF_WORD_RANGE) + lowSum.idiv(WORD_RANGE);
	state[0] = (carry + multiplyWords(high, MULTIPLIER_LOW) + multiplyWords(low, MULTIPLIER_HIGH)) % WORD_RANGE;
	state[1] = lowSum % WORD_RANGE;
	const mixedHigh = bit32.bxor(high, bit32.rshift(high, 18));
	const mixedLow = bit32.bxor(low, bit32.rshift(low, 18), bit32.lshift(high, 14));
	return bit32.rrotate(bit32.bor(bit32.rshift(mixedLow, 27), bit32.lshift(mixedHigh, 5)), bit32.rshift(high, 27));
}

/** `seed` is an integer, which may be negative. */
export function createPcgState(seed: number): PcgState {
	const lowSum = (seed % WORD_RANGE) + INCREMENT;
	const state: PcgState = [(seed.idiv(WORD_RANGE) + lowSum.idiv(WORD_RANGE)) % WORD_RANGE, lowSum % WORD_RANGE];
	advancePcg(state);
	return state;
}
