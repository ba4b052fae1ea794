// Clocks do not advance within a frame, so a busy-wait on a clock would never end, although it does in the engine. A clock that
// is read very often in one execution therefore runs ahead, and then pauses until the virtual time has caught up.
import { currentExecution, stepMeter } from "../host/step-meter";
import type { World } from "../object-model";
import { STEPS_PER_SECOND } from "./watchdog";

const BUSY_WAIT_READ_THRESHOLD = 50_000;
const SECONDS_PER_READ = 1e-5;
const MIN_CLOCK_STEP_SECONDS = 1e-9;

/** Returns a function to call on each clock read. That function returns how many seconds the clock is ahead. */
export function createClockLeadGetter({ context }: World): () => number {
	let [executionId, readCount, advancedTime] = [0, 0, 0];
	return () => {
		readCount = executionId === currentExecution.id ? readCount + 1 : 1;
		executionId = currentExecution.id;
		if (readCount > BUSY_WAIT_READ_THRESHOLD && currentExecution.host !== undefined) {
			advancedTime = math.max(advancedTime, context.time) + SECONDS_PER_READ;
			stepMeter[0] -= SECONDS_PER_READ * STEPS_PER_SECOND;
			stepMeter[1] += SECONDS_PER_READ * STEPS_PER_SECOND;
		}
		return advancedTime > context.time ? advancedTime - context.time : 0;
	};
}

/** In the engine, `os.clock` never returns the same value twice. Libraries such as Fusion order changes by it. */
export function createIncreasingClock(readClock: () => number): () => number {
	let lastSeconds = -math.huge;
	return () => (lastSeconds = math.max(readClock(), lastSeconds + MIN_CLOCK_STEP_SECONDS));
}
