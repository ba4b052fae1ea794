// Applies a rating change to a player's record exactly once. The record lists the ids of the last 100 matches. Each 100
// ids are archived as one page before the first of them is dropped, so a change of any age can be checked.
import type { StoreOutcome } from "../../../cloud/store";
import { getPlayerKey, getRatingStores, NEW_PLAYER_RECORD, PlayerRecord, RatingChange, StoredResult } from "./stores";

export type ChangeOutcome = StoreOutcome<{ record: Readonly<PlayerRecord>; hasWritten: boolean }>;

/** The length of `PlayerRecord.recent`, and of a page. */
const PAGE_SIZE = 100;

function addMatch(record: Readonly<PlayerRecord>, change: RatingChange, matchId: string): PlayerRecord {
	const recent = [...record.recent, matchId];
	if (recent.size() > PAGE_SIZE) recent.shift();
	return {
		mu: record.mu + change.muShift,
		sigma: record.sigma * change.sigmaFactor,
		games: record.games + 1,
		recent,
	};
}

/** Yields. Returns the player's record with the change applied, by this call or by an earlier one. */
export function applyChangeOnce(
	{ matchId, ratingType }: StoredResult,
	change: RatingChange,
	priority: number,
): ChangeOutcome {
	const { players, history } = getRatingStores(ratingType);
	const playerKey = getPlayerKey(change.userId);
	// Studio's test players have negative ids, which belong to no account.
	const callOptions = { userIds: change.userId > 0 ? [change.userId] : [], priority };
	/** The match is known not to be among this many of the player's first games. */
	let checkedGameCount = change.games;
	/** The game count at which this call archived `recent`. */
	let archivedGameCount = 0;
	let hasWritten = false;
	const hasUncheckedGames = ({ games }: PlayerRecord): boolean => games - checkedGameCount > PAGE_SIZE;
	const transform = (record: PlayerRecord = NEW_PLAYER_RECORD): PlayerRecord | undefined => {
		const needsArchive = record.games % PAGE_SIZE === 0 && record.games !== archivedGameCount;
		if (record.recent.includes(matchId) || hasUncheckedGames(record) || needsArchive) return undefined;
		hasWritten = true;
		return addMatch(record, change, matchId);
	};

	// Each pass checks or archives one page.
	for (;;) {
		const update = players.update(playerKey, transform, callOptions);
		if (!update.ok) return update;
		const record = update.value!;
		if (record.recent.includes(matchId)) return { ok: true, value: { record, hasWritten } };
		if (hasUncheckedGames(record)) {
			const pageIndex = checkedGameCount.idiv(PAGE_SIZE);
			const page = history.get(`${playerKey}/${pageIndex}`, callOptions);
			if (!page.ok) return page;
			// A release without pages may have applied the match, and dropped its id.
			if (page.value?.includes(matchId) ?? true) return { ok: true, value: { record, hasWritten } };
			checkedGameCount = (pageIndex + 1) * PAGE_SIZE;
		} else {
			const write = history.set(`${playerKey}/${record.games / PAGE_SIZE - 1}`, record.recent, callOptions);
			if (!write.ok) return write;
			archivedGameCount = record.games;
		}
	}
}
