// Backups in attributes of the changed instance. The preview uses them only for the camera, which belongs to one user.
// Saved places may also have them on other instances, and on duplicates of those, from an earlier release.
import { CollectionService, Lighting, Workspace } from "@rbxts/services";

import { isApproximatelyEqual } from "../scene/approximate-equality";
import { PROPERTY_BACKUP_TAG, TIMELINE_COPY_ATTRIBUTE, TIMELINE_ID_ATTRIBUTE } from "../scene/layout";
import { applyAssignments, decodeBackedUpValue, PropertyAssignment } from "./property-assignments";

/** The attribute with this prefix and a property's name holds that property's original value. */
const ATTRIBUTE_PREFIX = "ShowrunnerKept_";

/** An existing backup is not overwritten, because it holds the original value. */
export function backUpToAttribute(object: Instance, property: string, value: AttributeValue): void {
	if (object.GetAttribute(ATTRIBUTE_PREFIX + property) === undefined)
		object.SetAttribute(ATTRIBUTE_PREFIX + property, value);
	object.AddTag(PROPERTY_BACKUP_TAG);
}

function getBackedUpProperties(object: Instance): string[] {
	return [...object.GetAttributes()].mapFiltered(
		([name]) => name.match(`^${ATTRIBUTE_PREFIX}(.+)`)[0] as string | undefined,
	);
}

function readAssignments(object: Instance, properties = getBackedUpProperties(object)): PropertyAssignment[] {
	return properties.map((property) => ({
		object,
		property,
		value: decodeBackedUpValue(object, property, object.GetAttribute(ATTRIBUTE_PREFIX + property)),
	}));
}

export function clearAttributeBackups(object: Instance, properties = getBackedUpProperties(object)): void {
	for (const property of properties) object.SetAttribute(ATTRIBUTE_PREFIX + property, undefined);
	if (getBackedUpProperties(object).isEmpty()) object.RemoveTag(PROPERTY_BACKUP_TAG);
}

/** Restores and clears the backups of `properties`, which defaults to all. */
export function restoreFromAttributes(object: Instance, properties?: string[]): void {
	applyAssignments(readAssignments(object, properties));
	clearAttributeBackups(object, properties);
}

/** Returns the nearest of `instance` and its ancestors that has a track's id. */
function findIdHolder(instance: Instance | undefined): Instance | undefined {
	if (instance === undefined || instance.GetAttribute(TIMELINE_ID_ATTRIBUTE) !== undefined) return instance;
	return findIdHolder(instance.Parent);
}

/** Returns a string that is equal for an instance and for each duplicate that inherited its backup. */
function getBackupFingerprint(object: Instance): string {
	const assignments = readAssignments(object);
	// Any number of unrelated instances can have one Transparency, but few have one CFrame.
	const hasPosition = assignments.some(({ value }) => typeIs(value, "CFrame")) && object.IsA("PVInstance");
	const values = assignments.map(({ property, value }) => `${property}=${value}`).sort();
	return [object.ClassName, hasPosition ? "" : object.Name, ...values].join(" ");
}

/** Returns the members of `backedUpObjects` that inherited their backup. A duplicate follows its original. */
function findDuplicates(backedUpObjects: ReadonlySet<Instance>): Set<Instance> {
	const objects: Instance[] = [];
	const holdersById = new Map<unknown, Instance>();
	for (const root of [Workspace, Lighting]) {
		for (const instance of root.GetDescendants()) {
			if (backedUpObjects.has(instance)) objects.push(instance);
			const id = instance.GetAttribute(TIMELINE_ID_ATTRIBUTE);
			if (id === undefined) continue;
			if (!holdersById.has(id) || holdersById.get(id)!.GetAttribute(TIMELINE_COPY_ATTRIBUTE) === true)
				holdersById.set(id, instance);
		}
	}
	const duplicates = new Set<Instance>();
	for (const object of backedUpObjects) {
		const holder = findIdHolder(object);
		if (holder !== undefined && (holdersById.get(holder.GetAttribute(TIMELINE_ID_ATTRIBUTE)) ?? holder) !== holder)
			duplicates.add(object);
	}
	// An edit to the timeline removes the id from a duplicate, and the parts of a keyed Model never have one.
	const originalsByFingerprint = new Map<string, Instance>();
	for (const hasHolder of [true, false]) {
		for (const object of objects) {
			const holder = findIdHolder(object);
			if (duplicates.has(object) || (holder !== undefined) !== hasHolder) continue;
			const fingerprint = getBackupFingerprint(object);
			const original = originalsByFingerprint.get(fingerprint);
			if (original === undefined) originalsByFingerprint.set(fingerprint, object);
			else if (holder === undefined ? findIdHolder(original) !== undefined : isMovedCopy(object, original))
				duplicates.add(object);
		}
	}
	return duplicates;
}

/** Two parts of one keyed Model that started at the same CFrame stay together, unless one is a duplicate. */
function isMovedCopy(object: Instance, original: Instance): boolean {
	return (
		findIdHolder(object) === findIdHolder(original) &&
		object.IsA("BasePart") &&
		object.GetAttribute(`${ATTRIBUTE_PREFIX}CFrame`) !== undefined &&
		!isApproximatelyEqual(object.CFrame, (original as BasePart).CFrame)
	);
}

/** Restores and clears all attribute backups. A duplicate loses its inherited backup, and keeps its own values. */
export function restoreAttributeBackups(): void {
	const camera = Workspace.CurrentCamera;
	const objects = new Set(
		[Lighting, Workspace, camera ?? Lighting, ...CollectionService.GetTagged(PROPERTY_BACKUP_TAG)].filter(
			(object) => !getBackedUpProperties(object).isEmpty(),
		),
	);
	if (objects.isEmpty()) return;
	const duplicates = findDuplicates(objects);
	const assignments: PropertyAssignment[] = [];
	for (const object of objects) {
		const isCameraCopy = object.IsA("Camera") && object !== camera && objects.has(camera!);
		if (object !== camera && (isCameraCopy || duplicates.has(object))) continue;
		for (const assignment of readAssignments(object)) assignments.push(assignment);
	}
	applyAssignments(assignments);
	for (const object of objects) clearAttributeBackups(object);
}
