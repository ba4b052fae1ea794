// Simulated GUI input: reading visible text, clicking buttons and typing into text boxes.
import { Enums } from "../datatypes/enums";
import { createVector3 } from "../datatypes/vectors";
import { throwError } from "../host/errors";
import { pack, PackedValues } from "../host/varargs";
import { toInstance, checkNodeArgument } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node } from "../object-model";

function createMouseInput(target: Node): Node {
	const input = createNode(target.world, "InputObject");
	input.values
		.set("UserInputType", Enums.UserInputType.MouseButton1)
		.set("UserInputState", Enums.UserInputState.Begin)
		.set("KeyCode", Enums.KeyCode.Unknown)
		.set("Position", createVector3(0, 0, 0));
	return input;
}

export function isTextObject(node: Node): boolean {
	return node.isA("TextLabel") || node.isA("TextButton") || node.isA("TextBox");
}

/** Returns `node` and its descendants in preorder, skipping subtrees that are invisible or disabled. */
export function getVisibleNodes(node: Node, output: Node[] = []): Node[] {
	if (node.isA("GuiObject") && !node.readProperty<boolean>("Visible")) return output;
	if (node.isA("LayerCollector") && !node.readProperty<boolean>("Enabled")) return output;
	output.push(node);
	for (const child of node.children) getVisibleNodes(child, output);
	return output;
}

function collectTexts(root: Node): string[] {
	return getVisibleNodes(root).mapFiltered((node) =>
		isTextObject(node) && node.readProperty("Text") !== "" ? node.readProperty<string>("Text") : undefined,
	);
}

/** Returns all visible text under `root`, in tree order. */
export function getVisibleTexts(root: Instance): string[] {
	return collectTexts(checkNodeArgument(root));
}

/** Returns the buttons that show `text`, either themselves or in a descendant label. */
export function findButtonsWithText(root: Node, text: string): Node[] {
	const matches = getVisibleNodes(root).filter((node) => node.isA("GuiButton") && collectTexts(node).includes(text));
	return matches.filter((outer) => !matches.some((inner) => inner.isDescendantOf(outer)));
}

/** Returns the candidates that have the closest common ancestor with an object that shows `nearbyText`. */
export function filterNearest(root: Node, candidates: Node[], nearbyText: string | undefined): Node[] {
	if (nearbyText === undefined) return candidates;
	let containers = getVisibleNodes(root).filter(
		(node) => isTextObject(node) && node.readProperty("Text") === nearbyText,
	);
	while (!containers.isEmpty()) {
		const current = containers;
		const nearest = candidates.filter((node) =>
			current.some((ancestor) => node === ancestor || node.isDescendantOf(ancestor)),
		);
		if (!nearest.isEmpty()) return nearest;
		containers = current.mapFiltered((node) => (node === root ? undefined : node.parent));
	}
	return [];
}

/** Returns the visible button labeled `text`. `nearbyText` is other text in the same row or card, and selects among several. */
export function findButton(root: Instance, text: string, nearbyText?: string): GuiButton | undefined {
	const node = checkNodeArgument(root);
	const nearest = filterNearest(node, findButtonsWithText(node, text), nearbyText);
	if (nearest.size() > 1)
		throwError(`${nearest.size()} buttons are labeled "${text}". Pass a nearby text to select one.`);
	return nearest.isEmpty() ? undefined : toInstance<GuiButton>(nearest[0]);
}

/** Fires an input event, and runs its deferred handlers. */
export function fireInput(node: Node, eventName: string, values?: PackedValues): void {
	node.fireEvent(eventName, values);
	node.world.scheduler.runDeferred();
}

/** Simulates one mouse click. As in the engine, it requires Interactable, and Activated fires only if the button is Active. */
export function clickButton(button: Node): void {
	const isBlocked = (node: Node): boolean => node.isA("GuiObject") && node.readProperty("Interactable") === false;
	if (isBlocked(button) || button.findAncestor(isBlocked) !== undefined) return;
	const input = createMouseInput(button);
	fireInput(button, "InputBegan", pack(toInstance(input)));
	fireInput(button, "MouseButton1Down", pack(0, 0));
	input.writeProperty("UserInputState", Enums.UserInputState.End);
	fireInput(button, "MouseButton1Up", pack(0, 0));
	fireInput(button, "MouseButton1Click");
	if (button.readProperty<boolean>("Active")) fireInput(button, "Activated", pack(toInstance(input), 0));
	fireInput(button, "InputEnded", pack(toInstance(input)));
}

/** Clicks the visible button labeled `text`. Throws if there is none. */
export function pressButton(root: Instance, text: string, nearbyText?: string): void {
	const button = findButton(root, text, nearbyText);
	if (button !== undefined) return clickButton(checkNodeArgument(button));
	const location = nearbyText === undefined ? "" : ` beside "${nearbyText}"`;
	throwError(
		`No visible button is labeled "${text}"${location}. Visible text: ${getVisibleTexts(root).join(" | ").sub(1, 600)}`,
	);
}

/** Replaces a TextBox's text and presses Enter. */
export function typeInto(textBox: Instance, text: string): void {
	const node = checkNodeArgument(textBox, "TextBox");
	if (!node.readProperty<boolean>("TextEditable")) return;
	fireInput(node, "Focused");
	node.writeProperty("Text", text);
	node.world.scheduler.runDeferred();
	fireInput(node, "FocusLost", pack(true));
}
