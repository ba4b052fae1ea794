// The engine's easing curves, fitted to values recorded in Studio. They are Penner's equations, except that InOut uses
// the same parameters as In.

const BACK_OVERSHOOT = 1.70158;
const ELASTIC_PERIOD = 4 / 13;

function easeBounceOut(t: number): number {
	const getParabola = (center: number, minValue: number): number => 7.5625 * (t - center / 2.75) ** 2 + minValue;
	if (t < 1 / 2.75) return getParabola(0, 0);
	if (t < 2 / 2.75) return getParabola(1.5, 0.75);
	return t < 2.5 / 2.75 ? getParabola(2.25, 0.9375) : getParabola(2.625, 0.984375);
}

/** `period` is a fraction of the duration. */
export function easeElasticIn(t: number, period: number): number {
	return 2 ** (10 * (t - 1)) * math.cos(((t - 1) * 2 * math.pi) / period);
}

const EASE_IN: Record<string, (t: number) => number> = {
	Linear: (t) => t,
	Sine: (t) => 1 - math.cos((t * math.pi) / 2),
	Quad: (t) => t * t,
	Cubic: (t) => t ** 3,
	Quart: (t) => t ** 4,
	Quint: (t) => t ** 5,
	Exponential: (t) => 2 ** (10 * (t - 1)),
	Circular: (t) => 1 - math.sqrt(1 - t * t),
	Back: (t) => t * t * ((BACK_OVERSHOOT + 1) * t - BACK_OVERSHOOT),
	Elastic: (t) => easeElasticIn(t, ELASTIC_PERIOD),
	Bounce: (t) => 1 - easeBounceOut(1 - t),
};

/** Applies `easeIn`, a curve with the direction In, in `direction`. `alpha` is clamped. */
export function applyDirection(alpha: number, easeIn: (t: number) => number, direction: string): number {
	if (alpha <= 0) return 0;
	if (alpha >= 1) return 1;
	if (direction === "In") return easeIn(alpha);
	if (direction === "Out") return 1 - easeIn(1 - alpha);
	return alpha < 0.5 ? easeIn(alpha * 2) / 2 : 1 - easeIn(2 - alpha * 2) / 2;
}

export function applyEasing(alpha: number, style: string, direction: string): number {
	return applyDirection(alpha, EASE_IN[style], direction);
}
