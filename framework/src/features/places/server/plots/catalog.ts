// The catalog of prefabricated items. Attributes mark each item and its pieces, so that a clone can be compared with its item.
import { spawnDetached } from "../../../../core/spawn-detached";
import { warnOnce } from "../../../../core/logger";
import { ITEM_ATTRIBUTE, PIECE_ATTRIBUTE } from "./format";
import { escapeName, visitPaths } from "./paths";
import type { TemplateSources } from "./sources";

/** An unmodified clone of a catalog item, against which the clones on a plot are compared. */
export interface ReferenceClone {
	root: PVInstance;
	/** The inverse of the pivot of `root`. */
	inversePivot: CFrame;
	/** The descendants of `root`, by path. */
	pieces: Map<string, Instance>;
}

/** Returns the pieces of an unmodified clone, by path. */
export function getPiecesByPath(clone: Instance, itemName: string): Map<string, Instance> {
	const pieces = new Map<string, Instance>();
	const pathStartIndex = escapeName(itemName).size() + 1;
	for (const piece of clone.GetDescendants()) {
		const pieceMarker = piece.GetAttribute(PIECE_ATTRIBUTE);
		if (typeIs(pieceMarker, "string")) pieces.set(pieceMarker.sub(pathStartIndex), piece);
	}
	return pieces;
}

export class Catalog {
	private items = new Map<string, PVInstance>();
	/** A two-generation cache by scale and name: the entries used since the last `evictUnusedReferences`, and those used before it. */
	private recentReferences = new Map<string, ReferenceClone>();
	private olderReferences = new Map<string, ReferenceClone>();
	private piecesByMarker = new Map<string, Instance>();
	private instanceCountsByName = new Map<string, number>();
	private isStale = false;

	constructor(
		private readonly folder: Instance | undefined,
		readonly templateSources: TemplateSources,
	) {
		if (folder === undefined) return;
		this.scanFolder();
		const scheduleRescan = (): void => {
			if (!this.isStale) task.defer(() => this.isStale && this.scanFolder());
			this.isStale = true;
		};
		spawnDetached(() => {
			folder.DescendantAdded.Connect(scheduleRescan);
			folder.DescendantRemoving.Connect(scheduleRescan);
		});
	}

	findItem(name: string): PVInstance | undefined {
		if (this.isStale) this.scanFolder();
		return this.items.get(name);
	}

	/** Returns the number of instances in an item, or 1 if it is missing. */
	getInstanceCount(name: string): number {
		return this.instanceCountsByName.get(name) ?? 1;
	}

	/** Returns the instance of the catalog or of the template that has `marker`. */
	findSource(marker: string): Instance | undefined {
		if (this.isStale) this.scanFolder();
		return this.piecesByMarker.get(marker) ?? this.templateSources.findSource(marker);
	}

	getReferenceClone(name: string, scale: number): ReferenceClone | undefined {
		const catalogItem = this.findItem(name);
		const key = `${scale} ${name}`;
		let referenceClone = this.recentReferences.get(key) ?? this.olderReferences.get(key);
		if (referenceClone === undefined) {
			const root = catalogItem?.Clone();
			if (root === undefined) return undefined;
			if (root.IsA("Model") && root.GetScale() !== scale) root.ScaleTo(scale);
			referenceClone = { root, inversePivot: root.GetPivot().Inverse(), pieces: getPiecesByPath(root, name) };
		}
		this.recentReferences.set(key, referenceClone);
		return referenceClone;
	}

	/** Evicts the reference clones that were not requested since the previous call. */
	evictUnusedReferences(): void {
		[this.olderReferences, this.recentReferences] = [this.recentReferences, new Map()];
	}

	private scanFolder(): void {
		this.isStale = false;
		[this.items, this.olderReferences, this.recentReferences] = [new Map(), new Map(), new Map()];
		[this.piecesByMarker, this.instanceCountsByName] = [new Map(), new Map()];
		// Breadth-first, so that an item in a nested Folder never takes the name of a shallower one.
		const entries = this.folder!.GetChildren();
		for (let index = 0; index < entries.size(); index++) {
			const entry = entries[index];
			if (entry.IsA("Folder")) for (const child of entry.GetChildren()) entries.push(child);
			else this.registerItem(entry);
		}
	}

	private registerItem(item: Instance): void {
		const duplicate = this.items.get(item.Name);
		if (item.IsA("PVInstance") && item.Archivable && duplicate === undefined) {
			this.items.set(item.Name, item);
			item.SetAttribute(ITEM_ATTRIBUTE, item.Name);
			let instanceCount = 1;
			visitPaths(item, escapeName(item.Name), (piece, marker) => {
				piece.SetAttribute(PIECE_ATTRIBUTE, marker);
				this.piecesByMarker.set(marker, piece);
				instanceCount++;
			});
			this.instanceCountsByName.set(item.Name, instanceCount);
			return;
		}
		// The instance may be a copy of an item. With that attribute, its clones would be stored as that item.
		item.SetAttribute(ITEM_ATTRIBUTE, undefined);
		const hint = !item.IsA("PVInstance")
			? `It is a ${item.ClassName}. Put it into a Model, or move it out`
			: !item.Archivable
				? "It cannot be cloned. Set its Archivable property to true"
				: `${duplicate!.GetFullName()} has that name already. Rename one`;
		warnOnce(`Showrunner does not use ${item.GetFullName()} in the catalog of Places.configure. ${hint}.`);
	}
}
