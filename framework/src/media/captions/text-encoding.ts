// Decodes a text file in UTF-8 or UTF-16, with any line endings. The engine has no UTF-16 decoder and no UTF-8 repair.
import { trim } from "../../core/parsing/text-cleanup";

const BYTE_ORDER_MARK = utf8.char(0xfeff);
const REPLACEMENT_CHARACTER = 0xfffd;

function decodeUtf16(bytes: string, isBigEndian: boolean): string {
	const readCodeUnit = (index: number): number => {
		const [first, second = 0] = bytes.byte(index, index + 1);
		return isBigEndian ? first * 256 + second : second * 256 + first;
	};
	const characters: string[] = [];
	for (let index = 1; index < bytes.size(); index += 2) {
		let codePoint = readCodeUnit(index);
		const nextCodeUnit = index + 2 < bytes.size() ? readCodeUnit(index + 2) : 0;
		if (codePoint >= 0xd800 && codePoint < 0xdc00 && nextCodeUnit >= 0xdc00 && nextCodeUnit < 0xe000) {
			codePoint = 0x10000 + (codePoint - 0xd800) * 0x400 + (nextCodeUnit - 0xdc00);
			index += 2;
		}
		characters.push(utf8.char(codePoint >= 0xd800 && codePoint < 0xe000 ? REPLACEMENT_CHARACTER : codePoint));
	}
	return characters.join("");
}

function convertToUtf8(bytes: string): string {
	const [first, second] = bytes.byte(1, 2);
	// Without a byte-order mark, UTF-16 is detected by the zero byte of the ASCII character that a caption file starts
	// with.
	if ((first === 0xff && second === 0xfe) || second === 0) return decodeUtf16(bytes, false);
	if ((first === 0xfe && second === 0xff) || first === 0) return decodeUtf16(bytes, true);
	return bytes;
}

/** Returns the trimmed lines. All byte-order marks are removed, because concatenated files have several. */
export function decodeLines(bytes: string): string[] {
	const [withoutMarks] = convertToUtf8(bytes).gsub(BYTE_ORDER_MARK, "");
	const [withPlainSpaces] = withoutMarks.gsub(utf8.char(0xa0), " ");
	// A file whose line endings were converted twice has two carriage returns before each line feed.
	const [text] = withPlainSpaces.gsub("\r\r?\n", "\n")[0].gsub("\r", "\n");
	return text.split("\n").map(trim);
}

/** Replaces each byte that is not valid UTF-8 with U+FFFD. */
export function repairUtf8(text: string): string {
	const chunks: string[] = [];
	let offset = 1;
	while (true) {
		const [, invalidOffset] = utf8.len(text, offset);
		if (invalidOffset === undefined) return chunks.join("") + text.sub(offset);
		chunks.push(text.sub(offset, invalidOffset - 1), utf8.char(REPLACEMENT_CHARACTER));
		offset = invalidOffset + 1;
	}
}
