// Formats one function, signal or type of the API reference as Markdown.
import ts from "typescript";

import {
	type DocComment,
	findLiteralDescription,
	getSourceDirectory,
	readDocComment,
	readDocumentedUnions,
} from "./doc-comments.ts";
import type { LuauTranslator } from "./luau-types.ts";
import { getPublicMembers, getTypeArguments, isOptional, isSignal, type PublicApi } from "./public-api.ts";

const SIDE_PREFIX = /^(Server|Client|Both sides)\. \S/;

function formatTable(header: string[], rows: string[][]): string {
	if (rows.length === 0) return "";
	const lines = [header, header.map(() => "---"), ...rows];
	return lines.map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`).join("\n");
}

function getUnionMembers(type: ts.Type): readonly ts.Type[] {
	return type.isUnion() ? type.types : [type];
}

function getStringLiterals(type: ts.Type): string[] {
	return getUnionMembers(type).flatMap((member) => (member.isStringLiteral() ? [member.value] : []));
}

function isOutcomeType(type: ts.Type): boolean {
	return type.isUnion() && type.types.every((member) => member.getProperty("ok") !== undefined);
}

export function isCallableOrSignal(type: ts.Type): boolean {
	return type.getCallSignatures().length > 0 || type.getProperty("Connect") !== undefined;
}

export class SectionFormatter {
	/** One message for each required doc comment or tag that is missing. */
	readonly omissions = new Set<string>();
	private readonly checker: ts.TypeChecker;
	private readonly translator: LuauTranslator;
	private readonly unions;

	constructor({ program, checker }: PublicApi, translator: LuauTranslator) {
		this.checker = checker;
		this.translator = translator;
		this.unions = readDocumentedUnions(program);
	}

	/** `path` is the member as a caller writes it: `Show.direct` in a feature's table, or `Party:kick` for a method. */
	formatMember(path: string, member: ts.Symbol, isFeatureMember: boolean): string {
		const type = this.checker.getTypeOfSymbol(member);
		const comment = readDocComment(this.checker, member);
		if (isFeatureMember && !SIDE_PREFIX.test(comment.description))
			this.omissions.add(`${path}: start the doc comment with "Server.", "Client." or "Both sides."`);
		const signature = type.getCallSignatures().at(-1);
		const directory = getSourceDirectory(member.declarations![0]);
		const [declaration, ...details] =
			signature === undefined
				? [this.formatSignal(path, type)]
				: this.formatFunction(path, signature, comment, directory);
		const description = this.requireText(comment.description, `${path}: description`);
		const blocks = [
			`### ${path}`,
			`\`\`\`text\n${declaration}\n\`\`\``,
			description,
			...details,
			this.formatExample(path, comment),
		];
		return blocks.filter((block) => block !== "").join("\n\n");
	}

	/** Lists the fields of a table type, or the values of a string union. Any other type is shown as Luau. */
	formatType(name: string, type: ts.Type, source: string): string {
		const symbol = (type.aliasSymbol ?? type.getSymbol())!;
		const directory = getSourceDirectory(symbol.declarations![0]);
		const members = getUnionMembers(type);
		const isRecord = members.every(
			(member) =>
				member.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
				!this.checker.isArrayLikeType(member) &&
				member.getCallSignatures().length === 0,
		);
		let blocks = [`\`\`\`text\n${source}\n\`\`\``];
		if (isOutcomeType(type)) blocks = this.formatOutcome(members, directory);
		else if (isRecord) blocks = [this.formatFields(members)];
		else if (members.every((member) => member.isStringLiteral()))
			blocks = [this.formatLiterals("Value", getStringLiterals(type), directory)];
		const { description } = readDocComment(this.checker, symbol);
		return [`### ${name}`, description, ...blocks].filter((block) => block !== "").join("\n\n");
	}

	private requireText(text: string | undefined, label: string): string {
		if (text === undefined || text === "") this.omissions.add(`${label} is missing`);
		return text ?? "";
	}

	private formatSignal(path: string, type: ts.Type): string {
		const [argumentsType] = getTypeArguments(this.checker, type);
		const handler = isSignal(type) ? undefined : argumentsType?.getCallSignatures()[0];
		if (handler !== undefined) return `${path}:Connect(function(${this.formatParameters(handler)}) end)`;
		const labels = (argumentsType as ts.TupleTypeReference | undefined)?.target?.labeledElementDeclarations;
		const parameters = getTypeArguments(this.checker, argumentsType).map((element, index) => {
			const label = labels?.[index]?.name.getText();
			return (label === undefined ? "" : `${label}: `) + this.translator.translate(element);
		});
		return `${path}:Connect(function(${parameters.join(", ")}) end)`;
	}

	private formatParameters({ parameters }: ts.Signature): string {
		const formatParameter = (parameter: ts.Symbol): string => {
			const type = this.checker.getTypeOfSymbol(parameter);
			const fullType = isOptional(parameter) ? this.checker.getNullableType(type, ts.TypeFlags.Undefined) : type;
			return `${parameter.name}: ${this.translator.translate(fullType)}`;
		};
		return parameters.map(formatParameter).join(", ");
	}

	/** Returns the signature, followed by the blocks for the parameters, the return value and the failure reasons. */
	private formatFunction(path: string, signature: ts.Signature, comment: DocComment, directory: string): string[] {
		const returnType = signature.getReturnType();
		const cases = getUnionMembers(returnType);
		const isOutcome = isOutcomeType(returnType);
		const translated = this.translator.translateReturnType(returnType);
		// A named outcome of the same feature has its own section, which many functions may share.
		const alias = this.translator.definitions.has(translated) ? returnType.aliasSymbol : undefined;
		const hasSection = alias !== undefined && getSourceDirectory(alias.declarations![0]) === directory;
		const luauType = isOutcome && !hasSection ? "Outcome" : translated;
		const parameterLines = signature.parameters.map(
			({ name }) => `- \`${name}\`: ${this.requireText(comment.parameters.get(name), `${path}: @param ${name}`)}`,
		);
		const declaration = `${path}(${this.formatParameters(signature)})`;
		if (luauType === "nil") return [declaration, parameterLines.join("\n")];
		const formatReasons = (): string[] =>
			hasSection
				? [`**Failure reasons:** see [${translated}](#${translated.toLowerCase()}).`]
				: this.formatOutcome(cases, directory);
		const returns = `**Returns:** ${this.requireText(comment.returns, `${path}: @returns`)}`;
		return [
			`${declaration}: ${luauType}`,
			parameterLines.join("\n"),
			returns,
			...(isOutcome ? formatReasons() : []),
		];
	}

	private formatOutcome(cases: readonly ts.Type[], directory: string): string[] {
		const { failures = [], successes = [] } = Object.groupBy(cases, (member) =>
			member.getProperty("reason") === undefined ? "successes" : "failures",
		);
		const reasons = failures.flatMap((member) =>
			getStringLiterals(this.checker.getTypeOfSymbol(member.getProperty("reason")!)),
		);
		return [this.formatFields(successes, "ok"), this.formatLiterals("Failure reason", reasons, directory)];
	}

	private formatLiterals(header: string, literals: string[], directory: string): string {
		const rows = [...new Set(literals)].sort().map((literal) => {
			const description = findLiteralDescription(this.unions, literal, literals, directory);
			return [
				`\`"${literal}"\``,
				header === "Value"
					? (description ?? "")
					: this.requireText(description, `${directory}: the description of the reason "${literal}"`),
			];
		});
		const isDescribed = rows.some(([, description]) => description !== "");
		return isDescribed ? formatTable([header, "Meaning"], rows) : rows.map(([literal]) => literal).join(", ");
	}

	/** Merges the fields of `records`. A field that one of them lacks is optional. Methods and signals have their own sections. */
	private formatFields(records: readonly ts.Type[], omittedName?: string): string {
		const { checker, translator } = this;
		const fields = Map.groupBy(
			records
				.flatMap((record) => getPublicMembers(checker, record))
				.filter((member) => member.name !== omittedName && !isObjectMember(checker, member)),
			({ name }) => name,
		);
		const rows = [...fields].map(([name, symbols]) => {
			const types = symbols.map((symbol) => translator.translate(checker.getTypeOfSymbol(symbol)));
			const requiredTypes = [...new Set(types.map((type) => type.replace(/\?$/, "")))];
			const canBeNil = symbols.length < records.length || types.some((type) => type.endsWith("?"));
			const suffix = canBeNil && !requiredTypes.includes("any") ? "?" : "";
			const descriptions = new Set(symbols.map((symbol) => readDocComment(checker, symbol).description));
			return [`\`${name}\``, `\`${requiredTypes.join(" | ")}${suffix}\``, [...descriptions].join(" ").trim()];
		});
		return formatTable(["Field", "Type", "Description"], rows);
	}

	private formatExample(path: string, { description, example }: DocComment): string {
		const source = this.requireText(example, `${path}: @example`);
		const context = source.startsWith("-- Scene module")
			? "scene"
			: description.startsWith("Client.")
				? "client"
				: "server";
		return `\`\`\`lua example ${context}\n${source}\n\`\`\``;
	}
}

/** Returns whether `member` is a method or a signal of an object, as opposed to a data field or a callback. */
export function isObjectMember(checker: ts.TypeChecker, member: ts.Symbol): boolean {
	return (member.flags & ts.SymbolFlags.Method) !== 0 || isSignal(checker.getTypeOfSymbol(member));
}
