// Reads the framework's public API with the TypeScript compiler.
import ts from "typescript";

import { resolveFromRoot, ROOT } from "../lib/paths.ts";

export interface PublicApi {
	program: ts.Program;
	checker: ts.TypeChecker;
	/** The exported values, such as Sequencer. */
	values: Array<[name: string, type: ts.Type]>;
}

export function readPublicApi(): PublicApi {
	const { config } = ts.readConfigFile(resolveFromRoot("tsconfig.json"), ts.sys.readFile) as { config: unknown };
	const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
	const entry = resolveFromRoot("framework", "src", "index.ts");
	const program = ts.createProgram([entry], options);
	const checker = program.getTypeChecker();
	const moduleType = checker.getTypeOfSymbol(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!);
	return {
		program,
		checker,
		values: getPublicMembers(checker, moduleType).map((member) => [member.name, checker.getTypeOfSymbol(member)]),
	};
}

export function isDeclaredInProject(symbol: ts.Symbol | undefined): boolean {
	return (
		symbol?.declarations?.some((declaration) => !declaration.getSourceFile().fileName.includes("node_modules")) ===
		true
	);
}

/** Returns the public members of `type`, sorted by name. */
export function getPublicMembers(checker: ts.TypeChecker, type: ts.Type): ts.Symbol[] {
	const isHidden = (declaration: ts.Declaration): boolean =>
		(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
	return checker
		.getPropertiesOfType(type)
		.filter((member) => member.declarations?.some(isHidden) !== true && !member.name.startsWith("_"))
		.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Returns the symbol of the project's alias, interface or class that names `type`, if any. */
export function getProjectTypeSymbol(type: ts.Type): ts.Symbol | undefined {
	const symbol = type.aliasSymbol ?? type.getSymbol();
	const isType =
		symbol !== undefined &&
		(symbol.flags & (ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Interface | ts.SymbolFlags.Class)) !== 0;
	return isType && isDeclaredInProject(symbol) ? symbol : undefined;
}

export function isSignal(type: ts.Type): boolean {
	return getProjectTypeSymbol(type)?.name === "ReadonlySignal";
}

export function isOptional(member: ts.Symbol): boolean {
	const declaration = member.valueDeclaration;
	if (declaration !== undefined && ts.isParameter(declaration))
		return (declaration.questionToken ?? declaration.initializer) !== undefined;
	return (member.flags & ts.SymbolFlags.Optional) !== 0;
}

export function getTypeArguments(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
	const isReference =
		type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
	return type.aliasTypeArguments ?? (isReference ? checker.getTypeArguments(type as ts.TypeReference) : []);
}
