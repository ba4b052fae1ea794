// Saves and loads lighting and terrain through one interface, and backs up unsaved changes before a load.
import { Lighting, Workspace } from "@rbxts/services";

import { findEnvironmentFolder } from "../../../framework/src/scene/layout";
import { isLightingSaved } from "../../../framework/src/scene/lighting";
import { isTerrainSaved } from "../../../framework/src/scene/terrain";
import {
	listBackupFolders,
	listProperties,
	listRecords,
	writeField,
} from "../../../framework/src/timeline/backup-records";
import { readStoredProperty } from "../../../framework/src/timeline/property-assignments";
import { restoreEffects, restoreRecords } from "../../../framework/src/timeline/property-backup";
import { loadLighting, saveLighting, wouldLoseLighting } from "./lighting";
import { findOriginScene } from "./origin-scene";
import { createScene } from "./scenes";
import { loadTerrain, saveTerrain, wouldLoseTerrain } from "./terrain";

/** State that exists once per place, and of which each scene stores a copy. */
export type PlaceResource = "Lighting" | "Terrain";

interface ResourceHandler {
	getInstance: () => Lighting | Terrain;
	isSaved: (folder: Instance | undefined) => boolean;
	save: (scene: Instance) => void;
	/** Returns the names of the properties that it could not apply. */
	load: (scene: Instance) => string[];
	wouldLoseChanges: (scene: Instance) => boolean;
}

export const RESOURCE_HANDLERS: Record<PlaceResource, ResourceHandler> = {
	Lighting: {
		getInstance: () => Lighting,
		isSaved: isLightingSaved,
		save: saveLighting,
		load: loadLighting,
		wouldLoseChanges: wouldLoseLighting,
	},
	Terrain: {
		getInstance: () => Workspace.Terrain,
		isSaved: isTerrainSaved,
		save: saveTerrain,
		load: loadTerrain,
		wouldLoseChanges: wouldLoseTerrain,
	},
};

export const BACKUP_SCENE_NAME = "Backup";

export interface UnsavedChange {
	resource: PlaceResource;
	/** The scene that the resource was last loaded from or saved to. If nil, it is saved to a new scene. */
	originScene?: Instance;
}

export function hasSavedResource(scene: Instance, resource: PlaceResource): boolean {
	return RESOURCE_HANDLERS[resource].isSaved(findEnvironmentFolder(scene, resource));
}

function listPreviewRecords(resources: readonly PlaceResource[]): ObjectValue[] {
	const roots = resources.map((resource) => RESOURCE_HANDLERS[resource].getInstance());
	return listRecords(listBackupFolders()).filter(({ Value: object }) =>
		roots.some((root) => object === root || (root === Lighting && root.IsAncestorOf(object!))),
	);
}

/**
 * Replaces what open previews have applied to `resources` with the place's own values, so that a save, a comparison or
 * an undo step does not capture a preview.
 */
export function removePreviewValues(resources: readonly PlaceResource[]): void {
	if (resources.includes("Lighting")) restoreEffects();
	restoreRecords(listPreviewRecords(resources));
}

/** Call it after a load. A preview that applied the same values would otherwise revert them when it closes. */
export function commitLoadedValues(resources: readonly PlaceResource[]): void {
	for (const record of listPreviewRecords(resources))
		for (const property of listProperties(record))
			writeField(record, "Original", property, readStoredProperty(record.Value!, property));
}

/** Yields. Returns the resources whose unsaved changes would be lost by loading `scene`. */
export function findUnsavedChanges(scene: Instance, resources: PlaceResource[]): UnsavedChange[] {
	removePreviewValues(resources);
	return resources
		.filter((resource) => RESOURCE_HANDLERS[resource].wouldLoseChanges(scene))
		.map((resource) => {
			const origin = findOriginScene(RESOURCE_HANDLERS[resource].getInstance());
			// Saving into the scene that is about to load would overwrite the requested data.
			return { resource, originScene: origin === scene ? undefined : origin };
		});
}

export function saveUnsavedChanges(unsavedChanges: UnsavedChange[]): void {
	let backupScene: Instance | undefined;
	for (const { resource, originScene } of unsavedChanges)
		RESOURCE_HANDLERS[resource].save(
			originScene?.IsDescendantOf(game) === true ? originScene : (backupScene ??= createScene(BACKUP_SCENE_NAME)),
		);
}
