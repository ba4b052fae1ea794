// The bar below the track area, which shows the notice with the highest priority.
import Roact from "@rbxts/roact";

import { CONTROL_HEIGHT, SPACING, MARGIN } from "../../components/primitives";
import { Button } from "../../components/button";
import { showUnboundTracks } from "../commands/bind-tracks";
import { keyRevertedChanges, keyUnkeyedChanges } from "../commands/add-keys";
import type { Editor } from "../editor";
import type { TimelineDocument } from "../state/document";
import { getDisplayName } from "../state/groups";
import type { RevertedChanges } from "../state/store";
import type { NoticeKind } from "../view";
import { formatTimeWithUnit, formatNameList } from "../view/format";
import { toLayoutProps, createFrame, createPureComponent, createLabel, measureTextWidth } from "./elements";

const Selection = game.GetService("Selection");

interface Props {
	editor: Editor;
	kind: NoticeKind;
	document: TimelineDocument;
	unkeyedObjects: readonly Instance[];
	revertedChanges?: RevertedChanges;
	top: number;
	width: number;
	height: number;
}

interface NoticeContent {
	colorName: "error" | "warning" | "accent";
	message: string;
	/** The first action is the primary one. */
	actions: Array<[label: string, run: () => void]>;
}

function getNoticeContent({
	editor,
	kind,
	document: { readOnlyReason, unboundGroups, scene },
	unkeyedObjects,
	revertedChanges,
}: Props): NoticeContent {
	if (kind === "ReadOnly") {
		const instance = readOnlyReason!.instance ?? scene;
		return {
			colorName: "error",
			message: `Read-only. ${readOnlyReason!.message}`,
			actions: [["Select It", () => Selection.Set([instance])]],
		};
	}
	if (kind === "Suspended") {
		const message = "The preview is paused while the environment is loaded for editing.";
		return { colorName: "accent", message, actions: [["Resume Preview", () => editor.preview.resume()]] };
	}
	if (kind === "Unkeyed") {
		return {
			colorName: "accent",
			message: `Changed and not keyed: ${formatNameList(unkeyedObjects.map(getDisplayName))}.`,
			actions: [
				["Key Changes", () => keyUnkeyedChanges(editor)],
				["Discard", () => editor.preview.discardChanges()],
			],
		};
	}
	if (kind === "Reverted") {
		const { time, samples } = revertedChanges!;
		return {
			colorName: "warning",
			message: `A change to ${formatNameList([...new Set(samples.map(({ object }) => object))].map(getDisplayName))} was not keyed.`,
			actions: [
				[`Key at ${formatTimeWithUnit(time)}`, () => keyRevertedChanges(editor, time)],
				["Key Here", () => keyRevertedChanges(editor, editor.getState().playhead)],
				["Dismiss", () => editor.dispatch({ type: "RevertedChangesChanged" })],
			],
		};
	}
	const message = `${formatNameList(unboundGroups.map(({ name }) => name))} cannot be found. The keys are retained.`;
	return { colorName: "warning", message, actions: [["Bind Again", () => showUnboundTracks(editor)]] };
}

export const Notice = createPureComponent<Props>((props, theme) => {
	const { top, width, height } = props;
	const { colorName, message, actions } = getNoticeContent(props);
	const buttonWidths = actions.map(([label]) => measureTextWidth(label) + 2 * MARGIN);
	let left = buttonWidths.reduce(
		(remainingWidth, buttonWidth) => remainingWidth - buttonWidth - SPACING,
		width - MARGIN + SPACING,
	);
	const label = createLabel(message, [12, 1, left - 12 - MARGIN, height - 1], {
		key: "Message",
		color: theme.strongText,
		isWrapped: true,
	});
	const buttons = actions.map(([buttonText, run], index) => {
		const layoutProps = toLayoutProps(left, (height - CONTROL_HEIGHT) / 2, buttonWidths[index], CONTROL_HEIGHT);
		left += buttonWidths[index] + SPACING;
		return (
			<Button
				Key={`Action${index}`}
				text={buttonText}
				variant={index === 0 ? "primary" : "default"}
				{...layoutProps}
				onClick={run}
			/>
		);
	});
	return createFrame(
		[0, top, width, height],
		{ color: theme.background.Lerp(theme[colorName], 0.14) },
		createFrame([0, 0, 3, height], { color: theme[colorName] }),
		label,
		buttons,
	);
});
