import type { Outcome } from "../../core/outcome";

/**
 * Set at most one option. With none, players return to the purchased server of the destination place that they came from, and
 * all others go to a public server.
 */
export interface RoutingOptions {
	/** Whether to reserve a new server. Defaults to false. */
	reserve?: boolean;
	/** The `ReservedServerId` of a server, which is its `game.PrivateServerId`. Never take it from a client. Defaults to nil. */
	reservedServerId?: string;
	/** The access code of a reserved server, from `Teleports.reserve` or from Roblox. Defaults to nil. */
	accessCode?: string;
	/** The `game.PrivateServerId` of a purchased server. Roblox checks each player's access. Defaults to nil. */
	vipServerId?: string;
	/** The job id of a running public server. Defaults to nil. */
	jobId?: string;
	/** Whether players who came from a purchased server also go to a public server. Defaults to false. */
	forcePublicServer?: boolean;
}

/** Set at most one of the options that select a server. */
export interface SendOptions extends RoutingOptions {
	/** The destination place. Defaults to the current place. */
	placeId?: number;
	/** Plain data and value types, such as a CFrame, up to 16 KB. Clients can read and replay it, so it must grant nothing. Defaults to nil. */
	data?: unknown;
}

/** Why a teleport failed. For every reason except "Left", the player is still on this server. */
export type TeleportRefusal =
	/** The last of five attempts threw an error, or Roblox reported that it failed. */
	| "Failed"
	/** The last attempt had no result within 20 s, or the call reached its 1,200 s timeout. Roblox may still teleport the player later. */
	| "Stalled"
	/** Roblox rate-limited the last attempt. */
	| "Flooded"
	/** The destination server is full. */
	| "GameFull"
	/** The destination server has shut down. */
	| "GameEnded"
	/** The destination place or server does not exist. */
	| "GameNotFound"
	/** The player is not allowed to join the destination. */
	| "Unauthorized"
	/** Not returned, because reserving a server cannot fail. */
	| "ReserveFailed"
	/** Another `Teleports.send` call is in progress for the player. */
	| "AlreadyTeleporting"
	/** The player left this server, but not through this teleport. */
	| "Left";

export type TeleportOutcome = Outcome<
	TeleportRefusal,
	{
		/** True in Studio, where the player arrives without leaving the server. */
		isLocal: boolean;
	}
>;

export interface ReservedServer {
	/** The `accessCode` option of `Teleports.send`. It is not a `ReservedServerAccessCode`. */
	accessCode: string;
	/** The server's `game.PrivateServerId`, which is also its `ReservedServerId`. */
	privateServerId: string;
}

export interface TeleportArrival {
	/** The `data` option of the `Teleports.send` call. */
	data: unknown;
	/** The place that the player came from. */
	sourcePlaceId: number;
	/** True in Studio, where the player arrives without leaving the server. */
	isLocal: boolean;
}

export interface Destination extends Omit<RoutingOptions, "reserve"> {
	placeId: number;
}
