// ESLint rule: shipped code uses no engine member that Roblox's reference lists as deprecated or inaccessible.
import type { Rule } from "eslint";
import ts from "typescript";

import { findMember, type MemberReference, readEngineReference, type Restriction } from "../engine/reference.ts";
import { toEngineName } from "../engine/type-definitions.ts";

interface ParserServices {
	program: ts.Program;
	esTreeNodeToTSNodeMap: Map<Rule.Node, ts.Node>;
}

interface Usage {
	symbol: ts.Symbol | undefined;
	isWrite: boolean;
}

const reference = readEngineReference();
const deprecatedNames = new Set(reference.deprecatedNames);

/** Resolves the engine member that `name` accesses, or sets through an object literal or a JSX attribute. */
function resolveUsage(checker: ts.TypeChecker, name: ts.Node): Usage {
	const { parent } = name;
	const isField =
		ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent) || ts.isJsxAttribute(parent);
	if (isField && parent.name === name) {
		const containerType = checker.getContextualType(parent.parent)?.getNonNullableType();
		return { symbol: containerType?.getProperty(name.getText()), isWrite: true };
	}
	if (ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name)
		return { symbol: checker.getTypeAtLocation(parent.parent).getProperty(name.getText()), isWrite: false };
	const assignment = parent.parent;
	const isWrite =
		ts.isPropertyAccessExpression(parent) &&
		parent.name === name &&
		ts.isBinaryExpression(assignment) &&
		assignment.left === parent &&
		assignment.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
		assignment.operatorToken.kind <= ts.SyntaxKind.LastAssignment;
	return { symbol: checker.getSymbolAtLocation(name), isWrite };
}

/** Returns the declaration's name as the reference writes it: `wait`, `Part.Shape` or `Enum.Font.Legacy`. */
function getQualifiedName(declaration: ts.Node, name: string): string {
	const container = ts.findAncestor(
		declaration.parent,
		(node) => ts.isInterfaceDeclaration(node) || ts.isModuleDeclaration(node),
	) as ts.InterfaceDeclaration | ts.ModuleDeclaration | undefined;
	if (container === undefined) return name;
	return getQualifiedName(container, `${toEngineName(container.name.text).replace(/Constructor$/, "")}.${name}`);
}

function findMemberProblem(member: MemberReference, isWrite: boolean, allowed?: Restriction): string | undefined {
	if (member.tags?.includes("Deprecated")) return "is deprecated";
	if (member.tags?.includes("NotScriptable")) return "is not scriptable";
	const restriction = (isWrite ? member.write : undefined) ?? member.read;
	if (restriction === undefined || restriction === allowed) return undefined;
	return `is restricted to ${restriction === "plugin" ? "plugins" : "Roblox's own scripts"}`;
}

function findProblem(qualifiedName: string, isWrite: boolean, allowed?: Restriction): string | undefined {
	if (deprecatedNames.has(qualifiedName)) return "is deprecated";
	const [className, memberName] = qualifiedName.split(".");
	const member = findMember(reference, className, memberName);
	return member && findMemberProblem(member, isWrite, allowed);
}

export default {
	meta: { type: "problem", schema: [{ enum: ["plugin"] }] },
	create(context): Rule.RuleListener {
		const { program, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices as ParserServices;
		const [allowed] = context.options as [Restriction?];
		const reportedNodes = new Set<ts.Node>();
		const visit = (node: Rule.Node): void => {
			const name = esTreeNodeToTSNodeMap.get(node)!;
			if (reportedNodes.has(name)) return;
			const { symbol, isWrite } = resolveUsage(program.getTypeChecker(), name);
			const declaration = symbol?.declarations?.[0];
			if (!declaration?.getSourceFile().fileName.includes("/@rbxts/types/")) return;
			const qualifiedName = getQualifiedName(declaration, name.getText());
			const problem = findProblem(qualifiedName, isWrite, allowed);
			if (problem === undefined) return;
			reportedNodes.add(name);
			context.report({ node, message: `${qualifiedName} ${problem}.` });
		};
		return { "Identifier, JSXAttribute > JSXIdentifier": visit };
	},
} satisfies Rule.RuleModule;
