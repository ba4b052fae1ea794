// Finds bindings that overwrite each other, such as a Model's pivot and a part in it, so that write order is
// deterministic.
import { getAncestorCount } from "../../scene/layout";
import { followsModel, isJointPose, isWorldCFrame } from "../key-space";
import { SCALED_PROPERTY_NAMES } from "../properties";
import type { AnimatedModel } from "./model-transform";
import type { PropertyBinding } from "./property-binding";

const CFRAME_ALIASES = ["Position", "Orientation", "Rotation"];

/**
 * For each Model property, the descendants' properties that it overwrites. A descendant's CFrame uses `parentPivot`
 * instead.
 */
const AFFECTED_DESCENDANT_PROPERTIES: Partial<Record<string, string[]>> = {
	CFrame: CFRAME_ALIASES,
	Scale: [...CFRAME_ALIASES, ...SCALED_PROPERTY_NAMES],
	Color: ["Color", "BrickColor"],
	Transparency: ["Transparency"],
	Reflectance: ["Reflectance"],
};

/** For each property, the other properties of the same instance that represent the same value. */
const PROPERTY_ALIASES: Partial<Record<string, string[]>> = {
	CFrame: CFRAME_ALIASES,
	Rotation: ["Orientation"],
	BrickColor: ["Color"],
	TimeOfDay: ["ClockTime"],
};

export type BindingsByObject = ReadonlyMap<Instance, readonly PropertyBinding[]>;

export function affectsDescendantProperty(
	ancestor: Instance,
	ancestorProperty: string,
	descendantProperty: string,
): boolean {
	return (
		ancestor.IsA("Model") && AFFECTED_DESCENDANT_PROPERTIES[ancestorProperty]?.includes(descendantProperty) === true
	);
}

export function findParentPivot(object: Instance, bindingsByObject: BindingsByObject): PropertyBinding | undefined {
	const parent = object.Parent;
	return (
		parent &&
		(bindingsByObject.get(parent)?.find((binding) => binding.isPivot()) ??
			findParentPivot(parent, bindingsByObject))
	);
}

function findAnimatedParent(object: Instance, bindingsByObject: BindingsByObject): AnimatedModel | undefined {
	const model = object.FindFirstAncestorWhichIsA("Model");
	if (model === undefined) return undefined;
	const [parent, bindings] = [findAnimatedParent(model, bindingsByObject), bindingsByObject.get(model)];
	const pivotBinding = bindings?.find((binding) => binding.isPivot());
	const scaleBinding = bindings?.find((binding) => binding.isScale());
	const restPivot = (pivotBinding ?? scaleBinding)?.restPivot;
	return restPivot === undefined ? parent : { model, restPivot, pivotBinding, scaleBinding, parent };
}

/**
 * Returns the nearest animated ancestor, if an ancestor has a Scale track that a track with a rest pose would follow. A
 * joint's accessor applies the scale itself.
 */
export function findScaledParent(
	object: Instance,
	property: string,
	bindingsByObject: BindingsByObject,
): AnimatedModel | undefined {
	if (isJointPose(property) || !followsModel(object, property)) return undefined;
	const parent = findAnimatedParent(object, bindingsByObject);
	for (let ancestor = parent; ancestor !== undefined; ancestor = ancestor.parent)
		if (ancestor.scaleBinding !== undefined) return parent;
	return undefined;
}

function linkScaledParent(binding: PropertyBinding, bindingsByObject: BindingsByObject): void {
	const { object, track } = binding;
	const parent = track.rest && findScaledParent(object, track.property, bindingsByObject);
	if (parent === undefined) return;
	binding.setScaledParent(parent);
	// ScaleTo scales about the pivot, which would follow the bounding box, and so the animated part, until it is set.
	for (let ancestor: AnimatedModel | undefined = parent; ancestor !== undefined; ancestor = ancestor.parent)
		if (ancestor.model.PrimaryPart === undefined) ancestor.model.WorldPivot = ancestor.model.GetPivot();
}

function linkBinding(binding: PropertyBinding, bindingsByObject: BindingsByObject): void {
	const { object } = binding;
	const { property } = binding.track;
	const dependOn = (dependency: PropertyBinding): number => (dependency.dependents ??= []).push(binding);
	const changesPosition =
		isWorldCFrame(object, property) || (object.IsA("BasePart") && CFRAME_ALIASES.includes(property));
	binding.parentPivot = isWorldCFrame(object, property) ? findParentPivot(object, bindingsByObject) : undefined;
	linkScaledParent(binding, bindingsByObject);
	for (const other of bindingsByObject.get(object)!)
		if (PROPERTY_ALIASES[other.track.property]?.includes(property)) dependOn(other);
	for (let ancestor = object.Parent; ancestor !== undefined; ancestor = ancestor.Parent) {
		for (const other of bindingsByObject.get(ancestor) ?? []) {
			if (affectsDescendantProperty(ancestor, other.track.property, property)) dependOn(other);
			const primaryPart = changesPosition && other.isPivot() ? (ancestor as Model).PrimaryPart : undefined;
			if (primaryPart === object || primaryPart?.IsDescendantOf(object) === true)
				other.hasAnimatedPrimaryPart = true;
		}
	}
}

export function linkBindings(bindings: readonly PropertyBinding[], bindingsByObject: BindingsByObject): void {
	for (const binding of bindings) binding.dependents = undefined;
	for (const binding of bindings) linkBinding(binding, bindingsByObject);
	for (const { dependents } of bindings)
		dependents?.sort((a, b) => getAncestorCount(a.object) < getAncestorCount(b.object));
}
