// Copies lighting between the place and a scene. Instances are unparented, because undo cannot restore destroyed ones.
import { Lighting } from "@rbxts/services";

import { findEnvironmentFolder, listScenes } from "../../../framework/src/scene/layout";
import {
	IGNORE_ATTRIBUTE,
	isAttributeEnabled,
	readLightingProperties,
	getReplaceableEffects,
	setLightingProperties,
} from "../../../framework/src/scene/lighting";
import { getEffectsFingerprint } from "./effect-fingerprint";
import { setOriginScene } from "./origin-scene";
import { ensureEnvironmentFolder } from "./scenes";
import { isDefaultLighting } from "./default-lighting";
import { hasAttributeValues, getOverwrittenValues } from "./compare-values";

export function saveLighting(scene: Instance): void {
	const folder = ensureEnvironmentFolder(scene, "Lighting");
	for (const [name, value] of readLightingProperties()) folder.SetAttribute(name, value);
	for (const effect of folder.GetChildren()) effect.Parent = undefined;
	for (const copy of getReplaceableEffects().mapFiltered((effect) => effect.Clone())) copy.Parent = folder;
	setOriginScene(Lighting, scene);
}

/** Applies the scene's lighting. Returns the names of the attributes that a plugin cannot set as properties. */
export function loadLighting(scene: Instance): string[] {
	const folder = findEnvironmentFolder(scene, "Lighting")!;
	for (const effect of getReplaceableEffects()) effect.Parent = undefined;
	// Without this filter, a saved effect with the ignore attribute would be duplicated by every load.
	const effectsToAdd = folder
		.GetChildren()
		.filter(
			(effect) =>
				!isAttributeEnabled(effect, IGNORE_ATTRIBUTE) || Lighting.FindFirstChild(effect.Name) === undefined,
		);
	for (const copy of effectsToAdd.mapFiltered((effect) => effect.Clone())) copy.Parent = Lighting;
	setOriginScene(Lighting, scene);
	return setLightingProperties(folder.GetAttributes()).failedNames;
}

/** Returns whether loading the scene's lighting would overwrite values that are not saved in any scene. */
export function wouldLoseLighting(scene: Instance): boolean {
	const overwrittenValues = getOverwrittenValues(readLightingProperties(), findEnvironmentFolder(scene, "Lighting")!);
	const fingerprint = getEffectsFingerprint(getReplaceableEffects().filter((effect) => effect.Archivable));
	if (isDefaultLighting(overwrittenValues, fingerprint)) return false;
	const savedFolders = listScenes().mapFiltered((otherScene) => findEnvironmentFolder(otherScene, "Lighting"));
	const hasSameEffects = (folder: Instance): boolean =>
		getEffectsFingerprint(
			folder.GetChildren().filter((effect) => !isAttributeEnabled(effect, IGNORE_ATTRIBUTE)),
		) === fingerprint;
	return !savedFolders.some(
		(folder) => hasAttributeValues(folder, overwrittenValues) && (fingerprint === "" || hasSameEffects(folder)),
	);
}
