// The position of a sound, a video or an animation. It is computed from the clock on demand, so playback has no per-frame cost.
import type { World } from "../object-model";

/** A part of an asset, in asset seconds. */
export interface PlaybackRange {
	startPosition: number;
	/** Where a loop continues after `endPosition`. */
	loopPosition: number;
	endPosition: number;
}

export interface PlaybackMotion {
	/** Asset seconds per virtual second. 0 while paused. */
	rate: number;
	length: number;
	isLooped: boolean;
	/** Default: the whole asset. */
	range?: PlaybackRange;
	/** Whether a loop carries over the excess of a position that was set beyond its end. */
	wrapsExcess?: boolean;
}

/** Positions are rounded to nanoseconds, which removes the clock's floating-point error. */
const POSITION_SCALE = 1e9;

function createBoundaryCallbacks(): Map<number, Array<() => void>> {
	return new Map();
}

/** Like `runAfter`, but callbacks with the same due time run in reverse order, as recorded in Studio for sounds. */
function scheduleBoundary(world: World, seconds: number, callback: () => void): void {
	const callbacksByTime = world.getState(createBoundaryCallbacks);
	const dueTime = world.context.time + seconds;
	if (callbacksByTime.get(dueTime)?.push(callback) !== undefined) return;
	const callbacks = [callback];
	callbacksByTime.set(dueTime, callbacks);
	world.scheduler.runAfter(seconds, () => {
		callbacksByTime.delete(dueTime);
		for (const index of $range(callbacks.size() - 1, 0, -1)) callbacks[index]();
	});
}

export class Playhead {
	/** The position at `baseTime`, as it was set: it may be outside the asset. */
	private basePosition = 0;
	private baseTime = 0;
	private motion: PlaybackMotion = { rate: 0, length: 0, isLooped: false };
	/** 0 until the asset has loaded, and otherwise the rate of `motion`. */
	private rate = 0;
	private revision = 0;

	constructor(
		private readonly world: World,
		private readonly onEnd: () => void,
		private readonly onLoop: () => void,
		/** Returns how long playback stalls after a start or a seek, in seconds. */
		private readonly sampleDelay?: () => number,
	) {}

	getPosition(): number {
		const elapsedSeconds = this.world.context.time - this.baseTime;
		return this.rate === 0 || elapsedSeconds <= 0 ? this.basePosition : this.computePosition(elapsedSeconds);
	}

	/** Continues with `motion` from `position`, or from the current position. */
	setMotion(motion: PlaybackMotion, position?: number): void {
		const isMoving = motion.rate !== 0 && motion.length > 0;
		const isStarting = isMoving && this.rate === 0;
		const minPosition = isStarting ? (motion.range?.startPosition ?? 0) : -math.huge;
		this.applyMotion(
			motion,
			position ?? math.max(this.getPosition(), minPosition),
			isStarting || (isMoving && position !== undefined) ? this.sampleDelay?.() : undefined,
		);
	}

	seek(position: number): void {
		this.setMotion(this.motion, position);
	}

	/** Returns `basePosition`, moved into the range that plays. */
	private getOrigin(): number {
		const { length, range, wrapsExcess } = this.motion;
		const origin = math.max(this.basePosition, range?.startPosition ?? 0);
		return wrapsExcess === true ? origin : math.min(origin, range?.endPosition ?? length);
	}

	private computePosition(elapsedSeconds: number): number {
		const { length, isLooped, range } = this.motion;
		const endPosition = range?.endPosition ?? length;
		const position = math.round((this.getOrigin() + elapsedSeconds * this.rate) * POSITION_SCALE) / POSITION_SCALE;
		if (!isLooped || (position >= 0 && position < endPosition)) return math.clamp(position, 0, endPosition);
		const loopPosition = range?.loopPosition ?? 0;
		return loopPosition + ((position - loopPosition) % (endPosition - loopPosition));
	}

	/** Without `delay`, a delay that is still pending remains in effect. */
	private applyMotion(motion: PlaybackMotion, position: number, delay?: number): void {
		const { world } = this;
		const { length, range } = motion;
		const { time } = world.context;
		const rate = length > 0 ? motion.rate : 0;
		[this.motion, this.rate, this.basePosition] = [motion, rate, position];
		this.baseTime = delay === undefined ? math.max(this.baseTime, time) : time + delay;
		const revision = ++this.revision;
		if (rate === 0) return;
		const endPosition = range?.endPosition ?? length;
		const distance = rate > 0 ? endPosition - this.getOrigin() : this.getOrigin();
		scheduleBoundary(world, this.baseTime - time + (distance > 0 ? distance / math.abs(rate) : 0), () => {
			if (revision !== this.revision) return;
			if (!motion.isLooped) return this.onEnd();
			// A rounding error can make the timer fire when the position is just before the end.
			const currentPosition = this.computePosition(math.max(0, world.context.time - this.baseTime));
			const isBeforeEnd = (rate > 0 ? endPosition - currentPosition : currentPosition) < 1e-6;
			const restartPosition = rate > 0 ? (range?.loopPosition ?? 0) : endPosition;
			this.applyMotion(motion, isBeforeEnd ? restartPosition : currentPosition);
			this.onLoop();
		});
	}
}

/** The maximum fraction by which a device's seek delay varies between seeks. */
const SEEK_DELAY_JITTER = 0.1;

/** Returns a function that samples the seek delay of the world's device, in seconds. */
export function createSeekDelaySampler({ device, random }: World): () => number {
	return () => (device.seekDelay > 0 ? device.seekDelay * random.NextNumber(1 - SEEK_DELAY_JITTER, 1) : 0);
}
