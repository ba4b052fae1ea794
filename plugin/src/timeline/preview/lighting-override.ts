// Applies a scene's saved lighting to the place's Lighting for the duration of a preview.
import { Lighting } from "@rbxts/services";

import { ensureFolder } from "../../../../framework/src/core/folders";
import { isApproximatelyEqual } from "../../../../framework/src/scene/approximate-equality";
import {
	LIGHTING_PROPERTIES,
	getReplaceableEffects,
	setLightingProperties,
} from "../../../../framework/src/scene/lighting";
import { BackupIndex, listBackupFolders } from "../../../../framework/src/timeline/backup-records";
import { EFFECTS_BACKUP_NAME, restoreEffects } from "../../../../framework/src/timeline/property-backup";
import { isPreviewRoot } from "./ownership";
import { CANONICAL_LIGHTING_PROPERTIES, PlaceOverrides } from "./place-overrides";
import { asPropertyTable, getCanonicalName } from "./properties";

/** Returns whether Lighting shows a preview, of this user or a collaborator. */
export function isLightingOverridden(): boolean {
	const backups = new BackupIndex();
	return (
		CANONICAL_LIGHTING_PROPERTIES.some(
			(name) => !isApproximatelyEqual(backups.getPlaceValue(Lighting, name), Lighting[name]),
		) ||
		listBackupFolders().some(
			(folder) => folder.FindFirstChild(EFFECTS_BACKUP_NAME)?.GetChildren().isEmpty() === false,
		)
	);
}

export function isPlaceEffect(instance: Instance): boolean {
	return (
		instance.Archivable &&
		!isPreviewRoot(instance) &&
		(instance.IsA("PostEffect") || instance.IsA("Sky") || instance.IsA("Atmosphere"))
	);
}

export class LightingOverride {
	private readonly sceneValues = new Map<string, unknown>();

	constructor(private readonly overrides: PlaceOverrides) {
		for (const name of CANONICAL_LIGHTING_PROPERTIES) overrides.addProperty(Lighting, name);
	}

	/** Returns nil for a property that the scene does not set. */
	getSceneValue(property: string): unknown {
		return this.sceneValues.get(property);
	}

	/**
	 * Applies a scene's Lighting folder as a client does. The folder's effects are cloned separately. Call it inside
	 * `PlaceOverrides.runWrite`.
	 */
	applySceneLighting(folder: Instance | undefined): void {
		const originalValues = new Map<string, unknown>();
		for (const [name] of this.sceneValues)
			originalValues.set(name, this.overrides.getOriginalValue(Lighting, name));
		const values = new Map<string, unknown>();
		for (const name of LIGHTING_PROPERTIES) {
			const value = folder?.GetAttribute(name);
			if (value === undefined) continue;
			values.set(name, value);
			originalValues.delete(getCanonicalName(Lighting, name));
		}
		setLightingProperties(originalValues);
		this.sceneValues.clear();
		for (const [name] of setLightingProperties(values).previousValues) {
			const canonicalName = getCanonicalName(Lighting, name);
			this.sceneValues.set(canonicalName, asPropertyTable(Lighting)[canonicalName]);
		}

		if (folder === undefined) return restoreEffects();
		for (const effect of getReplaceableEffects().filter(isPlaceEffect))
			effect.Parent = ensureFolder(this.overrides.backup.publishFolder(), EFFECTS_BACKUP_NAME);
	}
}
