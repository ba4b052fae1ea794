// Compares key values with a tolerance for their stored precision and for 32-bit arithmetic.
import type { KeyValue } from "./types";
import { serializeValue } from "./values";

const ABSOLUTE_TOLERANCE = 1e-3;
const RELATIVE_TOLERANCE = 2e-6;

function areStoredValuesClose(a: unknown, b: unknown): boolean {
	if (typeIs(a, "number") && typeIs(b, "number"))
		return math.abs(a - b) <= ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * math.abs(a);
	if (!typeIs(a, "table") || !typeIs(b, "table")) return a === b;
	const [first, second] = [a as defined[], b as defined[]];
	return (
		first.size() === second.size() && first.every((element, index) => areStoredValuesClose(element, second[index]))
	);
}

export function areCFramesClose(a: CFrame, b: CFrame, toleranceStuds = ABSOLUTE_TOLERANCE): boolean {
	return (
		a.Position.sub(b.Position).Magnitude <= toleranceStuds + RELATIVE_TOLERANCE * a.Position.Magnitude &&
		a.XVector.sub(b.XVector).Magnitude <= ABSOLUTE_TOLERANCE &&
		a.YVector.sub(b.YVector).Magnitude <= ABSOLUTE_TOLERANCE
	);
}

/** Returns the number that equals `value` modulo `cycle` and is nearest to `reference`. A tie keeps the sign of their difference. */
export function unwrapNumber(value: number, reference: number, cycle: number): number {
	const cycleCount = (value - reference) / cycle;
	return value - cycle * math.sign(cycleCount) * math.ceil(math.abs(cycleCount) - 0.5);
}

/** With a `cycle`, numbers are compared modulo it. */
export function areValuesClose(a: KeyValue, b: KeyValue, cycle?: number): boolean {
	if (typeOf(a) !== typeOf(b)) return false;
	if (typeIs(a, "CFrame")) return areCFramesClose(a, b as CFrame);
	if (cycle !== undefined && typeIs(a, "number")) return areStoredValuesClose(a, unwrapNumber(b as number, a, cycle));
	return areStoredValuesClose(serializeValue(a), serializeValue(b));
}
