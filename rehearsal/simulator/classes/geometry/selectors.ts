// Instance:QueryDescendants, and the parser of its selectors.
import { getTypeName, toFloat32 } from "../../datatypes/define";
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { getProperty, toInstances } from "../../instances/proxy";
import { hasTag } from "../../instances/tags";
import type { Node } from "../../object-model";
import { getScriptDescendants } from "../../players/rig-details";

const IDENTIFIER_PATTERN = `[%w_%-${string.char(128)}-${string.char(255)}]+`;

type NodePredicate = (node: Node) => boolean;

/** The filters that follow one combinator: `>` for children, and `>>` or none for descendants. */
interface SelectorStep {
	isChildOnly: boolean;
	filters: NodePredicate[];
}

type Selector = SelectorStep[];

function matchesFilters(node: Node, { filters }: SelectorStep): boolean {
	return filters.every((filter) => filter(node));
}

/** Returns the descendants of `root` that match any of `selectors`. */
function findMatches(root: Node, selectors: Selector[]): Set<Node> {
	const allMatches = new Set<Node>();
	for (const selector of selectors) {
		let matches = new Set([root]);
		for (const step of selector) {
			const nextMatches = new Set<Node>();
			for (const node of matches)
				for (const candidate of step.isChildOnly ? node.children : node.getDescendants())
					if (matchesFilters(candidate, step)) nextMatches.add(candidate);
			matches = nextMatches;
		}
		for (const node of matches) allMatches.add(node);
	}
	return allMatches;
}

/** Returns whether `node` matches the step at `index`, and its ancestors match the steps before that. */
function matchesSelector(node: Node, selector: Selector, index = selector.size() - 1): boolean {
	if (!matchesFilters(node, selector[index])) return false;
	if (index === 0) return true;
	const matchesPrevious: NodePredicate = (ancestor) => matchesSelector(ancestor, selector, index - 1);
	return selector[index].isChildOnly
		? node.parent !== undefined && matchesPrevious(node.parent)
		: node.findAncestor(matchesPrevious) !== undefined;
}

function readPropertyValue(node: Node, name: string): unknown {
	const member = node.classInfo.members.get(name);
	return member?.kind === "property" ? getProperty(node, member) : undefined;
}

/** `operator` is one of `=`, `<`, `<=`, `>` and `>=`. Only numbers are ordered. */
function matchesValue(value: unknown, operator: string, text: string): boolean {
	const operand = tonumber(text);
	if (typeIs(value, "number") && operand !== undefined) {
		const isEqual = value === operand || value === toFloat32(operand);
		return isEqual ? operator.sub(-1) === "=" : operator.sub(1, 1) === (value < operand ? "<" : ">");
	}
	if (value === undefined || operator !== "=") return false;
	return tostring(value) === text || (getTypeName(value) === "EnumItem" && (value as EnumItem).Name === text);
}

class SelectorParser {
	private position = 1;

	constructor(private readonly source: string) {}

	parse(): Selector[] {
		if (this.isAtEnd()) return [];
		const selectors = this.parseList();
		if (!this.isAtEnd()) throwError(`Unexpected trailing character: '${this.accept(".")}'`);
		return selectors;
	}

	private isAtEnd(): boolean {
		return this.source.find("%S", this.position)[0] === undefined;
	}

	/** Consumes and returns the next token if it matches `pattern`. */
	private accept(pattern: string): string | undefined {
		const [, last, token] = this.source.find(`^%s*(${pattern})`, this.position);
		if (last !== undefined) this.position = last + 1;
		return token as string | undefined;
	}

	private expect(pattern: string, errorMessage: string): string {
		return this.accept(pattern) ?? throwError(errorMessage);
	}

	private parseList(): Selector[] {
		const selectors: Selector[] = [];
		do {
			if (this.isAtEnd()) throwError("Expected at least one combinator or a filter");
			const selector = [this.parseStep(this.accept(">>?"))];
			for (let combinator = this.accept(">>?"); combinator !== undefined; combinator = this.accept(">>?"))
				selector.push(this.parseStep(combinator));
			selectors.push(selector);
		} while (this.accept(",") !== undefined);
		return selectors;
	}

	private parseStep(combinator: string | undefined): SelectorStep {
		const filters: NodePredicate[] = [];
		for (let filter = this.parseFilter(); filter !== undefined; filter = this.parseFilter()) filters.push(filter);
		if (filters.isEmpty()) throwError("Expected at least one filter");
		return { isChildOnly: combinator === ">", filters };
	}

	private parseFilter(): NodePredicate | undefined {
		const prefix = this.accept("[.#[:@]");
		if (prefix === "[") return this.parseValueFilter();
		if (prefix === ":") return this.parsePseudoClass();
		if (prefix === "@") throwError("StyleQuery filters are not allowed");
		if (prefix === undefined) {
			const className = this.accept(IDENTIFIER_PATTERN);
			return className === undefined ? undefined : (node) => node.isA(className);
		}
		const name = this.expect(
			IDENTIFIER_PATTERN,
			`Expected identifier for a ${prefix === "." ? "tag name" : "name"}`,
		);
		return prefix === "." ? (node) => hasTag(node, name) : (node) => node.name === name;
	}

	/** Parses `Name = value]`, `$Attribute = value]` or `$Attribute]`. */
	private parseValueFilter(): NodePredicate {
		const isAttribute = this.accept("%$") !== undefined;
		const name = this.expect(
			IDENTIFIER_PATTERN,
			`Expected identifier for ${isAttribute ? "an attribute" : "a property"} name`,
		);
		const readValue = (node: Node): unknown =>
			isAttribute ? node.attributes?.get(name) : readPropertyValue(node, name);
		if (isAttribute && this.accept("]") !== undefined) return (node) => readValue(node) !== undefined;
		const operator = this.accept("[<>]=?") ?? this.expect("=", "comparison operator expected after property name");
		const text = this.accept('"[^"]*"')?.sub(2, -2) ?? this.expect("[%w_%-.]+", "Expected a property value");
		this.expect("]", "Expected ']' to complete a property filter");
		return (node) => matchesValue(readValue(node), operator, text);
	}

	private parsePseudoClass(): NodePredicate {
		if (this.accept(":") !== undefined) throwError("Pseudo-instance selectors are not allowed");
		const name = this.expect(IDENTIFIER_PATTERN, "Expected identifier for a pseudo-class name");
		if (name !== "not" && name !== "has") throwError(`Pseudo-class '${name}' filter is not supported`);
		this.expect("%(", `'(' expected after '${name}'`);
		const selectors = this.parseList();
		this.expect("%)", `Expected ')' to complete a '${name}' filter`);
		if (name === "has") return (node) => !findMatches(node, selectors).isEmpty();
		return (node) => !selectors.some((selector) => matchesSelector(node, selector));
	}
}

registerBehaviour("Instance", {
	untypedMethods: {
		QueryDescendants: (root, source: string) => {
			const descendants = getScriptDescendants(root);
			const matches = findMatches(root, new SelectorParser(source).parse());
			return toInstances(root.world.shuffleIfEnabled(descendants.filter((node) => matches.has(node))));
		},
	},
});
