// Serializes a captured plot to rows, over several frames.
import type { CapturedInstance } from "./capture";
import type { Catalog, ReferenceClone } from "./catalog";
import { getPlacementProperty, PropertyDiff, recordAttributesAndTags, recordRemovedAttributesAndTags } from "./edits";
import { asPropertyTable, ITEM_ATTRIBUTE, NO_ROW_INDEX, PIECE_ATTRIBUTE, InstanceRow } from "./format";
import { createInstanceRow, createSubstituteRow, readHeldEdits, recordPivot } from "./instance-row";
import { getLinkNames, readLink } from "./links";
import { createPathGenerator, escapeName, ExternalPaths } from "./paths";
import { SkipReport } from "./skip-report";
import { encodeString } from "./values";
import { LINK_COST, spendWorkBudget } from "./work-budget";

/** The loaded plot that is being saved. */
export interface SerializerContext {
	origin: CFrame;
	catalog: Catalog;
	isStartupInstance: (instance: Instance) => boolean;
}

/** A clone of a catalog item. */
interface ItemClone {
	root: InstanceNode;
	/** The prefix of the `PIECE_ATTRIBUTE` values of its pieces. */
	markerPrefix: string;
	/** Nil if the item is not in the catalog. */
	referenceClone?: ReferenceClone;
	/** The inverse of the pivot of `root`. */
	inversePivot: CFrame;
	/** The pieces of `referenceClone` that have been matched to an instance on the plot. */
	matchedOriginals: Set<Instance>;
}

/** An instance on the plot. A piece of a catalog item gets a row only if it differs from its original or is referenced. */
interface InstanceNode {
	captured: CapturedInstance;
	rowIndex?: number;
	/** The nearest catalog item that the instance is, or is a descendant of. */
	clone?: ItemClone;
	/** The corresponding instance of the item's reference clone. */
	original?: Instance;
	path?: string;
	/** Whether it is in a separately scaled Model, or was moved out of a Model that may be. Loading scales all descendants of such a Model. */
	isInScaledModel?: boolean;
}

function hasSameShape(instance: Instance, original: Instance): boolean {
	return (
		instance.ClassName === original.ClassName &&
		(!instance.IsA("MeshPart") || instance.MeshId === (original as MeshPart).MeshId)
	);
}

function containsNonScript({ children }: CapturedInstance): boolean {
	return children.some((child) => !child.instance.IsA("LuaSourceContainer") || containsNonScript(child));
}

class PlotSerializer {
	readonly rows: InstanceRow[] = [];
	readonly report = new SkipReport();
	readonly nodes: InstanceNode[] = [];
	/** The instances that will be restored, and that a link can therefore reference. */
	private readonly nodeByInstance = new Map<unknown, InstanceNode>();

	constructor(
		private readonly context: SerializerContext,
		private readonly externalPaths: ExternalPaths,
	) {}

	visitChildren(parent: InstanceNode): void {
		const { clone } = parent;
		const getNextPath = parent.path === undefined ? undefined : createPathGenerator(parent.path);
		for (const captured of parent.captured.children) {
			spendWorkBudget(1);
			const node: InstanceNode = { captured, clone };
			const isStored =
				(clone !== undefined && this.tryAddPiece(node, parent, getNextPath?.(captured.instance))) ||
				this.tryAddItem(node, parent) ||
				this.tryAddRow(
					node,
					parent,
					createInstanceRow(captured, this.context.origin, this.context.catalog, this.report),
				);
			if (isStored) this.nodeByInstance.set(captured.instance, node);
			// A substitute replaces an omitted instance, so that its descendants are kept.
			if (
				isStored ||
				(containsNonScript(captured) &&
					this.tryAddRow(node, parent, createSubstituteRow(captured, this.context.origin)))
			)
				this.nodes.push(node);
		}
	}

	/** Call it after every instance has been visited. */
	addLinksAndRemovals(node: InstanceNode): void {
		const { captured, original, clone } = node;
		if (clone?.root === node && clone.referenceClone !== undefined)
			this.recordRemovedPieces(clone, clone.referenceClone);
		const isPlaceholder = original === undefined && node.path !== undefined;
		if (isPlaceholder || !this.nodeByInstance.has(captured.instance)) return;
		for (const name of getLinkNames(captured)) this.addLink(node, name);
	}

	private addLink(node: InstanceNode, name: string): void {
		const { captured, original, clone } = node;
		const [target, originalTarget] = [readLink(captured.instance, name), original && readLink(original, name)];
		if (target === originalTarget) return;
		const targetNode = target === undefined ? undefined : this.nodeByInstance.get(target);
		if (targetNode?.clone === clone && originalTarget !== undefined && targetNode?.original === originalTarget)
			return;
		// A weld or a Model may still reference an instance after its removal.
		const isExternal = targetNode === undefined && typeIs(target, "Instance") && target.Parent !== undefined;
		const path = isExternal ? this.externalPaths.getPath(target) : undefined;
		if (isExternal && path === undefined) this.report.recordSkip(`the link ${name} of ${captured.instance.Name}`);
		if (targetNode === undefined && path === undefined && originalTarget === undefined) return;
		const row = this.rows[this.ensureRowIndex(node)!];
		if (path !== undefined) (row.e ??= {})[name] = path;
		else (row.r ??= {})[name] = targetNode === undefined ? NO_ROW_INDEX : this.ensureRowIndex(targetNode)!;
	}

	/** Adds a row for a piece that has none yet. Returns nil for the plot's container. */
	private ensureRowIndex(node: InstanceNode): number | undefined {
		if (node.rowIndex === undefined && node.path !== undefined) this.addPieceRow(node, {});
		return node.rowIndex;
	}

	private addPieceRow(node: InstanceNode, edits: Partial<InstanceRow>): void {
		const className = node.captured.instance.IsA("BasePart") ? "Part" : "Folder";
		node.rowIndex = this.rows.push({ ...edits, c: className, k: node.path, i: node.clone!.root.rowIndex }) - 1;
	}

	/** Matches a piece to its original by its marker, or else by its position in the item. Returns false if it has no original. */
	private tryAddPiece(node: InstanceNode, parent: InstanceNode, positionalPath: string | undefined): boolean {
		const { instance, attributes } = node.captured;
		const { root, markerPrefix, referenceClone, matchedOriginals } = node.clone!;
		const pieceMarker = attributes.get(PIECE_ATTRIBUTE);
		const hasMarker =
			typeIs(pieceMarker, "string") && pieceMarker.sub(1, markerPrefix.size() + 1) === `${markerPrefix}/`;
		const path = hasMarker
			? pieceMarker.sub(markerPrefix.size() + 1)
			: pieceMarker === undefined
				? positionalPath
				: undefined;
		if (path === undefined) return false;
		const heldEdits = hasMarker ? readHeldEdits(node.captured) : undefined;
		if (heldEdits !== undefined || (hasMarker && referenceClone === undefined)) {
			node.path = path;
			if (heldEdits === undefined)
				this.report.recordLoss(
					`any change inside ${root.captured.instance.Name}, which is no longer in the catalog`,
				);
			else
				this.addPieceRow(node, {
					...heldEdits,
					up: heldEdits.up === undefined ? undefined : this.ensureRowIndex(parent),
				});
			return true;
		}
		const original = referenceClone?.pieces.get(path);
		if (original === undefined || matchedOriginals.has(original) || !hasSameShape(instance, original)) return false;
		// A clone of another item may have replaced a piece of the same name.
		if (!hasMarker && attributes.get(ITEM_ATTRIBUTE) !== original.GetAttribute(ITEM_ATTRIBUTE)) return false;
		matchedOriginals.add(original);
		[node.original, node.path] = [original, path];
		const edits = this.diffPiece(node, parent, original);
		if (next(edits)[0] !== undefined) this.addPieceRow(node, edits);
		return true;
	}

	private diffPiece(node: InstanceNode, parent: InstanceNode, original: Instance): Partial<InstanceRow> {
		const { captured, clone } = node;
		const { instance, scale, values } = captured;
		const isScaled = scale !== undefined && math.abs(scale / (original as Model).GetScale() - 1) > 1e-5;
		const isReparented = parent.original !== original.Parent;
		const hasLeftModel = isReparented && original.FindFirstAncestorWhichIsA("Model")?.Parent !== undefined;
		node.isInScaledModel = isScaled || hasLeftModel || parent.isInScaledModel === true;
		const propertyDiff = new PropertyDiff(captured, node.isInScaledModel ? "Scaled" : "Approximate", this.report);
		propertyDiff.compareProperties(original);
		const placementProperty = getPlacementProperty(instance);
		if (placementProperty !== undefined)
			propertyDiff.compareProperty(
				placementProperty,
				clone!.inversePivot.mul((values ?? asPropertyTable(instance))[placementProperty] as CFrame),
				clone!.referenceClone!.inversePivot.mul(asPropertyTable(original)[placementProperty] as CFrame),
			);
		const edits: Partial<InstanceRow> = {
			n: instance.Name === original.Name ? undefined : encodeString(instance.Name),
			up: isReparented ? this.ensureRowIndex(parent) : undefined,
			s: node.isInScaledModel ? scale : undefined,
			x: propertyDiff.changedValues,
		};
		recordAttributesAndTags(captured, edits, this.report, original);
		recordRemovedAttributesAndTags(captured, original, edits);
		return edits;
	}

	/** Completes `row` with the fields that every instance has, and adds it. Returns false if `row` is nil. */
	private tryAddRow(node: InstanceNode, parent: InstanceNode, row: InstanceRow | undefined): boolean {
		if (row === undefined) return false;
		const { instance } = node.captured;
		if (instance.Name !== row.c) row.n = encodeString(instance.Name);
		if (this.context.isStartupInstance(instance)) row.g = true;
		row.up = this.ensureRowIndex(parent);
		recordAttributesAndTags(node.captured, row, this.report);
		node.rowIndex = this.rows.push(row) - 1;
		return true;
	}

	/** Returns false unless the instance is a clone of a catalog item. */
	private tryAddItem(node: InstanceNode, parent: InstanceNode): boolean {
		const { captured } = node;
		const { instance, pivot, scale = 1 } = captured;
		const itemName = captured.attributes.get(ITEM_ATTRIBUTE);
		if (pivot === undefined || !typeIs(itemName, "string")) return false;
		const heldEdits = readHeldEdits(captured);
		// A placeholder remains one, even if its item has been added to the catalog since.
		const referenceClone =
			heldEdits === undefined ? this.context.catalog.getReferenceClone(itemName, scale) : undefined;
		const original = referenceClone?.root;
		if (original !== undefined && !hasSameShape(instance, original)) {
			// It is stored like any other instance, and a row with a pivot and this attribute would be loaded as the item.
			if (captured.scale !== undefined) captured.attributes.delete(ITEM_ATTRIBUTE);
			return false;
		}
		const row: InstanceRow = { ...heldEdits, c: instance.IsA("BasePart") ? "Part" : "Model" };
		recordPivot(captured, row, this.context.origin);
		if (original !== undefined) {
			row.x = new PropertyDiff(captured, "Approximate", this.report).compareProperties(original).changedValues;
			recordRemovedAttributesAndTags(captured, original, row);
		}
		const [markerPrefix, inversePivot] = [escapeName(itemName), pivot.Inverse()];
		node.clone = { root: node, markerPrefix, inversePivot, referenceClone, matchedOriginals: new Set() };
		[node.original, node.path] = [original, ""];
		return this.tryAddRow(node, parent, row);
	}

	private recordRemovedPieces({ root, matchedOriginals }: ItemClone, referenceClone: ReferenceClone): void {
		const row = this.rows[root.rowIndex!];
		for (const [path, original] of referenceClone.pieces) {
			const isTopmost = original.Parent === referenceClone.root || matchedOriginals.has(original.Parent!);
			if (isTopmost && !matchedOriginals.has(original)) (row.gone ??= []).push(path);
		}
		row.gone?.sort();
	}
}

/** Yields. `root` is the plot's container. */
export function serializePlot(
	root: CapturedInstance,
	context: SerializerContext,
): { rows: InstanceRow[]; report: SkipReport } {
	const serializer = new PlotSerializer(context, new ExternalPaths(root.instance));
	const { rows, nodes, report } = serializer;
	context.catalog.evictUnusedReferences();
	serializer.visitChildren({ captured: root });
	// The array grows during the loop. A breadth-first traversal cannot overflow the stack on deep nesting.
	for (let index = 0; index < nodes.size(); index++) serializer.visitChildren(nodes[index]);
	for (const node of nodes) {
		spendWorkBudget(LINK_COST);
		serializer.addLinksAndRemovals(node);
	}
	return { rows, report };
}
