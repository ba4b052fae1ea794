// Finds content in a scene that playback would ignore: misspelled names, and instances in the wrong folder.
import { findNearest, findTypos, findNormalizedMatch } from "../core/parsing/fuzzy-match";
import {
	ENVIRONMENT_FOLDER,
	ENVIRONMENT_FOLDER_NAMES,
	findEnvironmentRoot,
	EnvironmentFolderName,
	findEnvironmentFolder,
	Side,
	SIDES,
	TIMELINE_FOLDER,
} from "./layout";
import { LIGHTING_PROPERTIES } from "./lighting";
import { TERRAIN_FOLDER_ATTRIBUTES, REGION_ATTRIBUTES, getTerrainRegions, findExpectedType } from "./terrain";

export type LintIssue =
	| { kind: "Name"; instance: Instance; suggestion: string }
	| { kind: "Attribute"; instance: Instance; attributeName: string; suggestion: string }
	/** An attribute whose value has the wrong type. `suggestion` is the expected type. */
	| { kind: "Value"; instance: Instance; attributeName: string; suggestion: string }
	/** A duplicate or misspelled folder that cannot simply be renamed, or one that belongs in Environment. */
	| { kind: "Folder"; instance: Instance; suggestion: EnvironmentFolderName | typeof ENVIRONMENT_FOLDER }
	/** Ignored children of one parent. `expectedFolder` is where they would be used. */
	| { kind: "Unused"; instances: Instance[]; expectedFolder?: EnvironmentFolderName };

/** Returns the Environment folder in which an instance of this class belongs, if any. */
export function getExpectedFolder(instance: Instance): EnvironmentFolderName | undefined {
	if (instance.IsA("Sky") || instance.IsA("Atmosphere") || instance.IsA("PostEffect")) return "Lighting";
	if (instance.IsA("TerrainRegion")) return "Terrain";
	if (instance.IsA("SpawnLocation")) return "PlayerSpawns";
	if (instance.IsA("LocalScript")) return "Client";
	const isLegacyScript = instance.IsA("Script") && instance.RunContext === Enum.RunContext.Legacy;
	return isLegacyScript || instance.IsA("PVInstance") || instance.IsA("Sound") ? "Server" : undefined;
}

function isContainer(instance: Instance): boolean {
	return instance.IsA("Folder") || instance.IsA("Configuration") || instance.IsA("Model");
}

/**
 * Returns the known name that `instance` is a typo of. A Model, which may be a prop named "Lightning", must match
 * closely.
 */
function guessFolderName<Name extends string>(instance: Instance, knownNames: readonly Name[]): Name | undefined {
	if (!isContainer(instance)) return undefined;
	return (
		instance.IsA("Model") ? findNormalizedMatch(instance.Name, knownNames) : findNearest(instance.Name, knownNames)
	) as Name | undefined;
}

/** A folder of helper modules may legitimately be named Lighting. */
function containsOnlyModules(instance: Instance): boolean {
	const children = instance.IsA("Folder") ? instance.GetChildren() : [];
	return !children.isEmpty() && children.every((child) => child.IsA("ModuleScript") || containsOnlyModules(child));
}

class IssueCollector {
	readonly issues: LintIssue[] = [];
	/** The full names that earlier issues have already suggested. */
	private readonly suggestedPaths = new Set<string>();

	tryAddNameIssue(instance: Instance, suggestion: string): boolean {
		const suggestedPath = `${instance.Parent!.GetFullName()}.${suggestion}`;
		if (instance.Parent!.FindFirstChild(suggestion) !== undefined || this.suggestedPaths.has(suggestedPath))
			return false;
		this.suggestedPaths.add(suggestedPath);
		this.issues.push({ kind: "Name", instance, suggestion });
		return true;
	}

	/** An empty folder is not reported. */
	addFolderIssue(instance: Instance, suggestion: EnvironmentFolderName | typeof ENVIRONMENT_FOLDER): void {
		if (!instance.GetChildren().isEmpty() || !instance.GetAttributes().isEmpty())
			this.issues.push({ kind: "Folder", instance, suggestion });
	}

	addUnusedIssue(instance: Instance, expectedFolder?: EnvironmentFolderName): void {
		const existingIssue = this.issues.find(
			(issue) =>
				issue.kind === "Unused" &&
				issue.expectedFolder === expectedFolder &&
				issue.instances[0].Parent === instance.Parent,
		);
		if (existingIssue?.kind === "Unused") existingIssue.instances.push(instance);
		else this.issues.push({ kind: "Unused", instances: [instance], expectedFolder });
	}

	checkTerrainAttributes(instance: Instance, knownNames: readonly string[]): void {
		this.checkAttributeNames(instance, knownNames);
		for (const attributeName of knownNames) {
			const value = instance.GetAttribute(attributeName);
			const suggestion = value === undefined ? undefined : findExpectedType(attributeName, value);
			if (suggestion !== undefined) this.issues.push({ kind: "Value", instance, attributeName, suggestion });
		}
	}

	checkAttributeNames(instance: Instance, knownNames: readonly string[]): void {
		const attributeNames = [...instance.GetAttributes()].map(([name]) => name);
		for (const { actual: attributeName, suggestion } of findTypos(attributeNames, knownNames))
			this.issues.push({ kind: "Attribute", instance, attributeName, suggestion });
	}
}

/**
 * A scene may contain helper modules, folders and values, so only classes that belong in Environment are reported as
 * unused.
 */
function lintSceneChild(collector: IssueCollector, child: Instance): void {
	const isFirst = child.Parent!.FindFirstChild(child.Name) === child;
	const hasReservedName = child.Name === ENVIRONMENT_FOLDER || SIDES.includes(child.Name as Side);
	if (hasReservedName && isFirst) return;
	if (child.IsA("LuaSourceContainer")) {
		const side = findNearest(child.Name, SIDES);
		if (child.IsA("ModuleScript") && side !== undefined && collector.tryAddNameIssue(child, side)) return;
		// No folder is suggested for a script that was intended as the scene's module, because moving it would not
		// help.
		if (hasReservedName || getExpectedFolder(child) !== undefined)
			collector.addUnusedIssue(child, side === undefined ? getExpectedFolder(child) : undefined);
		return;
	}
	if (containsOnlyModules(child)) return;
	const containsTracks = child.IsA("Folder") && child.FindFirstChildOfClass("StringValue") !== undefined;
	const isMisspelled = containsTracks && findNearest(child.Name, [TIMELINE_FOLDER]) !== undefined;
	if (isMisspelled && collector.tryAddNameIssue(child, TIMELINE_FOLDER)) return;
	const folderName = isContainer(child) ? findNormalizedMatch(child.Name, ENVIRONMENT_FOLDER_NAMES) : undefined;
	const suggestion = folderName ?? guessFolderName(child, [ENVIRONMENT_FOLDER]);
	if (suggestion === ENVIRONMENT_FOLDER && collector.tryAddNameIssue(child, suggestion)) return;
	if (suggestion !== undefined) collector.addFolderIssue(child, suggestion as EnvironmentFolderName);
	else if (getExpectedFolder(child) !== undefined) collector.addUnusedIssue(child, getExpectedFolder(child));
}

function lintEnvironment(collector: IssueCollector, environment: Instance, loadedSides: readonly string[]): void {
	for (const child of environment.GetChildren()) {
		if (ENVIRONMENT_FOLDER_NAMES.includes(child.Name as never) && environment.FindFirstChild(child.Name) === child)
			continue;
		const suggestion = guessFolderName(child, ENVIRONMENT_FOLDER_NAMES);
		if (suggestion === undefined) {
			if (!isContainer(child) || !child.GetChildren().isEmpty())
				collector.addUnusedIssue(child, getExpectedFolder(child) ?? "Server");
		} else if (loadedSides.includes(suggestion) || !collector.tryAddNameIssue(child, suggestion))
			collector.addFolderIssue(child, suggestion);
	}
}

export function lintScene(scene: Instance, loadedSides: readonly Side[]): LintIssue[] {
	const collector = new IssueCollector();
	for (const child of scene.GetChildren()) lintSceneChild(collector, child);
	const environment = findEnvironmentRoot(scene);
	if (environment === undefined) return collector.issues;
	lintEnvironment(collector, environment, loadedSides);

	for (const child of findEnvironmentFolder(scene, "PlayerSpawns")?.GetChildren() ?? [])
		if (!child.IsA("BasePart") && child.FindFirstChildWhichIsA("BasePart", true) === undefined)
			collector.addUnusedIssue(child);
	const lighting = findEnvironmentFolder(scene, "Lighting");
	if (lighting !== undefined) {
		collector.checkAttributeNames(lighting, LIGHTING_PROPERTIES);
		for (const child of lighting.GetChildren())
			if (child.IsA("PVInstance")) collector.addUnusedIssue(child, "Server");
	}
	const terrain = findEnvironmentFolder(scene, "Terrain");
	if (terrain !== undefined) {
		collector.checkTerrainAttributes(terrain, TERRAIN_FOLDER_ATTRIBUTES);
		for (const region of getTerrainRegions(terrain)) collector.checkTerrainAttributes(region, REGION_ATTRIBUTES);
		for (const child of terrain.GetChildren())
			if (!child.IsA("TerrainRegion")) collector.addUnusedIssue(child, getExpectedFolder(child));
	}
	return collector.issues;
}
