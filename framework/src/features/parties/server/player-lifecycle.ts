// Updates parties when players join or leave the server.
import { Players } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { Future } from "../../../async/future";
import { runProtected } from "../../../async/parallel";
import { waitForHandoff, watchHandoffs } from "../../../cloud/restart-arrivals";
import type { Handoff } from "../../../cloud/restart-handoff";
import { spawnDetached } from "../../../core/spawn-detached";
import { requireServer } from "../../../core/errors";
import { sortByUserId } from "../../../net/presence";
import { createReplaySignal } from "../../../core/replay-signal";
import { createSignal } from "../../../core/signal";
import {
	keepOriginsAcrossRestarts,
	registerDataProvider,
	teleportFailed,
	readProvidedValue,
} from "../../teleports/internal";
import { syncRobloxParty } from "./adoption";
import { redeemTicket, admitAwaitedMember } from "./arrival";
import { CLAIM_TIMEOUT_SECONDS } from "./claims";
import { commitChanges } from "./event-queue";
import { partyDataProvider } from "./departure";
import { endInvite, clearInviteCooldowns } from "./invites";
import { removeMembers } from "./membership";
import { renameCooldownEndTimes } from "./rename-party";
import { recordDisconnect, savePartiesAtRestart } from "./restart";
import {
	findMember,
	isActivePlayer,
	leavingPlayers,
	partiesById,
	partiesByUserId,
	readyPlayers,
	restartRedemptions,
	DATA_PROVIDER_NAME,
	getUnavailableReason,
} from "./state";
import { isTicketKey } from "./tickets";

const playerReady = createSignal<[player: Player]>();
/** Has an entry for each player whose join has been handled. */
const playerTroves = new Map<Player, Trove>();
let isStarted = false;

function markReady(player: Player): void {
	if (!isActivePlayer(player) || readyPlayers.has(player)) return;
	readyPlayers.add(player);
	playerReady.Fire(player);
	task.spawn(syncRobloxParty, player);
}

function handlePlayerAdded(player: Player): void {
	if (playerTroves.has(player) || !isActivePlayer(player)) return;
	let robloxPartyId = player.PartyId;
	const trove = new Trove();
	trove.connect(player.GetPropertyChangedSignal("PartyId"), () => {
		const previousRobloxPartyId = robloxPartyId;
		robloxPartyId = player.PartyId;
		syncRobloxParty(player, previousRobloxPartyId);
	});
	playerTroves.set(player, trove);

	if (admitAwaitedMember(player)) markReady(player);
	// A member who was admitted by user id still claims the ticket, so that its key cannot be replayed.
	const ticketKey = readProvidedValue(player, DATA_PROVIDER_NAME);
	if (isTicketKey(ticketKey)) runProtected(() => redeemTicket(player, ticketKey));
	else if (waitForHandoff(player) !== undefined) restartRedemptions.get(player)?.wait(CLAIM_TIMEOUT_SECONDS);
	markReady(player);
}

function redeemHandoff(player: Player, { values }: Handoff): void {
	const ticketKey = values.get(DATA_PROVIDER_NAME);
	if (!isTicketKey(ticketKey) || !isActivePlayer(player)) return;
	const redemption = new Future<true>();
	restartRedemptions.set(player, redemption);
	runProtected(() => redeemTicket(player, ticketKey));
	redemption.resolve(true);
}

function handlePlayerRemoving(player: Player): void {
	leavingPlayers.add(player);
	playerTroves.get(player)?.clean();
	playerTroves.delete(player);
	readyPlayers.delete(player);
	restartRedemptions.delete(player);
	renameCooldownEndTimes.delete(player);
	clearInviteCooldowns(player);

	const party = partiesByUserId.get(player.UserId);
	const member = party && findMember(party, player.UserId);
	if (party !== undefined && member?.player === player) {
		recordDisconnect(party);
		if (party.isTravelling) member.player = undefined;
		else removeMembers(party, (other) => other === member, "Disconnected");
		commitChanges(party);
	}
	for (const [, other] of [...partiesById]) if (other.invites.has(player)) endInvite(other, player, "Cancelled");
}

/** Returns whether the player arrived with a party ticket that has not been looked up yet. */
export function isAwaitingParty(player: Player): boolean {
	return isStarted && getUnavailableReason(player) === "Travelling";
}

/** Starts tracking players and teleports. It creates no remotes. */
export function ensurePartiesStarted(): void {
	requireServer("Parties");
	if (isStarted) return;
	isStarted = true;
	registerDataProvider(partyDataProvider);
	savePartiesAtRestart();
	keepOriginsAcrossRestarts();
	watchHandoffs(redeemHandoff);
	spawnDetached(() => {
		Players.PlayerAdded.Connect(handlePlayerAdded);
		Players.PlayerRemoving.Connect(handlePlayerRemoving);
		teleportFailed.Connect((player) => admitAwaitedMember(player));
		for (const player of Players.GetPlayers()) task.spawn(handlePlayerAdded, player);
	});
}

export const onPlayerReady = createReplaySignal(
	playerReady,
	() => {
		ensurePartiesStarted();
		return sortByUserId(readyPlayers).map(([player]): [player: Player] => [player]);
	},
	(player) => readyPlayers.has(player),
);
