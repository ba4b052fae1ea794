// The messages between a client and the server, and their validators.
import { t } from "@rbxts/t";

import type { Outcome } from "../../core/outcome";
import { MAX_BYTES_PER_CHARACTER } from "../../core/text";
import { Remote, RemoteRefusal } from "../../net/remotes";
import { isUserId, MAX_NAME_LENGTH } from "./arguments";
import type { PartyMember, PartyPermission, PartyRefusal } from "./types";

/** The fields of a party that non-members can see, if the party is open or has invited them. */
export interface PartySummary {
	/** The party's id. */
	id: string;
	/** The filtered name. Display it with RichText off. */
	name: string;
	/** The leader's user id. */
	leaderId: number;
	/** The number of members, including the leader. */
	size: number;
	/** The maximum number of members. */
	maxSize: number;
	/** Whether joining requires an invite. */
	isInviteOnly: boolean;
}

/** The fields of a party that its members can see. */
export interface PartyView extends PartySummary {
	/** The members, in join order. The permissions are the effective ones, so the leader has both. */
	members: Array<
		Omit<PartyMember, "player"> & {
			/** Whether the member is on this server. */
			isHere: boolean;
		}
	>;
	/** The party's ranks. New members get the first. */
	ranks: string[];
	/** The user ids of the players with a pending invite. */
	invited: number[];
	/** The blacklisted user ids. Nil for everyone except the leader. */
	blacklist?: number[];
	/** Whether the party is teleporting away from this server. */
	isTravelling: boolean;
}

export interface PartyInviteView {
	/** The party that sent the invite. */
	party: PartySummary;
	/** The sender's user id, or nil if a server script sent the invite. */
	fromUserId?: number;
	/** When the invite expires, as a `Workspace:GetServerTimeNow` time. */
	expiresAt: number;
}

export interface PartyClientState {
	/** False until the server has responded, and has looked up the party that the player arrived with. */
	isReady: boolean;
	/** The local player's party, or nil. */
	party?: PartyView;
	/** The local player's pending invites, oldest first. */
	invites: PartyInviteView[];
}

/** Responses and pushed updates can arrive out of order, so each state has a revision number. */
export interface StateUpdate {
	revision: number;
	state: PartyClientState;
}

export type PartyRequest =
	| { action: "watch" | "listOpen" | "leave" | "disband" | "clearBlacklist" }
	| { action: "create"; isInviteOnly?: boolean }
	| { action: "accept" | "decline" | "join"; partyId: string }
	| { action: "invite" | "revoke" | "kick" | "setLeader" | "blacklist" | "unblacklist"; userId: number }
	| { action: "inviteByName" | "setName"; text: string }
	| { action: "setPermission"; userId: number; permission: PartyPermission; isGranted: boolean }
	| { action: "setRank"; userId: number; text: string }
	| { action: "setMaxSize"; maxSize: number }
	| { action: "setInviteOnly"; isInviteOnly: boolean };

export interface PartyResponse {
	update?: StateUpdate;
	/** The open parties, in response to `listOpen`. */
	parties?: PartySummary[];
}

export type PartyRequestOutcome<Result extends object = object> = Outcome<PartyRefusal | RemoteRefusal, Result>;

const isBoundedString = (value: unknown): value is string =>
	t.string(value) && value.size() <= MAX_BYTES_PER_CHARACTER * MAX_NAME_LENGTH;

const isPartyRequest = t.union(
	t.strictInterface({ action: t.literal("watch", "listOpen", "leave", "disband", "clearBlacklist") }),
	t.strictInterface({ action: t.literal("create"), isInviteOnly: t.optional(t.boolean) }),
	t.strictInterface({ action: t.literal("accept", "decline", "join"), partyId: isBoundedString }),
	t.strictInterface({
		action: t.literal("invite", "revoke", "kick", "setLeader", "blacklist", "unblacklist"),
		userId: isUserId,
	}),
	t.strictInterface({ action: t.literal("inviteByName", "setName"), text: isBoundedString }),
	t.strictInterface({
		action: t.literal("setPermission"),
		userId: isUserId,
		permission: t.literal("CanInvite", "CanKick"),
		isGranted: t.boolean,
	}),
	t.strictInterface({ action: t.literal("setRank"), userId: isUserId, text: isBoundedString }),
	t.strictInterface({ action: t.literal("setMaxSize"), maxSize: t.integer }),
	t.strictInterface({ action: t.literal("setInviteOnly"), isInviteOnly: t.boolean }),
) as t.check<PartyRequest>;

export const partyRemote = new Remote<PartyRequest, PartyRefusal, PartyResponse>("Parties", isPartyRequest, {
	perSecond: 4,
	burst: 20,
});

/** The RemoteEvent that pushes state updates. It is in the same folder as `partyRemote`. */
export const UPDATES_REMOTE_NAME = "PartyUpdates";
