// The containers in which the engine renders an instance. Older places store unused parts in Lighting, which hides them.
import type { ReplayInstance } from "./replay-instance";

/** For each base class, the ancestor classes under which it is rendered. All others require Workspace. */
const CONTAINERS_BY_BASE_CLASS: Record<string, string[] | undefined> = {
	Lighting: ["Lighting"],
	Sky: ["Lighting"],
	Atmosphere: ["Lighting"],
	BloomEffect: ["Lighting", "Camera"],
	ColorCorrectionEffect: ["Lighting", "Camera"],
};
const DEFAULT_CONTAINERS = ["Workspace"];

/** `instance` must be a descendant of the DataModel. */
export function isInRenderedContainer(instance: ReplayInstance): boolean {
	const containerClasses = CONTAINERS_BY_BASE_CLASS[instance.schema.baseClass] ?? DEFAULT_CONTAINERS;
	for (let ancestor: ReplayInstance | undefined = instance; ancestor !== undefined; ancestor = ancestor.parent) {
		if (containerClasses.includes(ancestor.schema.className)) return true;
		if (ancestor.parent?.schema.className === "ViewportFrame") return false;
	}
	return false;
}
