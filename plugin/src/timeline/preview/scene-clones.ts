// Maintains clones of a scene's environment and lighting effects. A clone keeps its identity while its original exists.
import { Lighting } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import {
	TIMELINE_COPY_ATTRIBUTE,
	TIMELINE_ID_ATTRIBUTE,
	EDITOR_ENVIRONMENT_TAG,
	SCENE_TAG,
	SIDES,
} from "../../../../framework/src/scene/layout";
import type { TargetRoots } from "../../../../framework/src/timeline/target-resolver";
import { createAccessor } from "../../../../framework/src/timeline/properties";
import { getCanonicalName, connectChanged, asPropertyTable, PropertyRef, PropertySet } from "./properties";
import { markAsPreview } from "./ownership";

/** The attributes by which a track identifies its object. */
const IDENTITY_ATTRIBUTES: string[] = [TIMELINE_ID_ATTRIBUTE, TIMELINE_COPY_ATTRIBUTE];

/** The properties that reference other instances, by class. */
const REFERENCE_PROPERTIES: Record<string, string[]> = {
	Model: ["PrimaryPart"],
	JointInstance: ["Part0", "Part1"],
	WeldConstraint: ["Part0", "Part1"],
	Constraint: ["Attachment0", "Attachment1"],
	Beam: ["Attachment0", "Attachment1"],
	Trail: ["Attachment0", "Attachment1"],
	SurfaceGuiBase: ["Adornee"],
	BillboardGui: ["Adornee"],
	Highlight: ["Adornee"],
};

/** Scripts are not cloned, because an edit to a clone would be lost. PackageLinks would make the clone a package. */
function shouldClone(instance: Instance): boolean {
	if (instance.IsA("LuaSourceContainer")) return instance.Archivable && !instance.GetChildren().isEmpty();
	return instance.Archivable && instance.ClassName !== "PackageLink" && instance.ClassName !== "TouchTransmitter";
}

export interface SceneClonesListener {
	/** An original was changed, added or removed. */
	onStale: () => void;
	/** A property of the clone's original changed, and the clone is not updated yet. */
	onOriginalChanged: (clone: Instance, property: string) => void;
	/** A clone's property was changed, by the user or by the preview. */
	onCloneChanged: (clone: Instance, property: string) => void;
	/** A child was added to a clone. */
	onChildAdded: (instance: Instance) => void;
}

export class SceneClones {
	private readonly clonesByOriginal = new Map<Instance, Instance>();
	private readonly originalsByClone = new Map<Instance, Instance>();
	private readonly trovesByOriginal = new Map<Instance, Trove>();
	/** The instances that the user has put into clones. They move to the scene when those clones are removed. */
	readonly addedInstances = new Set<Instance>();
	private readonly staleProperties = new PropertySet();
	/** The properties of clones that reference other instances. */
	private readonly referenceProperties = new PropertySet();

	constructor(
		private readonly container: Instance,
		private readonly listener: SceneClonesListener,
	) {}

	getClone(original: Instance | undefined): Instance | undefined {
		return original && this.clonesByOriginal.get(original);
	}

	getOriginal(clone: Instance): Instance | undefined {
		return this.originalsByClone.get(clone);
	}

	/** Returns the original's value of a property, with instance references mapped to clones. */
	getRestValue(clone: Instance, property: string): unknown {
		const original = this.originalsByClone.get(clone)!;
		const value =
			property === "Scale" ? createAccessor(original, property).read() : asPropertyTable(original)[property];
		return typeIs(value, "Instance") ? (this.clonesByOriginal.get(value) ?? value) : value;
	}

	/** Creates, reparents and removes clones to match the scene. Returns the clone properties that may be stale. */
	syncWithScene(roots: TargetRoots): PropertyRef[] {
		const visited = new Set<Instance>();
		const syncSubtree = (original: Instance, parent: Instance, name = original.Name): void => {
			if (!shouldClone(original)) return;
			let clone = this.clonesByOriginal.get(original);
			if (
				clone === undefined ||
				this.staleProperties.has(clone, "MeshId") ||
				!pcall(() => (clone!.Parent = parent))[0]
			)
				clone = this.createClone(original, parent);
			visited.add(original);
			clone.Name = name;
			clone.Archivable = false;
			for (const attributeName of IDENTITY_ATTRIBUTES)
				clone.SetAttribute(attributeName, original.GetAttribute(attributeName));
			for (const child of original.GetChildren()) syncSubtree(child, clone);
		};
		for (const side of SIDES) if (roots[side] !== undefined) syncSubtree(roots[side], this.container, side);
		if (roots.Lighting !== Lighting)
			for (const effect of roots.Lighting!.GetChildren()) syncSubtree(effect, Lighting);
		for (const [original] of this.clonesByOriginal) if (!visited.has(original)) this.removeClone(original);

		for (const [clone, properties] of this.referenceProperties.byObject)
			for (const property of properties) this.staleProperties.add(clone, property);
		return this.staleProperties.drain().filter(([clone]) => this.originalsByClone.has(clone));
	}

	close(): void {
		for (const [original] of this.clonesByOriginal) this.removeClone(original);
	}

	/** A single Clone call preserves the references within the subtree. */
	private createClone(original: Instance, parent: Instance): Instance {
		const clone = this.registerClone(original, original.Clone());
		if (parent === Lighting) markAsPreview(clone);
		clone.Parent = parent;
		return clone;
	}

	private registerClone(original: Instance, rawClone: Instance): Instance {
		this.removeClone(original);
		const clonedChildren = rawClone.GetChildren();
		const clone = rawClone.IsA("LuaSourceContainer") ? new Instance("Folder") : rawClone;
		let childIndex = 0;
		for (const child of original.GetChildren()) {
			const clonedChild = clonedChildren[childIndex] as Instance | undefined;
			// Clone preserves the order of children, but omits some of them.
			if (!child.Archivable || clonedChild?.ClassName !== child.ClassName) continue;
			childIndex++;
			if (shouldClone(child)) this.registerClone(child, clonedChild).Parent = clone;
			else pcall(() => clonedChild.Destroy());
		}
		if (clone !== rawClone) rawClone.Destroy();
		clone.Archivable = false;
		for (const tag of [SCENE_TAG, EDITOR_ENVIRONMENT_TAG]) clone.RemoveTag(tag);
		this.clonesByOriginal.set(original, clone);
		this.originalsByClone.set(clone, original);
		for (const [className, properties] of pairs(REFERENCE_PROPERTIES))
			if (clone.IsA(className as "Instance"))
				for (const property of properties) this.referenceProperties.add(clone, property);

		const { onStale, onCloneChanged, onChildAdded } = this.listener;
		const trove = new Trove();
		trove.add(
			connectChanged(original, (property) => {
				if (clone === rawClone) this.markStale(clone, property);
				onStale();
			}),
		);
		trove.connect(original.ChildAdded, onStale);
		trove.connect(original.ChildRemoved, onStale);
		trove.connect(original.AttributeChanged, (name) => IDENTITY_ATTRIBUTES.includes(name) && onStale());
		trove.add(connectChanged(clone, (property) => onCloneChanged(clone, property)));
		trove.connect(clone.ChildAdded, onChildAdded);
		this.trovesByOriginal.set(original, trove);
		return clone;
	}

	private markStale(clone: Instance, property: string): void {
		if (property === "Parent" || property === "Name" || property === "Archivable") return;
		this.staleProperties.add(clone, getCanonicalName(clone, property));
		this.listener.onOriginalChanged(clone, getCanonicalName(clone, property));
		if (!clone.IsA("BasePart")) return;
		// Changed does not fire for a Model's Scale, nor for a WorldPivot that follows its parts.
		for (
			let model = clone.FindFirstAncestorOfClass("Model");
			model;
			model = model.FindFirstAncestorOfClass("Model")
		) {
			this.staleProperties.add(model, "Scale");
			this.staleProperties.add(model, "WorldPivot");
			if (property === "CFrame") this.listener.onOriginalChanged(model, property);
		}
	}

	private removeClone(original: Instance): void {
		const clone = this.clonesByOriginal.get(original);
		if (clone === undefined) return;
		this.trovesByOriginal.get(original)!.clean();
		for (const child of this.addedInstances.isEmpty() ? [] : clone.GetChildren())
			if (this.addedInstances.delete(child)) pcall(() => (child.Parent = original));
		this.trovesByOriginal.delete(original);
		this.clonesByOriginal.delete(original);
		this.originalsByClone.delete(clone);
		this.referenceProperties.byObject.delete(clone);
		// The clone is not destroyed, because its descendants may be reused under another parent.
		pcall(() => (clone.Parent = undefined));
	}
}
