// Decides whether a use of an unsupported feature kept code from running, although the script caught its error.
import {
	findFunctionLine,
	getConditionLines,
	getFollowingLines,
	hasFollowingStatements,
	isLoggingStatement,
} from "./control-flow";
import { getCodeLines, hasWord, matchesAny, traceDataFlow } from "./data-flow";
import type { Incident, SourceLocation, UnsupportedKind } from "./problem-log";

const EMPTY_RETURN_PATTERNS = ["return%s*$", "return%s+end", "return%s+false"];

/** Returns whether the script retries, returns early or skips a call because of the result of the pcall at `line`. */
function skipsCodeAfterCatch({ file, line }: SourceLocation, isExpectedFailure: boolean): boolean {
	const lines = getCodeLines(file.source);
	const { directUseLines, usedNamesByLine } = traceDataFlow(lines, new Set([line]));
	const functionLine = findFunctionLine(lines, line);
	if (functionLine !== undefined && isExpectedFailure) return false;
	return [line, ...getFollowingLines(lines, line)].some((lineNumber) => {
		const text = lines[lineNumber - 1];
		if (directUseLines.has(lineNumber) && hasWord(text, "until") && !hasWord(text, "or")) return true;
		if (findFunctionLine(lines, lineNumber) !== functionLine) return false;
		const conditionLines = getConditionLines(lines, lineNumber);
		const testLine = conditionLines.find((candidate) => usedNamesByLine.has(candidate) || candidate === line);
		if (testLine === undefined) return false;
		const isNegated = matchesAny(lines[testLine - 1], ["%f[%w_]not%s", "==%s*nil", "==%s*false"]);
		const isFailureBranch =
			isNegated === (testLine === conditionLines[0] || hasWord(lines[conditionLines[0] - 1], "then"));
		const statement = lineNumber === testLine ? ((text.match("%f[%w_]then(.*)")[0] ?? "") as string) : text;
		if (isFailureBranch) return matchesAny(statement, EMPTY_RETURN_PATTERNS);
		const isCall = statement.find("^%s*[%a_][%w_.:]*%(")[0] !== undefined;
		return !isExpectedFailure && isCall && !isLoggingStatement(statement);
	});
}

/** A web request can also fail on Roblox, so the function that makes it is expected to end early. */
export function isInterruption({ locations, abortedFrameCount }: Incident, kind: UnsupportedKind): boolean {
	if (kind === "stub" || locations.isEmpty()) return false;
	if (abortedFrameCount === undefined) return true;
	const isExpectedFailure = kind === "request";
	return locations.some((location, depth) => {
		const lines = getCodeLines(location.file.source);
		if (depth <= abortedFrameCount && kind === "asset" && hasWord(lines[location.line - 1] ?? "", "require"))
			return true;
		if (
			depth < abortedFrameCount &&
			!(isExpectedFailure && depth === 0) &&
			hasFollowingStatements(lines, location.line)
		)
			return true;
		// A pcall on the same line as the function that it protects is not a separate location.
		const isCatchSite = depth === math.min(abortedFrameCount, locations.size() - 1);
		return isCatchSite && skipsCodeAfterCatch(location, isExpectedFailure);
	});
}
