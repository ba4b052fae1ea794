// A ticket exists in the memory of its hub, which alone changes its state. The stores hold copies.
import { Condition } from "../../../../async/condition";
import { getServerTime } from "../../../../core/clock";
import { getJsonSize } from "../../../../core/plain-data";
import { createSignal } from "../../../../core/signal";
import type { FoundMatch, MatchTicket, TicketOutcome } from "../../types";
import type { Candidate, MatchRules } from "../plan/rules";
import { getServerId } from "../protocol/records";

/** "Claimed": its match may not be committed yet. "Releasing": it is releasing its seats before it waits again. */
export type TicketPhase = "Waiting" | "Claimed" | "Sending" | "Releasing" | "Ended";

export const ticketCreated = createSignal<[ticket: MatchTicket]>();
export const ticketMatched = createSignal<[ticket: MatchTicket, match: FoundMatch]>();
export const readyCheckStarted = createSignal<[ticket: MatchTicket, endsAt: number]>();
export const ticketRequeued = createSignal<[ticket: MatchTicket]>();
export const ticketEnded = createSignal<[ticket: MatchTicket, outcome: TicketOutcome]>();
/** Notified when the phase or the ready check of any ticket changes. */
export const ticketsChanged = new Condition();

/** Reserved for the claim that a matchmaker adds to an entry. */
const CLAIM_BYTES = 120;

const ticketsByPlayer = new Map<Player, Ticket>();
let lastEntryNumber = 0;

function createEntryId(): string {
	return `${getServerId()}-${++lastEntryNumber}`;
}

export function findTicket(player: Player): Ticket | undefined {
	return ticketsByPlayer.get(player);
}

export class Ticket {
	/** The object that the game's scripts receive. */
	readonly handle: { -readonly [Key in keyof MatchTicket]: MatchTicket[Key] };
	readonly entryBytes: number;
	/** The queue's `timeout` counts from here, even for a requeued ticket with an earlier `queuedAt`. */
	readonly createdAt = getServerTime();
	entry: Candidate;
	phase: TicketPhase = "Waiting";
	/** Whether the store may hold its entry. */
	isPublished = false;
	/** Set during a withdrawal: the outcome with which it ends, unless it turns out to have a match. */
	pendingOutcome?: TicketOutcome;
	failedTeleportCount = 0;
	/** The rules under which its entry was last found to fit a match. */
	checkedRules?: MatchRules;
	/** Set during a ready check. */
	readyCheck?: { endsAt: number; readyPlayers: Set<Player> };

	constructor(
		queueName: string,
		readonly players: readonly Player[],
		entry: Omit<Candidate, "id">,
		private readonly onChange: (ticket: Ticket, previousPhase: TicketPhase) => void,
	) {
		this.entry = { ...entry, id: createEntryId() };
		this.entryBytes = getJsonSize(this.entry) + CLAIM_BYTES;
		this.handle = { id: this.entry.id, queue: queueName, players: [...players], queuedAt: entry.queuedAt };
		for (const player of players) ticketsByPlayer.set(player, this);
	}

	isInPhase(phase: TicketPhase): boolean {
		return this.phase === phase;
	}

	setPhase(phase: TicketPhase): void {
		const previousPhase = this.phase;
		if (previousPhase === "Ended") return;
		this.phase = phase;
		this.readyCheck = undefined;
		ticketsChanged.notifyAll();
		this.onChange(this, previousPhase);
	}

	notifyChanged(): void {
		ticketsChanged.notifyAll();
		this.onChange(this, this.phase);
	}

	/** Returns to the queue with the same `queuedAt`, under a new entry id. */
	requeue(): void {
		if (this.pendingOutcome !== undefined) return this.close(this.pendingOutcome);
		if (this.isInPhase("Ended")) return;
		this.entry = { ...this.entry, id: createEntryId() };
		this.isPublished = false;
		this.setPhase("Waiting");
	}

	/** The only way to end a ticket. Later calls do nothing. */
	close(outcome: TicketOutcome): void {
		if (this.isInPhase("Ended")) return;
		this.handle.outcome = outcome;
		for (const player of this.players) ticketsByPlayer.delete(player);
		this.setPhase("Ended");
		ticketEnded.Fire(this.handle, outcome);
	}
}
