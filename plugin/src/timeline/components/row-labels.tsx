// The column of object and track labels, with the filter box and the Add Track button above it.
import Roact from "@rbxts/roact";

import { SPACING, MARGIN } from "../../components/primitives";
import { Button } from "../../components/button";
import { TextField } from "../../components/text-field";
import { openAddMenu } from "../commands/add-tracks";
import { promptForObject, getGroupTracks } from "../commands/bind-tracks";
import { openRowMenu } from "../commands/context-menus";
import { selectTrack, toggleMute } from "../commands/edit-keys";
import { scrollToRows, toggleCollapsed } from "../commands/navigation";
import type { Editor } from "../editor";
import type { TrackGroup } from "../state/groups";
import { RULER_HEIGHT } from "../view";
import type { Row } from "../view/rows";
import {
	toLayoutProps,
	createFrame,
	createClickArea,
	createPureComponent,
	SMALL_TEXT_SIZE,
	createLabel,
	getTrackColor,
} from "./elements";
import { createArrow } from "./icons";

const Selection = game.GetService("Selection");

const ADD_BUTTON_WIDTH = 74;
const COLLAPSE_BUTTON_WIDTH = 22;
const MUTE_BUTTON_WIDTH = 20;
const BADGE_WIDTH = 40;

interface HeaderProps {
	editor: Editor;
	filter: string;
	top: number;
	width: number;
}

export const LabelsHeader = createPureComponent<HeaderProps>(({ editor, filter, top, width }) =>
	createFrame(
		[0, top, width, RULER_HEIGHT],
		{},
		<Button
			Key="AddTrack"
			text="Add Track"
			tooltip="Add a property, the camera, audio, an animation, a caption, particles or an event at the playhead."
			{...toLayoutProps(MARGIN, 4, ADD_BUTTON_WIDTH, 22)}
			onClick={() => openAddMenu(editor)}
		/>,
		<TextField
			Key="FindTracks"
			text={filter}
			placeholder="Find"
			{...toLayoutProps(
				MARGIN + ADD_BUTTON_WIDTH + SPACING + 1,
				5,
				width - ADD_BUTTON_WIDTH - 2 * MARGIN - SPACING,
				20,
			)}
			onChange={(inputText) => editor.dispatch({ type: "FilterChanged", text: inputText })}
		/>,
	),
);

/** Selects the preview's clone, which Studio's tools can move in the viewport. */
function selectObject(editor: Editor, { object }: TrackGroup): void {
	if (object !== undefined && !object.IsA("Camera"))
		Selection.Set([editor.preview.getPreviewInstance(object) ?? object]);
}

interface Props {
	editor: Editor;
	row: Row;
	width: number;
}

export const RowLabel = createPureComponent<Props>(({ editor, row, width }, theme) => {
	const { group, tracks, isHeading, height } = row;
	const isMuted = tracks.every(({ muted }) => muted === true);
	const needsObject = isHeading && group.isUnbound;
	const isServerTrack = !isHeading && tracks[0].server === true;
	const isTopLevel = isHeading || tracks[0].target === undefined;
	const indent = isTopLevel ? COLLAPSE_BUTTON_WIDTH : COLLAPSE_BUTTON_WIDTH + 14;
	const muteLeft = width - MUTE_BUTTON_WIDTH - SPACING - 1;
	const labelRight = muteLeft - SPACING - (needsObject || isServerTrack ? BADGE_WIDTH + SPACING : 0);
	const textColor = isMuted || group.isUnbound ? theme.subText : isTopLevel ? theme.strongText : theme.text;
	const centerY = (height - 1) / 2;
	const onClick = (): void => {
		selectObject(editor, group);
		selectTrack(editor, isHeading ? undefined : tracks[0].id);
		if (!editor.getView().isWide) scrollToRows(editor, [row]);
	};
	return createFrame(
		[0, row.top, width, height],
		{},
		createClickArea(
			"Name",
			[isHeading ? COLLAPSE_BUTTON_WIDTH : 0, 0, width - COLLAPSE_BUTTON_WIDTH, height],
			{ onClick, onRightClick: () => openRowMenu(editor, row) },
			createLabel(row.label, [isHeading ? 0 : indent, 0, labelRight - indent, height - 1], {
				color: needsObject ? theme.warning : textColor,
				isBold: isTopLevel,
			}),
		),
		isHeading
			? createClickArea(
					"Fold",
					[0, 0, COLLAPSE_BUTTON_WIDTH, height],
					{ onClick: () => toggleCollapsed(editor, group.key) },
					...createArrow(row.isCollapsed ? "Right" : "Down", 12, centerY + 0.5, 4, theme.subText),
				)
			: createFrame([indent - 11, centerY - 6, 3, 12], {
					key: "Tint",
					color: getTrackColor(tracks[0], theme),
					transparency: isMuted ? 0.6 : 0,
					cornerRadius: 1,
				}),
		isServerTrack &&
			createLabel("server", [labelRight, 0, BADGE_WIDTH + SPACING, height - 1], {
				key: "Server",
				color: theme.subText,
				size: SMALL_TEXT_SIZE,
				align: "Right",
			}),
		createFrame(
			[0, centerY - 9, width, 18],
			{ key: "Buttons", zIndex: 2 },
			needsObject && (
				<Button
					Key="Bind"
					text="Bind"
					tooltip="The object is missing, and its keys are retained. Bind them to another object."
					{...toLayoutProps(labelRight + SPACING, 0, BADGE_WIDTH, 18)}
					onClick={() => promptForObject(editor, getGroupTracks(group))}
				/>
			),
			<Button
				Key="Mute"
				text="M"
				tooltip={
					isMuted
						? "Muted in the preview and the game. Click to unmute."
						: "Mute in the preview and the game."
				}
				variant={isMuted ? "primary" : "dimmed"}
				{...toLayoutProps(muteLeft, 0, MUTE_BUTTON_WIDTH, 18)}
				onClick={() => toggleMute(editor, tracks)}
			/>,
		),
	);
});
