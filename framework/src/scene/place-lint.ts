// Finds typos outside scenes that prevent a scene from being found, or a setting from being read.
import {
	CollectionService,
	Lighting,
	ReplicatedStorage,
	ServerScriptService,
	ServerStorage,
	Workspace,
} from "@rbxts/services";

import { escapeInvisibleCharacters } from "../core/parsing/text-cleanup";
import { findNearest, findTypos, findNormalizedMatch } from "../core/parsing/fuzzy-match";
import { listScenes, SCENE_TAG, SCENES_FOLDER } from "./layout";
import { IGNORE_ATTRIBUTE, USE_CURRENT_LIGHTING_ATTRIBUTE } from "./lighting";

const INLINE_VALUE_NAME = "Inline";

export interface PlaceLintIssue {
	kind: "ScenesFolder" | "Tag" | "Attribute" | "InlineValue";
	instance: Instance;
	actual: string;
	suggestion: string;
	message: string;
}

function findMisplacedSceneFolders(knownScenes: ReadonlySet<Instance>): PlaceLintIssue[] {
	const issues: PlaceLintIssue[] = [];
	for (const service of [ReplicatedStorage, ServerStorage, ServerScriptService, Workspace]) {
		for (const instance of service.GetChildren()) {
			if (!instance.IsA("Folder") || findNearest(instance.Name, [SCENES_FOLDER]) === undefined) continue;
			if (knownScenes.has(instance) || instance.GetChildren().every((child) => knownScenes.has(child))) continue;
			const message = `Scenes are not looked for in "${escapeInvisibleCharacters(instance.GetFullName())}". Did you mean ServerStorage.${SCENES_FOLDER}?`;
			issues.push({ kind: "ScenesFolder", instance, actual: instance.Name, suggestion: SCENES_FOLDER, message });
		}
	}
	return issues;
}

function findMisspelledTags(knownScenes: ReadonlySet<Instance>): PlaceLintIssue[] {
	const issues: PlaceLintIssue[] = [];
	for (const { actual, suggestion } of findTypos(
		CollectionService.GetAllTags().filter((tag) => tag !== SCENE_TAG),
		[SCENE_TAG],
	)) {
		for (const instance of CollectionService.GetTagged(actual)) {
			const message = `"${instance.Name}" has the tag "${escapeInvisibleCharacters(actual)}", so it is not a scene. Did you mean "${suggestion}"?`;
			if (!knownScenes.has(instance) && instance.Name !== SCENES_FOLDER)
				issues.push({ kind: "Tag", instance, actual, suggestion, message });
		}
	}
	return issues;
}

function findMisspelledSettings(): PlaceLintIssue[] {
	const issues: PlaceLintIssue[] = [];
	for (const instance of [Lighting, ...Lighting.GetChildren()]) {
		const expectedName = instance === Lighting ? USE_CURRENT_LIGHTING_ATTRIBUTE : IGNORE_ATTRIBUTE;
		// The server sets UseCurrentLighting to false if it is absent.
		if (instance.GetAttribute(expectedName) === true) continue;
		const attributeNames = [...instance.GetAttributes()]
			.map(([name]) => name)
			.filter((name) => name !== expectedName);
		for (const { actual, suggestion } of findTypos(attributeNames, [expectedName])) {
			const message = `The attribute "${actual}" of ${instance.GetFullName()} is ignored. Did you mean "${suggestion}"?`;
			issues.push({ kind: "Attribute", instance, actual, suggestion, message });
		}
	}
	for (const instance of ReplicatedStorage.GetChildren()) {
		if (!instance.IsA("BoolValue") || !instance.Value || instance.Name === INLINE_VALUE_NAME) continue;
		const message = `The BoolValue "${escapeInvisibleCharacters(instance.Name)}" in ReplicatedStorage is ignored. Did you mean "${INLINE_VALUE_NAME}"?`;
		// Only variant spellings are reported, and not typos, because "Online" is one edit away.
		if (findNormalizedMatch(instance.Name, [INLINE_VALUE_NAME]) !== undefined)
			issues.push({
				kind: "InlineValue",
				instance,
				actual: instance.Name,
				suggestion: INLINE_VALUE_NAME,
				message,
			});
	}
	return issues;
}

export function lintPlace(): PlaceLintIssue[] {
	const knownScenes = new Set(listScenes());
	return [...findMisplacedSceneFolders(knownScenes), ...findMisspelledTags(knownScenes), ...findMisspelledSettings()];
}
