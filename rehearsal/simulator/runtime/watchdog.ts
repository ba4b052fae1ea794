// Stops a script that never yields, like the engine's script timeout. Instrumented loops call it when the step meter runs out.
import { currentExecution, ExecutionHost, stepMeter, STEPS_PER_CHECK } from "../host/step-meter";

declare function gcinfo(): number;

export const DEFAULT_SCRIPT_TIMEOUT_SECONDS = 10;
export const STEPS_PER_SECOND = 30_000_000;
/** Simulated engine calls are slow. After this many unbounded loop iterations, they may use only a fraction of the timeout. */
const ENGINE_LIMIT_ITERATION_THRESHOLD = 3000;
const MAX_ENGINE_STEP_FRACTION = 0.1;
/** More engine steps between two checks indicate one large operation, such as cloning a map, and are not charged to the loop. */
const MAX_ENGINE_STEPS_PER_CHECK = 10 * STEPS_PER_CHECK;
/** For this fraction of the timeout every loop is checked, to distinguish the infinite loop from the finite loops inside it. */
const SEARCH_TIMEOUT_FRACTION = 0.01;
/** The step limit of a loop that has timed out before. In a per-frame handler it would otherwise take seconds every frame. */
const REPEAT_TIMEOUT_STEPS = 20_000;
/** For this long after an execution starts or times out, every loop is checked against the loops that have timed out. */
const CLOSE_MONITORING_STEPS = 100_000;
const TIMEOUT_COST_STEPS = 2000;
/** More timeouts in one execution mean that an outer infinite loop is catching them. */
const MAX_TIMEOUT_COUNT = 1000;
// Steps underestimate a loop that sorts or copies huge tables, so real time and memory are also limited.
const MAX_REAL_SECONDS = 60;
const MAX_REAL_SEARCH_SECONDS = 3;
const MAX_ALLOCATED_KILOBYTES = 1_000_000;
/** A loop's id is its line number plus a multiple of this that identifies its source. */
const LINES_PER_SOURCE = 10_000_000;

interface LoopCandidate {
	loopId: number;
	thread: thread;
	depth: number;
}

interface LoopSearch {
	startStep: number;
	startTime: number;
	seenLoopIds: Set<number>;
	outermost?: LoopCandidate;
}

function readCounters(steps: number): Record<"steps" | "engineSteps" | "iterations" | "time" | "kilobytes", number> {
	return { steps, engineSteps: 0, iterations: stepMeter[2], time: os.clock(), kilobytes: gcinfo() };
}

function getStackDepth(): number {
	let depth = 1;
	while (debug.info(depth, "l")[0] !== undefined) depth++;
	return depth;
}

function isOuterLoop(candidate: LoopCandidate, other: LoopCandidate): boolean {
	if (candidate.thread !== other.thread) return coroutine.status(other.thread) !== "normal";
	return candidate.depth === other.depth ? candidate.loopId < other.loopId : candidate.depth < other.depth;
}

/** Monitors one long execution. */
class ExecutionWatchdog {
	readonly executionId = currentExecution.id;
	private stepCount = 0;
	private checkIntervalSteps = STEPS_PER_CHECK;
	private timeoutCount = 0;
	private checkCount = 0;
	private closeMonitoringEndStep = CLOSE_MONITORING_STEPS;
	private baseline = readCounters(0);
	private readonly lastMeter = table.clone(stepMeter);
	private search?: LoopSearch;
	private lastTimeout?: { loopId: number; thread: thread; message: string };
	/** The step at which each previously timed-out loop was first seen in this execution. */
	private readonly firstStepByLoopId = new Map<number, number>();

	constructor(private readonly host: ExecutionHost) {}

	checkLoop(loopId: number): void {
		const { timedOutLoopIds } = this.host.context;
		this.addSteps(this.checkIntervalSteps - stepMeter[0]);
		if (this.search === undefined && this.isOverLimit())
			this.search = { startStep: this.stepCount, startTime: os.clock(), seenLoopIds: new Set() };
		const isMonitoringClosely =
			this.stepCount < this.closeMonitoringEndStep && next(timedOutLoopIds)[0] !== undefined;
		stepMeter[0] = this.checkIntervalSteps = isMonitoringClosely || this.search !== undefined ? 0 : STEPS_PER_CHECK;

		if (this.search !== undefined && this.isInfiniteLoop(loopId, this.search)) {
			timedOutLoopIds.add(loopId);
			this.firstStepByLoopId.set(loopId, -math.huge);
			this.search = undefined;
			this.timeoutCount = 0;
			this.baseline = readCounters(this.stepCount);
			this.throwTimeout(loopId);
		} else if (timedOutLoopIds.has(loopId)) {
			if (!this.firstStepByLoopId.has(loopId)) this.firstStepByLoopId.set(loopId, this.stepCount);
			if (this.stepCount - this.firstStepByLoopId.get(loopId)! > REPEAT_TIMEOUT_STEPS) this.throwTimeout(loopId);
		}
	}

	private addSteps(steps: number): void {
		const { lastMeter } = this;
		this.stepCount += steps;
		if (stepMeter[2] > lastMeter[2])
			this.baseline.engineSteps += math.min(steps - (stepMeter[1] - lastMeter[1]), MAX_ENGINE_STEPS_PER_CHECK);
		[lastMeter[1], lastMeter[2]] = [stepMeter[1], stepMeter[2]];
	}

	private isOverLimit(): boolean {
		const { baseline, host } = this;
		const { scriptTimeout } = host.context;
		const [usedSteps, stepLimit] = [this.stepCount - baseline.steps, scriptTimeout * STEPS_PER_SECOND];
		if (this.timeoutCount > MAX_TIMEOUT_COUNT || usedSteps > stepLimit) return true;
		if (
			stepMeter[2] - baseline.iterations > ENGINE_LIMIT_ITERATION_THRESHOLD &&
			baseline.engineSteps > stepLimit * MAX_ENGINE_STEP_FRACTION
		)
			return true;
		// While every loop is being checked, real time and memory are sampled only on every 64th check.
		if (this.checkIntervalSteps === 0 && ++this.checkCount % 64 !== 0) return false;
		const maxRealSeconds = MAX_REAL_SECONDS * math.max(1, scriptTimeout / DEFAULT_SCRIPT_TIMEOUT_SECONDS);
		return os.clock() - baseline.time > maxRealSeconds || gcinfo() - baseline.kilobytes > MAX_ALLOCATED_KILOBYTES;
	}

	private isInfiniteLoop(loopId: number, search: LoopSearch): boolean {
		if (!search.seenLoopIds.has(loopId)) {
			search.seenLoopIds.add(loopId);
			const candidate = { loopId, thread: coroutine.running(), depth: getStackDepth() };
			if (search.outermost === undefined || isOuterLoop(candidate, search.outermost))
				search.outermost = candidate;
		}
		const searchProgress = math.max(
			(this.stepCount - search.startStep) /
				(SEARCH_TIMEOUT_FRACTION * this.host.context.scriptTimeout * STEPS_PER_SECOND + CLOSE_MONITORING_STEPS),
			(os.clock() - search.startTime) / MAX_REAL_SEARCH_SECONDS,
		);
		// The outermost loop may never iterate again if an inner loop has become infinite.
		return searchProgress >= (loopId === search.outermost!.loopId ? 1 : 2);
	}

	private throwTimeout(loopId: number): never {
		const thread = coroutine.running();
		this.timeoutCount++;
		this.stepCount += TIMEOUT_COST_STEPS;
		this.closeMonitoringEndStep = this.stepCount + CLOSE_MONITORING_STEPS;
		stepMeter[0] = this.checkIntervalSteps = 0;
		if (this.lastTimeout?.loopId !== loopId || this.lastTimeout.thread !== thread)
			this.lastTimeout = { loopId, thread, message: this.host.recordTimeout(loopId % LINES_PER_SOURCE) };
		error(this.lastTimeout.message, 0);
	}
}

let activeWatchdog: ExecutionWatchdog | undefined;
let sourceCount = 0;

/** Returns the function that the instrumented loops of one source call with their line number. */
export function createWatchdogCheck(): (line: number) => void {
	const baseLoopId = ++sourceCount * LINES_PER_SOURCE;
	return (line) => {
		// A script function that the scenario calls directly has no timeout.
		if (currentExecution.host === undefined) {
			stepMeter[0] = STEPS_PER_CHECK;
			return;
		}
		if (activeWatchdog?.executionId !== currentExecution.id)
			activeWatchdog = new ExecutionWatchdog(currentExecution.host);
		activeWatchdog.checkLoop(baseLoopId + line);
	};
}
