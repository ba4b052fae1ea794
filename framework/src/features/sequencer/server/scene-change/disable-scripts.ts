// Disables the scripts in a stored scene's Environment, so that they run only in its clones in Workspace.
import { ServerScriptService, ServerStorage, Workspace } from "@rbxts/services";

import { findEnvironmentFolder, Side, SIDES } from "../../../../scene/layout";
import { DISABLED_SCRIPT_TAG } from "../../playback/environments";

function warnAboutRunContext(scene: Instance, sceneScript: BaseScript, side: Side): void {
	const logPrefix = `Scene "${scene.Name}": the script ${sceneScript.GetFullName()} has RunContext ${sceneScript.RunContext.Name}`;
	if (side === "Client") {
		warn(
			`${logPrefix}, so it does not run in Environment.Client. Set RunContext to Client, or move the script to Environment.Server.`,
		);
	} else if (!scene.IsDescendantOf(ServerStorage)) {
		warn(
			`${logPrefix}, so Roblox may start it in the stored scene before Showrunner can disable it, and it would run twice. Move the scene to ServerStorage, and tag it SequencerScene.`,
		);
	}
}

export function disableSceneScripts(scene: Instance): void {
	if (scene.IsDescendantOf(Workspace)) return;
	const runsLegacyScripts = scene.IsDescendantOf(ServerScriptService);
	for (const side of SIDES) {
		for (const instance of findEnvironmentFolder(scene, side)?.GetDescendants() ?? []) {
			if (!instance.IsA("Script") || instance.IsA("LocalScript") || !instance.Enabled) continue;
			if (instance.RunContext === Enum.RunContext.Legacy && !runsLegacyScripts) continue;
			instance.Enabled = false;
			instance.AddTag(DISABLED_SCRIPT_TAG);
			if (instance.RunContext !== Enum.RunContext.Client) warnAboutRunContext(scene, instance, side);
		}
	}
}
