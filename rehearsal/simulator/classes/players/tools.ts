// Tools. A tool is equipped while it is a child of a character in Workspace, and has the Handle that it requires.
import { createCFrame } from "../../datatypes/cframe";
import { pack } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { checkNodeArgument, toInstance } from "../../instances/proxy";
import { createNode, setParent } from "../../instances/tree";
import { getUplink } from "../../network/replicator";
import type { Node } from "../../object-model";
import { requestFromServer } from "../../players/character-ownership";
import { findCharacterOwner } from "../../players/characters";
import { getCFrame } from "../geometry/parts";

/** How long a dropped tool cannot be picked up. */
const PICKUP_DELAY_SECONDS = 1;

interface ToolState {
	/** The character for which Equipped last fired, until Unequipped does. */
	holder?: Node;
	gripWeld?: Node;
	droppedAt: number;
}

function createToolState(): ToolState {
	return { droppedAt: -math.huge };
}

export function findHandle(tool: Node): Node | undefined {
	const handle = tool.findChild("Handle");
	return handle?.isA("BasePart") === true ? handle : undefined;
}

function findHolder(tool: Node): Node | undefined {
	const { parent, world } = tool;
	if (parent?.findChildOfClass("Humanoid") === undefined || !tool.isDescendantOf(world.getService("Workspace")))
		return undefined;
	return findHandle(tool) !== undefined || !tool.readProperty<boolean>("RequiresHandle") ? parent : undefined;
}

function weldToHand(tool: Node, character: Node): Node | undefined {
	const [hand, handle] = [character.findChild("RightHand") ?? character.findChild("Right Arm"), findHandle(tool)];
	if (tool.originId !== undefined || hand?.isA("BasePart") !== true || handle === undefined) return undefined;
	const weld = createNode(tool.world, "Weld", "RightGrip");
	const gripOffset = createCFrame(0, -hand.readProperty<Vector3>("Size").Y / 2, 0);
	const grip = tool.readProperty<CFrame>("Grip");
	weld.values.set("Part0", hand).set("Part1", handle).set("C0", gripOffset).set("C1", grip);
	handle.writeProperty("CanCollide", false);
	if (!handle.readProperty<boolean>("Anchored"))
		handle.writeProperty("CFrame", getCFrame(hand).mul(gripOffset).mul(grip.Inverse()));
	setParent(weld, hand);
	return weld;
}

function unequipIfReleased(tool: Node): void {
	const state = tool.getState(createToolState);
	const { holder, gripWeld } = state;
	if (holder === undefined || holder === findHolder(tool)) return;
	state.holder = state.gripWeld = undefined;
	state.droppedAt = tool.world.context.time;
	if (gripWeld !== undefined) setParent(gripWeld, undefined);
	tool.fireEvent("Unequipped");
}

function equipIfHeld(tool: Node): void {
	const [state, holder] = [tool.getState(createToolState), findHolder(tool)];
	if (holder === undefined || state.holder !== undefined) return;
	state.holder = holder;
	state.gripWeld = weldToHand(tool, holder);
	const player = findCharacterOwner(holder);
	const isLocal = player !== undefined && player === tool.world.localPlayer;
	tool.fireEvent("Equipped", pack(isLocal ? toInstance<Player>(player).GetMouse() : undefined));
}

/** A character without a player has no Backpack, so its tools are unparented. */
function unequipTools({ parent: character }: Node): void {
	for (const tool of character?.children.filter((child) => child.isA("Tool")) ?? [])
		setParent(tool, findCharacterOwner(character)?.findChildOfClass("Backpack"));
}

export function equipTool(humanoid: Node, tool: Node): void {
	unequipTools(humanoid);
	setParent(tool, humanoid.parent);
}

/** Returns whether `tool` lies in Workspace, where a character that touches its Handle picks it up. */
export function canBePickedUp(tool: Node): boolean {
	const { world, parent } = tool;
	return (
		tool.isDescendantOf(world.getService("Workspace")) &&
		parent!.findChildOfClass("Humanoid") === undefined &&
		world.context.time >= tool.getState(createToolState).droppedAt + PICKUP_DELAY_SECONDS
	);
}

/** Calls `action`, and repeats it on the server if `node` is in the local player's character. */
function runForOwner(node: Node, action: (target: Node) => void): void {
	const { localPlayer } = node.world;
	const isInOwnCharacter = localPlayer !== undefined && findCharacterOwner(node.parent) === localPlayer;
	if (isInOwnCharacter) requestFromServer(node, action);
	action(node);
}

function fireIfEquipped(tool: Node, eventName: string): void {
	if (tool.getState(createToolState).holder !== undefined) tool.fireEvent(eventName);
}

registerBehaviour("Tool", {
	properties: {
		Grip: {
			onChanged: (tool) =>
				tool.getState(createToolState).gripWeld?.writeProperty("C1", tool.readProperty("Grip")),
			derivedProperties: ["GripPos"],
		},
		GripPos: {
			get: (tool) => tool.readProperty<CFrame>("Grip").Position,
			set: (tool, position: Vector3) =>
				tool.writeProperty("Grip", tool.readProperty<CFrame>("Grip").Rotation.add(position)),
		},
	},
	methods: {
		Activate: (tool) => {
			if (tool.readProperty<boolean>("Enabled"))
				runForOwner(tool, (target) => fireIfEquipped(target, "Activated"));
		},
		Deactivate: (tool) => runForOwner(tool, (target) => fireIfEquipped(target, "Deactivated")),
	},
	beforeAncestrySignal: unequipIfReleased,
	afterAncestrySignal: equipIfHeld,
	onChildAdded: equipIfHeld,
	onChildRemoved: unequipIfReleased,
	hasInertEvents: true,
});

registerBehaviour("Humanoid", {
	methods: {
		EquipTool: (humanoid, toolArgument) => {
			const tool = checkNodeArgument(toolArgument, "Tool");
			runForOwner(humanoid, (target) => {
				const targetTool = target === humanoid ? tool : getUplink(tool.world).link!.findOriginal(tool);
				if (targetTool?.isDestroyed === false || target === humanoid) equipTool(target, targetTool!);
			});
		},
		UnequipTools: (humanoid) => runForOwner(humanoid, unequipTools),
	},
});
