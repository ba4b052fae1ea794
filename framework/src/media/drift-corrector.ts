// Decides when to seek a sound, a video or an animation that has drifted, and how far ahead. Players notice every seek, so
// it measures this device's seek latency, and backs off while seeks fail.
import { lazyImport } from "../core/lazy";

/** The drift correction parameters of one kind of media. */
export interface MediaProfile {
	/** Smaller drift is not corrected. */
	readonly toleranceSeconds: number;
	/** How long after a seek its result is measured. */
	readonly settleSeconds: number;
	/** A longer latency counts as a stall, unless the next seek has the same. */
	readonly maxSeekLatencySeconds: number;
	/** How long this device needs to resume after a seek. Nil until it has been measured. */
	seekLatencySeconds?: number;
}

const MAX_BACKOFF_SECONDS = 10;
/** Media that is in sync this long after a seek resets the backoff. */
const RECOVERY_SECONDS = 5;

const retry = lazyImport(() => import("../async/retry"));

export class DriftCorrector {
	private lastSeekTime = -math.huge;
	/** How far ahead the last seek aimed. Nil once its result has been measured. */
	private pendingLeadSeconds?: number;
	private lastMeasuredLatency = -math.huge;
	private failureCount = 0;
	private lastPosition?: number;

	constructor(readonly profile: MediaProfile) {}

	/** Records a seek at `time`, and returns how many seconds ahead it should aim. */
	recordSeek(time: number): number {
		this.lastSeekTime = time;
		this.lastPosition = undefined;
		this.pendingLeadSeconds = this.profile.seekLatencySeconds ?? 0;
		return this.pendingLeadSeconds;
	}

	/** Call it when the timeline jumps or pauses, which is not drift. */
	reset(): void {
		this.lastSeekTime = -math.huge;
		this.pendingLeadSeconds = this.lastPosition = undefined;
		this.failureCount = 0;
	}

	/** Returns whether the result of the last seek is still to be measured. */
	isSettling(): boolean {
		return this.pendingLeadSeconds !== undefined;
	}

	/** Returns whether to seek now. `position` is the media's playback position, which is `lag` seconds behind. */
	shouldSeek(time: number, position: number, lag: number): boolean {
		const { toleranceSeconds, settleSeconds } = this.profile;
		const secondsSinceSeek = time - this.lastSeekTime;
		const isStalled = position === this.lastPosition;
		this.lastPosition = position;
		// Stalled media would fall behind again after a seek, so it is retried only once it is far behind.
		if (secondsSinceSeek < settleSeconds || (isStalled && math.abs(lag) < MAX_BACKOFF_SECONDS)) return false;
		if (this.pendingLeadSeconds !== undefined) this.updateSeekLatency(this.pendingLeadSeconds + lag);
		if (math.abs(lag) <= toleranceSeconds) {
			if (secondsSinceSeek > RECOVERY_SECONDS) this.failureCount = 0;
			return false;
		}
		const policy = { initialDelaySeconds: settleSeconds, maxDelaySeconds: MAX_BACKOFF_SECONDS };
		if (this.failureCount > 0 && secondsSinceSeek < retry().getRetryDelay(policy, this.failureCount + 1))
			return false;
		this.failureCount++;
		return true;
	}

	private updateSeekLatency(latencySeconds: number): void {
		const { profile } = this;
		this.pendingLeadSeconds = undefined;
		const isConfirmed = math.abs(latencySeconds - this.lastMeasuredLatency) <= profile.toleranceSeconds;
		this.lastMeasuredLatency = latencySeconds;
		if (
			latencySeconds < -profile.toleranceSeconds ||
			latencySeconds > profile.maxSeekLatencySeconds * (isConfirmed ? 4 : 1)
		)
			return;
		// Latency varies, so an unconfirmed measurement moves the estimate only halfway.
		profile.seekLatencySeconds = math.max(
			0,
			isConfirmed ? latencySeconds : ((profile.seekLatencySeconds ?? latencySeconds) + latencySeconds) / 2,
		);
	}
}

/** Returns how far `actual` is behind `expected`. With `loopLength`, it is the shorter distance around the loop. */
export function getLag(actual: number, expected: number, loopLength?: number): number {
	const lag = expected - actual;
	return loopLength === undefined ? lag : ((lag + loopLength / 2) % loopLength) - loopLength / 2;
}
