// An execution lasts from when a scheduler resumes a thread until that thread yields or ends, and includes nested threads.
// Its length is measured in steps, so that a script times out at the same point in every run. One loop iteration is one step.

/** The server or client on which an execution runs. */
export interface ExecutionHost {
	readonly context: { readonly timedOutLoopIds: Set<number>; scriptTimeout: number };
	recordUnsupported(feature: string): void;
	/** Returns the error message to throw. */
	recordTimeout(line: number): string;
}

/** The number of steps between two watchdog checks. */
export const STEPS_PER_CHECK = 20_000;

/** The cost of engine operations, in steps. Operations that allocate are weighted above their CPU time. */
export const STEP_COSTS = { member: 30, value: 20, thread: 600, instance: 1000, message: 3000 } as const;

/** Instrumented scripts update this directly: see runtime/loop-instrumentation.ts. An unbounded loop is a `while` or a `repeat`. */
export const stepMeter: [stepsUntilCheck: number, luauSteps: number, unboundedLoopIterations: number] = [
	STEPS_PER_CHECK,
	0,
	0,
];

export const currentExecution: { id: number; host?: ExecutionHost } = { id: 0 };
