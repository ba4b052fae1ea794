// A scene that returns from ServerStorage is the same instance on a client. It still has the descendants that this client
// added, and lacks those that this client destroyed, so its descendant count differs from the server's. The differences
// are recorded inside the scene, because a reference to it would keep it in memory.
import { CollectionService } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

/** On the descendants that were added after the scene had replicated. Replicating one again removes its local tags. */
const LOCAL_TAG = "ShowrunnerLocal";
/** An IntValue in the scene: how many of the server's descendants this client has destroyed. */
const DESTROYED_COUNT_NAME = "ShowrunnerDestroyedCount";

function isDestroyed(instance: Instance): boolean {
	if (instance.Parent !== undefined) return false;
	// Only a locked Parent reveals it.
	const [isReparented] = pcall(() => (instance.Parent = new Instance("Folder")));
	if (isReparented) instance.Parent = undefined;
	return !isReparented;
}

function findDestroyedCount(scene: Instance): IntValue | undefined {
	return scene.FindFirstChild(DESTROYED_COUNT_NAME) as IntValue | undefined;
}

function addDestroyedCount(scene: Instance, count: number): void {
	const countValue = findDestroyedCount(scene) ?? new Instance("IntValue");
	countValue.Name = DESTROYED_COUNT_NAME;
	countValue.Value += count;
	countValue.AddTag(LOCAL_TAG);
	countValue.Parent = scene;
}

/**
 * Records this client's changes to a fully replicated `scene`, until the scene leaves its parent. `getServerCount`
 * returns the server's descendant count, which decreases when the server removes a descendant.
 */
export function trackLocalChanges(scene: Instance, getServerCount: () => number): void {
	const { Parent: parent } = scene;
	const initialServerCount = getServerCount();
	const removedInstances = new Set<Instance>();
	const trove = new Trove();
	trove.connect(scene.DescendantAdded, (instance) => {
		if (!removedInstances.delete(instance)) instance.AddTag(LOCAL_TAG);
	});
	trove.connect(scene.DescendantRemoving, (instance) => {
		if (!instance.HasTag(LOCAL_TAG)) removedInstances.add(instance);
	});
	trove.connect(scene.AncestryChanged, () => {
		if (scene.Parent === parent) return;
		trove.clean();
		const serverRemovalCount = initialServerCount - getServerCount();
		const destroyedCount = [...removedInstances].filter(isDestroyed).size() - serverRemovalCount;
		if (destroyedCount > 0) addDestroyedCount(scene, destroyedCount);
	});
}

/** Returns how many more descendants than the server's `scene` this client's has because of tracked changes. */
export function getLocalCountOffset(scene: Instance): number {
	const addedInstances = CollectionService.GetTagged(LOCAL_TAG).filter((instance) => instance.IsDescendantOf(scene));
	return addedInstances.size() - (findDestroyedCount(scene)?.Value ?? 0);
}
