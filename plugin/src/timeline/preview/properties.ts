// Maps the property names that tracks and the Changed event use to the underlying properties that store the values.
import { findPoseProperty, PropertyTable } from "../../../../framework/src/timeline/properties";

export type PropertyRef = [object: Instance, property: string];

const CFRAME_ALIASES = new Set(
	"Position Orientation Rotation Axis SecondaryAxis WorldCFrame WorldPosition WorldOrientation WorldAxis WorldSecondaryAxis".split(
		" ",
	),
);
/** Patterns for the properties that the engine computes, or that have no visible effect. */
const EXCLUDED_PATTERNS = [
	"^%l",
	"^Assembly",
	"^Absolute",
	"^Extents",
	"Velocity$",
	"^Archivable$",
	"^Locked$",
	"^Name$",
	"^WorldPivot",
];

export function asPropertyTable(object: Instance): PropertyTable {
	return object as unknown as PropertyTable;
}

/** Maps an alias, such as Position or BrickColor, to the property that stores its value. */
export function getCanonicalName(object: Instance, property: string): string {
	if (CFRAME_ALIASES.has(property) && (object.IsA("BasePart") || object.IsA("Attachment"))) return "CFrame";
	if (property === "BrickColor" && object.IsA("BasePart")) return "Color";
	return property === "TimeOfDay" ? "ClockTime" : property;
}

export function isKeyableProperty(object: Instance, property: string): boolean {
	if (property === "MaxVelocity" || property === "AngularVelocity") return true;
	if (EXCLUDED_PATTERNS.some((pattern) => property.find(pattern)[0] !== undefined)) return false;
	// The assignment throws for a read-only property.
	return pcall(() => (asPropertyTable(object)[property] = asPropertyTable(object)[property]))[0];
}

/** Calls `handler` with the property name. A ValueBase's Changed event passes the value instead, so it is adapted. */
export function connectChanged(object: Instance, handler: (property: string) => void): RBXScriptConnection {
	const { Changed } = object as Instance & ChangedSignal;
	return Changed.Connect(object.IsA("ValueBase") ? () => handler("Value") : handler);
}

/** Returns the underlying properties that a track on `property` writes. */
export function getWrittenProperties(object: Instance, property: string): PropertyRef[] {
	const poseProperty = property === "Transform" || property === "C1" ? findPoseProperty(object) : undefined;
	if (poseProperty !== undefined) return [poseProperty];
	const isTransform = property === "CFrame" || property === "Scale";
	const isAppearance = property === "Color" || property === "Transparency" || property === "Reflectance";
	if (!object.IsA("Model") || !(isTransform || isAppearance)) return [[object, getCanonicalName(object, property)]];
	const propertyRefs: PropertyRef[] = [];
	for (const instance of [object, ...object.GetDescendants()]) {
		if (instance.IsA("BasePart")) propertyRefs.push([instance, isTransform ? "CFrame" : property]);
		if (instance.IsA("BasePart") && property === "Scale") propertyRefs.push([instance, "Size"]);
		if (instance.IsA("Model") && isTransform) propertyRefs.push([instance, "WorldPivot"]);
		if (instance.IsA("Decal") && property === "Transparency") propertyRefs.push([instance, property]);
	}
	if (property === "Scale") propertyRefs.push([object, property]);
	return propertyRefs;
}

/** A set of (object, property name) pairs. */
export class PropertySet {
	readonly byObject = new Map<Instance, Set<string>>();

	add(object: Instance, property: string): void {
		this.byObject.set(object, (this.byObject.get(object) ?? new Set<string>()).add(property));
	}

	delete(object: Instance, property: string): void {
		const properties = this.byObject.get(object);
		properties?.delete(property);
		if (properties?.isEmpty() === true) this.byObject.delete(object);
	}

	has(object: Instance, property: string): boolean {
		return this.byObject.get(object)?.has(property) === true;
	}

	/** Returns all pairs, and clears the set. */
	drain(): PropertyRef[] {
		const propertyRefs: PropertyRef[] = [];
		for (const [object, properties] of this.byObject)
			for (const property of properties) propertyRefs.push([object, property]);
		this.byObject.clear();
		return propertyRefs;
	}
}
