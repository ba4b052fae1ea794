// A place that contains only plots has no floor until the plot has loaded.
import { findFloor } from "../../../net/character-placement/pending-placement";
import { freezeCharacter, releaseCharacter } from "../../../net/character-placement/server";
import { isPlayerPresent } from "../../../net/presence";

/** Yields. Freezes a character without a floor on each frame while `isWaiting`. An admitted player is released by the placement on the plot. */
export function freezeWhileWaiting(player: Player, isWaiting: () => boolean, isAdmitted: () => boolean): void {
	let [checkedCharacter, frozenCharacter] = [undefined, undefined] as [Model?, Model?];
	while (isPlayerPresent(player) && isWaiting()) {
		const { Character: character } = player;
		if (character?.Parent !== undefined && character !== checkedCharacter) {
			checkedCharacter = character;
			frozenCharacter = findFloor(character.GetPivot().Position) === undefined ? character : undefined;
		}
		if (frozenCharacter !== undefined && frozenCharacter === character) freezeCharacter(player, frozenCharacter);
		task.wait();
	}
	if (frozenCharacter !== undefined && !isAdmitted()) releaseCharacter(frozenCharacter);
}
