// The parsers for typed and pasted input.
import { cleanText, escapeInvisibleCharacters } from "../../../framework/src/core/parsing/text-cleanup";
import { decodeEntities } from "../../../framework/src/core/parsing/html-entities";
import { findByName, foldUsername } from "../../../framework/src/core/parsing/text-folding";
import { parseTimestamp } from "../../../framework/src/core/parsing/timestamp";
import { findNearest, findTypos, findNormalizedMatch } from "../../../framework/src/core/parsing/fuzzy-match";
import {
	parseBoolean,
	parseNumber,
	parseSeconds,
	parseSignedSeconds,
} from "../../../framework/src/core/parsing/values";
import { expectDeepEqual } from "../../support/assertions";

const NONE = "none";
const ZERO_WIDTH = utf8.char(0x200b);

function expectParsed(parse: (input: string) => unknown, cases: Array<[input: string, expected: unknown]>) {
	for (const [input, expected] of cases) expectDeepEqual([input, parse(input) ?? NONE], [input, expected]);
}

export = () => {
	it("removes invisible characters from pasted text, and escapes them for messages", () => {
		for (const codePoint of [0xad, 0x200b, 0x200e, 0x202c, 0x2060, 0xfeff, 0xa0, 0x3000, 9, 13]) {
			const pasted = `${utf8.char(codePoint)}Été 2${utf8.char(codePoint)}`;
			expectDeepEqual([codePoint, cleanText(pasted)], [codePoint, "Été 2"]);
		}
		expectDeepEqual(escapeInvisibleCharacters(`Été${ZERO_WIDTH}`), "Été<U+200B>");
		expectDeepEqual(cleanText(` ${string.char(0xff)} `), string.char(0xff));
	});

	it("parses numbers, and rejects an ambiguous separator", () => {
		expectParsed(parseNumber, [
			[" 12 ", 12],
			["0,5", 0.5],
			["−2.5", -2.5],
			["1.200", 1.2],
			["1.2345", 1.2345],
			["1,2345", 1.2345],
			["１２", 12],
			["1,234,567", 1234567],
			["1.234.567", 1234567],
			["1 200", 1200],
			["1,200", NONE],
			["1,234.567", NONE],
			["1:30", NONE],
			["--1", NONE],
			["-", NONE],
			["nan", NONE],
			["", NONE],
		]);
	});

	it("parses durations and booleans", () => {
		expectParsed(parseSeconds, [
			["2 minutes", 120],
			["1 hr 30 mins", 5400],
			["1m 30,500s", 90.5],
			[`1:30${ZERO_WIDTH}`, 90],
			["-5", NONE],
		]);
		expectParsed(parseSignedSeconds, [["-0:05", -5]]);
		expectParsed(parseBoolean, [
			["TRUE ", true],
			["Off", false],
			["1", NONE],
		]);
	});

	it("parses a timestamp only if it has a time zone", () => {
		const EIGHT_PM = 1767297600;
		expectParsed(
			(input) => {
				const timestamp = parseTimestamp(input);
				return timestamp.ok ? timestamp.seconds : timestamp.reason;
			},
			[
				["2026-01-01T20:00:00Z", EIGHT_PM],
				[`${ZERO_WIDTH}2026-01-01t20:00:00.500z `, EIGHT_PM + 0.5],
				["2026-01-01 20:00 UTC", EIGHT_PM],
				["2026-01-01T21:00+01:00", EIGHT_PM],
				["2026-01-01T15:00:00-0500", EIGHT_PM],
				["2026-01-02 1:30 GMT+5:30", EIGHT_PM],
				["2026-01-01 22:00 UTC+2", EIGHT_PM],
				["2026-01-01T20:00:00", "NoZone"],
				["2026-01-01", "NoZone"],
				["2026-02-29T20:00Z", "NoSuchTime"],
				["2026-13-01T20:00Z", "NoSuchTime"],
				["2026-01-01T25:00Z", "NoSuchTime"],
				["2026-01-01T20:00+1:5", "Malformed"],
				["2026-01-01 20:00 EST", "Malformed"],
				["01/02/2026 20:00Z", "Malformed"],
				["20:00", "Malformed"],
			],
		);
	});

	it("decodes one level of HTML entities", () => {
		expectDeepEqual(
			decodeEntities("&amp;lt; &#39;&#xE9;&eacute;&yuml; R&B; &#0; &#xD800;"),
			"&lt; 'ééÿ R&B; &#0; &#xD800;",
		);
	});

	it("finds the best matching title, and none if two match equally", () => {
		const titles = [
			"Été",
			"Ete",
			"Don't Stop",
			"R & B",
			"Ёлка",
			"Ωδή",
			"Straße",
			"Añu",
			"Anú",
			"!!!",
			"Wait...",
			"夜",
		];
		expectParsed(
			(input) => findByName(input, titles, (title) => title),
			[
				["été", "Été"],
				["ETE", "Ete"],
				["don’t  stop ", "Don't Stop"],
				["“dont stop”", "Don't Stop"],
				["r &amp; b", "R & B"],
				["r and b", "R & B"],
				["елка", "Ёлка"],
				["ΩΔΗ", "Ωδή"],
				["STRASSE", "Straße"],
				["wait…", "Wait..."],
				[`夜${ZERO_WIDTH}`, "夜"],
				["anu", NONE],
				["???", NONE],
				["", NONE],
				[string.char(0xff), NONE],
			],
		);
		expectDeepEqual(foldUsername(` ＠River_Fox${ZERO_WIDTH} `), "river_fox");
	});

	it("distinguishes a typo from an unrelated name", () => {
		const knownNames = ["Environment", "StartTime", "Looped", "Face", "Info", "OnEnd", "Volume"];
		expectParsed(
			(input) => findNearest(input, knownNames),
			[
				["Enviroment", "Environment"],
				["Enviorment", "Environment"],
				["start_time", "StartTime"],
				["StratTime", "StartTime"],
				["Loop", "Looped"],
				["Looping", "Looped"],
				["OnEnded", "OnEnd"],
				["Fcae", "Face"],
				["TweenInfo", "Info"],
				["Fade", NONE],
				["StartSize", NONE],
				["Locked", NONE],
				["VolumeCurve", NONE],
				["", NONE],
			],
		);
		expectDeepEqual(
			[findNormalizedMatch("volume ", knownNames), findNormalizedMatch("Volum", knownNames) ?? NONE],
			["Volume", NONE],
		);
		expectDeepEqual(findTypos(["Volum", "Volume", "loop", 1], knownNames), [
			{ actual: "loop", suggestion: "Looped" },
		]);
	});
};
