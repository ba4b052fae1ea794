// An instance with state that scripts cannot set, such as a union's geometry, is restored by cloning its source: the
// instance of the template or of the catalog that it was cloned from. Its `PIECE_ATTRIBUTE` identifies the source.
import { PIECE_ATTRIBUTE, TEMPLATE_MARKER_PREFIX } from "./format";
import { visitPaths } from "./paths";
import { getClassProperties, readProperty } from "./properties";
import { encodeValue, isSameValue } from "./values";
import { LINK_COST, spendWorkBudget } from "./work-budget";

/** "Required": it cannot be restored without a source. "Preferred": a new instance would differ only in minor state. */
export type SourceNeed = "Required" | "Preferred" | undefined;

/** The classes whose contents scripts cannot read, with their subclasses. */
const OPAQUE_CLASSES: Record<string, SourceNeed> = {
	PartOperation: "Required",
	LuaSourceContainer: "Required",
	TerrainRegion: "Required",
	AnimationRigData: "Preferred",
	MaterialVariant: "Preferred",
	TerrainDetail: "Preferred",
	ValueCurve: "Preferred",
};
/** Read-only properties that are deprecated, or that are only hints for the renderer. */
const MINOR_PROPERTIES = new Set(["LevelOfDetail", "CollisionType", "ShrinkFactor"]);

const needsByClass = new Map<string, { need: SourceNeed }>();

function getClassNeed(sample: Instance): SourceNeed {
	let entry = needsByClass.get(sample.ClassName);
	if (entry !== undefined) return entry.need;
	needsByClass.set(sample.ClassName, (entry = { need: undefined }));
	for (const [className, need] of pairs(OPAQUE_CLASSES))
		if (sample.IsA(className as keyof Instances)) entry.need = need;
	if (getClassProperties(sample).defaults === undefined) entry.need = "Required";
	return entry.need;
}

export function getSourceNeed(instance: Instance): SourceNeed {
	let need = getClassNeed(instance);
	if (need === "Required") return need;
	const { readOnly, defaults } = getClassProperties(instance);
	for (const name of readOnly) {
		if (isSameValue(readProperty(instance, name), defaults![name])) continue;
		if (!MINOR_PROPERTIES.has(name)) return "Required";
		need = "Preferred";
	}
	// Only a clone has the Capabilities of a sandbox.
	return defaults!.Sandboxed !== undefined && instance.Sandboxed ? "Preferred" : need;
}

/** Returns whether `instance` still has the read-only state of `source`. SubstituteGeometry, for example, changes it. */
export function matchesSource(instance: Instance, source: Instance): boolean {
	return (
		instance.ClassName === source.ClassName &&
		getClassProperties(instance).readOnly.every((name) =>
			isSameValue(readProperty(instance, name), readProperty(source, name)),
		)
	);
}

/** Identifies an instance of the template after it has been renamed or moved. It is empty if nothing distinguishes it. */
function getFingerprint(instance: Instance): string {
	if (!instance.IsA("BasePart") && !instance.IsA("SurfaceAppearance")) return "";
	const values = getClassProperties(instance).readOnly.map((name) =>
		tostring(encodeValue(readProperty(instance, name))),
	);
	if (instance.IsA("BasePart")) values.push(encodeValue(instance.Size) as string);
	return values.join(" ");
}

/** The sources in the template. A marker is the prefix, the path, "|" and the fingerprint. */
export class TemplateSources {
	private sourcesByKey = new Map<string, Instance>();

	constructor(readonly template: Folder | Model | undefined) {}

	/** Yields. Marks and indexes the instances that need a source. A marker of the catalog is kept. */
	scanTemplate(): void {
		const sourcesByKey = new Map<string, Instance>();
		if (this.template === undefined) return;
		visitPaths(this.template, TEMPLATE_MARKER_PREFIX, (instance, path) => {
			spendWorkBudget(LINK_COST);
			if (getSourceNeed(instance) === undefined) return;
			const fingerprint = getFingerprint(instance);
			const marker = (instance.GetAttribute(PIECE_ATTRIBUTE) as string | undefined) ?? `${path}|${fingerprint}`;
			instance.SetAttribute(PIECE_ATTRIBUTE, marker);
			for (const key of [marker, fingerprint, path]) if (!sourcesByKey.has(key)) sourcesByKey.set(key, instance);
		});
		sourcesByKey.delete("");
		this.sourcesByKey = sourcesByKey;
	}

	findSource(marker: string): Instance | undefined {
		const [path, fingerprint] = marker.match("^([^|]*)|?(.*)$") as LuaTuple<[string, string]>;
		return this.sourcesByKey.get(marker) ?? this.sourcesByKey.get(fingerprint) ?? this.sourcesByKey.get(path);
	}
}
