// Lune cannot interrupt a script, so each loop is instrumented with code that counts its steps. Line numbers are preserved.
import { MAX_NESTING_DEPTH } from "../host/nesting";

/** A loop counts this many iterations in a local variable, which is cheap, before it updates the step meter. */
const ITERATIONS_PER_REPORT = 16;
/** An iteration of a loop without a visible exit or yield costs more steps, so that the loop times out sooner. */
const EXITLESS_ITERATION_STEPS = 300;
const EXIT_KEYWORDS = new Set(["break", "return", "error", "yield", "wait", "Wait"]);
const CALL_STEPS = 4;
const COUNT_UNBOUNDED_ITERATIONS = ` __steps[3] += ${ITERATIONS_PER_REPORT}`;

function generateStepCharge(steps: number): string {
	return ` __steps[1] -= ${steps} __steps[2] += ${steps}`;
}

function generateWatchdogCheck(line: number, chargeCode: string): string {
	return `${chargeCode} if __steps[1] < 0 then __checkWatchdog(${line}) end `;
}

/** Inserted before each loop. It charges for the iterations that a short loop never reports. */
const LOOP_PROLOGUE = `${generateStepCharge(ITERATIONS_PER_REPORT / 2)} local __iterations = ${ITERATIONS_PER_REPORT} `;
const CHARGE_CODE_BY_KIND = {
	call: generateStepCharge(CALL_STEPS),
	bounded: generateStepCharge(ITERATIONS_PER_REPORT),
	unbounded: generateStepCharge(ITERATIONS_PER_REPORT) + COUNT_UNBOUNDED_ITERATIONS,
	withoutExit: ` __steps[1] -= ${EXITLESS_ITERATION_STEPS * ITERATIONS_PER_REPORT}${COUNT_UNBOUNDED_ITERATIONS}`,
};

function generateIterationCheck(line: number, kind: keyof typeof CHARGE_CODE_BY_KIND): string {
	return ` __iterations -= 1 if __iterations == 0 then __iterations = ${ITERATIONS_PER_REPORT}${generateWatchdogCheck(line, CHARGE_CODE_BY_KIND[kind])}end `;
}

/** Returns the end position of the string literal that opens at `startPosition`. */
function findQuoteEnd(source: string, startPosition: number, quote: string, depth = 0): number {
	const specialPattern = quote === "`" ? "[\\`{]" : `[\\${quote}]`;
	let [position] = source.find(specialPattern, startPosition + 1);
	while (position !== undefined) {
		const character = source.sub(position, position);
		if (character === quote) return position;
		[position] = source.find(
			specialPattern,
			(character === "{" ? findBracesEnd(source, position, depth + 1) : position + 1) + 1,
		);
	}
	return source.size();
}

/** Returns the end position of the interpolated expression that opens at `startPosition`. */
function findBracesEnd(source: string, startPosition: number, depth: number): number {
	// Luau's parser rejects such a source.
	if (depth > MAX_NESTING_DEPTH) return source.size();
	let [position] = source.find("[{}\"'`]", startPosition + 1);
	while (position !== undefined) {
		const character = source.sub(position, position);
		if (character === "}") return position;
		[position] = source.find(
			"[{}\"'`]",
			(character === "{"
				? findBracesEnd(source, position, depth + 1)
				: findQuoteEnd(source, position, character, depth)) + 1,
		);
	}
	return source.size();
}

/** Returns the end position of the string or comment that opens at `startPosition`, or `startPosition` if none does. */
function findLiteralEnd(source: string, startPosition: number): number {
	const firstCharacter = source.sub(startPosition, startPosition);
	if (firstCharacter !== "-" && firstCharacter !== "[") return findQuoteEnd(source, startPosition, firstCharacter);
	const isComment = source.sub(startPosition, startPosition + 1) === "--";
	if (firstCharacter === "-" && !isComment) return startPosition;
	const [level] = source.match("^%[(=*)%[", isComment ? startPosition + 2 : startPosition);
	if (level === undefined && !isComment) return startPosition;
	return source.find(level === undefined ? "\n" : `]${level}]`, startPosition, true)[1] ?? source.size();
}

/** Returns `source` with its strings and comments replaced by spaces. */
function blankLiterals(source: string): string {
	const segments: string[] = [];
	let copiedLength = 0;
	let [position] = source.find("[\"'`%[%-]");
	while (position !== undefined) {
		const last = findLiteralEnd(source, position);
		if (last > position) {
			segments.push(source.sub(copiedLength + 1, position - 1), " ".rep(last - position + 1));
			copiedLength = last;
		}
		[position] = source.find("[\"'`%[%-]", last + 1);
	}
	return segments.join("") + source.sub(copiedLength + 1);
}

/** Returns whether the loop body that begins at `startPosition` has no exit keyword. If uncertain, it returns false. */
function hasNoExit(code: string, startPosition: number): boolean {
	let depth = 1;
	for (const [word] of code.sub(startPosition).gmatch("[%w_]+")) {
		if (EXIT_KEYWORDS.has(word as string)) return false;
		if (word === "do" || word === "if" || word === "function") depth++;
		else if (word === "end" && --depth === 0) return true;
	}
	return false;
}

/** For roblox-ts output, in which every loop that needs instrumentation begins its line. */
function findLastLoopHeaderEnd(source: string): number {
	let last = 0;
	for (const keyword of ["while ", "repeat", "for "]) {
		let [position] = source.find(keyword, 1, true);
		while (position !== undefined) {
			const beginsLine = "\t\n".find(source.sub(position - 1, position - 1), 1, true)[0] !== undefined;
			const isInstrumented =
				beginsLine && (keyword !== "for " || source.find("^for [%w_]+ =", position)[0] !== undefined);
			if (isInstrumented) last = math.max(last, source.find("do\n", position, true)[1] ?? source.size());
			[position] = source.find(keyword, position + 1, true);
		}
	}
	return last;
}

const NAMED_FUNCTION_PATTERN = "^%s+[%a_][%w_.:]*[^(]*%b()()%s*(:?)";

/**
 * Instruments each loop, and each named function, because recursion can run forever at a bounded depth. With `isFromTypeScript`,
 * functions and generic for loops are skipped: roblox-ts generates many of both, and its infinite loops are of other kinds.
 */
export function instrumentLoops(source: string, isFromTypeScript: boolean): string {
	// Most roblox-ts modules have no such loop, and the others need scanning only up to their last loop.
	const length = isFromTypeScript ? findLastLoopHeaderEnd(source) : source.size();
	if (length === 0) return source;
	const code = blankLiterals(source.sub(1, length));
	// roblox-ts compiles many counting loops to `while`.
	const whileLoopKind = isFromTypeScript ? "bounded" : "unbounded";
	const segments: string[] = [];
	/** The check to insert for each loop whose `do` has not been reached. */
	const pendingChecks: string[] = [];
	let [copiedLength, line, lineEnd] = [0, 0, 0];
	/** A function with a return type is instrumented at its returns, because finding the end of the type would need a parser. */
	let typedFunctionLine: number | undefined;

	function advanceToLine(position: number): number {
		for (; lineEnd < position; line++) lineEnd = source.find("\n", lineEnd + 1, true)[0] ?? math.huge;
		return line;
	}
	function insertCode(insertPosition: number, text: string): void {
		if (insertPosition <= copiedLength) return;
		segments.push(source.sub(copiedLength + 1, insertPosition - 1), text);
		copiedLength = insertPosition - 1;
	}

	for (const [first, word, last] of code.gmatch("%f[%w_]()([dfrw]%l+)%f[^%w_]()")) {
		const [start, after] = [first as number, last as number];
		if (word === "do") {
			insertCode(after, pendingChecks.pop() ?? "");
		} else if (word === "for" && isFromTypeScript && code.find("^%s+[%w_]+%s*=", after)[0] === undefined) {
			pendingChecks.push("");
		} else if (word === "for" || word === "while") {
			const [, headerEnd] = code.find("^%s*%(?true%)?%s*do", after);
			const isEndless = headerEnd !== undefined && hasNoExit(code, headerEnd + 1);
			insertCode(start, LOOP_PROLOGUE);
			pendingChecks.push(
				generateIterationCheck(
					advanceToLine(after),
					word === "for" ? "bounded" : isEndless ? "withoutExit" : whileLoopKind,
				),
			);
		} else if (word === "repeat") {
			insertCode(start, LOOP_PROLOGUE);
			insertCode(after, generateIterationCheck(advanceToLine(after), whileLoopKind));
		} else if (word === "function" && !isFromTypeScript) {
			const [bodyStart, colon] = code.match(NAMED_FUNCTION_PATTERN, after);
			if (bodyStart !== undefined) typedFunctionLine = colon === ":" ? advanceToLine(after) : undefined;
			if (colon === "")
				insertCode(bodyStart as number, generateWatchdogCheck(advanceToLine(after), CHARGE_CODE_BY_KIND.call));
		} else if (word === "return" && typedFunctionLine !== undefined) {
			insertCode(start, generateWatchdogCheck(typedFunctionLine, CHARGE_CODE_BY_KIND.call));
		}
	}
	return segments.join("") + source.sub(copiedLength + 1);
}
