// Translates the public API's TypeScript types to Luau types.
import ts from "typescript";

import { getSourceDirectory } from "./doc-comments.ts";
import {
	isOptional,
	isSignal,
	isDeclaredInProject,
	getPublicMembers,
	getProjectTypeSymbol,
	type PublicApi,
	getTypeArguments,
} from "./public-api.ts";

const KEYWORDS = /^(and|do|else|end|for|function|if|in|local|nil|not|or|repeat|return|then|until|while)$/;

/** An array or a map, as opposed to a table with named fields. */
const COLLECTION = /^\{ (?!\w+: )/;
const MIXED_ARRAY = "{ any }";

export interface LuauDefinition {
	type: ts.Type;
	source: string;
}

export interface LuauTranslator {
	/** The fields of the Showrunner table, each as `Name: type`. */
	features: string[];
	/** Every named type that the features use, by its Luau name. */
	definitions: Map<string, LuauDefinition>;
	translate: (type: ts.Type) => string;
	translateReturnType: (type: ts.Type) => string;
}

/** Returns whether `type` is a named or anonymous table type of this project. */
function isTable(type: ts.Type): boolean {
	const symbol = type.getSymbol();
	return symbol === undefined || isDeclaredInProject(symbol) || symbol.name.startsWith("__");
}

function formatKey(name: string): string {
	return KEYWORDS.test(name) ? `["${name}"]` : name;
}

function formatUnion(types: string[]): string {
	const parts = new Set(types);
	const mayBeNil = parts.delete("nil");
	// Luau cannot iterate over a union of arrays or maps.
	const collectionCount = [...parts].filter((part) => COLLECTION.test(part)).length;
	// Within a union, Luau infers an array's element type from its first element only.
	if (parts.has("any") || collectionCount > 1 || (parts.has(MIXED_ARRAY) && parts.size > 1)) return "any";
	if (parts.has("true") && parts.delete("false")) parts.add("boolean").delete("true");
	const sorted = [...parts].sort().map((part) => (part.startsWith("(") ? `(${part})` : part));
	if (!mayBeNil) return sorted.join(" | ");
	return sorted.length === 1 ? `${sorted[0]}?` : [...sorted, "nil"].join(" | ");
}

export function createLuauTranslator({ checker, values }: PublicApi): LuauTranslator {
	const definitions = new Map<string, LuauDefinition>();
	const names = new Map<ts.Symbol, string>();
	const typesInProgress = new Set<ts.Type>();

	/** Luau's arrays are invariant, so it would reject an array of Players for an array of Players and ids. */
	function translateArray(element: ts.Type): string {
		const isMixed = element.isUnion() && !(element.flags & ts.TypeFlags.Boolean) && !isOutcome(element);
		// Translated even if unused, so that the types which it names are exported.
		const translated = translate(element);
		return isMixed ? MIXED_ARRAY : `{ ${translated} }`;
	}

	function isOutcome({ types }: ts.UnionType): boolean {
		return types.every((part) => part.getProperty("ok") !== undefined);
	}

	function isRecord(type: ts.Type): boolean {
		if (type.isIntersection()) return type.types.every(isTable);
		const isObject = (type.flags & ts.TypeFlags.Object) !== 0 && !checker.isTupleType(type);
		return isObject && isTable(type) && type.getCallSignatures().length === 0;
	}

	function getMemberNames(records: ts.Type[]): string[] {
		return [
			...new Set(records.flatMap((record) => getPublicMembers(checker, record).map(({ name }) => name))),
		].sort();
	}

	/** Luau rejects correct table literals for a union of tables, so they are merged into one with optional fields. */
	function mergeRecords(records: ts.Type[]): string {
		if (records.some((record) => typesInProgress.has(record))) return "any";
		for (const record of records) typesInProgress.add(record);
		const fields = getMemberNames(records).map((name) => {
			const parts = records.flatMap((record) => {
				const member = record.getProperty(name);
				const type = member === undefined ? checker.getUndefinedType() : checker.getTypeOfSymbol(member);
				return type.isUnion() ? type.types : [type];
			});
			return `${formatKey(name)}: ${formatUnion(parts.map(translate))}`;
		});
		for (const record of records) typesInProgress.delete(record);
		return `{ ${fields.join(", ")} }`;
	}

	/** Each case has the other's fields as nil, so that `outcome.reason` may be read before `ok` has been tested. */
	function translateOutcomes(records: ts.Type[]): string[] {
		const names = getMemberNames(records);
		return records.map((record) =>
			translateTable(
				record,
				names.filter((name) => record.getProperty(name) === undefined),
			),
		);
	}

	function translateExternal(type: ts.Type, symbol: ts.Symbol): string {
		const [first, second] = getTypeArguments(checker, type);
		if (/^(Readonly)?Array$/.test(symbol.name)) return translateArray(first);
		if (/^(Readonly)?Map$/.test(symbol.name)) return `{ [${translate(first)}]: ${translate(second)} }`;
		if (/^(Readonly)?Set$/.test(symbol.name)) return `{ [${translate(first)}]: boolean }`;
		if (type.getProperty("EnumType") !== undefined) return "EnumItem";
		const isEngineType =
			symbol.declarations?.some((declaration) =>
				declaration.getSourceFile().fileName.includes("@rbxts/types"),
			) === true;
		const isNominal =
			type.getProperties().some(({ name }) => name.startsWith("_nominal_")) ||
			symbol.name.startsWith("RBXScript");
		return isEngineType && isNominal ? symbol.name : "any";
	}

	function translateUnion(type: ts.UnionType): string {
		const records = type.types.filter(isRecord);
		if (records.length < 2) return formatUnion(type.types.map(translate));
		const others = type.types.filter((part) => !isRecord(part)).map(translate);
		const hasOk = records.every((record) => record.getProperty("ok") !== undefined);
		return formatUnion([...(hasOk ? translateOutcomes(records) : [mergeRecords(records)]), ...others]);
	}

	function translateReturnType(returned: ts.Type): string {
		// A callback whose result is only forwarded may also return nothing.
		if (returned.getProperty("_nominal_LuaTuple") !== undefined || returned.flags & ts.TypeFlags.Unknown)
			return "...any";
		if (returned.isUnion() && returned.types.some((part) => part.isTypeParameter())) return "...any";
		if (!(returned.flags & ts.TypeFlags.TypeParameter)) return translate(returned);
		// A TypeScript caller supplies this type, such as an environment's children. A Luau caller cannot.
		return checker.getBaseConstraintOfType(returned)?.getSymbol() === undefined ? "...any" : "any";
	}

	function translateSignature(signature: ts.Signature, isMethod: boolean): string {
		const parameters = signature.parameters.flatMap((parameter) => {
			const type = checker.getTypeOfSymbol(parameter);
			if ((parameter.valueDeclaration as ts.ParameterDeclaration | undefined)?.dotDotDotToken !== undefined) {
				return checker.isTupleType(type) ? getTypeArguments(checker, type).map(translate) : ["...any"];
			}
			const translated = translate(
				isOptional(parameter) ? checker.getNullableType(type, ts.TypeFlags.Undefined) : type,
			);
			return [
				KEYWORDS.test(parameter.name) || parameter.name.startsWith("_")
					? translated
					: `${parameter.name}: ${translated}`,
			];
		});
		const returned = signature.getReturnType();
		const results = translateReturnType(returned);
		return `(${[...(isMethod ? ["self: any"] : []), ...parameters].join(", ")}) -> ${results === "nil" ? "()" : results}`;
	}

	function translateTable(type: ts.Type, nilFields: string[] = []): string {
		const fields = getPublicMembers(checker, type).map((member) => {
			const memberType = checker.getTypeOfSymbol(member);
			const signature = memberType.getCallSignatures().at(-1);
			const isMethod = (member.flags & ts.SymbolFlags.Method) !== 0 && signature !== undefined;
			return `${formatKey(member.name)}: ${isMethod ? translateSignature(signature, true) : translate(memberType)}`;
		});
		fields.push(...nilFields.map((name) => `${formatKey(name)}: nil`));
		const indexed = type.getStringIndexType();
		if (indexed !== undefined) fields.push(`[string]: ${translate(indexed)}`);
		return `{ ${fields.join(", ")} }`;
	}

	function expandType(type: ts.Type): string {
		if (type.isUnion()) return translateUnion(type);
		if (checker.isTupleType(type)) return "{ any }";
		if (type.isIntersection() && type.types.every((part) => part.getCallSignatures().length > 0))
			return type.types.map((overload) => `(${expandType(overload)})`).join(" & ");
		const signature = type.getCallSignatures().at(-1);
		if (signature !== undefined) return translateSignature(signature, false);
		const symbol = type.getSymbol();
		if (symbol !== undefined && !isDeclaredInProject(symbol) && !symbol.name.startsWith("__"))
			return translateExternal(type, symbol);
		return type.isIntersection() && !type.types.every(isTable) ? "any" : translateTable(type);
	}

	function translate(type: ts.Type): string {
		const { TypeFlags } = ts;
		if (type.flags & (TypeFlags.Void | TypeFlags.Undefined)) return "nil";
		if (type.isStringLiteral()) return JSON.stringify(type.value);
		if (type.flags & TypeFlags.StringLike) return "string";
		if (type.flags & TypeFlags.NumberLike) return "number";
		if (type.flags & TypeFlags.BooleanLike) return checker.typeToString(type);
		if (type.flags & TypeFlags.TypeParameter)
			return translate(checker.getBaseConstraintOfType(type) ?? checker.getAnyType());
		// Luau cannot express a table whose keys depend on a type parameter, such as a tween's properties.
		if (type.isIntersection() && type.types.some((part) => part.flags & TypeFlags.Instantiable))
			return "{ [string]: any }";
		if (!(type.flags & TypeFlags.StructuredType)) return "any";
		if (isSignal(type)) return translateSignal(type);
		const symbol = getProjectTypeSymbol(type);
		if (symbol !== undefined && getTypeArguments(checker, type).every((argument) => argument.isTypeParameter()))
			return names.getOrInsertComputed(symbol, () => declareType(symbol, type));
		if (typesInProgress.has(type)) return "any";
		typesInProgress.add(type);
		const source = expandType(type);
		typesInProgress.delete(type);
		return source;
	}

	function translateSignal(type: ts.Type): string {
		const [argumentTuple] = getTypeArguments(checker, type);
		const isFixed = checker.isTupleType(argumentTuple);
		const connect = checker.getTypeOfSymbol(type.getProperty("Connect")!).getCallSignatures()[0];
		// Exports SignalConnection, which the definition of ReadonlySignal uses.
		translate(connect.getReturnType());
		return `ReadonlySignal<${isFixed ? getTypeArguments(checker, argumentTuple).map(translate).join(", ") : "...any"}>`;
	}

	/** Reserves a name. The type is expanded later, so that types may refer to each other. */
	function declareType(symbol: ts.Symbol, type: ts.Type): string {
		const prefix = getSourceDirectory(symbol.declarations![0]) === "compat" ? "Compat" : "";
		const name = prefix + symbol.name;
		if (definitions.has(name)) throw new Error(`The public API has two types named ${name}. Rename one.`);
		definitions.set(name, { type, source: "" });
		return name;
	}

	const features = values.map(([name, type]) => `${name}: ${translate(type)}`);
	// The iteration also visits the definitions that it adds.
	for (const definition of definitions.values()) definition.source = expandType(definition.type);
	return { features, definitions, translate, translateReturnType };
}
