/** Humanoid properties. An omitted one keeps the place's own value. */
export interface CharacterStats {
	/** The Humanoid's MaxHealth, above 0. Defaults to the place's value. */
	health?: number;
	/** In studs per second. Defaults to the place's value. */
	walkSpeed?: number;
	/** In studs. It cannot be combined with `jumpPower`. Defaults to the place's value. */
	jumpHeight?: number;
	/** The Humanoid's JumpPower. It cannot be combined with `jumpHeight`. Defaults to the place's value. */
	jumpPower?: number;
}

/** The second argument of `Characters.define`. */
export interface CharacterDefinition extends CharacterStats {
	/** Tools that are cloned into each player's Backpack. The originals are not moved. Defaults to none. */
	tools?: readonly Tool[];
	/** The appearance to apply. Defaults to the player's own avatar. */
	look?: HumanoidDescription;
	/** Returns whether a player may select this character. It runs on the server and may yield. By default everyone may. */
	canChoose?: (player: Player) => boolean;
}

/** An entry of `Characters.list`. */
export interface CharacterListing extends CharacterStats {
	/** The name that was passed to `Characters.define`. */
	name: string;
	/** The names of the character's tools. */
	toolNames: string[];
	/** Whether players have this character until they select one. */
	isDefault: boolean;
	/** Whether the character has a `canChoose` callback. */
	isRestricted: boolean;
}

/** When a selection is applied to the player's character model. */
export type CharacterTiming = "Now" | "NextSpawn";

/** Why a character was not selected. */
export type CharacterRefusal =
	/** The name is not in the roster. */
	| "UnknownCharacter"
	/** The `canChoose` callback returned false or threw an error. */
	| "NotAllowed"
	/** A later selection succeeded while this one's `canChoose` callback was running. */
	| "Superseded"
	/** The player is no longer on the server. */
	| "Left";

/** The options of `Characters.configure`. */
export interface CharacterSettings {
	/** The character that a player has before selecting one. Defaults to the first without a `canChoose` callback. */
	default?: string;
	/** When a selection is applied. Defaults to "Now". */
	apply?: CharacterTiming;
	/** Whether selections are saved in a DataStore for the next visit. Defaults to false. */
	save?: boolean;
}
