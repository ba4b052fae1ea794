// Adds the directives that exclude compiled Luau from a creator's Script Analysis.
import fs from "node:fs";
import path from "node:path";

const DIRECTIVES = ["--!nocheck", "--!nolint"];
const REPLACED_DIRECTIVE = /^--!(strict|nonstrict|nocheck|nolint)\b/;
const COMPILER_HEADER = /^-- Compiled with roblox-ts/m;

/** Idempotent. Other directives, such as `--!native`, stay first. */
export function addDirectives(source: string): string {
	const lines = source.split("\n");
	const directiveCount = lines.findIndex((line) => !line.startsWith("--!"));
	const otherDirectives = lines
		.splice(0, directiveCount < 0 ? lines.length : directiveCount)
		.filter((line) => !REPLACED_DIRECTIVE.test(line));
	return [...otherDirectives, ...DIRECTIVES, ...lines].join("\n");
}

/** Rewrites the compiled files under `outputDirectory`. Luau sources that the compiler only copied stay unchanged. */
export function addDirectivesToOutput(outputDirectory: string): void {
	for (const relativePath of fs.globSync("**/*.luau", { cwd: outputDirectory })) {
		const file = path.join(outputDirectory, relativePath);
		const source = fs.readFileSync(file, "utf8");
		const result = COMPILER_HEADER.test(source) ? addDirectives(source) : source;
		if (result !== source) fs.writeFileSync(file, result);
	}
}
