// Collects the warnings of an import.
import { truncateWithEllipsis } from "../../../../framework/src/core/text";
import { repairUtf8 } from "../../../../framework/src/media/captions/text-encoding";

const MAX_WARNING_COUNT = 50;

/** Quotes a string from an imported file, after repairing its UTF-8 and truncating it to `maxLength` characters. */
export function quoteText(text: string, maxLength = 60): string {
	return `"${truncateWithEllipsis(repairUtf8(text), maxLength)}"`;
}

/** Aborts the import of one track. The importer catches `cause` and shows it verbatim in a warning. */
export function rejectTrack(cause: string): never {
	error(cause, 0);
}

export class ImportWarnings {
	private readonly uniqueWarnings = new Set<string>();
	private readonly listedWarnings: string[] = [];

	/** Ignores duplicates. Returns nil, so that a `mapFiltered` callback can warn and skip in one statement. */
	add(warning: string): undefined {
		if (!this.uniqueWarnings.has(warning) && this.listedWarnings.size() < MAX_WARNING_COUNT)
			this.listedWarnings.push(warning);
		this.uniqueWarnings.add(warning);
		return undefined;
	}

	toArray(): string[] {
		const omittedCount = this.uniqueWarnings.size() - this.listedWarnings.size();
		return omittedCount > 0 ? [...this.listedWarnings, `And ${omittedCount} more.`] : this.listedWarnings;
	}
}
