// Decides which scenes can leave ReplicatedStorage without breaking a script.
import { ReplicatedStorage } from "@rbxts/services";

import { getAncestorCount } from "../../../framework/src/scene/layout";
import type { ModuleWithSource } from "./script-checks";

/** The scripts below these instances name the scenes folder, but find scenes in any container. */
const FRAMEWORK_ROOT_NAMES = new Set(["showrunner", "eventsequencer"]);
const SCRIPT_SERVICE_NAMES = [
	"Workspace",
	"ReplicatedFirst",
	"ReplicatedStorage",
	"ServerScriptService",
	"ServerStorage",
	"StarterGui",
	"StarterPack",
	"StarterPlayer",
] as const;

export interface MovePlan {
	movableScenes: Instance[];
	/** The scenes whose move would break a script, each with the first such script. */
	blockedScenes: Array<{ scene: Instance; dependentScript: Instance }>;
}

function listGameScripts(parent: Instance, scripts: ModuleWithSource[]): void {
	for (const child of parent.GetChildren()) {
		if (FRAMEWORK_ROOT_NAMES.has(child.Name.lower())) continue;
		if (child.IsA("LuaSourceContainer")) scripts.push(child as ModuleWithSource);
		listGameScripts(child, scripts);
	}
}

/** Returns the child of ReplicatedStorage that is `instance` or contains it. */
function getPathRoot(instance: Instance): Instance {
	return instance.Parent === ReplicatedStorage ? instance : getPathRoot(instance.Parent!);
}

/** Returns whether `source` indexes a child with this name. A mere string, as in loadScene("Opening"), does not count. */
function indexesChild(source: string, name: string): boolean {
	const [escapedName] = name.gsub("%p", "%%%0");
	return [
		`%.${escapedName}%f[^%w_]`,
		`%[%s*["']${escapedName}["']`,
		`Child%(?%s*["']${escapedName}["']`,
		`%), "${escapedName}"`,
	].some((pattern) => source.find(pattern)[0] !== undefined);
}

function dependsOnLocation(gameScript: ModuleWithSource, scene: Instance): boolean {
	if (indexesChild(gameScript.Source, getPathRoot(scene).Name)) return true;
	if (!gameScript.IsDescendantOf(scene)) return false;
	const pathAboveScene = `script${".Parent".rep(getAncestorCount(gameScript) - getAncestorCount(scene) + 1)}`;
	return gameScript.Source.find(pathAboveScene, 1, true)[0] !== undefined;
}

/** Reads every script in the place, so call it for a click only. */
export function planSceneMove(scenes: readonly Instance[]): MovePlan {
	const scripts: ModuleWithSource[] = [];
	for (const serviceName of SCRIPT_SERVICE_NAMES) listGameScripts(game.GetService(serviceName), scripts);
	const plan: MovePlan = { movableScenes: [], blockedScenes: [] };
	for (const scene of scenes) {
		const dependentScript = scripts.find((gameScript) => dependsOnLocation(gameScript, scene));
		if (dependentScript === undefined) plan.movableScenes.push(scene);
		else plan.blockedScenes.push({ scene, dependentScript });
	}
	return plan;
}
