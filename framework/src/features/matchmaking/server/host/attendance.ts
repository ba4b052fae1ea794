// Tracks which players of a match are present, and which are expected.
import { Condition } from "../../../../async/condition";
import { getServerTime } from "../../../../core/clock";
import { createSignal } from "../../../../core/signal";
import { sortByUserId } from "../../../../net/presence";
import { Teleports } from "../../../teleports";
import type { MatchSeat, ReturnReason } from "../../types";
import { toMatchMember } from "../plan/rules";
import { hasArrivalGroup } from "../protocol/hints";
import { HeldSeat, extendSeatHold, MatchRecord, MatchState } from "../protocol/records";
import { LocalMatchState, reconcileRecord, getSeatKey } from "./reconcile";

/** How long an arriving player waits for the store to confirm their seat. */
const ADMISSION_TIMEOUT_SECONDS = 60;
/** A seat that is restored for a present player only has to outlast one write. */
const RESTORED_SEAT_HOLD_SECONDS = 30;

export function toMatchSeat(seat: HeldSeat): MatchSeat {
	return { ...toMatchMember(seat), team: seat.team, group: seat.group };
}

export class Attendance {
	readonly playerArrived = createSignal<[player: Player, seat: MatchSeat]>();
	readonly playerLeft = createSignal<[player: Player, seat: MatchSeat]>();
	readonly seatExpired = createSignal<[seat: MatchSeat]>();
	/** Fires when the match record needs to be written. */
	readonly recordChanged = createSignal();
	/** Notified when the result of `getExpectedSeats` may have changed. */
	readonly expectedSeatsChanged = new Condition();
	readonly presentSeats = new Map<Player, HeldSeat>();
	/** The user ids of no-shows, whose teleports may still complete. */
	readonly noShowUserIds = new Set<number>();
	state: MatchState;
	isJoinable: boolean;
	private readonly dropoutSeats = new Map<number, HeldSeat>();
	private readonly vacatedSeatKeys = new Set<string>();
	private readonly formerSeats = new Map<number, HeldSeat>();
	/** Arrived players without a seat in the cached record, with the time of their arrival. */
	private readonly pendingArrivals = new Map<Player, number>();

	constructor(
		public record: MatchRecord,
		private readonly onRejected: (player: Player, reason: ReturnReason) => void,
	) {
		// A restarted reserved server has none of the game state of its predecessor, so a started match is finished.
		this.state = record.state === "Waiting" ? "Waiting" : "Finished";
		this.isJoinable = record.isJoinable && this.state === "Waiting";
		if (this.state === "Finished") this.applyRecord(record);
	}

	/** Returns the seats of players who are in transit, or who may rejoin. */
	getExpectedSeats(): HeldSeat[] {
		const presentUserIds = new Set([...this.presentSeats].map(([player]) => player.UserId));
		return this.record.seats.filter(
			(seat) => !presentUserIds.has(seat.userId) && !this.vacatedSeatKeys.has(getSeatKey(seat)),
		);
	}

	addPlayer(player: Player): void {
		if (this.presentSeats.has(player) || this.pendingArrivals.has(player)) return;
		if (this.state === "Finished") return this.onRejected(player, "MatchOver");
		// The cached seat may have expired, and the player may have another one on a new ticket.
		if (this.admitPlayer(player, (seat) => hasArrivalGroup(Teleports.getArrival(player)?.data, seat.group))) return;
		this.pendingArrivals.set(player, os.clock());
		this.recordChanged.Fire();
	}

	/** With `holdSeconds`, the seat stays reserved for that long. Returns whether the player had a seat. */
	removePlayer(player: Player, holdSeconds?: number): boolean {
		const seat = this.presentSeats.get(player);
		this.pendingArrivals.delete(player);
		if (seat === undefined) return false;
		this.presentSeats.delete(player);
		if (holdSeconds === undefined) {
			this.vacatedSeatKeys.add(getSeatKey(seat));
			this.formerSeats.set(seat.userId, seat);
		} else {
			this.dropoutSeats.set(seat.userId, {
				...extendSeatHold(seat, math.ceil(getServerTime() + holdSeconds)),
				isAway: true,
			});
			this.applyRecord(this.record);
		}
		this.recordChanged.Fire();
		this.playerLeft.Fire(player, toMatchSeat(seat));
		return true;
	}

	/** Frees the seat that is held for a dropout. Returns whether there was one. */
	releaseDropoutSeat(userId: number): boolean {
		const seat = this.dropoutSeats.get(userId);
		if (seat === undefined) return false;
		this.dropoutSeats.delete(userId);
		this.vacatedSeatKeys.add(getSeatKey(seat));
		this.recordChanged.Fire();
		return true;
	}

	finish(): void {
		this.state = "Finished";
		this.isJoinable = false;
		this.applyRecord(this.record);
		this.recordChanged.Fire();
		for (const [player] of sortByUserId(this.pendingArrivals)) this.rejectPlayer(player, "MatchOver");
	}

	getLocalState(restoredSeats: HeldSeat[] = []): LocalMatchState {
		const { state, isJoinable, vacatedSeatKeys } = this;
		const presentSeats = sortByUserId(this.presentSeats).map(([, seat]) => seat);
		const dropoutSeats = [...this.dropoutSeats].map(([, seat]) => seat);
		return { state, isJoinable, presentSeats, dropoutSeats, vacatedSeatKeys, restoredSeats };
	}

	/** Reconciles `record` with the local state and caches it. Fires `seatExpired` for each seat that has expired. */
	applyRecord(record: MatchRecord): void {
		const previouslyExpected = this.getExpectedSeats();
		this.record = reconcileRecord(record, this.getLocalState(), getServerTime());
		this.expectedSeatsChanged.notifyAll();
		const remainingSeatKeys = new Set(this.record.seats.map(getSeatKey));
		for (const seat of previouslyExpected) {
			if (remainingSeatKeys.has(getSeatKey(seat))) continue;
			this.formerSeats.set(seat.userId, seat);
			if (!this.dropoutSeats.delete(seat.userId)) this.noShowUserIds.add(seat.userId);
			if (this.state === "Finished") continue;
			if (record.seats.some((other) => getSeatKey(other) === getSeatKey(seat))) this.recordChanged.Fire();
			this.seatExpired.Fire(toMatchSeat(seat));
		}
	}

	/** Call it before a write. Returns the players who wait for its result, and the former seats to restore for them. */
	preparePendingArrivals(): { pendingPlayers: Player[]; restoredSeats: HeldSeat[] } {
		const pendingPlayers = sortByUserId(this.pendingArrivals).map(([player]) => player);
		const restoredSeats = pendingPlayers.mapFiltered((player) => {
			const seat = this.formerSeats.get(player.UserId);
			if (seat !== undefined) this.vacatedSeatKeys.delete(getSeatKey(seat));
			return seat && extendSeatHold(seat, math.ceil(getServerTime() + RESTORED_SEAT_HOLD_SECONDS));
		});
		return { pendingPlayers, restoredSeats };
	}

	/** Call it after that write. */
	resolvePendingArrivals(pendingPlayers: readonly Player[], hasWriteSucceeded: boolean): void {
		for (const player of pendingPlayers) {
			const arrivedAt = this.pendingArrivals.get(player);
			if (arrivedAt === undefined) continue;
			if (hasWriteSucceeded && !this.admitPlayer(player)) this.rejectPlayer(player, "NoSeat");
			else if (!hasWriteSucceeded && os.clock() - arrivedAt > ADMISSION_TIMEOUT_SECONDS)
				this.rejectPlayer(player, "Unavailable");
		}
	}

	private admitPlayer(player: Player, isCurrent?: (seat: HeldSeat) => boolean): boolean {
		const seat = this.getExpectedSeats().find(({ userId }) => userId === player.UserId);
		if (seat === undefined || isCurrent?.(seat) === false) return false;
		this.pendingArrivals.delete(player);
		this.noShowUserIds.delete(seat.userId);
		this.dropoutSeats.delete(seat.userId);
		this.presentSeats.set(player, { ...seat, isAway: undefined });
		// After the last arrival the record can be replaced with a void one.
		if (seat.isAway || this.getExpectedSeats().isEmpty()) this.recordChanged.Fire();
		this.expectedSeatsChanged.notifyAll();
		this.playerArrived.Fire(player, toMatchSeat(seat));
		return true;
	}

	private rejectPlayer(player: Player, reason: ReturnReason): void {
		if (this.pendingArrivals.delete(player)) this.onRejected(player, reason);
	}
}
