// The inputs of match planning. Nothing in this directory uses the engine or a store.

/** A player, as passed to a match rule and stored in a match. */
export interface MatchMember {
	/** The player's user id. */
	userId: number;
	/** The `skill` given on joining, or the `mu` of the stored rating. Defaults to 25. */
	skill: number;
	/** The player's role. Nil in a queue without roles. */
	role?: string;
	/** The `data` given on joining. */
	data?: unknown;
	/** The player's region. Set only in a queue with `preferences`. */
	region?: string;
	/** The player's language. Set only in a queue with `preferences`. */
	language?: string;
}

/** The part of a ticket that is published to other servers. */
export interface Candidate {
	id: string;
	members: MatchMember[];
	queuedAt: number;
	priority: number;
	/** Nil for any map. */
	map?: string;
}

export interface Seat extends MatchMember {
	/** 1-based. */
	team: number;
	/** The id of the ticket, which the members of a party share. */
	group: string;
}

/** The teams and roles of a match. A free-for-all has one team. It is stored in the match record. */
export interface MatchLayout {
	teams: number;
	teamSize: number;
	/** The number of seats of each role in a team. */
	roles?: Record<string, number>;
	splitParties?: boolean;
	/** The maximum difference between team sizes. Defaults to 1. */
	maxSizeGap?: number;
}

/** The maximum skill difference that a ticket accepts: `start + growth * seconds waited`, up to `max`. */
export interface SkillWindow {
	/** The accepted skill difference on joining. Required. */
	start: number;
	/** The increase for each second of waiting. Required. */
	growth: number;
	/** The upper limit of the window. Defaults to no limit. */
	max?: number;
	/** Whether every two tickets of a match must accept each other. Defaults to false: only the first ticket's window applies. */
	mutual?: boolean;
}

/** Which other tickets a ticket prefers. */
export interface Preferences {
	/** Seconds for which a ticket accepts only its own region, which it still prefers afterwards. By default regions are ignored. */
	region?: number;
	/** Like `region`, for the language. By default languages are ignored. */
	language?: number;
	/** Scores `others` for a ticket that has waited `waited` seconds. Higher goes first; nil or a negative score rejects. It must not yield. Defaults to none. */
	score?: (own: readonly MatchMember[], others: readonly MatchMember[], waited: number) => number | undefined;
}

export interface MatchRules {
	layout: MatchLayout;
	minPlayers: number;
	countdownSeconds: number;
	/** Empty for a queue without maps. */
	maps: string[];
	skillWindow?: SkillWindow;
	preferences?: Preferences;
	/** The minimum number of players of each role in a new match. */
	minCountByRole?: Record<string, number>;
	customRule?: (members: MatchMember[]) => boolean;
}

export function getCapacity(layout: MatchLayout): number {
	return layout.teams * layout.teamSize;
}

export function getMaxSizeGap(layout: MatchLayout): number {
	return layout.maxSizeGap ?? 1;
}

export function getTeamSizes(layout: MatchLayout, seats: readonly Seat[]): number[] {
	const sizes = table.create(layout.teams, 0);
	for (const { team } of seats) sizes[team - 1]++;
	return sizes;
}

export function hasBalancedSizes(layout: MatchLayout, seats: readonly Seat[]): boolean {
	const sizes = getTeamSizes(layout, seats);
	return math.max(...sizes) - math.min(...sizes) <= getMaxSizeGap(layout);
}

export function toMatchMember({ userId, skill, role, data, region, language }: MatchMember): MatchMember {
	return { userId, skill, role, data, region, language };
}

export function getMeanSkill(members: readonly MatchMember[]): number {
	let sum = 0;
	for (const member of members) sum += member.skill;
	return sum / math.max(1, members.size());
}

export function getMembers(candidates: ReadonlyArray<Pick<Candidate, "members">>): MatchMember[] {
	const members: MatchMember[] = [];
	for (const candidate of candidates) for (const member of candidate.members) members.push(member);
	return members;
}

/** Returns the maximum skill difference that a ticket accepts at `now`. */
export function getMaxSkillGap({ skillWindow }: MatchRules, candidate: Candidate, now: number): number {
	if (skillWindow === undefined) return math.huge;
	const waited = math.max(0, now - candidate.queuedAt);
	return math.min(skillWindow.start + skillWindow.growth * waited, skillWindow.max ?? math.huge);
}

/** The queue order: by priority, then by waiting time. */
export function isAheadInQueue(a: Candidate, b: Candidate): boolean {
	if (a.priority !== b.priority) return a.priority > b.priority;
	return a.queuedAt !== b.queuedAt ? a.queuedAt < b.queuedAt : a.id < b.id;
}
