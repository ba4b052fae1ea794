// Paints a world GUI's frames and labels from their Position, Size and AnchorPoint. Layouts and images are ignored.
import { clamp } from "../replay/conversions";
import type { ReplayInstance } from "../replay/replay-instance";

const FONT_FAMILY = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
/** The largest text size that Roblox renders. */
const MAX_TEXT_SIZE = 100;

export type Rectangle = [x: number, y: number, width: number, height: number];

function toCssColor(color: number[], transparency: number): string {
	return `rgb(${color.join(" ")} / ${1 - clamp(transparency)})`;
}

function paintText(context: CanvasRenderingContext2D, label: ReplayInstance, [x, y, width, height]: Rectangle): void {
	const text = label.getBoolean("RichText")
		? label.getString("Text").replace(/<[^<>]*>/g, "")
		: label.getString("Text");
	const lines = text.split("\n", 50);
	context.font = `bold ${MAX_TEXT_SIZE}px ${FONT_FAMILY}`;
	const maxLineWidth = Math.max(...lines.map((line) => context.measureText(line).width), 1);
	const scaledTextSize = Math.min(MAX_TEXT_SIZE, height / lines.length, (MAX_TEXT_SIZE * width) / maxLineWidth);
	const size = label.getBoolean("TextScaled") ? scaledTextSize : Math.min(label.getNumber("TextSize"), MAX_TEXT_SIZE);
	const alignment = label.getString("TextXAlignment");
	context.font = `bold ${size * 0.85}px ${FONT_FAMILY}`;
	context.textAlign = alignment === "Left" ? "left" : alignment === "Right" ? "right" : "center";
	context.textBaseline = "middle";
	context.fillStyle = toCssColor(label.getArray("TextColor3"), label.getNumber("TextTransparency"));
	const left = x + (alignment === "Left" ? 0 : alignment === "Right" ? width : width / 2);
	lines.forEach((line, row) =>
		context.fillText(line, left, y + height / 2 + (row - (lines.length - 1) / 2) * size, width),
	);
}

/** Paints a placeholder, because the page does not have the video asset. */
function paintVideoPlaceholder(context: CanvasRenderingContext2D, [x, y, width, height]: Rectangle): void {
	const gradient = context.createLinearGradient(x, y, x + width, y + height);
	gradient.addColorStop(0, "#34207a");
	gradient.addColorStop(1, "#0f5a80");
	context.fillStyle = gradient;
	context.fillRect(x, y, width, height);
	context.font = `bold ${Math.min(width, height) / 6}px ${FONT_FAMILY}`;
	context.textAlign = "center";
	context.textBaseline = "middle";
	context.fillStyle = "#fff8";
	context.fillText("► video", x + width / 2, y + height / 2);
}

export function paintChildren(context: CanvasRenderingContext2D, parent: ReplayInstance, area: Rectangle): void {
	const [left, top, parentWidth, parentHeight] = area;
	const sortedChildren = [...parent.children].sort(
		(a, b) => a.getNumber("ZIndex") - b.getNumber("ZIndex") || a.index - b.index,
	);
	for (const child of sortedChildren) {
		if (child.schema.baseClass !== "GuiObject") paintChildren(context, child, area);
		if (!child.getBoolean("Visible")) continue;
		const resolveUDim2 = ([xScale, xOffset, yScale, yOffset]: number[]): number[] => [
			xScale * parentWidth + xOffset,
			yScale * parentHeight + yOffset,
		];
		const [[x, y], [width, height]] = [
			resolveUDim2(child.getArray("Position")),
			resolveUDim2(child.getArray("Size")),
		];
		const [anchorX, anchorY] = child.getArray("AnchorPoint");
		const childArea: Rectangle = [left + x - anchorX * width, top + y - anchorY * height, width, height];
		context.fillStyle = toCssColor(child.getArray("BackgroundColor3"), child.getNumber("BackgroundTransparency"));
		context.fillRect(...childArea);
		if (child.schema.className === "VideoFrame") paintVideoPlaceholder(context, childArea);
		if (child.getString("Text") !== "") paintText(context, child, childArea);
		paintChildren(context, child, childArea);
	}
}
