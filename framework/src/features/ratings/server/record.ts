// Starts the job for a result that the game records, and returns whether the result is counted, stored or neither.
import { Future } from "../../../async/future";
import { getShutdownElapsedSeconds, onShutdown } from "../../../cloud/shutdown";
import type { Outcome } from "../../../core/outcome";
import { spawnDetached } from "../../../core/spawn-detached";
import { getJobCount, MAX_JOB_COUNT, ResultJob } from "./result-job";
import type { StoredResult } from "./stores";

/** Why `Ratings.record` did not confirm a result. */
export type RecordRefusal =
	/** Another call has recorded this `matchId`, and its result applies. */
	| "AlreadyRecorded"
	/** The result is stored but not counted yet. It will be counted even if this server stops. */
	| "Pending"
	/** No store has taken the result. This server retries until it stops, and calling again is harmless. */
	| "NotStored"
	/** 500 results are unfinished on this server. This one was not accepted. */
	| "BacklogFull";

/** How long the first attempt may take before the pending record is confirmed. */
const FIRST_ATTEMPT_TIMEOUT_SECONDS = 20;
const RECORD_TIMEOUT_SECONDS = 25;
/** From this time into shutdown a call waits only for its pending record, so that a loop over several results stores each. */
const SHUTDOWN_ATTEMPT_DEADLINE_SECONDS = 10;
/** From this time into shutdown a call returns immediately. */
const SHUTDOWN_DEADLINE_SECONDS = 20;

/** Yields until the result is counted or stored, until both have failed, or until a timeout. */
export function recordResult(result: StoredResult): Outcome<RecordRefusal> {
	if (getJobCount() >= MAX_JOB_COUNT)
		return { ok: false, reason: "BacklogFull", message: `${MAX_JOB_COUNT} results are unfinished on this server.` };
	const job = new ResultJob(result);
	const { firstStatus } = job;
	spawnDetached(() => job.run());
	const decided = new Future<true>();
	const cancelShutdownHandler = onShutdown(() => {
		firstStatus.wait(SHUTDOWN_ATTEMPT_DEADLINE_SECONDS - getShutdownElapsedSeconds());
		firstStatus.resolve("Unfinished");
		decided.wait(SHUTDOWN_DEADLINE_SECONDS - getShutdownElapsedSeconds());
		decided.resolve(true);
	});
	decided.start(() => {
		if ((firstStatus.wait(FIRST_ATTEMPT_TIMEOUT_SECONDS) ?? "Unfinished") === "Unfinished")
			job.confirmPendingRecord();
		firstStatus.wait(RECORD_TIMEOUT_SECONDS);
		return true;
	});
	decided.wait(RECORD_TIMEOUT_SECONDS);
	cancelShutdownHandler();
	if (job.lastStatus === "Counted") return { ok: true };
	if (job.lastStatus === "Repeated") return { ok: false, reason: "AlreadyRecorded" };
	return { ok: false, reason: job.pendingWriter.acceptRecord() ? "Pending" : "NotStored" };
}
