// When a module runs again, and when `require` yields.
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { InstanceSpec, createScriptSpec } from "../../support/place-builder";
import { TestPlace } from "../../support/probe";

export = () => {
	function createPlace(scripts: InstanceSpec[] = []) {
		const modules = [
			createScriptSpec(
				"ModuleScript",
				"Counter",
				`script:SetAttribute("Runs", (script:GetAttribute("Runs") or 0) + 1) _G.marked = true return {}`,
			),
			createScriptSpec("ModuleScript", "Waiter", `return script:WaitForChild("Late").Name`),
		];
		return new TestPlace({
			services: [
				{ className: "ReplicatedStorage", children: modules },
				{ className: "ServerScriptService", children: scripts },
			],
			prelude: `local storage = game.ReplicatedStorage local lazy = setmetatable({}, { __index = function(_, name) return require(storage[name]) end });`,
		});
	}

	it("requires from a metamethod, unless the module waits for a child", () => {
		const place = createPlace();
		const { server } = place;
		expect(server.get(`return type(lazy.Counter)`)).to.equal("table");
		server.start(
			`log(select(2, pcall(function() return lazy.Waiter end))) log(math.round(task.wait(2)), lazy.Waiter)`,
		);
		const pendingRequire = server.start(`return require(storage.Waiter)`);
		place.advance(1);
		expect(pendingRequire.isDone).to.equal(undefined);
		server.get(`Instance.new("Folder", storage.Waiter).Name = "Late"`);
		place.advance(2);
		expectContains(server.log[0], "attempt to yield across metamethod");
		expectDeepEqual([server.log[1], pendingRequire.value as string], ["2 Late", "Late"]);
		place.expectNoErrorsOrWarnings();
	});

	it("runs a module once for the game, once for each Actor and once for the command bar", () => {
		const REQUIRE = `require(game.ReplicatedStorage.Counter)`;
		const scriptPair = ["One", "Two"].map((name) => createScriptSpec("Script", name, REQUIRE));
		const { server } = createPlace([
			{ className: "Actor", children: scriptPair },
			{ className: "Actor", children: scriptPair },
		]);
		const getRunCount = () => server.get<number>(`return storage.Counter:GetAttribute("Runs")`);
		expect(getRunCount()).to.equal(2);
		for (const _ of $range(1, 2)) server.machine.runCommand(REQUIRE);
		expectDeepEqual([getRunCount(), server.get<boolean>(`return _G.marked == nil`)], [3, true]);
		server.get(REQUIRE);
		expect(getRunCount()).to.equal(4);
	});
};
