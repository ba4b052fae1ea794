// Records what differs between two machines that both played from the start, because of randomness, the player or the join time.
import type { TrackedProperty } from "../tracing/tracked-property";
import { ChangeCause, getCauseKey } from "../tracing/cause";
import type { ChangeLog } from "../tracing/change-log";
import { ChangeMatcher } from "./change-matcher";
import { TIME_TOLERANCE_SECONDS } from "./values";

/** Child names are omitted, because a script may generate them. */
function getNoiseKey(cause: ChangeCause, { kind, key }: TrackedProperty): string {
	return `${getCauseKey(cause)} ${cause.cueStartTime} ${kind === "children" ? kind : key}`;
}

export class NoiseFilter {
	private readonly matcher: ChangeMatcher;
	private readonly noiseKeys = new Set<string>();

	constructor(referenceLog: ChangeLog, controlLog: ChangeLog) {
		this.matcher = new ChangeMatcher(referenceLog, controlLog);
	}

	/** `loadedAt` is the time at which the scene was loaded. */
	compareSample(loadedAt: number): void {
		const { time } = this.matcher.referenceLog.world.context;
		for (const [
			,
			{ property, referenceRecord, candidateRecord, similarity },
		] of this.matcher.findUnsettledPairs()) {
			const [referenceChangedAt, controlChangedAt] = [
				referenceRecord?.changedAt ?? -math.huge,
				candidateRecord?.changedAt ?? -math.huge,
			];
			const lastChangedAt = math.max(referenceChangedAt, controlChangedAt);
			// A change that only one machine made at that time is nondeterministic, even if the values are equal again.
			const isUnsynchronized =
				lastChangedAt > loadedAt &&
				time - lastChangedAt > 2 * TIME_TOLERANCE_SECONDS &&
				math.abs(referenceChangedAt - controlChangedAt) > 2 * TIME_TOLERANCE_SECONDS;
			if (similarity === "same" && !isUnsynchronized) continue;
			if (referenceRecord?.cause !== undefined) this.noiseKeys.add(getNoiseKey(referenceRecord.cause, property));
			if (candidateRecord?.cause !== undefined) this.noiseKeys.add(getNoiseKey(candidateRecord.cause, property));
		}
	}

	/** Returns whether changes from this call site to this property, of any instance, differed on the control. */
	isNoise(cause: ChangeCause | undefined, property: TrackedProperty): boolean {
		return cause !== undefined && this.noiseKeys.has(getNoiseKey(cause, property));
	}
}
