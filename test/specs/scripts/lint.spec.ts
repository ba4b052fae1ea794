// The project's own lint rules.
import { host, process } from "../../../rehearsal/simulator/host/lune";
import { expectContains, expectDeepEqual } from "../../support/assertions";

export = () => {
	const LINT_PROGRAM = `
		const { Linter } = require("eslint");
		const { parser } = require("typescript-eslint");
		const rule = require("./scripts/lint/" + process.argv[1] + ".ts").default;
		const config = { files: ["**/*.ts"], languageOptions: { parser }, plugins: { own: { rules: { rule } } }, rules: { "own/rule": 2 } };
		const args = process.argv.slice(2);
		while (args.length > 0) {
			const [file, source] = args.splice(0, 2);
			console.log(new Linter().verify(source, config, require("path").resolve(file))[0]?.message ?? "valid");
		}`;
	function runRule(rule: string, cases: ReadonlyArray<readonly [file: string, source: string, ...unknown[]]>) {
		const args = ["-e", LINT_PROGRAM, rule];
		for (const [file, source] of cases) args.push(file, source);
		return process.exec(host.args[1], args, { cwd: host.root }).stdout.split("\n");
	}

	it("rejects each import that the architecture diagram does not have", () => {
		const FEATURES = "framework/src/features";
		const cases = [
			["framework/src/scene/a.ts", `import "../core/clock"`, true],
			["framework/src/core/a.ts", `import "../scene/layout"`, false],
			["framework/src/cloud/a.ts", `type A = typeof import("../net/remotes")`, false],
			["framework/src/start.ts", `import "./compat"`, false],
			["demo-place/src/a.ts", `import "@rbxts/showrunner"`, true],
			["demo-place/src/a.ts", `import "../../framework/src/scene/layout"`, false],
			["plugin/src/a.ts", `import "../../framework/src/features/sequencer"`, false],
			["plugin/src/a.ts", `import "../../framework/src/timeline/types"`, true],
			["rehearsal/a.ts", `import "../test/support/probe"`, false],
			["cli/a.ts", `import "../scripts/lib/paths.ts"`, false],
			[`${FEATURES}/show/a.ts`, `import "../../compat"`, false],
			[`${FEATURES}/music/client/a.ts`, `import "../server/a"`, false],
			[`${FEATURES}/music/a.ts`, `import "./server/a"`, false],
			[`${FEATURES}/music/a.ts`, `import("./server/a")`, true],
			[`${FEATURES}/music/server/a.ts`, `import "../../parties"`, false],
			[`${FEATURES}/pads/a.ts`, `import "../teleports"`, false],
			[`${FEATURES}/pads/server/a.ts`, `import "../../teleports/internal"`, true],
			[`${FEATURES}/pads/server/a.ts`, `import type { A } from "../../teleports/types"`, false],
			["framework/src/compat/a.ts", `import "../features/parties/server/state"`, false],
		] as const;
		const messages = runRule("import-direction", cases);
		expectDeepEqual(messages.size(), cases.size() + 1);
		expectDeepEqual(
			cases.filter(([, , isValid], index) => (messages[index] === "valid") !== isValid),
			[],
		);
	});

	it("reports an import cycle that closes through a type", () => {
		const [cyclic, acyclic] = runRule("import-cycles", [
			["framework/src/core/outcome.ts", `import type { Store } from "../cloud/store"`],
			["framework/src/core/outcome.ts", `import "./min-heap"`],
		]);
		expectContains(cyclic, "Import cycle: outcome.ts -> ", "store.ts -> outcome.ts");
		expect(acyclic).to.equal("valid");
	});

	it("reports deprecated and restricted engine members by their types", () => {
		const program = `
			const { ESLint } = require("eslint");
			new ESLint().lintText(process.argv[1], { filePath: "framework/src/core/outcome.ts" }).then(([{ messages }]) =>
				messages.filter(({ ruleId }) => ruleId === "showrunner/engine-members").forEach(({ message }) => console.log(message)));`;
		const source = `
			declare const [decal, mesh, model]: [Decal, MeshPart, Model];
			print(decal.Texture, mesh.TextureID, elapsedTime(), Enum.SortOrder.Custom);
			model.LevelOfDetail = Enum.ModelLevelOfDetail.Disabled;
			const properties: Partial<Part> = { Velocity: Vector3.zero, Anchored: true };`;
		expectDeepEqual(process.exec(host.args[1], ["-e", program, source], { cwd: host.root }).stdout.split("\n"), [
			"Decal.Texture is deprecated.",
			"elapsedTime is deprecated.",
			"Enum.SortOrder.Custom is deprecated.",
			"Model.LevelOfDetail is restricted to plugins.",
			"BasePart.Velocity is deprecated.",
			"",
		]);
	});
};
