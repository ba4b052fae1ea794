// The inspector's view model. The same controls are laid out as a column or as a strip.
import type { Ease } from "../../../../framework/src/timeline/types";
import type { MenuItem } from "../state/store";

interface LabeledControl {
	label: string;
}

export interface TextControl extends LabeledControl {
	kind: "Text";
	/** Nil if the selected keys have different values. */
	text?: string;
	/** Describes the default that applies while the box is empty. */
	placeholder?: string;
	isWide?: boolean;
	swatchColor?: Color3;
	onCommit: (inputText: string) => void;
}

export interface ChoiceControl extends LabeledControl {
	kind: "Choice";
	text?: string;
	getItems: () => MenuItem[];
}

export interface SwitchControl extends LabeledControl {
	kind: "Switch";
	tooltip: string;
	isOn: boolean;
	onToggle: () => void;
}

export interface ButtonControl extends LabeledControl {
	kind: "Button";
	onClick: () => void;
}

export type Control = TextControl | ChoiceControl | SwitchControl | ButtonControl;

export interface InspectorModel {
	title: string;
	detail: string;
	controls: Control[];
	/** If set, the inspector plots this ease. */
	ease?: Ease;
}
