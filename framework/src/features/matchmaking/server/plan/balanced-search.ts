// Finds the fullest match whose team sizes are within the layout's gap, without splitting a party. For each size of the
// largest team, it fills one team after another, with the largest parties first.
import { SlotAllocator, getStepsPerSeat } from "./slot-allocator";
import { Candidate, getMaxSizeGap, getMembers } from "./rules";
import {
	getShapeKey,
	hasCustomConstraints,
	hasMinRoleCounts,
	isAllowed,
	SearchRules,
	SeatedCandidates,
	StepCounter,
} from "./search-rules";

interface SearchInput {
	rules: SearchRules;
	anchor: Candidate;
	/** Arrays of tickets that the search treats as interchangeable, largest tickets first. */
	groups: Candidate[][];
	countSteps: StepCounter;
}

/** The limit for each size of the largest team. */
const MAX_ATTEMPT_COUNT = 1000;

/** Within a group, and between groups of one size, the order of `tickets` is kept. */
function groupTickets(tickets: readonly Candidate[], getKey: (ticket: Candidate) => string): Candidate[][] {
	const groupsByKey = new Map<string, { index: number; tickets: Candidate[] }>();
	tickets.forEach((ticket, index) => {
		const key = getKey(ticket);
		if (!groupsByKey.has(key)) groupsByKey.set(key, { index, tickets: [] });
		groupsByKey.get(key)!.tickets.push(ticket);
	});
	return [...groupsByKey]
		.map(([, group]) => ({ ...group, size: group.tickets[0].members.size() }))
		.sort((a, b) => (a.size !== b.size ? a.size > b.size : a.index < b.index))
		.map((group) => group.tickets);
}

/** Returns the fullest match with at least `minSeatCount` seats, and no team above `maxSize`. */
function searchTeamSize(
	{ rules, anchor, groups: allGroups, countSteps }: SearchInput,
	maxSize: number,
	minSeatCount: number,
): SeatedCandidates | undefined {
	const { layout } = rules;
	const minSize = math.max(1, maxSize - getMaxSizeGap(layout));
	const groups = allGroups.filter(([ticket]) => ticket.members.size() <= maxSize);
	const sizes = groups.map(([ticket]) => ticket.members.size());
	const freeCounts = groups.map((group) => group.size());
	const allocator = new SlotAllocator(layout);
	const selectedCandidates = [anchor];
	const selectedSet = new Set<Candidate>();
	const visitedStates = new Set<string>();
	let best: SeatedCandidates | undefined;
	let attemptCount = 0;

	/** Returns whether the unseated tickets from `startIndex` on have enough players for a better match. */
	function canImprove(team: number, teamSize: number, startIndex: number): boolean {
		let freePlayerCount = 0;
		for (const index of $range(startIndex, groups.size() - 1)) freePlayerCount += freeCounts[index] * sizes[index];
		const laterTeamCount = layout.teams - team;
		const freeSeatCount = maxSize - teamSize + laterTeamCount * maxSize;
		return (
			freePlayerCount >= math.max(0, minSize - teamSize) + laterTeamCount * minSize &&
			allocator.seats.size() + math.min(freePlayerCount, freeSeatCount) >= minSeatCount
		);
	}

	/**
	 * Adds tickets of the groups from `startIndex` on to `team`. The teams after the anchor's are interchangeable, so they
	 * are ordered by their first group, which is at least `minIndex`.
	 */
	function fillTeam(team: number, teamSize: number, startIndex: number, minIndex: number): void {
		for (const index of $range(startIndex, groups.size() - 1)) {
			if (freeCounts[index] === 0 || teamSize + sizes[index] > maxSize) continue;
			if (!canImprove(team, teamSize, minIndex) || ++attemptCount > MAX_ATTEMPT_COUNT) return;
			countSteps(getStepsPerSeat(layout) + groups.size() + groups[index].size() / 4);
			const freeTickets = groups[index].filter((other) => !selectedSet.has(other));
			if (!allocator.hasRoom(freeTickets[0].members, team)) continue;
			const ticket = freeTickets.find((other) => isAllowed(rules, selectedCandidates, other, countSteps));
			if (ticket === undefined) continue;
			allocator.addTicket(ticket, table.create(sizes[index], team));
			selectedCandidates.push(ticket);
			selectedSet.add(ticket);
			freeCounts[index]--;
			fillTeam(team, teamSize + sizes[index], index, teamSize === 0 ? index : minIndex);
			freeCounts[index]++;
			selectedSet.delete(ticket);
			selectedCandidates.pop();
			allocator.removeLastSeats(sizes[index]);
		}
		if (teamSize >= minSize) closeTeam(team, minIndex);
	}

	function closeTeam(team: number, minIndex: number): void {
		if (team < layout.teams) {
			const state = `${team} ${minIndex} ${freeCounts.join(" ")}`;
			if (visitedStates.has(state)) return;
			visitedStates.add(state);
			fillTeam(team + 1, 0, minIndex, minIndex);
		} else if (allocator.seats.size() >= minSeatCount && hasMinRoleCounts(rules, allocator.seats)) {
			best = { candidates: [...selectedCandidates], seats: [...allocator.seats] };
			minSeatCount = allocator.seats.size() + 1;
		}
	}

	if (allocator.tryAddTicket(anchor, false)) fillTeam(1, anchor.members.size(), 0, 0);
	return best;
}

function searchTeamSizes(input: SearchInput, playerCount: number): SeatedCandidates | undefined {
	const { layout, minPlayers } = input.rules;
	const largestSize = math.min(layout.teamSize, playerCount.idiv(layout.teams) + getMaxSizeGap(layout));
	let best: SeatedCandidates | undefined;
	for (const maxSize of $range(largestSize, input.anchor.members.size(), -1)) {
		const minSeatCount = best === undefined ? minPlayers : best.seats.size() + 1;
		if (minSeatCount > math.min(playerCount, maxSize * layout.teams)) break;
		best = searchTeamSize(input, maxSize, minSeatCount) ?? best;
	}
	return best;
}

/** The first ticket of `shortlist` is always included. */
export function findBalancedMatch(
	rules: SearchRules,
	shortlist: readonly Candidate[],
	countSteps: StepCounter,
): SeatedCandidates | undefined {
	const [anchor] = shortlist;
	const otherTickets = shortlist.filter((ticket) => ticket !== anchor);
	const playerCount = getMembers(shortlist).size();
	const searchBy = (getKey: (ticket: Candidate) => string): SeatedCandidates | undefined =>
		searchTeamSizes({ rules, anchor, groups: groupTickets(otherTickets, getKey), countSteps }, playerCount);
	// Custom constraints can distinguish tickets of one shape, but trying each of them is much slower.
	return searchBy(getShapeKey) ?? (hasCustomConstraints(rules) ? searchBy(({ id }) => id) : undefined);
}
