import type { ReplayInstance } from "./replay-instance";

/** The rendered instances by base class. It is updated incrementally, so no frame has to search the tree. */
export class InstanceIndex {
	private readonly instancesByBaseClass = new Map<string, Set<ReplayInstance>>();

	update(changedInstances: Set<ReplayInstance>): void {
		for (const instance of changedInstances) {
			if (instance.isRendered) this.getAll(instance.schema.baseClass).add(instance);
			else this.getAll(instance.schema.baseClass).delete(instance);
		}
	}

	getAll(baseClass: string): Set<ReplayInstance> {
		if (!this.instancesByBaseClass.has(baseClass)) this.instancesByBaseClass.set(baseClass, new Set());
		return this.instancesByBaseClass.get(baseClass)!;
	}

	getEnabled(baseClass: string): ReplayInstance[] {
		return [...this.getAll(baseClass)].filter((instance) => instance.getBoolean("Enabled"));
	}

	getFirst(baseClass: string): ReplayInstance | undefined {
		return this.getAll(baseClass).values().next().value as ReplayInstance | undefined;
	}
}
