// A heuristic data-flow analysis based on identifiers and indentation. It is enough to follow a caught error, as in
// `local ok, value = pcall(...)`, then `if ok then model = value end`, then `model.Name`.

const IGNORED_WORDS = `and break continue do else elseif end false for function if in local nil not or repeat return then true until while
	_ self game workspace script pcall xpcall require`;
const IGNORED_IDENTIFIERS = new Set(IGNORED_WORDS.gsub("%s+", " ")[0].split(" "));

const codeLinesBySource = setmetatable(new Map<string, string[]>(), { __mode: "v" });

/** Returns the lines of `source` without their comments, and with `const` as `local`. The array is cached, and must not be modified. */
export function getCodeLines(source: string): string[] {
	let lines = codeLinesBySource.get(source);
	if (lines === undefined) {
		const [code] = source.gsub(
			"%-%-%[(=*)%[(.-)%]%1%]",
			(_: string, comment?: string) => comment!.gsub("[^\n]+", "")[0],
		);
		lines = code.split("\n").map((line) => line.gsub("%-%-.*", "")[0].gsub("^(%s*)const%s", "%1local ")[0]);
		codeLinesBySource.set(source, lines);
	}
	return lines;
}

export function escapePattern(text: string): string {
	return text.gsub("%W", "%%%0")[0];
}

export function hasWord(text: string, word: string): boolean {
	// A plain search is much faster than the pattern, and usually rules out a match.
	if (text.find(word, 1, true)[0] === undefined) return false;
	return text.find(`%f[%w_]${escapePattern(word)}%f[^%w_]`)[0] !== undefined;
}

export function matchesAny(text: string, patterns: string[]): boolean {
	return patterns.some((pattern) => text.find(pattern)[0] !== undefined);
}

/** A field has a leading dot. The expressions in an interpolated string are included. */
function getIdentifiers(text: string): string[] {
	const names: string[] = [];
	const [code] = text
		.gsub("%b``", (literal) => `}${literal}{`.gsub("}[^{}]*{", " ")[0])[0]
		.gsub('%b""', "")[0]
		.gsub("%b''", "")[0]
		.gsub("%.%.", " ");
	for (const [separator, name] of code.gmatch("([.:]?)([%a_][%w_]*)"))
		if (!IGNORED_IDENTIFIERS.has(name as string)) names.push(separator === "" ? (name as string) : `.${name}`);
	return names;
}

/** Returns the variables and fields that `line` assigns, and the rest of the line. */
function splitAssignment(line: string): [targets: string[], rest: string] {
	const [beforeEquals, afterEquals] = `${line} `.match("^(.-[^=~<>])=([^=].*)$") as LuaTuple<[string?, string?]>;
	if (beforeEquals === undefined) return [[], line];
	// The text before `then` or `do` is a condition.
	const [condition, targetList] = beforeEquals.match("^(.*%f[%w_][td][ho]e?n?%f[^%w_])(.*)$") as LuaTuple<
		[string?, string?]
	>;
	const targets: string[] = [];
	const rest = [condition ?? "", afterEquals!];
	for (const target of (targetList ?? beforeEquals).gsub("%b[]", "")[0].gsub(":%s[^,]*", "")[0].split(",")) {
		const names = getIdentifiers(target);
		const lastName = names.pop();
		// A property such as `Parent` exists on too many objects to identify one.
		if (lastName !== undefined && (names.isEmpty() || !COMMON_PROPERTIES.has(lastName.sub(2))))
			targets.push(lastName);
		for (const name of names) rest.push(name);
	}
	return [targets, rest.join(" ")];
}

const COMMON_PROPERTIES = new Set("Parent Name Value Text Image CFrame Position Size Color Visible Enabled".split(" "));

export function getIndent(line: string): number {
	return (line.find("%S")[0] ?? math.huge) - 1;
}

/** Returns the line numbers of the block that opens at `firstLineNumber`, including its closing line. */
export function getBlockLines(lines: string[], firstLineNumber: number): number[] {
	const lineNumbers = [firstLineNumber];
	const isClosed = hasWord(lines[firstLineNumber - 1], "end") || hasWord(lines[firstLineNumber - 1], "until");
	for (let lineNumber = firstLineNumber + 1; !isClosed && lineNumber <= lines.size(); lineNumber++) {
		lineNumbers.push(lineNumber);
		if (getIndent(lines[lineNumber - 1]) <= getIndent(lines[firstLineNumber - 1])) break;
	}
	return lineNumbers;
}

/** Returns the name of the function that contains `lineNumber`. */
function findEnclosingFunction(lines: string[], lineNumber: number): string | undefined {
	let indent = getIndent(lines[lineNumber - 1]);
	for (const index of $range(lineNumber - 1, 0, -1)) {
		if (index < lineNumber - 1 && getIndent(lines[index]) >= indent) continue;
		indent = getIndent(lines[index]);
		const name =
			lines[index].match("function%s+[%w_.:]-([%w_]+)%s*[(<]")[0] ??
			lines[index].match("([%w_]+)%s*=%s*function%s*[(<]")[0];
		if (name !== undefined) return name as string;
		// The result of a spawned function is discarded, so it is not the script's return value.
		if (lines[index].find("task%.%a+%(.*function")[0] !== undefined) return "(spawned)";
	}
	return undefined;
}

export interface DataFlow {
	taintedLines: Set<number>;
	/** The tainted lines that use a tainted value, as opposed to only being in a branch on one. */
	directUseLines: Set<number>;
	/** The tainted variables and fields that each line reads. */
	usedNamesByLine: Map<number, string[]>;
	/** The tainted globals, fields and functions. The empty string is the value that the script returns. */
	taintedNames: Set<string>;
}

interface LocalVariable {
	name: string;
	/** The variable goes out of scope at the first line with less indentation. */
	indent: number;
	isTainted: boolean;
}

/** Returns the variables that `line` declares: locals in its own block, and parameters and loop variables in the next. */
function getDeclarations(line: string, indent: number): LocalVariable[] {
	const declare = (list: unknown, scopeIndent: number): LocalVariable[] =>
		getIdentifiers(((list ?? "") as string).gsub(":[^,]*", "")[0]).map((name) => ({
			name,
			indent: scopeIndent,
			isTainted: false,
		}));
	const localList =
		line.find("^%s*local%s+function%s")[0] === undefined ? line.match("^%s*local%s+([%w_%s,:?]*)")[0] : undefined;
	const innerList = line.match("%f[%w_]function[^(]*(%b())")[0] ?? line.match("^%s*for%s+([%w_%s,]-)%s+in%s")[0];
	return [...declare(localList, indent), ...declare(innerList, indent + 1)];
}

/** `seedLines` are the numbers of the lines where the taint originates. `initialNames` are tainted from the start. */
export function traceDataFlow(lines: string[], seedLines: Set<number>, initialNames = new Set<string>()): DataFlow {
	const flow: DataFlow = {
		taintedLines: new Set(),
		directUseLines: new Set(),
		usedNamesByLine: new Map(),
		taintedNames: table.clone(initialNames),
	};
	if (seedLines.isEmpty() && initialNames.isEmpty()) return flow;
	// A script's top-level variables keep their taint in the second pass.
	const topLevelVariables = new Map<string, LocalVariable>();
	let variables: LocalVariable[] = [];
	const findVariable = (name: string): LocalVariable | undefined => {
		for (const index of $range(variables.size() - 1, 0, -1))
			if (variables[index].name === name) return variables[index];
		return undefined;
	};
	const isTainted = (name: string): boolean =>
		findVariable(name)?.isTainted ?? flow.taintedNames.has(getBareName(name));
	const taint = (name: string): void => {
		const variable = findVariable(name);
		if (variable !== undefined) variable.isTainted = true;
		else flow.taintedNames.add(getBareName(name));
	};
	// Two passes, because a function can be defined before the line that taints its inputs.
	for (const _ of $range(1, 2)) {
		let blockIndent = math.huge;
		/** The targets of an assignment that continues on the following lines. */
		let openAssignment: { targets: string[]; indent: number } | undefined;
		variables = [];
		lines.forEach((line, index) => {
			const indent = getIndent(line);
			if (indent === math.huge) return;
			// The condition of `until` is in the scope of the loop's body.
			const scopeIndent = line.find("^%s*until%s")[0] === undefined ? indent : math.huge;
			while ((variables[variables.size() - 1]?.indent ?? 0) > scopeIndent) variables.pop();
			if (indent <= blockIndent && line.find("^%s*else")[0] === undefined) blockIndent = math.huge;
			if (indent <= (openAssignment?.indent ?? -1)) openAssignment = undefined;
			const [targets, rest] = splitAssignment(line);
			const isDefinition = line.find("^%s*[local]*%s*function%s")[0] !== undefined;
			const usedNames = isDefinition ? [] : getIdentifiers(rest).filter(isTainted).map(getBareName);
			if (!usedNames.isEmpty()) flow.usedNamesByLine.set(index + 1, usedNames);
			const isUse = seedLines.has(index + 1) || !usedNames.isEmpty();
			const declarations = getDeclarations(line, indent);
			for (const declaration of declarations) {
				const key = `${index} ${declaration.name}`;
				if (declaration.indent === 0 && !topLevelVariables.has(key)) topLevelVariables.set(key, declaration);
				variables.push(topLevelVariables.get(key) ?? declaration);
			}
			const continuedTargets = openAssignment?.targets ?? [];
			const isCall =
				line.find("[=(]%s*$")[0] !== undefined || line.find("pcall%(function%(%)%s*$")[0] !== undefined;
			if (isCall && !targets.isEmpty()) openAssignment = { targets, indent };
			if (!isUse && blockIndent === math.huge) return;
			flow.taintedLines.add(index + 1);
			if (isUse) {
				flow.directUseLines.add(index + 1);
				if (targets.isEmpty()) continuedTargets.forEach(taint);
				if (hasWord(line, "for")) for (const variable of declarations) variable.isTainted = true;
			}
			// The value of a variable that is declared in a branch does not depend on the branch.
			if (isUse || line.find("^%s*local%s")[0] === undefined) targets.forEach(taint);
			if (hasWord(line, "return")) flow.taintedNames.add(findEnclosingFunction(lines, index + 1) ?? "");
			if (hasWord(line, "if") || hasWord(line, "elseif") || hasWord(line, "for") || seedLines.has(index + 1))
				blockIndent = math.min(blockIndent, indent);
		});
	}
	return flow;
}

function getBareName(identifier: string): string {
	return identifier.sub(1, 1) === "." ? identifier.sub(2) : identifier;
}
