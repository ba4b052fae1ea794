// Assembles one track, or the settings, from the StringValues that have its id.
import { joinLayerParts, Layer } from "./layer";
import { MergedTrack, mergeLayers } from "./merge";
import type { PropertyKey, PropertyTrack, TimelineSettings, Track } from "./types";

export interface LayerSource {
	readonly stringValue: StringValue;
	readonly folder: Instance;
	readonly layer: Layer;
}

export interface StoredLayer {
	readonly layer: Layer;
	/** Several only for the parts of a version 1 track. */
	readonly stringValues: readonly StringValue[];
}

export interface StoredTrack {
	readonly sources: readonly LayerSource[];
	readonly layers: readonly StoredLayer[];
	readonly merged: MergedTrack;
	/** Nil for the settings, and if all keys were deleted. */
	readonly track?: Track;
	readonly settings?: TimelineSettings;
}

/** Child order may differ between machines, and this order does not. */
function isSourceBefore(a: LayerSource, b: LayerSource): boolean {
	if (a.layer.partNumber !== b.layer.partNumber) return a.layer.partNumber < b.layer.partNumber;
	const [nameA, nameB] = [a.stringValue.Name, b.stringValue.Name];
	return nameA !== nameB ? nameA < nameB : a.stringValue.Value < b.stringValue.Value;
}

function formatSameIdCause(a: LayerSource, b: LayerSource): string {
	return `${a.stringValue.Name} and ${b.stringValue.Name} have the same "id"`;
}

/** Returns the reason why these version 1 parts do not form one track, or nil if they do. */
function findPartMismatch(parts: readonly LayerSource[]): string | undefined {
	const { partCount } = parts[0].layer;
	if (parts.size() > partCount) return formatSameIdCause(parts[0], parts[partCount]);
	for (const index of $range(0, partCount - 1)) {
		const part: LayerSource | undefined = parts[index];
		if (part?.layer.partNumber !== index + 1) return `part ${index + 1} of its track's ${partCount} is missing`;
		if (part.layer.partCount !== partCount) return "the parts of its track have different part counts";
	}
	return undefined;
}

/** Returns the layers, or the reason why the version 1 parts in one folder do not form one. */
function collectLayers(sources: readonly LayerSource[]): StoredLayer[] | string {
	const isPart = ({ layer }: LayerSource): boolean => layer.version === 1 && layer.header.values.kind !== "Settings";
	const layers: StoredLayer[] = [];
	const joinedFolders = new Set<Instance>();
	for (const source of sources) {
		if (!isPart(source)) layers.push({ layer: source.layer, stringValues: [source.stringValue] });
		if (!isPart(source) || joinedFolders.has(source.folder)) continue;
		joinedFolders.add(source.folder);
		const parts = sources.filter((other) => isPart(other) && other.folder === source.folder);
		const mismatch = findPartMismatch(parts);
		if (mismatch !== undefined) return mismatch;
		layers.push({
			layer: joinLayerParts(parts.map(({ layer }) => layer)),
			stringValues: parts.map(({ stringValue }) => stringValue),
		});
	}
	return layers;
}

/** Detects a StringValue that was copied by hand to begin another track, and kept its id. */
function findReusedId(sources: readonly LayerSource[]): string | undefined {
	const getSubject = ({ layer }: LayerSource): string => {
		const { property, target } = layer.header.values as Partial<PropertyTrack>;
		return `${property} ${target?.id ?? target?.path.join(".")}`;
	};
	const { kind } = sources[0].layer.header.values;
	const otherKind = sources.find(({ layer }) => layer.header.values.kind !== kind);
	if (otherKind !== undefined) return formatSameIdCause(sources[0], otherKind);
	const plainSources = sources.filter(({ layer }) => layer.author === undefined);
	const otherSubject = plainSources.find(
		(source) => source.layer.version > 1 && getSubject(source) !== getSubject(plainSources[0]),
	);
	return otherSubject && formatSameIdCause(plainSources[0], otherSubject);
}

function hasMixedValueTypes({ header, keys }: MergedTrack): boolean {
	if (header.values.kind !== "Property" || keys.isEmpty()) return false;
	const valueType = typeOf((keys[0].values as Partial<PropertyKey>).value);
	return keys.some(({ values }) => typeOf((values as Partial<PropertyKey>).value) !== valueType);
}

/** Returns `previous` if it has the same sources, or the cause if they do not form one track. Sorts `sources`. */
export function assembleTrack(sources: LayerSource[], previous: StoredTrack | undefined): StoredTrack | string {
	sources.sort(isSourceBefore);
	const isUnchanged =
		previous?.sources.size() === sources.size() &&
		previous.sources.every(
			({ stringValue, folder, layer }, index) =>
				stringValue === sources[index].stringValue &&
				folder === sources[index].folder &&
				layer === sources[index].layer,
		);
	if (isUnchanged) return previous;

	const layers = findReusedId(sources) ?? collectLayers(sources);
	if (typeIs(layers, "string")) return layers;
	const merged = mergeLayers(layers.map(({ layer }) => layer));
	if (sources.size() > 1 && hasMixedValueTypes(merged)) return "the StringValues of its track have different types";
	const header = merged.header.values;
	if (header.kind === "Settings") {
		const settings = (table.clone(header) as unknown as Map<string, unknown>)
			.set("kind", undefined)
			.set("id", undefined);
		return { sources, layers, merged, settings: settings as TimelineSettings };
	}
	// A track that was written without keys by hand is listed.
	const isDeleted = merged.keys.isEmpty() && sources.some(({ layer }) => layer.author !== undefined);
	const track = { ...header, keys: merged.keys.map(({ values }) => values) } as unknown as Track;
	return { sources, layers, merged, track: isDeleted ? undefined : track };
}
