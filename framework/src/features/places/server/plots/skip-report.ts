const MAX_ENTRY_COUNT = 100;

/** Collects descriptions of what a save omits. */
export class SkipReport {
	/** The first 100 descriptions, followed by a count of the rest. */
	readonly skipped: string[] = [];
	/** The first omission that makes the save incomplete. */
	firstLoss?: string;
	private readonly descriptions = new Set<string>();
	private entryCount = 0;

	/** For what a plot never stores: a script, or a link to something that exists only on this server. */
	recordSkip(description: string): void {
		if (this.descriptions.has(description)) return;
		this.descriptions.add(description);
		const overflowCount = ++this.entryCount - MAX_ENTRY_COUNT;
		if (overflowCount > 0) this.skipped[MAX_ENTRY_COUNT] = `${overflowCount} more`;
		else this.skipped.push(description);
	}

	/** For content that cannot be restored. */
	recordLoss(description: string): void {
		this.firstLoss ??= description;
		this.recordSkip(description);
	}
}
