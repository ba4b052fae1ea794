// The editor's preview changes instances that it cannot clone: Lighting, the camera and the place's own instances. The
// place may be saved at any time, so their original values are stored in it, for the plugin or a server to restore.
import { Lighting, ServerStorage } from "@rbxts/services";

import { restoreAttributeBackups } from "./attribute-backup";
import {
	BackupIndex,
	followReferencePart,
	isFieldEqual,
	listBackupFolders,
	listProperties,
	listRecords,
} from "./backup-records";
import { applyAssignments, PropertyAssignment } from "./property-assignments";

/** A Folder with the effects that a preview removed from Lighting. It is a child of that preview's backup Folder. */
export const EFFECTS_BACKUP_NAME = "ShowrunnerKeptEffects";

/** Returns the effects of all previews to Lighting. An earlier release parented their Folder to ServerStorage. */
export function restoreEffects(): void {
	for (const parent of [ServerStorage, ...listBackupFolders()]) {
		for (const folder of parent.GetChildren()) {
			if (folder.Name !== EFFECTS_BACKUP_NAME) continue;
			for (const effect of folder.GetChildren()) effect.Parent = Lighting;
			if (parent === ServerStorage) folder.Parent = undefined;
		}
	}
}

/** Restores the properties in `records`, except those that someone has changed since a preview last wrote them. */
export function restoreRecords(records: readonly ObjectValue[]): void {
	const index = new BackupIndex(records);
	for (const record of records) followReferencePart(record, () => index);
	const assignments: PropertyAssignment[] = [];
	for (const record of records) {
		const object = record.Value!;
		// A changed property is assigned too, because restoring a Model's scale or an assembly could overwrite it.
		for (const property of listProperties(record))
			pcall(() => assignments.push({ object, property, value: index.getPlaceValue(object, property) }));
	}
	applyAssignments(assignments);
	const restoredRecords = new Set(records);
	for (const { object, property, value } of assignments) {
		// A collaborator whose preview stays open may still key or discard their change.
		const isPending = index
			.getRecords(object)
			.some((record) => !restoredRecords.has(record) && isFieldEqual(record, "Edited", property, value));
		if (!isPending) index.commitValue(object, property, value);
	}
}

/** Restores the place from the backups in `folders`, and removes them. */
export function restoreBackups(folders: readonly Instance[], records = listRecords(folders)): void {
	restoreRecords(records);
	restoreEffects();
	for (const folder of folders) folder.Parent = undefined;
}

/** Restores the camera, and the backups in `folders`, which defaults to those of all previews. */
export function restoreProperties(folders = listBackupFolders()): void {
	restoreAttributeBackups();
	if (!folders.isEmpty() || ServerStorage.FindFirstChild(EFFECTS_BACKUP_NAME) !== undefined) restoreBackups(folders);
}
