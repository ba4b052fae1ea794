// Collects findings, and merges duplicates.
import { Finding, FindingKind } from "./finding";

const KINDS_BY_SEVERITY: FindingKind[] = [
	"error",
	"latecomer",
	"seek",
	"late-asset",
	"leftover",
	"fall",
	"heavy-frame",
	"quota",
	"warning",
	"unsimulated",
];

export class FindingCollector {
	/** Informational messages, which never fail a run. */
	readonly notes: string[] = [];
	private entries: Array<[id: string, finding: Finding]> = [];
	private readonly findingsById = new Map<string, Finding>();

	/** `id` identifies the same defect in any run. A duplicate only increases the count. */
	add(id: string, finding: Finding): void {
		const existingFinding = this.findingsById.get(id);
		if (existingFinding !== undefined) {
			existingFinding.count += finding.count;
			return;
		}
		this.findingsById.set(id, finding);
		this.entries.push([id, finding]);
	}

	has(id: string): boolean {
		return this.findingsById.has(id);
	}

	addNote(text: string): void {
		if (!this.notes.includes(text)) this.notes.push(text);
	}

	/**
	 * Adds the findings that only a run with adverse switches produced. That run is not recorded, so they have no `time`.
	 * They do not leave the place unchecked, because the first run has checked it.
	 * A heavy frame depends on the host's clock, so it is kept only if both runs report it.
	 */
	mergeAdverseRun(adverseFindings: FindingCollector): void {
		this.entries = this.entries.filter(([id, { kind }]) => kind !== "heavy-frame" || adverseFindings.has(id));
		for (const [id, finding] of adverseFindings.entries)
			if (!this.has(id) && finding.kind !== "heavy-frame")
				this.add(id, { ...finding, isHarshOnly: true, time: undefined, stopsStartup: undefined });
	}

	/** Returns the findings in descending order of severity. */
	getSorted(): Finding[] {
		const sortedFindings: Finding[] = [];
		for (const kind of KINDS_BY_SEVERITY)
			for (const [, finding] of this.entries) if (finding.kind === kind) sortedFindings.push(finding);
		return sortedFindings;
	}
}
