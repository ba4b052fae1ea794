// A duplicate of a track's object has the same id. The original can be identified only when the duplicate is created.
import { ReplicatedStorage, ServerStorage, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { TIMELINE_COPY_ATTRIBUTE, TIMELINE_ID_ATTRIBUTE, listScenes } from "../../../framework/src/scene/layout";
import { findEditorEnvironments } from "../../../framework/src/scene/editor-environments";
import { TargetResolver } from "../../../framework/src/timeline/target-resolver";
import { readTimeline } from "../../../framework/src/timeline/read";
import { getSceneRoots } from "../../../framework/src/timeline/targets";

/** An added instance is a duplicate only if its original was already in the scene, and not added in the same batch. */
function markDuplicates(addedInstances: ReadonlySet<Instance>): void {
	const ids = new Set([...addedInstances].mapFiltered((instance) => instance.GetAttribute(TIMELINE_ID_ATTRIBUTE)));
	const scenes = listScenes();
	const loadedFolders = findEditorEnvironments(scenes);
	for (const scene of scenes) {
		const resolver = new TargetResolver(getSceneRoots(scene, loadedFolders));
		for (const { target } of readTimeline(scene).tracks) {
			const instancesWithId = target?.id !== undefined && ids.has(target.id) ? resolver.findAllById(target) : [];
			if (
				!instancesWithId.some(
					(instance) =>
						!addedInstances.has(instance) && instance.GetAttribute(TIMELINE_COPY_ATTRIBUTE) !== true,
				)
			)
				continue;
			for (const instance of instancesWithId)
				if (addedInstances.has(instance)) instance.SetAttribute(TIMELINE_COPY_ATTRIBUTE, true);
		}
	}
}

/** Marks each duplicate with an attribute when it is created. Returns a function that stops watching. */
export function watchDuplicates(): () => void {
	let addedInstances = new Set<Instance>();
	const onDescendantAdded = (instance: Instance): void => {
		if (!instance.Archivable || instance.GetAttribute(TIMELINE_ID_ATTRIBUTE) === undefined) return;
		const isFirstInBatch = addedInstances.isEmpty();
		addedInstances.add(instance);
		if (!isFirstInBatch) return;
		task.defer(() => {
			const batch = addedInstances;
			addedInstances = new Set();
			markDuplicates(batch);
		});
	};
	const trove = new Trove();
	for (const service of [Workspace, ReplicatedStorage, ServerStorage])
		trove.connect(service.DescendantAdded, onDescendantAdded);
	return () => trove.clean();
}
