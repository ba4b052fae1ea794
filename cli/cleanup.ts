// Ensures that a command's child process and temporary files do not outlive it, however it ends.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const TERMINATION_SIGNALS: NodeJS.Signals[] = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"];
/** These are raised again after the cleanup, so that a shell loop stops. SIGQUIT would dump core, and Node ignores SIGPIPE. */
const RERAISED_SIGNALS: NodeJS.Signals[] = process.platform === "win32" ? [] : ["SIGHUP", "SIGINT", "SIGTERM"];
/** npm does not forward SIGHUP, SIGQUIT or SIGKILL, so under these npm commands its exit counts as SIGHUP. */
const FOREGROUND_NPM_EVENTS = ["npx", "rehearse", "start"];
const LAUNCHER_POLL_INTERVAL_MS = 200;
const REMOVAL_OPTIONS: fs.RmOptions = { recursive: true, force: true, maxRetries: 5 };

/** Its standard input closes if the command is killed with SIGKILL. The last line lists what the command left behind. */
const WATCHDOG_SOURCE = `require("node:stream/consumers").text(process.stdin).then((text) => {
	const { pid, paths } = JSON.parse(text.trim().split("\\n").at(-1));
	try { if (pid) process.kill(pid, "SIGKILL"); } catch {}
	for (const path of paths) require("node:fs").rmSync(path, ${JSON.stringify(REMOVAL_OPTIONS)});
})`;

export class CleanupScope {
	private readonly abortController = new AbortController();
	/** Aborts when the command is interrupted. The reason is the signal's name. */
	readonly signal = this.abortController.signal;
	private readonly paths: string[] = [];
	private child?: ChildProcess;
	/** It is detached, so that it survives a signal to the process group. */
	private readonly watchdog = spawn(process.execPath, ["--eval", WATCHDOG_SOURCE], {
		detached: true,
		env: { ...process.env, NODE_OPTIONS: "" },
		stdio: ["pipe", "ignore", "ignore"],
		windowsHide: true,
	});

	constructor() {
		// The command still works if the watchdog is killed.
		this.watchdog.stdin.on("error", () => {});
	}

	interrupt(signalName: NodeJS.Signals): void {
		this.abortController.abort(signalName);
		// Lune has no state to save.
		this.child?.kill("SIGKILL");
	}

	/** Schedules `temporaryPath` for removal. Call it before the path is created. */
	trackPath(temporaryPath: string): void {
		this.paths.push(temporaryPath);
		this.notifyWatchdog();
	}

	createTemporaryDirectory(): string {
		const directory = path.resolve(os.tmpdir(), `showrunner-${crypto.randomUUID()}`);
		this.trackPath(directory);
		fs.mkdirSync(directory, { mode: 0o700 });
		return directory;
	}

	/** Kills `child` if the command ends first. If a termination signal kills `child`, the command is interrupted too. */
	trackProcess(child: ChildProcess): void {
		this.child = child;
		this.notifyWatchdog();
		child.on("exit", (_, signalName) => {
			this.child = undefined;
			this.notifyWatchdog();
			if (signalName !== null && TERMINATION_SIGNALS.includes(signalName)) this.interrupt(signalName);
		});
	}

	async [Symbol.asyncDispose](): Promise<void> {
		if (this.child?.kill("SIGKILL")) await once(this.child, "exit");
		for (const temporaryPath of this.paths) fs.rmSync(temporaryPath, REMOVAL_OPTIONS);
		if (this.watchdog.kill("SIGKILL")) await once(this.watchdog, "exit");
	}

	private notifyWatchdog(): void {
		this.watchdog.stdin.write(`${JSON.stringify({ pid: this.child?.pid, paths: this.paths })}\n`);
	}
}

/** Returns the id of the process that started the command. Linux's `sh -c`, which npm uses, can stay between the two. */
function getLauncherId(): number {
	try {
		return Number(
			/^\d+ \(sh\) \S (\d+)/.exec(fs.readFileSync(`/proc/${process.ppid}/stat`, "utf8"))?.[1] ?? process.ppid,
		);
	} catch {
		return process.ppid;
	}
}

/** It is read at start-up, because npm may exit during a build that precedes the command. */
const launcherId = getLauncherId();

/** Interrupts `scope` on a termination signal or a closed output, until the returned stack is disposed. */
function listenForInterruptions(scope: CleanupScope): DisposableStack {
	const listeners = new DisposableStack();
	const onSignal = (signalName: NodeJS.Signals): void => scope.interrupt(signalName);
	for (const signalName of TERMINATION_SIGNALS) {
		process.on(signalName, onSignal);
		listeners.defer(() => process.off(signalName, onSignal));
	}
	// These listeners stay, because a pending write can fail after the cleanup.
	for (const stream of [process.stdout, process.stderr]) stream.on("error", () => onSignal("SIGPIPE"));
	if (FOREGROUND_NPM_EVENTS.includes(process.env.npm_lifecycle_event ?? "")) {
		listeners.use(
			setInterval(() => getLauncherId() !== launcherId && onSignal("SIGHUP"), LAUNCHER_POLL_INTERVAL_MS),
		);
	}
	return listeners;
}

function exitWithSignal(signalName: NodeJS.Signals): never {
	if (RERAISED_SIGNALS.includes(signalName)) process.kill(process.pid, signalName);
	// Windows has no numbers for SIGQUIT and SIGPIPE.
	process.exit(128 + (os.constants.signals[signalName] ?? os.constants.signals.SIGTERM));
}

let activeScope: CleanupScope | undefined;

/**
 * Runs `command`, which must settle soon after `scope.signal` aborts, and then cleans up. After an interruption, the process
 * exits with the signal's conventional status. A nested call shares the outer scope.
 */
export async function runWithCleanup(command: (scope: CleanupScope) => Promise<number>): Promise<number> {
	if (activeScope !== undefined) return command(activeScope);
	const scope = (activeScope = new CleanupScope());
	try {
		await using resources = new AsyncDisposableStack();
		resources.use(listenForInterruptions(scope));
		return await command(resources.use(scope));
	} finally {
		activeScope = undefined;
		if (scope.signal.aborted) exitWithSignal(scope.signal.reason as NodeJS.Signals);
	}
}
