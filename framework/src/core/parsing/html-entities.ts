// Decodes HTML entities. Roblox's chat escapes "&" as "&amp;", and so do caption files.

/** The entity names of the code points from U+00A0 on, in order. */
const LATIN_NAMES = `nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3
acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil
Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc
Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml
eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml`;

const NAMED_ENTITIES: Record<string, string | undefined> = {
	amp: "&",
	lt: "<",
	gt: ">",
	quot: '"',
	apos: "'",
	lrm: utf8.char(0x200e),
	rlm: utf8.char(0x200f),
	ndash: "–",
	mdash: "—",
	lsquo: "‘",
	rsquo: "’",
	ldquo: "“",
	rdquo: "”",
	bdquo: "„",
	hellip: "…",
	bull: "•",
	euro: "€",
	trade: "™",
	hearts: "♥",
	sung: "♪",
	OElig: "Œ",
	oelig: "œ",
};
let latinCodePoint = 0xa0;
for (const [name] of LATIN_NAMES.gmatch("%S+")) NAMED_ENTITIES[name] = utf8.char(latinCodePoint++);

function decodeEntity(name: string): string | undefined {
	const [decimal] = name.match("^#(%d+)$");
	const [hex] = name.match("^#[xX](%x+)$");
	const codePoint = hex === undefined ? tonumber(decimal) : tonumber(hex, 16);
	if (codePoint === undefined) return NAMED_ENTITIES[name];
	const isCharacter =
		(codePoint >= 0x20 || codePoint === 0x0a) &&
		codePoint <= 0x10ffff &&
		(codePoint < 0xd800 || codePoint >= 0xe000);
	return isCharacter ? utf8.char(codePoint) : undefined;
}

/** Decodes one level of escaping. A sequence that is not an entity, as in "R&B;", is unchanged. */
export function decodeEntities(text: string): string {
	return text.gsub("&(#?%w+);", (name) => decodeEntity(name) ?? `&${name};`)[0];
}
