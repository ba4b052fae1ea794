// Evaluates a condition in source text, given that a placeholder id equals no constant of the place.
import { hasWord } from "./data-flow";

/** Replaces a read of the id in an expression. */
const ID_TOKEN = "@";
const MAX_RESOLUTION_DEPTH = 4;
const NAME_PATTERN = "^[%a_][%w_.:]*$";

/** `true` and `false` follow from the id. The constants are the same for any id. */
type Value = boolean | "constantFalse" | "constantTrue" | undefined;

/** Returns the operands of `operator` that are outside all brackets. */
function splitOperands(expression: string, operator: string): string[] {
	let masked = expression;
	for (const pattern of ["%b()", "%b[]", "%b{}"]) [masked] = masked.gsub(pattern, (text) => "#".rep(text.size()));
	const [first, last] = masked.find(operator);
	return first === undefined
		? [expression]
		: [expression.sub(1, first - 1), ...splitOperands(expression.sub(last! + 1), operator)];
}

const trim = (text: string): string => text.match("^%s*(.-)[%s,;]*$")[0] as string;

/** Returns the expression that is assigned to `name`, or that the function `name` returns, if there is exactly one. */
function findDefinition(lines: string[], name: string): string | undefined {
	const expressions: string[] = [];
	lines.forEach((line, index) => {
		if (!hasWord(line, name)) return;
		const expression =
			line.find(`function%s+[%w_.:]-%f[%w_]${name}%(`)[0] === undefined
				? line.gsub(":%s[%w_?]+", "")[0].match(`%f[%w_]${name}%s*=([^=].*)`)[0]
				: (line.match("%sreturn%s(.*)%send%s*$")[0] ?? lines[index + 1]?.match("^%s*return%s(.*)")[0] ?? "");
		if (expression !== undefined) expressions.push(expression as string);
	});
	return expressions.size() === 1 ? trim(expressions[0]) : undefined;
}

export class IdConditions {
	/** `modules` has the lines of each module that reads the id and that the script names. */
	constructor(
		private readonly lines: string[],
		private readonly idPattern: string,
		private readonly modules: string[][],
		private readonly isStudio: boolean,
	) {}

	/** Returns nil unless the id decides `condition`. */
	evaluateCondition(condition: string): boolean | undefined {
		const value = this.evaluateExpression(condition, this.lines, 0);
		return typeIs(value, "boolean") ? value : undefined;
	}

	private evaluateExpression(text: string, lines: string[], depth: number): Value {
		const expression = trim(text.gsub(this.idPattern, ID_TOKEN)[0]);
		const evaluate = (operand: string): Value => this.evaluateExpression(operand, lines, depth);
		for (const [operator, decisiveValue] of [
			["or", true],
			["and", false],
		] as const) {
			const operands = splitOperands(expression, `%f[%w_]${operator}%f[^%w_]`);
			if (operands.size() === 1) continue;
			const values = operands.map((operand) => evaluate(operand) ?? "unknown");
			if (values.includes(decisiveValue)) return decisiveValue;
			const neutralConstant = decisiveValue ? "constantFalse" : "constantTrue";
			const isNeutral = values.every((value) => value === !decisiveValue || value === neutralConstant);
			return isNeutral && values.includes(!decisiveValue) ? !decisiveValue : undefined;
		}
		const [left, right] = splitOperands(expression, "[=~]=").map(trim) as [string, string?];
		if (right !== undefined) {
			const isEquality = splitOperands(expression, "==").size() > 1;
			if (right === "nil") return evaluate(left) === false ? isEquality : undefined;
			const isMismatch = (id: string, other: string): boolean =>
				this.isId(id, lines) && this.isOtherConstant(other, lines);
			return isMismatch(left, right) || isMismatch(right, left) ? !isEquality : undefined;
		}
		const [negated] = expression.match("^not%f[^%w_](.*)");
		if (negated !== undefined) {
			const value = evaluate(negated as string);
			return typeIs(value, "boolean") ? !value : value === "constantFalse" ? "constantTrue" : undefined;
		}
		if (expression.find("^%b()$")[0] !== undefined) return evaluate(expression.sub(2, -2));
		if (expression.find(":IsStudio%(%)$")[0] !== undefined) return this.isStudio ? "constantTrue" : "constantFalse";
		for (const lookupPattern of ["^table%.find%((.*),([^,]*)%)$", "^(.*)%[(.-)%]$"]) {
			const [collection, key] = expression.match(lookupPattern) as LuaTuple<[string?, string?]>;
			if (key === undefined || !this.isId(trim(key), lines)) continue;
			return this.isOtherConstant(trim(collection!), lines) ? false : undefined;
		}
		const definition = depth < MAX_RESOLUTION_DEPTH ? this.resolveName(expression, lines) : undefined;
		return definition && this.evaluateExpression(definition[0], definition[1], depth + 1);
	}

	private resolveName(expression: string, lines: string[]): [expression: string, lines: string[]] | undefined {
		const [path] = expression.gsub("%(%)$", "");
		const name = path.match("[%a_][%w_]*$")[0] as string | undefined;
		if (name === undefined || path.find(NAME_PATTERN)[0] === undefined) return undefined;
		for (const candidateLines of name === path ? [lines] : [lines, ...this.modules]) {
			const definition = findDefinition(candidateLines, name);
			if (definition !== undefined) return [definition, candidateLines];
		}
		return undefined;
	}

	private isId(expression: string, lines: string[]): boolean {
		if (expression === ID_TOKEN || expression === `tostring(${ID_TOKEN})`) return true;
		return this.resolveName(expression, lines)?.[0].find(`^${this.idPattern}$`)[0] !== undefined;
	}

	/** A constant is a literal, or is rooted in a top-level variable. The placeholders are 0 and 1, so those are excluded. */
	private isOtherConstant(expression: string, lines: string[]): boolean {
		const definition = this.resolveName(expression, lines)?.[0] ?? expression;
		const number = tonumber(definition.gsub('[_"]', "")[0]);
		if (number !== undefined) return number > 1;
		if (definition.find(this.idPattern)[0] !== undefined || definition.find("^{%s*}$")[0] !== undefined)
			return false;
		if (expression.find("^%(?%b{}%)?$")[0] !== undefined) return expression.find(`%f[%w]1%f[%W]`)[0] === undefined;
		const isPath = expression.gsub("%b[]", "")[0].find(NAME_PATTERN)[0] !== undefined;
		if (!isPath || hasWord(expression, "UserId")) return false;
		const declarationPattern = `^local%s[%w_%s,]-%f[%w_]${expression.match("^[%w_]+")[0]}%f[^%w_].*=`;
		return lines.some(
			(line) =>
				line.find(declarationPattern)[0] !== undefined && line.find("^local%s+function%s")[0] === undefined,
		);
	}
}
