import assert from "node:assert/strict";
import { type ChildProcessWithoutNullStreams, spawnSync } from "node:child_process";
import fs from "node:fs";
import { text } from "node:stream/consumers";
import { test, type TestContext } from "node:test";

import { COMMAND_PATH, EARLIER_REPORT, POSIX_ONLY, Sandbox, waitForStatus, waitUntil } from "./support.ts";

const COMMAND_ARGS = [COMMAND_PATH, "rehearse", "a.luau", "--report", "report.html"];
/** It starts faster than Lune. It records its process id, and then prints until the pipe is full. */
const STUB_LUNE = '#!/bin/sh\n[ "$1" = --version ] && exit\necho $$ >pid.tmp; mv pid.tmp pid\nexec yes';
/** It records Lune's process id, and then never writes or yields. */
const BUSY_SCENARIO =
	'return function() require("@lune/process").exec("sh", { "-c", "echo $PPID >pid.tmp; mv pid.tmp pid" }) while true do end end';

function createSandbox(context: TestContext): Sandbox {
	const sandbox = new Sandbox(context, { "a.luau": BUSY_SCENARIO, lune: STUB_LUNE, "report.html": EARLIER_REPORT });
	fs.chmodSync(sandbox.resolvePath("lune"), 0o755);
	return sandbox;
}

function startWithStub(sandbox: Sandbox): ChildProcessWithoutNullStreams {
	return sandbox.startNode(COMMAND_ARGS, { LUNE: sandbox.resolvePath("lune") });
}

async function waitForLune(sandbox: Sandbox): Promise<number> {
	await waitUntil(() => fs.existsSync(sandbox.resolvePath("pid")), "Lune starts");
	assert.notDeepEqual(sandbox.listTemporaryFiles(), []);
	return Number(sandbox.readFile("pid"));
}

/** A zombie, which a container's init process may never reap, is not running. */
function isRunning(processId: number): boolean {
	if (process.platform !== "linux") return spawnSync("ps", ["-p", `${processId}`]).status === 0;
	try {
		return !fs.readFileSync(`/proc/${processId}/stat`, "utf8").includes(") Z ");
	} catch {
		return false;
	}
}

function isCleanedUp(sandbox: Sandbox, luneId: number): boolean {
	return !isRunning(luneId) && sandbox.listTemporaryFiles().length === 0;
}

for (const [signalName, expectedStatus] of [
	["SIGHUP", "SIGHUP"],
	["SIGINT", "SIGINT"],
	["SIGTERM", "SIGTERM"],
	["SIGQUIT", 131],
] as const)
	test(
		`cleans up before it exits on ${signalName}, although nothing reads its output`,
		POSIX_ONLY,
		async (context) => {
			const sandbox = createSandbox(context);
			const child = startWithStub(sandbox);
			const luneId = await waitForLune(sandbox);
			child.kill(signalName);
			const [status, stderr] = await Promise.all([waitForStatus(child), text(child.stderr)]);
			assert.deepEqual([status, isCleanedUp(sandbox, luneId)], [expectedStatus, true]);
			assert.match(stderr, /^\S*report\.html was not updated.*\n$/);
			assert.equal(sandbox.readFile("report.html"), EARLIER_REPORT);
		},
	);

test("exits with 141 when its output is closed", POSIX_ONLY, async (context) => {
	const sandbox = createSandbox(context);
	const child = startWithStub(sandbox);
	const luneId = await waitForLune(sandbox);
	child.stdout.destroy();
	assert.deepEqual([await waitForStatus(child), isCleanedUp(sandbox, luneId)], [141, true]);
});

test("reports a crash of Lune, and keeps the earlier report", POSIX_ONLY, async (context) => {
	const sandbox = createSandbox(context);
	const child = startWithStub(sandbox);
	child.stdout.resume();
	process.kill(await waitForLune(sandbox), "SIGKILL");
	const [status, stderr] = await Promise.all([waitForStatus(child), text(child.stderr)]);
	assert.match(`${status} ${stderr}`, /^1 The simulator was terminated by SIGKILL.*\n.*was not updated/);
	assert.deepEqual([sandbox.readFile("report.html"), sandbox.listTemporaryFiles()], [EARLIER_REPORT, []]);
});

test("leaves nothing behind after SIGKILL", POSIX_ONLY, async (context) => {
	const sandbox = createSandbox(context);
	const child = sandbox.startNode(COMMAND_ARGS);
	const luneId = await waitForLune(sandbox);
	context.after(() => isRunning(luneId) && process.kill(luneId, "SIGKILL"));
	child.kill("SIGKILL");
	await waitUntil(() => isCleanedUp(sandbox, luneId), "the watchdog has cleaned up");
});

test("stops when the npm process that started it is killed", POSIX_ONLY, async (context) => {
	const sandbox = createSandbox(context);
	// Like npm, this runs the command through a shell.
	const npmSource = `require("node:child_process").spawn("sh", ["-c", '"$@"', "sh", process.execPath, ...process.argv.slice(1)], { stdio: "ignore" })`;
	const env = { LUNE: sandbox.resolvePath("lune"), npm_lifecycle_event: "npx" };
	const npm = sandbox.startNode(["--eval", npmSource, "--", ...COMMAND_ARGS], env);
	const luneId = await waitForLune(sandbox);
	context.after(() => isRunning(luneId) && process.kill(luneId, "SIGKILL"));
	npm.kill("SIGHUP");
	await waitUntil(() => isCleanedUp(sandbox, luneId), "the command has cleaned up");
});
