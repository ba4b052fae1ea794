// Runs the built command in a temporary directory. test/specs/rehearsal/cli.spec.ts builds it and starts these tests.
import assert from "node:assert/strict";
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { text } from "node:stream/consumers";
import type { TestContext } from "node:test";
import { setTimeout } from "node:timers/promises";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const COMMAND_PATH = path.join(ROOT, "out/showrunner.mjs");
/** The options of a test that needs signals, links or pipes. */
export const POSIX_ONLY = { skip: process.platform === "win32" };
/** The start of a report, as every release writes it. */
export const EARLIER_REPORT = '<!doctype html>\n<title>Rehearsal</title><script id="report" type="application/json">';

const WAIT_TIMEOUT_MS = 20_000;

export interface CommandOutput {
	/** The exit code, or the name of the signal that ended the command. */
	status: number | string;
	stdout: string;
	stderr: string;
}

export async function waitUntil(condition: () => boolean, description: string): Promise<void> {
	for (const deadline = Date.now() + WAIT_TIMEOUT_MS; !condition(); await setTimeout(10))
		assert.ok(Date.now() < deadline, `Timed out waiting until ${description}.`);
}

export async function waitForStatus(child: ChildProcessWithoutNullStreams): Promise<number | string> {
	const [code, signalName] = (await once(child, "exit")) as [number | null, string];
	return code ?? signalName;
}

/** A working directory for the command, and a TMPDIR of its own. Both are removed after the test. */
export class Sandbox {
	readonly directory: string;
	private readonly temporaryDirectory: string;
	private readonly context: TestContext;

	constructor(context: TestContext, files: Record<string, string> = {}) {
		const parentDirectory = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "cli-test-")));
		context.after(() => fs.rmSync(parentDirectory, { recursive: true }));
		this.context = context;
		this.directory = path.join(parentDirectory, "work");
		this.temporaryDirectory = path.join(parentDirectory, "tmp");
		for (const directory of [this.directory, this.temporaryDirectory]) fs.mkdirSync(directory);
		for (const [name, contents] of Object.entries(files)) fs.writeFileSync(this.resolvePath(name), contents);
	}

	resolvePath(name: string): string {
		return path.join(this.directory, name);
	}

	/** Throws if the file is not UTF-8. */
	readFile(name: string): string {
		return new TextDecoder("utf-8", { fatal: true }).decode(fs.readFileSync(this.resolvePath(name)));
	}

	listTemporaryFiles(): string[] {
		return [...fs.readdirSync(this.temporaryDirectory), ...fs.globSync(".*", { cwd: this.directory })];
	}

	startNode(args: string[], env: NodeJS.ProcessEnv = {}): ChildProcessWithoutNullStreams {
		return spawn(process.execPath, args, {
			cwd: this.directory,
			env: { ...process.env, NODE_OPTIONS: "", TMPDIR: this.temporaryDirectory, ...env },
			// The signal aborts when the test ends.
			signal: this.context.signal,
		}).on("error", () => {});
	}

	/** Runs the command to its end, and asserts that it leaves no temporary file. */
	async runCommand(args: string[], env?: NodeJS.ProcessEnv): Promise<CommandOutput> {
		const child = this.startNode([COMMAND_PATH, ...args], env);
		const [status, stdout, stderr] = await Promise.all([
			waitForStatus(child),
			text(child.stdout),
			text(child.stderr),
		]);
		assert.deepEqual(this.listTemporaryFiles(), []);
		return { status, stdout, stderr };
	}
}
