import { host, process } from "../../rehearsal/simulator/host/lune";

/** Runs Node, and returns its exit code and output. Standard output must fit the pipe's buffer, of at least 16 KB. */
export function runNode(args: string[]): { code: number; stdout: string; stderr: string } {
	const child = process.create(process.env.NODE ?? "node", args, { cwd: host.root });
	const stderr = child.stderr.readToEnd();
	return { stderr, stdout: child.stdout.readToEnd(), code: child.status().code };
}
