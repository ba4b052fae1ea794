// Parsing of caption files and of times that people type.
import { parseSeconds } from "../../../framework/src/core/parsing/values";
import { Caption, parseCaptions, ParsedCaptions } from "../../../framework/src/media/captions/parse";
import { formatTime } from "../../../framework/src/core/time-format";
import { expectDeepEqual, expectContains } from "../../support/assertions";

const SRT_SOURCE =
	"1\n00:00:01,500 --> 00:00:03,000\nCafé time\n♪ 🎤 ♪\n\n2\n00:01:35,000 --> 01:00:00,250\n10\n\n3\n01:00:01,000 --> 01:00:02,000\n1 < 2 & 3 --> 4\n\n";
const EXPECTED_CAPTIONS: Caption[] = [
	{ startTime: 1.5, endTime: 3, text: "Café time\n♪ 🎤 ♪" },
	{ startTime: 95, endTime: 3600.25, text: "10" },
	{ startTime: 3601, endTime: 3602, text: "1 < 2 & 3 --> 4" },
];

function expectCaptions(source: string, captions: Caption[]): void {
	const expected: ParsedCaptions = { captions, syntaxErrors: [] };
	expectDeepEqual(parseCaptions(source), expected);
}

function encodeUtf16(text: string, format: string) {
	const codeUnits: number[] = [];
	for (const [, code] of utf8.codes(text)) {
		if (code < 0x10000) codeUnits.push(code);
		else codeUnits.push(0xd800 + (code - 0x10000).idiv(0x400), 0xdc00 + (code % 0x400));
	}
	return codeUnits.map((unit) => string.pack(format, unit)).join("");
}

export = () => {
	const replaceInSrt = (pattern: string, replacement: string) => SRT_SOURCE.gsub(pattern, replacement)[0];
	const BYTE_ORDER_MARK = utf8.char(0xfeff);
	for (const [variant, source] of [
		["in the standard format", SRT_SOURCE],
		["with a byte-order mark and CRLF", BYTE_ORDER_MARK + replaceInSrt("\n", "\r\n")],
		["with only carriage returns", replaceInSrt("\n", "\r")],
		["with doubled carriage returns", replaceInSrt("\n", "\r\r\n")],
		["with dots", replaceInSrt(",", ".")],
		["without the last blank line", SRT_SOURCE.sub(1, -3)],
		["without blank lines", replaceInSrt("\n\n", "\n")],
		["without counters", replaceInSrt("%f[^\n\0]%d\n", "")],
		["double-spaced", replaceInSrt("\n", "\n\n")],
		["indented in a script", `\n\t${replaceInSrt("\n", " \n\t")}`],
		["with short times", replaceInSrt("00:00:01,500", "0:01,5")],
		["with a dash in the arrow", replaceInSrt("0 %-%-> ", "0 —> ")],
		["with a short arrow", replaceInSrt("0 %-%-> ", "0 -> ")],
		["with an escaped arrow", replaceInSrt("0 %-%-> ", "0 --&gt; ")],
		["with a dash alone", replaceInSrt("0 %-%-> ", "0 - ")],
		[
			"with spaces and full-width colons from machine translation",
			replaceInSrt("00:00:01,500 %-%-> 00:00:03,000", "00: 00: 01, 500 -> 00：00：03,000"),
		],
		["with direction marks", replaceInSrt("00:01:35", `${utf8.char(0x200f)}00:01:35`)],
		["with a colon before the milliseconds", replaceInSrt("01,500", "01:500")],
		["with a counter on the timing line", replaceInSrt("2\n00", "2 00")],
		["with text on the timing line", replaceInSrt("03,000\n", "03,000 ")],
		["as SBV", replaceInSrt(",(%d%d%d)", ".%1").gsub("0 %-%-> ", "0,")[0]],
		["with coordinates", replaceInSrt("03,000", "03,000 X1:10 X2:20")],
		["with styles", replaceInSrt("Café time", `{\\an8}<i>Café</i> <font color="#ff0">time</font>`)],
		[
			"out of order",
			SRT_SOURCE.sub(SRT_SOURCE.find("2\n00")[0]!) + SRT_SOURCE.sub(1, SRT_SOURCE.find("2\n00")[0]! - 1),
		],
		["as UTF-16", encodeUtf16(BYTE_ORDER_MARK + SRT_SOURCE, "<I2")],
		["as big-endian UTF-16 without a mark", encodeUtf16(SRT_SOURCE, ">I2")],
	]) {
		it(`parses SRT saved ${variant}`, () => expectCaptions(source, EXPECTED_CAPTIONS));
	}

	const WEBVTT_SOURCE = [
		"WEBVTT - Opening\nKind: captions\nLanguage: en",
		"STYLE\n::cue(.loud) { color: red }",
		"REGION\nid:top",
		"intro\n00:01.500 --> 00:03.000 align:start position:0%\n<v.loud Host>Salt &amp; <c.red>pepper</c></v>\n<b.x>&lt;i&gt;&nbsp;&#233;</b>",
		"NOTE moved from\n00:03 to here",
		"NOTE\ncheck this",
		"2 - second\n00:00:04.000 --> 00:00:05.000\n \nso<00:00:04.400><c> far</c>",
		"00:00:05.000 --> 00:00:06.000",
		"empty-above\n00:00:06.000 --> 00:00:07.000\n<ruby>夜<rt>よる</rt></ruby><br><lang en>night</lang>\nNOTE this is sung",
	].join("\n\n");
	for (const [variant, source] of [
		["in the standard format", WEBVTT_SOURCE],
		["with a byte-order mark and CRLF", BYTE_ORDER_MARK + WEBVTT_SOURCE.gsub("\n", "\r\n")[0]],
		["indented in a script", `\n\t${WEBVTT_SOURCE.gsub("\n", "\n\t")[0]}\n`],
		["double-spaced", WEBVTT_SOURCE.gsub("\n", "\n\n")[0]],
		["without its header", WEBVTT_SOURCE.sub(WEBVTT_SOURCE.find("intro")[0]!)],
	]) {
		it(`parses WebVTT saved ${variant}`, () =>
			expectCaptions(source, [
				{ startTime: 1.5, endTime: 3, text: "Salt & pepper\n<i> é" },
				{ startTime: 4, endTime: 5, text: "so far" },
				{ startTime: 6, endTime: 7, text: "夜\nnight\nNOTE this is sung" },
			]));
	}

	it("never displays a malformed timing line, but displays times inside caption text", () => {
		const parseTextsWithLine = (line: string) =>
			parseCaptions(`1\n00:00:01,000 --> 00:00:02,000\nfirst\n\n${line}\n`).captions.map(({ text }) => text);
		for (const timingLine of [
			"--> 00:00:04,000",
			"O0:00:03,000 --> 00:00:04,000",
			"00.00.03,000 --> 00.00.04,000",
			"00:00:03:12 --> 00:00:04:12",
			"00:00:03;12 00:00:04;12",
			"00:03.000 => 00:04.000",
			"00:00:03 to 00:00:04",
			"00:00:03,000",
			"[00:03.000 --> 00:04.000]",
			"<i>00:00:03,000 --> 00:00:04,000</i>",
			`00:00:03,000 --> 00:00:04,000 ${"line:0 ".rep(40)}`,
			"00:00:03,000 --> 00:00:04,000 hello 2 00:00:05,000 --> 00:00:06,000 there",
		])
			expectDeepEqual([timingLine, parseTextsWithLine(timingLine)], [timingLine, ["first"]]);
		for (const captionText of ["10:30 - 11:30", "Lap record: 1:23.456", "1.2.30 -> 1.2.40", "<laughs> R&amp;B"])
			expectDeepEqual(parseTextsWithLine(captionText), [`first\n${captionText}`]);
	});

	it("reports the line number of an invalid caption, and keeps the others", () => {
		for (const timingLine of [
			"00:01:75,000 --> 01:00:00,250",
			"02:00:00,000 --> 01:00:00,250",
			"00:01:35,000 -->",
		]) {
			const { captions, syntaxErrors } = parseCaptions(replaceInSrt("00:01:35,000[^\n]*", timingLine));
			expectDeepEqual(captions, [EXPECTED_CAPTIONS[0], EXPECTED_CAPTIONS[2]]);
			expectContains(syntaxErrors[0], "line 7", timingLine);
		}
		const latin1Result = parseCaptions(replaceInSrt("é", string.char(0xe9)));
		expectContains(latin1Result.syntaxErrors[0], "line 3", "Save the file as UTF-8");
		expectContains(latin1Result.captions[0].text, "Caf� time");
		for (const source of ["captions.srt", ""])
			expectContains(parseCaptions(source).syntaxErrors[0], "contents of an SRT or WebVTT file");
	});

	it("parses a time in each common format", () => {
		for (const input of [
			"95.5",
			"95,5",
			" 1:35.5\r\n",
			"0:01:35.5",
			"00:01:35,500",
			"1 : 35.5",
			"95.5s",
			"1m 35.5s",
			"1 MIN 35,5 sec",
			"１：３５．５",
			`${utf8.char(0xa0)}95.5`,
		])
			expectDeepEqual([input, parseSeconds(input) ?? "rejected"], [input, 95.5]);
		expectDeepEqual(["1:35", "0:01:35", "90:00", ".5", "1h"].mapFiltered(parseSeconds), [95, 95, 5400, 0.5, 3600]);
		expectDeepEqual(
			["1:75", "0:90", "1.5:00", "1 day", "1s 500ms"].mapFiltered(parseSeconds),
			[135, 90, 90, 86400, 1.5],
		);
	});

	it("rejects input that is not a time, or is ambiguous", () => {
		for (const input of [
			"",
			".",
			"-5",
			"1:",
			":5",
			"1:2:3:4",
			"1e3",
			"0x10",
			"nan",
			"inf",
			"1 35",
			"1,200",
			"5s 1m",
			"1m35",
			"9".rep(400),
			string.char(0xff),
		])
			expectDeepEqual([input, parseSeconds(input) ?? "rejected"], [input, "rejected"]);
	});

	it("parses every time that formatTime produces", () => {
		for (let tenths = 0; tenths < 40_000; tenths += 7)
			expect(math.round(parseSeconds(formatTime(tenths / 10, true))! * 10)).to.equal(tenths);
	});
};
