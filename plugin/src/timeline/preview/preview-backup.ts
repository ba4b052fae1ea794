// One preview's backup Folder and its records. They enter the place only once the preview has changed something.
import { ServerStorage, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { BACKUP_FOLDER_NAME, BackupIndex } from "../../../../framework/src/timeline/backup-records";
import { restoreBackups } from "../../../../framework/src/timeline/property-backup";
import { cleanUpAbandonedPreviews, createBackupFolder } from "./ownership";

const REVISION_ATTRIBUTE = "Revision";

/** Makes the preview that owns `record` rebuild, also in a collaborator's Studio. */
export function invalidateRecord(record: ObjectValue): void {
	record.SetAttribute(REVISION_ATTRIBUTE, ((record.GetAttribute(REVISION_ATTRIBUTE) as number | undefined) ?? 0) + 1);
}

export class PreviewBackup {
	readonly recordsByObject = new Map<Instance, ObjectValue>();
	private readonly publishedRecords = new Set<ObjectValue>();
	private readonly trove = new Trove();
	private folder?: Folder;

	/** `onFolderRemoved` is called when another preview has closed, or when this one's Folder was removed. */
	constructor(
		onFolderRemoved: () => void,
		private readonly onRecordInvalidated: () => void,
	) {
		this.trove.connect(ServerStorage.ChildRemoved, ({ Name }) => Name === BACKUP_FOLDER_NAME && onFolderRemoved());
		cleanUpAbandonedPreviews();
	}

	createRecord(object: Instance): ObjectValue {
		const record = new Instance("ObjectValue");
		record.Name = object.Name;
		record.Value = object;
		this.trove.connect(record.GetAttributeChangedSignal(REVISION_ATTRIBUTE), this.onRecordInvalidated);
		this.recordsByObject.set(object, record);
		return record;
	}

	createIndex(): BackupIndex {
		return new BackupIndex(this.listRecords());
	}

	/** Returns the Folder, which is in the place from now on. */
	publishFolder(): Folder {
		if (this.folder?.Parent === ServerStorage) return this.folder;
		// The user or a collaborator may have removed the previous Folder, whose contents are still needed.
		const folder = createBackupFolder();
		for (const child of this.folder?.GetChildren() ?? []) child.Parent = folder;
		folder.Parent = ServerStorage;
		this.folder = folder;
		return folder;
	}

	publishRecord(record: ObjectValue): void {
		const folder = this.publishFolder();
		this.publishedRecords.add(record);
		// The assignment throws for a destroyed record, which still holds its attributes.
		if (record.Parent !== folder) pcall(() => (record.Parent = folder));
	}

	/** Returns the Folder to the place if it was removed. */
	republishFolder(): void {
		if (this.folder !== undefined) this.publishFolder();
	}

	/** Returns a part that no preview moves, in the nearest Model that contains both it and `target`. */
	findReferencePart(target: Instance): BasePart | undefined {
		const connectedParts = new Set(target.IsA("BasePart") ? target.GetConnectedParts(true) : []);
		const isReference = (instance: Instance): instance is BasePart =>
			instance.IsA("BasePart") && !this.recordsByObject.has(instance) && !connectedParts.has(instance);
		for (
			let model = target.FindFirstAncestorOfClass("Model");
			model !== undefined && model !== Workspace;
			model = model.FindFirstAncestorOfClass("Model")
		) {
			const part = model.GetChildren().find(isReference) ?? model.GetDescendants().find(isReference);
			if (part !== undefined) return part;
		}
		return undefined;
	}

	close(): void {
		this.trove.clean();
		if (this.folder !== undefined) restoreBackups([this.publishFolder()], [...this.publishedRecords]);
		cleanUpAbandonedPreviews();
	}

	private listRecords(): ObjectValue[] {
		return [...this.recordsByObject].map(([, record]) => record);
	}
}
