// A heuristic control-flow analysis based on keywords and indentation. Line numbers start at 1.
import { getIndent, hasWord, matchesAny } from "./data-flow";

const LOGGING_PATTERNS = ["[Ww]arn%w*%s*%(", "print%s*%(", "[Ll]og%w*[.:(]"];

const isBlank = (line: string): boolean => getIndent(line) === math.huge;
export const startsWithWord = (line: string, word: string): boolean =>
	line.find(`^%s*${word}%f[^%w_]`)[0] !== undefined;

export function isLoggingStatement(statement: string): boolean {
	return matchesAny(statement, LOGGING_PATTERNS);
}

/** Returns the numbers of the lines that open the blocks around `lineNumber`, innermost first. */
export function getEnclosingLines(lines: string[], lineNumber: number): number[] {
	const lineNumbers: number[] = [];
	let indent = getIndent(lines[lineNumber - 1] ?? "");
	for (const candidate of $range(math.min(lineNumber - 1, lines.size()), 1, -1)) {
		if (indent === 0) break;
		if (getIndent(lines[candidate - 1]) >= indent) continue;
		indent = getIndent(lines[candidate - 1]);
		lineNumbers.push(candidate);
	}
	return lineNumbers;
}

/** Returns the line that opens the function around `lineNumber`, or nil at a script's top level. */
export function findFunctionLine(lines: string[], lineNumber: number): number | undefined {
	return getEnclosingLines(lines, lineNumber).find((candidate) => hasWord(lines[candidate - 1], "function"));
}

/** Returns the lines of the innermost condition that guards `lineNumber`. For `elseif` and `else`, earlier ones are included. */
export function getConditionLines(lines: string[], lineNumber: number): number[] {
	const isBranch = (candidate: number): boolean =>
		["if", "elseif", "else", "then"].some((word) => startsWithWord(lines[candidate - 1], word));
	if (isBranch(lineNumber)) return [lineNumber];
	const branchLine = getEnclosingLines(lines, lineNumber).find(
		(candidate) => isBranch(candidate) || hasWord(lines[candidate - 1], "function"),
	);
	if (branchLine === undefined || !isBranch(branchLine)) return [];
	const conditionLines: number[] = [];
	const isElse = startsWithWord(lines[branchLine - 1], "else");
	let isInCondition = false;
	for (const candidate of $range(branchLine, 1, -1)) {
		const line = lines[candidate - 1];
		const isSameLevel = getIndent(line) === getIndent(lines[branchLine - 1]);
		if (isSameLevel || isInCondition) conditionLines.push(candidate);
		if (!isSameLevel) continue;
		isInCondition = startsWithWord(line, "then");
		if (!isInCondition && (!isElse || startsWithWord(line, "if"))) break;
	}
	return conditionLines;
}

/** Returns the numbers of the non-blank lines after `lineNumber` in the same function, or in the script. */
export function getFollowingLines(lines: string[], lineNumber: number): number[] {
	const functionLine = findFunctionLine(lines, lineNumber);
	const functionIndent = functionLine === undefined ? -1 : getIndent(lines[functionLine - 1]);
	const lineNumbers: number[] = [];
	for (const candidate of $range(lineNumber + 1, lines.size())) {
		if (getIndent(lines[candidate - 1]) <= functionIndent) break;
		if (!isBlank(lines[candidate - 1])) lineNumbers.push(candidate);
	}
	return lineNumbers;
}

/** Returns whether the function around `lineNumber` does more afterwards than to close its blocks and return a variable. */
export function hasFollowingStatements(lines: string[], lineNumber: number): boolean {
	const line = lines[lineNumber - 1] ?? "";
	if (hasWord(line, "return") || (hasWord(line, "function") && hasWord(line, "end"))) return false;
	return getFollowingLines(lines, lineNumber).some((candidate) => {
		const text = lines[candidate - 1];
		const isArgument =
			getIndent(text) > getIndent(line) && getEnclosingLines(lines, candidate).includes(lineNumber);
		const isContinuation = isArgument && !hasWord(line, "then") && !hasWord(line, "do");
		return !isContinuation && text.find("[(=]")[0] !== undefined;
	});
}
