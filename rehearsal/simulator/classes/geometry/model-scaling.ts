// Model:ScaleTo, and the properties that it scales, as recorded in Studio.
import { getTypeName } from "../../datatypes/define";
import { createNumberKeypoint, createNumberRange, createNumberSequence } from "../../datatypes/sequences";
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { convertPropertyValue } from "../../instances/property-types";
import { writeSilently } from "../../instances/silent-write";
import type { ClassInfo, Node } from "../../object-model";
import { getScriptDescendants } from "../../players/rig-details";
import { PartMove } from "../../spatial/assemblies";
import { WELD_OFFSET_KEY } from "../../spatial/joint-graph";
import { getCFrame } from "./parts";
import { findStoredPivot, getPivot, STORED_PIVOT_NAME } from "./pivots";

/** By class or base class. `Name^n` is multiplied by the nth power of the scale ratio, and `Name` by the ratio itself. */
const SCALED_PROPERTIES: Record<string, string | undefined> = {
	AirController: "MoveMaxForce^3",
	AlignOrientation: "MaxTorque^3",
	AlignPosition: "MaxForce^3 MaxVelocity MaxAxesForce^3",
	AngularVelocity: "MaxTorque^3",
	Attachment: "CFrame",
	BallSocketConstraint: "Radius",
	BasePart: "Size PivotOffset AssemblyLinearVelocity",
	Beam: "Width0 Width1 CurveSize0 CurveSize1",
	BillboardGui: "MaxDistance StudsOffset StudsOffsetWorldSpace DistanceLowerLimit DistanceUpperLimit",
	BodyGyro: "MaxTorque^3 P^2 D^2.5",
	BodyPosition: "MaxForce^3 P^2 D^2.5",
	BodyVelocity: "MaxForce^3 P^2 Velocity",
	ClickDetector: "MaxActivationDistance",
	ControllerManager: "BaseMoveSpeed",
	CylindricalConstraint: "MotorMaxTorque^3 ServoMaxTorque^3",
	DataModelMesh: "Offset",
	DragDetector: "MinDragTranslation MaxDragTranslation",
	Explosion: "BlastRadius BlastPressure^2",
	Fire: "Size Heat",
	GroundController: "GroundOffset StandForce^3",
	HingeConstraint: "Radius MotorMaxTorque^3 ServoMaxTorque^3",
	Humanoid: "HipHeight WalkSpeed JumpPower^0.5 JumpHeight CameraOffset NameDisplayDistance HealthDisplayDistance",
	IKControl: "Offset",
	JointInstance: "C0 C1",
	LineForce: "MaxForce^3 Magnitude",
	LinearVelocity: "MaxForce^3 LineVelocity VectorVelocity PlaneVelocity MaxAxesForce^3",
	ParticleEmitter: "Size Speed Acceleration",
	ProximityPrompt: "MaxActivationDistance",
	RodConstraint: "Length Thickness",
	RopeConstraint: "Length Thickness",
	SlidingBallConstraint: "Size Velocity LowerLimit UpperLimit Speed TargetPosition ServoMaxForce^3 MotorMaxForce^3",
	Smoke: "Size RiseVelocity",
	Sound: "RollOffMinDistance RollOffMaxDistance",
	SpringConstraint: "MinLength MaxLength MaxForce^3 Radius FreeLength Stiffness^2 Damping^2.5 Thickness",
	SurfaceGui: "PixelsPerStud^-1",
	Texture: "StudsPerTileU StudsPerTileV OffsetStudsU OffsetStudsV",
	Tool: "Grip",
	Torque: "Torque^3",
	TorsionSpringConstraint: "MaxTorque^3 Radius Stiffness^2 Damping^2.5",
	Trail: "MinLength MaxLength",
	UniversalConstraint: "Radius",
	VectorForce: "Force^3",
	VehicleSeat: "MaxSpeed Torque^3",
};
const BODY_SCALE_NAMES = ["BodyDepthScale", "BodyHeightScale", "BodyWidthScale", "HeadScale"];

type ScaledProperty = [name: string, exponent: number];

const scaledPropertiesByClass = new Map<ClassInfo, ScaledProperty[]>();

function getScaledProperties(classInfo: ClassInfo): ScaledProperty[] {
	if (!scaledPropertiesByClass.has(classInfo)) {
		const properties: ScaledProperty[] = [];
		for (const className of [...classInfo.classHierarchy].sort())
			for (const [name, exponent] of (SCALED_PROPERTIES[className] ?? "").gmatch("(%w+)^?(%S*)"))
				properties.push([name as string, tonumber(exponent) ?? 1]);
		scaledPropertiesByClass.set(classInfo, properties);
	}
	return scaledPropertiesByClass.get(classInfo)!;
}

function scaleValue(value: unknown, factor: number): defined {
	switch (getTypeName(value)) {
		case "number":
			return (value as number) * factor;
		case "CFrame":
			return (value as CFrame).Rotation.add((value as CFrame).Position.mul(factor));
		case "NumberRange":
			return createNumberRange((value as NumberRange).Min * factor, (value as NumberRange).Max * factor);
		case "NumberSequence":
			return createNumberSequence(
				(value as NumberSequence).Keypoints.map(({ Time, Value, Envelope }) =>
					createNumberKeypoint(Time, Value * factor, Envelope * factor),
				),
			);
		default:
			return (value as Vector3).mul(factor);
	}
}

/** Holds the values that scaling has taken out of range, so that scaling back restores them. */
function createClampedValues(): Map<string, { clamped: unknown; unclamped: unknown }> {
	return new Map();
}

function scaleProperty(node: Node, name: string, factor: number): void {
	const property = node.classInfo.properties.get(name)!;
	const clampedValues = property.constrain && node.getState(createClampedValues);
	const [current, previous] = [node.readProperty(name), clampedValues?.get(name)];
	const unclamped = scaleValue(
		previous !== undefined && previous.clamped === current ? previous.unclamped : current,
		factor,
	);
	const clamped = convertPropertyValue(property, unclamped);
	clampedValues?.set(name, { clamped, unclamped });
	node.writeProperty(name, clamped);
}

function scaleInstance(node: Node, ratio: number): void {
	for (const [name, exponent] of getScaledProperties(node.classInfo)) scaleProperty(node, name, ratio ** exponent);
	if (node.isA("WeldConstraint") && node.values.has(WELD_OFFSET_KEY)) {
		writeSilently(node, WELD_OFFSET_KEY, scaleValue(node.values.get(WELD_OFFSET_KEY), ratio));
	} else if (node.isA("FileMesh")) {
		// The size of any other type of mesh is relative to that of its part.
		if ((node.readProperty<EnumItem | undefined>("MeshType")?.Name ?? "FileMesh") === "FileMesh")
			scaleProperty(node, "Scale", ratio);
	} else if (node.isA("Humanoid")) {
		for (const bodyScale of BODY_SCALE_NAMES.mapFiltered((name) => node.findChildForScript(name)))
			writeSilently(bodyScale, "Value", bodyScale.readProperty<number>("Value") * ratio);
	}
}

function scaleTo(model: Node, scale: number): void {
	if (scale <= 0) throwError("Only positive non-zero scale values are allowed.");
	const ratio = scale / model.readProperty<number>("Scale");
	if (!(ratio < math.huge) || ratio === 1) return;
	const center = getPivot(model).Position;
	const scaleAboutCenter = (cframe: CFrame): CFrame => cframe.add(cframe.Position.sub(center).mul(ratio - 1));
	const move = new PartMove();
	model.writeProperty("Scale", scale);
	for (const member of [model, ...getScriptDescendants(model)]) {
		if (member.isA("Terrain")) continue;
		scaleInstance(member, ratio);
		if (member.isA("BasePart")) move.add(member, scaleAboutCenter(getCFrame(member)));
		if (member === model || !member.isA("Model")) continue;
		member.writeProperty("Scale", member.readProperty<number>("Scale") * ratio);
		const storedPivot = findStoredPivot(member);
		if (storedPivot !== undefined) member.writeProperty(STORED_PIVOT_NAME, scaleAboutCenter(storedPivot));
	}
	move.apply(() => true);
}

registerBehaviour("Model", {
	properties: { Scale: { default: 1, isSilent: true } },
	methods: { GetScale: (node) => node.readProperty<number>("Scale"), ScaleTo: scaleTo },
});
