// Short-lived copies of match records as they were committed. Reading one is equivalent to reading the record earlier.
// A hub reads one copy for all of its matches of a round. A committed match implies its claims, so that read can also
// replace the batch write that would return them.
import { Future } from "../../../../async/future";
import { HASH_MAP_SHARD_COUNT, Store } from "../../../../cloud/store";
import { getServerTime } from "../../../../core/clock";
import { hashString } from "../../../../core/hash";
import type { LeaseSnapshot, MatchRecord } from "./records";
import { matchmakingRequests, STORE_CALL_TIMEOUT_SECONDS } from "./requests";
import { getNextRoundTime } from "./stripe-layout";

export interface RoundCopy {
	matches: MatchRecord[];
	/** Set only if the round wrote nothing else that a hub needs: no backfill claim, void match or countdown. */
	leaseSnapshot?: LeaseSnapshot;
}

interface CopyRead {
	/** Nil if the copy does not exist yet, or could not be read. */
	copy?: RoundCopy;
}

const COPY_TTL_SECONDS = 4;

const copyStore = new Store<RoundCopy>({
	kind: "HashMap",
	name: "Showrunner/RoundCopies",
	shardCount: HASH_MAP_SHARD_COUNT,
	version: 1,
	expiration: COPY_TTL_SECONDS,
	queue: matchmakingRequests,
});
const localCommitsById = new Map<string, MatchRecord>();
const readsByKey = new Map<string, Future<CopyRead>>();

/** Returns the key for the current round of the matchmaker on server `holderId`. */
export function getCopyKey(pool: string, holderId: string): string {
	return "%s/%x/%d".format(holderId, hashString(pool), math.floor(getNextRoundTime(pool, getServerTime())));
}

/** Collects committed matches, and writes them as one copy once every expected match is decided. */
export class RoundCopyWriter {
	leaseSnapshot?: LeaseSnapshot;
	private readonly matches: MatchRecord[] = [];
	private undecidedCount = 0;

	constructor(readonly key: string) {}

	expectMatch(): void {
		this.undecidedCount++;
	}

	/** `match` is nil if it was not committed. The call for the last expected match yields for the write. */
	addResult(match: MatchRecord | undefined): void {
		if (match !== undefined) this.matches.push(match);
		else this.leaseSnapshot = undefined;
		const { key, matches, leaseSnapshot } = this;
		if (--this.undecidedCount === 0) copyStore.set(key, { matches, leaseSnapshot }, { maxRetries: 0 });
	}
}

/** Caches a match that this server committed, so that its own tickets need no store read. */
export function cacheLocalCommit(match: MatchRecord): void {
	localCommitsById.set(match.id, match);
	task.delay(COPY_TTL_SECONDS, () => localCommitsById.delete(match.id));
}

export function findLocalCommit(matchId: string): MatchRecord | undefined {
	return localCommitsById.get(matchId);
}

function startRead(key: string): Future<CopyRead> {
	const read = new Future<CopyRead>();
	readsByKey.set(key, read);
	return read.start(() => {
		const outcome = copyStore.get(key, { maxRetries: 0 });
		const copy = outcome.ok ? outcome.value : undefined;
		task.delay(copy === undefined ? 0 : COPY_TTL_SECONDS, () => readsByKey.delete(key));
		return { copy };
	});
}

/** Returns nil if the copy does not exist yet, or could not be read. Concurrent callers share one read. */
export function readRoundCopy(key: string): RoundCopy | undefined {
	return (readsByKey.get(key) ?? startRead(key)).wait(STORE_CALL_TIMEOUT_SECONDS)?.copy;
}
