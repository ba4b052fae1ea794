// The server's confirmation that it has placed a player's character. The client delays OnSetup until it arrives.
import { ReplicatedField } from "../../../net/replicated-field";

export interface PlayerPlacement {
	/** The id of the loaded scene for which the server has finished placing this player. */
	loadId: number;
	/** False if the player has no character and none is expected. */
	hasCharacter: boolean;
	/** True if the player has no character because the start screen is showing. */
	isOnStartScreen?: boolean;
	/** The name of the character's root part on the server. */
	rootPartName?: string;
	/** With streaming: how many instances of the server's environment are within streaming range. */
	nearbyInstanceCount?: number;
}

/** On the Player. */
export const placementField = new ReplicatedField<PlayerPlacement>("ShowrunnerPlacement");

/**
 * Names the character attribute for a scheduled scene change. Its value is the pivot that the client applies at the
 * change, or true if the character stays. The server does not move such a character, because its move would arrive
 * after time 0.
 */
export function getSpawnAttributeName(loadId: number): string {
	return `ShowrunnerSpot${loadId}`;
}
