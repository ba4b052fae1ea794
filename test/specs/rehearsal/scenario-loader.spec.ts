import { loadScenario } from "../../../rehearsal/command/scenario-loader";
import { fs } from "../../../rehearsal/simulator/host/lune";
import { expectError, expectDeepEqual } from "../../support/assertions";
import { writeScratchFile } from "../../support/place-builder";

/** Writes the files into a new directory, and loads main.luau. */
function loadFiles(files: Record<string, string>, printLine: Callback = print): unknown {
	const directory = `${writeScratchFile("", "")}-scenario`;
	fs.writeDir(`${directory}/lib`);
	for (const [name, source] of pairs(files)) fs.writeFile(`${directory}/${name}`, source);
	return loadScenario(`${directory}/main.luau`, printLine);
}

export = () => {
	it("provides the datatypes and the print function to nested modules", () => {
		const printedLines: string[] = [];
		const files = {
			"main.luau": 'return require("./lib")',
			"lib/init.luau": 'return { require("@self/up"), require("./beside"), type(require("@lune/fs")) }',
			"lib/up.luau": "export type Up = Vector3; print('here'); return typeof(Vector3.yAxis)",
			"beside.lua": "assigned = Enum.Material.Neon; return `{assigned.Name} {type(_G)} {type(warn)}`",
		};
		expectDeepEqual(
			loadFiles(files, (line: string) => printedLines.push(line)),
			["Vector3", "Neon table function", "table"],
		);
		expectDeepEqual(printedLines, ["here"]);
	});

	it("runs a module once, regardless of the path by which it is required", () => {
		const files = {
			"main.luau": 'return require("./shared") == require("./lib/other")',
			"lib/other.luau": 'return require("../lib/../shared")',
			"shared.luau": "return {}",
		};
		expect(loadFiles(files)).to.equal(true);
	});

	it("names the module that is missing, throws or has a circular require", () => {
		const main = 'return require("./part")';
		expectError(() => loadFiles({ "main.luau": main }), "part");
		expectError(() => loadFiles({ "main.luau": main, "part.luau": "\nerror('no')" }), "part:2: no");
		expectError(() => loadFiles({ "main.luau": main, "part.luau": main }), "part.luau requires itself");
	});
};
