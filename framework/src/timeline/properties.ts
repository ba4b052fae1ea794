// Reads and writes the properties that a track can animate: real ones, and virtual ones such as a Model's Color.
import { formatValue } from "../core/errors";
import { lazyImport } from "../core/lazy";
import { scalePosition } from "./similarity";
import type { KeyValue, PropertyTrack } from "./types";

export interface PropertyAccessor {
	read: () => unknown;
	write: (value: never) => void;
	/** Restores the initial state. If nil, the first result of `read` is written instead. */
	restore?: () => void;
	/** Converts a key's value to the value that is interpolated and written. */
	convert?: (value: never) => KeyValue;
	/** True for a real property, which can be read and written directly. */
	isPlain?: boolean;
}

export type PropertyTable = Record<string, unknown>;

/** The properties of a Model's descendants that ScaleTo changes, on one class or another. */
export const SCALED_PROPERTY_NAMES = (
	"CFrame Position Size Scale PivotOffset C0 Offset Grip Width0 Width1 CurveSize0 CurveSize1 Speed Acceleration " +
	"Heat RiseVelocity MinLength MaxLength StudsPerTileU StudsPerTileV OffsetStudsU OffsetStudsV PixelsPerStud " +
	"StudsOffset StudsOffsetWorldSpace MaxDistance MaxActivationDistance RollOffMinDistance RollOffMaxDistance " +
	"Length FreeLength Thickness Radius LowerLimit UpperLimit TargetPosition Velocity HipHeight WalkSpeed " +
	"JumpPower JumpHeight CameraOffset NameDisplayDistance HealthDisplayDistance"
).split(" ");

/** An ease that overshoots may give a scale of 0 or less, which the engine rejects. */
export const MIN_MODEL_SCALE = 1e-3;

const overlays = lazyImport(() => import("./overlays"));

/** Returns the same name for tracks that conflict: a joint's C1 and Transform both set its pose. */
export function getCanonicalProperty({ property }: PropertyTrack): string {
	return property === "C1" ? "Transform" : property;
}

/**
 * Returns the instance and property that store a joint's pose. Transform is not used, because an Animator overwrites it
 * and Studio's edit mode may not apply it.
 */
export function findPoseProperty(joint: Instance): [Instance, string] | undefined {
	if (joint.IsA("JointInstance")) return [joint, "C1"];
	if (joint.IsA("AnimationConstraint")) return joint.Attachment1 && [joint.Attachment1, "CFrame"];
	return joint.IsA("Bone") ? [joint, "CFrame"] : undefined;
}

export function convertC1ToPose(c1: CFrame, restC1: CFrame): CFrame {
	return c1.ToObjectSpace(restC1);
}

export function convertPoseToC1(pose: CFrame, restC1: CFrame): CFrame {
	return restC1.mul(pose.Inverse());
}

function createPoseAccessor(
	joint: Instance,
	property: string,
	[poseInstance, name]: [Instance, string],
): PropertyAccessor {
	const properties = poseInstance as unknown as Record<string, CFrame>;
	const restCFrame = properties[name];
	// ScaleTo scales the offsets of a rig's joints, so a pose is scaled by the ratio of the current scale to this one.
	const rig = poseInstance.FindFirstAncestorWhichIsA("Model");
	const restScale = rig?.GetScale() ?? 1;
	const getScaleRatio = (): number => (rig?.GetScale() ?? 1) / restScale;
	const readOffset = (): CFrame => scalePosition(properties[name], 1 / getScaleRatio());
	const writeOffset = (offset: CFrame): void => {
		properties[name] = scalePosition(offset, getScaleRatio());
	};
	if (joint.IsA("Bone")) {
		return {
			read: () => restCFrame.ToObjectSpace(readOffset()),
			write: (pose: CFrame) => writeOffset(restCFrame.mul(pose)),
		};
	}
	// Interpolating C1 directly would move a limb off its pivot between two keys.
	const convertToPose = (c1: CFrame): CFrame => convertC1ToPose(c1, restCFrame);
	return {
		read: () => (property === "C1" ? readOffset() : convertToPose(readOffset())),
		write: (pose: CFrame) => writeOffset(convertPoseToC1(pose, restCFrame)),
		restore: () => writeOffset(restCFrame),
		convert: property === "C1" ? convertToPose : undefined,
	};
}

/** Color replaces each part's color. Transparency and Reflectance interpolate from each part's own value to 1. */
function createPartsAccessor(model: Model, property: string): PropertyAccessor {
	const hasProperty = (instance: Instance): boolean =>
		instance.IsA("BasePart") || (property === "Transparency" && instance.IsA("Decal"));
	const parts = model.GetDescendants().filter(hasProperty) as unknown as PropertyTable[];
	const originalValues = parts.map((part) => part[property] as number | Color3);
	const initialValue = property === "Color" ? (originalValues[0] ?? new Color3()) : 0;
	let currentValue = initialValue;
	return {
		read: () => currentValue,
		write: (value: number | Color3) => {
			currentValue = value;
			for (const index of $range(0, parts.size() - 1)) {
				const originalValue = originalValues[index] as number;
				parts[index][property] = typeIs(value, "number") ? originalValue + (1 - originalValue) * value : value;
			}
		},
		restore: () => {
			currentValue = initialValue;
			parts.forEach((part, index) => (part[property] = originalValues[index]));
		},
	};
}

function createModelAccessor(model: Model, property: string): PropertyAccessor | undefined {
	if (property === "CFrame") return { read: () => model.GetPivot(), write: (pivot: CFrame) => model.PivotTo(pivot) };
	if (property === "Scale")
		return {
			read: () => model.GetScale(),
			write: (scale: number) => model.ScaleTo(math.max(scale, MIN_MODEL_SCALE)),
		};
	return ["Color", "Transparency", "Reflectance"].includes(property)
		? createPartsAccessor(model, property)
		: undefined;
}

function createTerrainAccessor(terrain: Terrain, property: string): PropertyAccessor | undefined {
	const material = Enum.Material.GetEnumItems().find(({ Name }) => property === `MC_${Name}`);
	if (material === undefined) return undefined;
	return {
		read: () => terrain.GetMaterialColor(material),
		write: (color: Color3) => terrain.SetMaterialColor(material, color),
	};
}

/**
 * Call it while `object` is in its initial state, to which poses and a Model's colors are relative. It has no side
 * effects.
 */
export function createAccessor(object: Instance, property: string): PropertyAccessor {
	const poseProperty =
		property === "Transform" || (property === "C1" && !object.IsA("Bone")) ? findPoseProperty(object) : undefined;
	const virtualAccessor =
		(poseProperty && createPoseAccessor(object, property, poseProperty)) ??
		(object.IsA("Model") ? createModelAccessor(object, property) : undefined) ??
		(object.IsA("Camera") ? overlays().createOverlayAccessor(property) : undefined) ??
		(object.IsA("Terrain") ? createTerrainAccessor(object, property) : undefined);
	const properties = object as unknown as PropertyTable;
	return (
		virtualAccessor ?? {
			read: () => properties[property],
			write: (value) => (properties[property] = value),
			isPlain: true,
		}
	);
}

/** Returns the reason why the track cannot animate `object`, or nil if it can. */
export function findMismatch(
	{ property, keys }: PropertyTrack,
	object: Instance,
	accessor: PropertyAccessor,
): string | undefined {
	const [exists, value] = pcall(accessor.read);
	if (!exists || typeIs(value, "Instance")) return `${formatValue(object)} has no property ${property}`;
	const keyValue = keys[0]?.value ?? value;
	if (typeOf(keyValue) === typeOf(value)) return undefined;
	return `${property} of ${formatValue(object)} is a ${typeOf(value)}, but the keys hold a ${typeOf(keyValue)}`;
}
