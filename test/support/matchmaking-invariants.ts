// Observes a matchmaking run from outside, and records each invariant violation.
import type { Universe } from "../../rehearsal/simulator/api/universe";
import type { Server, SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import { peekMemoryStoreValues } from "../../rehearsal/simulator/cloud/memory-store";

export const QUEUES = [
	{ name: "Duos", minPlayers: 4, teamSize: 2, maxPartySize: 2 },
	{ name: "Brawl", minPlayers: 3, teamSize: 5, maxPartySize: 3 },
];

interface Seat {
	team: number;
	/** The index of the party. */
	data: number;
	userId: number;
}

interface StoredMatch {
	id: string;
	queue: string;
	seats?: Seat[];
}

interface LiveMatch extends StoredMatch {
	getSeats(): Seat[];
}

export interface TrackedParty {
	index: number;
	queue: string;
	hub: Server;
	members: SimulatedPlayer[];
	players: Player[];
	ticket?: { outcome?: string };
	getStatus?: () => { state: string } | undefined;
	outcomes: string[];
	isCancelled?: boolean;
	/** It did not accept its latest ready check. */
	isUnready?: boolean;
	arrivedMatchId?: string;
}

export class MatchmakingInvariantChecker {
	readonly violations = new Set<string>();
	readonly counts = new Map<string, number>();
	private readonly parties: TrackedParty[] = [];
	private readonly partiesByPlayer = new Map<Player, TrackedParty>();

	/** Once set, every ready check is accepted. */
	acceptsAllReadyChecks = false;

	constructor(
		private readonly universe: Universe,
		private readonly random: Random,
	) {}

	countEvent(eventName: string): void {
		this.counts.set(eventName, (this.counts.get(eventName) ?? 0) + 1);
	}

	trackParty(queue: string, hub: Server, members: SimulatedPlayer[]): TrackedParty {
		const players = members.map((member) => member.instance!);
		const party: TrackedParty = { index: this.parties.size(), queue, hub, members, players, outcomes: [] };
		this.parties.push(party);
		for (const player of players) this.partiesByPlayer.set(player, party);
		return party;
	}

	getWaitingParties(hub: Server): TrackedParty[] {
		return this.parties.filter((party) => party.hub === hub && party.outcomes.isEmpty());
	}

	onTicketEnded(ticket: { players: Player[] }, outcome: string): void {
		// A ticket that is requeued from its match server is a new one, and has no tracked party.
		this.partiesByPlayer.get(ticket.players[0])?.outcomes.push(outcome);
		this.countEvent(`tickets that ended as ${outcome}`);
	}

	/** Returns a random answer, or nil for no answer. */
	chooseReadyAnswer(ticket: { players: Player[] }): boolean | undefined {
		const roll = this.acceptsAllReadyChecks ? 1 : this.random.NextNumber();
		const party = this.partiesByPlayer.get(ticket.players[0]);
		if (party !== undefined) party.isUnready = roll < 0.15;
		this.countEvent("ready checks");
		return roll < 0.07 ? undefined : roll >= 0.15;
	}

	onCancelled(party: TrackedParty): void {
		party.isCancelled = true;
	}

	onTeleported(player: Player): void {
		const party = this.partiesByPlayer.get(player);
		if (party?.isCancelled) this.violations.add(`party ${party.index} was teleported after its cancel`);
		if (party?.isUnready) this.violations.add(`party ${party.index} was teleported without being ready`);
	}

	onArrived(match: LiveMatch, seat: Seat): void {
		const party = this.parties[seat.data];
		this.countEvent("arrivals");
		if ((party.arrivedMatchId ??= match.id) !== match.id)
			this.violations.add(`party ${party.index} arrived at two matches`);
		if (party.isCancelled) this.violations.add(`party ${party.index} arrived after its cancel`);
		this.checkSeats(match, match.getSeats());
	}

	checkStore(): void {
		for (const stored of peekMemoryStoreValues(
			this.universe.cloud,
			"MemoryStoreHashMap",
			"Showrunner/QueueLeases",
		)) {
			const { stripeLayout } = (stored as { d: { stripeLayout?: { stripeCount: number } } }).d;
			if ((stripeLayout?.stripeCount ?? 1) > 1) this.counts.set("runs in which a queue added stripes", 1);
		}
		const matchIdsByParty = new Map<number, string>();
		for (const stored of peekMemoryStoreValues(this.universe.cloud, "MemoryStoreSortedMap", "Showrunner/Matches")) {
			const match = (stored as { d: StoredMatch }).d;
			this.checkSeats(match, match.seats ?? []);
			for (const { data } of match.seats ?? []) {
				if ((matchIdsByParty.get(data) ?? match.id) !== match.id)
					this.violations.add(`party ${data} has seats in two matches`);
				matchIdsByParty.set(data, match.id);
			}
		}
	}

	/** With these party sizes, any `minPlayers` waiting players can form a match. */
	checkWaitingTickets(): void {
		for (const { name, minPlayers } of QUEUES) {
			let waitingCount = 0;
			for (const { queue, hub, outcomes, getStatus, players } of this.parties) {
				if (
					queue === name &&
					hub.state === "running" &&
					outcomes.isEmpty() &&
					getStatus!()?.state !== "Matched"
				)
					waitingCount += players.size();
			}
			if (waitingCount >= minPlayers) this.violations.add(`${waitingCount} players still wait in ${name}`);
		}
	}

	checkOutcomes(): void {
		for (const { index, hub, outcomes, ticket, isCancelled, arrivedMatchId } of this.parties) {
			const [outcome] = outcomes;
			if (outcomes.size() > 1 || (outcomes.isEmpty() && hub.state === "running"))
				this.violations.add(`party ${index} ended ${outcomes.size()} times`);
			if (outcome === undefined) continue;
			if (outcome !== ticket?.outcome)
				this.violations.add(`party ${index} got an onTicketEnded outcome that differs from its ticket's`);
			const wasSent = outcome === "Matched" || outcome === "TeleportFailed";
			if (wasSent ? isCancelled : arrivedMatchId !== undefined)
				this.violations.add(`party ${index} ended as ${outcome}, which contradicts its arrival or cancel`);
		}
	}

	private checkSeats({ id, queue }: StoredMatch, seats: Seat[]): void {
		const rules = QUEUES.find(({ name }) => name === queue);
		for (const seat of seats) {
			const party = this.parties[seat.data];
			if (party.queue !== queue)
				this.violations.add(`party ${party.index} of ${party.queue} is in a match of ${queue}`);
			const teammates = seats.filter(({ team }) => team === seat.team);
			if (teammates.size() > rules!.teamSize || seat.team > (queue === "Duos" ? 2 : 1))
				this.violations.add(`match ${id} is overfull`);
			if (seats.some((other) => other.data === seat.data && other.team !== seat.team))
				this.violations.add(`party ${party.index} is on two teams`);
			if (seats.some((other) => other !== seat && other.userId === seat.userId))
				this.violations.add(`user ${seat.userId} has two seats in one match`);
		}
	}
}
