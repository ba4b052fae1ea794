// Keeps a personal place from the clients of players without access. The engine replicates to every connected client, so
// a plot is not loaded while such a player is connected, and one who joins a loaded place is kicked in the same frame.
import { Players } from "@rbxts/services";

import { isShuttingDown } from "../../../cloud/shutdown";
import { pollUntil } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import { isPlayerPresent } from "../../../net/presence";
import type { PlaceAccess, SavedAccess } from "../types";
import { AccessCache } from "./access-cache";
import { AccessControl, evaluateAccess } from "./access-control";

export const KICK_MESSAGE = "This place is not open to you right now.";
/** How long a plot waits for pending checks, and for rejected players to teleport away. */
const CLEARANCE_TIMEOUT_SECONDS = 10;
/** How long a player without access may take to teleport away from a loaded place. */
const DEPARTURE_TIMEOUT_SECONDS = 10;
const DISCONNECT_TIMEOUT_SECONDS = 2;

/** The result of a guest's check, which for an allowed guest is the access level that they satisfied. A pending guest has none. */
type GuestState = PlaceAccess | "Rejected" | "Kicked";

export class EntryGuard {
	readonly cache: AccessCache;
	private readonly statesByGuest = new Map<Player, GuestState>();
	/** Whether a joining client receives the owner's content. */
	private isReplicating: boolean;

	/** `writeSavedAccess` is set for a copy. `onRevoked` must teleport the guest away, and may yield. */
	constructor(
		readonly ownerId: number,
		private readonly accessControl: AccessControl,
		private readonly writeSavedAccess: ((savedAccess: SavedAccess) => void) | undefined,
		private readonly onRevoked: (guest: Player) => void,
	) {
		this.cache = new AccessCache(ownerId, accessControl, () => this.enforceAccess());
		this.isReplicating = writeSavedAccess !== undefined;
		this.updateSavedAccess();
	}

	/** Call it in the frame in which a player joins. Does not yield. */
	screenPlayer(player: Player): void {
		if (!this.isReplicating || this.mayReceivePlace(player)) return;
		this.kickGuest(player);
		this.cache.expireFriends();
	}

	/** Yields. Checks a guest against the stored access level. */
	checkGuest(guest: Player): ReturnType<AccessControl["checkGuest"]> {
		if (this.isKicked(guest)) return { ok: false, reason: "NotAllowed" };
		const recordAccess = this.cache.beginRead();
		const outcome = this.accessControl.checkGuest(guest, this.ownerId);
		if (!isPlayerPresent(guest) || this.isKicked(guest)) return { ok: false, reason: "NotAllowed" };
		if (outcome.ok) {
			recordAccess(outcome.access);
			this.statesByGuest.set(guest, outcome.access);
			// The access level may have changed during the check.
			this.enforceAccess();
		} else if (this.isReplicating && outcome.reason === "NotAllowed") this.kickGuest(guest);
		else this.rejectGuest(guest);
		return outcome;
	}

	isAllowed(player: Player): boolean {
		const state = this.statesByGuest.get(player);
		return player.UserId === this.ownerId || state === "Friends" || state === "Everyone";
	}

	isKicked(player: Player): boolean {
		return this.statesByGuest.get(player) === "Kicked";
	}

	private getAllowedGuests(): Player[] {
		return Players.GetPlayers().filter((player) => player.UserId !== this.ownerId && this.isAllowed(player));
	}

	removePlayer(player: Player): void {
		this.statesByGuest.delete(player);
	}

	/** Yields until no connected player lacks access. Call it directly before a plot is added to Workspace. */
	prepareToReplicate(): void {
		const isClear = (): boolean =>
			this.cache.hasAttemptedRead && Players.GetPlayers().every((player) => this.isAllowed(player));
		pollUntil(CLEARANCE_TIMEOUT_SECONDS, () => (isClear() || isShuttingDown() ? true : undefined));
		this.isReplicating = true;
		for (const player of Players.GetPlayers()) this.screenPlayer(player);
		pollUntil(DISCONNECT_TIMEOUT_SECONDS, () =>
			Players.GetPlayers().some((player) => this.isKicked(player)) ? undefined : true,
		);
	}

	private updateSavedAccess(): void {
		const guestIds = this.getAllowedGuests().map(({ UserId }) => UserId);
		this.writeSavedAccess?.({ ownerId: this.ownerId, access: this.cache.access ?? "Nobody", guestIds });
	}

	private mayReceivePlace(player: Player): boolean {
		return this.isAllowed(player) || (!this.statesByGuest.has(player) && this.cache.isExpected(player));
	}

	private kickGuest(guest: Player): void {
		if (!isPlayerPresent(guest) || this.isKicked(guest)) return;
		this.statesByGuest.set(guest, "Kicked");
		guest.Kick(KICK_MESSAGE);
	}

	/** The caller teleports the guest away. Until they have left, their client receives each change of a loaded place. */
	private rejectGuest(guest: Player): void {
		this.statesByGuest.set(guest, "Rejected");
		task.delay(DEPARTURE_TIMEOUT_SECONDS, () => this.isReplicating && this.kickGuest(guest));
	}

	private enforceAccess(): void {
		this.updateSavedAccess();
		for (const guest of this.getAllowedGuests())
			if (!this.cache.includesGuest(guest)) spawnDetached(() => this.recheckGuest(guest));
	}

	/** Yields. A failed lookup removes a guest only if they were admitted under another access level. */
	private recheckGuest(guest: Player): void {
		const access = this.cache.access!;
		const outcome = evaluateAccess(guest, this.ownerId, access);
		if (this.cache.access !== access || !this.isAllowed(guest)) return;
		if (outcome.ok) this.statesByGuest.set(guest, access);
		if (outcome.ok || (outcome.reason === "Unavailable" && this.statesByGuest.get(guest) === access)) return;
		this.rejectGuest(guest);
		this.updateSavedAccess();
		this.onRevoked(guest);
	}
}
