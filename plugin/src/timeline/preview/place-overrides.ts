// Tracks the properties that the preview overrides because it cannot clone their objects: Lighting, and the objects
// outside the scene that have tracks. Each change is attributed to a preview, to this user or to a collaborator.
import { Lighting } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { isApproximatelyEqual } from "../../../../framework/src/scene/approximate-equality";
import { LIGHTING_PROPERTIES } from "../../../../framework/src/scene/lighting";
import {
	BackupField,
	BackupIndex,
	followReferencePart,
	isFieldEqual,
	readField,
	setReferencePart,
	writeField,
} from "../../../../framework/src/timeline/backup-records";
import { PropertyAssignment, readStoredProperty } from "../../../../framework/src/timeline/property-assignments";
import { isTeamCreate, listCollaboratorIds, mayBeEditedByUser } from "../../place/team-create";
import { findModelMove } from "./model-move";
import { invalidateRecord, PreviewBackup } from "./preview-backup";
import { connectChanged, getCanonicalName, PropertyRef, PropertySet } from "./properties";

const ChangeHistoryService = game.GetService("ChangeHistoryService");

export const CANONICAL_LIGHTING_PROPERTIES = LIGHTING_PROPERTIES.filter(
	(name) => getCanonicalName(Lighting, name) === name,
);
/** A collaborator's record of their unkeyed change may arrive this long after the change itself. */
const COMMIT_DELAY_SECONDS = 0.2;

interface Override {
	readonly object: Instance;
	readonly property: string;
	readonly record: ObjectValue;
	/** The value when the property was last read. */
	lastValue: unknown;
	/** The displayed values before and after each of the user's changes, which Studio's undo and redo bring back. */
	readonly undoValues: defined[];
}

export interface OverrideListener {
	/** The preview must be applied again. */
	onStale: () => void;
	onUserChange: (object: Instance, property: string) => void;
	/** The property has a new value that is not an unkeyed change of this user. */
	onOtherChange: (object: Instance, property: string) => void;
}

function areSelectedTogether(object: Instance, part: BasePart): boolean {
	const selection = game.GetService("Selection").Get();
	return selection.includes(object) && selection.some((selected) => selected === part || selected.IsAncestorOf(part));
}

export class PlaceOverrides {
	readonly backup: PreviewBackup;
	/** Whether a change that was attributed to this user may have been a collaborator's. */
	hasAmbiguousEdits = false;
	private readonly overrides: Override[] = [];
	private readonly overriddenProperties = new PropertySet();
	/** The time at which each collaborator's change was detected, until it is committed as the original value. */
	private readonly uncommittedChanges = new Map<Override, number>();
	private readonly collaboratorValues = new Set<Override>();
	/** The original values that `settleEdits` last replaced. */
	private replacedOriginals: PropertyAssignment[] = [];
	private readonly targets = new Set<Instance>();
	private readonly watchedObjects = new Set<Instance>();
	private readonly trove = new Trove();
	private index?: BackupIndex;
	private hasChanged = false;
	private isUndoing = false;
	/** Whether another preview has restored the place since the last read. */
	private isRestored = false;
	private isWriting = false;
	private isClosed = false;

	constructor(private readonly listener: OverrideListener) {
		this.backup = new PreviewBackup(() => {
			[this.isRestored, this.hasChanged] = [true, true];
			listener.onStale();
		}, listener.onStale);
		for (const signal of [ChangeHistoryService.OnUndo, ChangeHistoryService.OnRedo])
			this.trove.connect(signal, () => ([this.isUndoing, this.hasChanged] = [true, true]));
	}

	/** Call it before the first write to a property. `previousValue` is required if the user has already changed it. */
	addProperty(object: Instance, property: string, previousValue?: unknown): void {
		if (this.overriddenProperties.has(object, property)) return;
		this.overriddenProperties.add(object, property);
		this.watchObject(object);
		const record = this.backup.recordsByObject.get(object) ?? this.backup.createRecord(object);
		const value = readStoredProperty(object, property);
		const sourceRecord = this.getIndex().findSourceRecord(object, property, value);
		const override: Override = { object, property, record, lastValue: value, undoValues: [] };
		this.overrides.push(override);
		const originalValue = (sourceRecord && readField(sourceRecord, "Original", property)) ?? previousValue ?? value;
		for (const field of ["Original", "Applied"] as const) writeField(record, field, property, originalValue);
		if (sourceRecord === undefined && originalValue !== value) this.publishField(override, "Edited", value);
		else if (originalValue !== value) this.collaboratorValues.add(override);
	}

	/** Call it for each track's object, so that the backup follows changes to the Models around and inside it. */
	addTarget(object: Instance): void {
		if (!this.targets.has(object) && object.IsA("Model"))
			this.trove.connect(object.DescendantAdded, this.listener.onStale);
		this.targets.add(object);
	}

	/** Returns nil for a property that is not overridden. */
	getOriginalValue(object: Instance, property: string): unknown {
		const record = this.backup.recordsByObject.get(object);
		return record && readField(record, "Original", property);
	}

	/** Returns the properties that show the value of a collaborator's preview. */
	listCollaboratorValues(): PropertyRef[] {
		this.detectChanges();
		const propertyRefs = [...this.collaboratorValues].map(({ object, property }): PropertyRef => [
			object,
			property,
		]);
		this.collaboratorValues.clear();
		return propertyRefs;
	}

	/** Call it on each frame. It does not run in a Changed handler, where a change's record may not have arrived. */
	detectChanges(): void {
		if (this.isWriting || this.isClosed) return;
		this.index = undefined;
		if (this.hasChanged) this.readChanges(false);
		for (const [override, time] of this.uncommittedChanges)
			if (os.clock() >= time + COMMIT_DELAY_SECONDS) this.commitChange(override);
	}

	/** Runs `write` after backing up everyone else's changes, and records the values that it writes. */
	runWrite(write: () => void): void {
		this.index = undefined;
		this.backup.republishFolder();
		this.readChanges(true);
		this.isWriting = true;
		try {
			write();
		} finally {
			this.isWriting = false;
			for (const override of this.overrides) {
				const { object, property, record, lastValue } = override;
				override.lastValue = readStoredProperty(object, property);
				if (override.lastValue === lastValue) continue;
				this.collaboratorValues.delete(override);
				if (!isFieldEqual(record, "Edited", property, override.lastValue))
					this.publishField(override, "Applied", override.lastValue);
			}
		}
	}

	/**
	 * Call it after a rebuild, to end the user's changes that are not in `retainedProperties`. A change that the timeline
	 * now reproduces was keyed. Any other becomes the original value if `shouldCommit` is true.
	 */
	settleEdits(retainedProperties: PropertySet, shouldCommit: boolean): void {
		const replacedOriginals: PropertyAssignment[] = [];
		for (const override of this.overrides) {
			const { object, property, record, lastValue } = override;
			const editedValue = readField(record, "Edited", property);
			if (editedValue === undefined || retainedProperties.has(object, property)) continue;
			writeField(record, "Edited", property, undefined);
			// Collaborators who have the object selected have also recorded the change as their own.
			const otherRecord = this.getIndex().findRecord(object, "Edited", property, editedValue);
			if (!shouldCommit || isApproximatelyEqual(editedValue, lastValue)) {
				for (const other of this.getIndex().getRecords(object))
					if (isFieldEqual(other, "Edited", property, editedValue))
						writeField(other, "Edited", property, undefined);
			} else if (otherRecord === undefined) {
				replacedOriginals.push({ object, property, value: readField(record, "Original", property) });
				this.getIndex().commitValue(object, property, editedValue);
			}
			this.publishField(override, "Applied", lastValue);
		}
		if (!replacedOriginals.isEmpty()) this.replacedOriginals = replacedOriginals;
		this.assignReferenceParts();
	}

	/** Reverts the last commit of `settleEdits`, for changes that have been keyed after all. */
	undoCommittedEdits(): void {
		const index = this.backup.createIndex();
		for (const { object, property, value } of this.replacedOriginals)
			for (const record of index.getRecords(object))
				if (readField(record, "Original", property) !== undefined)
					writeField(record, "Original", property, value);
		this.replacedOriginals = [];
	}

	close(): void {
		this.isClosed = true;
		this.trove.clean();
		this.backup.close();
	}

	private getIndex(): BackupIndex {
		return (this.index ??= this.backup.createIndex());
	}

	private watchObject(object: Instance): void {
		if (!this.watchedObjects.has(object)) this.trove.add(connectChanged(object, () => (this.hasChanged = true)));
		this.watchedObjects.add(object);
	}

	private publishField({ record, property }: Override, field: BackupField, value: unknown): void {
		writeField(record, field, property, value);
		this.backup.publishRecord(record);
	}

	private assignReferenceParts(): void {
		for (const target of this.targets) {
			const part = target.IsA("PVInstance") ? this.backup.findReferencePart(target) : undefined;
			if (part !== undefined) this.watchObject(part);
			for (const object of target.IsA("Model") ? [target, ...target.GetDescendants()] : [target]) {
				const record = object.IsA("PVInstance") ? this.backup.recordsByObject.get(object) : undefined;
				if (record !== undefined) setReferencePart(record, part);
			}
		}
	}

	/** `isBeforeWrite` commits collaborators' changes at once, because they are about to be overwritten. */
	private readChanges(isBeforeWrite: boolean): void {
		for (const [object, record] of this.backup.recordsByObject) {
			// Parts that were selected and moved together are about to be keyed.
			const canFollow = (part: BasePart): boolean => !areSelectedTogether(object, part);
			if (followReferencePart(record, () => this.getIndex(), canFollow)) this.listener.onStale();
		}
		if (this.hasChanged) this.followSelectedModels();
		for (const override of this.overrides) {
			const value = readStoredProperty(override.object, override.property);
			if (value !== override.lastValue) this.attributeChange(override, value);
			if (isBeforeWrite) this.commitChange(override);
		}
		[this.hasChanged, this.isUndoing, this.isRestored] = [false, false, false];
	}

	/** Moves the original CFrames in each selected Model that has no tracks itself, if the user has moved it. */
	private followSelectedModels(): void {
		for (const model of game.GetService("Selection").Get()) {
			if (!model.IsA("Model") || this.backup.recordsByObject.has(model)) continue;
			const movedOverrides = this.overrides.filter(({ object, property, record }) => {
				const isPose = object.IsA("PVInstance") && (property === "CFrame" || property === "WorldPivot");
				if (!isPose || !object.IsDescendantOf(model)) return false;
				// A preview that closes restores the originals, and removes its records.
				const value = readStoredProperty(object, property);
				return (
					!isFieldEqual(record, "Original", property, value) &&
					this.getIndex().findSourceRecord(object, property, value) === undefined
				);
			});
			const lastValues = new Map(movedOverrides.map(({ object, lastValue }) => [object, lastValue as CFrame]));
			const transform = lastValues.isEmpty() ? undefined : findModelMove(model, lastValues);
			if (transform === undefined) continue;
			for (const override of movedOverrides) {
				const { object, property, record } = override;
				const originalValue = readField(record, "Original", property) as CFrame;
				this.getIndex().commitValue(object, property, transform.mul(originalValue));
				this.publishField(override, "Applied", readStoredProperty(object, property));
				for (const other of this.getIndex().getRecords(object)) invalidateRecord(other);
			}
		}
	}

	private attributeChange(override: Override, value: unknown): void {
		const { object, property, record, undoValues } = override;
		const isUndone = this.isUndoing && undoValues.some((undoValue) => isApproximatelyEqual(undoValue, value));
		const isRestored = this.isRestored && isFieldEqual(record, "Original", property, value);
		if (isUndone || isRestored) writeField(record, "Applied", property, value);
		const sourceRecord = this.getIndex().findSourceRecord(object, property, value);
		const isUserChange = sourceRecord === undefined && mayBeEditedByUser(object);
		if (isUserChange) {
			this.commitChange(override);
			// A collaborator's unkeyed change is overwritten, so they can no longer key it.
			for (const other of this.getIndex().getRecords(object)) {
				const editedValue = other === record ? undefined : readField(other, "Edited", property);
				if (editedValue !== undefined) this.getIndex().commitValue(object, property, editedValue);
			}
			if (readField(record, "Edited", property) === undefined) undoValues.push(override.lastValue as defined);
			undoValues.push(value as defined);
			this.hasAmbiguousEdits ||= !listCollaboratorIds().isEmpty();
			this.publishField(override, "Edited", value);
		} else if (sourceRecord === undefined) this.uncommittedChanges.set(override, os.clock());
		else if (sourceRecord !== record)
			writeField(record, "Original", property, readField(sourceRecord, "Original", property));
		else if (!isFieldEqual(record, "Edited", property, value)) writeField(record, "Edited", property, undefined);
		override.lastValue = value;
		if (sourceRecord !== undefined && isTeamCreate()) this.collaboratorValues.add(override);
		else this.collaboratorValues.delete(override);
		if (isUserChange) this.listener.onUserChange(object, property);
		else if (!isFieldEqual(record, "Edited", property, value)) this.listener.onOtherChange(object, property);
	}

	/** Makes the last value that was read the original, unless a preview accounts for it. */
	private commitChange(override: Override): void {
		const { object, property, record, lastValue } = override;
		this.uncommittedChanges.delete(override);
		if (isFieldEqual(record, "Applied", property, lastValue)) return;
		if (this.getIndex().findSourceRecord(object, property, lastValue) !== undefined) return;
		this.getIndex().commitValue(object, property, lastValue);
		writeField(record, "Applied", property, lastValue);
	}
}
