// Builds a default character.
import { createCFrame } from "../datatypes/cframe";
import { Enums } from "../datatypes/enums";
import type { Node, World } from "../object-model";
import { createNode, setParent } from "../instances/tree";
import { deferRigDetails } from "./rig-details";
import { isSolidLimb, RIG_LAYOUTS, RigType, ROOT_PART_NAME } from "./rig-layout";

/** Each row is a value in an R15 Humanoid, and its default. */
const SCALE_VALUES = [
	["BodyTypeScale", 0],
	["BodyProportionScale", 0],
	["BodyWidthScale", 1],
	["BodyHeightScale", 1],
	["BodyDepthScale", 1],
	["HeadScale", 1],
] as const;

/** Returns whether the place's avatar type is R6. */
export function usesR6(world: World): boolean {
	return (
		(world.getService("StarterPlayer").savedProperties.get("GameSettingsAvatar") as EnumItem | undefined)?.Name ===
		"R6"
	);
}

/** Adds a stub of Roblox's Animate script, which has its values but no source. */
export function addAnimateScript(character: Node, rigType: RigType): void {
	deferRigDetails(createNode(character.world, "LocalScript", "Animate", character), rigType);
}

function addHumanoid(rig: Node, rigType: RigType, humanoid: Node): void {
	const { world } = rig;
	humanoid.values.set("RigType", Enums.HumanoidRigType[rigType]).set("HipHeight", RIG_LAYOUTS[rigType].hipHeight);
	createNode(world, "Status", "Status", humanoid).values.set("Archivable", false);
	if (humanoid.findChildOfClass("Animator") === undefined) createNode(world, "Animator", "Animator", humanoid);
	for (const [name, value] of rigType === "R15" ? SCALE_VALUES : [])
		createNode(world, "NumberValue", name, humanoid).values.set("Value", value);
	createNode(world, "HumanoidDescription", "HumanoidDescription", humanoid);
	setParent(humanoid, rig);
}

/** Returns a rig with its root part at the origin. `humanoid` becomes its Humanoid. */
export function buildRig(world: World, isR6 = usesR6(world), humanoid = createNode(world, "Humanoid")): Node {
	const rigType = isR6 ? "R6" : "R15";
	const rig = createNode(world, "Model", "Player");
	const { limbs, limbNames } = RIG_LAYOUTS[rigType];
	for (const name of limbNames) {
		const { size, position } = limbs.get(name)!;
		const limb = createNode(world, isR6 || name === ROOT_PART_NAME ? "Part" : "MeshPart", name, rig);
		limb.values
			.set("Size", size)
			.set("CFrame", createCFrame(position.X, position.Y, position.Z))
			.set("CanCollide", isSolidLimb(name, rigType));
		if (name === ROOT_PART_NAME) limb.values.set("Transparency", 1);
		deferRigDetails(limb, rigType);
	}
	// The first limb is the root part of an R15 rig, but the head of an R6 rig.
	rig.values.set("PrimaryPart", rig.children[0]).set("ModelStreamingMode", Enums.ModelStreamingMode.Atomic);
	addHumanoid(rig, rigType, humanoid);
	addAnimateScript(rig, rigType);
	createNode(world, "BodyColors", "Body Colors", rig);
	return rig;
}
