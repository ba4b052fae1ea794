// A script may add an instance to a plot's contents each time that they load, such as a prompt to a door. Such an instance
// is saved with a flag, and is replaced if the next load adds it again, so that it does not accumulate.

export class StartupInstances {
	/** Each instance with the parent to which it was added. One that has been moved since belongs to the owner. */
	private readonly parentsByInstance = new Map<Instance, Instance>();

	/** `flaggedInstances` are those of `loadedInstances` that were saved with the flag. */
	constructor(
		private loadedInstances: Instance[],
		flaggedInstances: Instance[],
	) {
		for (const instance of flaggedInstances)
			if (instance.Parent) this.parentsByInstance.set(instance, instance.Parent);
	}

	has(instance: Instance): boolean {
		const parent = this.parentsByInstance.get(instance);
		return parent !== undefined && parent === instance.Parent;
	}

	/** Call it once, before any player has entered. Every descendant of `container` that was not loaded is then a script's. */
	replaceDuplicates(container: Instance): void {
		const loadedInstances = new Set(this.loadedInstances);
		this.loadedInstances = [];
		for (const instance of container.GetDescendants()) {
			if (loadedInstances.has(instance) || !instance.Archivable) continue;
			const parent = instance.Parent!;
			if (parent === container || !(loadedInstances.has(parent) || this.has(parent))) continue;
			this.parentsByInstance.set(instance, parent);
			if (!loadedInstances.has(parent)) continue;
			const isReplaced = (sibling: Instance): boolean =>
				this.has(sibling) &&
				loadedInstances.has(sibling) &&
				sibling.Name === instance.Name &&
				sibling.ClassName === instance.ClassName &&
				sibling.GetDescendants().every((descendant) => this.has(descendant));
			parent.GetChildren().find(isReplaced)?.Destroy();
		}
	}
}
