// Recognizes and parses a caption's timing line. A malformed one is still recognized, so that it is never displayed as
// text.
import { parseClockTime } from "../../core/parsing/clock-time";
import { cleanText } from "../../core/parsing/text-cleanup";

export interface CaptionTiming {
	startTime: number;
	endTime: number;
	/** Caption text on the same line as the times. Cue settings and coordinates are excluded. */
	text?: string;
}

/** Both times must be within this many bytes of the line's start. */
const MAX_TIMING_BYTES = 200;
const ARROW_REPLACEMENTS = [
	["–", "-"],
	["—", "-"],
	["−", "-"],
	["→", "->"],
	["⟶", "->"],
	["&gt;", ">"],
];
const CUE_SETTING_NAMES = [
	"align",
	"line",
	"position",
	"size",
	"vertical",
	"region",
	"x1",
	"x2",
	"y1",
	"y2",
	"a",
	"l",
	"t",
	"s",
	"d",
];
/** A time with three fields, which a time of day in a sentence rarely has. */
const FULL_TIME_PATTERN = "%d+[:.]%d+[:.,;]%d%d+";

/**
 * Reverts the changes that word processors and machine translation make. The result is only parsed, never displayed.
 */
function normalizeLine(line: string): string {
	const truncated = line.size() > MAX_TIMING_BYTES ? line.sub(1, MAX_TIMING_BYTES).gsub("[^ -~]+$", "")[0] : line;
	const cleaned = ARROW_REPLACEMENTS.reduce(
		(text, [variant, replacement]) => text.gsub(variant, replacement)[0],
		cleanText(truncated).gsub("<%d[%d:.]*>", "")[0],
	);
	return cleaned.gsub("(%d) *: *%f[%d]", "%1:")[0].gsub("(:%d+) *([,.]) *(%d%d%d)%f[^%d:]", "%1%2%3")[0];
}

function hasFullTime(text: string): boolean {
	return text.find("%d+:%d+[:.,;]%d%d")[0] !== undefined;
}

export function looksLikeTimingLine(line: string): boolean {
	if (line.find("%d")[0] === undefined && line.find("：")[0] === undefined) return false;
	const text = normalizeLine(line);
	if (text.find("^%-?%d+:%S*%s*%-%->")[0] !== undefined) return true;
	if (text.find("^%d+:%d+:%d+[,.]%d+%A+%d+:%d")[0] !== undefined) return true;
	if (!hasFullTime(text) && text.find("%d%d%.%d%d[,.]%d%d%d")[0] === undefined) return false;
	if (text.find(`${FULL_TIME_PATTERN} *[-=][-= ]*>`)[0] !== undefined) return true;
	if (text.find(`[-=] ?> *%[?${FULL_TIME_PATTERN}`)[0] !== undefined) return true;
	// Otherwise the line must contain only times: two of them, or one with milliseconds.
	const [remainder, timeCount] = text.gsub(`${FULL_TIME_PATTERN}[,.;:]?%d*`, "");
	const hasOnlyTimes = remainder.gsub(" to ", "")[0].find("[^%d%s%p]")[0] === undefined;
	return hasOnlyTimes && (timeCount > 1 || text.find(":%d%d[,.]%d%d%d")[0] !== undefined);
}

/** Returns nil for two digits after a third colon, which are frames at an unknown frame rate. */
function parseTimestamp(timestamp: string): number | undefined {
	const [clockTime] = timestamp.gsub("[:;](%d%d%d)$", ".%1");
	// No editor writes 75 seconds or a fraction of a minute, so such a timestamp is malformed.
	const isMalformed = [":0*[6-9]%d", ":0*[1-9]%d%d", "[.,].*:"].some(
		(pattern) => clockTime.find(pattern)[0] !== undefined,
	);
	return isMalformed ? undefined : parseClockTime(clockTime);
}

/** Returns nil unless `line` has a start time and an end time that is not earlier. */
export function parseTimingLine(line: string): CaptionTiming | undefined {
	// The counter may be on the same line, and transcription tools put the times in brackets.
	const [text] = normalizeLine(line).gsub("^%d+%s+%f[%d]", "")[0].gsub("^%[", "")[0].gsub(" to ", " ", 1);
	// YouTube's SBV format separates the times with only a comma.
	const [separated] = text.gsub("^(%d+:%d+:%d+%.%d+),(%d+:)", "%1 %2");
	const [startText, endText, trailingText] = separated.match(
		"^(%d+:[%d:;,.]*%d)[^%w:]+(%d+:[%d:;,.]*%d)%]?(.*)$",
	) as LuaTuple<string[]>;
	if (startText === undefined || trailingText.find("^%S")[0] !== undefined) return undefined;
	const [startTime, endTime] = [parseTimestamp(startText), parseTimestamp(endText)];
	if (startTime === undefined || endTime === undefined || endTime < startTime) return undefined;
	if (hasFullTime(trailingText)) return undefined;
	if (trailingText === "" || CUE_SETTING_NAMES.includes(tostring(trailingText.lower().match("^%s*(%w+) ?:")[0])))
		return { startTime, endTime };
	// The text is taken from the original line, which is neither normalized nor truncated.
	const [, timingEndOffset] = line.find(`${endText}%]?%s+`);
	return { startTime, endTime, text: timingEndOffset === undefined ? undefined : line.sub(timingEndOffset + 1) };
}
