// Spawns child processes without a shell, so that arguments are interpreted identically on every platform.
import { spawn } from "node:child_process";

export interface ProcessResult {
	code: number;
	output: string;
}

/** Runs a program to completion, and captures its standard output and standard error. */
export function captureProcess(program: string, args: string[], cwd: string): Promise<ProcessResult> {
	return new Promise((resolve, reject) => {
		const child = spawn(program, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
		const chunks: Buffer[] = [];
		child.stdout.on("data", (chunk: Buffer) => chunks.push(chunk));
		child.stderr.on("data", (chunk: Buffer) => chunks.push(chunk));
		child.on("error", reject);
		child.on("close", (code) => resolve({ code: code ?? 1, output: Buffer.concat(chunks).toString() }));
	});
}

/** Runs a program with inherited standard streams. Resolves with its exit code. */
export function runProcess(
	program: string,
	args: string[],
	cwd: string,
	signal?: AbortSignal,
	extraEnv: Record<string, string> = {},
): Promise<number> {
	return new Promise((resolve, reject) => {
		const child = spawn(program, args, { cwd, stdio: "inherit", signal, env: { ...process.env, ...extraEnv } });
		child.on("error", (cause) => (signal?.aborted ? resolve(1) : reject(cause)));
		child.on("close", (code) => resolve(code ?? 1));
	});
}

/** Runs a command's main function. If it rejects, this prints the message without a stack trace and exits with 1. */
export function runMain(command: () => Promise<number>): void {
	command().then(
		(code) => (process.exitCode = code),
		(cause: unknown) => {
			console.error(cause instanceof Error ? cause.message : cause);
			process.exitCode = 1;
		},
	);
}
