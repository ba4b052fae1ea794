// A copy contains its owner and its access level, because its first client joins before the server can read a DataStore.
import { HttpService, ServerStorage } from "@rbxts/services";
import { t } from "@rbxts/t";

import { isPlaceAccess } from "../../requests";
import type { SavedAccess } from "../../types";

/** An attribute of ServerStorage, with the JSON of a `SavedAccess` and the place id. */
const ACCESS_ATTRIBUTE = "ShowrunnerAccess";

const isStoredAccess = t.interface({
	placeId: t.number,
	ownerId: t.number,
	access: isPlaceAccess,
	guestIds: t.array(t.number),
});

/** Returns nil if the place was never saved as this copy. It may be a template that was downloaded from a copy. */
export function readSavedAccess(): SavedAccess | undefined {
	const [, stored] = pcall(() => HttpService.JSONDecode(ServerStorage.GetAttribute(ACCESS_ATTRIBUTE) as string));
	return isStoredAccess(stored) && stored.placeId === game.PlaceId ? stored : undefined;
}

export function writeSavedAccess(savedAccess: SavedAccess): void {
	ServerStorage.SetAttribute(ACCESS_ATTRIBUTE, HttpService.JSONEncode({ ...savedAccess, placeId: game.PlaceId }));
}
