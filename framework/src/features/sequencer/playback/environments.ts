// An environment is the clone of a scene's Environment.Client or Environment.Server folder. Inline mode has none.
import { CollectionService, Debris, ReplicatedStorage, Workspace } from "@rbxts/services";

import { ensureFolder } from "../../../core/folders";
import { findEnvironmentFolder, Side, ENVIRONMENT_CONTAINER_NAMES } from "../../../scene/layout";

export function cloneEnvironment(scene: Instance, side: Side): Instance | undefined {
	const environment = findEnvironmentFolder(scene, side)?.Clone();
	if (environment === undefined) return undefined;
	environment.Name = scene.Name;
	if (side === "Server") environment.Archivable = false;
	return environment;
}

export function getEnvironmentContainer(side: Side): Instance {
	return ensureFolder(Workspace, ENVIRONMENT_CONTAINER_NAMES[side]);
}

/**
 * Unparents the environment now and destroys it shortly after, so that a client's OnEndScene still finds its
 * descendants.
 */
export function destroyEnvironment(environment: Instance | undefined): void {
	if (environment?.Parent === undefined) return;
	environment.Parent = undefined;
	Debris.AddItem(environment, 0.1);
}

let inlineModeOverride: boolean | undefined;

export function setInlineMode(isInline: boolean): void {
	inlineModeOverride = isInline;
}

export function isInlineMode(): boolean {
	const inlineToggle = ReplicatedStorage.FindFirstChild("Inline");
	return inlineModeOverride ?? (inlineToggle?.IsA("BoolValue") === true && inlineToggle.Value);
}

// Scripts with a RunContext run in any container, and so would run in the stored scene as well as in its environment.
// The server disables and tags them, and each side enables the clones that reach Workspace.
export const DISABLED_SCRIPT_TAG = "ShowrunnerWaitingScript";

let isListening = false;

function enableScript(instance: Instance): void {
	if (!instance.IsA("BaseScript") || !instance.IsDescendantOf(Workspace) || !instance.HasTag(DISABLED_SCRIPT_TAG))
		return;
	instance.RemoveTag(DISABLED_SCRIPT_TAG);
	instance.Enabled = true;
}

/** Call it after parenting an environment to Workspace. */
export function enableEnvironmentScripts(): void {
	for (const instance of CollectionService.GetTagged(DISABLED_SCRIPT_TAG)) enableScript(instance);
	if (isListening) return;
	isListening = true;
	// A scene's scripts may create further clones.
	CollectionService.GetInstanceAddedSignal(DISABLED_SCRIPT_TAG).Connect((instance) =>
		task.defer(enableScript, instance),
	);
}
