// The public API as lines of text, one for each name that a game can depend on.
import ts from "typescript";

import {
	isOptional,
	isDeclaredInProject,
	getPublicMembers,
	getProjectTypeSymbol,
	type PublicApi,
	getTypeArguments,
} from "./public-api.ts";

const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;

export function generateSnapshot({ checker, values }: PublicApi): string[] {
	const lines = new Set<string>();
	const visited = new Set<ts.Type>();
	const emittedSymbols = new Set<ts.Symbol>();

	/** Finds the project's named types inside `type`, and emits each once. */
	function visitType(type: ts.Type): void {
		if (visited.has(type)) return;
		visited.add(type);
		getTypeArguments(checker, type).forEach(visitType);
		const name = getProjectTypeSymbol(type);
		if (name !== undefined) {
			if (emittedSymbols.has(name)) return;
			emittedSymbols.add(name);
			addLines(`type ${name.name}`, checker.getDeclaredTypeOfSymbol(name), true);
		} else {
			visitChildren(type);
		}
	}

	function visitChildren(type: ts.Type): void {
		if (type.isUnionOrIntersection()) return type.types.forEach(visitType);
		for (const signature of type.getCallSignatures()) {
			for (const parameter of signature.parameters) visitType(checker.getTypeOfSymbol(parameter));
			visitType(signature.getReturnType());
		}
		if (isDeclaredInProject(type.getSymbol()))
			for (const member of getPublicMembers(checker, type)) visitType(checker.getTypeOfSymbol(member));
	}

	/** Adds a line for each member or union alternative, so that adding one changes no existing line. */
	function addLines(path: string, type: ts.Type, isDefinition: boolean): void {
		const shouldExpand = isDefinition || getProjectTypeSymbol(type) === undefined;
		if (isDefinition && type.isUnion()) {
			for (const alternative of type.types) addLine(`${path} |`, alternative);
		} else if (shouldExpand && isDeclaredInProject(type.getSymbol()) && type.getCallSignatures().length === 0) {
			for (const member of getPublicMembers(checker, type)) {
				addLines(
					`${path}.${member.name}${isOptional(member) ? "?" : ""}`,
					checker.getTypeOfSymbol(member),
					false,
				);
			}
		} else if (isDefinition) {
			lines.add(`${path} = ${checker.typeToString(type, undefined, FORMAT | ts.TypeFormatFlags.InTypeAlias)}`);
			visitChildren(type);
		} else {
			addLine(`${path}:`, type);
		}
	}

	function addLine(label: string, type: ts.Type): void {
		lines.add(`${label} ${sortUnions(checker.typeToString(type, undefined, FORMAT))}`);
		visitType(type);
	}

	for (const [name, type] of values) addLines(name, type, false);
	return [...lines].sort();
}

/** The compiler prints a union's members in the order in which it first met them anywhere. */
function sortUnions(text: string): string {
	return text.replace(/("[^"]*"|[\w.]+(\[\])?)( \| ("[^"]*"|[\w.]+(\[\])?))+(?![\w.<])/g, (union) =>
		union.split(" | ").sort().join(" | "),
	);
}
