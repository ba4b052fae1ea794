// Iterators over a round's unmatched tickets, in queue order or by distance in skill.
import type { Candidate } from "./rules";

/** Returns the next ticket, the most preferred first, or nil when there are no more. */
export type CandidateIterator = () => Candidate | undefined;

/** An ordering of the tickets that skips taken ones in amortized constant time, by path compression. */
class TicketOrder {
	/** For each index, an index at or before the next free ticket. */
	private readonly skipIndexes: number[];

	constructor(
		readonly tickets: readonly Candidate[],
		private readonly takenTickets: ReadonlySet<Candidate>,
	) {
		this.skipIndexes = tickets.map((_, index) => index);
	}

	/** Returns the index of the first free ticket at or after `startIndex`, or the array's length. */
	findFreeIndex(startIndex: number): number {
		const { tickets, skipIndexes, takenTickets } = this;
		let freeIndex = startIndex;
		while (freeIndex < tickets.size() && takenTickets.has(tickets[freeIndex]))
			freeIndex = math.max(freeIndex + 1, skipIndexes[freeIndex]);
		for (let index = startIndex; index < freeIndex;) {
			const nextIndex = math.max(index + 1, skipIndexes[index]);
			skipIndexes[index] = freeIndex;
			index = nextIndex;
		}
		return freeIndex;
	}
}

export class TicketIndex {
	readonly takenTickets = new Set<Candidate>();
	private readonly queueOrder: TicketOrder;
	private skillOrder?: {
		ascending: TicketOrder;
		descending: TicketOrder;
		startIndexes: Map<number, [ascendingIndex: number, descendingIndex: number]>;
	};

	/** `countSteps` is called for each ticket that is visited. */
	constructor(
		tickets: readonly Candidate[],
		private readonly skills: ReadonlyMap<Candidate, number>,
		private readonly countSteps: (stepCount: number) => void,
	) {
		this.queueOrder = new TicketOrder(tickets, this.takenTickets);
	}

	iterateInQueueOrder(): CandidateIterator {
		let cursor = 0;
		return () => {
			const index = this.queueOrder.findFreeIndex(cursor);
			cursor = index + 1;
			this.countSteps(1);
			return this.queueOrder.tickets[index];
		};
	}

	/** Iterates over the tickets within `maxSkillGap` of a ticket's skill, nearest first. Equal skills are in queue order. */
	iterateBySkill(ticket: Candidate, maxSkillGap: number): CandidateIterator {
		const { ascending, descending, startIndexes } = (this.skillOrder ??= this.sortBySkill());
		const skill = this.skills.get(ticket)!;
		let [ascendingIndex, descendingIndex] = startIndexes.get(skill)!;
		const getSkillGap = ({ tickets }: TicketOrder, index: number): number =>
			index < tickets.size() ? math.abs(this.skills.get(tickets[index])! - skill) : math.huge;
		return () => {
			[ascendingIndex, descendingIndex] = [
				ascending.findFreeIndex(ascendingIndex),
				descending.findFreeIndex(descendingIndex),
			];
			const [gapAbove, gapBelow] = [
				getSkillGap(ascending, ascendingIndex),
				getSkillGap(descending, descendingIndex),
			];
			this.countSteps(2);
			if (math.min(gapAbove, gapBelow) > maxSkillGap) return undefined;
			if (gapAbove === math.huge && gapBelow === math.huge) return undefined;
			return gapAbove <= gapBelow ? ascending.tickets[ascendingIndex++] : descending.tickets[descendingIndex++];
		};
	}

	private sortBySkill(): NonNullable<TicketIndex["skillOrder"]> {
		const ticketsBySkill = new Map<number, Candidate[]>();
		for (const ticket of this.queueOrder.tickets) {
			const skill = this.skills.get(ticket)!;
			if (!ticketsBySkill.has(skill)) ticketsBySkill.set(skill, []);
			ticketsBySkill.get(skill)!.push(ticket);
			this.countSteps(1);
		}
		const sortedSkills = [...ticketsBySkill].map(([skill]) => skill).sort();
		const ascending: Candidate[] = [];
		const descending: Candidate[] = [];
		const startIndexes = new Map<number, [number, number]>();
		sortedSkills.forEach((skill, index) => {
			startIndexes.set(skill, [ascending.size(), this.queueOrder.tickets.size() - ascending.size()]);
			for (const ticket of ticketsBySkill.get(skill)!) ascending.push(ticket);
			for (const ticket of ticketsBySkill.get(sortedSkills[sortedSkills.size() - 1 - index])!)
				descending.push(ticket);
			this.countSteps(2);
		});
		return {
			ascending: new TicketOrder(ascending, this.takenTickets),
			descending: new TicketOrder(descending, this.takenTickets),
			startIndexes,
		};
	}
}

export function filterCandidates(
	iterator: CandidateIterator,
	predicate: (ticket: Candidate) => boolean,
): CandidateIterator {
	return () => {
		let ticket = iterator();
		while (ticket !== undefined && !predicate(ticket)) ticket = iterator();
		return ticket;
	};
}

/** Iterates over `prefix`, and then over the tickets of `iterator` that are not in `prefix`. */
export function prependCandidates(prefix: readonly Candidate[], iterator: CandidateIterator): CandidateIterator {
	if (prefix.isEmpty()) return iterator;
	const prefixSet = new Set(prefix);
	const nextRemaining = filterCandidates(iterator, (ticket) => !prefixSet.has(ticket));
	let index = 0;
	return () => prefix[index++] ?? nextRemaining();
}
