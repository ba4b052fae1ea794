// Makes any string from a place safe to embed in a text file.

export const REPLACEMENT_CHARACTER = utf8.char(0xfffd);
/** The UTF-8 sequences that can be a control character. */
const CANDIDATE_PATTERN = "[%c\xC2\xD8\xE2\xEF][\x80-\xBF]*";
/** C0, DEL and C1, the bidirectional controls, the line separators, and the two noncharacters that XML forbids. */
const CONTROL_RANGES = [
	[0x00, 0x1f],
	[0x7f, 0x9f],
	[0x061c, 0x061c],
	[0x200e, 0x200f],
	[0x2028, 0x202e],
	[0x2066, 0x2069],
	[0xfffe, 0xffff],
];
const XML_ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function isValidUtf8(text: string): boolean {
	return utf8.len(text)[0] !== undefined;
}

/** Replaces each invalid byte with U+FFFD. */
export function toValidUtf8(text: string): string {
	let [length, invalidPosition] = utf8.len(text);
	if (typeIs(length, "number")) return text;
	const segments: string[] = [];
	let segmentStart = 1;
	while (!typeIs(length, "number")) {
		segments.push(text.sub(segmentStart, invalidPosition! - 1), REPLACEMENT_CHARACTER);
		segmentStart = invalidPosition! + 1;
		[length, invalidPosition] = utf8.len(text, segmentStart);
	}
	return segments.join("") + text.sub(segmentStart);
}

/** Returns valid UTF-8, in which `getReplacement` has replaced each control character. */
export function replaceControls(text: string, getReplacement: (codePoint: number) => string): string {
	return toValidUtf8(text).gsub(CANDIDATE_PATTERN, (character) => {
		const [codePoint] = utf8.codepoint(character);
		const isControl = CONTROL_RANGES.some(([first, last]) => codePoint >= first && codePoint <= last);
		return isControl ? getReplacement(codePoint) : character;
	})[0];
}

/** Returns text for an element or a double-quoted attribute. Tabs and line breaks become spaces, and other controls U+FFFD. */
export function escapeXml(text: string): string {
	return replaceControls(text.gsub("[\t\r\n]", " ")[0], () => REPLACEMENT_CHARACTER).gsub('[&<>"]', XML_ESCAPES)[0];
}
