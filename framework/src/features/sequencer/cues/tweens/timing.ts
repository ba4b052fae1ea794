//!native
//!optimize 2
// Computes a tween's progress and eased alpha from its TweenInfo, including the delay, repeats and reversal.
import { TweenService } from "@rbxts/services";

export type EasingFunction = (progress: number) => number;

/** The styles with a closed formula. Computing them here is cheaper than calling TweenService.GetValue. */
const EASE_IN_BY_STYLE: Partial<Record<Enum.EasingStyle["Name"], EasingFunction>> = {
	Sine: (progress) => 1 - math.cos((progress * math.pi) / 2),
	Quad: (progress) => progress * progress,
	Cubic: (progress) => progress ** 3,
	Quart: (progress) => progress ** 4,
	Quint: (progress) => progress ** 5,
};

const easingCache = new Map<Enum.EasingStyle, Map<Enum.EasingDirection, EasingFunction>>();

function createEasing(style: Enum.EasingStyle, direction: Enum.EasingDirection): EasingFunction {
	if (style === Enum.EasingStyle.Linear) return (progress) => progress;
	const easeIn = EASE_IN_BY_STYLE[style.Name];
	if (easeIn === undefined) return (progress) => TweenService.GetValue(progress, style, direction);
	if (direction === Enum.EasingDirection.In) return easeIn;
	if (direction === Enum.EasingDirection.Out) return (progress) => 1 - easeIn(1 - progress);
	return (progress) => (progress < 0.5 ? easeIn(2 * progress) / 2 : 1 - easeIn(2 - 2 * progress) / 2);
}

/** Returns the same function for the same style and direction, so results can be compared by identity. */
function getEasing(style: Enum.EasingStyle, direction: Enum.EasingDirection): EasingFunction {
	if (!easingCache.has(style)) easingCache.set(style, new Map());
	const byDirection = easingCache.get(style)!;
	if (!byDirection.has(direction)) byDirection.set(direction, createEasing(style, direction));
	return byDirection.get(direction)!;
}

export interface TweenTiming {
	duration: number;
	delay: number;
	/** The delay, the forward movement and, if the tween reverses, the backward movement. */
	cycleSeconds: number;
	/** math.huge if the tween repeats forever. */
	totalSeconds: number;
	/** The progress after the tween has ended. */
	finalProgress: number;
	ease: EasingFunction;
}

export function createTweenTiming(info: TweenInfo): TweenTiming {
	const { Time: duration, DelayTime: delay, Reverses: reverses, RepeatCount: repeatCount } = info;
	const cycleSeconds = delay + duration * (reverses ? 2 : 1);
	const totalSeconds = cycleSeconds === 0 ? 0 : repeatCount < 0 ? math.huge : cycleSeconds * (repeatCount + 1);
	const ease = getEasing(info.EasingStyle, info.EasingDirection);
	return { duration, delay, cycleSeconds, totalSeconds, finalProgress: reverses ? 0 : 1, ease };
}

export function isSameTiming(a: TweenTiming, b: TweenTiming): boolean {
	return (
		a.duration === b.duration &&
		a.delay === b.delay &&
		a.totalSeconds === b.totalSeconds &&
		a.finalProgress === b.finalProgress &&
		a.ease === b.ease
	);
}

/** Returns the progress before easing: 0 at the start value and 1 at the goal. */
export function getProgress(timing: TweenTiming, elapsedSeconds: number): number {
	if (elapsedSeconds >= timing.totalSeconds) return timing.finalProgress;
	const movingSeconds = (elapsedSeconds % timing.cycleSeconds) - timing.delay;
	// As in the engine, the final value of a cycle remains throughout the next delay.
	if (movingSeconds <= 0)
		return movingSeconds < 0 && elapsedSeconds >= timing.cycleSeconds ? timing.finalProgress : 0;
	const progress = movingSeconds / timing.duration;
	return progress <= 1 ? progress : 2 - progress;
}

/** Returns the progress after easing, which may overshoot. It is exactly 0 and 1 at the ends. */
export function getAlpha(timing: TweenTiming, elapsedSeconds: number): number {
	const progress = getProgress(timing, elapsedSeconds);
	return progress === 0 || progress === 1 ? progress : timing.ease(progress);
}
