// Breaks text into lines. Roblox's fonts are unavailable, so it uses the widths of Helvetica, which is slightly wider than most.
import { toValidUtf8 } from "../simulator/host/text";
import { isTextObject } from "../simulator/input/buttons";
import type { Node } from "../simulator/object-model";
import { getAlignmentFraction, Rectangle, LayoutBox, readEnumName, getContentArea, createVec2, Vec2 } from "./geometry";

/** In thousandths of an em, for ASCII 32 to 126. */
const GLYPH_WIDTHS = [
	278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556,
	556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833,
	722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556,
	556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334,
	260, 334, 584,
];
const FALLBACK_GLYPH_WIDTH = 800;
const MIDDLE_DOT_CODE_POINT = 0xb7;
const BOLD_WIDTH_FACTOR = 1.08;
/** The ratio of the em size to TextSize, which is the line height. */
const EM_RATIO = 0.85;
const WIDE_FONT_EM_RATIO = 0.95;
const MAX_TEXT_SIZE = 100;

export interface TextBlock {
	lines: string[];
	widths: number[];
	size: Vec2;
	lineHeight: number;
	emSize: number;
	isBold: boolean;
	isPlaceholder: boolean;
	isTruncated: boolean;
}

function getDisplayedText(node: Node): string {
	const text = node.readProperty<string>("Text");
	if (text === "" && node.isA("TextBox")) return node.readProperty("PlaceholderText");
	return node.readProperty<boolean>("RichText") ? text.gsub("<br ?/>", "\n")[0].gsub("<[^>]*>", "")[0] : text;
}

export function hasText(node: Node): boolean {
	return isTextObject(node) && getDisplayedText(node) !== "";
}

function splitCharacters(text: string): string[] {
	const textCharacters: string[] = [];
	for (const [character] of toValidUtf8(text).gmatch(utf8.charpattern)) textCharacters.push(character as string);
	return textCharacters;
}

function wrapParagraph(paragraph: string, maxWidth: number, measureWidth: (text: string) => number): string[] {
	const lines = [""];
	const appendSegment = (segment: string, separator: string): void => {
		const lastLine = lines[lines.size() - 1];
		if (lastLine === "") lines[lines.size() - 1] = segment;
		else if (measureWidth(lastLine + separator + segment) <= maxWidth + 0.01)
			lines[lines.size() - 1] = lastLine + separator + segment;
		else lines.push(segment);
	};
	for (const word of paragraph.split(" ")) {
		if (measureWidth(word) <= maxWidth + 0.01) appendSegment(word, " ");
		else splitCharacters(word).forEach((character, index) => appendSegment(character, index === 0 ? " " : ""));
	}
	return lines;
}

function truncateLine(line: string, maxWidth: number, measureWidth: (text: string) => number): string {
	const remainingCharacters = splitCharacters(line);
	while (!remainingCharacters.isEmpty() && measureWidth(`${remainingCharacters.join("")}...`) > maxWidth)
		remainingCharacters.pop();
	return `${remainingCharacters.join("")}...`;
}

function layOutAtTextSize(node: Node, availableSize: Vec2, textSize: number, mayTruncate: boolean): TextBlock {
	const font = node.readProperty<Font>("FontFace");
	const isWide = ["Gotham", "Montserrat"].some((name) => font.Family.find(name)[0] !== undefined);
	const emSize = textSize * (isWide ? WIDE_FONT_EM_RATIO : EM_RATIO);
	const measureWidth = (text: string): number => {
		let total = 0;
		for (const character of splitCharacters(text)) {
			const codePoint = character.size() === 1 ? character.byte()[0] : utf8.codepoint(character)[0];
			total +=
				codePoint === MIDDLE_DOT_CODE_POINT
					? GLYPH_WIDTHS[0]
					: (GLYPH_WIDTHS[codePoint - 32] ?? FALLBACK_GLYPH_WIDTH);
		}
		return (total / 1000) * emSize * (font.Bold ? BOLD_WIDTH_FACTOR : 1);
	};
	const isWrapped = node.readProperty<boolean>("TextWrapped") || node.readProperty<boolean>("TextScaled");
	const lineHeight = textSize * node.readProperty<number>("LineHeight");
	let lines: string[] = [];
	for (const paragraph of getDisplayedText(node).split("\n"))
		for (const line of isWrapped ? wrapParagraph(paragraph, availableSize[0], measureWidth) : [paragraph])
			lines.push(line);

	let isTruncated = false;
	if (mayTruncate && readEnumName(node, "TextTruncate") !== "None") {
		const maxLineCount = math.max(1, math.floor((availableSize[1] + 0.01) / lineHeight));
		const hasMore = lines.size() > maxLineCount;
		lines = lines
			.filter((_, index) => index < maxLineCount)
			.map((line, index) => {
				if (measureWidth(line) <= availableSize[0] + 0.01 && !(hasMore && index === maxLineCount - 1))
					return line;
				isTruncated = true;
				return truncateLine(line, availableSize[0], measureWidth);
			});
	}
	const widths = lines.map(measureWidth);
	const size: Vec2 = [math.max(...widths), textSize + (lines.size() - 1) * lineHeight];
	return {
		lines,
		widths,
		size,
		lineHeight,
		emSize,
		isBold: font.Bold,
		isPlaceholder: node.readProperty("Text") === "",
		isTruncated,
	};
}

/** Lays out the text of `node` within `availableSize`. */
export function layOutText(node: Node, availableSize: Vec2, scale = 1): TextBlock {
	if (!node.readProperty<boolean>("TextScaled"))
		return layOutAtTextSize(node, availableSize, node.readProperty<number>("TextSize") * scale, true);
	const sizeConstraint = node.findChildOfClass("UITextSizeConstraint");
	const minTextSize = sizeConstraint?.readProperty<number>("MinTextSize") ?? 1;
	let size = math.min(
		sizeConstraint?.readProperty<number>("MaxTextSize") ?? MAX_TEXT_SIZE,
		MAX_TEXT_SIZE,
		math.floor(availableSize[1] / scale),
	);
	for (; size > minTextSize; size--) {
		const block = layOutAtTextSize(node, availableSize, size * scale, false);
		if (block.size[0] <= availableSize[0] && block.size[1] <= availableSize[1]) return block;
	}
	return layOutAtTextSize(node, availableSize, minTextSize * scale, true);
}

/** Returns the text block of a positioned box, the area available to it, and the area that it covers. */
export function positionText({ node, position, size, scale }: LayoutBox): {
	block: TextBlock;
	contentArea: Rectangle;
	textBounds: Rectangle;
} {
	const relativeContentArea = getContentArea(node, size, scale);
	const contentArea = {
		position: createVec2((axis) => position[axis] + relativeContentArea.position[axis]),
		size: relativeContentArea.size,
	};
	const block = layOutText(node, contentArea.size, scale);
	const alignmentFractions = [
		getAlignmentFraction(readEnumName(node, "TextXAlignment")),
		getAlignmentFraction(readEnumName(node, "TextYAlignment")),
	];
	const corner = createVec2(
		(axis) => contentArea.position[axis] + (contentArea.size[axis] - block.size[axis]) * alignmentFractions[axis],
	);
	return { block, contentArea, textBounds: { position: corner, size: block.size } };
}
