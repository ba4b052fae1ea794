// The scene names that the seek bar and the console list.
import { isTemplate, listScenes } from "../../../scene/layout";

/** Sorts "Act 2" before "Act 10", and ignores case. */
function getNaturalSortKey(name: string): string {
	return name.lower().gsub("%d+", (digits) => "0".rep(10 - digits.size()) + digits)[0];
}

export function listSceneNames(): string[] {
	const scenes = listScenes().filter((scene) => !isTemplate(scene));
	return [...new Set(scenes.map((scene) => scene.Name))].sort((a, b) => getNaturalSortKey(a) < getNaturalSortKey(b));
}
