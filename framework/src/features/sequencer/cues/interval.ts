//!native
//!optimize 2
import type { CueLabel } from "./callback-invoker";
import type { CueRunner } from "./cue-runner";
import type { IntervalConfig, IntervalCue } from "../types";
import { checkCueSeconds, copyConfig, validateTimeSpan, parseTimeSpan } from "./config";
import type { Ticker } from "./ticker-scheduler";

/** Scenes use a Frequency of 0 with a fixed step per call, so a higher frame rate must not increase the call rate. */
const MIN_PERIOD_SECONDS = 1 / 60;

class ActiveIntervalCue implements Ticker {
	readonly label: CueLabel;
	readonly callbackName = "OnInterval";
	nextTickTime = -math.huge;
	frequency?: number;
	/** The scheduled time of the latest call. Counting periods from it keeps all clients in phase. */
	private lastDueTime: number;
	private periodSeconds = MIN_PERIOD_SECONDS;
	private isStopped = false;

	constructor(
		private readonly runner: CueRunner,
		readonly cue: IntervalCue,
		startTime: number,
		private readonly endTime: number,
	) {
		this.label = { kind: "interval", time: startTime };
		this.lastDueTime = startTime;
	}

	begin(): void {
		const { runner, cue, label, endTime } = this;
		runner.invoker.call(label, "OnStart", cue.OnStart, cue);
		runner.tickers.add(this);
		// An interval that a long frame skipped entirely still gets one call. One that ended before a join or seek gets
		// none.
		if (runner.time >= endTime && endTime >= runner.initialTime) {
			cue.Iteration += 1;
			runner.invoker.call(label, this.callbackName, cue.OnInterval, cue);
		}
		if (endTime < math.huge) runner.scheduleEvent(endTime, label, () => this.stop());
	}

	tick(time: number): void {
		const { cue, lastDueTime } = this;
		const isFirstTick = this.nextTickTime === -math.huge;
		if ((isFirstTick || cue.Frequency !== this.frequency) && !this.updatePeriod()) return;
		if (!isFirstTick && (time < this.nextTickTime || this.runner.isPaused)) return;
		const { periodSeconds } = this;
		// Missed calls are not replayed. At the minimum period, a call may be up to one period late without delaying
		// the next one. Otherwise a client at 60 frames per second would lose a call on every uneven frame.
		if (periodSeconds > MIN_PERIOD_SECONDS) this.lastDueTime = time - ((time - lastDueTime) % periodSeconds);
		else
			this.lastDueTime = isFirstTick
				? time - periodSeconds / 2
				: math.max(lastDueTime + periodSeconds, time - periodSeconds);
		this.nextTickTime = this.lastDueTime + periodSeconds;
		cue.Iteration += 1;
		cue.OnInterval?.(cue);
	}

	stop(): void {
		if (this.isStopped) return;
		this.isStopped = true;
		this.runner.tickers.remove(this);
		this.runner.invoker.call(this.label, "OnEnd", this.cue.OnEnd, this.cue);
	}

	/** Reads the cue's Frequency. If it is invalid, logs an error, stops the cue and returns false. */
	private updatePeriod(): boolean {
		this.frequency = this.cue.Frequency;
		const [isValid, seconds] = pcall(checkCueSeconds, this.frequency, "Frequency of Schema:interval");
		if (!isValid) {
			this.runner.invoker.reportError(this.label, "the cue", seconds);
			this.stop();
			return false;
		}
		this.periodSeconds = math.max(seconds, MIN_PERIOD_SECONDS);
		this.nextTickTime = this.lastDueTime + this.periodSeconds;
		return true;
	}
}

export function declareInterval(runner: CueRunner, config: IntervalConfig): IntervalCue {
	const cue = copyConfig("interval", config, ["OnStart", "OnInterval", "OnEnd"]) as IntervalCue;
	const [startTime, endTime] = parseTimeSpan("interval", cue);
	cue.Frequency = checkCueSeconds(cue.Frequency, "Frequency of Schema:interval");
	cue.Iteration = 0;
	const activeCue = new ActiveIntervalCue(runner, cue, startTime, endTime);
	if (validateTimeSpan(runner, activeCue.label, startTime, endTime))
		runner.scheduleStart(startTime, activeCue.label, () => activeCue.begin());
	return cue;
}
