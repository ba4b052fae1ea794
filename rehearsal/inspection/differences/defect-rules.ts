// Decides which differences are defects of the scene, and which change caused each.
import { ChangeCause, isSelfTimed, isRepeated } from "../tracing/cause";
import type { Difference } from "./comparison";
import type { NoiseFilter } from "./noise-filter";

/** A shorter difference is the intended use of Skippable. */
const MIN_PERSISTENT_SECONDS = 2;
/** A delayed or repeated effect is a defect at this duration, which is two samples. */
const MIN_NOTICEABLE_SECONDS = 0.4;
/** The place's own scripts may show a joining player something else for this long. */
const JOIN_GRACE_SECONDS = 5;

/** Returns whether a latecomer could miss a change with this cause. */
export function needsLatecomerCheck(cause: ChangeCause): boolean {
	return (
		cause.indirection === "remote" ||
		(cause.isFromScene && (cause.indirection !== undefined || cause.cue?.isSkippable === true || isRepeated(cause)))
	);
}

/** Returns the scene's change if there is one, or else a change that the place made after the scene was loaded. */
function findLikelyCause(
	{ referenceCause, candidateCause, referenceChangedAt, arrival }: Difference,
	loadedAt: number,
): ChangeCause | undefined {
	if (referenceCause?.isFromScene === true) return referenceCause;
	if (candidateCause?.isFromScene === true) return candidateCause;
	const isFromPlayerEvent = referenceCause?.signalName?.find("^Players?%.")[0] !== undefined;
	return arrival.method === "join" && referenceChangedAt > loadedAt && !isFromPlayerEvent
		? referenceCause
		: undefined;
}

function isMissable(cause: ChangeCause | undefined): boolean {
	return cause?.cue?.isSkippable === true || cause?.signalName?.find("OnClientEvent$")[0] !== undefined;
}

function isDefect(difference: Difference, cause: ChangeCause): boolean {
	const {
		durationSeconds,
		secondsAfterNextChange,
		isTransient,
		isChangedOnCandidate,
		resolution,
		candidateCause,
		referenceCause,
	} = difference;
	const isSelfReverting = isTransient || isSelfTimed(resolution?.referenceCause);
	if (!cause.isFromScene && cause.indirection !== "remote")
		return !isSelfReverting && resolution === undefined && durationSeconds >= JOIN_GRACE_SECONDS;
	if (isRepeated(cause)) {
		// A latecomer's first call is out of phase. The next call corrects that, unless it depends on the previous value.
		const isCorrectedByNextCall = resolution?.referenceCause !== undefined && isRepeated(resolution.referenceCause);
		const outlastsInterval =
			secondsAfterNextChange >= MIN_NOTICEABLE_SECONDS ||
			(!isCorrectedByNextCall && durationSeconds > (cause.cue?.frequency ?? 0));
		return (
			!isTransient &&
			!(isSelfReverting && secondsAfterNextChange < MIN_PERSISTENT_SECONDS) &&
			durationSeconds >= MIN_PERSISTENT_SECONDS &&
			outlastsInterval
		);
	}
	// A transient effect that started just before a seek ends after it.
	if (isMissable(candidateCause) && (difference.isTransientOnCandidate || isSelfTimed(resolution?.candidateCause)))
		return false;
	const mayBeMissed = cause === referenceCause && isMissable(cause);
	// A Skippable cue still runs, slightly delayed, for a player who is less than a second late.
	if (mayBeMissed && difference.hasRunOnCandidate)
		return !isTransient && resolution === undefined && durationSeconds >= JOIN_GRACE_SECONDS;
	if (mayBeMissed || !isChangedOnCandidate) return !isSelfReverting && durationSeconds >= MIN_PERSISTENT_SECONDS;
	const isCandidateAhead = referenceCause === undefined;
	return (
		durationSeconds >=
		(isCandidateAhead || isSelfTimed(cause) || isSelfTimed(candidateCause)
			? MIN_NOTICEABLE_SECONDS
			: MIN_PERSISTENT_SECONDS)
	);
}

/** Returns whether a seek back only retained a value that a later cue sets anyway, as in most correct scenes. */
export function isRetainedAfterRewind({ isFromBeforeSeek, resolution, secondsAfterNextChange }: Difference): boolean {
	if (!isFromBeforeSeek || resolution === undefined) return false;
	return (
		(resolution.referenceCause?.cue !== undefined && !isSelfTimed(resolution.referenceCause)) ||
		secondsAfterNextChange < MIN_NOTICEABLE_SECONDS
	);
}

/** Returns the cause of the defect, or undefined if the difference is not a defect. */
export function findDefectCause(
	difference: Difference,
	noiseFilter: NoiseFilter,
	loadedAt: number,
): ChangeCause | undefined {
	const { referenceCause, candidateCause, property } = difference;
	if (
		noiseFilter.isNoise(referenceCause, property) ||
		(referenceCause === undefined && noiseFilter.isNoise(candidateCause, property))
	)
		return undefined;
	const cause = findLikelyCause(difference, loadedAt);
	return cause !== undefined && isDefect(difference, cause) ? cause : undefined;
}
