// Parses SubRip and WebVTT captions. A caption starts at its timing line, so counters and blank lines may be missing or
// wrong.
import { truncateWithEllipsis } from "../../core/text";
import { decodeLines, repairUtf8 } from "./text-encoding";
import { stripSrtMarkup, stripWebVttMarkup } from "./markup";
import { looksLikeTimingLine, parseTimingLine } from "./timing-line";

export const MAX_CAPTION_FILE_BYTES = 500_000;
const SECONDS_PER_HOUR = 3600;
/** Color bars and a countdown may precede a video editor's whole-hour start time. */
const MAX_LEAD_IN_SECONDS = 120;

/** Returns the whole hour, in seconds, that the file's times are assumed to be relative to. */
export function getHourOffset(firstStartTime: number): number {
	return (firstStartTime + MAX_LEAD_IN_SECONDS).idiv(SECONDS_PER_HOUR) * SECONDS_PER_HOUR;
}

/** Times are seconds from the start of the audio or video. */
export interface Caption {
	startTime: number;
	endTime: number;
	text: string;
}

export interface ParsedCaptions {
	/** Sorted by start time. */
	captions: Caption[];
	/** A message for each part that could not be parsed, with its line number and a fix. */
	syntaxErrors: string[];
}

interface SourceLine {
	text: string;
	lineNumber: number;
	isTimingLine: boolean;
	/** The number of blank lines directly above this line. */
	precedingBlankCount: number;
}

const EXAMPLE_TIMING_LINE = "00:01:35,500 --> 00:01:38,000";
const MAX_EXCERPT_LENGTH = 80;
/** Syntax that only WebVTT has, to detect a file that was pasted without its header. */
const WEBVTT_PATTERNS = [
	"^%d+:%d%d%.%d%d%d %-%-> ",
	"%.%d%d%d %-%-> %S+ +%l+:",
	"^NOTE ",
	"^NOTE$",
	"<v[ .]",
	"<c[>.]",
];

/** Returns the lines that are not blank. */
function readLines(source: string): SourceLine[] {
	const lines: SourceLine[] = [];
	let precedingBlankCount = 0;
	decodeLines(source).forEach((text, index) => {
		if (text !== "")
			lines.push({ text, lineNumber: index + 1, isTimingLine: looksLikeTimingLine(text), precedingBlankCount });
		precedingBlankCount = text === "" ? precedingBlankCount + 1 : 0;
	});
	return lines;
}

function isWebVtt(lines: SourceLine[]): boolean {
	if (lines.some(({ text }) => isHeader(text))) return true;
	const hasDots = lines.find(({ isTimingLine }) => isTimingLine)?.text.find("%d%.%d%d%d")[0] !== undefined;
	return hasDots && lines.some(({ text }) => WEBVTT_PATTERNS.some((pattern) => text.find(pattern)[0] !== undefined));
}

function isHeader(text: string): boolean {
	return text.sub(1, 7).upper().find("^WEBVTT%f[%W]")[0] !== undefined;
}

/**
 * Returns whether the line starts a note, a style sheet, a region or a header. The block lasts until the next timing
 * line.
 */
function startsMetadataBlock({ text }: SourceLine): boolean {
	return isHeader(text) || text.find("^NOTE%f[%s%z:]")[0] !== undefined || text === "STYLE" || text === "REGION";
}

/** A number above a timing line is a counter, unless it is the only text of the previous caption. */
function isCounter(line: SourceLine, nextLine: SourceLine | undefined, currentCaption: Caption): boolean {
	if (nextLine?.isTimingLine !== true || line.text.find("^%d+$")[0] === undefined) return false;
	if (nextLine.precedingBlankCount === 0) return currentCaption.text !== "" || line.precedingBlankCount > 0;
	return nextLine.precedingBlankCount === 1 && line.precedingBlankCount > 0;
}

export function parseCaptions(source: string): ParsedCaptions {
	const lines = readLines(source);
	const isWebVttFile = isWebVtt(lines);
	// In a double-spaced file, only two or more blank lines end a block.
	const blanksPerLineBreak = lines.every(({ precedingBlankCount }, index) => index === 0 || precedingBlankCount > 0)
		? 1
		: 0;
	const hasBlocks = lines.some(
		({ precedingBlankCount }, index) => index > 0 && precedingBlankCount > blanksPerLineBreak,
	);
	const captions: Caption[] = [];
	const syntaxErrors: string[] = [];
	let currentCaption: Caption | undefined;

	const addText = (caption: Caption, rawText: string, lineNumber: number): void => {
		const text = repairUtf8(rawText);
		if (text !== rawText)
			syntaxErrors.push(`line ${lineNumber} is not UTF-8, so some characters are lost. Save the file as UTF-8.`);
		const plainText = isWebVttFile ? stripWebVttMarkup(text) : stripSrtMarkup(text);
		if (plainText !== "") caption.text = caption.text === "" ? plainText : `${caption.text}\n${plainText}`;
	};

	lines.forEach((line, index) => {
		const nextLine = lines[index + 1] as SourceLine | undefined;
		const startsBlock = isWebVttFile && line.precedingBlankCount > blanksPerLineBreak;
		const followsText = index > 0 && !lines[index - 1].isTimingLine;
		if (
			(startsBlock || (isWebVttFile && !hasBlocks && followsText) || isHeader(line.text)) &&
			startsMetadataBlock(line)
		) {
			currentCaption = undefined;
		} else if (line.isTimingLine) {
			const timing = parseTimingLine(line.text);
			currentCaption = timing && { startTime: timing.startTime, endTime: timing.endTime, text: "" };
			if (currentCaption !== undefined) captions.push(currentCaption);
			else
				syntaxErrors.push(
					`line ${line.lineNumber}, "${truncateWithEllipsis(repairUtf8(line.text), MAX_EXCERPT_LENGTH)}", is not a start time and a later end time, so its caption is skipped. Expected a line such as ${EXAMPLE_TIMING_LINE}.`,
				);
			if (timing?.text !== undefined) addText(currentCaption!, timing.text, line.lineNumber);
		} else if (currentCaption !== undefined) {
			const isCueIdentifier =
				startsBlock && nextLine?.isTimingLine === true && nextLine.precedingBlankCount <= blanksPerLineBreak;
			if (!isCueIdentifier && !isCounter(line, nextLine, currentCaption))
				addText(currentCaption, line.text, line.lineNumber);
		}
	});
	if (!lines.some(({ isTimingLine }) => isTimingLine))
		syntaxErrors.push(
			`no line has times such as ${EXAMPLE_TIMING_LINE}. Expected the contents of an SRT or WebVTT file.`,
		);

	// table.sort is not stable, so ties are broken by source order.
	const sourceOrder = new Map(captions.map((caption, index) => [caption, index]));
	captions.sort((a, b) =>
		a.startTime !== b.startTime ? a.startTime < b.startTime : sourceOrder.get(a)! < sourceOrder.get(b)!,
	);
	return { captions: captions.filter(({ text }) => text !== ""), syntaxErrors };
}
