// The client API of parties: replicated state for a UI, and requests that yield until the server responds.
import { ReplicatedStorage } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { RetryPolicy, retryWithBackoff } from "../../../async/retry";
import { spawnDetached } from "../../../core/spawn-detached";
import { rejectColonCall, requireClient } from "../../../core/errors";
import { REMOTES_FOLDER } from "../../../net/remotes";
import { createReplaySignal } from "../../../core/replay-signal";
import { createSignal } from "../../../core/signal";
import { coerceNumber } from "../../../core/parsing";
import { resolveUserId } from "../arguments";
import type { PartyPermission, PlayerOrId } from "../types";
import {
	PartyResponse,
	PartyClientState,
	PartyInviteView,
	partyRemote,
	PartyRequest,
	PartyRequestOutcome,
	PartySummary,
	StateUpdate,
	UPDATES_REMOTE_NAME,
} from "../remotes";

const WATCH_RETRY_POLICY: RetryPolicy = { initialDelaySeconds: 1, maxDelaySeconds: 1 };
/** After this timeout, the client's next successful request subscribes it to updates. */
const WATCH_TIMEOUT_SECONDS = 300;

const stateChanged = createSignal<[state: PartyClientState]>();
const inviteReceived = createSignal<[invite: PartyInviteView]>();
let latestUpdate: StateUpdate = { revision: 0, state: { isReady: false, invites: [] } };
let isWatching = false;

function containsInvite(invites: PartyInviteView[], { party, expiresAt }: PartyInviteView): boolean {
	return invites.some((other) => other.party.id === party.id && other.expiresAt === expiresAt);
}

function applyUpdate(update: StateUpdate | undefined): void {
	if (update === undefined || update.revision <= latestUpdate.revision) return;
	const previousInvites = latestUpdate.state.invites;
	latestUpdate = update;
	stateChanged.Fire(update.state);
	for (const invite of update.state.invites)
		if (!containsInvite(previousInvites, invite)) inviteReceived.Fire(invite);
}

function invokeServer(request: PartyRequest): PartyRequestOutcome<PartyResponse> {
	const outcome = partyRemote.call(request);
	if (!outcome.ok) return outcome;
	applyUpdate(outcome.update);
	return { ok: true, parties: outcome.parties };
}

/** Calls `callback` once, as soon as `parent` has a child named `name`. */
function onChildAvailable(parent: Instance, name: string, callback: (child: Instance) => void): void {
	const existingChild = parent.FindFirstChild(name);
	if (existingChild !== undefined) return callback(existingChild);
	const trove = new Trove();
	trove.connect(parent.ChildAdded, (child) => {
		if (child.Name !== name) return;
		trove.clean();
		callback(child);
	});
}

function subscribeToUpdates(updatesRemote: Instance): void {
	(updatesRemote as RemoteEvent<(update: StateUpdate) => void>).OnClientEvent.Connect(applyUpdate);
	retryWithBackoff(WATCH_RETRY_POLICY, WATCH_TIMEOUT_SECONDS, () => invokeServer({ action: "watch" }));
}

function getState(): PartyClientState {
	requireClient("Parties.Client");
	if (isWatching) return latestUpdate.state;
	isWatching = true;
	// The server creates the remotes in `Parties.start`, which it can call at any time.
	spawnDetached(() =>
		onChildAvailable(ReplicatedStorage, REMOTES_FOLDER, (folder) =>
			onChildAvailable(folder, UPDATES_REMOTE_NAME, subscribeToUpdates),
		),
	);
	return latestUpdate.state;
}

function sendRequest(request: PartyRequest): PartyRequestOutcome<PartyResponse> {
	getState();
	for (const [, value] of pairs(request)) rejectColonCall(value, PartyClient, `Parties.Client.${request.action}`);
	return invokeServer(request);
}

/** When a request returns a success, `getState` already reflects it. */
export const PartyClient = {
	/**
	 * Client. Returns the local player's party and invites. Does not yield.
	 * @returns The latest state. Its `isReady` is false until the server has responded.
	 * @example
	 * local state = Showrunner.Parties.Client.getState()
	 * print(state.party and state.party.name, #state.invites)
	 */
	getState,
	/**
	 * Client. Fires with the new state after each change. A new handler is also called with the current state.
	 * @example
	 * Showrunner.Parties.Client.onChanged:Connect(function(state) print(state.party and state.party.size) end)
	 */
	onChanged: createReplaySignal(
		stateChanged,
		(): Array<[state: PartyClientState]> => [[getState()]],
		(state) => state === latestUpdate.state,
	),
	/**
	 * Client. Fires when the local player receives an invite. A new handler is also called for each pending invite.
	 * @example
	 * Showrunner.Parties.Client.onInvited:Connect(function(invite)
	 *     Showrunner.Parties.Client.accept(invite.party.id)
	 * end)
	 */
	onInvited: createReplaySignal(
		inviteReceived,
		() => getState().invites.map((invite): [invite: PartyInviteView] => [invite]),
		(invite) => containsInvite(latestUpdate.state.invites, invite),
	),

	/**
	 * Client. Lists the parties on this server that require no invite and are not full. Yields.
	 * @returns Up to 100 `parties`, largest first, or a failure reason.
	 * @example
	 * local outcome = Showrunner.Parties.Client.listOpen()
	 * if outcome.ok then print(#outcome.parties) end
	 */
	listOpen: () =>
		sendRequest({ action: "listOpen" }) as PartyRequestOutcome<{
			/** The open parties, largest first. */
			parties: PartySummary[];
		}>,
	/**
	 * Client. Creates a party with the local player as its leader. Yields.
	 * @returns A success, or a failure reason such as "AlreadyInParty".
	 * @example
	 * print(Showrunner.Parties.Client.create().ok)
	 */
	create: (): PartyRequestOutcome => sendRequest({ action: "create" }),
	/**
	 * Client. Joins a party that is open or has invited the local player. Yields.
	 * @param partyId The party's id.
	 * @returns A success, or a failure reason such as "NoSuchParty" or "Full".
	 * @example
	 * local outcome = Showrunner.Parties.Client.listOpen()
	 * if outcome.ok and outcome.parties[1] then Showrunner.Parties.Client.join(outcome.parties[1].id) end
	 */
	join: (partyId: string): PartyRequestOutcome => sendRequest({ action: "join", partyId }),
	/**
	 * Client. Accepts an invite. The local player must leave any other party first. Yields.
	 * @param partyId The party's id.
	 * @returns A success, or a failure reason such as "NotInvited" or "AlreadyInParty".
	 * @example
	 * local invite = Showrunner.Parties.Client.getState().invites[1]
	 * if invite then Showrunner.Parties.Client.accept(invite.party.id) end
	 */
	accept: (partyId: string): PartyRequestOutcome => sendRequest({ action: "accept", partyId }),
	/**
	 * Client. Declines an invite. Yields.
	 * @param partyId The party's id.
	 * @returns A success, or a failure reason such as "NotInvited".
	 * @example
	 * for _, invite in Showrunner.Parties.Client.getState().invites do
	 *     Showrunner.Parties.Client.decline(invite.party.id)
	 * end
	 */
	decline: (partyId: string): PartyRequestOutcome => sendRequest({ action: "decline", partyId }),
	/**
	 * Client. Leaves the party. If the local player is the leader, another member becomes the leader. Yields.
	 * @returns A success, or a failure reason such as "NotInParty".
	 * @example
	 * Showrunner.Parties.Client.leave()
	 */
	leave: (): PartyRequestOutcome => sendRequest({ action: "leave" }),

	/**
	 * Client. Invites a player on this server. Requires CanInvite. Yields.
	 * @param playerOrId A Player, a user id or a username.
	 * @returns A success, or a failure reason such as "NoSuchPlayer", "AlreadyInvited" or "TooSoon".
	 * @example
	 * Showrunner.Parties.Client.invite(otherPlayer)
	 */
	invite: (playerOrId: PlayerOrId | string): PartyRequestOutcome =>
		sendRequest(
			typeIs(playerOrId, "string")
				? { action: "inviteByName", text: playerOrId }
				: { action: "invite", userId: resolveUserId(playerOrId) },
		),
	/**
	 * Client. Revokes an invite. Requires CanInvite. Yields.
	 * @param playerOrId A Player or a user id.
	 * @returns A success, or a failure reason such as "NotInvited".
	 * @example
	 * Showrunner.Parties.Client.revoke(otherPlayer)
	 */
	revoke: (playerOrId: PlayerOrId): PartyRequestOutcome =>
		sendRequest({ action: "revoke", userId: resolveUserId(playerOrId) }),
	/**
	 * Client. Removes a member other than the leader. Requires CanKick. Yields.
	 * @param playerOrId A Player or a user id.
	 * @returns A success, or a failure reason such as "NotAMember" or "IsLeader".
	 * @example
	 * Showrunner.Parties.Client.kick(otherPlayer)
	 */
	kick: (playerOrId: PlayerOrId): PartyRequestOutcome =>
		sendRequest({ action: "kick", userId: resolveUserId(playerOrId) }),

	/**
	 * Client. Makes another member the leader. Leader only. Yields.
	 * @param playerOrId A Player or a user id.
	 * @returns A success, or a failure reason such as "NotAMember".
	 * @example
	 * Showrunner.Parties.Client.setLeader(otherPlayer)
	 */
	setLeader: (playerOrId: PlayerOrId): PartyRequestOutcome =>
		sendRequest({ action: "setLeader", userId: resolveUserId(playerOrId) }),
	/**
	 * Client. Grants or revokes a member's permission. Leader only. Yields.
	 * @param playerOrId A Player or a user id.
	 * @param permission "CanInvite" or "CanKick".
	 * @param isGranted True to grant the permission, false to revoke it.
	 * @returns A success, or a failure reason such as "NotAMember".
	 * @example
	 * Showrunner.Parties.Client.setPermission(otherPlayer, "CanInvite", true)
	 */
	setPermission: (playerOrId: PlayerOrId, permission: PartyPermission, isGranted: boolean): PartyRequestOutcome =>
		sendRequest({ action: "setPermission", userId: resolveUserId(playerOrId), permission, isGranted }),
	/**
	 * Client. Assigns a rank to a member. Leader only. Yields.
	 * @param playerOrId A Player or a user id.
	 * @param rank One of the party's ranks.
	 * @returns A success, or a failure reason such as "NoSuchRank".
	 * @example
	 * Showrunner.Parties.Client.setRank(otherPlayer, "Member")
	 */
	setRank: (playerOrId: PlayerOrId, rank: string): PartyRequestOutcome =>
		sendRequest({ action: "setRank", userId: resolveUserId(playerOrId), text: rank }),
	/**
	 * Client. Renames the party, at most once a minute. The server filters the name. Leader only. Yields.
	 * @param name One line of up to 40 characters.
	 * @returns A success, or a failure reason such as "BadName", "TooSoon" or "FilterFailed".
	 * @example
	 * Showrunner.Parties.Client.setName("Night Owls")
	 */
	setName: (name: string): PartyRequestOutcome => sendRequest({ action: "setName", text: name }),
	/**
	 * Client. Sets the maximum number of members. Leader only. Yields.
	 * @param maxSize An integer from the current member count to the server's `largestSize`.
	 * @returns A success, or a failure reason such as "BadSize".
	 * @example
	 * Showrunner.Parties.Client.setMaxSize(6)
	 */
	setMaxSize: (maxSize: number): PartyRequestOutcome =>
		sendRequest({ action: "setMaxSize", maxSize: coerceNumber(maxSize) }),
	/**
	 * Client. Sets whether joining requires an invite. Leader only. Yields.
	 * @param isInviteOnly False opens the party to anyone who is not blacklisted.
	 * @returns A success, or a failure reason such as "NotPermitted".
	 * @example
	 * Showrunner.Parties.Client.setInviteOnly(false)
	 */
	setInviteOnly: (isInviteOnly: boolean): PartyRequestOutcome =>
		sendRequest({ action: "setInviteOnly", isInviteOnly }),
	/**
	 * Client. Adds a user to the blacklist, and removes them if they are a member. Leader only. Yields.
	 * @param playerOrId A Player or a user id.
	 * @returns A success, or a failure reason such as "Blacklisted" or "BlacklistFull".
	 * @example
	 * Showrunner.Parties.Client.blacklist(otherPlayer)
	 */
	blacklist: (playerOrId: PlayerOrId): PartyRequestOutcome =>
		sendRequest({ action: "blacklist", userId: resolveUserId(playerOrId) }),
	/**
	 * Client. Removes a user from the blacklist. Leader only. Yields.
	 * @param playerOrId A Player or a user id.
	 * @returns A success, or a failure reason such as "NotBlacklisted".
	 * @example
	 * Showrunner.Parties.Client.unblacklist(otherPlayer)
	 */
	unblacklist: (playerOrId: PlayerOrId): PartyRequestOutcome =>
		sendRequest({ action: "unblacklist", userId: resolveUserId(playerOrId) }),
	/**
	 * Client. Removes every user from the blacklist. Leader only. Yields.
	 * @returns A success, or a failure reason such as "NotPermitted".
	 * @example
	 * Showrunner.Parties.Client.clearBlacklist()
	 */
	clearBlacklist: (): PartyRequestOutcome => sendRequest({ action: "clearBlacklist" }),
	/**
	 * Client. Disbands the party. Leader only. Yields.
	 * @returns A success, or a failure reason such as "NotPermitted".
	 * @example
	 * Showrunner.Parties.Client.disband()
	 */
	disband: (): PartyRequestOutcome => sendRequest({ action: "disband" }),
};
