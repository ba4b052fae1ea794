/** Why a player who stands on a pad has no seat. */
export type PadRefusal =
	/** There are not enough free seats for the player or their party. */
	| "Full"
	/** The party has more members than the pad's `Capacity`. */
	| "PartyTooLarge"
	/** The player is in a party, and only its leader can take seats. */
	| "NotLeader"
	/** `canJoin` did not return true for the player, or for a member of their party. */
	| "NotAllowed"
	/** The pad is disabled, has an invalid attribute, or was removed. */
	| "Closed";

/** Why a player lost their seat. */
export type PadLeaveReason =
	| PadRefusal
	/** The player's character left the pad. */
	| "WalkedOff"
	/** The player pressed Leave, or `Pads.leave` was called. */
	| "Button"
	/** The player's character died or was removed. */
	| "Died"
	/** The player left the server. */
	| "Disconnected"
	/** The party lost its seats, or the player is no longer in that party. */
	| "PartyLeft"
	/** Another script started a teleport for the player. */
	| "Teleported";

export type PadPhase =
	/** The pad is disabled, or has an invalid attribute. */
	| "Closed"
	/** No player has a seat. */
	| "Empty"
	/** The countdown is running. */
	| "Counting"
	/** The countdown has ended with fewer than `MinPlayers`. */
	| "Waiting"
	/** A group's teleport is in progress, and no other player has a seat. */
	| "Departing";

export interface PadStatus {
	/** The pad's current phase. */
	phase: PadPhase;
	/** The players who have a seat. */
	players: Player[];
	/** When the countdown ends, as a `Workspace:GetServerTimeNow` time. Nil unless it is running. */
	departsAt?: number;
}

export interface PadsOptions {
	/** Called repeatedly for each player who wants a seat. It must return true without yielding. Defaults to allowing everyone. */
	canJoin?: (player: Player, pad: BasePart) => boolean;
	/** Whether players see the panel with the Leave button. Defaults to true. */
	showsPanel?: boolean;
}

/** The `data` that `Teleports.onArrived` receives at the destination. */
export interface PadArrival {
	/** The name of the pad's part. */
	pad: string;
	/** The user ids of all players in the departure. */
	userIds: number[];
}

export interface TouchOptions {
	/** Whether the handler is called only once for each player, until they leave the server. Defaults to false. */
	once?: boolean;
	/** Seconds before the handler is called again for the same player. Defaults to 1. */
	cooldown?: number;
}
