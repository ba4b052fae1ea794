// Length limits and truncation of UTF-8 text. A character is a grapheme cluster, such as a letter with its combining marks
// or an emoji sequence, so that a limit is the same in every writing system.

/** The size of the longest standard emoji sequence. It bounds text that stacks combining marks without limit. */
export const MAX_BYTES_PER_CHARACTER = 35;

/** U+0085, U+2028 and U+2029, which `%c` does not match. */
const UNICODE_LINE_BREAKS = [utf8.char(0x85), utf8.char(0x2028), utf8.char(0x2029)];
/** U+00A0 and U+3000, which `%s` does not match. */
const UNICODE_SPACES = [utf8.char(0xa0), utf8.char(0x3000)];

export function isUtf8(value: unknown): value is string {
	return typeIs(value, "string") && utf8.len(value)[1] === undefined;
}

/** Returns the longest prefix of `text` that is valid UTF-8. */
function getValidPrefix(text: string): string {
	const [, invalidOffset] = utf8.len(text);
	return invalidOffset === undefined ? text : text.sub(1, invalidOffset - 1);
}

/** Counts up to the first byte that is not valid UTF-8. */
export function countCharacters(text: string): number {
	let characterCount = 0;
	for (const [_] of utf8.graphemes(getValidPrefix(text))) characterCount++;
	return characterCount;
}

/** Returns whether `value` is valid UTF-8 with at most `maxLength` characters. */
export function isWithinLength(value: unknown, maxLength: number): value is string {
	return (
		typeIs(value, "string") &&
		value.size() <= MAX_BYTES_PER_CHARACTER * maxLength &&
		isUtf8(value) &&
		(value.size() <= maxLength || countCharacters(value) <= maxLength)
	);
}

function replaceWithSpaces(text: string, characters: readonly string[]): string {
	return characters.reduce((result, character) => result.gsub(character, " ")[0], text);
}

/** Returns whether `value` is one non-blank line of valid UTF-8, with at most `maxLength` characters. */
export function isShortLine(value: unknown, maxLength: number): value is string {
	return (
		isWithinLength(value, maxLength) &&
		value.find("%c")[0] === undefined &&
		replaceWithSpaces(value, UNICODE_LINE_BREAKS) === value &&
		replaceWithSpaces(value, UNICODE_SPACES).find("%S")[0] !== undefined
	);
}

/** Replaces each run of line breaks, control characters and ASCII spaces with one space, and trims the result. */
export function toSingleLine(text: string): string {
	return replaceWithSpaces(text, UNICODE_LINE_BREAKS).gsub("[%s%c]+", " ")[0].match("^ ?(.-) ?$")[0] as string;
}

/** Returns the longest prefix of whole, valid characters within both limits. */
function getPrefix(text: string, maxLength: number, maxBytes: number): string {
	// The next code point, of up to 4 bytes, decides whether a character ends at `maxBytes`.
	const validText = getValidPrefix(text.sub(1, maxBytes + 4));
	if (validText.size() <= math.min(maxLength, maxBytes)) return validText;
	let [characterCount, endOffset] = [0, 0];
	for (const [, lastOffset] of utf8.graphemes(validText)) {
		if (++characterCount > maxLength || lastOffset > maxBytes) break;
		endOffset = lastOffset;
	}
	return validText.sub(1, endOffset);
}

/** Returns as many whole characters as fit into `maxBytes`. The result ends before any invalid UTF-8. */
export function truncateToBytes(text: string, maxBytes: number): string {
	return getPrefix(text, maxBytes, maxBytes);
}

/** Returns the first `maxLength` characters, followed by "..." if there is more. The result ends before any invalid UTF-8. */
export function truncateWithEllipsis(text: string, maxLength: number): string {
	const prefix = getPrefix(text, maxLength, MAX_BYTES_PER_CHARACTER * maxLength);
	return prefix === text ? text : `${prefix}...`;
}
