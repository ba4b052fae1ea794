// Applies one match result. This is idempotent on any server, and can stop at any step: the match's record stores the
// rating changes once, and each player's record lists the matches that were applied to it.
import { createSignal } from "../../../core/signal";
import type { StoreOutcome, StoreRefusal } from "../../../cloud/store";
import { Rating, updateRatings } from "../plackett-luce";
import { applyChangeOnce } from "./match-history";
import {
	RatingChange,
	NEW_PLAYER_RECORD,
	PlayerRecord,
	readPlayerRecord,
	ResultRecord,
	StoredResult,
	getRatingStores,
	PendingResult,
} from "./stores";

/** "Repeated": another call recorded the same match first. */
export type ApplyStatus = "Counted" | "Repeated" | "Unfinished";

export const ratingChanged = createSignal<[userId: number, rating: Rating, ratingType: string]>();

function mapConcurrently<T extends defined, R extends defined>(items: readonly T[], transform: (item: T) => R): R[] {
	return Promise.all(items.map((item) => Promise.try(() => transform(item)))).expect() as R[];
}

function computeChanges(
	{ teams, placements }: StoredResult,
	previousRecords: Array<Array<Readonly<PlayerRecord>>>,
): RatingChange[] {
	const changes: RatingChange[] = [];
	updateRatings(previousRecords, placements).forEach((team, teamIndex) =>
		team.forEach((newRating, memberIndex) => {
			const { mu, sigma, games } = previousRecords[teamIndex][memberIndex];
			changes.push({
				userId: teams[teamIndex][memberIndex],
				muShift: newRating.mu - mu,
				sigmaFactor: newRating.sigma / sigma,
				games,
			});
		}),
	);
	return changes;
}

/** One server's attempts to apply one result. Each attempt resumes where the previous one stopped. */
export class ResultApplier {
	/** Why the last attempt returned "Unfinished". */
	lastFailure?: { reason: StoreRefusal; message?: string };
	/** The users whose change has been applied. */
	readonly countedUserIds: number[];
	private remainingChanges?: RatingChange[];
	private isAuthor = false;
	private readonly priority: number;

	/** `claimedResult` is set for a result that another server started. Its requests have a lower priority than this server's own. */
	constructor(
		private readonly result: StoredResult,
		private readonly author: string,
		private readonly claimedResult?: PendingResult,
	) {
		this.countedUserIds = [...(claimedResult?.counted ?? [])];
		this.priority = claimedResult === undefined ? 0 : -1;
	}

	/** Yields. Applies the changes that remain. */
	tryApply(): ApplyStatus {
		const { matchId, ratingType } = this.result;
		const { matches } = getRatingStores(ratingType);
		this.lastFailure = undefined;
		if (this.remainingChanges === undefined) {
			const resultRecord = this.getOrCreateResultRecord();
			if (resultRecord === undefined) return "Unfinished";
			this.remainingChanges = resultRecord.changes.filter(({ userId }) => !this.countedUserIds.includes(userId));
			this.isAuthor = resultRecord.author === this.author;
			if (resultRecord.changes.isEmpty()) return this.isAuthor ? "Counted" : "Repeated";
		}
		const wasApplied = mapConcurrently(this.remainingChanges, (change) => this.applyChange(change));
		this.remainingChanges = this.remainingChanges.filter((_, index) => !wasApplied[index]);
		if (!this.remainingChanges.isEmpty()) return "Unfinished";
		// This only saves storage and work. If it fails, the players' records still reject a duplicate.
		matches.update(matchId, (storedRecord) => storedRecord && { ...storedRecord, changes: [] }, { maxRetries: 0 });
		return this.isAuthor ? "Counted" : "Repeated";
	}

	/** Returns whether the result may be applied to some of its players already. */
	hasStoredChanges(): boolean {
		return this.remainingChanges !== undefined;
	}

	private unwrapOutcome<T>(outcome: StoreOutcome<T>): T | undefined {
		if (outcome.ok) return outcome.value;
		this.lastFailure = outcome;
		return undefined;
	}

	/** Returns the match's record, from any author. Returns nil if a rating cannot be read, since a guess would skew every change. */
	private getOrCreateResultRecord(): ResultRecord | undefined {
		const { result, author, priority } = this;
		const { matchId, ratingType, teams } = result;
		const { matches } = getRatingStores(ratingType);
		const storedRecord = this.claimedResult && this.unwrapOutcome(matches.get(matchId, { priority }));
		if (storedRecord !== undefined || this.lastFailure !== undefined) return storedRecord;
		const readOrDefault = (userId: number): Readonly<PlayerRecord> =>
			this.unwrapOutcome(readPlayerRecord(userId, ratingType, { priority })) ?? NEW_PLAYER_RECORD;
		const previousRecords = mapConcurrently(teams, (team) => mapConcurrently(team, readOrDefault));
		if (this.lastFailure !== undefined) return undefined;
		const changes = computeChanges(result, previousRecords);
		return this.unwrapOutcome(
			matches.update(matchId, (storedRecord) => (storedRecord ? undefined : { author, changes }), { priority }),
		);
	}

	private applyChange(change: RatingChange): boolean {
		const applied = this.unwrapOutcome(applyChangeOnce(this.result, change, this.priority));
		if (applied === undefined) return false;
		const { mu, sigma } = applied.record;
		this.countedUserIds.push(change.userId);
		if (applied.hasWritten || this.isAuthor)
			ratingChanged.Fire(change.userId, { mu, sigma }, this.result.ratingType);
		return true;
	}
}
