// Reads the place into the data that the Scene Manager displays.
import { ReplicatedStorage, ServerScriptService, ServerStorage, Workspace } from "@rbxts/services";

import { checkScene } from "../../../framework/src/timeline/scene-checks";
import { findEnvironmentRoot, isTemplate, listScenes, SCENE_TAG, Side } from "../../../framework/src/scene/layout";
import { findLengthAttribute, getSceneLength } from "../../../framework/src/scene/length";
import { findEditorEnvironments, EditorEnvironment } from "../../../framework/src/scene/editor-environments";
import { lintPlace, PlaceLintIssue } from "../../../framework/src/scene/place-lint";
import { getNaturalSortKey } from "../natural-sort";
import { SCENE_TEMPLATE } from "./scenes";
import { Problem, addScriptProblems } from "./script-checks";

export interface SceneSummary {
	scene: Instance;
	name: string;
	length?: number;
	loadedSides: Side[];
	problems: Problem[];
}

export interface PlaceSummary {
	/** Sorted by name, in natural order. */
	scenes: SceneSummary[];
	loadedFolders: EditorEnvironment[];
	/** Instances with a scene's structure that have no scene tag and are outside the scenes folder. */
	untaggedScenes: Instance[];
	/** The scenes that every client receives on joining. */
	replicatedScenes: Instance[];
	lintIssues: PlaceLintIssue[];
	isInline: boolean;
}

export const STORAGE_SERVICES: Instance[] = [ReplicatedStorage, ServerStorage, ServerScriptService];

/** Finds the Inline BoolValue. In edit mode it is still inside the framework's model. */
export function findInlineValue(): BoolValue | undefined {
	const modelContainers = ServerScriptService.GetChildren().mapFiltered((model) =>
		model.FindFirstChild("ReplicatedStorage"),
	);
	return [ReplicatedStorage, ...modelContainers]
		.mapFiltered((container) => container.FindFirstChild("Inline"))
		.find((inlineValue): inlineValue is BoolValue => inlineValue.IsA("BoolValue"));
}

/** Searches two levels of each storage service and one of Workspace. A search of the whole place is too slow. */
function findUntaggedScenes(listedScenes: ReadonlySet<Instance>): Instance[] {
	const candidates = Workspace.GetChildren();
	for (const storage of STORAGE_SERVICES) {
		for (const child of storage.GetChildren()) {
			candidates.push(child);
			if (child.IsA("Folder")) for (const grandchild of child.GetChildren()) candidates.push(grandchild);
		}
	}
	return candidates.filter(
		(instance) =>
			!listedScenes.has(instance) &&
			findEnvironmentRoot(instance) !== undefined &&
			findLengthAttribute(instance) !== undefined,
	);
}

/** The scenes folder may also contain shared modules. */
function isScene(instance: Instance): boolean {
	// With plugin debugging enabled, the plugin's own template is in the DataModel.
	if (isTemplate(instance) || instance === SCENE_TEMPLATE) return false;
	return (
		instance.IsA("Configuration") ||
		instance.IsA("Folder") ||
		instance.HasTag(SCENE_TAG) ||
		findEnvironmentRoot(instance) !== undefined
	);
}

function sortByName(scenes: Instance[]): Instance[] {
	return scenes
		.map((scene, index) => ({ scene, index, key: getNaturalSortKey(scene.Name) }))
		.sort((a, b) => (a.key === b.key ? a.index < b.index : a.key < b.key))
		.map(({ scene }) => scene);
}

export function summarizePlace(): PlaceSummary {
	const listedScenes = listScenes();
	const loadedFolders = findEditorEnvironments(listedScenes);
	const scenes = listedScenes.filter(isScene);
	const scenesByName = new Map<string, Instance[]>();
	for (const scene of scenes) scenesByName.set(scene.Name, [...(scenesByName.get(scene.Name) ?? []), scene]);

	const summarizeScene = (scene: Instance): SceneSummary => {
		const loadedSides = loadedFolders
			.filter(({ ownerScenes }) => ownerScenes.includes(scene))
			.map(({ side }) => side);
		const problems = addScriptProblems(
			scene,
			checkScene(scene, { sameNameScenes: scenesByName.get(scene.Name)!, loadedSides }),
		);
		return { scene, name: scene.Name, length: getSceneLength(scene), loadedSides, problems };
	};
	const lintIssues = lintPlace();
	return {
		scenes: sortByName(scenes).map(summarizeScene),
		loadedFolders,
		replicatedScenes: scenes.filter((scene) => scene.IsDescendantOf(ReplicatedStorage)),
		untaggedScenes: findUntaggedScenes(new Set(listedScenes)).filter(
			(scene) => !lintIssues.some(({ instance }) => instance === scene || instance === scene.Parent),
		),
		lintIssues,
		isInline: findInlineValue()?.Value === true,
	};
}
