// Parses ISO 8601 timestamps. `DateTime.fromIsoDate` does not document how it treats a time without a zone.
import { parseDecimal } from "./clock-time";
import type { Outcome } from "../outcome";
import { cleanText, mapCharacters } from "./text-cleanup";

const MAX_TIMESTAMP_BYTES = 100;
const MIN_YEAR = 1970;
const MAX_OFFSET_HOURS = 14;

/** Returns the UTC offset in seconds of `Z`, `UTC`, `+01:00`, `-0500` or `GMT+2`. */
function parseZone(text: string): number | undefined {
	const [offset] = text.gsub("^UTC *", "")[0].gsub("^GMT *", "");
	if (offset === "" || offset === "Z") return 0;
	const [sign, hours, minutes] = offset.gsub("^([+-]%d%d)(%d%d)$", "%1:%2")[0].match("^([+-])(%d%d?):?(%d*)$");
	if (sign === undefined || (minutes !== "" && offset.find("%d[%d:][0-5]%d$")[0] === undefined)) return undefined;
	const [wholeHours, extraMinutes] = [tonumber(hours)!, tonumber(minutes) ?? 0];
	if (wholeHours > MAX_OFFSET_HOURS || extraMinutes >= 60) return undefined;
	return (sign === "-" ? -1 : 1) * (wholeHours * 3600 + extraMinutes * 60);
}

/** Accepts typographic dashes, and the basic format without hyphens and colons that calendar files use. */
function normalizeTimestamp(input: string): string {
	const text = mapCharacters(cleanText(input), (code) =>
		(code >= 0x2010 && code <= 0x2015) || code === 0x2212 ? "-" : utf8.char(code),
	);
	return text.upper().gsub("^(%d%d%d%d)(%d%d)(%d%d)T(%d%d)(%d%d)(%d%d)", "%1-%2-%3T%4:%5:%6")[0];
}

/** Returns the Unix seconds of `2026-01-01T20:00:00Z` or `2026-01-01 21:00 +01:00`. */
export function parseTimestamp(input: string): Outcome<"NoZone" | "NoSuchTime" | "Malformed", { seconds: number }> {
	const text = input.size() > MAX_TIMESTAMP_BYTES ? "" : normalizeTimestamp(input);
	const [yearText, monthText, dayText, time] = text.match("^(%d%d%d%d)%-(%d%d?)%-(%d%d?)(.*)$");
	if (yearText === undefined) return { ok: false, reason: "Malformed" };
	if (time === "") return { ok: false, reason: "NoZone" };
	const [hourText, minuteText, rest] = tostring(time).match("^[T ]+(%d%d?):(%d%d)(.*)$");
	if (hourText === undefined) return { ok: false, reason: "Malformed" };
	const [secondText = "0", afterSeconds = rest] = tostring(rest).match("^:(%d%d[.,]?%d*)(.*)$");
	const zone = cleanText(tostring(afterSeconds));
	if (zone === "" || zone === "AM" || zone === "PM") return { ok: false, reason: "NoZone" };
	const offset = parseZone(zone);
	if (offset === undefined) return { ok: false, reason: "Malformed" };

	const [year, month, day] = [tonumber(yearText)!, tonumber(monthText)!, tonumber(dayText)!];
	const [minute, second] = [tonumber(minuteText)!, parseDecimal(tostring(secondText))!];
	const secondOfDay = tonumber(hourText)! * 3600 + minute * 60 + second;
	if (year < MIN_YEAR || month < 1 || month > 12 || day < 1 || minute >= 60 || second >= 60 || secondOfDay > 86400)
		return { ok: false, reason: "NoSuchTime" };
	// Luau's os.time uses UTC, and normalizes 31 April to 1 May.
	const midnight = os.time({ year, month, day, hour: 0 });
	if (os.date("!*t", midnight).day !== day) return { ok: false, reason: "NoSuchTime" };
	return { ok: true, seconds: midnight + secondOfDay - offset };
}
