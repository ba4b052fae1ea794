// The invariants of ratings: a result counts once, for all of its players, even if its server stops.
import type { Server } from "../../../rehearsal/simulator/api/types";
import type { RunLog } from "./run-log";

interface RecordedResult {
	server: Server;
	matchId: string;
	userIds: number[];
	recordedAt: number;
	outcome?: string;
}

export interface StoredRating {
	games: number;
	recent: string[];
}

/** The duration of a shutdown, within which a store must accept the result. */
const SHUTDOWN_SECONDS = 30;
const MAX_RECENT_MATCH_COUNT = 100;

export class RatingChecker {
	private readonly results: RecordedResult[] = [];
	private lastOfflineUserId = 1000;

	/** `readRating` reads the simulated DataStore directly, without a request. */
	constructor(
		private readonly runLog: RunLog,
		private readonly readRating: (userId: number) => StoredRating | undefined,
	) {}

	createOfflineUserId(): number {
		return ++this.lastOfflineUserId;
	}

	beginRecord(
		server: Server,
		matchId: string,
		teams: number[][],
	): (outcome: { ok: boolean; reason?: string }) => void {
		// If a match's server was replaced before the start, the first of the two servers to record it wins.
		const isRepeat = this.results.some((other) => other.matchId === matchId);
		const result: RecordedResult = {
			server,
			matchId,
			userIds: teams.map(([userId]) => userId),
			recordedAt: this.runLog.getTime(),
		};
		if (isRepeat) this.results.remove(this.results.findIndex((other) => other.matchId === matchId));
		else this.results.push(result);
		this.runLog.logEvent(server, `records match ${matchId} of ${teams.size()} players`);
		this.runLog.incrementCount(server.state === "running" ? "results recorded" : "results recorded while closing");
		return ({ ok, reason }) => {
			result.outcome = ok ? "ok" : reason;
			if (ok && !isRepeat && this.countUncountedUsers(result) > 0)
				this.runLog.recordViolation("a confirmed result is counted", server, `match ${matchId} is not counted`);
		};
	}

	findUnfinishedWork(): string | undefined {
		const overdueResult = this.results.find((result) => this.isOverdue(result));
		return overdueResult && `match ${overdueResult.matchId} is not counted`;
	}

	checkAtEnd(): void {
		const userIds = new Set<number>();
		for (const result of this.results) {
			for (const userId of result.userIds) userIds.add(userId);
			if (!this.isOverdue(result)) continue;
			const [playerCount, uncountedCount] = [result.userIds.size(), this.countUncountedUsers(result)];
			const detail = `the result of ${math.floor(result.recordedAt)} s (${result.outcome}) counts for ${playerCount - uncountedCount} of ${playerCount}`;
			this.runLog.recordViolation("every result is finished", result.server, detail);
		}
		for (const userId of userIds) {
			const { games, recent } = this.readRating(userId) ?? { games: 0, recent: [] };
			if (new Set(recent).size() !== math.min(games, MAX_RECENT_MATCH_COUNT))
				this.runLog.recordViolation(
					"a result counts once",
					undefined,
					`user ${userId} has ${games} games of ${recent.size()}`,
				);
		}
	}

	private countUncountedUsers({ userIds, matchId }: RecordedResult): number {
		const isUncounted = ({ games, recent }: StoredRating): boolean =>
			games <= MAX_RECENT_MATCH_COUNT && !recent.includes(matchId);
		return userIds.filter((userId) => isUncounted(this.readRating(userId) ?? { games: 0, recent: [] })).size();
	}

	/** A result that `record` has not accepted may be lost if its server stops before MemoryStore has its pending record. */
	private isOverdue(result: RecordedResult): boolean {
		const { runLog } = this;
		const { server, recordedAt, outcome } = result;
		const canPendingRecordBeMissing =
			!runLog.wasCloudHealthy(recordedAt, recordedAt + SHUTDOWN_SECONDS) ||
			(runLog.crashedServers.has(server) && outcome === undefined);
		const isAccepted = outcome === "ok" || outcome === "Pending";
		return (
			!(!isAccepted && canPendingRecordBeMissing && server.state === "stopped") &&
			this.countUncountedUsers(result) > 0
		);
	}
}
