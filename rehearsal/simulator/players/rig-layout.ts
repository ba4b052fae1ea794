// The dimensions of the default characters: an R15 or an R6 body of plain blocks. Positions are relative to the root part.
import { createVector3 } from "../datatypes/vectors";

export type RigType = "R6" | "R15";

export interface LimbLayout {
	name: string;
	size: Vector3;
	position: Vector3;
	/** Attachment names without the suffix "Attachment". R15 joints add their own. */
	attachmentNames: string[];
}

export interface JointLayout {
	name: string;
	part0Name: string;
	part1Name: string;
	position: Vector3;
}

interface RigLayout {
	limbs: Map<string, LimbLayout>;
	/** The keys of `limbs`, in the order of the rig's children. */
	limbNames: string[];
	joints: JointLayout[];
	hipHeight: number;
}

/** In a row, "*" expands to Left and Right, and `x` is that of the right side. */
type LimbRow = [name: string, width: number, height: number, depth: number, x: number, y: number, attachments: string];
type JointRow = [name: string, part0Name: string, part1Name: string, x: number, y: number];

export const ROOT_PART_NAME = "HumanoidRootPart";
/** An R6 character's HipHeight does not include its legs. */
export const R6_LEG_LENGTH_STUDS = 2;

const HEAD_ATTACHMENTS = "FaceCenter FaceFront Hair Hat";
const CHEST_ATTACHMENTS = "Neck BodyFront BodyBack LeftCollar RightCollar";
const WAIST_ATTACHMENTS = "WaistCenter WaistFront WaistBack";

const R15_LIMBS: LimbRow[] = [
	[ROOT_PART_NAME, 2, 2, 1, 0, 0, "Root"],
	["Head", 1.2, 1.2, 1.2, 0, 1.6, HEAD_ATTACHMENTS],
	["UpperTorso", 2, 1.6, 1, 0, 0.2, CHEST_ATTACHMENTS],
	["LowerTorso", 2, 0.4, 1, 0, -0.8, WAIST_ATTACHMENTS],
	["*UpperArm", 1, 1, 1, 1.5, 0.5, "*Shoulder"],
	["*LowerArm", 1, 0.7, 1, 1.5, -0.35, ""],
	["*Hand", 1, 0.3, 1, 1.5, -0.85, "*Grip"],
	["*UpperLeg", 1, 1.1, 1, 0.5, -1.55, ""],
	["*LowerLeg", 1, 0.792, 1, 0.5, -2.496, ""],
	["*Foot", 1, 0.3, 1, 0.5, -3.042, "*Foot"],
];
const R15_JOINTS: JointRow[] = [
	["Root", ROOT_PART_NAME, "LowerTorso", 0, -1],
	["Waist", "LowerTorso", "UpperTorso", 0, -0.6],
	["Neck", "UpperTorso", "Head", 0, 1],
	["*Shoulder", "UpperTorso", "*UpperArm", 1, 0.75],
	["*Elbow", "*UpperArm", "*LowerArm", 1.5, 0],
	["*Wrist", "*LowerArm", "*Hand", 1.5, -0.7],
	["*Hip", "LowerTorso", "*UpperLeg", 0.5, -1],
	["*Knee", "*UpperLeg", "*LowerLeg", 0.5, -2.1],
	["*Ankle", "*LowerLeg", "*Foot", 0.5, -2.892],
];
const R6_LIMBS: LimbRow[] = [
	["Head", 2, 1, 1, 0, 1.5, HEAD_ATTACHMENTS],
	["Torso", 2, 2, 1, 0, 0, `${CHEST_ATTACHMENTS} ${WAIST_ATTACHMENTS}`],
	["* Arm", 1, 2, 1, 1.5, 0, "*Shoulder *Grip"],
	["* Leg", 1, 2, 1, 0.5, -2, "*Foot"],
	[ROOT_PART_NAME, 2, 2, 1, 0, 0, "Root"],
];
const R6_JOINTS: JointRow[] = [
	["RootJoint", ROOT_PART_NAME, "Torso", 0, 0],
	["Neck", "Torso", "Head", 0, 1],
	["* Shoulder", "Torso", "* Arm", 1, 0.5],
	["* Hip", "Torso", "* Leg", 1, -1],
];

/** Calls `callback` once for each side if `pattern` contains "*", and otherwise once. */
export function forEachSide(
	pattern: string,
	callback: (insertSide: (text: string) => string, sign: number) => void,
): void {
	for (const side of pattern.find("*", 1, true)[0] === undefined ? ["Right"] : ["Left", "Right"])
		callback((text) => text.gsub("%*", side)[0], side === "Left" ? -1 : 1);
}

function createLayout(limbRows: LimbRow[], jointRows: JointRow[], hipHeight: number): RigLayout {
	const layout: RigLayout = { limbs: new Map(), limbNames: [], joints: [], hipHeight };
	for (const [pattern, width, height, depth, x, y, attachments] of limbRows) {
		forEachSide(pattern, (insertSide, sign) => {
			const name = insertSide(pattern);
			layout.limbNames.push(name);
			layout.limbs.set(name, {
				name,
				size: createVector3(width, height, depth),
				position: createVector3(x * sign, y, 0),
				attachmentNames: attachments === "" ? [] : insertSide(attachments).split(" "),
			});
		});
	}
	for (const [pattern, part0Name, part1Name, x, y] of jointRows) {
		forEachSide(pattern, (insertSide, sign) =>
			layout.joints.push({
				name: insertSide(pattern),
				part0Name: insertSide(part0Name),
				part1Name: insertSide(part1Name),
				position: createVector3(x * sign, y, 0),
			}),
		);
	}
	return layout;
}

export const RIG_LAYOUTS: Record<RigType, RigLayout> = {
	R15: createLayout(R15_LIMBS, R15_JOINTS, 2.192),
	R6: createLayout(R6_LIMBS, R6_JOINTS, 0),
};

/** Returns whether the limb named `name` collides while its character is upright. */
export function isSolidLimb(name: string, rigType: string): boolean {
	return name === "Head" || name.sub(-5) === "Torso" || (name === ROOT_PART_NAME && rigType === "R15");
}
