// Validates the element structure of an XML file in linear time, and rewrites its properties. Lune's parser is recursive, and
// aborts the process if its stack overflows.
import { checkFileDepth, FileBudget, throwCorrupt, throwTruncated } from "./limits";

const [SLASH_BYTE, EXCLAMATION_MARK_BYTE, QUESTION_MARK_BYTE, TAG_END_BYTE] = "/!?>".byte(1, 4);
/** The constructs whose contents are not markup, as their opening and closing delimiters. */
const OPAQUE_SECTIONS = [
	["<![CDATA[", "]]>"],
	["<!--", "-->"],
	["<?", "?>"],
];
const SIMPLE_PROPERTY_PATTERN = '^<(%w+) name="([^"<]*)">([^<]*)</%1>';
const SIMPLE_COMPONENT_PATTERN = "^<(%w+)>[^<]*</%1>";
/** How many elements the root and a property's value may add to the depth of the instances. */
const MAX_NON_ITEM_DEPTH = 16;

export interface XmlProperty {
	className: string;
	tag: string;
	name: string;
	/** The markup between the opening and the closing tag. */
	value: string;
}

/** Returns the markup that replaces the property's element, or undefined to keep it. */
export type PropertyRewriter = (property: XmlProperty) => string | undefined;

function throwInvalidMarkup(contents: string, position: number): never {
	const [, lineBreakCount] = contents.sub(1, position).gsub("\n", "");
	return throwCorrupt(`the XML at line ${lineBreakCount + 1} is malformed`);
}

/** Returns the position after the section that opens at `position`. */
function skipOpaqueSection(contents: string, position: number): number {
	for (const [opening, closing] of OPAQUE_SECTIONS)
		if (contents.sub(position, position + opening.size() - 1) === opening)
			return (contents.find(closing, position + opening.size(), true)[1] ?? throwTruncated()) + 1;
	return throwInvalidMarkup(contents, position);
}

/** Returns `contents` with each property replaced by `rewrite`. Throws if the XML is malformed or exceeds a limit. */
export function rewriteProperties(contents: string, rewrite: PropertyRewriter, budget?: FileBudget): string {
	const segments: string[] = [];
	const openTags: string[] = [];
	const openClassNames: string[] = [];
	let [position, copiedLength, depth] = [1, 0, 0];
	/** The property element that is open, if its depth is not 0. */
	let [propertyDepth, propertyStart, valueStart, propertyName] = [0, 0, 0, ""];

	/** The property's element starts at `startPosition`, and ends before `position`. */
	function visitProperty(startPosition: number, tag: string, name: string, value: string): void {
		budget?.addProperties(1);
		const replacement = rewrite({ className: openClassNames[openClassNames.size() - 1] ?? "", tag, name, value });
		if (replacement === undefined) return;
		segments.push(contents.sub(copiedLength + 1, startPosition - 1), replacement);
		copiedLength = position - 1;
	}

	do {
		const tagStart = contents.find("<", position, true)[0] ?? throwTruncated();
		// Most elements are a simple property or a component of one. Matching them whole is several times faster.
		if (propertyDepth > 0) {
			const [, elementEnd] = contents.find(SIMPLE_COMPONENT_PATTERN, tagStart);
			if (elementEnd !== undefined) {
				position = elementEnd + 1;
				continue;
			}
		} else if (openTags[depth - 1] === "Properties") {
			const [, elementEnd, tag, name, value] = contents.find(SIMPLE_PROPERTY_PATTERN, tagStart);
			if (elementEnd !== undefined) {
				position = elementEnd + 1;
				visitProperty(tagStart, tag as string, name as string, value as string);
				continue;
			}
		}
		const [firstByte] = contents.byte(tagStart + 1);
		if (firstByte === EXCLAMATION_MARK_BYTE || firstByte === QUESTION_MARK_BYTE) {
			position = skipOpaqueSection(contents, tagStart);
			continue;
		}

		let tag: string | undefined;
		if (firstByte === SLASH_BYTE) {
			[tag, position] = contents.match("^([^%s<>]+)%s*>()", tagStart + 2) as LuaTuple<[string, number]>;
			if (tag !== openTags[depth - 1]) throwInvalidMarkup(contents, tagStart);
		} else {
			[tag, position] = contents.match("^([^%s<>/]+)%s*()", tagStart + 1) as LuaTuple<[string, number]>;
			if (tag === undefined) throwInvalidMarkup(contents, tagStart);
			/** The `class` attribute of an Item, and the `name` attribute of any other element. */
			let identifier = "";
			let [nextByte] = contents.byte(position);
			while (nextByte !== TAG_END_BYTE && nextByte !== SLASH_BYTE) {
				const [key, , value, attributeEnd] = contents.match(
					`^([^%s<>=]+)%s*=%s*(["'])([^<]-)%2%s*()`,
					position,
				);
				if (key === undefined) throwInvalidMarkup(contents, tagStart);
				if (key === (tag === "Item" ? "class" : "name")) identifier = value as string;
				position = attributeEnd as number;
				[nextByte] = contents.byte(position);
			}
			position += nextByte === SLASH_BYTE ? 2 : 1;
			if (propertyDepth === 0 && openTags[depth - 1] === "Properties") {
				[propertyDepth, propertyStart, valueStart, propertyName] = [depth + 1, tagStart, position, identifier];
			}
			openTags[depth++] = tag;
			if (tag === "Item") {
				budget?.addInstances(1);
				checkFileDepth(openClassNames.push(identifier));
			} else if (depth > openClassNames.size() + MAX_NON_ITEM_DEPTH) throwInvalidMarkup(contents, tagStart);
			// A self-closing tag also closes its element.
			if (nextByte === TAG_END_BYTE) continue;
		}

		if (depth === propertyDepth) {
			propertyDepth = 0;
			visitProperty(propertyStart, tag, propertyName, contents.sub(valueStart, tagStart - 1));
		}
		if (tag === "Item") openClassNames.pop();
		depth--;
	} while (depth > 0);
	return segments.join("") + contents.sub(copiedLength + 1, position - 1);
}
