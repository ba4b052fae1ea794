// Runs each benchmark or soak test in its own process, one at a time. The first argument is "bench" or "soak", and the
// others select files by a substring of their name. A soak that uses test/support/seeds is sharded across the cores.
import fs from "node:fs";
import os from "node:os";

import { findBinary } from "../cli/binaries.ts";
import { getLuneArguments } from "../cli/lune.ts";
import { resolveFromRoot, ROOT } from "./lib/paths.ts";
import { runProcess, runMain } from "../cli/process.ts";
import { build } from "./lib/build-graph.ts";
import { testTools } from "./lib/targets.ts";

runMain(async () => {
	const [kind, ...filters] = process.argv.slice(2);
	const names = fs
		.readdirSync(resolveFromRoot("test", kind))
		.filter((file) => file.endsWith(`.${kind}.ts`))
		.map((file) => file.replace(/\.ts$/, ""))
		.filter((name) => filters.length === 0 || filters.some((filter) => name.includes(filter)));
	if (names.length === 0) throw new Error(`Nothing in test/${kind} matches "${filters.join(" ")}".`);

	await build(testTools);
	let worstExitCode = 0;
	for (const name of names) {
		const isSharded = fs
			.readFileSync(resolveFromRoot("test", kind, `${name}.ts`), "utf8")
			.includes("support/seeds");
		const shardCount = isSharded ? os.availableParallelism() : 1;
		const runs = Array.from({ length: shardCount }, (_, index) => {
			// The argument names the process's scratch directory.
			const program = getLuneArguments(ROOT, `test/${kind}/${name}`, [isSharded ? `${name}-${index + 1}` : name]);
			return runProcess(findBinary("lune"), program, ROOT, undefined, {
				SOAK_SHARD: `${index + 1}/${shardCount}`,
			});
		});
		worstExitCode = Math.max(worstExitCode, ...(await Promise.all(runs)));
	}
	return worstExitCode;
});
