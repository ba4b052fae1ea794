// Caches each arriving player's one claim on their ticket, so that a fully claimed ticket can leave MemoryStore at once.
import { Players } from "@rbxts/services";

import { Future } from "../../../async/future";
import { spawnDetached } from "../../../core/spawn-detached";
import { isPlayerPresent } from "../../../net/presence";
import { readProvidedValue } from "../../teleports/internal";
import { DATA_PROVIDER_NAME } from "./state";
import { ClaimResult, claimTicket, discardTicket, isTicketKey, isFullyClaimed } from "./tickets";

/** Exceeds the worst case of `claimTicket`: seven attempts of up to 20 s, their backoff, and the time in the queue. */
export const CLAIM_TIMEOUT_SECONDS = 240;

const claimsByPlayer = new Map<Player, { ticketKey: string; future: Future<ClaimResult> }>();
let isWatchingPlayers = false;
let isClaimingTickets = false;

function hasFailed(future: Future<ClaimResult>): boolean {
	return future.isSettled() && (future.peek()?.kind ?? "Unavailable") === "Unavailable";
}

/** All callers for one player and ticket share one claim. Only a claim that could not reach the store is repeated. */
function startClaim(player: Player, ticketKey: string): Future<ClaimResult> {
	const existing = claimsByPlayer.get(player);
	if (existing?.ticketKey === ticketKey && !hasFailed(existing.future)) return existing.future;
	if (!isWatchingPlayers)
		spawnDetached(() => Players.PlayerRemoving.Connect((leavingPlayer) => claimsByPlayer.delete(leavingPlayer)));
	isWatchingPlayers = true;
	const future = new Future<ClaimResult>();
	if (isPlayerPresent(player)) claimsByPlayer.set(player, { ticketKey, future });
	return future.start(() => {
		const claim = claimTicket(ticketKey, player.UserId);
		if (claim.kind === "Granted" && isFullyClaimed(claim.ticket)) task.spawn(discardTicket, ticketKey);
		return claim;
	});
}

export function waitForClaim(player: Player, ticketKey: string): ClaimResult {
	const claim = startClaim(player, ticketKey).wait(CLAIM_TIMEOUT_SECONDS);
	return claim ?? { kind: "Unavailable", message: `MemoryStore did not respond within ${CLAIM_TIMEOUT_SECONDS} s.` };
}

/** For a server that may never call `Parties.start`, where tickets would otherwise use MemoryStore until they expire. */
export function startClaimingTickets(): void {
	if (isClaimingTickets) return;
	isClaimingTickets = true;
	const claimOnJoin = (player: Player): void => {
		const ticketKey = readProvidedValue(player, DATA_PROVIDER_NAME);
		if (isTicketKey(ticketKey)) startClaim(player, ticketKey);
	};
	spawnDetached(() => {
		Players.PlayerAdded.Connect(claimOnJoin);
		for (const player of Players.GetPlayers()) task.spawn(claimOnJoin, player);
	});
}
