// Runs the commands as child processes, as a user does.
import type { Finding } from "../../../rehearsal/inspection/finding";
import { fs, host, process, serde } from "../../../rehearsal/simulator/host/lune";
import { expectContains } from "../../support/assertions";
import { writePlaceFixture } from "../../support/inspections";
import { writeScratchFile } from "../../support/place-builder";

export = () => {
	const runNode = (file: string, args: string[], env = {}) =>
		process.exec(host.args[1], [`${host.root}/${file}`, ...args], { cwd: host.root, env });
	const runScript = (name: string, args: string[], env?: Record<string, string>) =>
		runNode(`scripts/${name}.ts`, args, env);
	const rehearseSource = (source: string, ...args: string[]) =>
		runScript("rehearse", [writeScratchFile(".luau", source), ...args]);

	it("rehearses a scenario from the user's directory, with its own modules and a seed", () => {
		const [directory, helperName] = writeScratchFile(".luau", "return 'helped'").match(
			"^(.*)/(.*)%.luau$",
		) as LuaTuple<[string, string]>;
		const source = `local fs = require("@lune/fs"); local word = require("./${helperName}")
			return function(universe) universe:addPlace(1, "build/demo-place.rbxl"); print(word, universe.seed, typeof(universe:startServer(1).game)) end`;
		const [name] = writeScratchFile(".luau", source).match("[^/]*$") as LuaTuple<[string]>;
		const { code, stdout, stderr } = runScript("rehearse", [name, "--seed", "7"], { INIT_CWD: directory });
		expect(`${code} ${stdout}${stderr}`).to.equal("0 helped 7 Instance\n");
	});

	it("draws a lane for each machine, with names and errors as plain text", () => {
		const timelinePath = writeScratchFile(".svg", "");
		const source = `return function(universe)
			universe:addPlace(1)
			universe:startServer(1):join(7, { name = "<Ann>" }):run("error('oops & more')")
			universe:advance(2)
		end`;
		expect(rehearseSource(source, "--timeline", timelinePath).code).to.equal(1);
		expectContains(fs.readFile(timelinePath), ">Server 1<", ">&lt;Ann&gt;<", "oops &amp; more");
	});

	it("rehearses a place from the user's directory with --json, --report and --strict", () => {
		const place = writePlaceFixture({ model: false, serverSource: `print("chatter") warn("careful")` });
		const [directory, name] = place.match("^(.*)/(.*)$") as LuaTuple<[string, string]>;
		const args = [name, "--length", "1", "--json", "--strict", "--report", "new folder/report.html"];
		const { code, stdout } = runScript("rehearse", args, { INIT_CWD: directory });
		const { ok, findings } = serde.decode("json", stdout) as { ok: boolean; findings: Finding[] };
		expect(`${code} ${ok} ${findings[0].kind} ${findings[0].text}`).to.equal("1 false warning careful");
		expectContains(fs.readFile(`${directory}/new folder/report.html`), "careful");
	});

	it("exits with 1 if the scenario throws, a script throws, or an argument is invalid", () => {
		const scenarioErrorResult = rehearseSource(`return function()\nerror("no good") end`);
		const scriptErrorResult = rehearseSource(
			`return function(universe) universe:addPlace(1); universe:startServer(1):run("error('in a script')") end`,
		);
		const invalidArgumentResult = rehearseSource(`return function() end`, "--switch", "signals=late");
		expect(`${scenarioErrorResult.code}${scriptErrorResult.code}${invalidArgumentResult.code}`).to.equal("111");
		expectContains(scenarioErrorResult.stderr, ":2: no good");
		expectContains(scriptErrorResult.stderr, "[server 1] RehearsalScript:1: in a script");
		expectContains(invalidArgumentResult.stderr, "immediate, deferred");
	});
};
