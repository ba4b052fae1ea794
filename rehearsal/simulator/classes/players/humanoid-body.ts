// Humanoid's movement, limb and accessory methods, for a stationary character.
import { checkType } from "../../datatypes/define";
import { Enums, toEnumItem } from "../../datatypes/enums";
import { ZERO } from "../../datatypes/vectors";
import { throwError } from "../../host/errors";
import { pack } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { findNode, checkNodeArgument, toInstances } from "../../instances/proxy";
import { destroyNode, renameNode, setParent } from "../../instances/tree";
import type { Node } from "../../object-model";
import { createStateMachine } from "../../players/humanoid-states";
import { ROOT_PART_NAME } from "../../players/rig-layout";
import { getCFrame } from "../geometry/parts";

const MOVE_TIMEOUT_SECONDS = 8;
const ARRIVAL_DISTANCE_STUDS = 1;
const LIMB_NAME_PATTERNS = [
	["Head", "^Head$"],
	["Torso", "Torso$"],
	["LeftArm", "^Left.*Arm$"],
	["LeftArm", "^LeftHand$"],
	["RightArm", "^Right.*Arm$"],
	["RightArm", "^RightHand$"],
	["LeftLeg", "^Left.*[LF][eo][go]t?$"],
	["RightLeg", "^Right.*[LF][eo][go]t?$"],
];

function createMoveState(): { lastMoveId: number } {
	return { lastMoveId: 0 };
}

function hasReachedGoal(humanoid: Node, goal: Vector3): boolean {
	const rootPart = humanoid.parent?.findChild(ROOT_PART_NAME);
	const offset = rootPart && getCFrame(rootPart).Position.sub(goal);
	return offset !== undefined && offset.X ** 2 + offset.Z ** 2 <= ARRIVAL_DISTANCE_STUDS ** 2;
}

/** Movement is not simulated, so MoveTo times out as it does when the path is blocked, unless the goal is within reach. */
function moveTo(humanoid: Node, goal: Vector3, part?: Instance): void {
	const moveState = humanoid.getState(createMoveState);
	const moveId = ++moveState.lastMoveId;
	const isReached = hasReachedGoal(humanoid, checkType(goal, "Vector3", "MoveTo"));
	humanoid.writeProperty("WalkToPart", findNode(part));
	humanoid.writeProperty("WalkToPoint", goal);
	humanoid.world.scheduler.runAfter(isReached ? 0 : MOVE_TIMEOUT_SECONDS, () => {
		if (moveState.lastMoveId === moveId && humanoid.getState(createStateMachine).state !== "Dead")
			humanoid.fireEvent("MoveToFinished", pack(isReached));
	});
}

/** Returns the name of `part`, which must be in the character of `humanoid`. */
function checkLimbArgument({ parent: character }: Node, part: Instance): string {
	const node = checkNodeArgument(part);
	return character !== undefined && node.parent === character
		? node.name
		: throwError("Part is not a child of Humanoid");
}

function getAccessories({ parent: character }: Node): Node[] {
	return character?.children.filter((child) => child.isA("Accessory")) ?? [];
}

registerBehaviour("Humanoid", {
	methods: {
		MoveTo: moveTo,
		GetMoveVelocity: () => ZERO,
		GetRelativeVelocityAtFloor: () => ZERO,
		GetStatuses: () => [],
		HasStatus: () => false,
		HasCustomStatus: () => false,
		GetLimb: (humanoid, part) => {
			const name = checkLimbArgument(humanoid, part);
			return Enums.Limb[
				(LIMB_NAME_PATTERNS.find(([, pattern]) => name.find(pattern)[0] !== undefined)?.[0] ??
					"Unknown") as "Head"
			];
		},
		GetBodyPartR15: (humanoid, part) => {
			const name = checkLimbArgument(humanoid, part);
			const bodyPart = toEnumItem("BodyPartR15", name === ROOT_PART_NAME ? "RootPart" : name);
			return (bodyPart ?? Enums.BodyPartR15.Unknown) as Enum.BodyPartR15;
		},
		AddAccessory: (humanoid, accessory) => {
			const node = checkNodeArgument(accessory);
			if (!node.isA("Accoutrement")) throwError("AddAccessory should be passed a valid Accessory object.");
			setParent(node, humanoid.parent);
		},
		GetAccessories: (humanoid) => toInstances(getAccessories(humanoid)),
		RemoveAccessories: (humanoid) =>
			getAccessories(humanoid).forEach((accessory) => setParent(accessory, undefined)),
		ReplaceBodyPartR15: (humanoid, bodyPart, part) => {
			const previousPart = humanoid.parent?.findChild(toEnumItem("BodyPartR15", bodyPart)?.Name ?? "");
			if (previousPart === undefined) return false;
			renameNode(checkNodeArgument(part, "BasePart"), previousPart.name);
			destroyNode(previousPart);
			setParent(checkNodeArgument(part), humanoid.parent);
			return true;
		},
	},
});

registerBehaviour("Animator", { inert: ["ApplyJointVelocities"] });
