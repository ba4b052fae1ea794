// Samples how a candidate machine, which joined late or seeked, differs from a reference machine that played from the start.
import { TrackedProperty, readTrackedProperty } from "../tracing/tracked-property";
import { ChangeCause, getCauseKey } from "../tracing/cause";
import type { ChangeRecord, ChangeLog } from "../tracing/change-log";
import { getInstancePath } from "../formatting";
import { PropertyPair, ChangeMatcher } from "./change-matcher";
import { formatValue, isOneShot } from "./values";

/** How the candidate machine reached `sceneTime`. */
export interface CandidateArrival {
	method: "join" | "seek forward" | "seek back";
	sceneTime: number;
}

export interface Difference {
	key: string;
	arrival: CandidateArrival;
	property: TrackedProperty;
	objectPath: string[];
	/** The labels of the two machines. */
	machineLabels: [reference: string, candidate: string];
	expected: string;
	actual: string;
	/** When the difference was first sampled. */
	time: number;
	/** For how long the difference was sampled. */
	durationSeconds: number;
	/** The cause of the last change on each machine, when the difference was first sampled. */
	referenceCause?: ChangeCause;
	referenceChangedAt: number;
	candidateCause?: ChangeCause;
	/** Whether the scene ever changed the property on the candidate. */
	isChangedOnCandidate: boolean;
	/** Whether the candidate ran the same line for the same cue. */
	hasRunOnCandidate: boolean;
	/** For how long the difference persisted after the reference's next change. */
	secondsAfterNextChange: number;
	/** Whether the reference's value is short-lived: a Debris item, or a sound that plays once. */
	isTransient: boolean;
	isTransientOnCandidate: boolean;
	/** After a seek back: whether a synchronous cue callback changed the property on the candidate before the seek. */
	isFromBeforeSeek: boolean;
	/** The change on either machine that ended the difference. Undefined if it persisted at the last sample. */
	resolution?: { referenceCause?: ChangeCause; candidateCause?: ChangeCause };
}

interface ActiveDifference {
	difference: Difference;
	referenceChangeCount: number;
	hasReferenceChanged: boolean;
	uncertainSampleCount: number;
	lastSampledAt: number;
}

/** A prime, so that sampling does not synchronize with a scene's periodic changes. */
export const SAMPLE_INTERVAL_FRAMES = 13;
const SAMPLE_INTERVAL_SECONDS = SAMPLE_INTERVAL_FRAMES / 60;
/** The time for a seek to reach a client. */
const SEEK_LATENCY_SECONDS = 0.3;
const MAX_UNCERTAIN_SAMPLE_COUNT = 3;
/** Bounds memory use for a scene in which everything differs continuously. */
const MAX_DIFFERENCE_COUNT = 20_000;

function isTransientValue(value: unknown, record: ChangeRecord | undefined, { tracer }: ChangeLog): boolean {
	const child = record?.lastChild;
	if (child === undefined) return isOneShot(value);
	return tracer.debrisCauses.has(child) || (child.isA("Sound") && !child.readProperty<boolean>("Looped"));
}

export class MachineComparison {
	readonly differences: Difference[] = [];
	private readonly matcher: ChangeMatcher;
	private readonly activeDifferences = new Map<string, ActiveDifference>();
	/** The time by which a seek has reached the candidate. */
	private readonly seekArrivalTime: number;

	constructor(
		referenceLog: ChangeLog,
		candidateLog: ChangeLog,
		private readonly arrival: CandidateArrival,
	) {
		this.matcher = new ChangeMatcher(referenceLog, candidateLog);
		this.seekArrivalTime = referenceLog.world.context.time + SEEK_LATENCY_SECONDS;
	}

	compareSample(): void {
		const { time } = this.matcher.referenceLog.world.context;
		const pairsByKey = this.matcher.findUnsettledPairs();
		for (const [key, active] of this.activeDifferences) {
			const pair = pairsByKey.get(key);
			if (pair?.similarity === "different") continue;
			if (pair?.similarity === "uncertain" && ++active.uncertainSampleCount < MAX_UNCERTAIN_SAMPLE_COUNT)
				continue;
			const getNewCause = (record?: ChangeRecord): ChangeCause | undefined =>
				record !== undefined && record.changedAt > active.lastSampledAt ? record.cause : undefined;
			active.difference.resolution = {
				referenceCause: getNewCause(pair?.referenceRecord),
				candidateCause: getNewCause(pair?.candidateRecord),
			};
			if (pair !== undefined) this.updateCandidateState(active.difference, pair);
			this.activeDifferences.delete(key);
		}
		for (const [key, pair] of pairsByKey) {
			if (pair.similarity !== "different") continue;
			const active = this.activeDifferences.get(key) ?? this.openDifference(pair, time);
			if (active === undefined) continue;
			active.uncertainSampleCount = 0;
			active.lastSampledAt = time;
			if (!active.hasReferenceChanged && (pair.referenceRecord?.changeCount ?? 0) > active.referenceChangeCount) {
				active.hasReferenceChanged = true;
				if (active.difference.isFromBeforeSeek) this.resampleValues(active.difference, pair, time);
			}
			active.difference.durationSeconds += SAMPLE_INTERVAL_SECONDS;
			if (active.hasReferenceChanged) active.difference.secondsAfterNextChange += SAMPLE_INTERVAL_SECONDS;
			this.updateCandidateState(active.difference, pair);
		}
	}

	/** Samples the values again, because an accumulated difference is clearest after its cue has run a second time. */
	private resampleValues(
		difference: Difference,
		{ property, referenceNode, candidateNode }: PropertyPair,
		time: number,
	): void {
		difference.expected = formatValue(readTrackedProperty(referenceNode, property));
		difference.actual = formatValue(readTrackedProperty(candidateNode, property));
		difference.time = time;
	}

	/** The candidate may make the change later, which shows that it is delayed and did not skip the cue. */
	private updateCandidateState(difference: Difference, { candidateRecord }: PropertyPair): void {
		const [referenceCause, candidateCause] = [difference.referenceCause, candidateRecord?.cause];
		if (
			referenceCause !== undefined &&
			candidateCause !== undefined &&
			referenceCause.cueStartTime === candidateCause.cueStartTime
		)
			difference.hasRunOnCandidate ||= getCauseKey(referenceCause) === getCauseKey(candidateCause);
		difference.candidateCause ??= candidateRecord?.cause;
		difference.isChangedOnCandidate ||= candidateRecord?.isChangedByScene === true;
	}

	private openDifference(
		{ key, property, referenceNode, candidateNode, referenceRecord, candidateRecord }: PropertyPair,
		time: number,
	): ActiveDifference | undefined {
		if (this.differences.size() >= MAX_DIFFERENCE_COUNT) return undefined;
		const { matcher, arrival } = this;
		const [expected, actual] = [
			readTrackedProperty(referenceNode, property),
			readTrackedProperty(candidateNode, property),
		];
		const difference: Difference = {
			key,
			arrival,
			property,
			objectPath:
				property.kind === "children"
					? [...getInstancePath(referenceNode), property.name]
					: getInstancePath(referenceNode),
			machineLabels: [matcher.referenceLog.world.label, matcher.candidateLog.world.label],
			expected: formatValue(expected),
			actual: formatValue(actual),
			time,
			durationSeconds: 0,
			referenceCause: referenceRecord?.cause,
			referenceChangedAt: referenceRecord?.changedAt ?? -math.huge,
			candidateCause: candidateRecord?.cause,
			isChangedOnCandidate: false,
			hasRunOnCandidate: false,
			secondsAfterNextChange: 0,
			isTransient: isTransientValue(expected, referenceRecord, matcher.referenceLog),
			isTransientOnCandidate: isTransientValue(actual, candidateRecord, matcher.candidateLog),
			isFromBeforeSeek:
				arrival.method === "seek back" &&
				(candidateRecord?.firstCallbackAt ?? math.huge) <= this.seekArrivalTime,
		};
		const active = {
			difference,
			referenceChangeCount: referenceRecord?.changeCount ?? 0,
			hasReferenceChanged: false,
			uncertainSampleCount: 0,
			lastSampledAt: time,
		};
		this.differences.push(difference);
		this.activeDifferences.set(key, active);
		return active;
	}
}
