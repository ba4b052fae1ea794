// A client can report any string as an error or an asset URI, and a director reads it. So it is filtered like typed text,
// on the server that its author is connected to.
import { Future } from "../../../../async/future";
import { filterForBroadcast } from "../../../../cloud/text-filter";
import type { HouseFault } from "../types";

type FilterResult = Future<ReturnType<typeof filterForBroadcast>>;

/** Replaces a string that could not be filtered in time. The fault is still counted. */
const UNFILTERED_PLACEHOLDER = "(A client's text that Roblox has not filtered)";
/** An asset id is not filtered: it cannot contain words, and the filter would hide its digits. */
const ASSET_ID_PATTERN = "^rbxassetid://%d+$";
const MAX_ASSET_ID_BYTES = 29;
/** A collection has little time to spare. A later result is used by the next collection. */
const FILTER_TIMEOUT_SECONDS = 1;

/** The results for the previous report's strings, so that a persistent fault is filtered only once. */
let previousResults = new Map<string, FilterResult>();

/** Yields. Replaces each fault's `text` with the filtered string. `findAuthor` returns nil for the server's own strings. */
export function filterFaultTexts(
	faults: readonly HouseFault[],
	findAuthor: (text: string) => Player | undefined,
): void {
	const results = new Map<string, FilterResult>();
	for (const { text } of faults) {
		const author = findAuthor(text);
		const isAssetId = text.size() <= MAX_ASSET_ID_BYTES && text.find(ASSET_ID_PATTERN)[0] !== undefined;
		if (author === undefined || isAssetId || results.has(text)) continue;
		const previousResult = previousResults.get(text);
		const isReusable = previousResult !== undefined && previousResult.peek()?.ok !== false;
		const result: FilterResult = isReusable ? previousResult : new Future();
		if (!isReusable) result.start(() => filterForBroadcast(text, author));
		results.set(text, result);
	}
	previousResults = results;
	const deadline = os.clock() + FILTER_TIMEOUT_SECONDS;
	for (const fault of faults) {
		const result = results.get(fault.text);
		if (result === undefined) continue;
		const filtered = result.wait(deadline - os.clock());
		fault.text = filtered?.ok === true ? filtered.text : UNFILTERED_PLACEHOLDER;
	}
}
