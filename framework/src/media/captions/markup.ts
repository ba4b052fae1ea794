// Removes markup from captions, which are displayed as plain text.
import { trim } from "../../core/parsing/text-cleanup";
import { decodeEntities } from "../../core/parsing/html-entities";

const STYLE_TAG_PATTERNS = ["</?[iIbBuUsS]>", "</?[fF][oO][nN][tT][^<>]*>", "{\\[^{}]*}", "{/?[ibu]}"];
/** Class, voice and timestamp tags. Converters leave them in SRT files too. */
const WEBVTT_TAG_PATTERNS = ["</?[cv]>", "</?[cvibu]%.[^<>]*>", "<v %a[^<>]*>", "<%d+:%d[%d:.]*>"];
/** Ruby annotations, and then any tag. This is safe in WebVTT, where a literal "<" is escaped. */
const GENERIC_TAG_PATTERNS = ["<rt[^<>]*>[^<>]*", "</?%a[^<>]*>"];

function removePatterns(patterns: readonly string[], line: string): string {
	return patterns.reduce((text, pattern) => text.gsub(pattern, "")[0], line);
}

export function stripSrtMarkup(line: string): string {
	return removePatterns(WEBVTT_TAG_PATTERNS, removePatterns(STYLE_TAG_PATTERNS, line));
}

export function stripWebVttMarkup(line: string): string {
	const text = decodeEntities(
		removePatterns(GENERIC_TAG_PATTERNS, stripSrtMarkup(line.gsub("<[bB][rR] ?/?>", "\n")[0])),
	);
	return trim(text.gsub(utf8.char(0xa0), " ")[0].gsub("  +", " ")[0]);
}
