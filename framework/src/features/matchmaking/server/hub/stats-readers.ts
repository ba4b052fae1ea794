// Estimates how many servers read queue statistics, so that a large experience can spread them over several caches. One
// server in a hundred registers, and the others only read the sample, once in five minutes.
import { Store } from "../../../../cloud/store";
import { getServerTime } from "../../../../core/clock";
import { hashString } from "../../../../core/hash";
import { spawnDetached } from "../../../../core/spawn-detached";
import { getServerId } from "../protocol/records";
import { matchmakingRequests } from "../protocol/requests";

/** The server time at which each registration expires, by server id. */
type ReaderSample = Map<string, number>;

const SERVERS_PER_REGISTRATION = 100;
/** A server that requests statistics only once does not read the sample. */
const FIRST_REFRESH_DELAY_SECONDS = 5;
const REFRESH_INTERVAL_SECONDS = 300;
const RETRY_DELAY_SECONDS = 30;
const REGISTRATION_TTL_SECONDS = REFRESH_INTERVAL_SECONDS + 60;
/** About 300 servers, which make 3,600 reads a minute. One key allows 15,000. */
const REGISTRATIONS_PER_SHARD = 3;
/** This many fit in an item of 32 KB. */
const MAX_REGISTRATION_COUNT = 1000;

const sampleStore = new Store<ReaderSample>({
	kind: "HashMap",
	name: "Showrunner/QueueStatsReaders",
	version: 1,
	expiration: REGISTRATION_TTL_SECONDS,
	queue: matchmakingRequests,
});
let registrationCount = 0;
let nextRefreshTime: number | undefined;

function removeExpired(sample: ReaderSample = new Map()): ReaderSample {
	return new Map([...sample].filter(([, expiresAt]) => expiresAt > getServerTime()));
}

function addRegistration(storedSample?: ReaderSample): ReaderSample | undefined {
	const sample = removeExpired(storedSample);
	if (sample.size() >= MAX_REGISTRATION_COUNT) return undefined;
	return sample.set(getServerId(), math.ceil(getServerTime() + REGISTRATION_TTL_SECONDS));
}

/** Refreshes the estimate in the background, if that is due. Call it whenever statistics are requested. */
export function refreshReaderEstimate(): void {
	nextRefreshTime ??= os.clock() + FIRST_REFRESH_DELAY_SECONDS;
	if (os.clock() < nextRefreshTime) return;
	nextRefreshTime = os.clock() + REFRESH_INTERVAL_SECONDS;
	spawnDetached(() => {
		const key = game.MatchmakingType.Name;
		const isSampled = hashString(`reader ${getServerId()}`) % SERVERS_PER_REGISTRATION === 0;
		const outcome = isSampled ? sampleStore.update(key, addRegistration) : sampleStore.get(key);
		if (outcome.ok) registrationCount = removeExpired(outcome.value).size();
		else nextRefreshTime = os.clock() + RETRY_DELAY_SECONDS;
	});
}

/** Returns whether so many servers read statistics that their direct measurements could overload a queue's keys. */
export function hasManyReaders(): boolean {
	return registrationCount >= REGISTRATIONS_PER_SHARD;
}

/** Returns the cache that this server uses. Servers need not agree on the count, because each cache is independent. */
export function getStatsShard(): number {
	const shardCount = 2 ** math.ceil(math.log(math.max(1, registrationCount / REGISTRATIONS_PER_SHARD), 2));
	return hashString(getServerId()) % shardCount;
}
