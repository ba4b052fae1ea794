// The remote and the replicated roster that the server and client sides of Characters share.
import { HttpService, ReplicatedStorage } from "@rbxts/services";

import { Remote } from "../../../net/remotes";
import { ReplicatedField } from "../../../net/replicated-field";
import type { CharacterListing, CharacterRefusal } from "./types";

export const SELECTED_ATTRIBUTE = "CharacterSelected";
/** What `getSelected` reads instead of the public attribute, which server authority may not replicate. */
export const selectedNameField = new ReplicatedField<string>("ShowrunnerSelectedCharacter");
export const MAX_NAME_BYTES = 50;
export const LISTINGS_VALUE_NAME = "ShowrunnerCharacters";

export function isCharacterName(value: unknown): value is string {
	return typeIs(value, "string") && value.size() <= MAX_NAME_BYTES;
}

export const selectionRemote = new Remote<string, CharacterRefusal>("SelectCharacter", isCharacterName, {
	perSecond: 1,
	burst: 5,
});

export function readListings(): CharacterListing[] {
	const listingsValue = ReplicatedStorage.FindFirstChild(LISTINGS_VALUE_NAME) as StringValue | undefined;
	return listingsValue === undefined ? [] : (HttpService.JSONDecode(listingsValue.Value) as CharacterListing[]);
}
