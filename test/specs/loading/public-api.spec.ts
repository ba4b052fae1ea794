// The public API consists of lazy proxies. Every form of access must behave as it does in the first release.
import { expectError, expectDeepEqual } from "../../support/assertions";
import { createScriptSpec } from "../../support/place-builder";
import { openScenes } from "../../support/scenes";

export = () => {
	const LIST_MEMBERS_SOURCE = `local lines = {}
		local function listMembers(path, value)
			table.insert(lines, path .. " " .. typeof(value))
			if type(value) == "table" and value.Connect == nil then
				for name, member in ITERATOR do listMembers(path .. "." .. name, member) end
			end
		end
		-- The first release also contains three classes that it exported only as types.
		for name, feature in pairs(Showrunner) do if name ~= "Compat" and feature.__index == nil then listMembers(name, feature) end end
		for name in Showrunner.Compat do table.insert(lines, "Compat." .. name) end
		return lines`;

	for (const iterator of ["pairs(value)", "value", "table.clone(value)"]) {
		it(`lists every member of the first release in a loop over ${iterator}`, () => {
			const [releasedMembers, currentMembers] = [
				"test/compatibility/Showrunner-ddb571b.rbxm",
				"build/Showrunner.rbxm",
			].map((model) =>
				openScenes({}, { models: [model] }).server.get<string[]>(
					LIST_MEMBERS_SOURCE.gsub("ITERATOR", iterator)[0],
				),
			);
			expect(releasedMembers.size() > 120).to.equal(true);
			expectDeepEqual(
				releasedMembers.filter((line) => !currentMembers.includes(line)),
				[],
			);
		});
	}

	it("returns the same values before and after a feature has loaded, and forwards arguments after a nil", () => {
		const checkResults = openScenes({}).server
			.get(`local valuesBeforeLoad = { Showrunner.Parties, Showrunner.Parties.getAll, Showrunner.Parties.onCreated }
			Showrunner.Parties.getAll()
			return { valuesBeforeLoad[1] == Showrunner.Parties, valuesBeforeLoad[2] == Showrunner.Parties.getAll, valuesBeforeLoad[3] == Showrunner.Parties.onCreated,
				Sequencer == Showrunner.Sequencer, Showrunner.Compat.Messenger == Showrunner.Compat.Messenger,
				not pcall(Showrunner.Messaging.publish, "topic", nil, "no options") }`);
		expectDeepEqual(checkResults, [true, true, true, true, true, true]);
	});

	it("rejects a colon call, even as the first call of a feature", () => {
		const place = openScenes({});
		const client = place.join();
		place.advance(1);
		expectError(() => place.server.get(`Showrunner.Teams:start()`), "Teams.start was called with a colon");
		expectError(
			() => client.get(`Showrunner.Parties.Client:join("x")`),
			"Parties.Client.join was called with a colon",
		);
	});

	it("can be used for the first time inside a metamethod, from a script that starts before the place has loaded", () => {
		const source = `local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner"))
			local proxy = setmetatable({}, { __index = function()
				return { Showrunner.Ratings.initial().mu, Showrunner.Music.getVolume(), type(Showrunner.Compat.RequestQueue.new()) }
			end })
			_G.result = proxy.anyKey`;
		const place = openScenes(
			{},
			{
				services: [
					{ className: "ReplicatedFirst", children: [createScriptSpec("LocalScript", "Early", source)] },
				],
			},
		);
		const client = place.join(0.2);
		place.advance(3);
		expectDeepEqual(client.get("return _G.result"), [25, 1, "table"]);
		place.expectNoErrorsOrWarnings();
	});

	it("has no module that yields while it loads, on either side", () => {
		const place = openScenes({});
		const client = place.join();
		place.advance(1);
		for (const [probe, otherSide] of [
			[place.server, "client"],
			[client, "server"],
		] as const) {
			const moduleCount = probe.get<number>(`local root, moduleCount = game.ReplicatedStorage.Showrunner, 0
				local runtime = require(root.include.RuntimeLib)
				for _, module in root.framework:GetDescendants() do
					if module:IsA("ModuleScript") and module.Name ~= "${otherSide}" and not module:FindFirstAncestor("${otherSide}") then
						local _ = setmetatable({}, { __index = function() return runtime.import(root, module) end }).now
						moduleCount += 1
					end
				end
				return moduleCount`);
			expect(moduleCount > 100).to.equal(true);
		}
		place.expectNoErrorsOrWarnings();
	});
};
