// This server's copy of its place's access level and of the owner's friends, for decisions that cannot yield.
import { Players } from "@rbxts/services";

import { lookupQueue } from "../../../cloud/service-queues";
import { isShuttingDown } from "../../../cloud/shutdown";
import { getServerTime } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import { fetchFriendIds } from "../../../net/friend-list";
import type { PlaceAccess } from "../types";
import type { AccessControl } from "./access-control";
import { readGuestPass } from "./guest-pass";
import { sleepUnlessShuttingDown } from "./shutdown-timing";

/** While the owner is absent, they can change the access level on another server. */
const POLL_INTERVAL_SECONDS = 15;
const MAX_AGE_SECONDS = 3 * POLL_INTERVAL_SECONDS;
const FRIENDS_TTL_SECONDS = 60;

export class AccessCache {
	/** Nil until it is known. */
	access?: PlaceAccess;
	/** Whether the first read has ended, with or without success. */
	hasAttemptedRead = false;
	private friendIds = new Set<number>();
	private friendsReadAt = -math.huge;
	/** When `access` was last known to be current, in Unix seconds. */
	private confirmedAt = -math.huge;
	/** Until then, `access` is from the saved place, and may be older than any pass. */
	private seededUntil = -math.huge;
	/** The owner's Player at `confirmedAt`. While it remains, only this server can change the access level. */
	private confirmedOwner?: Player;

	/** `onUpdated` is called after each successful read. */
	constructor(
		readonly ownerId: number,
		private readonly accessControl: AccessControl,
		private readonly onUpdated: () => void,
	) {}

	/** Uses the state with which a copy was saved, until the first read succeeds. */
	seedState(access: PlaceAccess, guestIds: number[]): void {
		[this.access, this.friendIds, this.seededUntil] = [
			access,
			new Set(guestIds),
			getServerTime() + MAX_AGE_SECONDS,
		];
	}

	startPolling(): void {
		spawnDetached(() => {
			for (; !isShuttingDown(); sleepUnlessShuttingDown(POLL_INTERVAL_SECONDS)) this.refreshState();
		});
	}

	/** Call it before reading the access level, and pass the result to the returned function. A slow read reverts no later one. */
	beginRead(): (access: PlaceAccess) => void {
		const [startedAt, owner] = [getServerTime(), Players.GetPlayerByUserId(this.ownerId)];
		return (access) => {
			if (startedAt > this.confirmedAt) this.confirmAccess(access, startedAt, owner);
		};
	}

	/** Yields. With `isForced`, it reads the access level even if only this server can have changed it. */
	refreshState(isForced = false): void {
		const recordAccess = this.beginRead();
		const outcome = isForced || !this.isAuthoritative() ? this.accessControl.getAccess(this.ownerId) : undefined;
		if (outcome?.ok) recordAccess(outcome.access);
		if (this.access === "Friends" && getServerTime() - this.friendsReadAt >= FRIENDS_TTL_SECONDS)
			this.readFriends();
		this.hasAttemptedRead = true;
		if (outcome?.ok !== false) this.onUpdated();
	}

	/** Yields. For an access level that this server has just stored. */
	setAccess(access: PlaceAccess): void {
		this.confirmAccess(access, getServerTime(), Players.GetPlayerByUserId(this.ownerId));
		this.onUpdated();
		if (access === "Friends") this.readFriends();
	}

	/** Makes the next refresh read the friends again, because a rejected player may be a new friend. */
	expireFriends(): void {
		this.friendsReadAt = -math.huge;
	}

	/** Returns whether the cached state includes the guest, however old it is. */
	includesGuest({ UserId }: Player): boolean {
		return this.access === "Everyone" || (this.access === "Friends" && this.friendIds.has(UserId));
	}

	/** Returns whether a recent check, by this server or by the one that sent the guest, indicates that they have access. */
	isExpected(guest: Player): boolean {
		const now = getServerTime();
		const isRecent = this.isAuthoritative() || now < math.max(this.confirmedAt + MAX_AGE_SECONDS, this.seededUntil);
		if (isRecent && this.includesGuest(guest)) return true;
		const pass = readGuestPass(guest, this.ownerId);
		if (pass === undefined) return false;
		return pass.access === this.access || (!this.isAuthoritative() && pass.issuedAt > this.confirmedAt);
	}

	private isAuthoritative(): boolean {
		return this.confirmedOwner?.Parent !== undefined;
	}

	private confirmAccess(access: PlaceAccess, confirmedAt: number, owner: Player | undefined): void {
		[this.access, this.confirmedAt, this.confirmedOwner, this.seededUntil] = [
			access,
			confirmedAt,
			owner,
			-math.huge,
		];
	}

	/** Yields. A failure keeps the previous list. */
	private readFriends(): void {
		const outcome = lookupQueue.call(() => fetchFriendIds(this.ownerId));
		if (outcome.ok) [this.friendIds, this.friendsReadAt] = [outcome.value, getServerTime()];
	}
}
