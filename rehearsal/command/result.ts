import type { Inspection } from "../inspection";
import type { Finding } from "../inspection/finding";

/** The result of rehearsing a place or a scenario. */
export interface RehearsalResult extends Inspection {
	seed: number;
	/** Whether the rehearsal fails even without --strict. */
	hasFailed: boolean;
	/** Messages for standard error: why a scenario failed. Their continuation lines are marked. */
	failures: string[];
	/** Why the report and the timeline were not written. */
	outputError?: string;
}

/** Returns whether the finding fails a run with --strict. */
export function isCausedByPlace({ kind }: Finding): boolean {
	return kind !== "unsimulated";
}

export function formatTitle(file: string, seed: number): string {
	return `Rehearsal of ${file.match("[^/\\]*$")[0]}, seed ${seed}`;
}
