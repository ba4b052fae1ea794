// The kit's frame, label and button as plain instances, for static layouts. They do not load Roact, so a server can use them.
import { BUTTON_STYLES } from "./button-styles";
import { BOLD_FONT, COLORS, CONTROL_CORNER_RADIUS, TEXT_SIZE } from "./theme";

/** Fractions of the parent's size. */
export type ScaleRect = readonly [x: number, y: number, width: number, height: number];

interface ElementOptions {
	name: string;
	parent: Instance;
	/** Defaults to the whole parent. */
	rect?: ScaleRect;
}

interface FrameOptions extends ElementOptions {
	color: Color3;
	cornerRadius: UDim;
}

interface LabelOptions extends ElementOptions {
	/** Defaults to `COLORS.text`. */
	color?: Color3;
}

interface ButtonOptions extends ElementOptions {
	text: string;
	variant: keyof typeof BUTTON_STYLES;
	onPress: () => void;
}

function attachElement<T extends GuiObject>(element: T, { name, parent, rect = [0, 0, 1, 1] }: ElementOptions): T {
	const [x, y, width, height] = rect;
	element.Name = name;
	element.Position = UDim2.fromScale(x, y);
	element.Size = UDim2.fromScale(width, height);
	element.BorderSizePixel = 0;
	element.Parent = parent;
	return element;
}

function setBackground(element: GuiObject, color: Color3, cornerRadius: UDim): void {
	element.BackgroundColor3 = color;
	const corner = new Instance("UICorner");
	corner.CornerRadius = cornerRadius;
	corner.Parent = element;
}

export function createFrame(options: FrameOptions): Frame {
	const frame = new Instance("Frame");
	setBackground(frame, options.color, options.cornerRadius);
	return attachElement(frame, options);
}

/** Creates an empty label whose text scales to fit. */
export function createLabel(options: LabelOptions): TextLabel {
	const label = new Instance("TextLabel");
	label.BackgroundTransparency = 1;
	label.FontFace = BOLD_FONT;
	label.Text = "";
	label.TextColor3 = options.color ?? COLORS.text;
	label.TextScaled = true;
	return attachElement(label, options);
}

export function createButton(options: ButtonOptions): TextButton {
	const { backgroundColor, textColor, font } = BUTTON_STYLES[options.variant];
	const button = new Instance("TextButton");
	setBackground(button, backgroundColor, CONTROL_CORNER_RADIUS);
	button.FontFace = font;
	button.Text = options.text;
	button.TextColor3 = textColor;
	button.TextSize = TEXT_SIZE;
	button.Activated.Connect(() => options.onPress());
	return attachElement(button, options);
}
