// Simulated mouse, touch and gamepad input that lasts longer than a click.
import { Enums } from "../datatypes/enums";
import { createVector3 } from "../datatypes/vectors";
import { pack } from "../host/varargs";
import { toInstance, checkNodeArgument } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node } from "../object-model";
import { fireInput } from "./buttons";

const EVENT_BY_INPUT_STATE = { Begin: "InputBegan", Change: "InputChanged", End: "InputEnded" };

function createInput(target: Node, device: Enum.UserInputType, key: Enum.KeyCode = Enums.KeyCode.Unknown): Node {
	const input = createNode(target.world, "InputObject");
	input.values.set("UserInputType", device).set("KeyCode", key);
	return input;
}

/** Fires the input event on `target`, if there is one, and then on UserInputService. */
function dispatchInput(
	input: Node,
	inputState: keyof typeof EVENT_BY_INPUT_STATE,
	position: Vector3,
	target?: Node,
): void {
	input.values.set("UserInputState", Enums.UserInputState[inputState]).set("Position", position);
	if (target !== undefined) fireInput(target, EVENT_BY_INPUT_STATE[inputState], pack(toInstance(input)));
	fireInput(
		input.world.getService("UserInputService"),
		EVENT_BY_INPUT_STATE[inputState],
		pack(toInstance(input), target !== undefined),
	);
}

/** A pressed mouse button or a touch. `fraction` is a horizontal position: 0 at the object's left edge, 1 at its right edge. */
export class Pointer {
	private readonly object: Node;
	private readonly input: Node;
	private position: Vector3;

	constructor(
		object: Instance,
		private readonly device: "Mouse" | "Touch",
		fraction: number,
	) {
		this.object = checkNodeArgument(object, "GuiObject");
		this.input = createInput(this.object, Enums.UserInputType[device === "Mouse" ? "MouseButton1" : "Touch"]);
		this.position = this.getPoint(fraction);
		dispatchInput(this.input, "Begin", this.position, this.object);
	}

	/** A touch reuses its InputObject, whereas mouse movement has a separate one. */
	moveTo(fraction: number): void {
		const input =
			this.device === "Touch" ? this.input : createInput(this.object, Enums.UserInputType.MouseMovement);
		this.position = this.getPoint(fraction);
		dispatchInput(input, "Change", this.position);
	}

	release(): void {
		dispatchInput(this.input, "End", this.position);
	}

	private getPoint(fraction: number): Vector3 {
		const { AbsolutePosition: topLeft, AbsoluteSize: size } = toInstance<GuiObject>(this.object);
		return createVector3(topLeft.X + fraction * size.X, topLeft.Y + size.Y / 2, 0);
	}
}

export class Gamepad {
	private readonly guiService: Node;

	constructor(client: DataModel) {
		this.guiService = checkNodeArgument(client).world.getService("GuiService");
	}

	getSelectedObject(): GuiObject | undefined {
		return toInstance<GuiService>(this.guiService).SelectedObject;
	}

	/** Selects `object` directly, because the engine's gamepad navigation is not simulated. */
	moveSelection(object: Instance | undefined): void {
		this.guiService.writeProperty("SelectedObject", object && checkNodeArgument(object, "GuiObject"));
		this.guiService.world.scheduler.runDeferred();
	}

	/** ButtonA activates the selected button. */
	press(key: Enum.KeyCode["Name"]): void {
		const input = createInput(this.guiService, Enums.UserInputType.Gamepad1, Enums.KeyCode[key]);
		const selected = this.guiService.readProperty<Node | undefined>("SelectedObject");
		dispatchInput(input, "Begin", createVector3(), selected);
		dispatchInput(input, "End", createVector3(), selected);
		if (key === "ButtonA" && selected?.isA("GuiButton") === true)
			fireInput(selected, "Activated", pack(toInstance(input), 0));
	}

	/** Holds the left thumbstick. `right` and `up` range from -1 to 1. */
	tiltThumbstick(right: number, up = 0): void {
		const input = createInput(this.guiService, Enums.UserInputType.Gamepad1, Enums.KeyCode.Thumbstick1);
		dispatchInput(input, "Change", createVector3(right, up, 0));
	}
}
