// Matches typed text against titles and names, ignoring differences that keyboards and the chat introduce.
import { cleanText, mapCharacters } from "./text-cleanup";
import { decodeEntities } from "./html-entities";

/** `groups` maps a replacement to all characters that it replaces. Returns the replacement for each code point. */
function createReplacementMap(groups: Record<string, string>): Map<number, string> {
	const replacements = new Map<number, string>();
	for (const [replacement, characters] of pairs(groups))
		for (const [, codePoint] of utf8.codes(characters)) replacements.set(codePoint, replacement);
	return replacements;
}

/** Typographic punctuation, and upper-case letters outside `UPPER_CASE_RANGES`. */
const SPECIAL_CASE_FOLDS = createReplacementMap({
	"'": "‘’‚‛ʼ′´",
	'"': "“”„‟″«»",
	"-": "‐‑‒–—―−",
	"...": "…",
	i: "İ",
	ÿ: "Ÿ",
	ơ: "Ơ",
	ư: "Ư",
	ß: "ẞ",
	σ: "ς",
	ά: "Ά",
	έ: "Έ",
	ή: "Ή",
	ί: "Ί",
	ό: "Ό",
	ύ: "Ύ",
	ώ: "Ώ",
});

const ACCENT_FOLDS = createReplacementMap({
	a: "àáâãäåāăąạảấầẩẫậắằẳẵặ",
	ae: "æ",
	c: "çćĉċč",
	d: "ďđð",
	e: "èéêëēĕėęěẹẻẽếềểễệ",
	g: "ĝğġģ",
	h: "ĥħ",
	i: "ìíîïĩīĭįıỉị",
	j: "ĵ",
	k: "ķ",
	l: "ĺļľŀł",
	n: "ñńņň",
	o: "òóôõöøōŏőơọỏốồổỗộớờởỡợ",
	oe: "œ",
	r: "ŕŗř",
	s: "śŝşšș",
	ss: "ß",
	t: "ţťŧț",
	u: "ùúûüũūŭůűųưụủứừửữự",
	w: "ŵ",
	y: "ýÿŷỳỵỷỹ",
	z: "źżž",
	α: "ά",
	ε: "έ",
	η: "ή",
	ι: "ίϊΐ",
	ο: "ό",
	υ: "ύϋΰ",
	ω: "ώ",
	е: "ё",
	и: "й",
	"": "¡¿",
});

/** Latin, Greek, Cyrillic and Armenian. `distance` is the offset to lower case. If it is 1, the cases alternate. */
const UPPER_CASE_RANGES: ReadonlyArray<readonly [first: number, last: number, distance: number]> = [
	[0xc0, 0xd6, 32],
	[0xd8, 0xde, 32],
	[0x100, 0x136, 1],
	[0x139, 0x147, 1],
	[0x14a, 0x176, 1],
	[0x179, 0x17d, 1],
	[0x218, 0x21a, 1],
	[0x391, 0x3ab, 32],
	[0x400, 0x40f, 80],
	[0x410, 0x42f, 32],
	[0x48a, 0x4be, 1],
	[0x4d0, 0x52e, 1],
	[0x531, 0x556, 48],
	[0x1e00, 0x1e94, 1],
	[0x1ea0, 0x1efe, 1],
];

function toLowerCase(codePoint: number): number {
	for (const [first, last, distance] of UPPER_CASE_RANGES)
		if (codePoint >= first && codePoint <= last)
			return distance > 1 || (codePoint - first) % 2 === 0 ? codePoint + distance : codePoint;
	return codePoint;
}

/** Converts to lower case, ASCII punctuation and single spaces. Accents are kept. */
function foldCase(text: string): string {
	const replacement = mapCharacters(
		cleanText(decodeEntities(text)),
		(codePoint) => SPECIAL_CASE_FOLDS.get(codePoint) ?? utf8.char(toLowerCase(codePoint)),
	);
	return replacement.lower().gsub("%s+", " ")[0];
}

function dropAccents(folded: string): string {
	// U+0300 to U+036F are the combining accents of decomposed text.
	return mapCharacters(folded, (codePoint) =>
		codePoint >= 0x300 && codePoint < 0x370 ? "" : (ACCENT_FOLDS.get(codePoint) ?? utf8.char(codePoint)),
	);
}

/** Musical notes, stars, emoji, and East Asian punctuation and brackets. */
function isSymbol(codePoint: number): boolean {
	const isBracket = codePoint >= 0x3008 && codePoint <= 0x301f;
	const isStop =
		codePoint === 0xb7 ||
		codePoint === 0x2022 ||
		codePoint === 0x3001 ||
		codePoint === 0x3002 ||
		codePoint === 0x30fb;
	return (
		isBracket ||
		isStop ||
		(codePoint >= 0x2190 && codePoint <= 0x2bff) ||
		(codePoint >= 0x1f000 && codePoint <= 0x1faff)
	);
}

function dropPunctuation(folded: string): string {
	const replacement = mapCharacters(folded, (codePoint) => (isSymbol(codePoint) ? " " : utf8.char(codePoint)));
	const [joined] = replacement.gsub("&", "and")[0].gsub(",(%d%d%d)%f[%D]", "%1");
	// "Act 1.1" must differ from "Act 11", so a separator between digits becomes a control character, which input never has.
	return joined.gsub("(%d)[%s%p]+%f[%d]", `%1${string.char(1)}`)[0].gsub("[%s%p]", "")[0];
}

/** Returns equal strings for inputs that differ only in case, accents, punctuation style, spacing or escaping. */
export function foldText(text: string): string {
	return dropAccents(foldCase(text));
}

/** Applied cumulatively. */
const FOLDING_STAGES = [foldCase, dropAccents, dropPunctuation];

/**
 * Returns the item whose name matches `query`: exactly, or else ignoring case, then accents, then punctuation. Nil if
 * none matches, or if two different names match at the same stage. Of items with identical names, it returns the first.
 */
export function findByName<T extends defined>(
	query: string,
	items: readonly T[],
	getName: (item: T) => string | undefined,
): T | undefined {
	const entries = items.mapFiltered((item) => {
		const name = getName(item);
		return name === undefined ? undefined : { item, name, folded: name };
	});
	const exact = entries.find(({ name }) => name === query);
	if (exact !== undefined) return exact.item;
	let foldedQuery = query;
	for (const fold of FOLDING_STAGES) {
		foldedQuery = fold(foldedQuery);
		if (foldedQuery === "") return undefined;
		for (const entry of entries) entry.folded = fold(entry.folded);
		const matches = entries.filter(({ folded }) => folded === foldedQuery);
		if (!matches.isEmpty())
			return matches.every(({ name }) => name === matches[0].name) ? matches[0].item : undefined;
	}
	return undefined;
}

/** Converts "@Name" or " name " to a lower-case username. */
export function foldUsername(query: string): string {
	return cleanText(query).gsub("^@%s*", "")[0].lower();
}
