// Computes and applies the differences between an instance and its original: a catalog piece, a source or a new instance.
import { formatFailure, warnOnce } from "../../../../core/logger";
import type { CapturedInstance } from "./capture";
import { ItemEdits, isReservedAttribute, asPropertyTable, InstanceRow } from "./format";
import { DESCRIPTION_CHILD_PROPERTIES, getClassProperties, readProperty, writeProperty } from "./properties";
import type { SkipReport } from "./skip-report";
import {
	decodeValue,
	encodeString,
	encodeValue,
	isInstanceHandle,
	isSameValue,
	STORED_NIL,
	StoredValue,
} from "./values";

/** Moving and scaling leave rounding errors, which do not count as edits. */
const POSITION_TOLERANCE_STUDS = 0.005;
const AXIS_TOLERANCE = 1e-4;
const RELATIVE_TOLERANCE = 1e-5;
/** The value types that Model.ScaleTo does not change. */
const SCALE_INVARIANT_TYPES = new Set([
	"nil",
	"boolean",
	"string",
	"EnumItem",
	"Color3",
	"ColorSequence",
	"Font",
	"Content",
	"table",
]);
/** Setting one of these properties changes the listed ones, which are therefore stored with it. */
const DEPENDENT_PROPERTIES: Record<string, string[] | undefined> = {
	CornerRadius: ["TopLeftRadius", "TopRightRadius", "BottomLeftRadius", "BottomRightRadius"],
	MaxHealth: ["Health"],
	Shape: ["Size"],
	TextScaled: ["TextWrapped"],
};

export type StoredProperties = Record<string, StoredValue>;

/** "Approximate" ignores rounding errors. With "Scaled", every property that scaling can affect counts as changed. */
export type Comparison = "Exact" | "Approximate" | "Scaled";

function isApproximatelyEqual(value: unknown, other: unknown): boolean {
	if (typeIs(value, "number") && typeIs(other, "number"))
		return math.abs(value - other) <= RELATIVE_TOLERANCE * math.abs(other);
	if (typeIs(value, "Vector3") && typeIs(other, "Vector3"))
		return value.sub(other).Magnitude <= RELATIVE_TOLERANCE * other.Magnitude;
	if (!typeIs(value, "CFrame") || !typeIs(other, "CFrame")) return false;
	return (
		value.Position.sub(other.Position).Magnitude <= POSITION_TOLERANCE_STUDS &&
		value.XVector.sub(other.XVector).Magnitude <= AXIS_TOLERANCE &&
		value.YVector.sub(other.YVector).Magnitude <= AXIS_TOLERANCE
	);
}

/** Returns the property that holds an instance's world CFrame, which is stored relative to the plot or to its item. */
export function getPlacementProperty(instance: Instance): string | undefined {
	if (instance.IsA("BasePart") || instance.IsA("Camera")) return "CFrame";
	return instance.IsA("Model") && instance.PrimaryPart === undefined ? "WorldPivot" : undefined;
}

/** Returns whether the value of a property is transient, or is restored through other state. */
function isRedundant({ instance, children }: CapturedInstance, name: string, value: unknown): boolean {
	const values = asPropertyTable(instance);
	// Playback that does not loop stops by itself.
	if (name === "Playing") return value === true && values.Looped === false;
	if (name === "TimePosition")
		return pcall(() => values[instance.IsA("VideoFrame") ? "Playing" : "IsPlaying"])[1] === true;
	// The velocity of an anchored part makes it a conveyor.
	if (name === "AssemblyLinearVelocity" || name === "AssemblyAngularVelocity") return values.Anchored === false;
	if (name === "SteerFloat" || name === "ThrottleFloat") return values.Occupant !== undefined;
	// The engine keeps each body part and accessory of a description in a child, which setting the property would duplicate.
	if (DESCRIPTION_CHILD_PROPERTIES.has(name) && instance.IsA("HumanoidDescription"))
		return children.some(
			(child) => child.instance.IsA("AccessoryDescription") || child.instance.IsA("BodyPartDescription"),
		);
	return false;
}

/** Collects the properties of one instance that differ from their original values. */
export class PropertyDiff {
	changedValues?: StoredProperties;

	constructor(
		private readonly captured: CapturedInstance,
		private readonly comparison: Comparison,
		private readonly report: SkipReport,
	) {}

	/** Compares every property but the placement. Without `original`, it compares with a new instance. */
	compareProperties(original?: Instance): this {
		const { instance, values: capturedValues } = this.captured;
		const { values: names, accessors, defaults } = getClassProperties(instance);
		const values = asPropertyTable(instance);
		const originalValues = original === undefined ? defaults! : asPropertyTable(original);
		const [placementProperty, isScaled] = [getPlacementProperty(instance), this.comparison === "Scaled"];
		for (const name of names) {
			if (name === placementProperty) continue;
			const [value, originalValue] = [capturedValues?.[name] ?? values[name], originalValues[name]];
			if (isScaled || value !== originalValue) this.compareProperty(name, value, originalValue);
		}
		for (const name of accessors)
			this.compareProperty(
				name,
				readProperty(instance, name),
				original ? readProperty(original, name) : defaults![name],
			);
		return this;
	}

	compareProperty(name: string, value: unknown, originalValue: unknown): void {
		const { captured, comparison } = this;
		const isForced = comparison === "Scaled" && !SCALE_INVARIANT_TYPES.has(typeOf(value));
		const hasTolerance = comparison !== "Exact" && name !== "Value";
		if (
			!isForced &&
			(isSameValue(value, originalValue) || (hasTolerance && isApproximatelyEqual(value, originalValue)))
		)
			return;
		if (isRedundant(captured, name, value)) return;
		const stored = value === undefined ? STORED_NIL : encodeValue(value);
		if (stored === undefined) {
			if (value !== originalValue) this.report.recordLoss(`the ${name} of ${captured.instance.Name}`);
			return;
		}
		const changedValues = (this.changedValues ??= {});
		changedValues[name] = stored;
		const dependentNames = DEPENDENT_PROPERTIES[name];
		if (dependentNames === undefined) return;
		for (const dependentName of dependentNames)
			if (getClassProperties(captured.instance).values.includes(dependentName))
				changedValues[dependentName] = encodeValue(
					captured.values?.[dependentName] ?? readProperty(captured.instance, dependentName),
				)!;
	}
}

/** Records in `row` how the attributes and tags of `captured` differ from those of `original`, if it has one. */
export function recordAttributesAndTags(
	{ instance, attributes }: CapturedInstance,
	row: Partial<InstanceRow>,
	report: SkipReport,
	original?: Instance,
): void {
	for (const [name, value] of attributes) {
		const originalValue = original?.GetAttribute(name);
		if (isReservedAttribute(name) || value === originalValue || isInstanceHandle(value)) continue;
		const stored = encodeValue(value);
		if (stored === undefined) report.recordLoss(`the attribute ${name} of ${instance.Name}`);
		else if (stored !== encodeValue(originalValue)) (row.a ??= {})[name] = stored;
	}
	for (const tag of instance.GetTags()) if (original?.HasTag(tag) !== true) (row.t ??= []).push(encodeString(tag));
}

/** Records in `edits` the attributes and tags that `original` has and `piece` does not. */
export function recordRemovedAttributesAndTags(piece: CapturedInstance, original: Instance, edits: ItemEdits): void {
	for (const [name] of original.GetAttributes())
		if (!isReservedAttribute(name) && !piece.attributes.has(name)) (edits.da ??= []).push(name);
	for (const tag of original.GetTags()) if (!piece.instance.HasTag(tag)) (edits.dt ??= []).push(encodeString(tag));
	edits.da?.sort();
}

/** Warns instead of throwing, because one rejected property must not prevent a plot from loading. */
export function trySetProperty(instance: Instance, name: string, value: unknown): void {
	const [isSet, errorMessage] = pcall(writeProperty, instance, name, value);
	const hint = "If it is part of a catalog item, check that it is still of the same class.";
	if (!isSet) warnOnce(formatFailure(`restore the ${name} of ${instance.Name} on a plot`, errorMessage, hint));
}

/** A stored placement is relative to `origin`. Throws for a value that cannot be decoded. */
export function applyProperties(instance: Instance, stored: StoredProperties | undefined, origin: CFrame): void {
	if (stored === undefined) return;
	const knownNames = getClassProperties(instance).values.filter((name) => stored[name] !== undefined);
	const names = [...knownNames];
	for (const [name] of pairs(stored)) if (!names.includes(name)) names.push(name);
	const [values, placementProperty] = [new Map<string, unknown>(), getPlacementProperty(instance)];
	for (const name of names) {
		const value = decodeValue(stored[name]);
		values.set(name, name === "WorldPivot" || name === placementProperty ? origin.mul(value as CFrame) : value);
		trySetProperty(instance, name, values.get(name));
	}
	// A value may have been clamped by a property that was set later, as Health is by MaxHealth.
	for (const name of knownNames)
		if (readProperty(instance, name) !== values.get(name)) trySetProperty(instance, name, values.get(name));
}

/** `pivot` is the pivot of the item that contains `piece`. Throws for a value that cannot be decoded. */
export function applyEdits(piece: Instance, { x, da, dt }: ItemEdits, pivot: CFrame): void {
	applyProperties(piece, x, pivot);
	for (const name of da ?? []) piece.SetAttribute(name, undefined);
	for (const tag of dt ?? []) piece.RemoveTag(decodeValue(tag) as string);
}
