const WINDOW_SECONDS = 60;

/** Sums the amounts added in the last minute. Roblox does not document its quota windows; this is a sliding window. */
export class RateWindow {
	private readonly amountBySecond = table.create(WINDOW_SECONDS, 0);
	private currentSecond = 0;
	private sum = 0;

	getTotal(now: number): number {
		const second = math.floor(now);
		for (const elapsedSecond of $range(math.max(this.currentSecond + 1, second - WINDOW_SECONDS + 1), second)) {
			this.sum -= this.amountBySecond[elapsedSecond % WINDOW_SECONDS];
			this.amountBySecond[elapsedSecond % WINDOW_SECONDS] = 0;
		}
		this.currentSecond = second;
		return this.sum;
	}

	/** Returns the new total. */
	add(now: number, amount: number): number {
		this.getTotal(now);
		this.amountBySecond[this.currentSecond % WINDOW_SECONDS] += amount;
		return (this.sum += amount);
	}
}

/** Rate windows by name, created on first use. */
export class RateWindowMap {
	private readonly windows = new Map<string, RateWindow>();
	private lastRemovalTime = 0;

	/** Frees the windows of names that are no longer used. It does its work at most once a minute. */
	removeEmptyWindows(now: number): void {
		if (now - this.lastRemovalTime < WINDOW_SECONDS) return;
		this.lastRemovalTime = now;
		for (const [name, window] of this.windows) if (window.getTotal(now) === 0) this.windows.delete(name);
	}

	getWindow(name: string): RateWindow {
		if (!this.windows.has(name)) this.windows.set(name, new RateWindow());
		return this.windows.get(name)!;
	}
}
