// Handles keyboard shortcuts and the mouse wheel in the widget.
import { isTyping } from "../../components/text-field";
import { CommandName, COMMANDS, runCommand } from "../commands";
import { selectTrack } from "../commands/edit-keys";
import { scrollToTime, scrollToOffset, zoomBy } from "../commands/navigation";
import type { Editor } from "../editor";
import { getModifiers } from "./pointer";

const SCROLL_PIXELS_PER_NOTCH = 48;
const ZOOM_FACTOR_PER_NOTCH = 1.25;

const COMMANDS_BY_SHORTCUT = new Map<string, CommandName>();
for (const [commandName, { shortcuts }] of pairs(COMMANDS))
	for (const shortcut of shortcuts) COMMANDS_BY_SHORTCUT.set(shortcut, commandName);

function handleEscape(editor: Editor): void {
	const { menu, report } = editor.getState();
	if (editor.pointer.isPressed()) editor.pointer.cancelPress();
	else if (menu !== undefined) editor.dispatch({ type: "MenuChanged" });
	else if (isTyping()) return;
	else if (report !== undefined) editor.dispatch({ type: "ReportChanged" });
	else selectTrack(editor, undefined);
}

export function handleKeyDown(editor: Editor, input: InputObject): void {
	if (input.KeyCode === Enum.KeyCode.Escape) return handleEscape(editor);
	if (isTyping() || editor.getState().menu !== undefined) return;
	const { ctrl, shift, alt } = getModifiers(input);
	const commandName = COMMANDS_BY_SHORTCUT.get(`${ctrl ? "Ctrl+" : ""}${shift ? "Shift+" : ""}${input.KeyCode.Name}`);
	if (commandName !== undefined && !alt) runCommand(editor, commandName);
}

export function handleWheel(editor: Editor, input: InputObject): void {
	const { menu, report } = editor.getState();
	const { scale, scrollOffset, labelsWidth, lanesWidth, rulerTop, rowsTop, rowsHeight, reportLeft } =
		editor.getView();
	const { X, Y } = editor.pointer.getPosition();
	const rightEdge = report === undefined ? labelsWidth + lanesWidth : reportLeft;
	if (menu !== undefined || X > rightEdge || Y < rulerTop || Y > rowsTop + rowsHeight) return;
	const notchCount = input.Position.Z;
	const { ctrl, shift } = getModifiers(input);
	if (shift) scrollToTime(editor, scale.startTime - (notchCount * SCROLL_PIXELS_PER_NOTCH) / scale.pixelsPerSecond);
	else if (ctrl || Y < rowsTop) zoomBy(editor, ZOOM_FACTOR_PER_NOTCH ** notchCount, math.max(0, X - labelsWidth));
	else scrollToOffset(editor, scrollOffset - notchCount * SCROLL_PIXELS_PER_NOTCH);
}
