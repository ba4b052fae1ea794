// Roblox guarantees no replication order, so a client may have a parent long before its children. The server publishes the
// number of descendants, and a client waits until it has that many.

const MAX_INSTANCES_PER_FRAME = 1500;
/** These are traversed incrementally, since they may hold most of a place. Any other subtree is counted in one call. */
const CONTAINER_CLASSES = new Set(["Folder", "Configuration", "Model"]);

/** Server. Returns the descendants that replicate to clients. */
export function getReplicatedDescendants(root: Instance): Set<Instance> {
	const descendants = root.GetDescendants();
	const replicated = new Set(descendants);
	for (const item of descendants) {
		if (item.IsA("Camera")) for (const excluded of [item, ...item.GetDescendants()]) replicated.delete(excluded);
	}
	return replicated;
}

/** Server. Sets an attribute to the number of replicated descendants of `root`, and lowers it when one is removed. */
export function publishDescendantCount(
	root: Instance,
	attributeOwner: Instance,
	attribute: string,
): RBXScriptConnection {
	const members = getReplicatedDescendants(root);
	let size = members.size();
	attributeOwner.SetAttribute(attribute, size);
	return root.DescendantRemoving.Connect((item) => {
		if (members.delete(item)) attributeOwner.SetAttribute(attribute, --size);
	});
}

/** Counts descendants, and yields when a frame's budget is used. `batches` receives the non-containers, one array per frame. */
export function countDescendantsOverFrames(root: Instance, batches?: Instance[][]): number {
	let [count, visitedCount] = [0, 0];
	let batch: Instance[] = [];
	const containers = [root];
	for (let container = containers.pop(); container !== undefined; container = containers.pop()) {
		for (const child of container.GetChildren()) {
			const isContainer = CONTAINER_CLASSES.has(child.ClassName);
			const size = 1 + (isContainer ? 0 : child.GetDescendants().size());
			if (isContainer) containers.push(child);
			else if (batches !== undefined) batch.push(child);
			count += size;
			visitedCount += size;
			if (visitedCount < MAX_INSTANCES_PER_FRAME) continue;
			batches?.push(batch);
			[batch, visitedCount] = [[], 0];
			task.wait();
		}
	}
	batches?.push(batch);
	return count;
}

/**
 * Client. Yields until `getCount` reaches `getExpectedCount`. Returns false if the count has not grown for
 * `idleTimeoutSeconds`, since a LocalScript may have removed an instance.
 */
export function waitForCount(
	getCount: () => number,
	getExpectedCount: () => number,
	idleTimeoutSeconds: number,
): boolean {
	let [maxCount, lastGrowthTime] = [-1, 0];
	for (let count = getCount(); count < getExpectedCount(); count = getCount()) {
		if (count > maxCount) [maxCount, lastGrowthTime] = [count, os.clock()];
		else if (os.clock() - lastGrowthTime >= idleTimeoutSeconds) return false;
		task.wait(count < MAX_INSTANCES_PER_FRAME ? 0 : 0.1);
	}
	return true;
}
