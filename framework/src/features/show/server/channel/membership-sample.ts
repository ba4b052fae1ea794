// Estimates the number of servers in a channel at a constant cost. Each server draws a random rank, and only those up to a
// threshold register in the sample. The threshold adapts so that about 16 register, which gives the size of the fleet: if
// 16 ranks are in the lowest hundredth of the range, there are about 1,600 servers.

/** Ranks are integers from 1 to this value, which JSON encodes exactly. */
export const MAX_RANK = 1e9;
/** An entry expires after this long without a renewal. */
export const ENTRY_TTL_SECONDS = 60;
const MAX_ENTRY_COUNT = 16;
/** With fewer entries, the threshold is raised. */
const MIN_ENTRY_COUNT = 10;
const MAX_THRESHOLD_GROWTH_FACTOR = 4;
/** The time that servers have to learn of a raised threshold and register, before it is raised again. */
const THRESHOLD_COOLDOWN_SECONDS = 30;
const RELAY_COUNT = 3;

export interface MembershipSample {
	/** Sorted by rank. */
	entries: Array<{ rank: number; expiresAt: number }>;
	/** Servers with a rank up to this value register in the sample. */
	rankThreshold: number;
	/** The server time at which `rankThreshold` was last raised. */
	raisedAt: number;
}

/** The summary of the sample that is distributed to every server. */
export interface FleetEstimate {
	estimatedAt: number;
	/** Exact for a small fleet, and otherwise accurate to about 25%. */
	serverCount: number;
	rankThreshold: number;
	/** The lowest ranks. These relay servers poll the command log and broadcast it to the others. */
	relayRanks: number[];
}

export const EMPTY_SAMPLE: MembershipSample = { entries: [], rankThreshold: MAX_RANK, raisedAt: 0 };

/** Returns whether the sample omits some servers. In a small fleet every server polls the command log itself. */
export function isLargeFleet(estimate: FleetEstimate | undefined): boolean {
	return estimate !== undefined && estimate.rankThreshold < MAX_RANK;
}

export function getLiveEntries({ entries }: MembershipSample, now: number): MembershipSample["entries"] {
	return entries.filter(({ expiresAt }) => expiresAt > now);
}

export function shouldRaiseThreshold(sample: MembershipSample, now: number): boolean {
	return (
		sample.rankThreshold < MAX_RANK &&
		getLiveEntries(sample, now).size() < MIN_ENTRY_COUNT &&
		now - sample.raisedAt >= THRESHOLD_COOLDOWN_SECONDS
	);
}

export function removeEntry(sample: MembershipSample, rank: number, now: number): MembershipSample {
	return { ...sample, entries: getLiveEntries(sample, now).filter((entry) => entry.rank !== rank) };
}

/** Returns the sample with its threshold adjusted, and with an entry for `rank` if it is within the threshold. */
export function registerRank(sample: MembershipSample, rank: number, now: number): MembershipSample {
	let { rankThreshold, raisedAt } = sample;
	const { entries } = removeEntry(sample, rank, now);
	if (shouldRaiseThreshold(sample, now)) {
		rankThreshold = math.min(
			MAX_RANK,
			math.ceil(rankThreshold * math.min(MAX_THRESHOLD_GROWTH_FACTOR, MAX_ENTRY_COUNT / (entries.size() + 1))),
		);
		raisedAt = now;
	}
	if (rank <= rankThreshold) entries.push({ rank, expiresAt: math.ceil(now + ENTRY_TTL_SECONDS) });
	entries.sort((a, b) => a.rank < b.rank);
	if (entries.size() > MAX_ENTRY_COUNT) rankThreshold = entries.pop()!.rank - 1;
	return { entries, rankThreshold, raisedAt };
}

export function estimateFleet(sample: MembershipSample, now: number): FleetEstimate {
	const ranks = getLiveEntries(sample, now).map(({ rank }) => rank);
	// A store outage empties the sample while the servers keep running.
	const entryCount = sample.rankThreshold < MAX_RANK ? math.max(ranks.size(), MIN_ENTRY_COUNT) : ranks.size();
	return {
		estimatedAt: now,
		serverCount: math.round((entryCount * MAX_RANK) / sample.rankThreshold),
		rankThreshold: sample.rankThreshold,
		relayRanks: ranks.filter((_, index) => index < RELAY_COUNT),
	};
}
