// Marks what a preview adds to the place with its user's id, and cleans up after previews that were never closed.
import { CollectionService, RunService } from "@rbxts/services";

import { PROPERTY_BACKUP_TAG } from "../../../../framework/src/scene/layout";
import { BACKUP_FOLDER_NAME, listBackupFolders } from "../../../../framework/src/timeline/backup-records";
import { restoreBackups, restoreProperties } from "../../../../framework/src/timeline/property-backup";
import { getStudioUserId, isTeamCreate, listCollaboratorIds } from "../../place/team-create";

/** The tag of each root instance of a preview. */
export const PREVIEW_TAG = "ShowrunnerPreview";
const OWNER_ATTRIBUTE = "PreviewOwner";

export function markAsPreview(instance: Instance): void {
	instance.Archivable = false;
	instance.SetAttribute(OWNER_ATTRIBUTE, getStudioUserId());
	instance.AddTag(PREVIEW_TAG);
}

export function isPreviewRoot(instance: Instance): boolean {
	return instance.HasTag(PREVIEW_TAG);
}

export function createBackupFolder(): Folder {
	const folder = new Instance("Folder");
	folder.Name = BACKUP_FOLDER_NAME;
	folder.SetAttribute(OWNER_ATTRIBUTE, getStudioUserId());
	// A server finds the Folder by this tag.
	folder.AddTag(PROPERTY_BACKUP_TAG);
	return folder;
}

function isOwnedByUser(instance: Instance): boolean {
	return !isTeamCreate() || instance.GetAttribute(OWNER_ATTRIBUTE) === getStudioUserId();
}

/** Returns whether `instance` belongs to a collaborator whose Studio has crashed or disconnected. */
function isAbandoned(instance: Instance): boolean {
	return (
		!isOwnedByUser(instance) && !listCollaboratorIds().includes(instance.GetAttribute(OWNER_ATTRIBUTE) as number)
	);
}

function removePreviewRoots(shouldRemove: (root: Instance) => boolean): void {
	for (const root of CollectionService.GetTagged(PREVIEW_TAG)) if (shouldRemove(root)) root.Parent = undefined;
}

/** Restores the backups of collaborators who have left. A preview that is still open would apply its values again. */
export function cleanUpAbandonedPreviews(): void {
	removePreviewRoots(isAbandoned);
	const folders = listBackupFolders().filter(isAbandoned);
	if (!folders.isEmpty()) restoreBackups(folders);
}

/** Removes what a preview left in a place that was saved while it was open, or after a Studio crash in Team Create. */
export function cleanUpStalePreviews(): void {
	if (!RunService.IsEdit()) return;
	removePreviewRoots((root) => root.Archivable || isOwnedByUser(root));
	restoreProperties(listBackupFolders().filter(isOwnedByUser));
	cleanUpAbandonedPreviews();
}
