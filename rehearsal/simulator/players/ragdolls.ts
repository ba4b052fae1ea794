// What a fall or a death does to a character's limbs and joints.
import { destroyNode } from "../instances/tree";
import type { Node } from "../object-model";
import { getScriptDescendants } from "./rig-details";
import { isSolidLimb, RIG_LAYOUTS } from "./rig-layout";

/** The states in which every limb collides. */
const LIMP_STATES = new Set(["FallingDown", "Ragdoll", "Physics", "Dead"]);

export function updateLimbCollisions(humanoid: Node, previousState: string, state: string): void {
	const isLimp = LIMP_STATES.has(state);
	if (isLimp === LIMP_STATES.has(previousState)) return;
	const rigType = humanoid.readProperty<Enum.HumanoidRigType>("RigType").Name;
	for (const limb of table.clone(humanoid.parent?.children ?? [])) {
		if (limb.isA("BasePart") && RIG_LAYOUTS[rigType].limbs.has(limb.name))
			limb.writeProperty("CanCollide", isLimp || isSolidLimb(limb.name, rigType));
	}
}

/** Without BreakJointsOnDeath, the character becomes a ragdoll on its BallSocketConstraints. */
export function breakCharacterJoints(humanoid: Node): void {
	const { parent: character } = humanoid;
	if (character === undefined || character.classInfo.isService) return;
	const breaksJoints = humanoid.readProperty<boolean>("BreakJointsOnDeath");
	for (const node of getScriptDescendants(character)) {
		if (node.isA(breaksJoints ? "BallSocketConstraint" : "AnimationConstraint"))
			node.writeProperty("Enabled", false);
		const isJoint = node.isA("JointInstance") || node.isA("AnimationConstraint");
		if (breaksJoints && isJoint && node.readProperty<boolean>("Enabled")) destroyNode(node);
	}
}
