import { Players } from "@rbxts/services";

/** Yields, and throws if a page cannot be read. */
export function fetchFriendIds(userId: number): Set<number> {
	const friendIds = new Set<number>();
	// The typings require a User, but the engine still accepts a user id.
	const pages = Players.GetFriendsAsync(userId as unknown as User);
	for (;;) {
		for (const friend of pages.GetCurrentPage()) friendIds.add(friend.Id);
		if (pages.IsFinished) return friendIds;
		pages.AdvanceToNextPageAsync();
	}
}
