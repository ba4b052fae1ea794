import { Players } from "@rbxts/services";

/** A Player attribute: true while the start screen shows, false after entry, and nil if there is no start screen. */
export const WAITING_ATTRIBUTE = "AwaitingEntry";

/** Returns whether `player` is on this server. It may still be true during PlayerRemoving. */
export function isPlayerPresent(player: Player): boolean {
	return player.Parent === Players;
}

/** A table keyed by players iterates in memory address order, which differs between runs. */
export function sortByUserId<T>(players: ReadonlyMap<Player, T>): Array<[Player, T]>;
export function sortByUserId(players: ReadonlySet<Player>): Array<[Player, true]>;
export function sortByUserId(players: object): Array<[Player, unknown]> {
	return [...(players as ReadonlyMap<Player, unknown>)].sort(([a], [b]) => a.UserId < b.UserId);
}
