// Validates a scene. The plugin shows all problems, and the runtime reports only errors and warnings.
import { ReplicatedStorage, ServerScriptService, ServerStorage } from "@rbxts/services";

import { formatValue } from "../core/errors";
import { lazyImport } from "../core/lazy";
import {
	EnvironmentFolderName,
	findEnvironmentFolder,
	isTemplate,
	LENGTH_ATTRIBUTE,
	listScenes,
	SCENES_FOLDER,
	Side,
	SIDES,
	getSpawnParts,
	TIMELINE_FOLDER,
} from "../scene/layout";
import { findLengthAttribute, getSceneLength } from "../scene/length";
import { isLightingSaved } from "../scene/lighting";
import { formatLintIssue } from "../scene/lint-messages";
import { lintScene, LintIssue } from "../scene/scene-lint";
import { isTerrainSaved } from "../scene/terrain";
import type { TimelineProblem } from "./checks";

export type ProblemKind =
	| "NoLength"
	| "NotAModule"
	| "Lint"
	| TimelineProblem["kind"]
	| "SharedName"
	| "ShadowedByName"
	| "Misplaced"
	| "MissingFolders"
	| "NoSpawn"
	| "UnanchoredSpawn"
	| "LightingNotSaved"
	| "TerrainNotSaved";

export interface SceneProblem {
	kind: ProblemKind;
	/** An error prevents playback. A warning is logged when the scene loads. Advice appears only in the plugin. */
	severity: "error" | "warning" | "advice";
	/** A short summary, for the plugin's list. */
	title: string;
	message: string;
	lintIssue?: LintIssue;
}

/** The facts about the rest of the place that the checks need. */
export interface SceneContext {
	/** All scenes with this scene's name, in lookup order. */
	sameNameScenes: Instance[];
	/** The sides whose folders are in Workspace for editing. */
	loadedSides: readonly Side[];
}

/** Lighting and Terrain are not required, because saving them creates their folders. */
const REQUIRED_FOLDERS: EnvironmentFolderName[] = ["Client", "Server", "PlayerSpawns"];

const timelineChecks = lazyImport(() => import("./checks"));

export function findMissingFolders(
	scene: Instance,
	loadedSides: readonly EnvironmentFolderName[],
): EnvironmentFolderName[] {
	return REQUIRED_FOLDERS.filter(
		(folderName) => findEnvironmentFolder(scene, folderName) === undefined && !loadedSides.includes(folderName),
	);
}

function getRuntimeContext(scene: Instance): SceneContext {
	return {
		sameNameScenes: listScenes().filter((other) => other.Name === scene.Name && !isTemplate(other)),
		loadedSides: [],
	};
}

function formatLengthProblem(scene: Instance): string {
	const name = findLengthAttribute(scene);
	if (name === undefined) return `has no ${LENGTH_ATTRIBUTE}`;
	const value = formatValue(scene.GetAttribute(name));
	return name === LENGTH_ATTRIBUTE
		? `has a ${name} of ${value}`
		: `has no ${LENGTH_ATTRIBUTE}, but "${name}" of ${value}`;
}

/** Returns the scene's problems, the most severe first. */
export function checkScene(
	scene: Instance,
	{ sameNameScenes, loadedSides } = getRuntimeContext(scene),
): SceneProblem[] {
	const problems: SceneProblem[] = [];
	const addProblem = (
		kind: ProblemKind,
		severity: SceneProblem["severity"],
		title: string,
		message: string,
	): number => problems.push({ kind, severity, title, message: `Scene "${scene.Name}" ${message}` });

	const length = getSceneLength(scene);
	const addLengthProblem = (severity: SceneProblem["severity"], fix: string): number =>
		addProblem("NoLength", severity, `No valid ${LENGTH_ATTRIBUTE}`, `${formatLengthProblem(scene)}. ${fix}`);
	if (length === undefined)
		addLengthProblem(
			"error",
			`Add a number attribute ${LENGTH_ATTRIBUTE} to ${scene.GetFullName()}: its length in seconds, above 0.`,
		);
	for (const side of SIDES) {
		const module = scene.FindFirstChild(side);
		if (module === undefined || module.IsA("ModuleScript")) continue;
		const message = `has a ${module.ClassName} named ${side}. Make it a ModuleScript that returns a schema.`;
		addProblem("NotAModule", "error", `${side} is not a ModuleScript`, message);
	}

	if (sameNameScenes.size() > 1) {
		const message = `exists ${sameNameScenes.size()} times, and only the first one found ever plays. Rename the others.`;
		if (sameNameScenes[0] === scene) addProblem("SharedName", "warning", "Another scene has this name", message);
		else addProblem("ShadowedByName", "warning", "Name taken: never plays", message);
	}
	if (![ReplicatedStorage, ServerStorage, ServerScriptService].some((service) => scene.IsDescendantOf(service))) {
		const message = `is at ${scene.GetFullName()}, where it may not fully replicate to players. Move it to ServerStorage.${SCENES_FOLDER}.`;
		addProblem("Misplaced", "warning", "Outside storage", message);
	}

	if (scene.FindFirstChild(TIMELINE_FOLDER) !== undefined)
		for (const { kind, title, message } of timelineChecks().checkTimeline(scene, length))
			addProblem(kind, "warning", title, message);

	const issues = lintScene(scene, loadedSides);
	for (const issue of issues) {
		const { title, message } = formatLintIssue(scene, issue);
		// Each client already warns about the attributes that it cannot set on Lighting.
		const isReportedByClients =
			issue.kind === "Attribute" && issue.instance === findEnvironmentFolder(scene, "Lighting");
		problems[addProblem("Lint", isReportedByClients ? "advice" : "warning", title, message) - 1].lintIssue = issue;
	}

	if (length !== undefined && !typeIs(scene.GetAttribute(LENGTH_ATTRIBUTE), "number"))
		addLengthProblem(
			"advice",
			`It plays for ${length} s, but scripts that read ${LENGTH_ATTRIBUTE} expect a number.`,
		);
	// The advice below would tell the creator to recreate a folder that exists under a wrong name.
	if (
		issues.some(
			(issue) => issue.kind === "Folder" || (issue.kind === "Name" && !issue.instance.IsA("ModuleScript")),
		)
	)
		return problems;

	const missingFolderNames = findMissingFolders(scene, loadedSides);
	if (!missingFolderNames.isEmpty()) {
		const title =
			missingFolderNames.size() === 1
				? `No ${missingFolderNames[0]} folder`
				: `${missingFolderNames.size()} folders are missing`;
		addProblem(
			"MissingFolders",
			"advice",
			title,
			`lacks ${missingFolderNames.join(", ")} in its Environment. Add a Folder for each.`,
		);
	}
	const spawns = getSpawnParts(scene);
	if (spawns.isEmpty()) {
		const message =
			"has no part in Environment.PlayerSpawns, so characters stay where they were in the previous scene.";
		addProblem("NoSpawn", "advice", "No spawn", message);
	} else if (spawns.some((folderName) => !folderName.Anchored)) {
		const message =
			"has a spawn part that is not anchored, and would fall if it were put into Workspace. Anchor it.";
		addProblem("UnanchoredSpawn", "advice", "Spawn is not anchored", message);
	}
	if (!isLightingSaved(findEnvironmentFolder(scene, "Lighting"))) {
		const message = "has no lighting of its own. Set up the place's Lighting, then click Save Lighting.";
		addProblem("LightingNotSaved", "advice", "Lighting never saved", message);
	}
	if (!isTerrainSaved(findEnvironmentFolder(scene, "Terrain"))) {
		const message = "plays on whatever terrain the place has. Click Save Terrain, even if there should be none.";
		addProblem("TerrainNotSaved", "advice", "Terrain never saved", message);
	}
	return problems;
}
