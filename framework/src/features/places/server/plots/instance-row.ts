// Serializes an instance that is neither a catalog item nor a piece of one.
import { HttpService } from "@rbxts/services";

import type { CapturedInstance } from "./capture";
import type { Catalog } from "./catalog";
import { getPlacementProperty, PropertyDiff } from "./edits";
import { asPropertyTable, HELD_EDITS_ATTRIBUTE, InstanceRow, PIECE_ATTRIBUTE } from "./format";
import { recordMesh } from "./mesh-loader";
import type { SkipReport } from "./skip-report";
import { getSourceNeed, matchesSource } from "./sources";
import { encodeValue } from "./values";

/** Returns the fields that a placeholder holds for an item, a piece or a source that is missing. */
export function readHeldEdits({ attributes }: CapturedInstance): Partial<InstanceRow> | undefined {
	const heldEdits = attributes.get(HELD_EDITS_ATTRIBUTE);
	return typeIs(heldEdits, "string") ? (HttpService.JSONDecode(heldEdits) as Partial<InstanceRow>) : undefined;
}

/** Records the pivot and the scale of a Model or a catalog item. */
export function recordPivot({ pivot, scale }: CapturedInstance, row: InstanceRow, origin: CFrame): void {
	row.at = encodeValue(origin.ToObjectSpace(pivot!)) as string;
	if (scale !== 1) row.s = scale;
}

/** Returns the row of a Folder, or for a part that of an invisible MeshPart, which accepts every child that a part does. */
export function createSubstituteRow({ instance, values }: CapturedInstance, origin: CFrame): InstanceRow {
	if (!instance.IsA("BasePart")) return { c: "Folder" };
	const [cframe, size] = [encodeValue(origin.ToObjectSpace(values!.CFrame as CFrame))!, encodeValue(values!.Size)!];
	return {
		c: "MeshPart",
		p: { CFrame: cframe, Size: size, Anchored: true, CanCollide: false, Transparency: encodeValue(1)! },
	};
}

/** Returns the row without its name, parent, attributes, tags and links, or nil if the instance cannot be restored. */
export function createInstanceRow(
	captured: CapturedInstance,
	origin: CFrame,
	catalog: Catalog,
	report: SkipReport,
): InstanceRow | undefined {
	const { instance, attributes, values } = captured;
	const heldEdits = readHeldEdits(captured);
	if (heldEdits?.o !== undefined) return heldEdits as InstanceRow;
	const [need, marker] = [getSourceNeed(instance), attributes.get(PIECE_ATTRIBUTE)];
	const candidate = need !== undefined && typeIs(marker, "string") ? catalog.findSource(marker) : undefined;
	const source = candidate !== undefined && matchesSource(instance, candidate) ? candidate : undefined;
	if (source === undefined && need === "Required") {
		const description = `the ${instance.ClassName} ${instance.Name}`;
		if (instance.IsA("LuaSourceContainer")) report.recordSkip(description);
		else report.recordLoss(description);
		return undefined;
	}
	const row: InstanceRow = { c: instance.ClassName, o: source && (marker as string) };
	const propertyDiff = new PropertyDiff(captured, "Exact", report).compareProperties(source);
	if (captured.scale !== undefined) recordPivot(captured, row, origin);
	else if (getPlacementProperty(instance) !== undefined) {
		const cframe = (values ?? asPropertyTable(instance)).CFrame as CFrame;
		propertyDiff.compareProperty("CFrame", origin.ToObjectSpace(cframe), undefined);
	}
	// The initial Size of a MeshPart depends on its mesh, and that of a source can change.
	if (instance.IsA("TriangleMeshPart")) propertyDiff.compareProperty("Size", values!.Size, undefined);
	if (instance.IsA("MeshPart")) recordMesh(instance, row, report);
	row.p = propertyDiff.changedValues;
	return row;
}
