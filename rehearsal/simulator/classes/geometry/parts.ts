// Parts: one stored CFrame, the properties that are derived from it, size and color.
import { getBrickColor, toByteColor } from "../../datatypes/colors";
import { checkEnumArgument } from "../../datatypes/enums";
import { createFaces, FACE_NAMES } from "../../datatypes/geometry";
import { createVector3, vectorLibraries } from "../../datatypes/vectors";
import { registerBehaviour } from "../../instances/behaviour";
import { checkNodeArgument, toInstance } from "../../instances/proxy";
import type { Node, PropertyBehaviour } from "../../object-model";
import {
	CFRAME_SIGNAL_NAMES,
	enforceLink,
	findRootPart,
	isLinkSatisfied,
	isRigLimb,
	isRigRoot,
	notifyPartMoved,
	PartMove,
} from "../../spatial/assemblies";
import { invalidateBounds } from "../../spatial/grid";
import { adjustLink, getLinks, isLinkEnabled, Link } from "../../spatial/joint-graph";
import { createAnglesProperty, createPositionProperty } from "./cframe-properties";

export { partMoveListeners } from "../../spatial/assemblies";

const MIN_SIZE_STUDS = 0.001;
const MAX_SIZE_STUDS = 2048;
const TRUSS_WIDTH_STUDS = 2;

export function getCFrame(node: Node): CFrame {
	return node.readProperty<CFrame>("CFrame");
}

/** Moves a part and its assembly, as an assignment to CFrame does. */
export function movePart(part: Node, target: CFrame): void {
	const hasLimbs = isRigRoot(part);
	if (!hasLimbs && getLinks(part).isEmpty()) return part.writeProperty("CFrame", target);
	if (target === getCFrame(part)) return;
	const move = hasLimbs ? new PartMove().addLimbs(part, target) : new PartMove();
	let rootPart: Node | undefined;
	move.add(part, target)
		.addJoinedParts()
		.apply((movedPart) => movedPart === (rootPart ??= hasLimbs ? part : findRootPart(part)));
}

/** Moves only `part`, as an assignment to Position or Orientation does. */
export function movePartAlone(part: Node, target: CFrame): void {
	const links = getLinks(part);
	if (links.isEmpty()) return part.writeProperty("CFrame", target);
	if (target === getCFrame(part)) return;
	for (const link of links) if (isLinkEnabled(link)) adjustLink(link, part, target);
	new PartMove().add(part, target).apply(() => true);
	for (const link of [...links]) enforceLink(link);
}

/** The server replicates the parts that its own joints move, and a character's owner replicates each limb. */
function shouldFollowEngineMove({ joint, part0, part1 }: Link, part: Node): boolean {
	if (joint.originId !== undefined || part.readProperty<boolean>("Anchored")) return false;
	const isLimbJoint = !joint.isA("Weld") && !joint.isA("WeldConstraint") && part0.parent === part1.parent;
	return !(isLimbJoint && isRigLimb(part));
}

/** Called when something other than a script, such as replication, has moved a part. In edit mode, that is undo. */
function onPartMoved(part: Node): void {
	notifyPartMoved(part);
	for (const link of getLinks(part)) {
		const otherPart = link.part0 === part ? link.part1 : link.part0;
		if (part.world.isEditor || !shouldFollowEngineMove(link, otherPart)) continue;
		if (isLinkEnabled(link) && !isLinkSatisfied(link))
			return new PartMove().add(part, getCFrame(part)).addJoinedParts(shouldFollowEngineMove).apply();
	}
}

function clampSize(size: Vector3): Vector3 {
	const { X, Y, Z } = size;
	if (math.min(X, Y, Z) >= MIN_SIZE_STUDS && math.max(X, Y, Z) <= MAX_SIZE_STUDS) return size;
	return size.Max(createVector3(1, 1, 1).mul(MIN_SIZE_STUDS)).Min(createVector3(1, 1, 1).mul(MAX_SIZE_STUDS));
}

/** Only the largest dimension of a truss can change. */
function clampTrussSize(size: Vector3): Vector3 {
	const components = [size.X, size.Y, size.Z];
	const longestIndex = components.indexOf(math.max(...components));
	return clampSize(
		createVector3(
			...components.map((value, index) =>
				index === longestIndex ? math.max(value, TRUSS_WIDTH_STUDS) : TRUSS_WIDTH_STUDS,
			),
		),
	);
}

function resizePart(part: Node, face: unknown, amount: number): boolean {
	if (amount === 0) return false;
	const normal = vectorLibraries.Vector3.fromNormalId(checkEnumArgument("NormalId", face));
	const proxy = toInstance<BasePart>(part);
	proxy.Size = proxy.Size.add(normal.Abs().mul(amount));
	proxy.Position = proxy.CFrame.PointToWorldSpace(normal.mul(amount / 2));
	return true;
}

/** Creates a deprecated velocity property, which unlike `currentName` fires its changed signal. */
function createLegacyVelocityProperty(legacyName: string, currentName: string): PropertyBehaviour {
	return {
		get: (part) => part.readProperty(currentName),
		set: (part, velocity: Vector3) => {
			if (velocity === part.readProperty(currentName)) return;
			part.writeProperty(currentName, velocity);
			part.firePropertyChanged(legacyName);
		},
	};
}

const surfaceProperties: Record<string, PropertyBehaviour> = {};
for (const face of FACE_NAMES) surfaceProperties[`${face}Surface`] = { derivedProperties: [`${face}SurfaceInput`] };

registerBehaviour("BasePart", {
	properties: {
		...surfaceProperties,
		CFrame: { set: movePart, onChanged: onPartMoved, derivedProperties: CFRAME_SIGNAL_NAMES },
		Position: createPositionProperty(getCFrame, movePartAlone),
		Orientation: createAnglesProperty(getCFrame, movePartAlone, "YXZ"),
		Rotation: createAnglesProperty(getCFrame, movePartAlone, "XYZ"),
		Size: { constrain: clampSize, onChanged: invalidateBounds, derivedProperties: ["AssemblyMass", "Mass"] },
		Color: { constrain: toByteColor, derivedProperties: ["BrickColor", "Color"] },
		BrickColor: {
			get: (node) => getBrickColor(node.readProperty("Color")),
			set: (node, brickColorValue: BrickColor) => node.writeProperty("Color", brickColorValue.Color),
		},
		AssemblyLinearVelocity: { isSilent: true },
		AssemblyAngularVelocity: { isSilent: true },
		Velocity: createLegacyVelocityProperty("Velocity", "AssemblyLinearVelocity"),
		RotVelocity: createLegacyVelocityProperty("RotVelocity", "AssemblyAngularVelocity"),
		ExtentsCFrame: { get: getCFrame },
		ExtentsSize: { get: (node) => node.readProperty("Size") },
		ResizeIncrement: { default: 1 },
		ResizeableFaces: { default: createFaces(...FACE_NAMES.map((Name) => ({ Name }))) },
	},
	methods: {
		GetRenderCFrame: getCFrame,
		GetVelocityAtPosition: (part, position) =>
			part
				.readProperty<Vector3>("AssemblyAngularVelocity")
				.Cross(position.sub(getCFrame(part).Position))
				.add(part.readProperty<Vector3>("AssemblyLinearVelocity")),
		GetClosestPointOnSurface: (part, position) => {
			const halfSize = part.readProperty<Vector3>("Size").div(2);
			return getCFrame(part).PointToWorldSpace(
				getCFrame(part).PointToObjectSpace(position).Min(halfSize).Max(halfSize.mul(-1)),
			);
		},
		Resize: resizePart,
	},
	inert: ["ApplyAngularImpulse", "ApplyImpulse", "ApplyImpulseAtPosition", "MakeJoints"],
	hasInertEvents: true,
	aliases: { brickColor: "BrickColor", touched: "Touched", resize: "Resize", makeJoints: "MakeJoints" },
});

registerBehaviour("TrussPart", { properties: { Size: { constrain: clampTrussSize } } });

// A mesh is treated as a box that fills its part.
registerBehaviour("TriangleMeshPart", {
	properties: { MeshSize: { get: (part) => part.savedProperties.get("InitialSize") ?? part.readProperty("Size") } },
});

registerBehaviour("MeshPart", {
	properties: { MeshId: { default: "" } },
	methods: {
		ApplyMesh: (node, source) => {
			const sourcePart = checkNodeArgument(source, "MeshPart");
			for (const name of ["MeshId", "MeshContent", "TextureID"])
				node.writeProperty(name, sourcePart.readProperty(name));
		},
	},
});
