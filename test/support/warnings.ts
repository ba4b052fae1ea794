import { expectDeepEqual, inspectValue } from "./assertions";
import type { TestPlace } from "./probe";

/** Each array of `expected` holds substrings of one warning. Fails if there is any other warning, or an error. */
export function expectWarnings({ universe }: TestPlace, ...expected: string[][]): void {
	const warnings = [...universe.warnings];
	for (const substrings of expected) {
		const index = warnings.findIndex((text) =>
			substrings.every((substring) => text.find(substring, 1, true)[0] !== undefined),
		);
		if (index < 0) error(`Expected one warning with ${inspectValue(substrings)} in ${inspectValue(warnings)}`, 2);
		warnings.remove(index);
	}
	expectDeepEqual([...warnings, ...universe.errors], []);
}
