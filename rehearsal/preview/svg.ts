// Draws laid-out boxes as SVG. Image assets are unavailable, so each image is a translucent rectangle.
import { getAlignmentFraction, Rectangle, LayoutBox, clipsChildren, readEnumName, resolveUDim, Vec2 } from "./geometry";
import { escapeXml } from "../simulator/host/text";
import type { Node } from "../simulator/object-model";
import { hasText, positionText } from "./text-layout";

/** The distance from the center of a line to its baseline. */
const BASELINE_OFFSET_EMS = 0.35;

function formatNumber(value: number): string {
	return tostring(math.round(value * 100) / 100);
}

function formatHexColor({ R, G, B }: Color3): string {
	return "#%02x%02x%02x".format(math.round(R * 255), math.round(G * 255), math.round(B * 255));
}

function formatPaint(kind: "fill" | "stroke", color: Color3, transparency: number): string {
	return `${kind}="${formatHexColor(color)}"${transparency > 0 ? ` ${kind}-opacity="${formatNumber(1 - transparency)}"` : ""}`;
}

function formatRectangle({ position, size }: Rectangle, radius: number, style: string, outset = 0): string {
	const positionAttributes = `x="${formatNumber(position[0] - outset)}" y="${formatNumber(position[1] - outset)}"`;
	const sizeAttributes = `width="${formatNumber(size[0] + 2 * outset)}" height="${formatNumber(size[1] + 2 * outset)}"`;
	return `<rect ${positionAttributes} ${sizeAttributes}${radius > 0 ? ` rx="${formatNumber(radius + outset)}"` : ""} ${style}/>`;
}

function getCornerRadius({ node, size, scale }: LayoutBox): number {
	const corner = node.findChildOfClass("UICorner");
	const shorterSide = math.min(size[0], size[1]);
	return corner
		? math.min(shorterSide / 2, resolveUDim(corner.readProperty("CornerRadius"), shorterSide / scale) * scale)
		: 0;
}

function findEnabledChild(node: Node, className: string): Node | undefined {
	return node.children.find((child) => child.isA(className) && child.readProperty<boolean>("Enabled"));
}

/** Interpolates a sequence at a time from 0 to 1. */
function sampleSequence<T>(
	points: ReadonlyArray<{ Time: number; Value: T }>,
	time: number,
	getComponent: (value: T) => number,
): number {
	const index = math.max(
		1,
		points.findIndex(({ Time }) => Time >= time),
	);
	const [from, to] = [points[index - 1], points[index]];
	const fraction = to.Time > from.Time ? (time - from.Time) / (to.Time - from.Time) : 1;
	return getComponent(from.Value) + (getComponent(to.Value) - getComponent(from.Value)) * fraction;
}

function drawBackground(box: LayoutBox, svgElements: string[]): void {
	const { node } = box;
	const [color, transparency] = [
		node.readProperty<Color3>("BackgroundColor3"),
		node.readProperty<number>("BackgroundTransparency"),
	];
	if (transparency >= 1) return;
	let fill = formatPaint("fill", color, transparency);
	const gradient = findEnabledChild(node, "UIGradient");
	if (gradient !== undefined) {
		const colorKeypoints = gradient.readProperty<ColorSequence>("Color").Keypoints;
		const transparencyKeypoints = gradient.readProperty<NumberSequence>("Transparency").Keypoints;
		const times = [
			...new Set([...colorKeypoints.map(({ Time }) => Time), ...transparencyKeypoints.map(({ Time }) => Time)]),
		].sort();
		const stops = times.map((time) => {
			const [R, G, B] = (["R", "G", "B"] as const).map(
				(channel) =>
					color[channel] * sampleSequence(colorKeypoints, time, (keypointColor) => keypointColor[channel]),
			);
			const opacity = formatNumber(
				1 - sampleSequence(transparencyKeypoints, time, (transparency) => transparency),
			);
			return `<stop offset="${formatNumber(time)}" stop-color="${formatHexColor({ R, G, B } as Color3)}" stop-opacity="${opacity}"/>`;
		});
		const id = `gradient${svgElements.size()}`;
		const transformAttribute = `gradientTransform="rotate(${gradient.readProperty<number>("Rotation")} .5 .5)"`;
		svgElements.push(`<linearGradient id="${id}" ${transformAttribute}>${stops.join("")}</linearGradient>`);
		fill = `fill="url(#${id})" fill-opacity="${formatNumber(1 - transparency)}"`;
	}
	svgElements.push(formatRectangle(box, getCornerRadius(box), fill));
	const border = node.findChildOfClass("UICorner") === undefined ? node.readProperty<number>("BorderSizePixel") : 0;
	if (border > 0) drawOutline(box, node.readProperty("BorderColor3"), transparency, border, svgElements);
}

function drawOutline(box: LayoutBox, color: Color3, transparency: number, width: number, svgElements: string[]): void {
	const style = `fill="none" ${formatPaint("stroke", color, transparency)} stroke-width="${formatNumber(width)}"`;
	svgElements.push(formatRectangle(box, getCornerRadius(box), style, width / 2));
}

function drawText(box: LayoutBox, svgElements: string[]): void {
	const { node } = box;
	const { block, textBounds } = positionText(box);
	const fraction = getAlignmentFraction(readEnumName(node, "TextXAlignment"));
	const color = node.readProperty<Color3>(block.isPlaceholder ? "PlaceholderColor3" : "TextColor3");
	const style = [
		`font-size="${formatNumber(block.emSize)}"${block.isBold ? ` font-weight="bold"` : ""}`,
		`text-anchor="${["start", "middle", "end"][fraction * 2]}"`,
		formatPaint("fill", color, node.readProperty("TextTransparency")),
	].join(" ");
	const firstLineCenterY =
		textBounds.position[1] + (textBounds.size[1] - (block.lines.size() - 1) * block.lineHeight) / 2;
	block.lines.forEach((line, index) => {
		const [x, y] = [
			textBounds.position[0] + textBounds.size[0] * fraction,
			firstLineCenterY + index * block.lineHeight + block.emSize * BASELINE_OFFSET_EMS,
		];
		svgElements.push(`<text x="${formatNumber(x)}" y="${formatNumber(y)}" ${style}>${escapeXml(line)}</text>`);
	});
}

/** `unclippedBoxes` collects the rotated descendants of a clipping object, which the engine does not clip. */
function drawBox(box: LayoutBox, svgElements: string[], unclippedBoxes?: LayoutBox[]): void {
	const { node, position, size } = box;
	const rotation = node.readProperty<number>("Rotation");
	const transparency = node.isA("CanvasGroup") ? node.readProperty<number>("GroupTransparency") : 0;
	const isGrouped = rotation !== 0 || transparency > 0;
	const center = `${formatNumber(position[0] + size[0] / 2)} ${formatNumber(position[1] + size[1] / 2)}`;
	if (isGrouped)
		svgElements.push(
			`<g transform="rotate(${formatNumber(rotation)} ${center})" opacity="${formatNumber(1 - transparency)}">`,
		);

	drawBackground(box, svgElements);
	if ((node.isA("ImageLabel") || node.isA("ImageButton")) && node.readProperty("Image") !== "")
		svgElements.push(
			formatRectangle(box, getCornerRadius(box), formatPaint("fill", node.readProperty("ImageColor3"), 0.7)),
		);
	const stroke = findEnabledChild(node, "UIStroke");
	// On a text object, a UIStroke outlines the glyphs unless ApplyStrokeMode is Border.
	if (
		stroke !== undefined &&
		(!node.classInfo.members.has("Text") || readEnumName(stroke, "ApplyStrokeMode") === "Border")
	)
		drawOutline(
			box,
			stroke.readProperty("Color"),
			stroke.readProperty("Transparency"),
			stroke.readProperty<number>("Thickness") * box.scale,
			svgElements,
		);

	const isClipping = clipsChildren(node);
	if (isClipping) {
		const id = `clip${svgElements.size()}`;
		const shape = formatRectangle(box, node.isA("CanvasGroup") ? getCornerRadius(box) : 0, "");
		svgElements.push(`<clipPath id="${id}">${shape}</clipPath><g clip-path="url(#${id})">`);
	}
	if (hasText(node)) drawText(box, svgElements);
	const deferredBoxes = unclippedBoxes ?? (isClipping && !node.isA("CanvasGroup") ? [] : undefined);
	for (const child of box.children) {
		if (deferredBoxes !== undefined && child.node.readProperty("Rotation") !== 0) deferredBoxes.push(child);
		else drawBox(child, svgElements, deferredBoxes);
	}
	if (isClipping) svgElements.push("</g>");
	if (unclippedBoxes === undefined) for (const child of deferredBoxes ?? []) drawBox(child, svgElements);
	if (isGrouped) svgElements.push("</g>");
}

export function drawBoxes(boxes: LayoutBox[], [width, height]: Vec2, background: string): string {
	const svgElements = [
		`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, 'Liberation Sans', sans-serif">`,
		`<rect width="${width}" height="${height}" fill="${background}"/>`,
	];
	for (const box of boxes) drawBox(box, svgElements);
	return `${svgElements.join("\n")}\n</svg>\n`;
}
