import Roact from "@rbxts/roact";

import { Corner, Outline, Padding, LayoutProps, TEXT_SIZE } from "./primitives";
import { withTheme } from "./theme";

interface Props extends LayoutProps {
	text: string;
	placeholder: string;
	onChange?: (text: string) => void;
	/** Called when the box loses focus and its content differs from `text`. The box then displays `text` again. */
	onCommit?: (text: string) => void;
	onFocus?: () => void;
	onEnter?: (text: string) => void;
	textBoxRef?: Roact.Ref<TextBox>;
}

/** Tracked here because GetFocusedTextBox returns nil for a text box in a widget. */
let focusedTextBox: TextBox | undefined;

/** Checks Parent because FocusLost does not fire for a text box that is removed while it has focus. */
export function isTyping(): boolean {
	return focusedTextBox?.Parent !== undefined;
}

export function TextField(props: Props): Roact.Element {
	const { text, placeholder, position, size, onChange, onCommit, onFocus, onEnter } = props;
	const handleFocused = (textBox: TextBox): void => {
		focusedTextBox = textBox;
		onFocus?.();
	};
	const handleFocusLost = (textBox: TextBox, enterPressed: boolean, inputObject: InputObject | undefined): void => {
		if (focusedTextBox === textBox) focusedTextBox = undefined;
		const inputText = textBox.Text;
		if (enterPressed) onEnter?.(inputText);
		if (onCommit === undefined || inputText === text) return;
		textBox.Text = text;
		if (inputObject?.KeyCode !== Enum.KeyCode.Escape) onCommit(inputText);
	};
	return withTheme((theme) => (
		<textbox
			Ref={props.textBoxRef}
			Text={text}
			PlaceholderText={placeholder}
			PlaceholderColor3={theme.subText}
			Font="SourceSans"
			TextSize={TEXT_SIZE}
			TextColor3={theme.text}
			TextXAlignment="Left"
			TextTruncate="AtEnd"
			ClearTextOnFocus={false}
			ClipsDescendants={true}
			BackgroundColor3={theme.field}
			Position={position}
			Size={size}
			Change={{ Text: (textBox) => onChange?.(textBox.Text) }}
			Event={{ Focused: handleFocused, FocusLost: handleFocusLost }}
		>
			<Corner />
			<Outline color={theme.border} />
			<Padding x={6} y={0} />
		</textbox>
	));
}
