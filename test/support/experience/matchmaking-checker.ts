// The invariants of matchmaking.
import type { RunLog } from "./run-log";
import type { Server, SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { ARENA_ID, isHub } from "./places";

interface Ticket {
	queue: string;
	players: Player[];
	outcome?: string;
	matchId?: string;
}

interface Seat {
	userId: number;
	team: number;
	group: string;
	/** The index of the join request. */
	data: number;
}

interface Match {
	id: string;
	queue: string;
	getSeats(): Seat[];
}

/** One player's time on one arena server. */
interface ArenaSession {
	server: Server;
	startedAt: number;
	isSeated?: boolean;
	isSent?: boolean;
}

const QUEUE_SHAPES = new Map([
	["Duel", { teams: 2, size: 1 }],
	["Duos", { teams: 2, size: 2 }],
	["Brawl", { teams: 1, size: 5 }],
]);
/** Two minutes of retries during a store outage, plus the calls that are in progress by then. */
const MAX_UNSEATED_SECONDS = 160;
/** The hub first has to read the player's queue position. */
const RETURN_REASON_TIMEOUT_SECONDS = 60;

export class MatchmakingChecker {
	private readonly joinRequests: Array<{ queue: string; size: number; cancelledOn?: Server }> = [];
	private readonly tickets = new Map<Ticket, { hub: Server; startedAt: number; endEventCount: number }>();
	private readonly matchIdByGroup = new Map<string, string>();
	private readonly arenaSessions = new Map<number, ArenaSession>();
	private readonly awaitedReturnReasons = new Map<number, { hub: Server; startedAt: number }>();

	constructor(private readonly runLog: RunLog) {}

	recordJoinRequest(queue: string, size: number): number {
		return this.joinRequests.push({ queue, size }) - 1;
	}

	recordQueued(hub: Server, ticket: Ticket): void {
		this.runLog.logEvent(hub, `user ${ticket.players[0].UserId} queues for ${ticket.queue}`);
		this.tickets.set(ticket, { hub, startedAt: this.runLog.getTime(), endEventCount: 0 });
	}

	recordCancel(hub: Server, requestIndex: number): void {
		this.joinRequests[requestIndex].cancelledOn = hub;
	}

	recordTicketEnd(hub: Server, ticket: Ticket, outcome: string): void {
		this.runLog.logEvent(hub, `the ticket of user ${ticket.players[0].UserId} ends: ${outcome}`);
		this.runLog.incrementCount(`tickets that ended as ${outcome}`);
		if (++this.tickets.get(ticket)!.endEventCount > 1 || ticket.outcome !== outcome)
			this.runLog.recordViolation(
				"a ticket has one outcome and one end event",
				hub,
				`a ticket ended as ${ticket.outcome}, then ${outcome}`,
			);
	}

	/** Returns the running hubs with a ticket that has been unmatched since before `time`. */
	findHubsWaitingSince(time: number): Set<Server> {
		const openTickets = [...this.tickets].filter(
			([ticket, state]) => state.startedAt < time && (ticket.outcome ?? ticket.matchId) === undefined,
		);
		return new Set(openTickets.mapFiltered(([, { hub }]) => (hub.state === "running" ? hub : undefined)));
	}

	recordJoin({ userId }: SimulatedPlayer, server: Server): void {
		this.runLog.logEvent(server, `user ${userId} joins`);
		const previousSession = this.arenaSessions.get(userId);
		if (previousSession?.server === server) return;
		this.arenaSessions.delete(userId);
		this.awaitedReturnReasons.delete(userId);
		if (server.placeId === ARENA_ID) this.getOrCreateSession(server, userId);
		if (!isHub(server) || previousSession?.isSent !== true || previousSession.isSeated === true) return;
		this.runLog.incrementCount("players rejected by a match's server");
		this.awaitedReturnReasons.set(userId, { hub: server, startedAt: this.runLog.getTime() });
	}

	/** The player has left the experience, so no seat or return reason is expected. */
	recordQuit(userId: number): void {
		this.arenaSessions.delete(userId);
		this.awaitedReturnReasons.delete(userId);
	}

	recordTeleport(server: Server, userId: number): void {
		this.runLog.logEvent(server, `user ${userId} is teleported`);
		if (server.placeId === ARENA_ID) this.getOrCreateSession(server, userId).isSent = true;
	}

	recordReturn(userId: number, reason: string): void {
		this.runLog.logEvent(undefined, `user ${userId} has returned: ${reason}`);
		this.runLog.incrementCount(`returns as ${reason}`);
		this.awaitedReturnReasons.delete(userId);
	}

	recordSeat(server: Server, match: Match, seat: Seat): void {
		const { runLog } = this;
		this.getOrCreateSession(server, seat.userId).isSeated = true;
		runLog.logEvent(server, `user ${seat.userId} has a seat in ${match.queue}`);
		runLog.incrementCount("arrivals at a match");
		const { queue, size, cancelledOn } = this.joinRequests[seat.data];
		if (cancelledOn !== undefined)
			runLog.recordViolation("no teleport follows a cancel", cancelledOn, `user ${seat.userId} arrived`);
		if (queue !== match.queue)
			runLog.recordViolation("queues never mix", server, `a ticket of ${queue} is in ${match.queue}`);
		if ((this.matchIdByGroup.get(seat.group) ?? match.id) !== match.id)
			runLog.recordViolation("no player is in two matches", server, `ticket ${seat.group} has arrived at two`);
		this.matchIdByGroup.set(seat.group, match.id);

		const [seats, shape] = [match.getSeats(), QUEUE_SHAPES.get(match.queue)!];
		const party = seats.filter(({ group }) => group === seat.group);
		if (seat.team > shape.teams || seats.filter(({ team }) => team === seat.team).size() > shape.size)
			runLog.recordViolation("no match is overfull", server, `${seats.size()} seats in ${match.queue}`);
		if (seats.filter(({ userId }) => userId === seat.userId).size() > 1)
			runLog.recordViolation("no match is overfull", server, `user ${seat.userId} has two seats`);
		if (party.size() > size || party.some(({ team }) => team !== seat.team))
			runLog.recordViolation("no party is split", server, `the party of user ${seat.userId} is not on one team`);
	}

	checkEachSecond(): void {
		const { runLog } = this;
		for (const [userId, { server, startedAt, isSeated, isSent }] of this.arenaSessions) {
			if (isSeated || isSent || server.state !== "running" || runLog.getTime() - startedAt < MAX_UNSEATED_SECONDS)
				continue;
			runLog.recordViolation(
				"no player stays on a server without a match",
				server,
				`user ${userId} has had no match for ${MAX_UNSEATED_SECONDS} s`,
			);
			this.arenaSessions.delete(userId);
		}
		for (const [userId, { hub, startedAt }] of this.awaitedReturnReasons) {
			if (runLog.getTime() - startedAt < RETURN_REASON_TIMEOUT_SECONDS) continue;
			if (hub.state === "running")
				runLog.recordViolation(
					"a returned player gets a reason",
					hub,
					`user ${userId} returned without a reason`,
				);
			this.awaitedReturnReasons.delete(userId);
		}
	}

	/** Returns a description of a ticket that should still end, or nil if there is none. */
	findUnfinishedWork(): string | undefined {
		const openTickets = [...this.tickets].filter(
			([ticket, { hub }]) => ticket.outcome === undefined && hub.state === "running",
		);
		// The other queues have timeouts. One Duel ticket may remain without an opponent.
		const duelTickets = openTickets.filter(([{ queue, matchId }]) => queue === "Duel" && matchId === undefined);
		if (duelTickets.size() > 1) return `${duelTickets.size()} Duel tickets are unmatched`;
		const otherTicket = openTickets.find((entry) => !duelTickets.includes(entry));
		return (
			otherTicket && `a ticket of ${otherTicket[0].queue} on server ${otherTicket[1].hub.number} has not ended`
		);
	}

	checkAtEnd(): void {
		for (const [{ outcome }, { hub, endEventCount }] of this.tickets) {
			if (outcome !== undefined && endEventCount === 0 && hub.state === "running")
				this.runLog.recordViolation(
					"a ticket has one outcome and one end event",
					hub,
					`a ticket ended as ${outcome} without its event`,
				);
		}
		const unfinishedWork = this.findUnfinishedWork();
		if (unfinishedWork !== undefined)
			this.runLog.recordViolation("matchmaking recovers by itself", undefined, unfinishedWork);
	}

	/** A server's scripts may see an arrival before `Universe.onPlayerJoined` fires. */
	private getOrCreateSession(server: Server, userId: number): ArenaSession {
		if (this.arenaSessions.get(userId)?.server !== server)
			this.arenaSessions.set(userId, { server, startedAt: this.runLog.getTime() });
		return this.arenaSessions.get(userId)!;
	}
}
