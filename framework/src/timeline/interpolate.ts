// An interpolation function for each type that tweens and timelines can animate. `alpha` may be outside 0 to 1.

export type Interpolator = (from: never, to: never, alpha: number) => unknown;

const MAX_KEYPOINT_COUNT = 20;

export function lerpNumber(from: number, to: number, alpha: number): number {
	return from + (to - from) * alpha;
}

export function callLerpMethod(from: Vector3, to: Vector3, alpha: number): Vector3 {
	return from.Lerp(to, alpha);
}

function switchAtMidpoint(from: unknown, to: unknown, alpha: number): unknown {
	return alpha < 0.5 ? from : to;
}

interface Keypoint {
	Time: number;
}

/** Returns the keypoints before and after `time`, and the fraction of the interval between them that has elapsed. */
function findSurroundingKeypoints<T extends Keypoint>(keypoints: readonly T[], time: number): [T, T, number] {
	const index = math.max(
		1,
		keypoints.findIndex((keypoint) => keypoint.Time >= time),
	);
	const [before, after] = [keypoints[index - 1], keypoints[index]];
	return [before, after, after.Time > before.Time ? (time - before.Time) / (after.Time - before.Time) : 1];
}

/** Returns the union of both sequences' times, or evenly spaced times if the union exceeds MAX_KEYPOINT_COUNT. */
function mergeKeypointTimes(from: readonly Keypoint[], to: readonly Keypoint[]): number[] {
	const times = [...new Set([...from, ...to].map((keypoint) => keypoint.Time))].sort();
	return times.size() <= MAX_KEYPOINT_COUNT
		? times
		: table.create(MAX_KEYPOINT_COUNT, 0).map((_, index) => index / (MAX_KEYPOINT_COUNT - 1));
}

function sampleNumberSequence(
	keypoints: readonly NumberSequenceKeypoint[],
	time: number,
	field: "Value" | "Envelope",
): number {
	const [before, after, fraction] = findSurroundingKeypoints(keypoints, time);
	return lerpNumber(before[field], after[field], fraction);
}

function sampleColorSequence(keypoints: readonly ColorSequenceKeypoint[], time: number): Color3 {
	const [before, after, fraction] = findSurroundingKeypoints(keypoints, time);
	return before.Value.Lerp(after.Value, fraction);
}

export const INTERPOLATORS: Partial<Record<keyof CheckableTypes, Interpolator>> = {
	number: lerpNumber,
	boolean: switchAtMidpoint,
	EnumItem: switchAtMidpoint,
	CFrame: callLerpMethod,
	Color3: callLerpMethod,
	UDim2: callLerpMethod,
	Vector2: callLerpMethod,
	Vector3: callLerpMethod,
	UDim: (from: UDim, to: UDim, alpha) =>
		new UDim(lerpNumber(from.Scale, to.Scale, alpha), lerpNumber(from.Offset, to.Offset, alpha)),
	Rect: (from: Rect, to: Rect, alpha) => new Rect(from.Min.Lerp(to.Min, alpha), from.Max.Lerp(to.Max, alpha)),
	Vector2int16: (from: Vector2int16, to: Vector2int16, alpha) =>
		new Vector2int16(lerpNumber(from.X, to.X, alpha), lerpNumber(from.Y, to.Y, alpha)),
	NumberRange: (from: NumberRange, to: NumberRange, alpha) => {
		const min = lerpNumber(from.Min, to.Min, alpha);
		return new NumberRange(min, math.max(min, lerpNumber(from.Max, to.Max, alpha)));
	},
	NumberSequence: ({ Keypoints: from }: NumberSequence, { Keypoints: to }: NumberSequence, alpha) =>
		new NumberSequence(
			mergeKeypointTimes(from, to).map((time) => {
				const value = lerpNumber(
					sampleNumberSequence(from, time, "Value"),
					sampleNumberSequence(to, time, "Value"),
					alpha,
				);
				const envelope = lerpNumber(
					sampleNumberSequence(from, time, "Envelope"),
					sampleNumberSequence(to, time, "Envelope"),
					alpha,
				);
				return new NumberSequenceKeypoint(time, value, math.max(0, envelope));
			}),
		),
	ColorSequence: ({ Keypoints: from }: ColorSequence, { Keypoints: to }: ColorSequence, alpha) =>
		new ColorSequence(
			mergeKeypointTimes(from, to).map(
				(time) =>
					new ColorSequenceKeypoint(
						time,
						sampleColorSequence(from, time).Lerp(sampleColorSequence(to, time), math.clamp(alpha, 0, 1)),
					),
			),
		),
};
