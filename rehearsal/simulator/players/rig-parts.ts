// Creates the children of a default character's limbs and of its Animate script. See rig-details.ts for when.
import { createCFrame, fromAngles } from "../datatypes/cframe";
import { createVector3 } from "../datatypes/vectors";
import { attachChild, createNode } from "../instances/tree";
import type { Node, World } from "../object-model";
import { forEachSide, JointLayout, LimbLayout, RIG_LAYOUTS, RigType } from "./rig-layout";

/** Each row is the limb that holds a NoCollisionConstraint, and the other limb. */
const NO_COLLISION_PAIRS = [
	["Head", "HumanoidRootPart"],
	["Head", "*UpperArm"],
	["UpperTorso", "HumanoidRootPart"],
	["UpperTorso", "*LowerArm"],
	["UpperTorso", "*UpperLeg"],
	["UpperTorso", "*LowerLeg"],
	["LowerTorso", "*UpperArm"],
	["LowerTorso", "*LowerLeg"],
	["*UpperArm", "*Hand"],
	["*UpperLeg", "*Foot"],
	["LeftUpperLeg", "RightUpperLeg"],
];
/** Each row is a value in the Animate script, and the names of its animations. */
const ANIMATION_ROWS = [
	"idle Animation1 Animation2",
	"walk WalkAnim",
	"run RunAnim",
	"jump JumpAnim",
	"fall FallAnim",
	"climb ClimbAnim",
	"sit SitAnim",
	"swim Swim",
	"swimidle SwimIdle",
	"toolnone ToolNoneAnim",
	"toolslash ToolSlashAnim",
	"toollunge ToolLungeAnim",
	"wave WaveAnim",
	"point PointAnim",
	"cheer CheerAnim",
	"laugh LaughAnim",
	"dance Animation1 Animation2 Animation3",
	"dance2 Animation1 Animation2 Animation3",
	"dance3 Animation1 Animation2 Animation3",
	"mood Animation1",
];
const SOUND_NAMES = "Climbing Died GettingUp Swimming Jumping Landing Splash FreeFalling Running".split(" ");
const SOUND_VOLUME = 0.65;

/** Adds a child without firing events, so that it appears to have always been there. */
function addChild(parent: Node, className: string, name: string, values: Record<string, unknown> = {}): Node {
	const child = createNode(parent.world, className, name);
	for (const [property, value] of pairs(values)) child.values.set(property, value);
	child.isInGame = parent.isInGame;
	attachChild(child, parent);
	return child;
}

function addAttachment(limb: Node, name: string, position: Vector3): Node {
	const attachment = addChild(limb, "Attachment", name, { CFrame: createCFrame().add(position) });
	if (limb.isA("MeshPart")) addChild(attachment, "Vector3Value", "OriginalPosition", { Value: position });
	return attachment;
}

/** Returns the position, in the limb's object space, of the surface point that an attachment's name describes. */
function getAttachmentPosition(name: string, { size }: LimbLayout): Vector3 {
	const contains = (...words: string[]): number => (words.some((word) => name.find(word)[0] !== undefined) ? 1 : 0);
	return createVector3(
		contains("RightCollar") - contains("LeftCollar"),
		contains("Hair", "Hat", "Neck", "Collar", "Shoulder") - contains("Grip", "Foot", "Waist"),
		contains("Back") - contains("Front"),
	).mul(size.div(2));
}

function addLimbChildren(limb: Node, layout: LimbLayout, rigType: RigType): void {
	for (const name of layout.attachmentNames)
		addAttachment(limb, `${name}Attachment`, getAttachmentPosition(name, layout));
	if (layout.name === "Head") addChild(limb, "Decal", "face");
	if (rigType === "R6") return;
	addChild(limb, "Vector3Value", "OriginalSize", { Value: layout.size });
	addChild(limb, "StringValue", "AvatarPartScaleType", { Value: "Classic" });
}

/** An R6 shoulder or hip turns around the character's X axis, and the other joints around its Y axis. */
function getR6JointRotation({ position }: JointLayout): CFrame {
	return position.X === 0
		? fromAngles(-math.pi / 2, 0, math.pi, "XYZ")
		: fromAngles(0, (math.sign(position.X) * math.pi) / 2, 0, "XYZ");
}

/** Returns whether R15 joints are AnimationConstraints. They are Motor6Ds only if the place has opted out. */
function usesConstraintJoints(world: World): boolean {
	const { savedProperties } = world.getService("StarterPlayer");
	return ["AvatarJointUpgrade_SerializedRollout", "AvatarJointUpgrade"].every(
		(name) => (savedProperties.get(name) as EnumItem | undefined)?.Name !== "Disabled",
	);
}

function addJoint(joint: JointLayout, Part0: Node, Part1: Node, rigType: RigType): void {
	const { name, part0Name, part1Name, position } = joint;
	const [offset0, offset1] = [part0Name, part1Name].map((limbName) =>
		position.sub(RIG_LAYOUTS[rigType].limbs.get(limbName)!.position),
	);
	const addMotor = (parent: Node, rotation: CFrame): void => {
		addChild(parent, "Motor6D", name, { Part0, Part1, C0: rotation.add(offset0), C1: rotation.add(offset1) });
	};
	if (rigType === "R6") return addMotor(Part0, getR6JointRotation(joint));
	const attachments = {
		Attachment0: addAttachment(Part0, `${name}RigAttachment`, offset0),
		Attachment1: addAttachment(Part1, `${name}RigAttachment`, offset1),
	};
	if (!usesConstraintJoints(Part1.world)) return addMotor(Part1, createCFrame());
	addChild(Part1, "AnimationConstraint", name, { ...attachments, IsKinematic: true });
	if (name !== "Root") addChild(Part1, "BallSocketConstraint", `${name}BallSocket`, attachments);
}

function addAnimations(animate: Node): void {
	for (const row of ANIMATION_ROWS) {
		const animationNames = row.split(" ");
		const stateName = animationNames.shift()!;
		const stateValue = addChild(animate, "StringValue", stateName);
		for (const name of animationNames) {
			const AnimationId = `rbxasset://avatar/${stateName}/${name}`;
			const animation = addChild(stateValue, "Animation", name, { AnimationId });
			if (animationNames.size() > 1) addChild(animation, "NumberValue", "Weight", { Value: 1 });
		}
	}
	addChild(animate, "BindableFunction", "PlayEmote");
	addChild(animate, "NumberValue", "ScaleDampeningPercent", { Value: 1 });
}

/** `members` are the limbs and the Animate script, by their original names. A joint is omitted if one of its limbs is. */
export function addRigChildren(members: Map<string, Node>, rigType: RigType): void {
	const { limbs, limbNames, joints } = RIG_LAYOUTS[rigType];
	for (const name of limbNames) if (members.has(name)) addLimbChildren(members.get(name)!, limbs.get(name)!, rigType);
	for (const joint of joints) {
		const [part0, part1] = [members.get(joint.part0Name), members.get(joint.part1Name)];
		if (part0 !== undefined && part1 !== undefined) addJoint(joint, part0, part1, rigType);
	}
	for (const [firstName, secondName] of rigType === "R15" ? NO_COLLISION_PAIRS : []) {
		forEachSide(secondName, (insertSide) => {
			const [Part0, Part1] = [members.get(insertSide(firstName)), members.get(insertSide(secondName))];
			if (Part0 !== undefined && Part1 !== undefined && usesConstraintJoints(Part0.world))
				addChild(Part0, "NoCollisionConstraint", `${insertSide(secondName)}NoCollision`, { Part0, Part1 });
		});
	}
	if (members.has("Animate")) addAnimations(members.get("Animate")!);
}

/** Adds the sounds that each client creates for every player's character. They never play. */
export function addCharacterSounds(rootPart: Node): void {
	for (const name of SOUND_NAMES) addChild(rootPart, "Sound", name, { Volume: SOUND_VOLUME, Archivable: false });
}
