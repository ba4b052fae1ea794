// The joints of a character: the neck that it needs to live, and AnimationConstraint's aliases for Motor6D properties.
import { IDENTITY } from "../../datatypes/cframe";
import { registerBehaviour } from "../../instances/behaviour";
import type { Node } from "../../object-model";
import { createStateMachine, scheduleStep } from "../../players/humanoid-states";
import { getScriptChildren } from "../../players/rig-details";
import { getCFrame } from "../geometry/parts";

const NECK_PART_NAMES = new Set(["Head", "Torso", "UpperTorso"]);

/** Kills the Humanoid of `character` at the next step, if it requires a neck and has been stepped with one. */
function breakNeck(character: Node | undefined): void {
	const humanoid = character?.findChildOfClass("Humanoid");
	if (humanoid === undefined || humanoid.originId !== undefined || !humanoid.readProperty<boolean>("RequiresNeck"))
		return;
	const machine = humanoid.getState(createStateMachine);
	if (machine.state === "None" || machine.state === "Dead" || machine.isNew) return;
	// A script may replace the part or the joint within the frame.
	humanoid.world.scheduler.runAfter(0, () => (machine.isNeckBroken = !hasNeck(character!)));
	scheduleStep(humanoid);
}

function hasNeck(character: Node): boolean {
	const [head, torso] = [
		character.findChild("Head"),
		character.findChild("UpperTorso") ?? character.findChild("Torso"),
	];
	if (head === undefined || torso === undefined) return false;
	return [...getScriptChildren(head), ...getScriptChildren(torso)].some(
		(joint) =>
			(joint.isA("JointInstance") || joint.isA("AnimationConstraint")) &&
			[getJointPart(joint, 0), getJointPart(joint, 1)].includes(head),
	);
}

function getJointPart(joint: Node, index: 0 | 1): Node | false {
	const part = joint.isA("Constraint")
		? joint.readProperty<Node | undefined>(`Attachment${index}`)?.parent
		: joint.readProperty<Node | undefined>(`Part${index}`);
	return part ?? false;
}

function getAttachmentCFrame(joint: Node, propertyName: string): CFrame {
	const attachment = joint.readProperty<Node | undefined>(propertyName);
	return attachment === undefined ? IDENTITY : getCFrame(attachment);
}

registerBehaviour("Model", {
	onChildRemoved: (model, child) => {
		if (NECK_PART_NAMES.has(child.name)) breakNeck(model);
	},
});

registerBehaviour("BasePart", {
	onChildRemoved: (part, child) => {
		if (child.name === "Neck" && NECK_PART_NAMES.has(part.name)) breakNeck(part.parent);
	},
});

registerBehaviour("AnimationConstraint", {
	properties: {
		Part0: { get: (joint) => getJointPart(joint, 0) || undefined },
		Part1: { get: (joint) => getJointPart(joint, 1) || undefined },
		C0: { get: (joint) => getAttachmentCFrame(joint, "Attachment0") },
		C1: { get: (joint) => getAttachmentCFrame(joint, "Attachment1") },
	},
});
