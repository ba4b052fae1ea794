// Finds the fullest match that contains a given ticket, and whose team sizes are within the layout's gap.
import { SlotAllocator, getStepsPerSeat } from "./slot-allocator";
import { findBalancedMatch } from "./balanced-search";
import { Candidate, getCapacity, getMaxSizeGap, getMembers, hasBalancedSizes } from "./rules";
import {
	getShapeKey,
	hasCustomConstraints,
	hasMinRoleCounts,
	isAllowed,
	SearchRules,
	SeatedCandidates,
	StepCounter,
} from "./search-rules";
import { spreadSeats } from "./spread-seats";
import type { CandidateIterator } from "./candidate-iterator";

/** Seating parties is bin packing, so the search stops after this many attempts and returns its best result. */
const MAX_ATTEMPT_COUNT = 2000;
/** A custom rule can distinguish tickets of one shape, so the shortlist holds this many times more of them. */
const SHORTLIST_FACTOR = 4;

interface SearchResult {
	best?: SeatedCandidates;
	hasReachedLimit: boolean;
}

/**
 * Backtracks over the shortlist, ignoring team sizes. Its first ticket is always included, and earlier tickets are preferred.
 * With `maySplit`, it returns a number of players that `spreadSeats` can balance.
 */
function searchShortlist(
	rules: SearchRules,
	shortlist: Candidate[],
	maySplit: boolean,
	countSteps: StepCounter,
): SearchResult {
	const allocator = new SlotAllocator(rules.layout);
	const seatCountStep = maySplit && getMaxSizeGap(rules.layout) === 0 ? rules.layout.teams : 1;
	const shapes = shortlist.map(getShapeKey);
	const selectedCandidates: Candidate[] = [];
	const playerCount = math.min(getCapacity(rules.layout), getMembers(shortlist).size());
	const maxSeatCount = playerCount - (playerCount % seatCountStep);
	let best: SeatedCandidates | undefined;
	let attemptCount = 0;

	/** Tries to add each ticket in an index range. Returns true when the search has finished. */
	function extendSelection(startIndex: number, endIndex: number, skippedShapes: ReadonlySet<string>): boolean {
		const triedShapes = table.clone(skippedShapes as Set<string>);
		for (const index of $range(startIndex, endIndex)) {
			const candidate = shortlist[index];
			if (triedShapes.has(shapes[index])) continue;
			if (++attemptCount > MAX_ATTEMPT_COUNT) return true;
			countSteps(getStepsPerSeat(rules.layout));
			if (index > 0 && !isAllowed(rules, selectedCandidates, candidate, countSteps)) continue;
			for (const placement of allocator.getPlacements(candidate, maySplit)) {
				allocator.addTicket(candidate, placement);
				selectedCandidates.push(candidate);
				const seatCount = allocator.seats.size();
				const isBetter = seatCount >= rules.minPlayers && seatCount > (best?.seats.size() ?? 0);
				const canFillTeams = seatCount % seatCountStep === 0 && !allocator.hasEmptyTeam();
				if (isBetter && canFillTeams && hasMinRoleCounts(rules, allocator.seats))
					best = { candidates: [...selectedCandidates], seats: [...allocator.seats] };
				if (
					best?.seats.size() === maxSeatCount ||
					extendSelection(index + 1, shortlist.size() - 1, triedShapes)
				)
					return true;
				selectedCandidates.pop();
				allocator.removeLastSeats(placement.size());
			}
			// A later ticket of this shape would only repeat the same attempts.
			if (!hasCustomConstraints(rules)) triedShapes.add(shapes[index]);
		}
		return false;
	}

	if (maxSeatCount >= rules.minPlayers) extendSelection(0, 0, new Set());
	return { best, hasReachedLimit: attemptCount > MAX_ATTEMPT_COUNT };
}

function findUnsplitMatch(
	rules: SearchRules,
	shortlist: Candidate[],
	countSteps: StepCounter,
): SeatedCandidates | undefined {
	const { best, hasReachedLimit } = searchShortlist(rules, shortlist, false, countSteps);
	const isFinal = best === undefined ? !hasReachedLimit : hasBalancedSizes(rules.layout, best.seats);
	return isFinal ? best : findBalancedMatch(rules, shortlist, countSteps);
}

/** Returns nil if no match of at least `minPlayers` contains `anchor`. `countSteps` receives the cost of the work. */
export function findMatch(
	rules: SearchRules,
	anchor: Candidate,
	nextCandidate: CandidateIterator,
	countSteps: StepCounter,
): SeatedCandidates | undefined {
	const capacity = getCapacity(rules.layout);
	const maxPlayersPerShape = capacity * (hasCustomConstraints(rules) ? SHORTLIST_FACTOR : 1);
	const shortlist = [anchor];
	const playerCountsByShape = new Map<string, number>();

	// In a busy queue the first tickets nearly always fill the match, so the rest of the queue is not visited.
	const allocator = new SlotAllocator(rules.layout);
	const selectedCandidates = [anchor];
	const isSeated = allocator.tryAddTicket(anchor, false);
	while (!allocator.isFull()) {
		const candidate = nextCandidate();
		if (candidate === undefined) break;
		if (!isAllowed(rules, [anchor], candidate, countSteps)) continue;
		countSteps(getStepsPerSeat(rules.layout));
		if (
			isSeated &&
			isAllowed(rules, selectedCandidates, candidate, countSteps) &&
			allocator.tryAddTicket(candidate, false)
		)
			selectedCandidates.push(candidate);
		const shape = getShapeKey(candidate);
		const playerCount = playerCountsByShape.get(shape) ?? 0;
		if (playerCount >= maxPlayersPerShape) continue;
		playerCountsByShape.set(shape, playerCount + candidate.members.size());
		shortlist.push(candidate);
	}
	if (allocator.isFull()) return { candidates: selectedCandidates, seats: allocator.seats };

	const unsplitMatch = findUnsplitMatch(rules, shortlist, countSteps);
	if (!rules.layout.splitParties || unsplitMatch?.seats.size() === capacity) return unsplitMatch;
	const splitMatch = searchShortlist(rules, shortlist, true, countSteps).best;
	if (splitMatch === undefined || splitMatch.seats.size() <= (unsplitMatch?.seats.size() ?? 0)) return unsplitMatch;

	// Reseat with the largest parties first, so that fewer parties are split.
	const repacked = new SlotAllocator(rules.layout);
	const largestFirst = [...splitMatch.candidates].sort((a, b) => a.members.size() > b.members.size());
	for (const candidate of largestFirst) repacked.tryAddTicket(candidate);
	countSteps(splitMatch.seats.size() * getStepsPerSeat(rules.layout));
	return { candidates: splitMatch.candidates, seats: spreadSeats(rules.layout, repacked.seats) };
}
