// Writes to the output. Repeated messages are deduplicated here, and nowhere else.
import { lazyImport } from "./lazy";

const MAX_CACHED_MESSAGE_COUNT = 1000;
/** An outage ends after this long without a failure, so a service that fails every other call has one outage. */
const OUTAGE_END_SECONDS = 60;
/** The same when no success was recorded. It exceeds every retry delay. */
const UNCONFIRMED_OUTAGE_END_SECONDS = 600;
const DEFAULT_HINT = "If it persists, check the place's settings and status.roblox.com.";

const errorHints = lazyImport(() => import("./error-hints"));
const loggedMessages = new Set<string>();
let loggedMessageCount = 0;

/** An error handler for xpcall. */
export function addTraceback(errorMessage: unknown): string {
	return debug.traceback(tostring(errorMessage), 2);
}

/** Logs an error without stopping the caller. */
export function logError(message: string): void {
	task.spawn(() => error(message, 0));
}

/** Passes `message` to `log`, unless the same message was logged before. */
export function logOnce(log: (message: string) => void, message: string): void {
	if (loggedMessages.has(message)) return;
	if (++loggedMessageCount % MAX_CACHED_MESSAGE_COUNT === 0) loggedMessages.clear();
	loggedMessages.add(message);
	log(message);
}

/** For a misconfiguration that is detected repeatedly, such as at each scene load. */
export function warnOnce(message: string): void {
	logOnce(warn, message);
}

/**
 * Formats a warning. `operation` follows "Showrunner could not". `cause` is a failed outcome or a thrown value, and
 * `fallbackHint` is used if no hint is known for it.
 */
export function formatFailure(operation: string, cause: unknown, fallbackHint = DEFAULT_HINT): string {
	const { message, hint = fallbackHint } = errorHints().diagnoseFailure(cause);
	return `Showrunner could not ${operation}. Cause: ${message.gsub("[%.%s]+$", "")[0]}. ${hint}`;
}

/** Warns of the failures of one background operation, once for each outage and hint. */
export class FailureLogger {
	private readonly loggedHints = new Set<string>();
	private lastFailureTime = -math.huge;
	/** Nil after a success. */
	private failingSince?: number;

	/** `warnAfterSeconds`: how long calls must fail continuously before a warning is logged. 0 warns on the first failure. */
	constructor(private readonly warnAfterSeconds = 0) {}

	/** `operation` names the object and the consequence: `read the queue "duel", so nobody is matched`. */
	recordFailure(operation: string, cause: unknown, fallbackHint = DEFAULT_HINT): void {
		const now = os.clock();
		const outageEndSeconds = this.failingSince === undefined ? OUTAGE_END_SECONDS : UNCONFIRMED_OUTAGE_END_SECONDS;
		if (now - this.lastFailureTime >= outageEndSeconds) {
			this.loggedHints.clear();
			this.failingSince = undefined;
		}
		this.lastFailureTime = now;
		this.failingSince ??= now;
		const { hint = fallbackHint } = errorHints().diagnoseFailure(cause);
		if (now - this.failingSince < this.warnAfterSeconds || this.loggedHints.has(hint)) return;
		this.loggedHints.add(hint);
		warn(formatFailure(operation, cause, fallbackHint));
	}

	recordSuccess(): void {
		this.failingSince = undefined;
	}

	/** Records a success or a failure according to `outcome.ok`, and returns `outcome`. */
	recordOutcome<T extends { ok: boolean }>(outcome: T, operation: string, fallbackHint?: string): T {
		if (outcome.ok) this.recordSuccess();
		else this.recordFailure(operation, outcome, fallbackHint);
		return outcome;
	}
}
