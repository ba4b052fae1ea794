// A script sees its own stack frames, and never the simulator's.
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { createScriptSpec } from "../../support/place-builder";
import { TestPlace } from "../../support/probe";

const SCRIPT_PATH = "ServerScriptService.Main";

/** Runs `source` as a script in a place file, and returns what it assigns to `_G.result`. */
function runScript(source: string): unknown {
	const children = [createScriptSpec("Script", "Main", source)];
	const place = new TestPlace({ services: [{ className: "ServerScriptService", children }] });
	place.advance(0.2);
	place.expectNoErrorsOrWarnings();
	return place.server.get("return _G.result");
}

export = () => {
	it("lists only script frames in a traceback, from the requested level", () => {
		const source = `local function capture(level) return debug.traceback("note", level) end
			local event = Instance.new("BindableEvent")
			event.Event:Once(function() _G.result = { capture(), capture(2), select(2, pcall(capture, 3)) } end)
			event:Fire()`;
		const [innerFrame, outerFrame] = [`${SCRIPT_PATH}:1 function capture\n`, `${SCRIPT_PATH}:3\n`];
		expectDeepEqual(runScript(source), [
			`note\n${innerFrame}${outerFrame}`,
			`note\n${outerFrame}`,
			`note\n${outerFrame}`,
		]);
	});

	it("lists the frames of a suspended thread", () => {
		const source = "local thread = task.spawn(function()\ntask.wait(9) end)\n_G.result = debug.traceback(thread)";
		expect(runScript(source)).to.equal(`${SCRIPT_PATH}:2\n`);
	});

	it("reports pcall and engine functions as C functions in debug.info, and no level below the script", () => {
		const source = `local function listSources()
				local sources = {}
				while debug.info(#sources + 1, "s") do table.insert(sources, (debug.info(#sources + 1, "s"))) end
				return sources
			end
			_G.result = { select(2, pcall(listSources)), { debug.info(workspace.Clone, "sl") }, { debug.info(listSources, "nla") }, { debug.info(1, "sl") } }`;
		expectDeepEqual(runScript(source), [
			[SCRIPT_PATH, "[C]", SCRIPT_PATH],
			["[C]", -1],
			["listSources", 1, 0, false],
			[SCRIPT_PATH, 6],
		]);
	});

	it("gives an xpcall handler the failing line at level 2, and a traceback without the simulator", () => {
		const source = `local _, line = xpcall(function()
				return nil + 1
			end, function() return debug.info(2, "l") end)
			_G.result = { line, select(2, xpcall(function() return workspace.Nothing end, debug.traceback)) }`;
		expectDeepEqual(runScript(source), [
			2,
			`Nothing is not a valid member of Workspace "Workspace"\n${SCRIPT_PATH}:4\n${SCRIPT_PATH}:4\n`,
		]);
	});

	it("counts the level of an error in script frames, and adds no position from the simulator", () => {
		const source = `local function throwAt(level) error("bad", level) end
			_G.result = {}
			for level = 0, 6 do _G.result[level + 1] = select(2, pcall(throwAt, level)) end
			_G.result[8] = select(2, pcall(function() return workspace:BulkMoveTo() end)):find("out/lune") == nil`;
		expectDeepEqual(runScript(source), [
			"bad",
			`${SCRIPT_PATH}:1: bad`,
			"bad",
			`${SCRIPT_PATH}:3: bad`,
			"bad",
			"bad",
			"bad",
			true,
		]);
	});

	it("gives getfenv a script's globals for every level and function, and never Lune's", () => {
		const source = `local function check(environment) return environment.game == game and environment.require == require end
			_G.result = { check(getfenv(0)), check(getfenv(print)), check(select(2, pcall(getfenv, 1))), getfenv().script == script,
				(pcall(setfenv, print, {})), (pcall(getfenv, 2)) }`;
		expectDeepEqual(runScript(source), [true, true, true, true, false, false]);
	});

	it("reports a documented library member that the simulator lacks as unsupported", () => {
		expectContains(runScript("_G.result = select(2, pcall(buffer.readvectorf32x3))") as string, "not simulated");
	});
};
