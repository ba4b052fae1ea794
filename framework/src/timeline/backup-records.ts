// The format of a preview's backup: a Folder in ServerStorage, with a record for each overridden instance. A record is
// an ObjectValue that references the instance, so a duplicate of that instance has no backup.
import { ServerStorage } from "@rbxts/services";

import { isApproximatelyEqual } from "../scene/approximate-equality";
import { decodeBackedUpValue, readStoredProperty } from "./property-assignments";
import { applySimilarity, createSimilarity, invertSimilarity } from "./similarity";

export const BACKUP_FOLDER_NAME = "ShowrunnerPreviewBackup";
/** A record's optional ObjectValue, for a part that no track moves in a Model that contains the overridden instance. */
const REFERENCE_PART_NAME = "ReferencePart";
const REFERENCE_CFRAME_ATTRIBUTE = "CFrame";
const REFERENCE_WIDTH_ATTRIBUTE = "Width";

/**
 * `Original` is the place's own value, and `Applied` the last one that the preview wrote. `Edited` is a change by the
 * preview's user that is not keyed yet. It replaces `Original` unless it is keyed or discarded.
 */
export type BackupField = "Original" | "Applied" | "Edited";

export function listBackupFolders(): Instance[] {
	return ServerStorage.GetChildren().filter(({ Name }) => Name === BACKUP_FOLDER_NAME);
}

export function listRecords(folders: readonly Instance[]): ObjectValue[] {
	const records: ObjectValue[] = [];
	for (const folder of folders)
		for (const child of folder.GetChildren())
			if (child.IsA("ObjectValue") && child.Value !== undefined) records.push(child);
	return records;
}

export function readField(record: ObjectValue, field: BackupField, property: string): unknown {
	const name = `${field}_${property}`;
	const value = record.GetAttribute(name) ?? (record.FindFirstChild(name) as StringValue | undefined)?.Value;
	return decodeBackedUpValue(record.Value!, property, value);
}

/** A string is stored in a StringValue, because a long attribute may not replicate to collaborators. */
export function writeField(record: ObjectValue, field: BackupField, property: string, value: unknown): void {
	const name = `${field}_${property}`;
	const existingHolder = record.FindFirstChild(name) as StringValue | undefined;
	if (typeIs(value, "string") || typeIs(value, "EnumItem")) {
		const holder = existingHolder ?? new Instance("StringValue");
		holder.Name = name;
		holder.Value = tostring(value);
		holder.Parent = record;
	} else if (existingHolder !== undefined) existingHolder.Parent = undefined;
	else record.SetAttribute(name, value as AttributeValue | undefined);
}

export function listProperties(record: ObjectValue): string[] {
	const names = [
		...[...record.GetAttributes()].map(([name]) => name),
		...record.GetChildren().map(({ Name }) => Name),
	];
	return names.mapFiltered((name) => name.match("^Original_(.+)")[0] as string | undefined);
}

export function isFieldEqual(record: ObjectValue, field: BackupField, property: string, value: unknown): boolean {
	return isApproximatelyEqual(readField(record, field, property), value);
}

function writeReferencePose(reference: ObjectValue, part: BasePart | undefined): void {
	reference.SetAttribute(REFERENCE_CFRAME_ATTRIBUTE, part?.CFrame);
	reference.SetAttribute(REFERENCE_WIDTH_ATTRIBUTE, part?.Size.X);
}

export function setReferencePart(record: ObjectValue, part: BasePart | undefined): void {
	const existingReference = record.FindFirstChild(REFERENCE_PART_NAME) as ObjectValue | undefined;
	if (existingReference?.Value === part) return;
	const reference = existingReference ?? new Instance("ObjectValue");
	reference.Name = REFERENCE_PART_NAME;
	reference.Value = part;
	writeReferencePose(reference, part);
	reference.Parent = record;
}

/**
 * If the instance has moved together with its reference part, their Model was moved or scaled, and the original CFrame
 * moves equally. It may have shown the value of any preview in `getIndex()`. Returns whether it moved.
 */
export function followReferencePart(
	record: ObjectValue,
	getIndex: () => BackupIndex,
	canFollow = (_part: BasePart): boolean => true,
): boolean {
	const reference = record.FindFirstChild(REFERENCE_PART_NAME) as ObjectValue | undefined;
	const part = reference?.Value as BasePart | undefined;
	if (reference === undefined || part === undefined) return false;
	const previousCFrame = reference.GetAttribute(REFERENCE_CFRAME_ATTRIBUTE) as CFrame;
	const scale = part.Size.X / (reference.GetAttribute(REFERENCE_WIDTH_ATTRIBUTE) as number);
	if (scale === 1 && isApproximatelyEqual(part.CFrame, previousCFrame)) return false;
	writeReferencePose(reference, part);
	const object = record.Value!;
	const property = object.IsA("Model") ? "WorldPivot" : "CFrame";
	const originalValue = readField(record, "Original", property) as CFrame | undefined;
	if (originalValue === undefined || !canFollow(part)) return false;
	const transform = createSimilarity(previousCFrame, part.CFrame, scale);
	const value = readStoredProperty(object, property) as CFrame;
	const previousValue = applySimilarity(invertSimilarity(transform), value);
	if (getIndex().findSourceRecord(object, property, previousValue) === undefined) return false;
	writeField(record, "Original", property, applySimilarity(transform, originalValue));
	writeField(record, isFieldEqual(record, "Edited", property, previousValue) ? "Edited" : "Applied", property, value);
	return true;
}

/** The records of all previews, by instance. A value that none of them has was set by someone who edited the place. */
export class BackupIndex {
	private readonly recordsByObject = new Map<Instance, ObjectValue[]>();

	/** Where records disagree, those in `preferredRecords` take precedence. */
	constructor(preferredRecords: readonly ObjectValue[] = []) {
		for (const record of [...preferredRecords, ...listRecords(listBackupFolders())]) {
			const records = this.recordsByObject.get(record.Value!) ?? [];
			if (!records.includes(record)) records.push(record);
			this.recordsByObject.set(record.Value!, records);
		}
	}

	getRecords(object: Instance): readonly ObjectValue[] {
		return this.recordsByObject.get(object) ?? [];
	}

	findRecord(object: Instance, field: BackupField, property: string, value: unknown): ObjectValue | undefined {
		return this.getRecords(object).find((record) => isFieldEqual(record, field, property, value));
	}

	/** Returns the record of a preview that applied `value`, or that has it as an unkeyed change. */
	findSourceRecord(object: Instance, property: string, value: unknown): ObjectValue | undefined {
		return (
			this.findRecord(object, "Edited", property, value) ?? this.findRecord(object, "Applied", property, value)
		);
	}

	/** Returns the property's value without any preview's tracks or unkeyed changes. */
	getRestValue(object: Instance, property: string): unknown {
		const value = readStoredProperty(object, property);
		const record = this.findSourceRecord(object, property, value);
		return record === undefined ? value : readField(record, "Original", property);
	}

	/** Returns the value that the property would have if no preview were open. */
	getPlaceValue(object: Instance, property: string): unknown {
		const value = readStoredProperty(object, property);
		const record = this.findRecord(object, "Applied", property, value);
		if (record === undefined || this.findRecord(object, "Edited", property, value) !== undefined) return value;
		const editingRecord = this.getRecords(object).find(
			(other) => readField(other, "Edited", property) !== undefined,
		);
		return readField(editingRecord ?? record, editingRecord === undefined ? "Original" : "Edited", property);
	}

	/**
	 * Makes `value` the place's own value in every preview's backup. `Applied` is left to each record's preview, whose
	 * next write may already be replicating.
	 */
	commitValue(object: Instance, property: string, value: unknown): void {
		for (const record of this.getRecords(object)) {
			if (readField(record, "Original", property) === undefined) continue;
			writeField(record, "Original", property, value);
			writeField(record, "Edited", property, undefined);
		}
	}
}
