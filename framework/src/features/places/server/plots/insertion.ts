// Adds the instances of a plot to Workspace over several frames, in order.
import { CLONE_COST, spendWorkBudget } from "./work-budget";

/** A plot of up to this many instances is added in one frame. */
const MAX_IMMEDIATE_INSTANCE_COUNT = 1000;

/** Anchors the parts and disables the scripts among `instances`. Yields, and returns a function that reverts that. */
function suspendInstances(instances: Instance[]): () => void {
	const [parts, scripts] = [new Array<BasePart>(), new Array<BaseScript>()];
	for (const instance of instances) {
		spendWorkBudget(0);
		if (instance.IsA("BasePart") && !instance.Anchored) parts.push(instance);
		else if (instance.IsA("BaseScript") && instance.Enabled) scripts.push(instance);
	}
	const setSuspended = (isSuspended: boolean): void => {
		for (const part of parts) part.Anchored = isSuspended;
		for (const baseScript of scripts) baseScript.Enabled = !isSuspended;
	};
	setSuspended(true);
	return () => setSuspended(false);
}

/** A Model is added as a whole, because it loses a PrimaryPart that is not its descendant. */
function insertGradually(instances: Instance[], parent: Instance): void {
	for (const instance of instances) {
		const instanceCount = 1 + instance.GetDescendants().size();
		const children =
			instance.IsA("Folder") && instanceCount > MAX_IMMEDIATE_INSTANCE_COUNT ? instance.GetChildren() : [];
		for (const child of children) child.Parent = undefined;
		spendWorkBudget(CLONE_COST * (children.isEmpty() ? instanceCount : 1));
		instance.Parent = parent;
		insertGradually(children, instance);
	}
}

/** Yields. Nothing falls or runs until all of `allInstances`, which are `topLevelInstances` and their descendants, are added. */
export function insertInstances(topLevelInstances: Instance[], allInstances: Instance[], container: Instance): void {
	if (allInstances.size() <= MAX_IMMEDIATE_INSTANCE_COUNT) {
		for (const instance of topLevelInstances) instance.Parent = container;
		return;
	}
	const resumeInstances = suspendInstances(allInstances);
	insertGradually(topLevelInstances, container);
	resumeInstances();
}
