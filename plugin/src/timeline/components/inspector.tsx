// The inspector for the selected keys or track: a column beside the lanes, or a strip below them in a narrow widget.
import Roact from "@rbxts/roact";

import { createEasing } from "../../../../framework/src/timeline/eases";
import type { Ease } from "../../../../framework/src/timeline/types";
import { SPACING, MARGIN } from "../../components/primitives";
import type { Theme } from "../../components/theme";
import type { Editor } from "../editor";
import type { KeySelection } from "../edits/selection";
import { inspectKeys, inspectTrack } from "../inspector";
import type { Control, InspectorModel } from "../inspector/controls";
import type { TimelineDocument } from "../state/document";
import { renderControl, SWITCH_WIDTH } from "./control";
import {
	Bounds,
	toLayoutProps,
	createFrame,
	createClickArea,
	createPureComponent,
	SMALL_TEXT_SIZE,
	createLabel,
	measureTextWidth,
} from "./elements";

const PADDING = 12;
const LINE_HEIGHT = 27;
const FIELD_HEIGHT = 22;
const LABEL_WIDTH = 72;
const MIN_TITLE_WIDTH = 140;
const CURVE_HEIGHT = 76;
const SHORTCUT_TIPS = [
	["K", "Key the selection"],
	["Space", "Play or pause"],
	["Double-click", "Add to a lane"],
	["Drag", "Move, trim or select"],
	["Left, Right", "Nudge keys"],
	["Ctrl+wheel", "Zoom"],
	["Right-click", "More"],
];

interface RenderedContent {
	elements: Roact.Element[];
	height: number;
}

function renderEaseCurve(ease: Ease, bounds: Bounds, theme: Theme): Roact.Element {
	const [width, height] = [bounds[2] - 2 * MARGIN, bounds[3] - 2 * MARGIN];
	const easing = createEasing(ease);
	const values: number[] = [];
	for (const x of $range(0, width)) values.push(easing(x / width));
	const [minValue, maxValue] = [math.min(0, ...values), math.max(1, ...values)];
	const valueToY = (value: number): number =>
		math.round(MARGIN + (height * (maxValue - value)) / (maxValue - minValue));
	const createGuideLine = (value: number): Roact.Element =>
		createFrame([MARGIN, valueToY(value), width, 1], { color: theme.border });
	// One horizontal segment for each run at the same height, and a vertical segment to the next run.
	const segments: Roact.Element[] = [];
	let runStartX = 0;
	for (const x of $range(1, width)) {
		const [fromY, toY] = [valueToY(values[runStartX]), valueToY(values[x])];
		if (fromY === toY && x < width) continue;
		const style = { color: theme.accent, zIndex: 2 };
		segments.push(createFrame([MARGIN + runStartX - 1, fromY - 1, x - runStartX + 1, 2], style));
		if (math.abs(toY - fromY) > 1)
			segments.push(createFrame([MARGIN + x - 1, math.min(fromY, toY), 2, math.abs(toY - fromY)], style));
		runStartX = x;
	}
	return createFrame(
		bounds,
		{ key: "Curve", color: theme.field, outlineColor: theme.border, cornerRadius: 4 },
		createGuideLine(0),
		createGuideLine(1),
		segments,
	);
}

/** Clicking the label of a switch also toggles the switch. */
function renderLabel(control: Control, bounds: Bounds, theme: Theme): Roact.Element {
	const [key, color] = [`${control.label} label`, theme.subText];
	if (control.kind !== "Switch") return createLabel(control.label, bounds, { key, color });
	return createClickArea(
		key,
		bounds,
		{ onClick: control.onToggle },
		createLabel(control.label, [0, 0, bounds[2], bounds[3]], { color }),
	);
}

function renderColumn(
	editor: Editor,
	{ title, detail, controls, ease }: InspectorModel,
	width: number,
	theme: Theme,
): RenderedContent {
	const contentWidth = width - 2 * PADDING;
	const elements = [
		createLabel(title, [PADDING, 5, contentWidth, 20], {
			key: "Title",
			color: theme.strongText,
			isBold: true,
			size: 16,
		}),
		createLabel(detail, [PADDING, 25, contentWidth, 16], {
			key: "Detail",
			color: theme.subText,
			size: SMALL_TEXT_SIZE,
		}),
	];
	let top = 48;
	for (const control of controls) {
		if (control.kind !== "Button")
			elements.push(renderLabel(control, [PADDING, top, LABEL_WIDTH, FIELD_HEIGHT], theme));
		for (const element of renderControl(
			editor,
			control,
			[PADDING + LABEL_WIDTH, top, contentWidth - LABEL_WIDTH, FIELD_HEIGHT],
			theme,
		))
			elements.push(element);
		top += LINE_HEIGHT;
	}
	if (ease === undefined) return { elements, height: top + SPACING };
	elements.push(renderEaseCurve(ease, [PADDING + 1, top + SPACING, contentWidth - 2, CURVE_HEIGHT], theme));
	return { elements, height: top + CURVE_HEIGHT + PADDING };
}

function getStripControlWidth(control: Control): number {
	if (control.kind === "Button") return measureTextWidth(control.label) + 2 * MARGIN;
	if (control.kind === "Switch") return SWITCH_WIDTH;
	return control.kind === "Choice" ? 74 : control.isWide === true ? 128 : 54;
}

function renderStrip(
	editor: Editor,
	{ title, detail, controls }: InspectorModel,
	width: number,
	theme: Theme,
): RenderedContent {
	const elements: Roact.Element[] = [];
	let [left, top] = [MARGIN, 7];
	for (const control of controls) {
		const labelWidth = control.kind === "Button" ? 0 : measureTextWidth(control.label) + SPACING + 2;
		const controlWidth = getStripControlWidth(control);
		if (left + labelWidth + controlWidth > width - MARGIN) [left, top] = [MARGIN, top + LINE_HEIGHT + 1];
		if (labelWidth > 0) elements.push(renderLabel(control, [left, top, labelWidth, FIELD_HEIGHT], theme));
		for (const element of renderControl(
			editor,
			control,
			[left + labelWidth, top, controlWidth, FIELD_HEIGHT],
			theme,
		))
			elements.push(element);
		left += labelWidth + controlWidth + 10;
	}
	// The title uses the space that remains on the second line.
	const titleLeft = top < LINE_HEIGHT ? MARGIN : left;
	if (top < 2 * LINE_HEIGHT && width - titleLeft > MIN_TITLE_WIDTH) {
		elements.push(
			createLabel(
				`${title} · ${detail}`,
				[titleLeft, 8 + LINE_HEIGHT, width - MARGIN - titleLeft, FIELD_HEIGHT],
				{
					key: "Title",
					color: theme.subText,
					size: SMALL_TEXT_SIZE,
					align: titleLeft === MARGIN ? "Left" : "Right",
				},
			),
		);
	}
	return { elements, height: top + LINE_HEIGHT };
}

function renderTips(width: number, theme: Theme): RenderedContent {
	const elements = [
		createLabel("No key selected", [PADDING, 5, width - 2 * PADDING, 20], {
			key: "Title",
			color: theme.subText,
			isBold: true,
			size: 16,
		}),
	];
	SHORTCUT_TIPS.forEach(([shortcut, description], index) => {
		const top = 34 + index * 21;
		elements.push(
			createLabel(shortcut, [PADDING, top, 88, 18], { color: theme.text, size: SMALL_TEXT_SIZE }),
			createLabel(description, [PADDING + 88, top, width - 2 * PADDING - 88, 18], {
				color: theme.subText,
				size: SMALL_TEXT_SIZE,
			}),
		);
	});
	return { elements, height: 34 + SHORTCUT_TIPS.size() * 21 };
}

interface Props {
	editor: Editor;
	document: TimelineDocument;
	selection: KeySelection;
	selectedTrackId?: string;
	isStrip: boolean;
	left: number;
	top: number;
	width: number;
	height: number;
}

export const Inspector = createPureComponent<Props>((props, theme) => {
	const { editor, document, selection, selectedTrackId, isStrip, width } = props;
	const track = document.tracksById.get(selectedTrackId ?? "");
	const keysModel = selection.isEmpty() ? undefined : inspectKeys(editor, { document, selection });
	const model = track === undefined ? keysModel : inspectTrack(editor, document, track);
	const { elements, height } =
		model === undefined
			? renderTips(width, theme)
			: (isStrip ? renderStrip : renderColumn)(editor, model, width, theme);
	const { position, size } = toLayoutProps(props.left, props.top, width, props.height);
	return (
		<scrollingframe
			Position={position}
			Size={size}
			CanvasSize={UDim2.fromOffset(0, height)}
			ScrollingDirection="Y"
			ScrollBarThickness={5}
			ScrollBarImageColor3={theme.subText}
			BackgroundTransparency={1}
			BorderSizePixel={0}
		>
			{isStrip && createFrame([0, 0, width, 1], { key: "Line", color: theme.border })}
			{createFrame([0, 0, width, height], { key: "Controls" }, elements)}
		</scrollingframe>
	);
});
