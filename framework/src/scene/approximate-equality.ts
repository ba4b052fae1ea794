// Compares property values that the engine may have rounded.

/** The engine rounds ClockTime to the second, and colors to 1/255. */
const TOLERANCE = 1e-3;

export function isApproximatelyEqual(a: unknown, b: unknown): boolean {
	if (a === b) return true;
	if (typeIs(a, "number") && typeIs(b, "number")) return math.abs(a - b) < TOLERANCE;
	if (typeIs(a, "Color3") && typeIs(b, "Color3")) return a.ToHex() === b.ToHex();
	if (typeIs(a, "Vector3") && typeIs(b, "Vector3")) return a.sub(b).Magnitude < TOLERANCE;
	return (
		typeIs(a, "CFrame") &&
		typeIs(b, "CFrame") &&
		isApproximatelyEqual(a.Position, b.Position) &&
		isApproximatelyEqual(a.XVector, b.XVector) &&
		isApproximatelyEqual(a.YVector, b.YVector)
	);
}
