// Sends the seek bar's requests one at a time, in order, and within the server's rate limit.
import { ControlRefusal, controlRemote, ControlRequest } from "../../remotes";

/** The server accepts five requests per second. */
const REQUEST_INTERVAL_SECONDS = 0.25;

type RequestFailure = { reason: ControlRefusal; message?: string };

/** Returns whether `later` makes `earlier` redundant. */
function supersedes(later: ControlRequest, earlier: ControlRequest): boolean {
	const isPauseOrResume = ({ action }: ControlRequest): boolean => action === "pause" || action === "resume";
	return (
		later.action === "load" ||
		later.action === earlier.action ||
		(isPauseOrResume(later) && isPauseOrResume(earlier))
	);
}

export class ControlRequestQueue {
	/**
	 * Stays true for one interval after the last response, because the new schedule may replicate after the response.
	 */
	isBusy = false;
	private pendingRequests: ControlRequest[] = [];

	constructor(private readonly onRejected: (failure: RequestFailure) => void) {}

	send(request: ControlRequest): void {
		this.pendingRequests = [...this.pendingRequests.filter((earlier) => !supersedes(request, earlier)), request];
		if (!this.isBusy) task.spawn(() => this.sendPending());
	}

	/** Discards the unsent requests with this `action`, or all of them if it is nil. */
	discardPending(action?: ControlRequest["action"]): void {
		this.pendingRequests = this.pendingRequests.filter(
			(request) => action !== undefined && request.action !== action,
		);
	}

	private sendPending(): void {
		this.isBusy = true;
		for (let request = this.pendingRequests[0]; request !== undefined; request = this.pendingRequests[0]) {
			const outcome = controlRemote.call(request);
			// The game's own requests count against the same rate limit, so a TooFast request stays queued for a retry.
			if (outcome.ok || outcome.reason !== "TooFast") {
				if (this.pendingRequests[0] === request) this.pendingRequests.shift();
				if (!outcome.ok) this.onRejected(outcome);
			}
			task.wait(REQUEST_INTERVAL_SECONDS);
		}
		this.isBusy = false;
	}
}
