// Roblox's reference omits some classes, members and enums that scripts can use. @rbxts/types declares them.
import fs from "node:fs";

import ts from "typescript";

import { resolveFromRoot } from "../lib/paths.ts";
import { type EngineReference, findMember, type MemberReference } from "./reference.ts";

const PRIMITIVE_DATATYPES = new Map([
	["number", "Float32"],
	["boolean", "Bool"],
	["string", "String"],
]);

function readDeclarations(name: string): string {
	return fs.readFileSync(resolveFromRoot("node_modules/@rbxts/types/include/generated", name), "utf8");
}

/** The types rename the engine's base class, because JavaScript has its own Object. */
export function toEngineName(name: string): string {
	return name.replace(/^RBXObject$/, "Object");
}

function getMemberName(member: ts.TypeElement): string {
	return member.name?.getText().replaceAll('"', "") ?? "";
}

function toMemberReference(member: ts.TypeElement, classNames: Set<string>): MemberReference | undefined {
	if (ts.isMethodSignature(member)) return { kind: "method" };
	if (!ts.isPropertySignature(member) && !ts.isGetAccessor(member)) return undefined;
	const type = member.type?.getText() ?? "";
	// "unknown" marks a nominal tag, or a member that only subclasses have.
	if (type === "unknown" || type === "unique symbol") return undefined;
	if (type.startsWith("RBXScriptSignal")) return { kind: "event" };
	if (/=>|Callback/.test(type)) return { kind: "callback" };
	const isReadOnly = ts.isGetAccessor(member) || member.getText().startsWith("readonly ");
	return {
		kind: "property",
		datatype: classNames.has(type.split(" ")[0]) ? "Ref" : (PRIMITIVE_DATATYPES.get(type) ?? type),
		tags: isReadOnly ? ["ReadOnly"] : undefined,
	};
}

/** The reference does not distinguish a required parameter from one whose default is nil or "". */
function markOptionalParameters(method: ts.MethodSignature, parameters: string[]): void {
	// The first declared parameter is `this`.
	for (const [index, { questionToken }] of method.parameters.slice(1, parameters.length + 1).entries())
		if (questionToken !== undefined) parameters[index] = parameters[index].replace(/\??$/, "?");
}

function addClasses(reference: EngineReference, fileName: string): void {
	const source = ts.createSourceFile(fileName, readDeclarations(fileName), ts.ScriptTarget.ESNext, true);
	const interfaces = source.statements.filter(ts.isInterfaceDeclaration);
	const [services, creatables] = ["Services", "CreatableInstances"].map(
		(listName) => new Set(interfaces.find(({ name }) => name.text === listName)?.members.map(getMemberName)),
	);
	const classes = interfaces.filter(({ members }) =>
		members.some((member) => getMemberName(member).startsWith("_nominal_")),
	);
	const classNames = new Set(classes.map(({ name }) => name.text));
	for (const declaration of classes) {
		const className = toEngineName(declaration.name.text);
		const superclass = declaration.heritageClauses?.[0].types[0].expression.getText();
		const { members } = (reference.classes[className] ??= {
			superclass: superclass && toEngineName(superclass),
			tags: [
				...(services.has(className) ? ["Service"] : []),
				...(creatables.has(className) ? [] : ["NotCreatable"]),
			],
			members: {},
		});
		for (const member of declaration.members) {
			const memberReference = toMemberReference(member, classNames);
			const documented = findMember(reference, className, getMemberName(member));
			if (documented === undefined && memberReference !== undefined)
				members[getMemberName(member)] = memberReference;
			if (documented?.parameters && ts.isMethodSignature(member))
				markOptionalParameters(member, documented.parameters);
		}
	}
}

/** Adds to `reference` what only the type definitions have. */
export function addUndocumentedMembers(reference: EngineReference): void {
	for (const fileName of ["None.d.ts", "PluginSecurity.d.ts"]) addClasses(reference, fileName);
	const items = /Name: "(\w+)";\s+Value: (-?\d+);\s+EnumType: typeof globalThis\.Enum\.(\w+);/g;
	for (const [, name, value, enumName] of readDeclarations("enums.d.ts").matchAll(items))
		(reference.enums[enumName] ??= {})[name] ??= Number(value);
}
