import Roact from "@rbxts/roact";

import { CONTROL_HEIGHT, SPACING } from "../../components/primitives";
import { Button, ButtonVariant } from "../../components/button";
import { CommandName, COMMANDS, runCommand } from "../commands";
import type { Editor } from "../editor";
import { Bounds, toLayoutProps, createFrame } from "./elements";

/** Allocates the bounds of a row of controls, from left to right. */
export class RowLayout {
	constructor(
		public left: number,
		private readonly top: number,
	) {}

	allocate(width: number, spacingAfter = SPACING): Bounds {
		const bounds: Bounds = [this.left, this.top, width, CONTROL_HEIGHT];
		this.left += width + spacingAfter;
		return bounds;
	}
}

const KEY_SYMBOLS: Partial<Record<string, string>> = { Equals: "=", Minus: "-" };

/** Creates the button of a command. `content` overrides its text, or gives the elements of an icon. */
export function createCommandButton(
	editor: Editor,
	name: CommandName,
	bounds: Bounds,
	variant?: ButtonVariant,
	content: string | Roact.Element[] = COMMANDS[name].text,
): Roact.Element {
	const { tooltip, shortcuts } = COMMANDS[name];
	return (
		<Button
			Key={name}
			text={typeIs(content, "string") ? content : ""}
			tooltip={shortcuts.isEmpty() ? tooltip : `${tooltip} (${KEY_SYMBOLS[shortcuts[0]] ?? shortcuts[0]})`}
			variant={variant}
			{...toLayoutProps(...bounds)}
			onClick={() => runCommand(editor, name)}
		>
			{!typeIs(content, "string") && createFrame([0, 0, 0, 0], { key: "Icon" }, content)}
		</Button>
	);
}
