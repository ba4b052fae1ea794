// The expected result of collaborators' edits, computed from a log of what each did. It knows nothing of the format.

export interface OracleKey {
	readonly partName: string;
	readonly edits: KeyEdit[];
}

export interface KeyEdit {
	/** Edits in one round are concurrent, and see every edit of the earlier rounds. */
	readonly round: number;
	readonly time?: number;
	readonly x?: number;
	readonly isDeletion?: boolean;
	isUndone?: boolean;
}

export interface ActualKey {
	readonly partName: string;
	readonly time: number;
	readonly x: number;
}

/** A deletion removes the edits that it saw. Any other edit that is not undone keeps the key. */
function isKeyExpected({ edits }: OracleKey): boolean {
	const activeEdits = edits.filter(({ isUndone }) => isUndone !== true);
	const deletions = activeEdits.filter(({ isDeletion }) => isDeletion === true);
	return activeEdits.some(
		(edit) => edit.isDeletion !== true && deletions.every((deletion) => deletion.round <= edit.round),
	);
}

/** The latest edits of the field that are not undone. If all are, the key has a value that it once had. */
function getAllowedValues({ edits }: OracleKey, fieldName: "time" | "x"): number[] {
	const fieldEdits = edits.filter((edit) => edit[fieldName] !== undefined);
	const activeEdits = fieldEdits.filter(({ isUndone }) => isUndone !== true);
	const latestRound = activeEdits.reduce((latest, { round }) => math.max(latest, round), -1);
	const allowedEdits = activeEdits.isEmpty() ? fieldEdits : activeEdits.filter(({ round }) => round === latestRound);
	return allowedEdits.map((edit) => edit[fieldName]!);
}

/** Each time is used for only one key. */
export function findOracleKey(keys: readonly OracleKey[], time: number): OracleKey | undefined {
	return keys.find(({ edits }) => edits.some((edit) => edit.time === time));
}

/** Returns a line for each key that is missing, unexpected or wrong. */
export function findMismatches(keys: readonly OracleKey[], actualKeys: readonly ActualKey[]): string[] {
	const mismatches: string[] = [];
	const unmatchedKeys = new Set(keys.filter(isKeyExpected));
	for (const { partName, time, x } of actualKeys) {
		const key = findOracleKey(keys, time);
		if (key?.partName !== partName || !unmatchedKeys.delete(key)) {
			mismatches.push(`${partName} has an unexpected key at ${time}`);
			continue;
		}
		const [times, xValues] = [getAllowedValues(key, "time"), getAllowedValues(key, "x")];
		if (!times.includes(time) || !xValues.includes(x))
			mismatches.push(`${partName} has ${time}=${x}, expected ${times.join("|")}=${xValues.join("|")}`);
	}
	for (const key of unmatchedKeys)
		mismatches.push(`${key.partName} lost its key at ${getAllowedValues(key, "time").join("|")}`);
	return mismatches;
}
