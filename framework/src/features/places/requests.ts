// The remote behind Places.request, and its validation.
import { t } from "@rbxts/t";

import { isFinite } from "../../core/errors";
import { Remote } from "../../net/remotes";
import type { LobbyRefusal, PlaceAccess, SaveRefusal, VisitRefusal } from "./types";

/** The argument of `Places.request`. It always applies to the requesting player. */
export type PlaceRequest =
	/** Calls `Places.visit`. `ownerId` defaults to the player's own user id. */
	| {
			/** The `Places` function that the server calls for the player. */
			action: "visit";
			/** For "visit": the user id of the place's owner. Defaults to the player's own. */
			ownerId?: number;
	  }
	/** Calls `Places.save`. */
	| { action: "save" }
	/** Calls `Places.returnToLobby`. */
	| { action: "returnToLobby" }
	/** Calls `Places.setAccess`. */
	| {
			action: "setAccess";
			/** The new access level. Required for "setAccess". */
			access: PlaceAccess;
	  };

/** Why `Places.request` failed on the server. */
export type PlaceRequestRefusal =
	| VisitRefusal
	| SaveRefusal
	| LobbyRefusal
	/** The server was configured without `allowRequests`. */
	| "NotPermitted";

export const isPlaceAccess = t.literal("Nobody", "Friends", "Everyone");
export const EXPECTED_ACCESS_VALUES = '"Nobody", "Friends" or "Everyone"';

export function isIntegerId(value: unknown): value is number {
	return isFinite(value) && value % 1 === 0 && math.abs(value) < 2 ** 53;
}

const isPlaceRequest = t.union(
	t.strictInterface({ action: t.literal("visit"), ownerId: t.optional(isIntegerId) }),
	t.strictInterface({ action: t.literal("save", "returnToLobby") }),
	t.strictInterface({ action: t.literal("setAccess"), access: isPlaceAccess }),
) as t.check<PlaceRequest>;

export const placesRemote = new Remote<PlaceRequest, PlaceRequestRefusal>("Places", isPlaceRequest, {
	perSecond: 0.5,
	burst: 5,
});
