// Reads a scene's timeline without running the framework in the place. Fields keep their stored form.
import { createLayer, joinLayerParts, Layer } from "../../../framework/src/timeline/layer";
import { mergeLayers } from "../../../framework/src/timeline/merge";
import type { Track } from "../../../framework/src/timeline/types";
import { serde } from "../../simulator/host/lune";
import type { Node } from "../../simulator/object-model";

/** Adds the layers in one Timeline folder to `layersByTrackId`. */
function collectLayers(folder: Node, layersByTrackId: Map<string, Layer[]>): void {
	const addLayer = (layersById: Map<string, Layer[]>, layer: Layer): void => {
		const { id } = layer.header.values;
		layersById.set(id, [...(layersById.get(id) ?? []), layer]);
	};
	const partsByTrackId = new Map<string, Layer[]>();
	for (const node of folder.getDescendants()) {
		if (!node.isA("StringValue")) continue;
		pcall(() => {
			// The text may begin with a byte order mark.
			const [json] = node.readProperty<string>("Value").match("{.*");
			const layer = createLayer(serde.decode("json", json as string) as Map<string, unknown>);
			addLayer(layer.partCount > 1 ? partsByTrackId : layersByTrackId, layer);
		});
	}
	for (const [, parts] of partsByTrackId)
		addLayer(layersByTrackId, joinLayerParts(parts.sort((a, b) => a.partNumber < b.partNumber)));
}

/** Returns the tracks that have keys. Corrupt ones are skipped or left unchecked, because the sequencer reports them. */
export function readStoredTracks(scene: Node | undefined): Track[] {
	const layersByTrackId = new Map<string, Layer[]>();
	for (const child of scene?.children ?? []) if (child.name === "Timeline") collectLayers(child, layersByTrackId);
	const tracks: Track[] = [];
	for (const [, layers] of layersByTrackId) {
		const [isMerged, merged] = pcall(mergeLayers, layers);
		if (isMerged && !merged.keys.isEmpty())
			tracks.push({ ...merged.header.values, keys: merged.keys.map(({ values }) => values) } as unknown as Track);
	}
	return tracks.sort((a, b) => tostring(a.id) < tostring(b.id));
}
