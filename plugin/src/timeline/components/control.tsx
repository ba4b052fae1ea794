// One control of the inspector, without its label.
import Roact from "@rbxts/roact";

import { Button } from "../../components/button";
import { TextField } from "../../components/text-field";
import type { Theme } from "../../components/theme";
import { openMenu } from "../commands/menu";
import type { Editor } from "../editor";
import type { Control } from "../inspector/controls";
import { Bounds, toLayoutProps, createFrame, createLabel } from "./elements";
import { createArrow } from "./icons";

const MIXED_VALUE_TEXT = "mixed";
const SWATCH_WIDTH = 22;
export const SWITCH_WIDTH = 32;

/** The instance's name is the control's label. */
export function renderControl(
	editor: Editor,
	control: Control,
	[left, top, width, height]: Bounds,
	theme: Theme,
): Roact.Element[] {
	const { label } = control;
	if (control.kind === "Button")
		return [
			<Button Key={label} text={label} {...toLayoutProps(left, top, width, height)} onClick={control.onClick} />,
		];
	if (control.kind === "Switch") {
		const { isOn } = control;
		return [
			<Button
				Key={label}
				text=""
				tooltip={control.tooltip}
				variant={isOn ? "primary" : "default"}
				{...toLayoutProps(left, top + 2, SWITCH_WIDTH, height - 4)}
				onClick={control.onToggle}
			>
				{createFrame([isOn ? SWITCH_WIDTH - 15 : 3, 3, 12, height - 10], {
					color: isOn ? theme.onAccent : theme.subText,
					cornerRadius: 3,
				})}
			</Button>,
		];
	}
	if (control.kind === "Choice") {
		return [
			<Button
				Key={label}
				text=""
				{...toLayoutProps(left, top, width, height)}
				onClick={() => openMenu(editor, control.getItems())}
			>
				{createLabel(control.text ?? MIXED_VALUE_TEXT, [7, 0, width - 23, height], {
					color: control.text === undefined ? theme.subText : theme.text,
				})}
				{createFrame([0, 0, 0, 0], {}, createArrow("Down", width - 11, height / 2 + 1, 4, theme.subText))}
			</Button>,
		];
	}
	const { swatchColor } = control;
	const indent = swatchColor === undefined ? 0 : SWATCH_WIDTH + 5;
	const textField = (
		<TextField
			Key={label}
			text={control.text ?? ""}
			placeholder={control.text === undefined ? MIXED_VALUE_TEXT : (control.placeholder ?? "")}
			{...toLayoutProps(left + indent + 1, top + 1, width - indent - 2, height - 2)}
			onCommit={control.onCommit}
		/>
	);
	if (swatchColor === undefined) return [textField];
	return [
		textField,
		createFrame([left + 1, top + 1, SWATCH_WIDTH, height - 2], {
			key: "Swatch",
			color: swatchColor,
			outlineColor: theme.border,
			cornerRadius: 4,
		}),
	];
}
