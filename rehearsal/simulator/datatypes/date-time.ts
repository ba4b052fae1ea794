// DateTime. Every simulated machine uses UTC, so local time equals universal time.
import { throwNotSimulated } from "../host/errors";
import { checkType, compareByFields, defineDatatype } from "./define";

const FORMAT_TOKENS: Record<string, string | undefined> = {
	YYYY: "%Y",
	YY: "%y",
	MMMM: "%B",
	MMM: "%b",
	MM: "%m",
	DD: "%d",
	dddd: "%A",
	ddd: "%a",
	HH: "%H",
	hh: "%I",
	mm: "%M",
	ss: "%S",
	A: "%p",
};
const UNPADDED_TOKENS: Record<string, string | undefined> = { M: "%m", D: "%d", H: "%H", h: "%I", m: "%M", s: "%S" };
const PRESETS: Record<string, string | undefined> = {
	LT: "h:mm A",
	LTS: "h:mm:ss A",
	L: "MM/DD/YYYY",
	LL: "MMMM D, YYYY",
	LLL: "MMMM D, YYYY h:mm A",
	LLLL: "dddd, MMMM D, YYYY h:mm A",
};

function toFields({ UnixTimestamp, UnixTimestampMillis }: DateTime): object {
	const { year, month, day, hour, min, sec } = os.date("!*t", UnixTimestamp);
	const Millisecond = UnixTimestampMillis % 1000;
	return { Year: year, Month: month, Day: day, Hour: hour, Minute: min, Second: sec, Millisecond };
}

function formatDateTime(dateTime: DateTime, pattern: string): string {
	const formatField = (directive: string): string => os.date(`!${directive}`, dateTime.UnixTimestamp);
	return pattern.gsub("%a+", (token) => {
		if (token === "SSS") return "%03d".format(dateTime.UnixTimestampMillis % 1000);
		const [padded, unpadded, preset] = [FORMAT_TOKENS[token], UNPADDED_TOKENS[token], PRESETS[token]];
		if (padded !== undefined) return formatField(padded);
		if (unpadded !== undefined) return tostring(tonumber(formatField(unpadded)));
		return preset !== undefined
			? formatDateTime(dateTime, preset)
			: throwNotSimulated(`the DateTime format token "${token}"`);
	})[0];
}

const wrapDateTime = defineDatatype<DateTime>("DateTime", {
	methods: {
		ToUniversalTime: toFields,
		ToLocalTime: toFields,
		FormatUniversalTime: formatDateTime,
		FormatLocalTime: formatDateTime,
		ToIsoDate: (dateTime: DateTime) => os.date("!%Y-%m-%dT%H:%M:%SZ", dateTime.UnixTimestamp),
	},
	equals: compareByFields("UnixTimestampMillis"),
	format: (dateTime) => tostring(dateTime.UnixTimestampMillis),
});

function fromMillis(millis: number): DateTime {
	const wholeMillis = math.floor(checkType(millis, "number", "DateTime"));
	return wrapDateTime({ UnixTimestampMillis: wholeMillis, UnixTimestamp: math.floor(wholeMillis / 1000) });
}

function fromFields(year = 1970, month = 1, day = 1, hour = 0, min = 0, sec = 0, millis = 0): DateTime {
	return fromMillis(os.time({ year, month, day, hour, min, sec }) * 1000 + millis);
}

function fromIsoDate(text: string): DateTime | undefined {
	const [year, month, day, timePart] = text.match("^(%d%d%d%d)%-(%d%d)%-(%d%d)(.*)$") as LuaTuple<string[]>;
	if (year === undefined) return undefined;
	const [hour, min, sec, zone] = (timePart === "" ? "T00:00:00" : timePart).match("^T(%d%d):(%d%d):([%d.]+)(.*)$");
	if (hour === undefined) return undefined;
	const [sign, zoneHours, zoneMinutes] = tostring(zone).match("^([+-])(%d%d):?(%d%d)$");
	if (sign === undefined && zone !== "Z" && zone !== "") return undefined;
	const zoneSeconds =
		sign === undefined ? 0 : tonumber(`${sign}1`)! * (tonumber(zoneHours)! * 3600 + tonumber(zoneMinutes)! * 60);
	const millis = math.round((tonumber(sec)! - zoneSeconds) * 1000);
	return fromFields(tonumber(year), tonumber(month), tonumber(day), tonumber(hour), tonumber(min), 0, millis);
}

export function createDateTimeLibrary(getTime: () => number): object {
	return {
		now: () => fromMillis(getTime() * 1000),
		fromUnixTimestamp: (seconds: number) => fromMillis(checkType(seconds, "number", "fromUnixTimestamp") * 1000),
		fromUnixTimestampMillis: fromMillis,
		fromUniversalTime: fromFields,
		fromLocalTime: fromFields,
		fromIsoDate,
	};
}
