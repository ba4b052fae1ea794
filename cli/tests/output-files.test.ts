import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { test } from "node:test";

import { validateFiles } from "../rehearse-files.ts";
import { parseRehearseOptions } from "../rehearse-options.ts";
import { EARLIER_REPORT, POSIX_ONLY, ROOT, Sandbox } from "./support.ts";

test("rejects each path that is not an earlier output, and names the cause", POSIX_ONLY, async (context) => {
	const sandbox = new Sandbox(context, {
		scenario: "return function() end",
		setup: "",
		"index.html": "<!doctype html><title>Rehearsal</title>",
		"logo.svg": "<svg ></svg>",
		"report.html": EARLIER_REPORT,
		"huge.rbxl": "",
	});
	fs.truncateSync(sandbox.resolvePath("huge.rbxl"), 2 ** 30);
	fs.mkdirSync(sandbox.resolvePath("directory"));
	execFileSync("mkfifo", [sandbox.resolvePath("pipe")]);
	await using server = net.createServer().listen(sandbox.resolvePath("socket"));
	await once(server, "listening");
	for (const target of ["index.html", "pipe", "missing", "scenario", "directory", "report.html"])
		fs.symlinkSync(target, sandbox.resolvePath(`${target}-link`));
	fs.symlinkSync("loop", sandbox.resolvePath("loop"));
	fs.linkSync(sandbox.resolvePath("logo.svg"), sandbox.resolvePath("hard-link"));

	for (const [commandLine, expectedMessage] of [
		["scenario --report index.html", /an existing file that is not a Showrunner report/],
		["scenario --timeline report.html", /not a Showrunner timeline/],
		["scenario --report ./scenario", /an input/],
		["scenario --report scenario-link", /an input/],
		["a.rbxl --setup setup --timeline setup", /an input/],
		["a.rbxl --asset 1=report.html --report report.html", /an input/],
		["scenario --report Show.RBXL", /the name of a place/],
		["scenario --report directory/new --timeline directory-link/new", /--report names the same file/],
		["scenario --report new --timeline new/timeline.svg", /one path contains the other/],
		["scenario --report pipe", /is a pipe/],
		["scenario --timeline socket", /is a socket/],
		["scenario --report directory", /is a directory/],
		["scenario --report new/", /directory separator/],
		["scenario --report index.html/new/report.html", /index.html is a file, not a directory/],
		["scenario --report index.html-link", /a symbolic link to an existing file/],
		["scenario --report pipe-link", /a symbolic link to a pipe/],
		["scenario --report missing-link", /a symbolic link to a missing file/],
		["scenario --report loop", /too many symbolic links/],
		["scenario --timeline hard-link", /a hard link to an existing file/],
		[`scenario --report ${"x".repeat(300)}`, /name too long/],
		["pipe", /is a pipe, expected a file/],
		["huge.rbxl", /larger than 512 MB/],
	] as const) {
		const options = parseRehearseOptions(commandLine.split(" "));
		assert.throws(() => validateFiles(options, sandbox.directory), expectedMessage, commandLine);
	}

	const { status, stdout } = await sandbox.runCommand(["rehearse", "scenario", "--report", "pipe", "--json"]);
	assert.deepEqual([status, fs.statSync(sandbox.resolvePath("pipe")).isFIFO()], [1, true]);
	assert.match((JSON.parse(stdout) as { error: string }).error, /^--report cannot write .*pipe: it is a pipe/);
});

test("replaces an earlier output by a rename, and accepts its own outputs again", POSIX_ONLY, async (context) => {
	const sandbox = new Sandbox(context, { "a.luau": "return function() end", "report.html": EARLIER_REPORT });
	fs.chmodSync(sandbox.resolvePath("report.html"), 0o600);
	fs.linkSync(sandbox.resolvePath("report.html"), sandbox.resolvePath("backup.html"));
	fs.symlinkSync("report.html", sandbox.resolvePath("latest.html"));
	const args = ["a.luau", "--report", "latest.html", "--timeline", "new/directory/timeline.svg"];
	assert.deepEqual(await sandbox.runCommand(["rehearse", ...args]), { status: 0, stdout: "", stderr: "" });

	assert.match(sandbox.readFile("report.html"), /Rehearsal of a\.luau/);
	assert.equal(sandbox.readFile("backup.html"), EARLIER_REPORT);
	assert.equal(fs.statSync(sandbox.resolvePath("report.html")).mode & 0o777, 0o600);
	const outputs = validateFiles(parseRehearseOptions(args), sandbox.directory);
	assert.deepEqual(
		outputs.map(({ hasEarlierOutput }) => hasEarlierOutput),
		[true, true],
	);
});

test("replaces no output if a file appears at one path during the run, and says that the other is stale", async (context) => {
	const sandbox = new Sandbox(context, {
		"a.luau": 'return function() require("@lune/fs").writeFile("timeline.svg", "notes") end',
		"report.html": EARLIER_REPORT,
	});
	const args = ["rehearse", "a.luau", "--json", "--report", "report.html", "--timeline", "timeline.svg"];
	const { status, stdout, stderr } = await sandbox.runCommand(args);
	assert.equal(status, 1);
	assert.partialDeepStrictEqual(JSON.parse(stdout), { ok: false, status: "failed", findings: [] });
	assert.match(stderr, /not a Showrunner timeline.*\n.*report\.html was not updated/);
	assert.deepEqual([sandbox.readFile("report.html"), sandbox.readFile("timeline.svg")], [EARLIER_REPORT, "notes"]);
});

test("install-plugin replaces only its own plugin", async (context) => {
	const sandbox = new Sandbox(context);
	const pluginPath = sandbox.resolvePath("SceneManager.rbxm");
	const [otherModel, plugin] = ["Showrunner", "SceneManager"].map((name) =>
		fs.readFileSync(path.join(ROOT, "build", `${name}.rbxm`)),
	);
	fs.writeFileSync(pluginPath, otherModel);
	const { status, stderr } = await sandbox.runCommand(["install-plugin", "."]);
	assert.match(`${status} ${stderr}`, /^1 .* not a Showrunner plugin/);
	assert.ok(fs.readFileSync(pluginPath).equals(otherModel));

	fs.writeFileSync(pluginPath, Buffer.concat([plugin, Buffer.from("earlier")]));
	assert.equal((await sandbox.runCommand(["install-plugin", "."])).status, 0);
	assert.ok(fs.readFileSync(pluginPath).equals(plugin));
});
