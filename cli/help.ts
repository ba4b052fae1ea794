import { formatOptionsHelp } from "./rehearse-options.ts";

export const HELP_TEXT = `Rehearses a Roblox place in a simulator, without Studio.

Usage:
  showrunner rehearse PLACE.rbxl [options]     Plays each scene of a place (.rbxl or .rbxlx), and reports its problems
  showrunner rehearse SCENARIO.luau [options]  Runs a scenario script
  showrunner install-plugin [DIRECTORY]        Copies Scene Manager into Studio's plugins directory
  showrunner --help, --version

Options of rehearse:
${formatOptionsHelp(false)}

For a place only:
${formatOptionsHelp(true)}

The exit code is 1 if the place's own scripts have errors or the rehearsal cannot run, 3 if the simulator cut the
place's start-up short, so that it was not checked, and otherwise 0.`;

export function hasHelpFlag(args: string[]): boolean {
	return args.includes("--help") || args.includes("-h");
}
