// The context menus of keys, lanes, row labels and the ruler.
import type { Editor } from "../editor";
import type { MenuItem } from "../state/store";
import type { Row } from "../view/rows";
import { formatTimeWithUnit } from "../view/format";
import { CommandName, COMMANDS, runCommand } from ".";
import { addKeyAtTime, promptForProperty } from "./add-tracks";
import { promptForObject } from "./bind-tracks";
import { canPaste, deleteTracks, pasteKeys, selectTrackKeys, toggleMute } from "./edit-keys";
import { openMenu } from "./menu";
import { seekTo, setBeatsPerBar, setFirstBeat, setPlayRange } from "./playback";

const BEATS_PER_BAR_OPTIONS = [2, 3, 4, 5, 6, 7];

function createCommandItem(editor: Editor, name: CommandName): MenuItem {
	return { text: COMMANDS[name].text, detail: COMMANDS[name].shortcuts[0], run: () => runCommand(editor, name) };
}

export function openKeyMenu(editor: Editor, time: number): void {
	openMenu(editor, [
		...(["Copy", "Cut", "Delete"] as const).map((name) => createCommandItem(editor, name)),
		{ text: "Move Playhead Here", detail: formatTimeWithUnit(time), run: () => seekTo(editor, time) },
	]);
}

export function openLaneMenu(editor: Editor, row: Row | undefined, time: number): void {
	const trackId = row?.isHeading === false ? row.tracks[0].id : undefined;
	openMenu(editor, [
		{
			text: "Add Here",
			detail: formatTimeWithUnit(time),
			run: row && (() => addKeyAtTime(editor, row.tracks, row.isHeading, time)),
		},
		{ text: "Paste Here", run: canPaste() ? () => pasteKeys(editor, time, trackId) : undefined },
		createCommandItem(editor, "SelectAll"),
		createCommandItem(editor, "FoldAll"),
	]);
}

export function openRowMenu(editor: Editor, { tracks, group: { object }, isHeading }: Row): void {
	const items: MenuItem[] = [
		{ text: "Select Keys", run: () => selectTrackKeys(editor, tracks) },
		{
			text: tracks.every(({ muted }) => muted === true) ? "Unmute" : "Mute",
			run: () => toggleMute(editor, tracks),
		},
	];
	if (object !== undefined) items.push({ text: "Key a Property...", run: () => promptForProperty(editor, [object]) });
	if ((tracks[0].target?.root ?? "Camera") !== "Camera")
		items.push({ text: "Bind to...", run: () => promptForObject(editor, tracks) });
	items.push({ text: isHeading ? "Delete Tracks" : "Delete Track", run: () => deleteTracks(editor, tracks) });
	openMenu(editor, items);
}

export function openTimeSignatureMenu(editor: Editor): void {
	const currentBeatsPerBar = editor.getState().document.tempo?.beatsPerBar;
	openMenu(
		editor,
		BEATS_PER_BAR_OPTIONS.map((beatsPerBar) => ({
			text: `${beatsPerBar} beats in a bar`,
			isCurrent: beatsPerBar === currentBeatsPerBar,
			run: () => setBeatsPerBar(editor, beatsPerBar),
		})),
	);
}

export function openRulerMenu(editor: Editor, time: number): void {
	const { playRange, document } = editor.getState();
	const { from, to } = playRange ?? { from: 0, to: document.length };
	openMenu(editor, [
		{
			text: "Play From Here",
			detail: formatTimeWithUnit(time),
			run: time < to ? () => setPlayRange(editor, { from: time, to }) : undefined,
		},
		{ text: "Play Up to Here", run: time > from ? () => setPlayRange(editor, { from, to: time }) : undefined },
		{ text: "Play the Whole Scene", run: playRange && (() => setPlayRange(editor, undefined)) },
		{ text: "Begin a Bar Here", run: document.tempo && (() => setFirstBeat(editor, time)) },
	]);
}
