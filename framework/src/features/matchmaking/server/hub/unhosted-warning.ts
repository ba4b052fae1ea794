// Warns of a busy queue whose match servers never call `hostMatch`. Only a match server can free its record early.
import { warnOnce } from "../../../../core/logger";
import { readMatch } from "../protocol/match-updates";
import type { MatchRecord } from "../protocol/records";

/** One match in `SAMPLE_MATCH_COUNT` is checked, at most once in the interval, and after the delay. */
const SAMPLE_MATCH_COUNT = 25;
const CHECK_INTERVAL_SECONDS = 600;
const CHECK_DELAY_SECONDS = 120;

const samplingByQueue = new Map<string, { matchCount: number; checkedAt: number }>();

export function warnIfNeverHosted({ id, queue, placeId, openUntil, seats }: MatchRecord): void {
	const sampling = samplingByQueue.get(queue) ?? { matchCount: 0, checkedAt: -math.huge };
	samplingByQueue.set(queue, sampling);
	if (placeId === undefined || ++sampling.matchCount < SAMPLE_MATCH_COUNT) return;
	if (os.clock() - sampling.checkedAt < CHECK_INTERVAL_SECONDS) return;
	[sampling.matchCount, sampling.checkedAt] = [0, os.clock()];
	task.delay(CHECK_DELAY_SECONDS, () => {
		const read = readMatch(id);
		const match = read.ok ? read.value : undefined;
		// A server that hosts the match changes `openUntil` with every write.
		if (match?.state !== "Waiting" || match.openUntil !== openUntil || match.seats.size() !== seats.size()) return;
		warnOnce(
			`Showrunner found a match of queue "${queue}" that no server has hosted. Its record uses MemoryStore ` +
				`memory for 10 minutes, and many such records would exhaust the quota. Call Matchmaking.hostMatch in place ${placeId}.`,
		);
	});
}
