// The command table, shared by the toolbar, the keyboard shortcuts and Studio's PluginActions.
import type { Editor } from "../editor";
import {
	promptForAnimation,
	promptForAudio,
	addBurst,
	promptForCaption,
	promptForEvent,
	promptForProperty,
} from "./add-tracks";
import { showUnboundTracks } from "./bind-tracks";
import {
	copyKeys,
	cutKeys,
	deleteSelected,
	FRAME_SECONDS,
	toggleMuteSelected,
	nudgeKeys,
	pasteKeys,
	selectAllKeys,
} from "./edit-keys";
import { importCaptionFile, importSelectedMoonSave } from "./import-files";
import { addCameraKey, addKey } from "./add-keys";
import { seekTo, seekToAdjacentKey, tapTempo, toggleLookThrough, toggleLoop, togglePlay } from "./playback";
import { zoomToFit, toggleAllCollapsed, zoomBy } from "./navigation";

export interface Command {
	text: string;
	tooltip: string;
	/** Shortcuts that apply while the mouse is over the widget, such as "Ctrl+C". The last word is a KeyCode name. */
	shortcuts: readonly string[];
	run: (editor: Editor) => void;
}

const ZOOM_FACTOR = 1.6;

function defineCommand(text: string, tooltip: string, run: Command["run"], ...shortcuts: string[]): Command {
	return { text, tooltip, run, shortcuts };
}

function stepFrames(editor: Editor, frameCount: number): void {
	seekTo(editor, (math.round(editor.getState().playhead / FRAME_SECONDS) + frameCount) * FRAME_SECONDS);
}

export const COMMANDS = {
	Play: defineCommand("Play", "Play or pause, with sound.", togglePlay, "Space"),
	Loop: defineCommand("Loop", "Repeat playback. Shift-drag on the ruler to play a range.", toggleLoop, "L"),
	Start: defineCommand("Go to Start", "Go to the start.", (editor) => seekTo(editor, 0), "Home"),
	End: defineCommand(
		"Go to End",
		"Go to the end.",
		(editor) => seekTo(editor, editor.getState().document.length),
		"End",
	),
	PreviousKey: defineCommand(
		"Previous Key",
		"Go to the previous key.",
		(editor) => seekToAdjacentKey(editor, -1),
		"Up",
	),
	NextKey: defineCommand("Next Key", "Go to the next key.", (editor) => seekToAdjacentKey(editor, 1), "Down"),
	PreviousFrame: defineCommand("Previous Frame", "Go back 1/60 s.", (editor) => stepFrames(editor, -1), "Comma"),
	NextFrame: defineCommand("Next Frame", "Go forward 1/60 s.", (editor) => stepFrames(editor, 1), "Period"),
	AddKey: defineCommand("Add Key", "Key the current values of the selected objects at the playhead.", addKey, "K"),
	CameraKey: defineCommand("Camera Key", "Key the camera from the current view.", addCameraKey, "C"),
	LookThrough: defineCommand(
		"Look Through",
		"Use the timeline's camera while you scrub and play.",
		toggleLookThrough,
		"V",
	),
	AddProperty: defineCommand(
		"Key a Property",
		"Key a property or a joint by name.",
		(editor) => promptForProperty(editor),
		"P",
	),
	AddAudio: defineCommand("Add Audio", "Add a sound at the playhead.", (editor) => promptForAudio(editor)),
	AddAnimation: defineCommand("Add Animation", "Play an animation on the selected rig.", promptForAnimation),
	AddCaption: defineCommand("Add Caption", "Add a caption at the playhead.", (editor) => promptForCaption(editor)),
	AddBurst: defineCommand("Add Particle Burst", "Fire the selected emitters at the playhead.", addBurst),
	AddEvent: defineCommand(
		"Add Event",
		"Add a named event for the scene's code.",
		(editor) => promptForEvent(editor),
		"E",
	),
	SelectAll: defineCommand("Select All", "Select every key.", selectAllKeys, "Ctrl+A"),
	Copy: defineCommand("Copy", "Copy the selected keys.", copyKeys, "Ctrl+C"),
	Cut: defineCommand("Cut", "Cut the selected keys.", cutKeys, "Ctrl+X"),
	Paste: defineCommand("Paste", "Paste keys at the playhead.", (editor) => pasteKeys(editor), "Ctrl+V"),
	Delete: defineCommand("Delete", "Delete the selected keys or track.", deleteSelected, "Backspace", "Delete"),
	NudgeEarlier: defineCommand(
		"Nudge Earlier",
		"Move the selected keys one frame earlier.",
		(editor) => nudgeKeys(editor, -1),
		"Left",
	),
	NudgeLater: defineCommand(
		"Nudge Later",
		"Move the selected keys one frame later.",
		(editor) => nudgeKeys(editor, 1),
		"Right",
	),
	StepEarlier: defineCommand(
		"Step Earlier",
		"Move the selected keys one grid line earlier.",
		(editor) => nudgeKeys(editor, -1, true),
		"Shift+Left",
	),
	StepLater: defineCommand(
		"Step Later",
		"Move the selected keys one grid line later.",
		(editor) => nudgeKeys(editor, 1, true),
		"Shift+Right",
	),
	Mute: defineCommand("Mute", "Mute or unmute the selected tracks.", toggleMuteSelected, "M"),
	Snap: defineCommand(
		"Snap",
		"Snap to beats, ticks and other keys. Hold Alt to invert this for one drag.",
		(editor) => editor.dispatch({ type: "Toggled", name: "isSnapping" }),
		"S",
	),
	Tap: defineCommand("Tap", "Tap along with the music to set the tempo.", tapTempo, "T"),
	ZoomIn: defineCommand(
		"Zoom In",
		"Zoom in. Ctrl+wheel also zooms.",
		(editor) => zoomBy(editor, ZOOM_FACTOR),
		"Equals",
	),
	ZoomOut: defineCommand("Zoom Out", "Zoom out.", (editor) => zoomBy(editor, 1 / ZOOM_FACTOR), "Minus"),
	Fit: defineCommand("Fit", "Show the selected keys, or the whole show.", zoomToFit, "F"),
	FoldAll: defineCommand("Fold All", "Collapse or expand every object.", toggleAllCollapsed),
	BindLost: defineCommand("Bind Lost Tracks", "List the tracks whose object is missing.", showUnboundTracks),
	ImportSave: defineCommand(
		"Import Moon Save",
		"Add the tracks of the selected Moon Animator save.",
		importSelectedMoonSave,
	),
	ImportCaptions: defineCommand("Import Captions", "Add the captions of an SRT or WebVTT file.", importCaptionFile),
	Close: defineCommand("Close Timeline", "Close the preview. Every edit is already saved in the scene.", (editor) =>
		editor.close(),
	),
};

export type CommandName = keyof typeof COMMANDS;

/** Runs a command. Every command except Play cancels a drag in progress. */
export function runCommand(editor: Editor, name: CommandName): void {
	if (editor.getState().isSceneRemoved && name !== "Close") return;
	if (name !== "Play") editor.pointer.cancelPress();
	if (editor.getState().menu !== undefined) editor.dispatch({ type: "MenuChanged" });
	COMMANDS[name].run(editor);
}
