// The scenario API for mouse and keyboard input to one plugin widget, in pixel coordinates.
import "../classes/interface/gui";

import { LayoutBox, clipsChildren } from "../../preview/geometry";
import { layOutGui } from "../../preview/layout";
import { checkNonNegative, checkOptions } from "../api/options";
import { checkEnumArgument, Enums } from "../datatypes/enums";
import { createVector3, createVector2 } from "../datatypes/vectors";
import { throwError } from "../host/errors";
import { pack } from "../host/varargs";
import { fireInput, getVisibleNodes } from "../input/buttons";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance, checkNodeArgument } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node } from "../object-model";
import { FRAME_SECONDS } from "../runtime/settings";
import { createWidgetMouseState } from "./plugins";

export interface Modifiers {
	shift: boolean;
	ctrl: boolean;
	alt: boolean;
	button: "Left" | "Right" | "Middle";
}

const MODIFIER_TYPES = { shift: "boolean", ctrl: "boolean", alt: "boolean", button: "string" } as const;
const MOUSE_BUTTON_NUMBERS: Partial<Record<string, 1 | 2 | 3>> = { Left: 1, Right: 2, Middle: 3 };
const DRAG_STEP_COUNT = 4;
const PIXELS_PER_NOTCH = 60;

function createInputModifierState(): { keys: Partial<Modifiers> } {
	return { keys: {} };
}

/** Holds the TextBox that has keyboard focus. */
function createFocusState(): { focusedBox?: Node } {
	return {};
}

export function setFocus(contextNode: Node, box: Node | undefined, isEnterPressed = false, causingInput?: Node): void {
	const focus = contextNode.world.getState(createFocusState);
	const previous = focus.focusedBox;
	if (previous === box) return;
	focus.focusedBox = box;
	previous?.fireEvent("FocusLost", pack(isEnterPressed, causingInput && toInstance(causingInput)));
	box?.fireEvent("Focused");
}

function containsPoint({ position, size }: LayoutBox, { X, Y }: Vector2): boolean {
	return X >= position[0] && X < position[0] + size[0] && Y >= position[1] && Y < position[1] + size[1];
}

/** Appends the objects at `point` to `output`, topmost first. Returns true if one of them sinks the input. */
function hitTest(boxes: LayoutBox[], point: Vector2, output: Node[]): boolean {
	for (const index of $range(boxes.size() - 1, 0, -1)) {
		const box = boxes[index];
		const { node } = box;
		const isInside = containsPoint(box, point);
		if (node.readProperty("Interactable") === false || (!isInside && clipsChildren(node))) continue;
		if (hitTest(box.children, point, output)) return true;
		if (!isInside) continue;
		output.push(node);
		if (node.readProperty<boolean>("Active") || node.isA("GuiButton") || node.isA("TextBox")) return true;
	}
	return false;
}

export class Widget {
	readonly gui: DockWidgetPluginGui;
	private hoveredNodes: Node[] = [];
	private heldModifiers: Partial<Modifiers> = {};
	private activePress?: { input: Node; button: 1 | 2 | 3; targets: Node[]; newestId: number };
	private isFocused = false;

	constructor(
		private readonly node: Node,
		private readonly advance: (seconds?: number) => void,
	) {
		this.gui = toInstance(node);
	}

	resize(width: number, height: number): void {
		this.node.writeProperty(
			"AbsoluteSize",
			createVector2(checkNonNegative(width, "The width"), checkNonNegative(height, "The height")),
		);
		for (const node of this.node.getDescendants())
			if (node.isA("GuiObject")) node.firePropertyChanged("AbsoluteSize");
		this.advance();
	}

	/** Returns the center of a visible object. `object` is the instance, its name or its text. */
	centreOf(object: Instance | string): LuaTuple<[number, number]> {
		const targetNode = typeIs(object, "string")
			? getVisibleNodes(this.node).find((node) => node.name === object || node.readProperty("Text") === object)
			: checkNodeArgument(object);
		const boxQueue = this.layOutBoxes();
		for (const { node, position, size, children } of boxQueue) {
			if (node === targetNode) return $tuple(position[0] + size[0] / 2, position[1] + size[1] / 2);
			for (const child of children) boxQueue.push(child);
		}
		return throwError(`The widget ${this.node.name} does not show ${object}.`);
	}

	/** Outside the widget no object receives events, and the widget's mouse position updates only while a button is down. */
	moveTo(x: number, y: number): void {
		const { X, Y } = this.getSize();
		const isInside = x >= 0 && y >= 0 && x < X && y < Y;
		if (isInside || this.activePress !== undefined)
			this.node.getState(createWidgetMouseState).position = createVector2(x, y);
		const [previouslyHovered, nowHovered] = [this.hoveredNodes, isInside ? this.getObjectsAtMouse() : []];
		this.hoveredNodes = nowHovered;
		const fireMouseEvents = (node: Node, state: "Change" | "End", inputEvent: string, eventName: string): void => {
			fireInput(node, inputEvent, pack(toInstance(this.createInput("MouseMovement", state))));
			fireInput(node, eventName, pack(x, y));
		};
		for (const node of previouslyHovered)
			if (!nowHovered.includes(node)) fireMouseEvents(node, "End", "InputEnded", "MouseLeave");
		for (const node of nowHovered)
			if (!previouslyHovered.includes(node)) fireMouseEvents(node, "Change", "InputBegan", "MouseEnter");
		for (const node of nowHovered) fireMouseEvents(node, "Change", "InputChanged", "MouseMoved");
	}

	press(x: number, y: number, modifiers?: Partial<Modifiers>): void {
		if (this.activePress !== undefined) throwError("A mouse button is already down. Call release first.");
		this.setModifiers(modifiers, "press");
		const button =
			MOUSE_BUTTON_NUMBERS[this.heldModifiers.button ?? "Left"] ??
			throwError(`button: expected "Left", "Right" or "Middle", got "${this.heldModifiers.button}".`);
		this.moveTo(x, y);
		if (!this.isFocused) fireInput(this.node, "WindowFocused");
		this.isFocused = true;
		const targets = this.hoveredNodes;
		const bottomTarget = targets[targets.size() - 1] as Node | undefined;
		setFocus(this.node, bottomTarget?.isA("TextBox") === true ? bottomTarget : undefined);
		const input = this.createInput(`MouseButton${button}`, "Begin");
		this.activePress = { input, button, targets, newestId: input.id };
		for (const node of targets) fireInput(node, "InputBegan", pack(toInstance(input)));
		if (bottomTarget !== undefined) fireInput(bottomTarget, `MouseButton${button}Down`, pack(x, y));
	}

	/** The press's InputObject always ends. An object receives events only if it is under the mouse and existed at the press. */
	release(): void {
		const { input, button, targets, newestId } = this.activePress ?? throwError("No mouse button is down.");
		const { X, Y } = this.node.getState(createWidgetMouseState).position;
		this.activePress = undefined;
		input.writeProperty("Position", createVector3(X, Y, 0));
		input.writeProperty("UserInputState", Enums.UserInputState.End);
		this.node.world.scheduler.runDeferred();
		for (const node of this.hoveredNodes) {
			if (node.id > newestId || !node.isInGame) continue;
			fireInput(node, "InputEnded", pack(toInstance(input)));
			fireInput(node, `MouseButton${button}Up`, pack(X, Y));
			if (!node.isA("GuiButton") || !targets.includes(node)) continue;
			fireInput(node, `MouseButton${button}Click`);
			if (button === 1 && node.readProperty<boolean>("Active"))
				fireInput(node, "Activated", pack(toInstance(input), 0));
		}
		this.heldModifiers = {};
	}

	click(x: number, y: number, modifiers?: Partial<Modifiers>): void {
		this.press(x, y, modifiers);
		this.release();
		this.advance();
	}

	drag(fromX: number, fromY: number, toX: number, toY: number, modifiers?: Partial<Modifiers>): void {
		this.press(fromX, fromY, modifiers);
		for (const step of $range(1, DRAG_STEP_COUNT)) {
			this.moveTo(
				fromX + ((toX - fromX) * step) / DRAG_STEP_COUNT,
				fromY + ((toY - fromY) * step) / DRAG_STEP_COUNT,
			);
			this.advance(2 * FRAME_SECONDS);
		}
		this.release();
		this.advance();
	}

	/** Positive `notches` turn the wheel away from the user, which scrolls up. */
	wheel(x: number, y: number, notches: number, modifiers?: Partial<Modifiers>): void {
		this.setModifiers(modifiers, "wheel");
		const direction = math.sign(notches);
		for (const _ of $range(1, math.abs(notches))) {
			this.moveTo(x, y);
			const input = this.createInput("MouseWheel", "Change");
			input.values.set("Position", createVector3(x, y, direction));
			for (const node of this.hoveredNodes) {
				fireInput(node, "InputChanged", pack(toInstance(input)));
				fireInput(node, direction > 0 ? "MouseWheelForward" : "MouseWheelBackward", pack(x, y));
			}
			const scrollingFrame = this.hoveredNodes[0]?.findAncestor((ancestor) => ancestor.isA("ScrollingFrame"));
			if (scrollingFrame?.readProperty("ScrollingEnabled") !== true) continue;
			const { X, Y } = scrollingFrame.readProperty<Vector2>("CanvasPosition");
			scrollingFrame.writeProperty(
				"CanvasPosition",
				createVector2(X, math.max(0, Y - direction * PIXELS_PER_NOTCH)),
			);
		}
		this.heldModifiers = {};
		this.advance();
	}

	/** Once the widget has been clicked, the objects under the mouse receive the key, even while a TextBox has focus. */
	key(name: Enum.KeyCode["Name"], modifiers?: Partial<Modifiers>): void {
		const previousModifiers = this.heldModifiers;
		this.setModifiers(modifiers, "key");
		const keys = [
			this.heldModifiers.ctrl === true ? "LeftControl" : undefined,
			this.heldModifiers.shift === true ? "LeftShift" : undefined,
			this.heldModifiers.alt === true ? "LeftAlt" : undefined,
		].filterUndefined() as string[];
		keys.push(name);
		const targets = this.isFocused && !this.hoveredNodes.isEmpty() ? this.getObjectsAtMouse() : [];
		const sendKey = (key: string, state: "Begin" | "End", eventName: string): void => {
			const input = this.createInput("Keyboard", state);
			input.values.set("KeyCode", checkEnumArgument("KeyCode", key));
			for (const node of targets) fireInput(node, eventName, pack(toInstance(input)));
		};
		for (const key of keys) sendKey(key, "Begin", "InputBegan");
		for (const index of $range(keys.size() - 1, 0, -1)) sendKey(keys[index], "End", "InputEnded");
		if (name === "Return" || name === "Escape") {
			const causingInput = this.createInput("Keyboard", "Begin");
			causingInput.values.set("KeyCode", checkEnumArgument("KeyCode", name));
			setFocus(this.node, undefined, name === "Return", causingInput);
		}
		this.heldModifiers = previousModifiers;
		if (this.activePress === undefined) this.advance();
	}

	/** Replaces the text of the focused TextBox, and presses Enter. */
	type(text: string): void {
		(
			this.node.world.getState(createFocusState).focusedBox ?? throwError("No TextBox has keyboard focus.")
		).writeProperty("Text", text);
		this.key("Return");
	}

	/** Simulates a click elsewhere in Studio. A button that is down never fires its release events. */
	blur(): void {
		this.activePress?.input.writeProperty("UserInputState", Enums.UserInputState.Cancel);
		[this.activePress, this.heldModifiers, this.isFocused] = [undefined, {}, false];
		setFocus(this.node, undefined);
		fireInput(this.node, "WindowFocusReleased");
		this.advance();
	}

	/** Clicks the widget's close button. */
	close(): void {
		this.node.writeProperty("Enabled", false);
		this.advance();
	}

	private getSize(): Vector2 {
		return this.node.readProperty<Vector2>("AbsoluteSize");
	}

	private layOutBoxes(): LayoutBox[] {
		const { X, Y } = this.getSize();
		return layOutGui(this.node, [X, Y]);
	}

	private getObjectsAtMouse(): Node[] {
		const found: Node[] = [];
		hitTest(this.layOutBoxes(), this.node.getState(createWidgetMouseState).position, found);
		return found;
	}

	private setModifiers(modifiers: Partial<Modifiers> | undefined, methodName: string): void {
		this.heldModifiers = checkOptions(modifiers, MODIFIER_TYPES, methodName);
	}

	private createInput(device: Enum.UserInputType["Name"], state: Enum.UserInputState["Name"]): Node {
		const input = createNode(this.node.world, "InputObject");
		const { X, Y } = this.node.getState(createWidgetMouseState).position;
		input.values
			.set("UserInputType", Enums.UserInputType[device])
			.set("UserInputState", Enums.UserInputState[state])
			.set("KeyCode", Enums.KeyCode.Unknown)
			.set("Position", createVector3(X, Y, 0));
		input.getState(createInputModifierState).keys = this.heldModifiers;
		return input;
	}
}

registerBehaviour("InputObject", {
	methods: {
		IsModifierKeyDown: (node, key) =>
			node.getState(createInputModifierState).keys[
				checkEnumArgument("ModifierKey", key).Name.lower() as "shift"
			] === true,
	},
});

// Outside Studio there is no keyboard, so CaptureFocus focuses nothing.
registerBehaviour("TextBox", {
	methods: {
		CaptureFocus: (node) => setFocus(node, node.world.isEditor ? node : undefined),
		ReleaseFocus: (node, isSubmitted) => {
			if (node.world.getState(createFocusState).focusedBox === node) setFocus(node, undefined, isSubmitted);
		},
		IsFocused: (node) => node.world.getState(createFocusState).focusedBox === node,
	},
});
