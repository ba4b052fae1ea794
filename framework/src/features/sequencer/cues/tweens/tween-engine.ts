//!native
//!optimize 2
// Writes the properties of all running tweens. Engine tweens cannot seek, so values are computed from scene time alone.
import { getAncestorCount } from "../../../../scene/layout";
import type { CallbackInvoker, CueLabel } from "../callback-invoker";
import { lerpNumber, callLerpMethod } from "../../../../timeline/interpolate";
import { OriginalValues } from "./original-values";
import { PropertyTable, readTarget, TweenTarget, writeTarget } from "./targets";
import { EasingFunction, getAlpha, isSameTiming, TweenTiming } from "./timing";

/** A validated Schema:tween cue. */
export interface TweenDefinition {
	label: CueLabel;
	object: Instance;
	targets: TweenTarget[];
	timing: TweenTiming;
}

/** The progress of all tweens with the same start time and timing. It is computed once per frame. */
interface SharedProgress {
	startTime: number;
	timing: TweenTiming;
	/** The duration of the first forward movement, or 0 if there is a delay. It selects the fast path in `step`. */
	forwardSeconds: number;
	ease: EasingFunction;
	alpha: number;
	tweenCount: number;
}

/** Animates one property from one start time, until the tween ends or a later tween replaces it. */
export interface PropertyTween {
	object: PropertyTable;
	property: string;
	startValue: unknown;
	/** For a number: the goal minus the start value. */
	numberDelta?: number;
	/** For a type with a Lerp method: the goal. */
	lerpGoal?: unknown;
	progress: SharedProgress;
	target: TweenTarget;
	label: CueLabel;
	isRunning: boolean;
	/** True during the first delay, in which the property is not written and the start value has not been read. */
	isDelayed: boolean;
	/** If true, the final value is written regardless of the time. */
	isFinished: boolean;
}

/** In normal playback a callback sees tweens up to one frame old, so catching up allows the same error. */
const CATCH_UP_TOLERANCE_SECONDS = 1 / 60;

function writeTween({ target, startValue }: PropertyTween, alpha: number): void {
	writeTarget(
		target,
		alpha === 1 ? target.goal : target.interpolate(startValue as never, target.goal as never, alpha),
	);
}

/** Equivalent to `writeTween` for each tween, with the most common types inlined. */
function writeAllTweens(tweens: readonly PropertyTween[]): void {
	for (const tween of tweens) {
		const { numberDelta } = tween;
		const { alpha } = tween.progress;
		if (numberDelta !== undefined)
			tween.object[tween.property] = (tween.startValue as number) + numberDelta * alpha;
		else if (tween.lerpGoal === undefined || alpha === 1) writeTween(tween, alpha);
		else tween.object[tween.property] = (tween.startValue as Vector3).Lerp(tween.lerpGoal as Vector3, alpha);
	}
}

/** Like `filter`, without a new list. */
function filterInPlace<T extends defined>(array: T[], predicate: (element: T) => boolean): void {
	let keptCount = 0;
	for (const element of array) if (predicate(element)) array[keptCount++] = element;
	for (const _ of $range(keptCount + 1, array.size())) array.pop();
}

const isRunning = (tween: PropertyTween): boolean => tween.isRunning;
const isInUse = (progress: SharedProgress): boolean => progress.tweenCount > 0;

export class TweenEngine {
	readonly originalValues = new OriginalValues();
	/** In write order: pivots first, from outer to inner Models, and then the other properties in start order. */
	private readonly tweens: PropertyTween[] = [];
	private readonly sharedProgresses: SharedProgress[] = [];
	private readonly tweensByObject = new Map<Instance, PropertyTween[]>();
	/** The entries of `sharedProgresses` that start at `latestStartTime`. */
	private readonly latestProgressByDuration = new Map<number, SharedProgress>();
	private latestStartTime?: number;
	private runningPivotCount = 0;
	private needsCompaction = false;
	private lastCatchUpTime = -math.huge;

	constructor(private readonly invoker: CallbackInvoker) {}

	/** Replaces earlier tweens of the same properties. A tween with a delay moves only after `endDelay`. */
	start(definition: TweenDefinition, startTime: number): PropertyTween[] {
		const { object, targets, label } = definition;
		this.applyToObject(object, startTime);
		return targets.map((target) => {
			const { property, goal, interpolate } = target;
			const conflictingTween = this.tweensByObject.get(object)?.find((tween) => tween.property === property);
			if (conflictingTween !== undefined) this.removeTween(conflictingTween);
			const tween: PropertyTween = {
				object: object as unknown as PropertyTable,
				property,
				startValue: undefined,
				numberDelta: undefined,
				lerpGoal: interpolate === callLerpMethod && !target.isPivot ? goal : undefined,
				progress: this.getSharedProgress(startTime, definition.timing),
				target,
				label,
				isRunning: true,
				isDelayed: true,
				isFinished: false,
			};
			this.addTween(tween);
			if (definition.timing.delay === 0) this.startMoving(tween);
			return tween;
		});
	}

	/** Starts `tweens` from the values that their properties have at `time`, as the engine does after a delay. */
	endDelay(tweens: readonly PropertyTween[], time: number): void {
		if (!tweens.some(isRunning)) return;
		this.applyToObject(tweens[0].target.object, time);
		for (const tween of tweens) if (tween.isRunning) this.startMoving(tween);
	}

	finish(tweens: readonly PropertyTween[], time: number): void {
		if (!tweens.some(isRunning)) return;
		// Because of rounding, the elapsed time may be slightly less than totalSeconds.
		for (const tween of tweens) tween.isFinished = true;
		this.applyToObject(tweens[0].target.object, time);
		for (const tween of tweens) this.removeTween(tween);
	}

	step(time: number): void {
		const { tweens, sharedProgresses } = this;
		if (this.needsCompaction) {
			this.needsCompaction = false;
			filterInPlace(tweens, isRunning);
			filterInPlace(sharedProgresses, isInUse);
		}
		if (tweens[0] === undefined) return;
		for (const progress of sharedProgresses) {
			const elapsedSeconds = time - progress.startTime;
			const { forwardSeconds } = progress;
			progress.alpha =
				elapsedSeconds < forwardSeconds
					? progress.ease(elapsedSeconds / forwardSeconds)
					: getAlpha(progress.timing, elapsedSeconds);
		}
		// One pcall for all tweens is cheaper than one each. They are retried individually only after an error.
		if (!pcall(writeAllTweens, tweens)[0]) for (const tween of tweens) this.tryWrite(tween, tween.progress.alpha);
	}

	/**
	 * Call it before a callback that a join or seek has passed. All tweens are written, because it may read any
	 * property.
	 */
	catchUp(time: number): void {
		if (time >= this.lastCatchUpTime && time - this.lastCatchUpTime < CATCH_UP_TOLERANCE_SECONDS) return;
		this.lastCatchUpTime = time;
		this.step(time);
	}

	private getSharedProgress(startTime: number, timing: TweenTiming): SharedProgress {
		if (startTime !== this.latestStartTime) this.latestProgressByDuration.clear();
		this.latestStartTime = startTime;
		const existing = this.latestProgressByDuration.get(timing.duration);
		if (existing !== undefined && isInUse(existing) && isSameTiming(existing.timing, timing)) return existing;
		const forwardSeconds = timing.delay === 0 ? timing.duration : 0;
		const progress: SharedProgress = {
			startTime,
			timing,
			forwardSeconds,
			ease: timing.ease,
			alpha: 0,
			tweenCount: 0,
		};
		this.latestProgressByDuration.set(timing.duration, progress);
		this.sharedProgresses.push(progress);
		return progress;
	}

	private addTween(tween: PropertyTween): void {
		const { tweensByObject } = this;
		const { object, isPivot } = tween.target;
		tween.progress.tweenCount++;
		if (isPivot) this.runningPivotCount++;
		if (tweensByObject.has(object)) tweensByObject.get(object)!.push(tween);
		else tweensByObject.set(object, [tween]);
	}

	private startMoving(tween: PropertyTween): void {
		const { tweens } = this;
		const { object, isPivot, goal, interpolate } = tween.target;
		tween.isDelayed = false;
		tween.startValue = readTarget(tween.target);
		if (interpolate === lerpNumber) tween.numberDelta = (goal as number) - (tween.startValue as number);
		if (!isPivot) {
			tweens.push(tween);
			return;
		}
		const depth = getAncestorCount(object);
		const index = tweens.findIndex(
			(other) => other.isRunning && (!other.target.isPivot || getAncestorCount(other.target.object) > depth),
		);
		tweens.insert(index < 0 ? tweens.size() : index, tween);
	}

	/**
	 * Writes the tweens of `object` and its ancestor Models at exactly `time`, so the result does not depend on frame
	 * times.
	 */
	private applyToObject(object: Instance, time: number): void {
		const parent = this.runningPivotCount > 0 ? object.Parent : undefined;
		if (parent !== undefined) this.applyToObject(parent, time);
		const runningTweens = this.tweensByObject.get(object);
		if (runningTweens === undefined) return;
		for (const tween of table.clone(runningTweens)) {
			if (tween.isDelayed) continue;
			const { timing, startTime } = tween.progress;
			this.tryWrite(tween, tween.isFinished ? timing.finalProgress : getAlpha(timing, time - startTime));
		}
	}

	private tryWrite(tween: PropertyTween, alpha: number): void {
		const [succeeded, errorMessage] = pcall(writeTween, tween, alpha);
		if (succeeded) return;
		this.invoker.reportError(tween.label, "setting a property", errorMessage);
		this.removeTween(tween);
	}

	private removeTween(tween: PropertyTween): void {
		if (!tween.isRunning) return;
		const { object, isPivot } = tween.target;
		tween.isRunning = false;
		tween.progress.tweenCount--;
		if (isPivot) this.runningPivotCount--;
		this.needsCompaction = true;
		const runningTweens = this.tweensByObject.get(object)!;
		runningTweens.remove(runningTweens.indexOf(tween));
		if (runningTweens.isEmpty()) this.tweensByObject.delete(object);
	}
}
