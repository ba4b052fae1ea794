// Parses decimals and clock times, as found in captions and typed input. The decimal separator is a dot or a comma.

export function parseDecimal(text: string): number | undefined {
	return text.find("^%d*[.,]?%d*$")[0] === undefined ? undefined : tonumber(text.gsub(",", ".")[0]);
}

/** Returns the seconds in `95.5`, `1:35.5` or `0:01:35,500`, or nil. A field may overflow, so `0:90` is 90. */
export function parseClockTime(text: string): number | undefined {
	const fields = text.split(":");
	if (fields.size() > 3) return undefined;
	let seconds = 0;
	for (const field of fields) {
		const value = parseDecimal(field);
		if (value === undefined) return undefined;
		seconds = seconds * 60 + value;
	}
	return seconds;
}
