// Runs `npm start` or `npm run rehearse` as a user does.
import { host, process } from "../../rehearsal/simulator/host/lune";
import type { Switches } from "../../rehearsal/simulator/runtime/settings";

/** Returns the standard output. Throws with the output unless the command passes without warnings. */
export function runRehearsalScript(
	command: "start" | "rehearse",
	args: string[],
	switches: Partial<Switches> = {},
): string {
	const commandLine = [`scripts/${command}.ts`, ...args];
	for (const [name, value] of pairs(switches)) commandLine.push("--switch", `${name}=${value}`);
	const { code, stdout, stderr } = process.exec(host.args[1] ?? "node", commandLine, { cwd: host.root });
	if (code !== 0 || stdout.find("0 script errors, 0 warnings", 1, true)[0] === undefined)
		error(`Exit code ${code}\n${stdout}${stderr}`, 2);
	return stdout;
}
