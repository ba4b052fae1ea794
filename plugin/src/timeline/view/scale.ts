// Converts between times and horizontal pixel positions, for the current scroll position and zoom.

export interface TimeScale {
	/** The time at the left edge, after the inset. */
	startTime: number;
	pixelsPerSecond: number;
}

/** Pixels before `startTime`, so that a key at time 0 is fully visible. */
export const START_INSET = 12;
const END_INSET = 28;
const MAX_PIXELS_PER_SECOND = 2400;
/** At minimum zoom, the view spans this multiple of the timeline's extent. */
const MAX_VIEW_TO_EXTENT_RATIO = 2;
const MIN_LABEL_SPACING_PIXELS = 64;
/** The seconds between two ruler labels, and the number of ticks in that interval. */
const RULER_STEPS: ReadonlyArray<readonly [seconds: number, ticks: number]> = [
	[0.05, 5],
	[0.1, 5],
	[0.25, 5],
	[0.5, 5],
	[1, 4],
	[2, 4],
	[5, 5],
	[10, 5],
	[30, 6],
	[60, 6],
	[120, 4],
	[300, 5],
	[600, 5],
];

export function timeToX({ startTime, pixelsPerSecond }: TimeScale, time: number): number {
	return START_INSET + (time - startTime) * pixelsPerSecond;
}

export function xToTime({ startTime, pixelsPerSecond }: TimeScale, x: number): number {
	return startTime + (x - START_INSET) / pixelsPerSecond;
}

export function fitScale(from: number, to: number, width: number): TimeScale {
	const pixelsPerSecond = math.max(width - START_INSET - END_INSET, 1) / math.max(to - from, 0.01);
	return { startTime: from, pixelsPerSecond: math.min(pixelsPerSecond, MAX_PIXELS_PER_SECOND) };
}

/** Clamps the scroll position so that part of the timeline, which ends at `extentSeconds`, stays visible. */
export function clampScale({ startTime, pixelsPerSecond }: TimeScale, extentSeconds: number, width: number): TimeScale {
	return {
		startTime: math.clamp(startTime, 0, math.max(0, extentSeconds - width / 2 / pixelsPerSecond)),
		pixelsPerSecond,
	};
}

/** Zooms by `factor`, and keeps the time under `x` at the same position. */
export function zoomScale(
	scale: TimeScale,
	factor: number,
	x: number,
	extentSeconds: number,
	width: number,
): TimeScale {
	const minPixelsPerSecond = fitScale(0, extentSeconds * MAX_VIEW_TO_EXTENT_RATIO, width).pixelsPerSecond;
	const pixelsPerSecond = math.clamp(scale.pixelsPerSecond * factor, minPixelsPerSecond, MAX_PIXELS_PER_SECOND);
	return clampScale(
		{ startTime: xToTime(scale, x) - (x - START_INSET) / pixelsPerSecond, pixelsPerSecond },
		extentSeconds,
		width,
	);
}

/**
 * Returns `scale` itself if `time` is visible. Otherwise scrolls to 0 if that shows it, or else puts it near the left.
 */
export function scrollScaleToTime(scale: TimeScale, time: number, width: number): TimeScale {
	const x = timeToX(scale, time);
	if (x >= 0 && x <= width - START_INSET) return scale;
	const isOnFirstPage = timeToX({ ...scale, startTime: 0 }, time) <= width - START_INSET;
	return { ...scale, startTime: isOnFirstPage ? 0 : time - width / 10 / scale.pixelsPerSecond };
}

export function getRulerStep({ pixelsPerSecond }: TimeScale): readonly [seconds: number, ticks: number] {
	const minIntervalSeconds = MIN_LABEL_SPACING_PIXELS / pixelsPerSecond;
	return (
		RULER_STEPS.find(([seconds]) => seconds >= minIntervalSeconds) ?? [
			1800 * 2 ** math.ceil(math.log(minIntervalSeconds / 1800, 2)),
			6,
		]
	);
}
