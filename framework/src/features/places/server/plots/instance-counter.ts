// Counts the instances of a loaded plot as they are added and removed, and reports when the count crosses the limit.
import { deferDetached, spawnDetached } from "../../../../core/spawn-detached";
import { getInstanceKind, isCounted } from "./capture";
import { ITEM_ATTRIBUTE, PIECE_ATTRIBUTE } from "./format";

export const MAX_INSTANCE_COUNT = 10_000;

/** "Omitted": outside the plot, or in a transient subtree. "InItem": a catalog item or a descendant of one. */
type Location = "Omitted" | "InItem" | "InPlot";

export class InstanceCounter {
	private countedInstances = new Set<Instance>();
	private instanceCount = 0;
	/** Evaluated later, because an instance is still in the plot during DescendantRemoving. */
	private changedInstances: Instance[] = [];
	private wasOverLimit = false;

	constructor(
		private readonly container: Instance,
		private readonly onLimitCrossed: (isOverLimit: boolean) => void,
	) {
		const recordChange = (instance: Instance): void => {
			if (this.changedInstances.push(instance) === 1) deferDetached(() => this.checkLimit());
		};
		spawnDetached(() => {
			container.DescendantAdded.Connect(recordChange);
			container.DescendantRemoving.Connect(recordChange);
		});
	}

	getCount(): number {
		const { changedInstances, countedInstances } = this;
		const locations = new Map<Instance, Location>([[this.container, "InPlot"]]);
		this.changedInstances = [];
		for (const instance of changedInstances) {
			const shouldCount =
				this.getLocation(instance, locations) !== "Omitted" &&
				isCounted(instance.GetAttribute(PIECE_ATTRIBUTE), locations.get(instance.Parent!) === "InItem");
			if (shouldCount === countedInstances.has(instance)) continue;
			if (shouldCount) countedInstances.add(instance);
			else countedInstances.delete(instance);
			this.instanceCount += shouldCount ? 1 : -1;
		}
		return this.instanceCount;
	}

	/** Replaces the count with that of a capture. No event reports a change of Archivable, or a move within the plot. */
	reset(countedInstances: Set<Instance>): void {
		[this.countedInstances, this.instanceCount] = [countedInstances, countedInstances.size()];
		deferDetached(() => this.checkLimit());
	}

	private checkLimit(): void {
		const isOverLimit = this.getCount() > MAX_INSTANCE_COUNT;
		if (isOverLimit === this.wasOverLimit) return;
		this.wasOverLimit = isOverLimit;
		this.onLimitCrossed(isOverLimit);
	}

	/** Adds the instance and its ancestors to the cache `locations`. */
	private getLocation(instance: Instance, locations: Map<Instance, Location>): Location {
		const lineage: Instance[] = [];
		let ancestor: Instance | undefined = instance;
		for (; ancestor !== undefined && !locations.has(ancestor); ancestor = ancestor.Parent) lineage.push(ancestor);
		let location = ancestor === undefined ? "Omitted" : locations.get(ancestor)!;
		for (const index of $range(lineage.size() - 1, 0, -1)) {
			const current = lineage[index];
			if (location === "Omitted" || getInstanceKind(current) === "Transient") location = "Omitted";
			else if (current.GetAttribute(ITEM_ATTRIBUTE) !== undefined) location = "InItem";
			locations.set(current, location);
		}
		return location;
	}
}
