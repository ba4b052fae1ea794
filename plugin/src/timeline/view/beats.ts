// The beat grid: its line spacing at a zoom level, and tempo estimation from taps.
import type { TimeScale } from "./scale";

export interface Tempo {
	beatsPerMinute: number;
	/** The time of the first beat of a bar. The grid extends in both directions from it. */
	firstBeat: number;
	beatsPerBar: number;
}

export const MIN_TEMPO_BPM = 20;
export const MAX_TEMPO_BPM = 400;
const MIN_BEAT_SPACING_PIXELS = 12;
const MIN_SUBDIVISION_SPACING_PIXELS = 24;
/** A longer interval starts a new series of taps. */
const MAX_TAP_INTERVAL_SECONDS = 60 / MIN_TEMPO_BPM;

/** Returns the beats between two grid lines: down to a quarter beat when zoomed in, and whole bars when zoomed out. */
export function getBeatsPerLine({ beatsPerMinute, beatsPerBar }: Tempo, { pixelsPerSecond }: TimeScale): number {
	const pixelsPerBeat = (60 / beatsPerMinute) * pixelsPerSecond;
	for (const beatFraction of [0.25, 0.5])
		if (pixelsPerBeat * beatFraction >= MIN_SUBDIVISION_SPACING_PIXELS) return beatFraction;
	if (pixelsPerBeat >= MIN_BEAT_SPACING_PIXELS) return 1;
	return (
		beatsPerBar * 2 ** math.max(0, math.ceil(math.log(MIN_BEAT_SPACING_PIXELS / (pixelsPerBeat * beatsPerBar), 2)))
	);
}

export function beatToTime({ beatsPerMinute, firstBeat }: Tempo, beat: number): number {
	return firstBeat + (beat * 60) / beatsPerMinute;
}

export function timeToBeat({ beatsPerMinute, firstBeat }: Tempo, time: number): number {
	return ((time - firstBeat) * beatsPerMinute) / 60;
}

export function appendTap(tapTimes: readonly number[], now: number): number[] {
	return tapTimes.isEmpty() || now - tapTimes[tapTimes.size() - 1] > MAX_TAP_INTERVAL_SECONDS
		? [now]
		: [...tapTimes, now];
}

/** Estimates the tempo by linear regression, which tolerates one mistimed tap. Returns nil for fewer than 3 taps. */
export function estimateTempo(tapTimes: readonly number[]): number | undefined {
	if (tapTimes.size() < 3) return undefined;
	const meanIndex = (tapTimes.size() - 1) / 2;
	let [covariance, variance] = [0, 0];
	tapTimes.forEach((tapTime, index) => {
		covariance += (index - meanIndex) * (tapTime - tapTimes[0]);
		variance += (index - meanIndex) ** 2;
	});
	return math.clamp(math.round((60 * variance) / covariance), MIN_TEMPO_BPM, MAX_TEMPO_BPM);
}
