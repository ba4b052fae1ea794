// Inspects the stored record and chunks of the plot of user 101, without making a request.
import { listStoredKeys, peekDataStoreValue } from "../../rehearsal/simulator/cloud/data-store";
import type { PlacesHub } from "./personal-places";

interface StoredPlot {
	chunkKeys?: string[];
	unusedChunks?: Array<{ key: string }>;
}

export function peekPlot({ universe }: PlacesHub): StoredPlot {
	return (peekDataStoreValue(universe.cloud, "ShowrunnerPlots", "101") as { d: StoredPlot }).d;
}

/** Sorted. */
export function listChunkKeys({ universe }: PlacesHub): string[] {
	return listStoredKeys(universe.cloud).mapFiltered(
		(line) => line.match("ShowrunnerPlotChunks global (.+)")[0] as string | undefined,
	);
}

/** Returns the chunks that exist although the record does not list them. */
export function findOrphanedChunks(hub: PlacesHub): string[] {
	const { chunkKeys = [], unusedChunks = [] } = peekPlot(hub);
	return listChunkKeys(hub).filter(
		(key) => !chunkKeys.includes(key) && !unusedChunks.some((chunk) => chunk.key === key),
	);
}

/** Luau that sets `valueCount` StringValues of about 190 KB each to `generation`, which is a Luau expression. */
export function getWriteTextSource(valueCount: number, generation: string | number): string {
	return `for index = 1, ${valueCount} do local value = plot:FindFirstChild(index) or Instance.new("StringValue", plot)
		value.Name, value.Value = index, (${generation}) .. " " .. string.rep(string.rep("☃", 100) .. index, 620) end`;
}

/** Luau that returns the generation of `getWriteTextSource`, or throws if a value is missing or differs from the others. */
export function getReadTextSource(valueCount: number): string {
	return `local generation = tonumber(plot["1"].Value:match("^%d+"))
		for index = 1, ${valueCount} do assert(plot[tostring(index)].Value == generation .. " " .. string.rep(string.rep("☃", 100) .. index, 620), "The save is torn.") end
		return generation`;
}
