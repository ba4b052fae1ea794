// Determines which parts of an open place are saved to its file.
import type { InstanceTemplate, Node, World } from "../object-model";
import { captureTemplate } from "../instances/place-file";

const UNSAVED_SERVICES = [
	"ChangeHistoryService",
	"CoreGui",
	"PluginGuiService",
	"Selection",
	"SerializationService",
	"Studio",
	"StudioService",
];

export function isSavedService({ classInfo }: Node): boolean {
	return !UNSAVED_SERVICES.includes(classInfo.name);
}

/** Removes properties such as LocalTransparencyModifier and Motor6D.Transform. AnimationConstraint.Transform is saved. */
function removeLocalProperties({ classInfo, values, children }: InstanceTemplate): void {
	for (const [name] of values!) if (classInfo.properties.get(name)?.isLocal === true) values!.delete(name);
	for (const child of children) removeLocalProperties(child);
}

/** Plugins are not notified before or after the save. */
export function savePlace(world: World): InstanceTemplate[] {
	const services = world.root.children.filter(isSavedService).mapFiltered(captureTemplate);
	for (const service of services) removeLocalProperties(service);
	return services;
}
