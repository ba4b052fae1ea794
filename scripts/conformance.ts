// Compares the simulator with output that was recorded in Roblox Studio: see docs/reference/simulator.md.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";

import { findBinary } from "../cli/binaries.ts";
import { getLuneArguments } from "../cli/lune.ts";
import { captureProcess, runMain } from "../cli/process.ts";
import { isSameAnswer, parseCases } from "./conformance/cases.ts";
import { CORE_SUITES, FURTHER_SUITES, type Suite } from "./conformance/suites.ts";
import { build } from "./lib/build-graph.ts";
import { ROOT } from "./lib/paths.ts";
import { testTools } from "./lib/targets.ts";

/** Prints the suite's result, and resolves with its numbers of matching and recorded cases. */
async function compareSuite(directory: string, { name, mode }: Suite, isVerbose: boolean): Promise<[number, number]> {
	const expectedCases = parseCases(fs.readFileSync(path.join(directory, `${name}.txt`), "utf8"));
	const program = getLuneArguments(ROOT, "test/conformance/run-probe", [name, mode, directory]);
	const { code, output } = await captureProcess(findBinary("lune"), program, ROOT);
	if (code !== 0) console.error(`The probe ${name} exited with code ${code}:\n${output}`);
	const actualCases = parseCases(output);
	const mismatches = [...expectedCases].filter(
		([caseName, expected]) => !actualCases.has(caseName) || !isSameAnswer(expected, actualCases.get(caseName)!),
	);
	for (const [caseName, expected] of isVerbose ? mismatches : [])
		console.log(
			`  ${caseName}\n    Studio:    ${expected}\n    simulator: ${actualCases.get(caseName) ?? "(not run)"}`,
		);
	const matchCount = expectedCases.size - mismatches.length;
	console.log(`${name}: ${matchCount} of ${expectedCases.size}`);
	return [matchCount, expectedCases.size];
}

function selectSuites(names: string[], includesFurther: boolean): Suite[] {
	if (names.length === 0) return includesFurther ? FURTHER_SUITES : CORE_SUITES;
	return names.map((name) => {
		const suite = [...CORE_SUITES, ...FURTHER_SUITES].find((candidate) => candidate.name === name);
		if (suite === undefined) throw new Error(`There is no suite "${name}" in scripts/conformance/suites.ts.`);
		return suite;
	});
}

runMain(async () => {
	const options = {
		further: { type: "boolean", default: false },
		verbose: { type: "boolean", default: false },
	} as const;
	const { values, positionals } = parseArgs({ options, allowPositionals: true });
	const [checkoutDirectory, ...names] = positionals;
	if (checkoutDirectory === undefined) throw new Error("Expected the path of a checkout of Intelfy-Co/rbx-headless.");
	const directory = path.resolve(process.env.INIT_CWD ?? ".", checkoutDirectory, "tests", "studio");
	const suites = selectSuites(names, values.further);

	await build(testTools);
	let [totalMatchCount, totalCaseCount] = [0, 0];
	for (const suite of suites) {
		const [matchCount, caseCount] = await compareSuite(directory, suite, values.verbose);
		totalMatchCount += matchCount;
		totalCaseCount += caseCount;
	}
	console.log(
		`${totalMatchCount} of ${totalCaseCount} cases match (${Math.floor((100 * totalMatchCount) / totalCaseCount)}%)`,
	);
	return 0;
});
