// The easing functions of keyframes. They match Moon Animator's, several of which the engine does not have.
import type { Ease, EaseDirection, EaseStyle } from "./types";

/** Maps progress to alpha. Both are 0 at one key and 1 at the next, and the alpha may overshoot in between. */
export type EasingFunction = (progress: number) => number;

export const EASE_STYLES: readonly EaseStyle[] = [
	"Linear",
	"Hold",
	"Smooth",
	"Sine",
	"Quad",
	"Cubic",
	"Quart",
	"Quint",
	"Sextic",
	"Circ",
	"Expo",
	"Back",
	"Bounce",
	"Elastic",
];
export const EASE_DIRECTIONS: readonly EaseDirection[] = ["In", "Out", "InOut", "OutIn"];

export const DEFAULT_OVERSHOOT = 1.70158;
export const DEFAULT_AMPLITUDE = 1;
export const DEFAULT_PERIOD = 0.3;

const ALPHA_SAMPLE_COUNT = 8;
const MAX_PARTIAL_ALPHA = 20;

const EXPONENT_BY_STYLE: Partial<Record<EaseStyle, number>> = { Quad: 2, Cubic: 3, Quart: 4, Quint: 5, Sextic: 6 };

export function hasDirection(style: EaseStyle): boolean {
	return style !== "Linear" && style !== "Hold" && style !== "Smooth";
}

function easeOutBounce(x: number): number {
	if (x < 4 / 11) return 7.5625 * x ** 2;
	if (x < 8 / 11) return 7.5625 * (x - 6 / 11) ** 2 + 3 / 4;
	if (x < 10 / 11) return 7.5625 * (x - 9 / 11) ** 2 + 15 / 16;
	return 7.5625 * (x - 21 / 22) ** 2 + 63 / 64;
}

function createElasticIn({ amplitude = DEFAULT_AMPLITUDE, period = DEFAULT_PERIOD, direction }: Ease): EasingFunction {
	const effectiveAmplitude = direction === "OutIn" ? 2 * amplitude : amplitude;
	const effectivePeriod = period !== 0 ? period : direction === "InOut" ? 0.45 : DEFAULT_PERIOD;
	const phaseShift =
		effectiveAmplitude < 1
			? effectivePeriod / 4
			: (effectivePeriod * math.asin(1 / effectiveAmplitude)) / (2 * math.pi);
	return (x) => {
		if (x <= 0 || x >= 1) return math.clamp(x, 0, 1);
		// With an amplitude below 1, the curve must still end at the key's value.
		const currentAmplitude =
			effectiveAmplitude < 1
				? 1 + (effectiveAmplitude - 1) * math.min(1, (1 - x) / phaseShift)
				: effectiveAmplitude;
		return (
			-currentAmplitude * 2 ** (10 * (x - 1)) * math.sin((2 * math.pi * (x - 1 - phaseShift)) / effectivePeriod)
		);
	};
}

function createEaseIn(ease: Ease): EasingFunction {
	const { style, direction, overshoot = DEFAULT_OVERSHOOT } = ease;
	if (style === "Sine") return (x) => 1 - math.cos((math.pi * x) / 2);
	if (style === "Circ") return (x) => 1 - math.sqrt(math.max(0, 1 - x * x));
	if (style === "Expo") return (x) => (x <= 0 ? 0 : 2 ** (10 * (x - 1)));
	if (style === "Bounce") return (x) => 1 - easeOutBounce(1 - x);
	if (style === "Elastic") return createElasticIn(ease);
	if (style === "Back") {
		const effectiveOvershoot = direction === "InOut" ? overshoot * 1.525 : overshoot;
		return (x) => (effectiveOvershoot + 1) * x ** 3 - effectiveOvershoot * x ** 2;
	}
	const exponent = EXPONENT_BY_STYLE[style]!;
	return (x) => x ** exponent;
}

const easeLinear: EasingFunction = (x) => x;
const easeHold: EasingFunction = (x) => (x < 1 ? 0 : 1);
const easeSmoothstep: EasingFunction = (x) => x * x * (3 - 2 * x);

/** For Smooth, it returns the curve between two keys without neighbors. */
export function createEasing(ease: Ease | undefined): EasingFunction {
	if (ease === undefined || ease.style === "Linear") return easeLinear;
	if (ease.style === "Hold") return easeHold;
	if (ease.style === "Smooth") return easeSmoothstep;
	const easeIn = createEaseIn(ease);
	if (ease.direction === "Out") return (x) => 1 - easeIn(1 - x);
	if (ease.direction === "InOut") return (x) => (x < 0.5 ? easeIn(2 * x) / 2 : 1 - easeIn(2 - 2 * x) / 2);
	if (ease.direction === "OutIn") return (x) => (x < 0.5 ? 1 - easeIn(1 - 2 * x) : 1 + easeIn(2 * x - 1)) / 2;
	return easeIn;
}

/** Returns the part of `easing` between two progress values, stretched so that it runs from 0 to 1. */
export function createPartialEasing(easing: EasingFunction, from: number, to: number): EasingFunction {
	if (from === 0 && to === 1) return easing;
	const startAlpha = easing(from);
	const alphaSpan = easing(to) - startAlpha;
	const partialEasing: EasingFunction = (x) => (easing(from + (to - from) * x) - startAlpha) / alphaSpan;
	// Back, Bounce and Elastic may end a part where they began it, and stretching would then amplify them without limit.
	for (const index of $range(1, ALPHA_SAMPLE_COUNT - 1))
		if (!(math.abs(partialEasing(index / ALPHA_SAMPLE_COUNT)) <= MAX_PARTIAL_ALPHA)) return easeLinear;
	return partialEasing;
}

export function isSameEase(a: Ease | undefined, b: Ease | undefined): boolean {
	return (
		(a?.style ?? "Linear") === (b?.style ?? "Linear") &&
		(a?.direction ?? "In") === (b?.direction ?? "In") &&
		a?.overshoot === b?.overshoot &&
		a?.amplitude === b?.amplitude &&
		a?.period === b?.period
	);
}
