// Reads the doc comments from which the API reference is generated.
import ts from "typescript";

export interface DocComment {
	description: string;
	parameters: Map<string, string>;
	returns?: string;
	example?: string;
}

/** A union of string literals in the source, with the doc comment of each literal that has one. */
export interface DocumentedUnion {
	directory: string;
	descriptions: Map<string, string>;
}

function collapseWhitespace(text: string): string {
	return text.replace(/\s+/g, " ").trim();
}

/** Returns the source of the `@example` tag, whose indentation the compiler's own parser would drop. */
function readExample(symbol: ts.Symbol): string | undefined {
	const tag = symbol.declarations?.flatMap(ts.getJSDocTags).find(({ tagName }) => tagName.text === "example");
	const lines = tag?.getText().split("\n").slice(1);
	return lines
		?.map((line) => line.replace(/^\s*\* ?/, ""))
		.join("\n")
		.trim();
}

export function readDocComment(checker: ts.TypeChecker, symbol: ts.Symbol): DocComment {
	const comment: DocComment = {
		description: collapseWhitespace(ts.displayPartsToString(symbol.getDocumentationComment(checker))),
		parameters: new Map(),
		example: readExample(symbol),
	};
	for (const tag of symbol.getJsDocTags(checker)) {
		const text = collapseWhitespace(ts.displayPartsToString(tag.text));
		if (tag.name === "returns") comment.returns = text;
		if (tag.name === "param") comment.parameters.set(text.split(" ", 1)[0], text.replace(/^\S+ ?/, ""));
	}
	return comment;
}

/** Returns the first two path segments below framework/src for a feature, and the first otherwise. */
export function getSourceDirectory(node: ts.Node): string {
	return /framework\/src\/((?:features\/)?[^/]+)/.exec(node.getSourceFile().fileName)?.[1] ?? "";
}

/** The compiler attaches no doc comment to a literal type, so it is read from the text between the literal and its predecessor. */
function readLiterals(parent: ts.Node, members: ts.NodeArray<ts.TypeNode>): DocumentedUnion {
	const { text } = parent.getSourceFile();
	const descriptions = new Map<string, string>();
	members.forEach((member, index) => {
		const precedingText = text.slice(index === 0 ? members.pos : members[index - 1].end, member.getStart());
		const comment = /\/\*\*([^]*?)\*\//.exec(precedingText)?.[1];
		if (comment !== undefined && ts.isLiteralTypeNode(member) && ts.isStringLiteral(member.literal))
			descriptions.set(member.literal.text, collapseWhitespace(comment.replace(/^\s*\*/gm, "")));
	});
	return { directory: getSourceDirectory(parent), descriptions };
}

export function readDocumentedUnions(program: ts.Program): DocumentedUnion[] {
	const unions: DocumentedUnion[] = [];
	const visit = (node: ts.Node): void => {
		if (ts.isUnionTypeNode(node)) unions.push(readLiterals(node, node.types));
		// An outcome with a single reason has no union.
		if (ts.isTypeReferenceNode(node) && node.typeArguments !== undefined)
			unions.push(readLiterals(node, node.typeArguments));
		node.forEachChild(visit);
	};
	for (const file of program.getSourceFiles()) if (getSourceDirectory(file) !== "") visit(file);
	return unions.filter(({ descriptions }) => descriptions.size > 0);
}

/**
 * Returns the description of `literal`, which is one of `literals` in an API of `directory`. Several unions may document
 * it. The one with the smallest share of other literals wins, and a tie goes to the same directory, then to the larger union.
 */
export function findLiteralDescription(
	unions: DocumentedUnion[],
	literal: string,
	literals: string[],
	directory: string,
): string | undefined {
	const getScore = ({ descriptions, directory: unionDirectory }: DocumentedUnion): number => {
		const sharedCount = literals.filter((other) => descriptions.has(other)).length;
		return (1000 * sharedCount) / descriptions.size + (unionDirectory === directory ? 100 : 0) + sharedCount;
	};
	const [best] = unions
		.filter(({ descriptions }) => descriptions.has(literal))
		.sort((a, b) => getScore(b) - getScore(a));
	return best?.descriptions.get(literal);
}
