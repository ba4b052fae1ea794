/** A sliding-window rate limiter, which keeps the start times of recent requests. */
export class SlidingWindow {
	private readonly startTimes = new Map<number, number>();
	private oldestIndex = 0;
	private count = 0;

	constructor(private readonly windowSeconds: number) {}

	recordStart(now: number): void {
		this.startTimes.set(this.oldestIndex + this.count++, now);
	}

	/** Returns the seconds until the window holds fewer than `limit` starts. */
	getDelaySeconds(limit: number, now: number): number {
		while (this.count > 0 && this.startTimes.get(this.oldestIndex)! <= now - this.windowSeconds) {
			this.startTimes.delete(this.oldestIndex++);
			this.count--;
		}
		const excess = this.count - math.max(1, math.floor(limit));
		return excess < 0 ? 0 : this.startTimes.get(this.oldestIndex + excess)! + this.windowSeconds - now;
	}
}
