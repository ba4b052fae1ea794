// Type-checks every part: Roblox code with the TypeScript version that roblox-ts uses, and the rest with the latest.
import { runMain, runProcess } from "../cli/process.ts";
import { resolveFromRoot, ROOT } from "./lib/paths.ts";

const ROBLOX_COMPILER = resolveFromRoot("node_modules/typescript/bin/tsc");
const NATIVE_COMPILER = resolveFromRoot("node_modules/typescript-native/bin/tsc");

const CHECKS = [
	[ROBLOX_COMPILER, "--project", "."],
	[ROBLOX_COMPILER, "--project", "test"],
	// Node strips types without transforming any. The flag is not in the tsconfig, because ESLint's parser rejects it.
	[NATIVE_COMPILER, "--project", "scripts", "--erasableSyntaxOnly"],
	[NATIVE_COMPILER, "--project", "rehearsal/page"],
	[NATIVE_COMPILER, "--project", "test/browser"],
];

runMain(async () => {
	const exitCodes = await Promise.all(
		CHECKS.map((args) => runProcess(process.execPath, [...args, "--noEmit"], ROOT)),
	);
	return Math.max(...exitCodes);
});
