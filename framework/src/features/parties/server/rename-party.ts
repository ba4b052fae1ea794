// Other players see a party's name, so it is filtered, and a player can change it only once a minute.
import { getServerTime } from "../../../core/clock";
import { MIN_EDIT_INTERVAL_SECONDS, filterForBroadcast } from "../../../cloud/text-filter";
import { isShortLine } from "../../../core/text";
import { MAX_NAME_LENGTH } from "../arguments";
import { events } from "../events";
import { commitChanges, queueEvent } from "./event-queue";
import { isActivePlayer, PartyState, getPresentPlayers, createRejection, getImmutableReason } from "./state";
import type { PartyOutcome } from "../types";

/** Shorter than the normal cooldown, because a name that could not be filtered was never displayed. */
const FILTER_FAILURE_COOLDOWN_SECONDS = 5;

/** The cooldown is tracked per player as well as per party, so that creating a new party does not reset it. */
export const renameCooldownEndTimes = new Map<Player, number>();

export function renameParty(party: PartyState, name: string, author?: Player): PartyOutcome {
	if (!isShortLine(name, MAX_NAME_LENGTH)) return createRejection("BadName");
	const filterAuthor = author ?? party.handle.getLeader() ?? getPresentPlayers(party).shift();
	if (filterAuthor === undefined || !isActivePlayer(filterAuthor)) return createRejection("NoSuchPlayer");
	const isPartyOnCooldown = (): boolean =>
		author !== undefined && getServerTime() < (party.renamedAt ?? 0) + MIN_EDIT_INTERVAL_SECONDS;
	if (author !== undefined) {
		if (author.UserId !== party.leaderId) return createRejection("NotPermitted");
		if (isPartyOnCooldown() || getServerTime() < (renameCooldownEndTimes.get(author) ?? 0))
			return createRejection("TooSoon");
		renameCooldownEndTimes.set(author, math.huge);
	}

	const filterResult = filterForBroadcast(name, filterAuthor);
	if (author !== undefined && isActivePlayer(author))
		renameCooldownEndTimes.set(
			author,
			getServerTime() + (filterResult.ok ? MIN_EDIT_INTERVAL_SECONDS : FILTER_FAILURE_COOLDOWN_SECONDS),
		);
	if (!filterResult.ok) return filterResult;
	// The party may have changed while the filter call yielded.
	const rejectionReason = getImmutableReason(party) ?? (isPartyOnCooldown() ? "TooSoon" : undefined);
	if (rejectionReason !== undefined) return createRejection(rejectionReason);
	if (author !== undefined) {
		if (author.UserId !== party.leaderId) return createRejection("NotPermitted");
		party.renamedAt = getServerTime();
	}
	queueEvent(events.onRenamed, party.handle, filterResult.text, party.name);
	party.name = filterResult.text;
	return commitChanges(party);
}
