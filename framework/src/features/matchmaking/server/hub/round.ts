// One matchmaking round: plan, claim, commit. Any number of servers can safely run one concurrently.
import { forEachConcurrently } from "../../../../async/parallel";
import { getServerTime } from "../../../../core/clock";
import { getHubPlaceId } from "../host/hosting";
import { Backfill, PlannedMatch, planRound, RoundInput } from "../plan/plan-round";
import { Candidate, getMembers } from "../plan/rules";
import { cacheLocalCommit, getCopyKey, RoundCopyWriter } from "../protocol/match-copies";
import { acquireListedShards, createMatchId } from "../protocol/match-stores";
import { getStripeGroupCount } from "../protocol/stripe-layout";
import { commitMatch, voidMatch } from "../protocol/match-updates";
import { Claim, MatchRecord, LeaseSnapshot, getServerId, getSeatQueuedAt } from "../protocol/records";
import { STORE_CALL_TIMEOUT_SECONDS } from "../protocol/requests";
import type { LocatedBatch } from "../protocol/stripe-reads";
import { claimEntries } from "../protocol/ticket-batches";
import { recordQueueOutcome } from "../protocol/step-failures";
import type { QueueSettings } from "../settings";
import { createProtectedRules } from "./game-callbacks";
import { createMatchRecord } from "./create-match-record";
import { stepBudget } from "./step-budget";
import { warnIfNeverHosted } from "./unhosted-warning";

export interface RoundContext {
	pool: string;
	settings: QueueSettings;
	batches: readonly LocatedBatch[];
	backfills: readonly MatchRecord[];
	resumeIndex: number;
	/** Nil for a round without a lease. */
	lease?: LeaseSnapshot;
	/** Called for each batch that has received claims. */
	notifyHub: (batch: LocatedBatch) => void;
}

export interface RoundResult {
	/** The number of players who are still waiting. */
	queueSize: number;
	/** How long each matched ticket had waited. */
	waitTimes: number[];
	countdowns: Map<string, number>;
	resumeIndex: number;
	/** No match is possible until a new ticket or a free seat appears. */
	isIdle: boolean;
}

interface MatchProposal {
	record: MatchRecord;
	candidates: Candidate[];
	/** The number of entries whose claim writes have not returned yet. */
	pendingClaimCount: number;
	hasFailedClaim: boolean;
}

/** A match is not committed later than this after its claims began. */
const COMMIT_TIMEOUT_SECONDS = 10;
/** Smaller matches take too much memory per player to be stored twice. Larger copies would not fit in one item. */
const MIN_COPY_MATCH_SIZE = 4;
const MAX_COPY_SEAT_COUNT = 64;
const MAX_COPY_MATCH_COUNT = 8;
/** The frame budget cost of a store call, and of each player that it encodes. */
const STEPS_PER_CALL = 150;
const STEPS_PER_PLAYER = 120;
const STEPS_PER_MESSAGE = 1000;

function toBackfill(match: MatchRecord): Backfill {
	return { ...match, seats: match.seats.map((seat) => ({ ...seat, queuedAt: getSeatQueuedAt(match, seat) })) };
}

/** Returns whether one copy of all `matches` saves reads, and is small. */
function isCopyUseful(matches: readonly PlannedMatch[]): boolean {
	const playerCount = matches.reduce((count, { seats }) => count + seats.size(), 0);
	const savesReads =
		matches.size() > 1 && playerCount >= MIN_COPY_MATCH_SIZE * matches.size() && playerCount <= MAX_COPY_SEAT_COUNT;
	const hasData = matches.some(({ seats }) => seats.some(({ data }) => data !== undefined));
	return savesReads && !hasData && matches.size() <= MAX_COPY_MATCH_COUNT;
}

function createSnapshot(
	{ entries }: LocatedBatch,
	leaseSnapshot: LeaseSnapshot,
	countdownEnds: ReadonlyMap<string, number>,
): LeaseSnapshot {
	const countdowns: Record<string, number> = {};
	for (const { id } of entries) countdowns[id] = countdownEnds.get(id)!;
	return { ...leaseSnapshot, countdowns };
}

export function runRound(context: RoundContext): RoundResult {
	const { pool, settings, batches, resumeIndex, lease, notifyHub } = context;
	const backfills = settings.handOver === undefined ? context.backfills : [];
	const groupCount = getStripeGroupCount(lease?.stripeLayout?.stripeCount ?? 1);
	const batchesByEntryId = new Map<string, LocatedBatch>();
	const candidates: Candidate[] = [];
	const claimedMatchIds = new Set<string>();
	for (const batch of batches) {
		for (const entry of batch.entries) {
			// A hub that is switching stripes can appear in both.
			if (batchesByEntryId.has(entry.id)) continue;
			batchesByEntryId.set(entry.id, batch);
			if (entry.claim === undefined) candidates.push(entry);
			else claimedMatchIds.add(entry.claim.matchId);
		}
	}
	const now = getServerTime();
	const input: RoundInput = {
		candidates,
		backfills: candidates.isEmpty() ? [] : backfills.filter(({ id }) => !claimedMatchIds.has(id)).map(toBackfill),
		now,
		resumeIndex,
		yieldIfOverBudget: (stepCount) => stepBudget.yieldIfOverBudget(stepCount),
	};
	const plan = planRound(createProtectedRules(settings), input);
	const result: RoundResult = {
		queueSize: getMembers(candidates).size(),
		waitTimes: [],
		countdowns: plan.countdowns,
		resumeIndex: plan.resumeIndex,
		isIdle: false,
	};
	const copy = isCopyUseful(plan.matches) ? new RoundCopyWriter(getCopyKey(pool, getServerId())) : undefined;
	const listedShardCount = settings.isListed ? acquireListedShards(plan.matches.size() * groupCount) : undefined;
	const claimsByBatch = new Map<LocatedBatch, Map<string, Claim>>();
	const proposalsByEntryId = new Map<string, MatchProposal>();

	function addClaim({ id }: Candidate, claim: Claim): void {
		const batch = batchesByEntryId.get(id)!;
		claimsByBatch.set(batch, (claimsByBatch.get(batch) ?? new Map<string, Claim>()).set(id, claim));
	}

	function countMatched({ members, queuedAt }: Candidate): void {
		result.queueSize -= members.size();
		result.waitTimes.push(math.max(0, now - queuedAt));
	}

	function commitOrVoid(
		{ record, candidates: matchCandidates, hasFailedClaim }: MatchProposal,
		deadline: number,
	): void {
		stepBudget.yieldIfOverBudget(STEPS_PER_CALL + STEPS_PER_PLAYER * record.seats.size());
		const outcome = hasFailedClaim ? voidMatch(record.id) : commitMatch(record, deadline);
		recordQueueOutcome(settings.name, outcome, "store a match of %s, so its players keep waiting");
		const match = outcome.ok ? outcome.value : undefined;
		if (match !== undefined) {
			matchCandidates.forEach(countMatched);
			cacheLocalCommit(match);
			warnIfNeverHosted(match);
		}
		if (copy !== undefined) stepBudget.yieldIfOverBudget(STEPS_PER_CALL + STEPS_PER_PLAYER * record.seats.size());
		copy?.addResult(match);
	}

	for (const { matchId, candidate } of plan.backfillAssignments) {
		addClaim(candidate, { matchId, isBackfill: true, stripe: backfills.find(({ id }) => id === matchId)!.stripe });
		countMatched(candidate);
	}
	forEachConcurrently(STORE_CALL_TIMEOUT_SECONDS, plan.matches, (plannedMatch) => {
		stepBudget.yieldIfOverBudget(STEPS_PER_CALL);
		// Any stripe that this round has read will do for the backfill entry, and those of the tickets are evenly spread.
		const { stripe } = batchesByEntryId.get(plannedMatch.candidates[0].id)!;
		const id = createMatchId(getHubPlaceId(), listedShardCount);
		const record = createMatchRecord({ id, pool, stripe }, settings, plannedMatch);
		copy?.expectMatch();
		const proposal: MatchProposal = {
			record,
			candidates: plannedMatch.candidates,
			pendingClaimCount: plannedMatch.candidates.size(),
			hasFailedClaim: false,
		};
		for (const candidate of plannedMatch.candidates) {
			addClaim(candidate, { matchId: record.id, copyKey: copy?.key });
			proposalsByEntryId.set(candidate.id, proposal);
		}
	});
	// A leaderless hub gets an empty claim write, which delivers the queue's size and its countdowns.
	for (const batch of lease ? batches : [])
		if (batch.isLeaderless && !claimsByBatch.has(batch)) claimsByBatch.set(batch, new Map());

	const remainingPlayerCount = plan.matches.reduce((size, { seats }) => size - seats.size(), result.queueSize);
	const leaseSnapshot: LeaseSnapshot | undefined = lease && {
		...lease,
		queueSize: remainingPlayerCount * groupCount,
		hasRoundCopy: copy && true,
	};
	if (copy !== undefined && plan.backfillAssignments.isEmpty() && plan.countdowns.isEmpty())
		copy.leaseSnapshot = leaseSnapshot && { ...leaseSnapshot, countdowns: {} };
	const deadline = getServerTime() + COMMIT_TIMEOUT_SECONDS;
	const batchClaims = batches.mapFiltered((batch) =>
		claimsByBatch.has(batch) ? ([batch, claimsByBatch.get(batch)!] as const) : undefined,
	);
	forEachConcurrently(STORE_CALL_TIMEOUT_SECONDS, batchClaims, ([batch, claims]) => {
		stepBudget.yieldIfOverBudget(STEPS_PER_CALL + STEPS_PER_PLAYER * getMembers(batch.entries).size());
		const claimOutcome = claimEntries(
			pool,
			batch,
			claims,
			leaseSnapshot && createSnapshot(batch, leaseSnapshot, plan.countdowns),
		);
		recordQueueOutcome(
			settings.name,
			claimOutcome,
			"claim the players of %s for their matches, so they keep waiting",
		);
		// The thread with a match's last claim result decides it, so a slow batch delays only its own matches.
		const completedProposals: MatchProposal[] = [];
		for (const [id] of claims) {
			const proposal = proposalsByEntryId.get(id);
			if (proposal === undefined) continue;
			proposal.hasFailedClaim ||= !claimOutcome.ok || !claimOutcome.value.has(id);
			if (--proposal.pendingClaimCount === 0) completedProposals.push(proposal);
		}
		forEachConcurrently(STORE_CALL_TIMEOUT_SECONDS, completedProposals, (proposal) =>
			commitOrVoid(proposal, deadline),
		);
	});
	for (const [batch, claims] of batchClaims) {
		if (claims.isEmpty()) continue;
		if (batch.wakeJobId !== undefined) stepBudget.yieldIfOverBudget(STEPS_PER_MESSAGE);
		notifyHub(batch);
	}

	const unmatchedCount = candidates.size() - result.waitTimes.size();
	const plannedTicketCount = plan.matches.reduce(
		(count, match) => count + match.candidates.size(),
		plan.backfillAssignments.size(),
	);
	const isLoneTicket =
		unmatchedCount === 1 &&
		backfills.isEmpty() &&
		plan.countdowns.isEmpty() &&
		plannedTicketCount === result.waitTimes.size();
	return { ...result, isIdle: unmatchedCount === 0 || isLoneTicket };
}
