// Fixes for lint issues. Each renames an instance, attribute or tag, or moves an instance to the folder that is used.
import { ServerStorage } from "@rbxts/services";

import { ensureFolder } from "../../../framework/src/core/folders";
import { checkScene } from "../../../framework/src/timeline/scene-checks";
import {
	ENVIRONMENT_FOLDER,
	ENVIRONMENT_FOLDER_NAMES,
	EnvironmentFolderName,
	SCENES_FOLDER,
} from "../../../framework/src/scene/layout";
import type { PlaceLintIssue } from "../../../framework/src/scene/place-lint";
import type { LintIssue } from "../../../framework/src/scene/scene-lint";
import type { Fix } from "./fixes";
import { ensureEnvironmentFolder, getLoadedFolders } from "./scenes";
import { replaceWithFixedModule, Problem, addScriptProblems } from "./script-checks";
import { findInlineValue } from "./place-summary";

function renameAttribute(instance: Instance, actualName: string, suggestedName: string): void {
	instance.SetAttribute(suggestedName, instance.GetAttribute(actualName));
	instance.SetAttribute(actualName, undefined);
}

/** Prefers the loaded folder in Workspace, which a new folder in the scene would orphan. */
function resolveEnvironmentFolder(scene: Instance, folderName: EnvironmentFolderName): Instance {
	return (
		getLoadedFolders(scene).find(({ side }) => side === folderName)?.folder ??
		ensureEnvironmentFolder(scene, folderName)
	);
}

/** Moves attributes and children into `destination`, whose own attributes take precedence. */
function mergeFolder(source: Instance, destination: Instance): void {
	for (const [name, value] of source.GetAttributes())
		if (destination.GetAttribute(name) === undefined) destination.SetAttribute(name, value);
	for (const child of source.GetChildren()) child.Parent = destination;
	source.Parent = undefined;
}

function applyLintFix(scene: Instance, lintIssue: LintIssue): void {
	if (lintIssue.kind === "Value") return;
	if (lintIssue.kind === "Name") lintIssue.instance.Name = lintIssue.suggestion;
	else if (lintIssue.kind === "Attribute")
		renameAttribute(lintIssue.instance, lintIssue.attributeName, lintIssue.suggestion);
	else if (lintIssue.kind === "Unused")
		for (const instance of lintIssue.instances)
			instance.Parent = resolveEnvironmentFolder(scene, lintIssue.expectedFolder!);
	else if (lintIssue.suggestion !== ENVIRONMENT_FOLDER)
		mergeFolder(lintIssue.instance, resolveEnvironmentFolder(scene, lintIssue.suggestion));
	else {
		for (const folderName of ENVIRONMENT_FOLDER_NAMES) {
			const folder = lintIssue.instance.FindFirstChild(folderName);
			if (folder !== undefined) mergeFolder(folder, resolveEnvironmentFolder(scene, folderName));
		}
		mergeFolder(lintIssue.instance, ensureFolder(scene, ENVIRONMENT_FOLDER));
	}
}

function describeFix({ lintIssue, sourceLocation }: Problem): string | undefined {
	if (lintIssue === undefined)
		return sourceLocation && `Write ${sourceLocation.typo.suggestion} in ${sourceLocation.module.Name}`;
	if (lintIssue.kind === "Value") return undefined;
	if (lintIssue.kind === "Unused")
		return lintIssue.expectedFolder === undefined ? undefined : `Move into ${lintIssue.expectedFolder}`;
	return lintIssue.kind === "Folder" ? `Merge into ${lintIssue.suggestion}` : `Rename to ${lintIssue.suggestion}`;
}

export function createLintFix(displayedProblem: Problem): Fix | undefined {
	const description = describeFix(displayedProblem);
	if (description === undefined) return undefined;
	const applyFix = (scene: Instance): void => {
		// A card does not render again while its text is unchanged, so its instances may be stale. Lint the scene
		// again.
		const loadedSides = getLoadedFolders(scene).map(({ side }) => side);
		const { lintIssue, sourceLocation } =
			addScriptProblems(scene, checkScene(scene, { sameNameScenes: [scene], loadedSides })).find(
				({ message }) => message === displayedProblem.message,
			) ?? error("The scene changed after the problem was listed.", 0);
		if (sourceLocation !== undefined) replaceWithFixedModule(sourceLocation.module, sourceLocation.typo);
		else applyLintFix(scene, lintIssue!);
	};
	return { description, apply: applyFix };
}

export function createPlaceLintFix({ kind, actual: actualName, suggestion: suggestedName }: PlaceLintIssue): Fix {
	switch (kind) {
		case "ScenesFolder":
			return {
				description: `Move the scenes to ${SCENES_FOLDER}`,
				apply: (instance) => mergeFolder(instance, ensureFolder(ServerStorage, SCENES_FOLDER)),
			};
		case "Attribute":
			return {
				description: `Rename to ${suggestedName}`,
				apply: (instance) => renameAttribute(instance, actualName, suggestedName),
			};
		case "Tag":
			return {
				description: `Change the tag to ${suggestedName}`,
				apply: (instance): void => {
					instance.RemoveTag(actualName);
					instance.AddTag(suggestedName);
				},
			};
		case "InlineValue":
			return {
				description: `Switch ${suggestedName} on`,
				apply: (instance): void => {
					const inlineValue = findInlineValue();
					if (inlineValue === undefined) instance.Name = suggestedName;
					else [inlineValue.Value, instance.Parent] = [true, undefined];
				},
			};
	}
}
