// Requests audience statistics from the server, only while their tab is visible.
import { getServerTime } from "../../../../core/clock";
import type { RemoteRefusal } from "../../../../net/remotes";
import { audienceStatsRemote } from "../../console-protocol";
import type { House, HouseRefusal } from "../../audience-stats/types";

/** The delay from a response to the next request. Until then the server would return its cached result. */
const POLL_INTERVAL_SECONDS = 10;

export type AudienceStatsErrorCode = HouseRefusal | RemoteRefusal | "NotPermitted";

export class AudienceStatsPoller {
	/** The last successful result. A failed request does not clear it. */
	stats?: House;
	/** The reason why the last request failed. Nil after a success. */
	errorCode?: AudienceStatsErrorCode;
	private nextPollTime = -math.huge;

	constructor(private readonly onChange: () => void) {}

	pollIfDue(now: number): void {
		if (now < this.nextPollTime) return;
		this.nextPollTime = math.huge;
		task.spawn(() => {
			const [succeeded, response] = pcall(() => audienceStatsRemote.call(undefined));
			const outcome = succeeded ? response : ({ ok: false, reason: "Unavailable" } as const);
			if (outcome.ok) this.stats = outcome;
			this.errorCode = outcome.ok ? undefined : outcome.reason;
			this.nextPollTime = getServerTime() + POLL_INTERVAL_SECONDS;
			this.onChange();
		});
	}
}
