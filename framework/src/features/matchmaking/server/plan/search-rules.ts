// The checks that the searches for a match share.
import { Candidate, getMembers, MatchRules, Seat } from "./rules";

export interface SeatedCandidates {
	candidates: Candidate[];
	seats: Seat[];
}

export interface SearchRules extends MatchRules {
	/** Whether two tickets may share a match. */
	areCompatible?: (a: Candidate, b: Candidate) => boolean;
}

export type StepCounter = (stepCount: number) => void;

const STEPS_PER_RULE_CALL = 10;

/** Returns the sorted roles of a ticket. Tickets of one shape need the same seats. */
export function getShapeKey({ members }: Candidate): string {
	if (members.size() === 1) return members[0].role ?? "";
	return members
		.map((member) => member.role ?? "")
		.sort()
		.join("\0");
}

/** Returns whether tickets of one shape can differ in which tickets they may be matched with. */
export function hasCustomConstraints({ customRule, areCompatible }: SearchRules): boolean {
	return customRule !== undefined || areCompatible !== undefined;
}

export function isAllowed(
	{ customRule, areCompatible }: SearchRules,
	selectedCandidates: Candidate[],
	candidate: Candidate,
	countSteps: StepCounter,
): boolean {
	if (customRule === undefined && areCompatible === undefined) return true;
	countSteps(selectedCandidates.size() + (customRule === undefined ? 0 : STEPS_PER_RULE_CALL));
	if (areCompatible !== undefined && !selectedCandidates.every((other) => areCompatible(other, candidate)))
		return false;
	return customRule === undefined || customRule(getMembers([...selectedCandidates, candidate]));
}

export function hasMinRoleCounts({ minCountByRole }: MatchRules, seats: readonly Seat[]): boolean {
	for (const [role, minCount] of pairs(minCountByRole ?? {}))
		if (seats.filter((seat) => seat.role === role).size() < minCount) return false;
	return true;
}
