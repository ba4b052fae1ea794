// Where match records are stored. The last three hex digits of a match's id select the store, so no server looks it up.
// Most matches are spread over many sorted maps, where an update costs half as much as in a hash map. A listed match is in
// one of a few hash maps instead, which can be listed without overloading one partition.
import { Store, StoreOutcome } from "../../../../cloud/store";
import { formatMatchId } from "./match-ids";
import { MATCH_TTL_SECONDS, StoredMatch, VoidRecord } from "./records";
import { matchmakingRequests } from "./requests";

/** Stored in listed shard 0, to announce that more shards are in use. */
interface ShardMarker extends VoidRecord {
	shardCount?: number;
}

const UNLISTED_SHARD_COUNT = 4096;
const MAX_LISTED_SHARD_COUNT = 64;
/** About 8,000 request units a minute from one queue. A hash map allows 100,000 for all queues together. */
const MAX_ROUND_MATCHES_PER_SHARD = 32;
const SHARD_GROWTH_FACTOR = 8;
const MARKER_RENEWAL_SECONDS = 3600;
/** Longer than any match is expected to run. */
const MARKER_TTL_SECONDS = 2 * 86400;
const STORE_OPTIONS = { version: 1, expiration: MATCH_TTL_SECONDS, queue: matchmakingRequests };

const unlistedStore = new Store<StoredMatch>({
	...STORE_OPTIONS,
	kind: "SortedMap",
	name: "Showrunner/Matches",
	shardCount: UNLISTED_SHARD_COUNT,
});
const listedStoresByShard = new Map<number, Store<StoredMatch>>();
const markerTimesByShardCount = new Map<number, number>();

function getListedStore(shard: number): Store<StoredMatch> {
	const store =
		listedStoresByShard.get(shard) ??
		new Store<StoredMatch>({ ...STORE_OPTIONS, kind: "HashMap", name: `Showrunner/ListedMatches/${shard}` });
	listedStoresByShard.set(shard, store);
	return store;
}

/** Returns nil unless `matchId` is the id of a listed match. */
function parseListedShard(matchId: string): number | undefined {
	const shard = tonumber(matchId.match("%x%x%x$")[0] ?? "", 16);
	return shard !== undefined && shard < MAX_LISTED_SHARD_COUNT ? shard : undefined;
}

export function getMatchStore(matchId: string): Store<StoredMatch> {
	const shard = parseListedShard(matchId);
	return shard === undefined ? unlistedStore : getListedStore(shard);
}

/** Returns a GUID, which is also the match's ReservedServerId. `listedShardCount` is nil for a match that is not listed. */
export function createMatchId(hubPlaceId: number, listedShardCount?: number): string {
	return formatMatchId(hubPlaceId, (randomNumber) =>
		listedShardCount === undefined
			? MAX_LISTED_SHARD_COUNT + (randomNumber % (0x1000 - MAX_LISTED_SHARD_COUNT))
			: randomNumber % listedShardCount,
	);
}

/** Returns the shard count for a listed queue that creates `roundMatchCount` matches a round. Yields to announce a new count. */
export function acquireListedShards(roundMatchCount: number): number {
	let shardCount = 1;
	while (shardCount < MAX_LISTED_SHARD_COUNT && roundMatchCount > shardCount * MAX_ROUND_MATCHES_PER_SHARD)
		shardCount *= SHARD_GROWTH_FACTOR;
	const markerAgeSeconds = os.clock() - (markerTimesByShardCount.get(shardCount) ?? -math.huge);
	if (shardCount === 1 || markerAgeSeconds < MARKER_RENEWAL_SECONDS) return shardCount;
	const marker: ShardMarker = { state: "Void", shardCount };
	if (!getListedStore(0).set(`shards/${shardCount}`, marker, { expiration: MARKER_TTL_SECONDS }).ok) return 1;
	markerTimesByShardCount.set(shardCount, os.clock());
	return shardCount;
}

/** Returns the records of all listed matches by id, void ones included. Yields. */
export function listMatches(): StoreOutcome<Map<string, StoredMatch>> {
	const matchesById = new Map<string, StoredMatch>();
	for (let [shard, shardCount] = [0, 1]; shard < shardCount; shard++) {
		const outcome = getListedStore(shard).list();
		if (!outcome.ok) return outcome;
		for (const [id, storedMatch] of outcome.value) {
			shardCount = math.max(shardCount, (storedMatch as ShardMarker).shardCount ?? 1);
			matchesById.set(id, storedMatch);
		}
	}
	return { ok: true, value: matchesById };
}
