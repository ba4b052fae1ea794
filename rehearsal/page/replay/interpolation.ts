// Interpolates values between two ticks, so that continuous motion plays smoothly.
import { Quaternion } from "three";

import type { RecordedValue } from "../../report/format";

const INTERPOLATED_PROPERTIES = new Set(
	"CFrame Size Color Transparency Brightness Range FieldOfView Width0 Width1 TextTransparency".split(" "),
);
/** A larger translation or rotation in one tick is a cut. The rotation limit is the cosine of half the angle. */
const MAX_STEP_STUDS = 20;
const MIN_ROTATION_COSINE = Math.cos(Math.PI / 6);

function interpolateCFrames(from: number[], to: number[], fraction: number): number[] | undefined {
	const [start, end] = [from, to].map((cframe) => new Quaternion().fromArray(cframe, 3));
	const translation = [0, 1, 2].map((axis) => to[axis] - from[axis]);
	if (Math.hypot(...translation) > MAX_STEP_STUDS || Math.abs(start.dot(end)) < MIN_ROTATION_COSINE) return undefined;
	return [
		...translation.map((length, axis) => from[axis] + length * fraction),
		...start.slerp(end, fraction).toArray(),
	];
}

/** Returns undefined if the value should change instantly. */
export function interpolateValue(
	property: string,
	from: RecordedValue,
	to: RecordedValue,
	fraction: number,
): RecordedValue | undefined {
	if (!INTERPOLATED_PROPERTIES.has(property)) return undefined;
	if (typeof from === "number" && typeof to === "number") return from + (to - from) * fraction;
	if (!Array.isArray(from) || !Array.isArray(to) || from.length !== to.length) return undefined;
	if (property === "CFrame") return interpolateCFrames(from, to, fraction);
	return from.map((component, index) => component + (to[index] - component) * fraction);
}
