// Predicts whether a player is about to get a first character. A scene does not wait for a respawn.
import { Players } from "@rbxts/services";

import { WAITING_ATTRIBUTE } from "../../../../net/presence";

// Without CharacterAutoLoads, a game either spawns characters from its own script, often after loading the player's data,
// or has none. These are the times after a join for which each kind is expected to spawn one.
const SCRIPTED_SPAWN_TIMEOUT_SECONDS = 20;
const CHARACTERLESS_TIMEOUT_SECONDS = 2;
/** Applies once the game has spawned a character on this server. */
const KNOWN_SPAWN_TIMEOUT_SECONDS = 60;

export class SpawnPredictor {
	/** The join times of the players who have not had a character. */
	private readonly joinTimes = new Map<Player, number>();
	/** Whether this game spawns characters. Nil until a player has spawned or timed out. */
	private spawnsCharacters?: boolean;

	addPlayer(player: Player): void {
		if (player.Character === undefined) this.joinTimes.set(player, os.clock());
		else this.recordSpawn(player);
	}

	removePlayer(player: Player): void {
		this.joinTimes.delete(player);
	}

	recordSpawn(player: Player): void {
		this.joinTimes.delete(player);
		this.spawnsCharacters = true;
	}

	/** `needsCharacters`: whether the current scene is designed for characters. It decides while the game's kind is unknown. */
	isCharacterExpected(player: Player, needsCharacters: boolean): boolean {
		const joinTime = this.joinTimes.get(player);
		const isOnStartScreen = player.GetAttribute(WAITING_ATTRIBUTE);
		if (joinTime === undefined || isOnStartScreen === true) return false;
		if (Players.CharacterAutoLoads || isOnStartScreen === false) return true;
		const elapsedSeconds = os.clock() - joinTime;
		if (this.spawnsCharacters === true) return elapsedSeconds < KNOWN_SPAWN_TIMEOUT_SECONDS;
		if (elapsedSeconds >= SCRIPTED_SPAWN_TIMEOUT_SECONDS) this.spawnsCharacters ??= false;
		const isScripted = this.spawnsCharacters ?? needsCharacters;
		return elapsedSeconds < (isScripted ? SCRIPTED_SPAWN_TIMEOUT_SECONDS : CHARACTERLESS_TIMEOUT_SECONDS);
	}
}
