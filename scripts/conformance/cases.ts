// Parses and compares the output of a probe: one `name = answer` or `name ERR = message` line for each case.

const NUMBER_PATTERN = /-?\d+\.?\d*(?:e[-+]?\d+)?/g;
/** Within an answer, a probe marks a caught error with "!". The message extends to the next separator. */
const CAUGHT_ERROR_PATTERN = /(?<=^|[ |;=[(])!(?=\S)[^|;]*/g;
/** About two frames, because Studio's frames vary in length. */
const TOLERANCE = 0.035;

/** Maps each case's name to its answers. An error's wording is removed, but not the fact that it was thrown. */
export function parseCases(output: string): Map<string, string> {
	const cases = new Map<string, string>();
	for (const [, name, errorMark, answer] of output.matchAll(/^(\S.*?)( ERR)? = (.*)$/gm)) {
		const normalized = errorMark ? "!" : answer.replace(CAUGHT_ERROR_PATTERN, "!").replaceAll("-nan", "nan");
		cases.set(name, (cases.get(name) ?? "") + normalized.trim());
	}
	return cases;
}

export function isSameAnswer(expected: string, actual: string): boolean {
	if (expected.replace(NUMBER_PATTERN, "#") !== actual.replace(NUMBER_PATTERN, "#")) return false;
	const [expectedNumbers, actualNumbers] = [expected, actual].map((text) =>
		(text.match(NUMBER_PATTERN) ?? []).map(Number),
	);
	return expectedNumbers.every((value, index) => Math.abs(value - actualNumbers[index]) <= TOLERANCE);
}
