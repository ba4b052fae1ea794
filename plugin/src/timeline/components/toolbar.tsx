// The toolbar above the track area: the scene's name, and the playback, key and import controls.
import Roact from "@rbxts/roact";

import { SPACING, MARGIN } from "../../components/primitives";
import { TextField } from "../../components/text-field";
import { seekToInput, setSceneLength } from "../commands/playback";
import type { Editor } from "../editor";
import { TOOLBAR_ROW_HEIGHT } from "../view";
import { formatPreciseTime } from "../view/format";
import { toLayoutProps, createFrame, createPureComponent, createLabel } from "./elements";
import { PLAYBACK_ICONS } from "./icons";
import { RowLayout, createCommandButton } from "./command-button";

const CONTROLS_TOP = 7;
const GROUP_SPACING = 14;
const CLOSE_BUTTON_WIDTH = 104;
const IMPORT_BUTTON_WIDTHS = [128, 110];
const TIME_FIELD_WIDTH = 68;
/** The width of the controls between the scene's name and the playhead's text box. */
const PLAYBACK_CONTROLS_WIDTH = 3 * 26 + 54 + 46 + 4 * SPACING + MARGIN;

function getSceneNameWidth(hasOneRow: boolean): number {
	return hasOneRow ? 130 : 100;
}

interface PlayheadProps {
	editor: Editor;
	time: number;
	hasOneRow: boolean;
}

/** Separate from the toolbar, because it renders on every frame. */
export const PlayheadBox = createPureComponent<PlayheadProps>(({ editor, time, hasOneRow }) => (
	<TextField
		text={formatPreciseTime(time)}
		placeholder="Playhead"
		{...toLayoutProps(
			MARGIN + getSceneNameWidth(hasOneRow) + SPACING + PLAYBACK_CONTROLS_WIDTH,
			CONTROLS_TOP + 1,
			TIME_FIELD_WIDTH,
			22,
		)}
		onFocus={() => editor.preview.pause()}
		onCommit={(inputText) => seekToInput(editor, inputText)}
	/>
));

interface Props {
	editor: Editor;
	sceneName: string;
	length: number;
	width: number;
	hasOneRow: boolean;
	isPlaying: boolean;
	isLooped: boolean;
	isLookingThrough: boolean;
	isReadOnly: boolean;
}

export const Toolbar = createPureComponent<Props>((props, theme) => {
	const { editor, width, hasOneRow, isPlaying, isReadOnly } = props;
	const firstRow = new RowLayout(MARGIN, CONTROLS_TOP);
	const playbackControls = [
		createLabel(props.sceneName, firstRow.allocate(getSceneNameWidth(hasOneRow)), {
			key: "Scene",
			color: theme.strongText,
			size: 18,
			isBold: true,
		}),
		createCommandButton(editor, "Start", firstRow.allocate(26), "default", PLAYBACK_ICONS.Start(theme.text)),
		createCommandButton(
			editor,
			"PreviousKey",
			firstRow.allocate(26),
			"default",
			PLAYBACK_ICONS.PreviousKey(theme.text),
		),
		createCommandButton(
			editor,
			"Play",
			firstRow.allocate(54),
			isPlaying ? "active" : "default",
			isPlaying ? "Pause" : "Play",
		),
		createCommandButton(editor, "NextKey", firstRow.allocate(26), "default", PLAYBACK_ICONS.NextKey(theme.text)),
		createCommandButton(
			editor,
			"Loop",
			firstRow.allocate(46, MARGIN + TIME_FIELD_WIDTH),
			props.isLooped ? "active" : "default",
		),
		createLabel("of", firstRow.allocate(24, 0), { key: "Of", color: theme.subText, align: "Center" }),
		<TextField
			Key="SceneLength"
			text={formatPreciseTime(props.length)}
			placeholder="Length"
			{...toLayoutProps(firstRow.allocate(56, GROUP_SPACING)[0], CONTROLS_TOP + 1, 56, 22)}
			onCommit={(inputText) => setSceneLength(editor, inputText)}
		/>,
	];
	const secondRow = hasOneRow ? firstRow : new RowLayout(MARGIN, CONTROLS_TOP + TOOLBAR_ROW_HEIGHT);
	const closeLeft = width - MARGIN - CLOSE_BUTTON_WIDTH;
	const importsRight = hasOneRow ? closeLeft - GROUP_SPACING : width - MARGIN;
	const importLayout = new RowLayout(
		importsRight - IMPORT_BUTTON_WIDTHS[0] - SPACING - IMPORT_BUTTON_WIDTHS[1],
		hasOneRow ? CONTROLS_TOP : CONTROLS_TOP + TOOLBAR_ROW_HEIGHT,
	);
	const editVariant = isReadOnly ? "dimmed" : "default";
	return createFrame([0, 0, width, (hasOneRow ? 1 : 2) * TOOLBAR_ROW_HEIGHT + 8], {}, playbackControls, [
		createCommandButton(editor, "AddKey", secondRow.allocate(80), isReadOnly ? "dimmed" : "primary"),
		createCommandButton(editor, "CameraKey", secondRow.allocate(88), editVariant),
		createCommandButton(
			editor,
			"LookThrough",
			secondRow.allocate(98),
			props.isLookingThrough ? "active" : "default",
		),
		createCommandButton(editor, "ImportSave", importLayout.allocate(IMPORT_BUTTON_WIDTHS[0]), editVariant),
		createCommandButton(editor, "ImportCaptions", importLayout.allocate(IMPORT_BUTTON_WIDTHS[1]), editVariant),
		createCommandButton(editor, "Close", new RowLayout(closeLeft, CONTROLS_TOP).allocate(CLOSE_BUTTON_WIDTH)),
	]);
});
