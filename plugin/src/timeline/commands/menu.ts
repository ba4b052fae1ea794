// Opens menus at the mouse position. The menu component clamps that position to the widget.
import type { Editor } from "../editor";
import type { Menu, MenuItem } from "../state/store";

export function openMenu(editor: Editor, items: MenuItem[]): void {
	editor.dispatch({ type: "MenuChanged", menu: { position: editor.pointer.getPosition(), getItems: () => items } });
}

/** Opens a menu with a text box. Pauses playback, so that the result is added at the current time. */
export function openPrompt(editor: Editor, prompt: string, getItems: Menu["getItems"]): void {
	editor.preview.pause();
	editor.dispatch({ type: "MenuChanged", menu: { position: editor.pointer.getPosition(), prompt, getItems } });
}
