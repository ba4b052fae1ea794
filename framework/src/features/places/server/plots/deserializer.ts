// Creates the instances of a plot, from its rows or from the template. It does not modify the currently loaded plot.
import { HttpService } from "@rbxts/services";

import { warnOnce } from "../../../../core/logger";
import { Catalog, getPiecesByPath } from "./catalog";
import { applyEdits, applyProperties, trySetProperty } from "./edits";
import {
	HELD_EDITS_ATTRIBUTE,
	InstanceRow,
	isReservedAttribute,
	ITEM_ATTRIBUTE,
	NO_ROW_INDEX,
	PIECE_ATTRIBUTE,
} from "./format";
import { writeLink } from "./links";
import { MeshLoader } from "./mesh-loader";
import { escapeName, ExternalPaths } from "./paths";
import { getClassProperties } from "./properties";
import { decodeValue } from "./values";
import { CLONE_COST, LINK_COST, spendWorkBudget } from "./work-budget";
import type { PersonalPlace } from "../../types";

/** The instances of a plot, before they are added to its container. */
export interface PlotInstances {
	topLevelInstances: Instance[];
	/** The instances whose rows have the field `g`. */
	startupInstances: Instance[];
	/** The origin for which their world-space properties were set. See world-space.ts. */
	sourceOrigin: CFrame;
}

/** A clone of a catalog item, or its placeholder. */
interface ItemClone {
	name: string;
	pivot: CFrame;
	/** By path. They are indexed only for an item with edits. */
	pieces?: Map<string, Instance>;
}

function applyNameAttributesAndTags(instance: Instance, row: InstanceRow): void {
	if (row.n !== undefined) instance.Name = decodeValue(row.n) as string;
	for (const [name, stored] of pairs(row.a ?? {})) instance.SetAttribute(name, decodeValue(stored) as AttributeValue);
	for (const tag of row.t ?? []) instance.AddTag(decodeValue(tag) as string);
}

/** Returns a clone of `source` without its children, attributes, tags and links. */
function cloneSource(source: Instance): Instance {
	const clone = source.Clone();
	clone.ClearAllChildren();
	for (const [name] of clone.GetAttributes()) if (!isReservedAttribute(name)) clone.SetAttribute(name, undefined);
	for (const tag of clone.GetTags()) clone.RemoveTag(tag);
	for (const name of getClassProperties(clone).links) trySetProperty(clone, name, undefined);
	return clone;
}

/** Returns a Folder, or an invisible part at `cframe`. A MeshPart accepts every child that another part does. */
function createPlaceholder(cframe: CFrame | undefined): Instance {
	if (cframe === undefined) return new Instance("Folder");
	const part = new Instance("MeshPart");
	[part.Anchored, part.Transparency, part.CFrame] = [true, 1, cframe];
	part.CanCollide = part.CanTouch = part.CanQuery = false;
	return part;
}

/** A missing item, piece or source gets a placeholder that serializes to the same row, so it is restored once it exists again. */
class PlotDeserializer {
	readonly instances: Instance[] = [];
	private readonly clonesByRowIndex = new Map<number, ItemClone>();
	private readonly placeholders = new Set<Instance>();

	constructor(
		private readonly origin: CFrame,
		private readonly catalog: Catalog,
		private readonly meshLoader: MeshLoader,
		private readonly externalPaths: ExternalPaths,
	) {}

	addRow(row: InstanceRow): void {
		const instance = row.k === undefined ? this.createInstance(row) : this.applyPieceRow(row, row.k, row.i!);
		// Index the outer item's pieces first. A nested item has markers of its own, which must not be mistaken for them.
		if (row.up !== undefined && this.clonesByRowIndex.has(row.up)) this.getClonePieces(row.up);
		if (row.up !== undefined) instance.Parent = this.instances[row.up];
		this.instances.push(instance);
	}

	/** Call it after all rows are added, because a WeldConstraint fixes the offset that its parts have when they are assigned. */
	applyLinksAndRemovals(row: InstanceRow, index: number): void {
		const { instances } = this;
		if (this.placeholders.has(instances[index])) return;
		for (const [name, targetIndex] of pairs(row.r ?? {}))
			writeLink(instances[index], name, targetIndex === NO_ROW_INDEX ? undefined : instances[targetIndex]);
		for (const [name, path] of pairs(row.e ?? {})) {
			const target = this.externalPaths.findTarget(path);
			if (target === undefined)
				warnOnce(`Showrunner found no ${path} in this place, so a link to it on a plot is nil.`);
			writeLink(instances[index], name, target);
		}
		for (const path of row.gone ?? []) this.getClonePieces(index).get(path)?.Destroy();
		for (const [, piece] of this.clonesByRowIndex.get(index)?.pieces ?? new Map<string, Instance>()) {
			if (!piece.IsA("WeldConstraint") || !piece.Enabled) continue;
			piece.Enabled = false;
			piece.Enabled = true;
		}
	}

	private getClonePieces(index: number): Map<string, Instance> {
		const clone = this.clonesByRowIndex.get(index)!;
		return (clone.pieces ??= getPiecesByPath(this.instances[index], clone.name));
	}

	private createInstance(row: InstanceRow): Instance {
		const { origin } = this;
		const pivot = row.at === undefined ? undefined : origin.mul(decodeValue(row.at) as CFrame);
		const itemName =
			pivot && row.a?.[ITEM_ATTRIBUTE] !== undefined ? decodeValue(row.a[ITEM_ATTRIBUTE]) : undefined;
		const instance = typeIs(itemName, "string")
			? this.cloneItem(row, { name: itemName, pivot: pivot! })
			: row.o !== undefined
				? this.createFromSource(row, row.o)
				: row.m === undefined
					? new Instance(row.c as "Part")
					: this.meshLoader.createPart(row);
		instance.Name = row.c;
		// A plain Model has no children yet, so these calls set its scale and pivot without moving anything.
		if (instance.IsA("Model") && instance.GetScale() !== (row.s ?? 1)) instance.ScaleTo(row.s ?? 1);
		// The properties are of the scaled Model, and ScaleTo would change some of them, such as the Grip of a Tool.
		if (!this.placeholders.has(instance)) {
			applyProperties(instance, row.p, origin);
			applyEdits(instance, row, origin);
		}
		if (pivot !== undefined && instance.IsA("PVInstance")) instance.PivotTo(pivot);
		applyNameAttributesAndTags(instance, row);
		return instance;
	}

	private createFromSource({ c, o, p, at, s }: InstanceRow, marker: string): Instance {
		const source = this.catalog.findSource(marker);
		if (source?.ClassName === c) return cloneSource(source);
		// The source of a Model has only minor state.
		if (at !== undefined) return new Instance(c as "Model");
		warnOnce(
			`Showrunner found no ${c} "${marker.split("|")[0]}" in the template or the catalog of Places.configure, and uses ` +
				"an invisible placeholder on a plot. Restore it under that path.",
		);
		const cframe = p?.CFrame === undefined ? undefined : this.origin.mul(decodeValue(p.CFrame) as CFrame);
		return this.markAsPlaceholder(createPlaceholder(cframe), { c, o, p, s });
	}

	private cloneItem({ c, x, da, dt, gone }: InstanceRow, clone: ItemClone): Instance {
		this.clonesByRowIndex.set(this.instances.size(), clone);
		spendWorkBudget(CLONE_COST * this.catalog.getInstanceCount(clone.name));
		const instance = this.catalog.findItem(clone.name)?.Clone();
		if (instance !== undefined) return instance;
		warnOnce(
			`Showrunner found no "${clone.name}" in the catalog of Places.configure, and uses an invisible ` +
				"placeholder on a plot. Restore the item under that name.",
		);
		clone.pieces = new Map();
		return this.markAsPlaceholder(c === "Part" ? createPlaceholder(clone.pivot) : new Instance("Model"), {
			x,
			da,
			dt,
			gone,
		});
	}

	private applyPieceRow(row: InstanceRow, path: string, itemIndex: number): Instance {
		const { name, pivot } = this.clonesByRowIndex.get(itemIndex)!;
		const piece = this.getClonePieces(itemIndex).get(path);
		if (piece !== undefined) {
			if (row.s !== undefined && piece.IsA("Model")) piece.ScaleTo(row.s);
			applyEdits(piece, row, pivot);
			applyNameAttributesAndTags(piece, row);
			return piece;
		}
		const placeholder = this.markAsPlaceholder(createPlaceholder(row.c === "Part" ? pivot : undefined), {
			...row,
			c: undefined,
			k: undefined,
			i: undefined,
			r: undefined,
		});
		placeholder.SetAttribute(PIECE_ATTRIBUTE, escapeName(name) + path);
		placeholder.Name = "Missing";
		if (row.up === undefined) placeholder.Parent = this.instances[itemIndex];
		return placeholder;
	}

	private markAsPlaceholder<T extends Instance>(placeholder: T, edits: Partial<InstanceRow>): T {
		placeholder.SetAttribute(HELD_EDITS_ATTRIBUTE, HttpService.JSONEncode(edits));
		this.placeholders.add(placeholder);
		return placeholder;
	}
}

/** Yields, and throws if any row cannot be decoded. `savedOrigin` is the encoded origin at which `rows` were saved. */
export function deserializePlot(
	rows: InstanceRow[],
	savedOrigin: string | undefined,
	{ container, origin }: PersonalPlace,
	catalog: Catalog,
): PlotInstances {
	const meshLoader = new MeshLoader();
	meshLoader.loadMeshes(rows);
	const deserializer = new PlotDeserializer(origin, catalog, meshLoader, new ExternalPaths(container));
	const { instances } = deserializer;
	for (const row of rows) {
		spendWorkBudget(1);
		deserializer.addRow(row);
	}
	rows.forEach((row, index) => {
		spendWorkBudget(LINK_COST);
		deserializer.applyLinksAndRemovals(row, index);
	});
	return {
		topLevelInstances: instances.filter((_, index) => rows[index].up === undefined && rows[index].k === undefined),
		startupInstances: instances.filter((_, index) => rows[index].g === true),
		sourceOrigin: savedOrigin === undefined ? origin : (decodeValue(savedOrigin) as CFrame),
	};
}

export function cloneTemplate(template: Folder | Model | undefined, origin: CFrame): PlotInstances {
	if (template === undefined) return { topLevelInstances: [], startupInstances: [], sourceOrigin: origin };
	// The template is cloned as a whole, so that welds between its children are preserved.
	const clone = template.Clone();
	const pivotModel = new Instance("Model");
	clone.Parent = pivotModel;
	const sourceOrigin = template.IsA("Model") ? template.GetPivot() : new CFrame();
	pivotModel.WorldPivot = sourceOrigin;
	pivotModel.PivotTo(origin);
	const topLevelInstances = clone.GetChildren();
	for (const instance of topLevelInstances) instance.Parent = undefined;
	return { topLevelInstances, startupInstances: [], sourceOrigin };
}
