// A place may be saved while a scene is loaded for editing. Its environments must leave Workspace before any scene
// plays.
import { listScenes } from "../../../../scene/layout";
import { findEditorEnvironments, unloadEditorEnvironment } from "../../../../scene/editor-environments";

let hasRun = false;

/** Only the first call has an effect, because afterwards Workspace contains the sequencer's own clones. */
export function unloadEditorEnvironments(): void {
	if (hasRun) return;
	hasRun = true;
	for (const environment of findEditorEnvironments(listScenes())) {
		if (environment.ownerScenes.isEmpty()) environment.folder.Parent = undefined;
		else unloadEditorEnvironment(environment);
	}
}
