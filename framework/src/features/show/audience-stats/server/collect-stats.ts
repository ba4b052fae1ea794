// One collection of the audience statistics: it requests reports from all servers, or from a sample, and aggregates them.
import { HttpService } from "@rbxts/services";

import { getServerTime } from "../../../../core/clock";
import { spawnDetached } from "../../../../core/spawn-detached";
import { isMessagingOffline } from "../../../messaging/internal";
import type { ShowChannel } from "../../server/channel";
import { estimateFleet, getLiveEntries, MAX_RANK, MembershipSample } from "../../server/channel/membership-sample";
import type { HouseOutcome } from "../types";
import { aggregateServerReports, isServerReport, ServerReport } from "./aggregate";
import { createServerReport } from "./server-report";

/** In a larger fleet, about this many servers are queried. */
const TARGET_SAMPLE_SIZE = 500;
const REQUEST_REPEAT_COUNT = 5;
const REQUEST_REPEAT_INTERVAL_SECONDS = 0.3;
/** The time for the last request to arrive, for the clients to report, and for the last report to return. */
export const COLLECTION_SECONDS = 8;

/** Yields for at most `COLLECTION_SECONDS`. */
export function collectStats(channel: ShowChannel, membershipSample: MembershipSample): HouseOutcome {
	const { rank } = channel.membership;
	const takenAt = getServerTime();
	const requestId = HttpService.GenerateGUID(false).sub(1, 8);
	if (isMessagingOffline()) {
		const stats = aggregateServerReports([createServerReport(requestId, rank)], 1);
		return { ok: true, takenAt, silentServers: 0, ...stats };
	}

	const serverCount = math.max(1, estimateFleet(membershipSample, takenAt).serverCount);
	const rankThreshold = math.min(MAX_RANK, math.floor((MAX_RANK * TARGET_SAMPLE_SIZE) / serverCount));
	const reportsByRank = new Map<number, ServerReport>();
	const addReport = (report: unknown): void => {
		if (isServerReport(report) && report.requestId === requestId) reportsByRank.set(report.rank, report);
	};
	channel.onStatsReport = addReport;
	let wasRequestPublished = false;
	spawnDetached(() => {
		for (const index of $range(0, REQUEST_REPEAT_COUNT - 1))
			task.delay(index * REQUEST_REPEAT_INTERVAL_SECONDS, () => {
				if (channel.publishStatsRequest({ id: requestId, replyToJobId: game.JobId, rankThreshold }))
					wasRequestPublished = true;
			});
		// This server is sampled by the same rule as the others, so that the sample is unbiased.
		if (rank <= rankThreshold) addReport(createServerReport(requestId, rank));
	});
	task.wait(COLLECTION_SECONDS);
	channel.onStatsReport = undefined;

	// This fails even if the membership sample has no other server, because a new server registers only after a delay.
	if (!wasRequestPublished)
		return { ok: false, reason: "MessagingUnavailable", message: "The other servers could not be queried." };
	// The registered servers are a random sample too, so their response rate is extrapolated to the fleet.
	const unresponsiveEntries = getLiveEntries(membershipSample, takenAt).filter(
		(entry) => entry.rank <= rankThreshold && !reportsByRank.has(entry.rank),
	);
	const silentServers = math.round((unresponsiveEntries.size() * MAX_RANK) / membershipSample.rankThreshold);
	const reports = [...reportsByRank].map(([, report]) => report);
	return { ok: true, takenAt, silentServers, ...aggregateServerReports(reports, MAX_RANK / rankThreshold) };
}
