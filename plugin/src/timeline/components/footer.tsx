// The footer below the track area, with the snap, tempo and zoom controls.
import Roact from "@rbxts/roact";

import { SPACING, MARGIN } from "../../components/primitives";
import { Button } from "../../components/button";
import { TextField } from "../../components/text-field";
import { openTimeSignatureMenu } from "../commands/context-menus";
import { setFirstBeat, setTempo } from "../commands/playback";
import type { Editor } from "../editor";
import type { TimelineDocument } from "../state/document";
import type { State } from "../state/store";
import { FOOTER_HEIGHT } from "../view";
import { estimateTempo } from "../view/beats";
import { formatCount, formatNumber } from "../view/format";
import { toLayoutProps, createFrame, createPureComponent, SMALL_TEXT_SIZE, createLabel } from "./elements";
import { RowLayout, createCommandButton } from "./command-button";

const CONTROLS_TOP = 4;
const ZOOM_CONTROLS_WIDTH = 26 + 26 + 36 + 2 * SPACING;
const COUNT_LABEL_WIDTH = 150;

interface Props {
	editor: Editor;
	document: TimelineDocument;
	widgetSize: Vector2;
	isSnapping: boolean;
	tapSeries: State["tapSeries"];
}

export const Footer = createPureComponent<Props>(
	({ editor, document: { tempo, tracks }, widgetSize, isSnapping, tapSeries }, theme) => {
		const leftLayout = new RowLayout(MARGIN, CONTROLS_TOP);
		const displayedTempo = estimateTempo(tapSeries?.tapTimes ?? []) ?? tempo?.beatsPerMinute;
		const elements = [
			createFrame([0, 0, widgetSize.X, 1], { key: "Line", color: theme.border }),
			createCommandButton(editor, "Snap", leftLayout.allocate(48, 14), isSnapping ? "active" : "default"),
			<TextField
				Key="Tempo"
				text={displayedTempo === undefined ? "" : formatNumber(displayedTempo)}
				placeholder="Tempo"
				{...toLayoutProps(leftLayout.allocate(58)[0], CONTROLS_TOP + 1, 58, 22)}
				onCommit={(inputText) => setTempo(editor, inputText)}
			/>,
			createLabel("BPM", leftLayout.allocate(32), { key: "Unit", color: theme.subText, size: SMALL_TEXT_SIZE }),
			createCommandButton(editor, "Tap", leftLayout.allocate(40), tapSeries === undefined ? "default" : "active"),
		];
		if (tempo !== undefined) {
			elements.push(
				<Button
					Key="Meter"
					text={`${tempo.beatsPerBar}/4`}
					tooltip="Set the beats in a bar."
					{...toLayoutProps(...leftLayout.allocate(36))}
					onClick={() => openTimeSignatureMenu(editor)}
				/>,
				<Button
					Key="FirstBeat"
					text="Bar Here"
					tooltip="Shift the grid so that a bar begins at the playhead."
					{...toLayoutProps(...leftLayout.allocate(68))}
					onClick={() => setFirstBeat(editor, editor.getState().playhead)}
				/>,
			);
		}
		const keyCount = tracks.reduce((count, track) => count + track.keys.size(), 0);
		const rightLayout = new RowLayout(
			widgetSize.X - MARGIN - ZOOM_CONTROLS_WIDTH - COUNT_LABEL_WIDTH - MARGIN,
			CONTROLS_TOP,
		);
		const countText = tracks.isEmpty()
			? ""
			: `${formatCount(tracks.size(), "track")} · ${formatCount(keyCount, "key")}`;
		return createFrame([0, widgetSize.Y - FOOTER_HEIGHT, widgetSize.X, FOOTER_HEIGHT], {}, elements, [
			createLabel(countText, rightLayout.allocate(COUNT_LABEL_WIDTH, MARGIN), {
				key: "Count",
				color: theme.subText,
				size: SMALL_TEXT_SIZE,
				align: "Right",
			}),
			createCommandButton(editor, "ZoomOut", rightLayout.allocate(26), "default", "−"),
			createCommandButton(editor, "ZoomIn", rightLayout.allocate(26), "default", "+"),
			createCommandButton(editor, "Fit", rightLayout.allocate(36)),
		]);
	},
);
