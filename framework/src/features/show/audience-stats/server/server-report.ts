// This server's report for the audience statistics. It queries its clients only when a report is requested.
import { Players, ReplicatedStorage } from "@rbxts/services";

import { Condition } from "../../../../async/condition";
import { SingleFlight } from "../../../../async/single-flight";
import { getServerTime } from "../../../../core/clock";
import { spawnDetached } from "../../../../core/spawn-detached";
import { startOnClients, stopStartingOnClients } from "../../../../net/client-features";
import { isPlayerPresent } from "../../../../net/presence";
import { REMOTES_FOLDER } from "../../../../net/remotes";
import { Messaging } from "../../../messaging";
import { findSequencer } from "../../../sequencer/internal";
import { STATS_REPORT_TOPIC, StatsRequest } from "../../server/channel/messages";
import { ClientReport, getRecentErrors, REPORT_REMOTE_NAME, reportRemote, ROUND_ATTRIBUTE } from "../client-report";
import { aggregateClientReports, ServerReport } from "./aggregate";
import { filterFaultTexts } from "./filter-reports";

type ClientReports = Map<Player, ClientReport>;

const CLIENT_TIMEOUT_SECONDS = 1.5;
/** The report is repeated in case of message loss. Each repeat uses one message of the receive quota. */
const REPORT_REPEAT_COUNT = 5;
const REPORT_REPEAT_INTERVAL_SECONDS = 0.3;

const clientQueries = new SingleFlight<"clients", ClientReports>();
const reportReceived = new Condition();
let remoteInstance: Instance | undefined;
let currentRound = 0;
/** Nil while no query is in progress. */
let receivedReports: ClientReports | undefined;
let lastRequestId: string | undefined;

function createReportRemote(): Instance {
	reportRemote.serve((player, report) => {
		if (receivedReports === undefined || report.round !== currentRound) return { ok: false, reason: "NotAsked" };
		receivedReports.set(player, report);
		reportReceived.notifyAll();
		return { ok: true };
	});
	return ReplicatedStorage.FindFirstChild(REMOTES_FOLDER)!.FindFirstChild(REPORT_REMOTE_NAME)!;
}

/** Yields until every client has reported, or for `CLIENT_TIMEOUT_SECONDS`. */
function queryClients(): ClientReports {
	const reports: ClientReports = new Map();
	receivedReports = reports;
	remoteInstance ??= createReportRemote();
	remoteInstance.SetAttribute(ROUND_ATTRIBUTE, ++currentRound);
	startOnClients("AudienceStats");
	reportReceived.waitUntil(CLIENT_TIMEOUT_SECONDS, () => Players.GetPlayers().every((player) => reports.has(player)));
	receivedReports = undefined;
	remoteInstance.SetAttribute(ROUND_ATTRIBUTE, undefined);
	stopStartingOnClients("AudienceStats");
	return reports;
}

/** Yields. Concurrent calls share one query of the clients. */
export function createServerReport(requestId: string, rank: number): ServerReport {
	const reports = clientQueries.start("clients", queryClients).wait(2 * CLIENT_TIMEOUT_SECONDS);
	const clientReports = reports === undefined ? [] : [...reports].filter(([player]) => isPlayerPresent(player));
	const sceneName = findSequencer()?.playback.getStatus(getServerTime())?.scene;
	const serverErrors = getRecentErrors();
	const serverReport = aggregateClientReports(
		{ requestId, rank, playerCount: Players.GetPlayers().size(), sceneName },
		clientReports.map(([, report]) => report),
		serverErrors,
	);
	// Only the most frequent faults remain, which limits the calls of the text filter whatever clients send.
	filterFaultTexts([...serverReport.assets, ...serverReport.errors], (text) =>
		serverErrors.includes(text)
			? undefined
			: clientReports.find(([, { assets, errors }]) => assets.includes(text) || errors.includes(text))![0],
	);
	return serverReport;
}

/** Sends this server's report, if `rank` is in the requested sample. Repeats of a request are ignored. */
export function respondToStatsRequest({ id, replyToJobId, rankThreshold }: StatsRequest, rank: number): void {
	if (rank > rankThreshold || id === lastRequestId) return;
	lastRequestId = id;
	spawnDetached(() => {
		const report = createServerReport(id, rank);
		for (const _ of $range(1, REPORT_REPEAT_COUNT)) {
			Messaging.publish(STATS_REPORT_TOPIC, report, { to: replyToJobId });
			task.wait(REPORT_REPEAT_INTERVAL_SECONDS);
		}
	});
}
