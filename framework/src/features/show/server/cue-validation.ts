// Validates a live cue, and filters the strings that a player typed into it.
import { forEachConcurrently } from "../../../async/parallel";
import { getErrorCode, removeErrorCode } from "../../../core/error-code";
import { throwInvalidArgument, throwUsageError } from "../../../core/errors";
import type { Outcome } from "../../../core/outcome";
import { copyPlainData, getJsonSize } from "../../../core/plain-data";
import { isShortLine, isUtf8, isWithinLength } from "../../../core/text";
import { filterForBroadcast } from "../../../cloud/text-filter";
import { CueCommand, isCueName } from "../commands";
import { ANNOUNCEMENT_CUE_NAME, MAX_ANNOUNCEMENT_LENGTH } from "../cues";

export interface CueContent {
	name: string;
	data?: unknown;
}

type PrepareOutcome = Outcome<"Malformed" | "TooLarge" | "FilterFailed", CueContent>;

/** Bytes of JSON, so that a cue fits into one message. An announcement is limited in characters instead. */
const MAX_DATA_BYTES = 400;
/** Each string costs one call of the text filter. */
const MAX_FILTERED_STRING_COUNT = 8;
const FILTER_TIMEOUT_SECONDS = 10;
/** Keys are not filtered, so they are restricted to identifiers. */
const KEY_PATTERN = "^[%w_]+$";
const TOO_LARGE = {
	ok: false,
	reason: "TooLarge",
	message: `A cue's data is limited to ${MAX_DATA_BYTES} bytes of JSON. Send a key, and keep the data in the game.`,
} as const;

/** Validates a cue that a script declares in advance. Returns a copy of `data`, or throws. */
export function validateCue(name: unknown, data: unknown, label: string): unknown {
	if (!isCueName(name)) throwInvalidArgument(`The name of ${label}`, "one line of 1 to 50 bytes of UTF-8", name);
	const copy = copyPlainData(data, `In ${label}, data`);
	if (getJsonSize(copy) > MAX_DATA_BYTES)
		throwUsageError("LimitExceeded", `The data of ${label} is too large. ${TOO_LARGE.message}`);
	return copy;
}

type DataTable = Map<unknown, unknown>;

/** Appends the table and key of each string to `locations`. Returns false if a key does not match `KEY_PATTERN`. */
function collectStrings(container: DataTable, locations: Array<[DataTable, unknown]>): boolean {
	for (const [key, value] of container) {
		if (typeIs(key, "string") && key.find(KEY_PATTERN)[0] === undefined) return false;
		if (typeIs(value, "string") && value !== "") locations.push([container, key]);
		if (typeIs(value, "table") && !collectStrings(value as DataTable, locations)) return false;
	}
	return true;
}

function filterStrings(
	data: unknown,
	author: Player,
): Outcome<"Malformed" | "TooLarge" | "FilterFailed", { data: unknown }> {
	const root: DataTable = new Map([["data", data]]);
	const locations: Array<[DataTable, unknown]> = [];
	if (!collectStrings(root, locations))
		return {
			ok: false,
			reason: "Malformed",
			message: "The keys in a player's cue may contain only ASCII letters, digits and _.",
		};
	if (locations.size() > MAX_FILTERED_STRING_COUNT)
		return {
			ok: false,
			reason: "TooLarge",
			message: `A player's cue may contain at most ${MAX_FILTERED_STRING_COUNT} strings.`,
		};
	let filteredCount = 0;
	forEachConcurrently(FILTER_TIMEOUT_SECONDS, locations, ([container, key]) => {
		const filtered = filterForBroadcast(container.get(key) as string, author);
		if (!filtered.ok) return;
		container.set(key, filtered.text);
		filteredCount++;
	});
	return filteredCount < locations.size()
		? { ok: false, reason: "FilterFailed", message: "Roblox could not filter the text, so it was not sent." }
		: { ok: true, data: root.get("data") };
}

function prepareAnnouncement(text: string, author: Player | undefined): PrepareOutcome {
	if (!isUtf8(text))
		return { ok: false, reason: "Malformed", message: "The text of the announcement is not valid UTF-8." };
	if (!isShortLine(text, MAX_ANNOUNCEMENT_LENGTH))
		return {
			ok: false,
			reason: isWithinLength(text, MAX_ANNOUNCEMENT_LENGTH) ? "Malformed" : "TooLarge",
			message: `An announcement must be one line of 1 to ${MAX_ANNOUNCEMENT_LENGTH} characters.`,
		};
	if (author === undefined) return { ok: true, name: ANNOUNCEMENT_CUE_NAME, data: { text } };
	const filtered = filterStrings({ text }, author);
	return filtered.ok ? { ok: true, name: ANNOUNCEMENT_CUE_NAME, data: filtered.data } : filtered;
}

/** Returns the validated cue, with its strings filtered if it has an author. It yields only to filter. */
export function prepareCue(command: CueCommand): PrepareOutcome {
	if (command.action === "announce") return prepareAnnouncement(command.text, command.author);
	const { name, author } = command;
	// This limit is approximate. It only stops the copy of a very large table early.
	const [isPlainData, data] = pcall(copyPlainData, command.data, "A cue's data", 8 * MAX_DATA_BYTES);
	if (!isPlainData)
		return getErrorCode(data) === "LimitExceeded"
			? TOO_LARGE
			: { ok: false, reason: "Malformed", message: removeErrorCode(tostring(data)) };
	if (getJsonSize(data) > MAX_DATA_BYTES) return TOO_LARGE;
	if (author === undefined) return { ok: true, name, data };
	const filtered = filterStrings(data, author);
	if (!filtered.ok) return filtered;
	return getJsonSize(filtered.data) > MAX_DATA_BYTES ? TOO_LARGE : { ok: true, name, data: filtered.data };
}
