// Plans the matches and backfills of one round of one queue.
import { findMatch } from "./find-match";
import { isAllowed, SeatedCandidates, SearchRules } from "./search-rules";
import { SlotAllocator, getStepsPerSeat } from "./slot-allocator";
import { orderByPreference, evaluatePreferences } from "./preferences";
import {
	Candidate,
	getCapacity,
	isAheadInQueue,
	MatchLayout,
	getMeanSkill,
	getMaxSizeGap,
	getMaxSkillGap,
	MatchRules,
	Seat,
} from "./rules";
import { TicketIndex, filterCandidates, prependCandidates, CandidateIterator } from "./candidate-iterator";

/** An existing match with free seats. */
export interface Backfill {
	id: string;
	map?: string;
	layout: MatchLayout;
	seats: Array<Seat & { queuedAt?: number }>;
}

export interface PlannedMatch extends SeatedCandidates {
	map?: string;
}

export interface RoundPlan {
	matches: PlannedMatch[];
	backfillAssignments: Array<{ matchId: string; candidate: Candidate }>;
	/** Server time at which the countdown ends, by ticket id. */
	countdowns: Map<string, number>;
	/** The queue index at which the next round starts, if this one reached its step limit. */
	resumeIndex: number;
}

export interface RoundInput {
	candidates: readonly Candidate[];
	backfills: readonly Backfill[];
	now: number;
	resumeIndex?: number;
	/** Called with the step count of each piece of work. It may yield, which spreads a long round over frames. */
	yieldIfOverBudget?: (stepCount: number) => void;
}

const MAX_MATCH_COUNT = 1000;
/** About one second of the matchmaker's frame budget. */
const MAX_STEP_COUNT = 600_000;
const STEPS_PER_BUDGET_CHECK = 1000;
const STEPS_PER_SORTED_TICKET = 10;
/** A ticket that has waited this long without a match of its own is preferred to tickets that are nearer in skill. */
const STARVATION_SECONDS = 8;
/** A large party that has waited this long, plus the countdown, reserves the tickets behind it as its opponents. */
const PARTY_STARVATION_SECONDS = 30;
/** A ticket that has waited this long is no longer reserved. */
const MAX_RESERVATION_SECONDS = 60;

/** A player who moved to another hub can briefly have two tickets. Only the newer one is kept. */
function removeDuplicatePlayers(candidates: readonly Candidate[]): Candidate[] {
	const newestByUserId = new Map<number, Candidate>();
	for (const candidate of candidates) {
		for (const { userId } of candidate.members) {
			if (candidate.queuedAt >= (newestByUserId.get(userId)?.queuedAt ?? -math.huge))
				newestByUserId.set(userId, candidate);
		}
	}
	return candidates.filter((candidate) =>
		candidate.members.every(({ userId }) => newestByUserId.get(userId) === candidate),
	);
}

/** Derived from the tickets alone, so a countdown survives a change of matchmaker, and resets when players leave. */
function getCountdownEnd(rules: MatchRules, { candidates }: SeatedCandidates): number {
	let playerCount = 0;
	for (const { members, queuedAt } of [...candidates].sort((a, b) => a.queuedAt < b.queuedAt)) {
		playerCount += members.size();
		if (playerCount >= rules.minPlayers) return queuedAt + rules.countdownSeconds;
	}
	return math.huge;
}

/** Returns whether a party needs a match of more than `minPlayers`, and smaller matches may keep taking its opponents. */
function isStarvingParty(
	{ layout, minPlayers, countdownSeconds }: MatchRules,
	ticket: Candidate,
	now: number,
): boolean {
	const size = ticket.members.size();
	const minMatchSize = size + (layout.teams - 1) * math.max(1, size - getMaxSizeGap(layout));
	return minMatchSize > minPlayers && now - ticket.queuedAt >= PARTY_STARVATION_SECONDS + countdownSeconds;
}

/** A ticket without a map tries every map, starting at an index that varies from ticket to ticket. */
function getMapChoices({ maps }: MatchRules, { map, queuedAt }: Candidate): Array<{ map?: string }> {
	if (map !== undefined) return maps.includes(map) ? [{ map }] : [];
	if (maps.isEmpty()) return [{}];
	const startIndex = math.floor(queuedAt * 1000) % 1009;
	return maps.map((_, index) => ({ map: maps[(startIndex + index) % maps.size()] }));
}

/** Fills free seats first, and then builds new matches, each around the first unmatched ticket in queue order. */
export function planRound(
	rules: MatchRules,
	{ candidates, backfills, now, resumeIndex = 0, yieldIfOverBudget }: RoundInput,
): RoundPlan {
	const { skillWindow, preferences } = rules;
	const capacity = getCapacity(rules.layout);
	const plan: RoundPlan = { matches: [], backfillAssignments: [], countdowns: new Map(), resumeIndex: 0 };
	let [stepCount, checkedStepCount] = [0, 0];

	function countSteps(addedStepCount: number): void {
		stepCount += addedStepCount;
		if (stepCount - checkedStepCount < STEPS_PER_BUDGET_CHECK) return;
		yieldIfOverBudget?.(stepCount - checkedStepCount);
		checkedStepCount = stepCount;
	}

	yieldIfOverBudget?.(candidates.size() * STEPS_PER_SORTED_TICKET);
	const tickets = removeDuplicatePlayers(candidates).sort(isAheadInQueue);
	yieldIfOverBudget?.(candidates.size() * STEPS_PER_SORTED_TICKET);
	const skills = new Map<Candidate, number>();
	const maxSkillGaps = new Map<Candidate, number>();
	for (const ticket of tickets) {
		skills.set(ticket, getMeanSkill(ticket.members));
		maxSkillGaps.set(ticket, getMaxSkillGap(rules, ticket, now));
		countSteps(3);
	}
	const ticketIndex = new TicketIndex(tickets, skills, countSteps);
	const { takenTickets } = ticketIndex;
	let starvingTickets: Candidate[] = [];
	const getSkillGap = (a: Candidate, b: Candidate): number => math.abs(skills.get(a)! - skills.get(b)!);
	const areCompatible = (a: Candidate, b: Candidate): boolean =>
		getSkillGap(a, b) <= math.min(maxSkillGaps.get(a)!, maxSkillGaps.get(b)!);
	const searchRules: SearchRules = { ...rules, areCompatible: skillWindow?.mutual ? areCompatible : undefined };

	/** Reconstructs the tickets that are seated in a match. Their skill windows keep growing. */
	function getSeatedTickets({ seats }: Backfill): Candidate[] {
		const ticketsById = new Map<string, Candidate>();
		for (const seat of seats) {
			const queuedAt = seat.queuedAt ?? now;
			const ticket = ticketsById.get(seat.group) ?? { id: seat.group, members: [], queuedAt, priority: 0 };
			ticketsById.set(seat.group, ticket);
			ticket.members.push(seat);
			skills.set(ticket, getMeanSkill(ticket.members));
			maxSkillGaps.set(ticket, getMaxSkillGap(rules, ticket, now));
		}
		return [...ticketsById].map(([, ticket]) => ticket);
	}

	function fillFreeSeats(backfill: Backfill): void {
		const { id, map, layout, seats } = backfill;
		countSteps(seats.size() * getStepsPerSeat(layout));
		const allocator = new SlotAllocator(layout, seats);
		const skill = getMeanSkill(seats);
		const seatedTickets = searchRules.areCompatible === undefined ? undefined : getSeatedTickets(backfill);
		const nextCandidate = filterCandidates(
			ticketIndex.iterateInQueueOrder(),
			(ticket) =>
				(ticket.map ?? map) === map && math.abs(skills.get(ticket)! - skill) <= maxSkillGaps.get(ticket)!,
		);
		while (!allocator.isFull()) {
			const candidate = nextCandidate();
			if (candidate === undefined) return;
			countSteps(getStepsPerSeat(layout));
			if (seatedTickets?.every((other) => areCompatible(other, candidate)) === false) continue;
			if (preferences !== undefined && evaluatePreferences(preferences, candidate, seats, now) === undefined)
				continue;
			if (
				rules.customRule?.([...allocator.seats, ...candidate.members]) === false ||
				!allocator.tryBackfillTicket(candidate)
			)
				continue;
			takenTickets.add(candidate);
			seatedTickets?.push(candidate);
			plan.backfillAssignments.push({ matchId: id, candidate });
		}
	}

	function createIterator(anchor: Candidate, map: string | undefined): CandidateIterator {
		const maxSkillGap = maxSkillGaps.get(anchor)!;
		countSteps(starvingTickets.size());
		starvingTickets = starvingTickets.filter((ticket) => !takenTickets.has(ticket));
		const starvingInRange = starvingTickets.filter((ticket) => getSkillGap(anchor, ticket) <= maxSkillGap);
		const unfiltered =
			skillWindow === undefined
				? ticketIndex.iterateInQueueOrder()
				: prependCandidates(starvingInRange, ticketIndex.iterateBySkill(anchor, maxSkillGap));
		const nextCandidate = filterCandidates(
			unfiltered,
			(ticket) => ticket !== anchor && (ticket.map ?? map) === map,
		);
		return preferences
			? orderByPreference(preferences, nextCandidate, { ticket: anchor, now, capacity, countSteps })
			: nextCandidate;
	}

	function findFullestMatch(anchor: Candidate): PlannedMatch | undefined {
		let best: PlannedMatch | undefined;
		for (const { map } of getMapChoices(rules, anchor)) {
			countSteps(2 * getStepsPerSeat(rules.layout));
			const found = findMatch(searchRules, anchor, createIterator(anchor, map), countSteps);
			if (found !== undefined && found.seats.size() > (best?.seats.size() ?? 0)) best = { ...found, map };
			if (best?.seats.size() === capacity) break;
		}
		return best;
	}

	function addMatch(match: PlannedMatch): void {
		const startsAt = match.seats.size() === capacity ? now : getCountdownEnd(rules, match);
		if (startsAt <= now) plan.matches.push(match);
		for (const candidate of match.candidates) {
			takenTickets.add(candidate);
			if (startsAt > now) plan.countdowns.set(candidate.id, startsAt);
		}
	}

	/** Keeps a party's possible opponents out of this round's other matches, if there are only too few of them. */
	function reserveOpponents(party: Candidate): void {
		const [mapChoice] = getMapChoices(rules, party) as Array<{ map?: string } | undefined>;
		if (mapChoice === undefined) return;
		const nextCandidate = createIterator(party, mapChoice.map);
		const opponents: Candidate[] = [];
		let playerCount = party.members.size();
		for (let ticket = nextCandidate(); ticket !== undefined; ticket = nextCandidate()) {
			if (!isAllowed(searchRules, [party], ticket, countSteps)) continue;
			playerCount += ticket.members.size();
			if (playerCount >= capacity) return;
			if (isAheadInQueue(party, ticket) && now - ticket.queuedAt < MAX_RESERVATION_SECONDS)
				opponents.push(ticket);
		}
		for (const ticket of opponents) takenTickets.add(ticket);
	}

	for (const ticket of rules.layout.teams > 1 && rules.minPlayers < capacity ? tickets : []) {
		if (stepCount >= MAX_STEP_COUNT / 4 || plan.matches.size() >= MAX_MATCH_COUNT) break;
		if (takenTickets.has(ticket) || !isStarvingParty(rules, ticket, now)) continue;
		const match = findFullestMatch(ticket);
		if (match === undefined) reserveOpponents(ticket);
		else addMatch(match);
	}

	for (const backfill of backfills) if (stepCount < MAX_STEP_COUNT / 2) fillFreeSeats(backfill);

	for (const offset of $range(0, tickets.size() - 1)) {
		const index = (resumeIndex + offset) % tickets.size();
		const anchor = tickets[index];
		if (stepCount >= MAX_STEP_COUNT) plan.resumeIndex = index;
		if (stepCount >= MAX_STEP_COUNT || plan.matches.size() >= MAX_MATCH_COUNT) break;
		if (takenTickets.has(anchor)) continue;
		const match = findFullestMatch(anchor);
		if (match !== undefined) addMatch(match);
		else if (skillWindow !== undefined && (now - anchor.queuedAt >= STARVATION_SECONDS || anchor.priority > 0))
			starvingTickets.push(anchor);
	}
	return plan;
}
