// Warns of failures in matchmaking's loops. An outage fails every step at once, and logs one warning for each queue.
import { FailureLogger } from "../../../../core/logger";

/** How long a step must fail continuously before a warning, since the protocol recovers from brief failures. */
const WARN_AFTER_SECONDS = 10;
/** A step that has not been attempted for this long no longer counts as failing. */
const STEP_EXPIRY_SECONDS = 60;

interface StepOutcome {
	ok: boolean;
	message?: string;
}

export class StepFailureLogger {
	private readonly failureLogger = new FailureLogger();
	private readonly failingSteps = new Map<string, { failingSince: number; lastFailureTime: number }>();

	/** `operation` follows "Showrunner could not", and identifies the step. Returns `outcome`. */
	recordOutcome<T extends StepOutcome>(outcome: T, operation: string, hint?: string): T {
		const now = os.clock();
		for (const [step, { lastFailureTime }] of this.failingSteps)
			if (now - lastFailureTime > STEP_EXPIRY_SECONDS) this.failingSteps.delete(step);
		if (outcome.ok) {
			this.failingSteps.delete(operation);
			if (this.failingSteps.isEmpty()) this.failureLogger.recordSuccess();
			return outcome;
		}
		const failingSince = this.failingSteps.get(operation)?.failingSince ?? now;
		this.failingSteps.set(operation, { failingSince, lastFailureTime: now });
		// An exhausted quota lets some calls succeed, and does not recover by itself, so it is logged at once.
		const isQuotaError = outcome.message?.find("OverLimit")[0] !== undefined;
		if (isQuotaError || now - failingSince >= WARN_AFTER_SECONDS)
			this.failureLogger.recordFailure(operation, outcome, hint);
		return outcome;
	}
}

const loggersByQueue = new Map<string, StepFailureLogger>();

/** `operation` contains a `%s` for the queue. Returns `outcome`. */
export function recordQueueOutcome<T extends StepOutcome>(
	queueName: string,
	outcome: T,
	operation: string,
	hint?: string,
): T {
	const logger = loggersByQueue.get(queueName) ?? new StepFailureLogger();
	loggersByQueue.set(queueName, logger);
	return logger.recordOutcome(outcome, operation.format(`queue "${queueName}"`), hint);
}
