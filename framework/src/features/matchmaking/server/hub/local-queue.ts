// One queue on one hub: its tickets, and the status that is published to their players.
import { getServerTime } from "../../../../core/clock";
import { spawnDetached } from "../../../../core/spawn-detached";
import { publishStatus } from "../../status";
import type { Candidate } from "../plan/rules";
import { Claim, WaitingEntry, getPoolName, getServerId } from "../protocol/records";
import { wakeHub } from "../protocol/wake";
import type { QueueSettings } from "../settings";
import type { MatchQueueStatus, TicketOutcome } from "../../types";
import { canBeSeated } from "./create-ticket";
import { Matchmaker } from "./matchmaker";
import { TicketPublisher } from "./ticket-publisher";
import { releaseAbandonedClaim, resolveClaim } from "./resolve-claim";
import { TicketPhase, Ticket, ticketCreated } from "./ticket";

/** A MemoryStore item is limited to 32 KB. Tickets that do not fit are published once earlier ones have left. */
const MAX_BATCH_BYTES = 30_000;
/** How long a ticket that is being withdrawn waits for the store to say whether it has a match. */
export const WITHDRAWAL_TIMEOUT_SECONDS = 3;
/** Tickets that time out within this interval of each other share one write. */
const TIMEOUT_BATCHING_SECONDS = 0.1;

export class LocalQueue {
	readonly pool: string;
	readonly matchmaker: Matchmaker;
	private readonly publisher: TicketPublisher;
	private readonly tickets: Ticket[] = [];
	/** The ids of entries that the stored batch may still hold, although their tickets have ended. */
	private readonly abandonedEntryIds = new Set<string>();
	/** Claimed tickets by match id, collected during the frame in which the claims are read. */
	private readonly unresolvedByMatchId = new Map<string, Ticket[]>();

	constructor(public settings: QueueSettings) {
		const pool = (this.pool = getPoolName(settings.name, settings.shards));
		this.matchmaker = new Matchmaker({
			pool,
			getSettings: () => this.settings,
			hasWaitingTickets: () => this.getLongestWait() !== undefined,
			notifyHub: (batch) => (batch.hubId === getServerId() ? this.publisher.writeNow() : wakeHub(pool, batch)),
			onLeaseUpdated: () => {
				this.matchmaker.leaseCache.selectStripe(this.getLongestWait());
				this.publisher.rescheduleWrite();
				for (const ticket of this.tickets) this.publishTicketStatus(ticket);
			},
		});
		this.publisher = new TicketPublisher({
			queueName: settings.name,
			pool,
			matchmaker: this.matchmaker,
			getLongestWait: () => this.getLongestWait(),
			getSecondsUntilNextTimeout: () =>
				this.tickets.reduce(
					(minSeconds, ticket) => math.min(minSeconds, this.getSecondsUntilTimeout(ticket)),
					math.huge,
				) + TIMEOUT_BATCHING_SECONDS,
			collectEntries: () => this.collectEntries(),
			onClaim: (entryId, claim) => this.recordClaim(entryId, claim),
			prepareWrite: () => this.prepareWrite(),
			onIdle: () => {
				this.abandonedEntryIds.clear();
				this.matchmaker.pollNow();
			},
		});
	}

	addTicket(players: readonly Player[], entry: Omit<Candidate, "id">): Ticket {
		const ticket = new Ticket(this.settings.name, players, entry, (changedTicket, previousPhase) =>
			this.onTicketChanged(changedTicket, previousPhase),
		);
		this.tickets.push(ticket);
		this.onTicketChanged(ticket, "Waiting");
		ticketCreated.Fire(ticket.handle);
		return ticket;
	}

	backdateTicket(ticket: Ticket, queuedAt: number): void {
		if (!ticket.isInPhase("Waiting") || queuedAt >= ticket.entry.queuedAt) return;
		ticket.entry = { ...ticket.entry, queuedAt };
		ticket.handle.queuedAt = queuedAt;
		this.onTicketChanged(ticket, "Waiting");
	}

	/** Ends a ticket unless it has a match already. The store is checked first, so that no match loses a player. */
	withdrawTicket(ticket: Ticket, outcome: TicketOutcome): void {
		if (ticket.isInPhase("Sending") || ticket.pendingOutcome !== undefined) return;
		if (!ticket.isPublished || ticket.isInPhase("Releasing") || ticket.readyCheck !== undefined)
			return ticket.close(outcome);
		ticket.pendingOutcome = outcome;
		this.publisher.writeNow();
		spawnDetached(() => {
			task.wait(WITHDRAWAL_TIMEOUT_SECONDS);
			if (ticket.pendingOutcome !== undefined) ticket.close(ticket.pendingOutcome);
		});
	}

	/** The queue may have been defined again since the ticket joined, or since a match requeued it. */
	private withdrawIfUnmatchable(ticket: Ticket): void {
		const { rules } = this.settings;
		if (ticket.checkedRules === rules || !ticket.isInPhase("Waiting")) return;
		if (canBeSeated(rules, ticket.entry)) ticket.checkedRules = rules;
		else this.withdrawTicket(ticket, "QueueChanged");
	}

	private getLongestWait(): number | undefined {
		const firstWaiting = this.tickets.find((ticket) => ticket.isInPhase("Waiting"));
		return firstWaiting && getServerTime() - firstWaiting.entry.queuedAt;
	}

	private createStatus({ entry, phase, players, readyCheck }: Ticket): MatchQueueStatus {
		const { queueSize, averageWaitSeconds, countdowns } = this.matchmaker.leaseCache.lease;
		return {
			queue: this.settings.name,
			state: phase === "Sending" ? "Matched" : readyCheck === undefined ? "Searching" : "ReadyCheck",
			queuedAt: entry.queuedAt,
			map: entry.map,
			size: math.max(queueSize, players.size()),
			estimatedWait: averageWaitSeconds === undefined ? undefined : math.ceil(averageWaitSeconds),
			startsAt: countdowns[entry.id],
			readyBy: readyCheck?.endsAt,
		};
	}

	private publishTicketStatus(ticket: Ticket): void {
		const status = ticket.handle.outcome ?? this.createStatus(ticket);
		if (typeIs(status, "string") || ticket.readyCheck === undefined) return publishStatus(ticket.players, status);
		for (const player of ticket.players)
			publishStatus([player], { ...status, isReady: ticket.readyCheck.readyPlayers.has(player) });
	}

	private onTicketChanged(ticket: Ticket, previousPhase: TicketPhase): void {
		if (ticket.isInPhase("Waiting")) this.publisher.onTicketAdded();
		else if (ticket.isInPhase("Ended")) {
			this.tickets.remove(this.tickets.indexOf(ticket));
			if (previousPhase === "Waiting" && ticket.isPublished) {
				this.abandonedEntryIds.add(ticket.entry.id);
				this.publisher.writeNow();
			} else this.publisher.rescheduleWrite();
		}
		// A claim does not change the status, and is recorded inside a transform, where the game's handlers must not run.
		// `sendToMatch` publishes the status of each ticket that it sends.
		if (ticket.isInPhase(previousPhase) || !(ticket.isInPhase("Claimed") || ticket.isInPhase("Sending")))
			this.publishTicketStatus(ticket);
	}

	private getSecondsUntilTimeout(ticket: Ticket): number {
		const { timeout = math.huge } = this.settings;
		const isRunning = ticket.isInPhase("Waiting") && ticket.pendingOutcome === undefined;
		return isRunning ? math.max(0, ticket.createdAt + timeout - getServerTime()) : math.huge;
	}

	private collectEntries(): WaitingEntry[] {
		const entries: WaitingEntry[] = [];
		let totalBytes = 0;
		for (const ticket of this.tickets) {
			if (!ticket.isInPhase("Waiting") || ticket.pendingOutcome !== undefined) continue;
			totalBytes += ticket.entryBytes;
			if (totalBytes > MAX_BATCH_BYTES) break;
			ticket.isPublished = true;
			entries.push(ticket.entry);
		}
		return entries;
	}

	/** Returns the callback for a successful write. It ends the tickets that were withdrawn before the write and have no claim. */
	private prepareWrite(): () => void {
		for (const ticket of [...this.tickets]) {
			if (this.getSecondsUntilTimeout(ticket) === 0) this.withdrawTicket(ticket, "TimedOut");
			else this.withdrawIfUnmatchable(ticket);
		}
		const withdrawingTickets = this.tickets.filter((ticket) => ticket.pendingOutcome !== undefined);
		const abandonedEntryIds = [...this.abandonedEntryIds];
		return () => {
			for (const entryId of abandonedEntryIds) this.abandonedEntryIds.delete(entryId);
			for (const ticket of withdrawingTickets) {
				if (!ticket.isInPhase("Waiting") || ticket.pendingOutcome === undefined) continue;
				ticket.isPublished = false;
				ticket.close(ticket.pendingOutcome);
			}
			for (const ticket of this.tickets) if (ticket.isInPhase("Waiting")) this.publishTicketStatus(ticket);
		};
	}

	/** Runs inside a transform, so the remaining work is deferred. That also groups the tickets of one match. */
	private recordClaim(entryId: string, claim: Claim): void {
		if (this.abandonedEntryIds.delete(entryId))
			spawnDetached(() => task.defer(releaseAbandonedClaim, entryId, claim));
		const ticket = this.tickets.find((other) => other.isInPhase("Waiting") && other.entry.id === entryId);
		if (ticket === undefined) return;
		ticket.setPhase("Claimed");
		const claimedTickets = this.unresolvedByMatchId.get(claim.matchId) ?? [];
		this.unresolvedByMatchId.set(claim.matchId, claimedTickets);
		if (claimedTickets.push(ticket) > 1) return;
		spawnDetached(() => {
			task.wait();
			this.unresolvedByMatchId.delete(claim.matchId);
			resolveClaim(this.settings, this.pool, claim, claimedTickets);
		});
	}
}
