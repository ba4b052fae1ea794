// The report that a client sends for the audience statistics. It is untrusted, and is only aggregated for display.
import { t } from "@rbxts/t";

import { Remote } from "../../../net/remotes";
import type { SoundState } from "../../../media/media-sync";
import { recentCueErrors } from "../../../core/recent-errors";
import { isUtf8, truncateToBytes } from "../../../core/text";

export interface ClientReport {
	/** The value of `ROUND_ATTRIBUTE` that this report responds to. */
	round: number;
	/** Nil if no sound should be playing. */
	sound?: SoundState;
	/** The URIs of the assets that failed to load. */
	assets: string[];
	/** The first lines of recent errors in scene code. */
	errors: string[];
}

export const REPORT_REMOTE_NAME = "ShowHouse";
/** An attribute of the remote. Each new value requests a report from every client. */
export const ROUND_ATTRIBUTE = "Round";
/** The limit for failed assets, and separately for errors. */
export const MAX_FAULT_COUNT = 5;
const MAX_ASSET_URI_BYTES = 100;
const MAX_ERROR_BYTES = 180;
const ERROR_TTL_SECONDS = 600;

export function isAssetUri(text: unknown): text is string {
	return t.string(text) && text.size() <= MAX_ASSET_URI_BYTES && text.find("^%l+://[%w%p]+$")[0] !== undefined;
}

function isErrorLine(text: unknown): text is string {
	return t.string(text) && text.size() <= MAX_ERROR_BYTES && isUtf8(text) && text.find("^%C+$")[0] !== undefined;
}

/** The check stops at the first item over the limit, so its cost does not depend on the array's length. */
function createBoundedArrayCheck(isItem: t.check<string>): t.check<string[]> {
	return (value: unknown): value is string[] => {
		if (!t.table(value)) return false;
		let count = 0;
		for (const [key, item] of value as Map<unknown, unknown>)
			if (key !== ++count || count > MAX_FAULT_COUNT || !isItem(item)) return false;
		return true;
	};
}

const isClientReport = t.strictInterface({
	round: t.integer,
	sound: t.optional(t.literal("Loading", "Adrift", "InStep")),
	assets: createBoundedArrayCheck(isAssetUri),
	errors: createBoundedArrayCheck(isErrorLine),
}) as t.check<ClientReport>;

export const reportRemote = new Remote<ClientReport, "NotAsked">(REPORT_REMOTE_NAME, isClientReport, {
	perSecond: 0.5,
	burst: 3,
});

function getFirstLine(message: string): string {
	return truncateToBytes(message.split("\n")[0].gsub("%c", " ")[0], MAX_ERROR_BYTES);
}

/** Returns this machine's latest errors in scene code, each truncated to one line. */
export function getRecentErrors(): string[] {
	const lines = recentCueErrors
		.filter(({ at }) => os.clock() - at < ERROR_TTL_SECONDS)
		.map(({ text }) => getFirstLine(text));
	return lines.filter((_, index) => lines.size() - index <= MAX_FAULT_COUNT);
}
