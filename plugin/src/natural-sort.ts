const PADDED_DIGIT_COUNT = 12;

/** Returns a case-insensitive sort key that orders numbers by value, so that "Act 2" precedes "Act 10". */
export function getNaturalSortKey(name: string): string {
	return name.lower().gsub("%d+", (digits) => "0".rep(PADDED_DIGIT_COUNT - digits.size()) + digits)[0];
}
