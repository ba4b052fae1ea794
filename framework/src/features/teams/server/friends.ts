// Friendships among this server's players. It reads one friend list for each player, instead of checking each pair.
import { lookupQueue } from "../../../cloud/service-queues";
import { FailureLogger } from "../../../core/logger";
import { fetchFriendIds } from "../../../net/friend-list";

/** Lower than lookups that a caller waits for, such as permissions. */
const LOOKUP_PRIORITY = -1;

// A failed lookup is retried, and only the second retry is late enough to log a warning.
const failureLogger = new FailureLogger(30);

export class Friendships {
	private readonly friendIdsByPlayer = new Map<Player, Set<number>>();
	private readonly pendingPlayers = new Set<Player>();

	/** One list is enough, so a single failed lookup separates no friends. */
	areFriends(a: Player, b: Player): boolean {
		return (
			this.friendIdsByPlayer.get(a)?.has(b.UserId) === true ||
			this.friendIdsByPlayer.get(b)?.has(a.UserId) === true
		);
	}

	isLoaded(player: Player): boolean {
		return this.friendIdsByPlayer.has(player);
	}

	/** Yields, and returns whether it loaded the friend list. It does nothing if the list is loaded or being loaded. */
	loadFriends(player: Player): boolean {
		if (this.friendIdsByPlayer.has(player) || this.pendingPlayers.has(player)) return false;
		this.pendingPlayers.add(player);
		const fetchIfPending = (): Set<number> | undefined =>
			this.pendingPlayers.has(player) ? fetchFriendIds(player.UserId) : undefined;
		const outcome = lookupQueue.call(fetchIfPending, { priority: LOOKUP_PRIORITY });
		if (!this.pendingPlayers.delete(player)) return false;
		// Studio's test players have no account.
		if (player.UserId > 0)
			failureLogger.recordOutcome(
				outcome,
				`read the friends of ${player.Name}, so they may be on different teams`,
			);
		if (!outcome.ok || outcome.value === undefined) return false;
		this.friendIdsByPlayer.set(player, outcome.value);
		return true;
	}

	removePlayer(player: Player): void {
		this.friendIdsByPlayer.delete(player);
		this.pendingPlayers.delete(player);
	}
}
