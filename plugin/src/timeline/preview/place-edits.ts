// Detects the user's changes to objects outside the scene, which have no preview clone to compare with.
import { Lighting, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { BackupIndex, listProperties } from "../../../../framework/src/timeline/backup-records";
import { applyAssignments } from "../../../../framework/src/timeline/property-assignments";
import { mayBeEditedByUser } from "../../place/team-create";
import { isPlaceEffect } from "./lighting-override";
import { getCanonicalName, connectChanged, asPropertyTable, PropertySet } from "./properties";

/** A larger selection is not watched for property changes. */
const MAX_WATCHED_OBJECT_COUNT = 100;
/** Limits the cost of Clone, which copies all descendants. */
const MAX_DESCENDANT_COUNT = 100;

export class PlaceEditTracker {
	readonly changedProperties = new PropertySet();
	/** A clone of each watched object, from before any change. */
	private readonly snapshots = new Map<Instance, Instance>();
	private readonly trove = new Trove();

	constructor(private readonly isUserWrite: () => boolean) {}

	/** Watches the selected objects and Lighting's effects, if they pass `isPlaceObject`. */
	watchSelection(isPlaceObject: (instance: Instance) => boolean): void {
		const objects = [...Lighting.GetChildren().filter(isPlaceEffect), ...game.GetService("Selection").Get()];
		let backups: BackupIndex | undefined;
		for (const object of objects.size() > MAX_WATCHED_OBJECT_COUNT ? [] : objects) {
			if (this.snapshots.has(object) || object.IsA("Model") || object.IsA("Camera") || !object.Archivable)
				continue;
			if ((object.IsDescendantOf(Workspace) || object.IsDescendantOf(Lighting)) && isPlaceObject(object))
				this.watchObject(object, (backups ??= new BackupIndex()));
		}
	}

	/** Returns the value before the user's change, or nil if the property is unchanged. */
	getPreviousValue(object: Instance, property: string): unknown {
		return this.changedProperties.has(object, property)
			? asPropertyTable(this.snapshots.get(object)!)[property]
			: undefined;
	}

	close(): void {
		this.trove.clean();
	}

	/** Ignores CFrame, which is always keyed, and which may have changed with an ancestor Model. */
	private watchObject(object: Instance, backups: BackupIndex): void {
		if (object.GetDescendants().size() > MAX_DESCENDANT_COUNT) return;
		const [succeeded, clone] = pcall(() => object.Clone());
		if (!succeeded || clone === undefined) return;
		clone.ClearAllChildren();
		for (const record of backups.getRecords(object))
			applyAssignments(
				listProperties(record).map((property) => ({
					object: clone,
					property,
					value: backups.getPlaceValue(object, property),
				})),
			);
		this.snapshots.set(object, this.trove.add(clone));
		const recordChange = (changedProperty: string): void => {
			const property = getCanonicalName(object, changedProperty);
			if (property === "CFrame" || property === "Parent" || !this.isUserWrite()) return;
			if (mayBeEditedByUser(object)) return this.changedProperties.add(object, property);
			this.changedProperties.delete(object, property);
			pcall(() => (asPropertyTable(clone)[property] = asPropertyTable(object)[property]));
		};
		this.trove.add(connectChanged(object, recordChange));
	}
}
