//!native
//!optimize 2
// Runs the repeating callbacks, OnInterval and OnHeartbeat. All that are due in a frame share one thread.
import type { CallbackInvoker, CueLabel, CallbackWorker } from "./callback-invoker";

export interface Ticker {
	readonly label: CueLabel;
	/** The key of the callback in `cue`. */
	readonly callbackName: string;
	readonly cue: object;
	/** `tick` is not called before this time, unless the cue's Frequency differs from `frequency`. */
	nextTickTime: number;
	frequency?: number;
	/** Must call the callback last, because the callback may yield. */
	tick(time: number): void;
	/** Called if the runner stops while the ticker is active. */
	stop(): void;
}

type CueFields = Partial<Record<string, unknown>>;

export class TickerScheduler {
	private tickers: Ticker[] = [];
	private readonly removed = new Set<Ticker>();
	private hasRemoved = false;
	private time = 0;
	/** The index in `tickers` of the ticker that is running. */
	private currentIndex = 0;

	constructor(private readonly invoker: CallbackInvoker) {}

	add(ticker: Ticker): void {
		this.tickers.push(ticker);
	}

	remove(ticker: Ticker): void {
		this.removed.add(ticker);
		this.hasRemoved = true;
	}

	step(time: number): void {
		if (this.hasRemoved) this.dropRemoved();
		const { tickers } = this;
		const count = tickers.size();
		this.time = time;
		// A callback that throws or yields ends the job, and the next due ticker starts a new one.
		for (let index = 0; index < count; index++) {
			const ticker = tickers[index];
			if (time < ticker.nextTickTime && (ticker.cue as CueFields).Frequency === ticker.frequency) continue;
			this.currentIndex = index;
			const hasReturned = this.invoker.runJob(tickRemaining, this);
			index = this.currentIndex;
			if (hasReturned) continue;
			const { label, callbackName, cue } = tickers[index];
			this.invoker.warnAboutYield(label, callbackName, (cue as CueFields)[callbackName]);
		}
	}

	tickRemaining(worker: CallbackWorker): void {
		const { tickers, time } = this;
		const count = tickers.size();
		for (const index of $range(this.currentIndex, count - 1)) {
			const ticker = tickers[index];
			if (time < ticker.nextTickTime && (ticker.cue as CueFields).Frequency === ticker.frequency) continue;
			this.currentIndex = index;
			worker.label = ticker.label;
			worker.callbackName = ticker.callbackName;
			ticker.tick(time);
			if (worker.isAbandoned) return;
		}
		this.currentIndex = count;
	}

	stop(): void {
		this.dropRemoved();
		for (const ticker of this.tickers) ticker.stop();
		this.tickers = [];
	}

	private dropRemoved(): void {
		this.tickers = this.tickers.filter((ticker) => !this.removed.has(ticker));
		this.removed.clear();
		this.hasRemoved = false;
	}
}

function tickRemaining(worker: CallbackWorker, scheduler: TickerScheduler): void {
	scheduler.tickRemaining(worker);
}
