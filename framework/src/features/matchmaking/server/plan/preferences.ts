// Region, language and score preferences. A region or language is required for a time, and only preferred after that.
import type { Candidate, MatchMember, Preferences } from "./rules";
import type { CandidateIterator } from "./candidate-iterator";

interface PreferenceMatch {
	/** How many of region and language differ. */
	mismatchCount: number;
	score: number;
}

const TRAITS = ["region", "language"] as const;
/** How many tickets a score function ranks at once, in addition to the capacity of a match. */
const EXTRA_SCORED_TICKET_COUNT = 50;
const STEPS_PER_SCORE_CALL = 10;

/** Returns nil if `ticket` rejects `others`. A party's first member decides. An unknown region or language matches any. */
export function evaluatePreferences(
	preferences: Preferences,
	ticket: Candidate,
	others: readonly MatchMember[],
	now: number,
): PreferenceMatch | undefined {
	const waitSeconds = math.max(0, now - ticket.queuedAt);
	let mismatchCount = 0;
	for (const trait of TRAITS) {
		const [requiredSeconds, ownValue, otherValue] = [
			preferences[trait],
			ticket.members[0][trait],
			others[0][trait],
		];
		if (
			requiredSeconds === undefined ||
			ownValue === undefined ||
			otherValue === undefined ||
			ownValue === otherValue
		)
			continue;
		if (waitSeconds < requiredSeconds) return undefined;
		mismatchCount++;
	}
	if (preferences.score === undefined) return { mismatchCount, score: 0 };
	const score = preferences.score(ticket.members, others, waitSeconds);
	return typeIs(score, "number") && score >= 0 ? { mismatchCount, score } : undefined;
}

export interface PreferenceContext {
	ticket: Candidate;
	now: number;
	/** The number of seats in a match. */
	capacity: number;
	countSteps: (stepCount: number) => void;
}

/** Omits the candidates that the ticket rejects, and returns those that it prefers first. */
export function orderByPreference(
	preferences: Preferences,
	nextCandidate: CandidateIterator,
	{ ticket, now, capacity, countSteps }: PreferenceContext,
): CandidateIterator {
	const isScored = preferences.score !== undefined;
	const buffer: Array<PreferenceMatch & { candidate: Candidate; index: number }> = [];
	let rankedCandidates: Candidate[] = [];
	return () => {
		while (rankedCandidates.isEmpty()) {
			const candidate = nextCandidate();
			const preferenceMatch = candidate && evaluatePreferences(preferences, ticket, candidate.members, now);
			countSteps(isScored ? STEPS_PER_SCORE_CALL : 2);
			if (!isScored && preferenceMatch?.mismatchCount === 0) return candidate;
			if (preferenceMatch !== undefined)
				buffer.push({ ...preferenceMatch, candidate: candidate!, index: buffer.size() });
			if (candidate !== undefined && !(isScored && buffer.size() >= capacity + EXTRA_SCORED_TICKET_COUNT))
				continue;
			if (buffer.isEmpty()) return undefined;
			// The best candidate sorts last, because candidates are popped from the end.
			buffer.sort((a, b) =>
				a.mismatchCount !== b.mismatchCount
					? a.mismatchCount > b.mismatchCount
					: a.score !== b.score
						? a.score < b.score
						: a.index > b.index,
			);
			rankedCandidates = buffer.map((buffered) => buffered.candidate);
			buffer.clear();
		}
		return rankedCandidates.pop();
	};
}
