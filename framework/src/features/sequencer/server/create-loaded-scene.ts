// Validates a scene and creates its LoadedScene on the server.
import { formatValue, throwInvalidArgument, throwUsageError } from "../../../core/errors";
import { warnOnce } from "../../../core/logger";
import { lazyImport } from "../../../core/lazy";
import { formatSuggestion, findName } from "../../../core/parsing";
import { checkScene } from "../../../timeline/scene-checks";
import { findScene, listScenes, SCENE_TAG, SCENES_FOLDER, TIMELINE_FOLDER } from "../../../scene/layout";
import { lintPlace } from "../../../scene/place-lint";
import { cloneEnvironment, isInlineMode } from "../playback/environments";
import type { LoadedScene } from "../playback/loaded-scene";
import { SceneModule } from "../playback/scene-module";
import { unloadEditorEnvironments } from "./scene-change/unload-editor-environments";
import { disableSceneScripts } from "./scene-change/disable-scripts";

const MAX_LISTED_NAME_COUNT = 12;

const timelinePreparer = lazyImport(() => import("./prepare-timeline"));

let lastLoadId = 0;
let hasLintedPlace = false;

function throwSceneNotFound(name: string, sceneNames: string[]): never {
	const listedNames = sceneNames.filter((_, index) => index < MAX_LISTED_NAME_COUNT).join(", ");
	const sceneListing = sceneNames.isEmpty()
		? ""
		: ` Available scenes: ${listedNames}${sceneNames.size() > MAX_LISTED_NAME_COUNT ? ", ..." : "."}`;
	const issue = lintPlace().find(
		({ instance }) => instance.Name === name || instance.FindFirstChild(name) !== undefined,
	);
	const suggestion = issue === undefined ? formatSuggestion(name, sceneNames) : ` ${issue.message}`;
	throwUsageError(
		"NotFound",
		`There is no scene ${formatValue(name)}.${suggestion} Put it into ServerStorage.${SCENES_FOLDER}, or tag it ${SCENE_TAG}.${sceneListing}`,
	);
}

function findSceneByVariantName(name: string): Instance {
	const sceneNames = [...new Set(listScenes().map((scene) => scene.Name))].sort();
	return findScene(findName(name, sceneNames) ?? throwSceneNotFound(name, sceneNames))!;
}

/** Returns the scene with this name. Throws if it does not exist or has an error that prevents playback. */
export function requireScene(name: unknown): Instance {
	if (!typeIs(name, "string")) throwInvalidArgument("The scene name", "a string", name);
	const scene = findScene(name) ?? findSceneByVariantName(name);
	if (!hasLintedPlace) for (const { message } of lintPlace()) warnOnce(message);
	hasLintedPlace = true;
	for (const { severity, message } of checkScene(scene)) {
		if (severity === "error") throwUsageError("InvalidScene", message);
		if (severity === "warning") warnOnce(message);
	}
	return scene;
}

/** Throws, without side effects on the current scene, if the scene cannot play. */
export function createLoadedScene(name: unknown): LoadedScene {
	const scene = requireScene(name);
	const module = new SceneModule(scene, "Server");
	const errorMessage = module.load();
	if (errorMessage !== undefined) throwUsageError("InvalidScene", errorMessage);
	const isInline = isInlineMode();
	if (!isInline) {
		unloadEditorEnvironments();
		disableSceneScripts(scene);
	}
	const tracks = scene.FindFirstChild(TIMELINE_FOLDER) && timelinePreparer().prepareTimeline(scene);
	return {
		id: ++lastLoadId,
		scene,
		name: scene.Name,
		isInline,
		module,
		tracks,
		serverEnvironment: isInline ? undefined : cloneEnvironment(scene, "Server"),
	};
}
