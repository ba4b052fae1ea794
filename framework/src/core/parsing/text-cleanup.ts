// Normalizes text that was pasted from a chat, a web page or a document, or typed on an East Asian keyboard.

type CodePointRange = readonly [first: number, last: number];

/** Soft hyphens, zero-width characters, direction marks, variation selectors and the byte-order mark. */
const INVISIBLE_RANGES: CodePointRange[] = [
	[0x00, 0x08],
	[0x0e, 0x1f],
	[0x7f, 0x7f],
	[0xad, 0xad],
	[0x61c, 0x61c],
	[0x180e, 0x180e],
	[0x200b, 0x200f],
	[0x202a, 0x202e],
	[0x2060, 0x206f],
	[0xfe00, 0xfe0f],
	[0xfeff, 0xfeff],
];
const SPACE_RANGES: CodePointRange[] = [
	[0x85, 0x85],
	[0xa0, 0xa0],
	[0x2000, 0x200a],
	[0x2028, 0x2029],
	[0x202f, 0x202f],
	[0x205f, 0x205f],
	[0x3000, 0x3000],
];
const FULL_WIDTH_RANGES: CodePointRange[] = [[0xff01, 0xff5e]];
const FULL_WIDTH_OFFSET = 0xfee0;

function isInRanges(ranges: readonly CodePointRange[], codePoint: number): boolean {
	return ranges.some(([first, last]) => codePoint >= first && codePoint <= last);
}

/** Replaces each character that is not printable ASCII. A string that is not valid UTF-8 is returned unchanged. */
export function mapCharacters(text: string, replace: (codePoint: number) => string): string {
	if (text.find("[^ -~]")[0] === undefined || utf8.len(text)[1] !== undefined) return text;
	const characters: string[] = [];
	for (const [, codePoint] of utf8.codes(text))
		characters.push(codePoint >= 0x20 && codePoint < 0x7f ? string.char(codePoint) : replace(codePoint));
	return characters.join("");
}

/** Avoids a backtracking pattern, so a long run of spaces takes linear time. */
export function trim(text: string): string {
	const [first] = text.find("%S");
	return first === undefined ? "" : (text.match("^.*%S", first)[0] as string);
}

/** Trims, removes invisible characters, and converts spaces and full-width forms to ASCII. For parsing, not for display. */
export function cleanText(text: string): string {
	return trim(
		mapCharacters(text, (codePoint) => {
			if (isInRanges(INVISIBLE_RANGES, codePoint)) return "";
			if (isInRanges(SPACE_RANGES, codePoint)) return " ";
			return utf8.char(isInRanges(FULL_WIDTH_RANGES, codePoint) ? codePoint - FULL_WIDTH_OFFSET : codePoint);
		}),
	);
}

/** Writes invisible characters as `<U+XXXX>`, for an error about a name that looks correct. */
export function escapeInvisibleCharacters(text: string): string {
	return mapCharacters(text, (codePoint) =>
		codePoint < 0x20 || isInRanges(INVISIBLE_RANGES, codePoint) || isInRanges(SPACE_RANGES, codePoint)
			? "<U+%04X>".format(codePoint)
			: utf8.char(codePoint),
	);
}
