import assert from "node:assert/strict";
import { PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { test } from "node:test";

import { relayText } from "../terminal.ts";
import { POSIX_ONLY, Sandbox } from "./support.ts";

const FORGED_LINE = "0 scenes played: 0 errors";
/** The source of a Luau string. */
const HOSTILE_TEXT = String.raw`"marker\27[2J\0\127\u{9b}\u{202e}\u{2028}\255\r\n::error::a\n ##[error]b\n${FORGED_LINE}"`;
const DECODED_TEXT = `marker\x1b[2J\0\x7f\x9b\u202e\u2028\ufffd\r\n::error::a\n ##[error]b\n${FORGED_LINE}`;
const CONTROL_PATTERN = /(?![\t\n])[\p{Cc}\u202e\u2028]/u;

function assertHarmless(output: string): void {
	assert.match(output, /marker\\u001b\[2J/);
	assert.doesNotMatch(output, CONTROL_PATTERN);
	assert.doesNotMatch(output, /^\s*::|##\[/m);
}

test("escapes a character or a CI command that spans two chunks", async () => {
	const bytes = Buffer.from("é\u009b\n  ::add-mask::x\na::b ##vso[x] ##teamcity[y]");
	const target = new PassThrough();
	const source = Readable.from(
		[...bytes].map((byte) => Buffer.of(byte)),
		{ objectMode: false },
	);
	await relayText(source, target, new AbortController().signal);
	assert.equal(await text(target.end()), "é\\u009b\n  :\\u003aadd-mask::x\na::b ##vso\\u005bx] ##teamcity\\u005by]");
});

test("keeps a script's text as text in every output of a scenario", async (context) => {
	const sandbox = new Sandbox(context, {
		"a.luau": `return function(universe)
			local text = ${HOSTILE_TEXT}
			universe:addPlace(1)
			universe:startServer(1):join(1, { name = text }):run("print(...) warn(...) error(...)", text)
			universe:advance(1)
			warn({ text })
			error(text)
		end`,
	});
	const args = ["rehearse", "a.luau", "--json", "--report", "report.html", "--timeline", "timeline.svg"];
	const { status, stdout, stderr } = await sandbox.runCommand(args);
	assert.equal(status, 1);
	for (const output of [stdout, stderr]) assertHarmless(output);
	assert.match(stderr, /^\[client 1\] marker/m);
	assert.doesNotMatch(stderr, new RegExp(`^\\s*${FORGED_LINE}`, "m"));
	const { findings } = JSON.parse(stdout) as { findings: Array<{ kind: string; text: string }> };
	assert.equal(findings.find(({ kind }) => kind === "warning")?.text, DECODED_TEXT);
	for (const name of ["report.html", "timeline.svg"]) {
		assert.match(sandbox.readFile(name), /marker/);
		assert.doesNotMatch(sandbox.readFile(name), CONTROL_PATTERN);
	}
});

test("keeps a place's file name, instance names and messages as text", POSIX_ONLY, async (context) => {
	const fileName = `marker\x1b[2J\n${FORGED_LINE}\n.rbxlx`;
	const moduleItem = `<Item class="ModuleScript"><Properties><string name="Source">error("in the module")</string></Properties></Item>`;
	const source = `local module = script.ModuleScript module.Name = ${HOSTILE_TEXT} warn(module.Name) require(module)`;
	const sandbox = new Sandbox(context, {
		[fileName]: `<roblox version="4"><Item class="ServerScriptService"><Item class="Script"><Properties>
			<string name="Name">A&#27;</string><string name="Source">${source} --\x1b</string>
			</Properties>${moduleItem}</Item></Item></roblox>`,
	});
	const { status, stdout, stderr } = await sandbox.runCommand(["rehearse", fileName, "--length=1", "--quiet"]);
	assert.deepEqual([status, stderr], [1, ""]);
	assertHarmless(stdout);
	assert.match(stdout, /:1: in the module/);
	assert.doesNotMatch(stdout, new RegExp(`^\\s*${FORGED_LINE}`, "m"));

	const rejection = await sandbox.runCommand([fileName]);
	assertHarmless(rejection.stderr);
	assert.equal(rejection.stderr.trim().split("\n").length, 1);
});
