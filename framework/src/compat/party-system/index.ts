// The API of the community module OOP Party System V2, on Parties.
import { Parties, Party, PartyInviteEndReason, PartyPermission } from "../../features/parties";
import { ensurePartiesStarted, isPlayer } from "../../features/parties/internal";
import type { SignalConnection } from "../../core/signal";
import { createPartyAdapterCache } from "../party-adapter-cache";
import { SystemParty, runWithWarning, createSystemParty } from "./party";
import { servePartyRemoteFunction } from "./remote";

type Subscriber<Args extends unknown[]> = (callback: (...args: Args) => void) => SignalConnection;

const getSystemParty = createPartyAdapterCache(createSystemParty);

function isPartySystem(value: unknown): boolean {
	return value === PartySystem;
}

type DotOrColon<Call extends Callback> = Call & ((system: object, ...args: Parameters<Call>) => ReturnType<Call>);

/** The original's manual does not say whether its functions are called with a dot or a colon, so both are accepted. */
function acceptColonCall<Call extends (argument: never) => unknown>(implementation: Call): DotOrColon<Call> {
	const wrapper: Callback = (first: unknown, second?: unknown) =>
		implementation((isPartySystem(first) ? second : first) as never);
	return wrapper as DotOrColon<Call>;
}

function createSubscriber<Args extends unknown[]>(subscribe: Subscriber<Args>): DotOrColon<Subscriber<Args>> {
	return acceptColonCall(subscribe);
}

function createInviteEndSubscriber(
	expectedReason: PartyInviteEndReason,
): (callback: (party: SystemParty, player: Player) => void) => SignalConnection {
	return createSubscriber((callback) =>
		Parties.onInviteEnded.Connect((party, player, reason) => {
			if (reason === expectedReason) callback(getSystemParty(party), player);
		}),
	);
}

function findSystemParty(party: Party | undefined): SystemParty | undefined {
	return party && getSystemParty(party);
}

/** Replaces the return value of OOP Party System V2. Each function can be called with a dot or a colon. */
export const PartySystem = {
	/**
	 * Server. Creates an open party. Does not yield.
	 * @param leader The first member.
	 * @returns The party, or nil with a warning if the player is in a party already.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * print(party and party.PartyName)
	 */
	["new"]: acceptColonCall((leader: Player): SystemParty | undefined => {
		const wasCreated = runWithWarning("new", () => Parties.create(leader, { isInviteOnly: false }));
		return wasCreated ? findSystemParty(Parties.getPartyOf(leader)) : undefined;
	}),
	/**
	 * Server. Returns the party of a player. Does not yield.
	 * @param player The player to look up.
	 * @returns The party, or nil.
	 * @example
	 * print(Showrunner.Compat.PartySystem.GetParty(player) ~= nil)
	 */
	GetParty: acceptColonCall((player: Player): SystemParty | undefined =>
		findSystemParty(isPlayer(player) ? Parties.getPartyOf(player) : undefined),
	),
	/**
	 * Server. Returns the party with an id. Does not yield.
	 * @param partyId The party's `PartyId`.
	 * @returns The party, or nil if it is not on this server.
	 * @example
	 * local PartySystem = Showrunner.Compat.PartySystem
	 * print(PartySystem.GetPartyById(PartySystem.new(player).PartyId).PartyName)
	 */
	GetPartyById: acceptColonCall((partyId: string): SystemParty | undefined =>
		findSystemParty(Parties.getById(partyId)),
	),
	/**
	 * Server. Returns every party on this server. Does not yield.
	 * @returns A table that maps each `PartyId` to its party.
	 * @example
	 * for partyId, party in Showrunner.Compat.PartySystem.GetAllParties() do print(partyId, party.PartyName) end
	 */
	GetAllParties: (): Map<string, SystemParty> =>
		new Map(Parties.getAll().map((party) => [party.id, getSystemParty(party)])),

	/**
	 * Server. Connects a callback that runs when a party is created. Does not yield.
	 * @param callback Receives the party.
	 * @returns The connection.
	 * @example
	 * Showrunner.Compat.PartySystem.OnPartyCreate(function(party)
	 *     print(party.PartyName)
	 * end)
	 */
	OnPartyCreate: createSubscriber<[party: SystemParty]>((callback) =>
		Parties.onCreated.Connect((party) => callback(getSystemParty(party))),
	),
	/**
	 * Server. Connects a callback that runs when a party ends on this server. Does not yield.
	 * @param callback Receives the party, its leader and its last members.
	 * @returns The connection.
	 * @example
	 * Showrunner.Compat.PartySystem.OnDisband(function(party, leader, members)
	 *     print(#members)
	 * end)
	 */
	OnDisband: createSubscriber<[party: SystemParty, leader: Player | undefined, members: Player[]]>((callback) =>
		Parties.onDisbanded.Connect((party) => callback(getSystemParty(party), party.getLeader(), party.getPlayers())),
	),
	/**
	 * Server. Connects a callback that runs when a player joins a party. Does not yield.
	 * @param callback Receives the party, the new member and all members.
	 * @returns The connection.
	 * @example
	 * Showrunner.Compat.PartySystem.OnMemberJoined(function(party, member)
	 *     print(member.Name)
	 * end)
	 */
	OnMemberJoined: createSubscriber<[party: SystemParty, member: Player, members: Player[]]>((callback) =>
		Parties.onMemberJoined.Connect((party, { player }) =>
			callback(getSystemParty(party), player!, party.getPlayers()),
		),
	),
	/**
	 * Server. Connects a callback that runs when a member leaves a party. Does not yield.
	 * @param callback Receives the party, the member, the remaining members, and whether it was a kick.
	 * @returns The connection.
	 * @example
	 * Showrunner.Compat.PartySystem.OnMemberLeft(function(party, member)
	 *     print(member.Name)
	 * end)
	 */
	OnMemberLeft: createSubscriber<[party: SystemParty, member: Player, members: Player[], kicked: boolean]>(
		(callback) =>
			Parties.onMemberLeft.Connect((party, { player }, reason) => {
				if (player !== undefined)
					callback(
						getSystemParty(party),
						player,
						party.getPlayers(),
						reason === "Kicked" || reason === "Blacklisted",
					);
			}),
	),
	/**
	 * Server. Connects a callback that runs when an invite is sent. Does not yield.
	 * @param callback Receives an unparented ObjectValue for the invite, the leader, the invitee and the party.
	 * @returns The connection.
	 * @example
	 * Showrunner.Compat.PartySystem.OnInviteSent(function(invite, leader, invitee)
	 *     print(invitee.Name)
	 * end)
	 */
	OnInviteSent: createSubscriber<
		[invite: ObjectValue, leader: Player | undefined, invited: Player, party: SystemParty]
	>((callback) =>
		Parties.onInvited.Connect((party, player) => {
			const invite = new Instance("ObjectValue");
			invite.Name = party.id;
			invite.Value = player;
			callback(invite, party.getLeader(), player, getSystemParty(party));
		}),
	),
	/**
	 * Server. Connects a callback that runs when an invite is revoked. Does not yield.
	 * @param callback Receives the party and the invited player.
	 * @returns The connection.
	 * @example
	 * Showrunner.Compat.PartySystem.OnInviteRevoked(function(party, invitee)
	 *     print(invitee.Name)
	 * end)
	 */
	OnInviteRevoked: createInviteEndSubscriber("Revoked"),
	/**
	 * Server. Connects a callback that runs when an invite expires. Does not yield.
	 * @param callback Receives the party and the invited player.
	 * @returns The connection.
	 * @example
	 * Showrunner.Compat.PartySystem.OnInviteExpired(function(party, invitee)
	 *     print(invitee.Name)
	 * end)
	 */
	OnInviteExpired: createInviteEndSubscriber("Expired"),
	/**
	 * Server. Connects a callback that runs when a party is renamed. Does not yield.
	 * @param callback Receives the party, the old name and the new name.
	 * @returns The connection.
	 * @example
	 * Showrunner.Compat.PartySystem.OnPartyNameChanged(function(party, oldName, newName)
	 *     print(newName)
	 * end)
	 */
	OnPartyNameChanged: createSubscriber<[party: SystemParty, oldName: string, newName: string]>((callback) =>
		Parties.onRenamed.Connect((party, name, previousName) => callback(getSystemParty(party), previousName, name)),
	),
	/**
	 * Server. Connects a callback that runs when a member's permission changes. Does not yield.
	 * @param callback Receives the party, the member, the permission, and whether it is granted.
	 * @returns The connection.
	 * @example
	 * Showrunner.Compat.PartySystem.OnMemberPermissionsChanged(function(party, member, permission)
	 *     print(permission)
	 * end)
	 */
	OnMemberPermissionsChanged: createSubscriber<
		[party: SystemParty, member: Player, permission: PartyPermission, toggle: boolean]
	>((callback) =>
		Parties.onPermissionChanged.Connect((party, { player }, permission, isGranted) => {
			if (player !== undefined) callback(getSystemParty(party), player, permission, isGranted);
		}),
	),
};

/** Performs the side effects of requiring the original module. */
export function startPartySystem(): void {
	ensurePartiesStarted();
	servePartyRemoteFunction();
}
