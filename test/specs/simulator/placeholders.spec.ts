// Attribution of problems to placeholder values, and detection of code that the simulator kept from running.
import type { Problems } from "../../../rehearsal/simulator/problems/types";
import { expectDeepEqual, expectError } from "../../support/assertions";
import { TestPlace } from "../../support/probe";
import { getLocations, runScripts, UNSUPPORTED_CALL } from "../../support/script-problems";

const STORE_SOURCE = `local store = game:GetService("DataStoreService"):GetDataStore("Main")\n`;

/** Returns the sorted locations of one array of every unsupported feature. */
function listLocations({ lacks }: Problems, field: "interruptions" | "warnings"): string[] {
	const locations: string[] = [];
	for (const feature of lacks) for (const location of getLocations(feature[field])) locations.push(location);
	return locations.sort();
}

export = () => {
	describe("a placeholder id", () => {
		it("explains a failed lookup or test, also through a module", () => {
			const problems = runScripts({
				modules: {
					Places: "local Places = {}\nPlaces.current = ({ [55] = {} })[game.PlaceId]\nreturn Places",
				},
				server: {
					A: "assert(game.GameId == 55)",
					B: "local places = require(game.ReplicatedStorage.Places)\nprint(places.current.name)",
					C: "if game.CreatorId == 55 then\n\tprint(1)\nelse\n\terror('stolen')\nend",
					D: "local function find()\n\tfor _, id in { 55 } do\n\t\tif id == game.PlaceId then return id end\n\tend\n\terror('unknown')\nend\nfind()",
					E: "print(workspace[tostring(game.PlaceId)])",
				},
			});
			expectDeepEqual(
				[problems.errors, listLocations(problems, "interruptions")],
				[[], ["A:1", "B:2", "C:4", "D:5", "E:1"]],
			);
		});

		it("does not explain other errors and warnings near it", () => {
			const problems = runScripts({
				server: {
					A: "local id = game.PlaceId\nlocal config\nprint(id, config.name)",
					B: "local keys = { ['a' .. game.PlaceId] = 1 }\nprint(keys.b.c)",
					C: "if game.PlaceId ~= 55 then\n\tif workspace then\n\t\twarn('own')\n\t\terror('own')\n\tend\nend",
					D: "if game.GameId ~= 0 then\n\terror('published')\nend",
					E: "if game.PlaceId ~= 55 then\n\tprint(workspace.Stage)\nend",
				},
			});
			expectDeepEqual([getLocations(problems.errors), problems.lacks], [["A:3", "B:2", "C:4", "D:2", "E:2"], []]);
		});

		it("interrupts a script that returns or selects a module by it, and explains a wait for that script", () => {
			const problems = runScripts(
				{
					modules: { Lobby: "return 1" },
					server: {
						A: "if game.PlaceId ~= 55 then\n\treturn\nend\nInstance.new('Folder', workspace).Name = 'Arena'",
						B: "if game.PlaceId == 55 then\n\trequire(game.ReplicatedStorage.Lobby)\nend",
						C: "workspace:WaitForChild('Arena')",
						D: "if game.PlaceId == 55 then\n\tprint('test place')\nend\nworkspace:WaitForChild('Unrelated')",
					},
				},
				6,
			);
			expectDeepEqual(
				[getLocations(problems.waits), listLocations(problems, "interruptions")],
				[["D:4"], ["A:1", "B:1", "C:1"]],
			);
		});
	});

	describe("a placeholder web result", () => {
		it("explains a warning that quotes it or follows a test of it", () => {
			const problems = runScripts(
				{
					modules: { Log: "return { warn = function(text) warn(text) end }" },
					server: {
						A: "_G.name = game.MarketplaceService:GetProductInfo(5).Name",
						B: "task.wait(0.15)\nwarn('unknown item', _G.name)\nwarn('own')",
						C: "local group = game.GroupService:GetGroupInfoAsync(5)\nif #group.Roles == 0 then\n\trequire(game.ReplicatedStorage.Log).warn('no roles')\nend",
						D: "local ok = pcall(function() game.HttpService:GetAsync('https://localhost') end)\nif not ok then\n\twarn('offline')\nend",
					},
				},
				0.3,
			);
			expectDeepEqual(
				[listLocations(problems, "warnings"), listLocations(problems, "interruptions")],
				[["B:2", "D:3", "Log:1"], []],
			);
		});

		it("explains errors from a user name, an asset length and an empty store, but not from a new player's key", () => {
			const problems = runScripts(
				{
					server: {
						A: "game.Players:GetUserIdFromNameAsync('SomeoneReal')",
						B: "local sound = Instance.new('Sound', workspace)\nassert(sound.TimeLength == 3)",
						C: `${STORE_SOURCE}local config = store:GetAsync("Config")\nprint(config.season)`,
						D: `${STORE_SOURCE}local player = game.Players.PlayerAdded:Wait()\nlocal save = store:GetAsync("u" .. player.UserId)\nprint(save.coins)`,
						E: `${STORE_SOURCE}local map = store:GetAsync("Map")\nif map == nil then\n\tprint("missing " .. workspace:GetAttribute("Map"))\nend`,
					},
					client: {},
				},
				0.5,
			);
			expectDeepEqual(
				[getLocations(problems.errors), listLocations(problems, "interruptions")],
				[["D:4"], ["A:1", "B:2", "C:3", "E:4"]],
			);
		});

		it("follows an assignment over several lines, and not a different variable of the same name", () => {
			const problems = runScripts({
				server: {
					A: `${STORE_SOURCE}local ok, rules =\n\tpcall(store.GetAsync, store, "Rules")\nassert(rules, "no rules")`,
					B: `${STORE_SOURCE}local function load()\n\tlocal data = store:GetAsync("Rules")\nend\nlocal function show(data)\n\tprint(data.title)\nend\nload()\nshow()`,
				},
			});
			expectDeepEqual(
				[getLocations(problems.errors), listLocations(problems, "interruptions")],
				[["B:6"], ["A:4"]],
			);
		});

		it("interrupts a script that waits for a sound at its top level, but not a playlist loop", () => {
			const soundSource = "local sound = Instance.new('Sound', workspace)\n";
			const problems = runScripts({
				server: {
					A: `${soundSource}sound.Ended:Wait()\nprint("started")`,
					B: `${soundSource}while true do\n\tsound:Play()\n\tsound.Ended:Wait()\nend`,
					C: "local track = { Length = 0 }\nassert(track.Length == 2)",
				},
			});
			expectDeepEqual(listLocations(problems, "interruptions"), ["A:2", "C:2"]);
		});

		it("is replaced by a stub in one universe only", () => {
			const [stubbedPlace, otherPlace] = [new TestPlace(), new TestPlace()];
			stubbedPlace.universe.stubMethod("Terrain.ReadVoxelChannels", (value: number) => value + 1);
			const source = "return workspace.Terrain:ReadVoxelChannels(1)";
			expect(stubbedPlace.server.get(source)).to.equal(2);
			expectError(() => otherPlace.server.get(source), "not simulated");
			expectError(() => otherPlace.universe.stubMethod("Terrain.Name", () => 1), 'has no method "Name"');
		});
	});

	describe("a caught unsupported call", () => {
		it("is an interruption if the script skips code because of it", () => {
			const problems = runScripts({
				server: {
					A: `local function start()\n\t${UNSUPPORTED_CALL}\n\tprint("started")\nend\npcall(start)`,
					B: `coroutine.resume(coroutine.create(function() ${UNSUPPORTED_CALL} end))`,
					C: `local ok = pcall(function() ${UNSUPPORTED_CALL} end)\nif not ok then return end\nprint("started")`,
					D: `local ok = pcall(function()\n\t${UNSUPPORTED_CALL}\nend)\nif ok then\n\t_G.start()\nend`,
					E: `repeat\n\ttask.wait(0.1)\n\tlocal ok = pcall(function() ${UNSUPPORTED_CALL} end)\nuntil ok`,
					F: `local function fetch()\n\treturn game.HttpService:GetAsync("https://localhost")\nend\nxpcall(function()\n\tfetch()\n\t_G.start()\nend, print)`,
				},
			});
			expectDeepEqual(listLocations(problems, "interruptions"), ["A:2", "B:1", "C:1", "D:2", "E:3", "F:2"]);
		});

		it("is no interruption if the script only logs it or falls back", () => {
			const problems = runScripts({
				server: {
					A: `local ok, result = pcall(function()\n\treturn ${UNSUPPORTED_CALL}\nend)\nif not ok then\n\twarn(result)\nend\nprint("started")`,
					B: `local function read()\n\tlocal ok, cells = pcall(function() return ${UNSUPPORTED_CALL} end)\n\tif ok then return cells end\n\treturn {}\nend\nread()`,
					C: `pcall(function()\n\tlocal text = game.HttpService:GetAsync("https://localhost")\n\tprint(text)\nend)\nprint("started")`,
				},
			});
			expectDeepEqual([problems.lacks.size(), listLocations(problems, "interruptions")], [2, []]);
		});
	});
};
