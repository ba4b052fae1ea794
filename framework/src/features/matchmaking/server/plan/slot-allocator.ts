// Allocates the seats of one match. Every check of whether a ticket fits goes through this class.
import { Candidate, getCapacity, getMaxSizeGap, MatchLayout, MatchMember, Seat } from "./rules";

const ANY_ROLE = "";

/** The team of each member of a ticket. */
export type Placement = number[];

/** Returns the approximate cost of trying one ticket, in the steps of the frame budget. */
export function getStepsPerSeat({ teams }: MatchLayout): number {
	return 10 + teams;
}

export class SlotAllocator {
	readonly seats: Seat[] = [];
	private readonly teamSizes: number[] = [];
	/** For each team, the number of free seats of each role. */
	private readonly freeCountsByTeam: Array<Map<string, number>> = [];
	private readonly seatedUserIds = new Set<number>();

	/** Keeps those of `seats` that fit. Earlier seats take precedence. */
	constructor(
		private readonly layout: MatchLayout,
		seats: readonly Seat[] = [],
	) {
		const roles = (layout.roles ?? { [ANY_ROLE]: layout.teamSize }) as unknown as Map<string, number>;
		for (const _ of $range(1, layout.teams)) {
			this.teamSizes.push(0);
			this.freeCountsByTeam.push(table.clone(roles));
		}
		for (const seat of seats) if (this.hasRoom([seat], seat.team)) this.addSeat(seat);
	}

	isFull(): boolean {
		return this.seats.size() === getCapacity(this.layout);
	}

	hasEmptyTeam(): boolean {
		return this.teamSizes.includes(0);
	}

	hasRoom(members: readonly MatchMember[], team: number): boolean {
		const freeCounts = this.freeCountsByTeam[team - 1] as Map<string, number> | undefined;
		if (freeCounts === undefined) return false;
		if (members.size() === 1)
			return (freeCounts.get(this.getRole(members[0])) ?? 0) > 0 && !this.seatedUserIds.has(members[0].userId);
		const requiredCounts = new Map<string, number>();
		for (const member of members) {
			const role = this.getRole(member);
			requiredCounts.set(role, (requiredCounts.get(role) ?? 0) + 1);
			if (requiredCounts.get(role)! > (freeCounts.get(role) ?? 0) || this.seatedUserIds.has(member.userId))
				return false;
		}
		return true;
	}

	/** Returns the ways to seat a ticket, emptiest team first. It is split only if `maySplit` and no team has enough free seats. */
	getPlacements({ members }: Candidate, maySplit: boolean): Placement[] {
		const teams = this.getTeamsWithRoom(members);
		if (!teams.isEmpty() || !maySplit || members.size() === 1)
			return teams.map((team) => table.create(members.size(), team));

		const placement: Placement = [];
		for (const member of members) {
			const teamsWithRoom = this.getTeamsWithRoom([member]);
			const team = teamsWithRoom.find((other) => placement.includes(other)) ?? teamsWithRoom[0];
			if (team === undefined) break;
			placement.push(team);
			this.addSeat({ ...member, team, group: "" });
		}
		this.removeLastSeats(placement.size());
		return placement.size() === members.size() ? [placement] : [];
	}

	addTicket({ id, members }: Candidate, placement: Placement): void {
		members.forEach((member, index) => this.addSeat({ ...member, team: placement[index], group: id }));
	}

	/** Seats a ticket with the first valid placement. Returns false if there is none. */
	tryAddTicket(candidate: Candidate, maySplit = this.layout.splitParties === true): boolean {
		const team = this.findEmptiestTeamWithRoom(candidate.members);
		const unsplitPlacement = team === undefined ? undefined : table.create(candidate.members.size(), team);
		const placement = unsplitPlacement ?? (maySplit ? this.getPlacements(candidate, true)[0] : undefined);
		if (placement !== undefined) this.addTicket(candidate, placement);
		return placement !== undefined;
	}

	/**
	 * Like `tryAddTicket`, for a match that exists. Returns false if the ticket would widen the difference between team
	 * sizes beyond the layout's gap. Players who left may have widened it already.
	 */
	tryBackfillTicket(candidate: Candidate): boolean {
		const previousMaxSize = math.max(...this.teamSizes);
		if (!this.tryAddTicket(candidate)) return false;
		const sizeLimit = math.max(previousMaxSize, math.min(...this.teamSizes) + getMaxSizeGap(this.layout));
		if (math.max(...this.teamSizes) <= sizeLimit) return true;
		this.removeLastSeats(candidate.members.size());
		return false;
	}

	removeLastSeats(count: number): void {
		for (const _ of $range(1, count)) {
			const seat = this.seats.pop()!;
			this.seatedUserIds.delete(seat.userId);
			this.updateCounts(seat, -1);
		}
	}

	private findEmptiestTeamWithRoom(members: readonly MatchMember[]): number | undefined {
		let [emptiestTeam, minSize]: [number | undefined, number] = [undefined, this.layout.teamSize];
		for (const team of $range(1, this.teamSizes.size())) {
			if (this.teamSizes[team - 1] < minSize && this.hasRoom(members, team))
				[emptiestTeam, minSize] = [team, this.teamSizes[team - 1]];
		}
		return emptiestTeam;
	}

	/** Empty teams are interchangeable, so only the first of them is returned. */
	private getTeamsWithRoom(members: readonly MatchMember[]): number[] {
		const { teamSizes } = this;
		const firstEmptyTeam = teamSizes.indexOf(0) + 1;
		const teams: number[] = [];
		for (const team of $range(1, teamSizes.size())) {
			if ((teamSizes[team - 1] > 0 || team === firstEmptyTeam) && this.hasRoom(members, team)) teams.push(team);
		}
		return teams.sort((a, b) =>
			teamSizes[a - 1] !== teamSizes[b - 1] ? teamSizes[a - 1] < teamSizes[b - 1] : a < b,
		);
	}

	private addSeat(seat: Seat): void {
		this.seats.push(seat);
		this.seatedUserIds.add(seat.userId);
		this.updateCounts(seat, 1);
	}

	private updateCounts(seat: Seat, delta: number): void {
		const freeCounts = this.freeCountsByTeam[seat.team - 1];
		const role = this.getRole(seat);
		freeCounts.set(role, freeCounts.get(role)! - delta);
		this.teamSizes[seat.team - 1] += delta;
	}

	private getRole(member: MatchMember): string {
		return this.layout.roles === undefined ? ANY_ROLE : (member.role ?? ANY_ROLE);
	}
}
