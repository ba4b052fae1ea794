export interface RateLimitOptions {
	perSecond: number;
	/** The bucket's capacity. */
	burst: number;
}

/** A rate limiter that allows bursts. */
export class TokenBucket {
	private tokenCount: number;
	private refilledAt = -math.huge;

	constructor(private readonly rate: RateLimitOptions) {
		this.tokenCount = rate.burst;
	}

	/** Takes a token if there is one, and returns whether it did. */
	tryTake(now: number): boolean {
		this.tokenCount = math.min(this.rate.burst, this.tokenCount + (now - this.refilledAt) * this.rate.perSecond);
		this.refilledAt = now;
		if (this.tokenCount < 1) return false;
		this.tokenCount -= 1;
		return true;
	}
}
