import type { Outcome } from "../../core/outcome";

/** A Player or a user id. A user id can also identify a member who is still in transit to this server. */
export type PlayerOrId = Player | number;
export type PartyPermission =
	/** The member can send and revoke invites. */
	| "CanInvite"
	/** The member can kick anyone except the leader. */
	| "CanKick";

/** Why a party operation failed. */
export type PartyRefusal =
	/** The player is in a party already. For an invite: in this party. */
	| "AlreadyInParty"
	/** The player has a pending invite from this party. */
	| "AlreadyInvited"
	/** The name is blank, is longer than 40 characters, or is not one line of UTF-8. */
	| "BadName"
	/** The size is not an integer, is below the member count, or is above the limit. */
	| "BadSize"
	/** The user is on the party's blacklist. */
	| "Blacklisted"
	/** The blacklist has 100 users. */
	| "BlacklistFull"
	/** The party no longer exists on this server. */
	| "Disbanded"
	/** The text filter failed, so the name is unchanged. */
	| "FilterFailed"
	/** The party has reached its maximum size. */
	| "Full"
	/** The leader cannot be kicked or blacklisted. */
	| "IsLeader"
	/** The player is not in a Roblox party. */
	| "NoRobloxParty"
	/** No party with this id is visible to the player. */
	| "NoSuchParty"
	/** The player is not on this server. */
	| "NoSuchPlayer"
	/** The party has no rank with this name. */
	| "NoSuchRank"
	/** The target user is not a member of the party. */
	| "NotAMember"
	/** The user is not on the party's blacklist. */
	| "NotBlacklisted"
	/** The requesting player is not in a party. */
	| "NotInParty"
	/** The player has no pending invite from this party. */
	| "NotInvited"
	/** The requesting player lacks the required permission, or is not the leader. */
	| "NotPermitted"
	/** The party has a rank with this name already. */
	| "RankExists"
	/** The first rank is the default for new members, and cannot be removed. */
	| "RankIsDefault"
	/** The party has 16 ranks. */
	| "TooManyRanks"
	/** A cooldown applies: one minute between renames, or 10 s between invites to the same player. */
	| "TooSoon"
	/** The party is teleporting, or the party that the player arrived with has not been looked up yet. */
	| "Travelling";
export type PartyOutcome<Result extends object = object> = Outcome<PartyRefusal, Result>;

/** Why a user is no longer a member. */
export type PartyLeaveReason =
	/** The member left, or `remove` was called. */
	| "Left"
	/** The member was kicked. */
	| "Kicked"
	/** The member was added to the blacklist. */
	| "Blacklisted"
	/** The member left the server without the party. */
	| "Disconnected"
	/** The member did not arrive within `arrivalTime`, or before the party teleported again. */
	| "Lost"
	/** The member's teleport failed, and the party teleported without them. */
	| "LeftBehind";

/** Why a party no longer exists on this server. */
export type PartyEndReason =
	/** `disband` was called. */
	| "Disbanded"
	/** The last member left. */
	| "Empty"
	/** The party teleported, and continues on the destination server. */
	| "Travelled";

/** Why an invite is no longer pending. */
export type PartyInviteEndReason =
	/** The invited player joined the party. */
	| "Accepted"
	/** The invited player declined. */
	| "Declined"
	/** A member or a server script revoked the invite. */
	| "Revoked"
	/** `inviteTime` elapsed. */
	| "Expired"
	/** The sender or the invited player left, the invited player was blacklisted, or the party ended or teleported. */
	| "Cancelled";

export interface PartyMember {
	/** The member's user id. */
	userId: number;
	/** The member's display name. */
	name: string;
	/** One of the party's ranks. */
	rank: string;
	/** Whether CanInvite was granted. The leader can invite regardless. */
	canInvite: boolean;
	/** Whether CanKick was granted. The leader can kick regardless. */
	canKick: boolean;
	/** The Player, or nil while the member is in transit between servers. */
	player?: Player;
}

export interface PartyOptions {
	/** The maximum number of members including the leader, from 1 to 50. Defaults to 4. */
	maxSize?: number;
	/** Whether joining requires an invite. If false, anyone who is not blacklisted can join. Defaults to true. */
	isInviteOnly?: boolean;
	/** From 1 to 16 rank names. New members get the first. Defaults to `{ "Member" }`. */
	ranks?: readonly string[];
}

/** The fields of `PartyOptions` set the defaults for new parties. */
export interface PartySettings extends PartyOptions {
	/** The largest `maxSize` that a client can set, and that an adopted party grows to. Defaults to 50. */
	largestSize?: number;
	/** Seconds until an invite expires. Defaults to 20. */
	inviteTime?: number;
	/** Seconds from the first member's arrival until the missing members are removed. Defaults to 120. */
	arrivalTime?: number;
	/** Seconds after a party's departure within which an arriving member can restore it. Defaults to 300. */
	ticketTime?: number;
	/** Whether players who share a Roblox party are put into a party automatically. Defaults to false. */
	adoptRobloxParties?: boolean;
}
