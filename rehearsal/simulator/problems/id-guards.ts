// Finds an `if` statement that skips start-up code because a placeholder id equals none of the place's ids.
import { findFunctionLine, getFollowingLines, isLoggingStatement, startsWithWord } from "./control-flow";
import { getIndent, hasWord, matchesAny } from "./data-flow";
import type { IdConditions } from "./id-conditions";

/** These run the function that they are given without any input from a player. */
const STARTUP_CALLER_PATTERNS = ["spawn%(", "defer%(", "delay%(", "pcall%(", "wrap%(", "PlayerAdded", "CharacterAdded"];
/** A loader calls a module's functions with these names, in lower case. */
const LIFECYCLE_NAME_PATTERNS = ["start$", "init$", "^initiali[sz]e$", "^main$", "^setup$", "^run$"];
const EMPTY_RETURN_PATTERNS = ["return[%s;]*$", "return%s+nil[%s;]*$", "return%s+false[%s;]*$", "return%s+warn%("];
const NEUTRAL_TEST_PATTERNS = ["IsStudio", "[=~><]=?%s*[01]%f[^%d]"];

interface Branch {
	/** Nil for `else`. */
	condition?: string;
	statements: string[];
}

/** Returns whether `lineNumber` is at the top level, or in a function that start-up code calls. */
function runsAtStartup(lines: string[], lineNumber: number, visitedLines = new Set<number>()): boolean {
	const functionLine = findFunctionLine(lines, lineNumber);
	if (functionLine === undefined) return true;
	if (visitedLines.has(functionLine)) return false;
	visitedLines.add(functionLine);
	const header = lines[functionLine - 1];
	const name = (header.match("function%s+[%w_.:]-([%w_]+)%s*[(<]")[0] ??
		header.match("([%w_]+)%s*=%s*function%s*[(<]")[0]) as string | undefined;
	if (name === undefined)
		return matchesAny(header, STARTUP_CALLER_PATTERNS) && runsAtStartup(lines, functionLine, visitedLines);
	if (!startsWithWord(header, "local") && matchesAny(name.lower(), LIFECYCLE_NAME_PATTERNS)) return true;
	return lines.some((line, index) => {
		if (index + 1 === functionLine || !hasWord(line, name)) return false;
		const isCalled = line.find(`${name}%(`)[0] !== undefined && !hasWord(line, "function");
		return (isCalled || matchesAny(line, STARTUP_CALLER_PATTERNS)) && runsAtStartup(lines, index + 1, visitedLines);
	});
}

/** Returns the branches of the `if` statement at `firstLine`, and its last line. */
function parseBranches(lines: string[], firstLine: number): [branches: Branch[], lastLine: number] {
	const branches: Branch[] = [];
	const indent = getIndent(lines[firstLine - 1]);
	for (let lineNumber = firstLine; lineNumber <= lines.size(); lineNumber++) {
		let text = lines[lineNumber - 1];
		if (getIndent(text) > indent) {
			branches[branches.size() - 1].statements.push(text);
			continue;
		}
		if (lineNumber > firstLine && text.find("^%s*else")[0] === undefined) return [branches, lineNumber];
		const isElse = startsWithWord(text, "else");
		while (!isElse && !hasWord(text, "then") && lineNumber < lines.size()) text += ` ${lines[lineNumber++]}`;
		const [condition, rest = ""] = text.match("if(.-)%f[%w_]then%f[^%w_](.*)") as LuaTuple<[string?, string?]>;
		const [inlineBody, closingCount] = (isElse ? text.gsub("else", "", 1)[0] : rest).gsub("%send[%s;]*$", "");
		const [thenBody, elseBody] = inlineBody.split(" else ") as [string, string?];
		branches.push({ condition: isElse ? undefined : (condition ?? ""), statements: [thenBody] });
		if (elseBody !== undefined) branches.push({ statements: [elseBody] });
		if (closingCount > 0) return [branches, lineNumber];
	}
	return [branches, lines.size()];
}

/** Returns whether `statements` call anything but a logger. */
function hasCalls(statements: string[]): boolean {
	return statements.some((text) => text.find("[%w_%]]%(")[0] !== undefined && !isLoggingStatement(text));
}

function getLastStatement({ statements }: Branch): string {
	return statements.filter((text) => getIndent(text) < math.huge).pop() ?? "";
}

function skipsCode(lines: string[], firstLine: number, conditions: IdConditions): boolean {
	const [branches, lastLine] = parseBranches(lines, firstLine);
	let takenBranch: Branch | undefined;
	for (const branch of branches) {
		const isTaken = branch.condition === undefined || conditions.evaluateCondition(branch.condition);
		if (isTaken === undefined) return false;
		if (!isTaken) continue;
		takenBranch = branch;
		break;
	}
	const followingStatements = getFollowingLines(lines, lastLine).map((lineNumber) => lines[lineNumber - 1]);
	const returnsEarly = takenBranch !== undefined && matchesAny(getLastStatement(takenBranch), EMPTY_RETURN_PATTERNS);
	if (returnsEarly && !followingStatements.isEmpty()) return true;
	if (takenBranch !== undefined && hasCalls(takenBranch.statements)) return false;
	// The statements after a branch that returns are the fallback for other ids.
	const hasFallback = (branch: Branch): boolean =>
		hasWord(getLastStatement(branch), "return") && hasCalls(followingStatements);
	return branches.some((branch) => branch !== takenBranch && hasCalls(branch.statements) && !hasFallback(branch));
}

/** For a top-level test that uses the id in a way that cannot be evaluated, assumes that the id matches nothing. */
function likelySkipsScript(lines: string[], firstLine: number, conditions: IdConditions): boolean {
	const [branches] = parseBranches(lines, firstLine);
	const [{ condition = "", statements }] = branches;
	if (conditions.evaluateCondition(condition) !== undefined || matchesAny(condition, NEUTRAL_TEST_PATTERNS))
		return false;
	if (matchesAny(condition, ["~=", "%f[%w_]not%s"]))
		return matchesAny(getLastStatement(branches[0]), EMPTY_RETURN_PATTERNS);
	return (
		branches.every((branch) => branch.condition !== undefined) &&
		statements.some((text) => hasWord(text, "require"))
	);
}

/**
 * Returns the first line at which a test of the id returns early, or selects no branch that does any work.
 * `useLines` are the numbers of the lines that use the id, or a value that is derived from it.
 */
export function findBlockingGuard(
	lines: string[],
	conditions: IdConditions,
	useLines?: Set<number>,
): number | undefined {
	for (const lineNumber of $range(1, lines.size())) {
		const line = lines[lineNumber - 1];
		if (!startsWithWord(line, "if")) continue;
		if (skipsCode(lines, lineNumber, conditions) && runsAtStartup(lines, lineNumber)) return lineNumber;
		const isTopLevelUse = getIndent(line) === 0 && useLines?.has(lineNumber) === true;
		if (isTopLevelUse && likelySkipsScript(lines, lineNumber, conditions)) return lineNumber;
	}
	return undefined;
}
