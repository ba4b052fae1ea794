import { expectContains, expectDeepEqual } from "../../support/assertions";
import { TestPlace } from "../../support/probe";
import { getLocations, runScripts, UNSUPPORTED_CALL } from "../../support/script-problems";

export = () => {
	describe("script errors", () => {
		it("aggregates one error over all players, under the script's path in the file", () => {
			const { errors } = runScripts({ client: { Hud: `\nprint(game.Players.LocalPlayer.Nothing)` } }, 0.5);
			expect(errors.size()).to.equal(1);
			const [{ script: path, line, side, count, message }] = errors;
			expectDeepEqual([path, line, side, count], ["StarterGui.Hud", 2, "client", 2]);
			expect(message).to.equal('Nothing is not a valid member of Player "Players.Player101"');
		});

		it("finds the line of a syntax error, a rethrown error, and an error in a coroutine", () => {
			const { errors } = runScripts({
				server: {
					A: `local x = 1\nlocal = 2`,
					B: `local _, problem = xpcall(function()\n\treturn workspace.Nothing\nend, debug.traceback)\nerror("Failed. " .. problem, 0)`,
					C: `coroutine.wrap(function()\n\treturn workspace.Nothing\nend)()`,
					D: `error({})`,
				},
			});
			expectDeepEqual(getLocations(errors), ["A:2", "B:2", "C:2", "D:1"]);
			expect(errors[1].message).to.equal('Failed. Nothing is not a valid member of Workspace "Workspace"');
		});

		it("lists the scripts that require a failed module under its error", () => {
			const requireSource = "require(game.ReplicatedStorage.Broken)";
			const { errors } = runScripts({
				modules: { Broken: `error("no")` },
				server: { A: requireSource, B: requireSource },
			});
			expectDeepEqual([getLocations(errors), getLocations(errors[0].echoes)], [["Broken:1"], ["A:1", "B:1"]]);
		});
	});

	describe("an unsupported feature", () => {
		it("explains the error of a module that used it, and of all scripts that require that module", () => {
			const { errors, lacks } = runScripts({
				modules: { Deep: `return ${UNSUPPORTED_CALL}`, Near: "return require(script.Parent.Deep)" },
				server: {
					A: "require(game.ReplicatedStorage.Near)",
					B: "local ok, near = pcall(require, game.ReplicatedStorage.Near)\nnear.start()",
					Own: "workspace.Terrain:ReadMinds()",
				},
			});
			expectDeepEqual(getLocations(errors), ["Own:1"]);
			expect(lacks[0].what).to.equal("Terrain.ReadVoxelChannels");
			expectDeepEqual(
				[getLocations(lacks[0].uses), getLocations(lacks[0].errors)],
				[["Deep:1"], ["Near:1", "A:1", "B:2"]],
			);
		});

		it("is tracked through a pcall, without explaining the same script's other errors", () => {
			const { errors, lacks } = runScripts({
				modules: {
					Land: `local Land = {}\nfunction Land.read()\n\tlocal ok, cells = pcall(function()\n\t\treturn ${UNSUPPORTED_CALL}\n\tend)\n\treturn ok and cells or nil\nend\nreturn Land`,
				},
				server: {
					A: `local cells\npcall(function()\n\tcells = ${UNSUPPORTED_CALL}\nend)\ntask.delay(0, function() local other; print(other.Size) end)\nprint(cells.Size)`,
					B: `local ok = pcall(function() return ${UNSUPPORTED_CALL} end)\nif not ok then\n\terror("no land")\nend`,
					C: `local Land = require(game.ReplicatedStorage.Land)\nlocal found = Land.read()\ntask.delay(0, function() print(Land.typo.x) end)\nprint(found.Size)`,
					D: `local ok = pcall(function() return ${UNSUPPORTED_CALL} end)\nlocal ok = pcall(error)\nassert(ok, "own")`,
				},
			});
			expectDeepEqual(getLocations(lacks[0].errors), ["A:6", "B:3", "C:4"]);
			expectDeepEqual(getLocations(errors), ["D:3", "A:5", "C:3"]);
		});

		it("explains missing instances that an aborted script would have cloned or named", () => {
			const { errors, lacks } = runScripts({
				modules: { Names: `return { "Cheer" }`, Stage: "return 1" },
				server: {
					A: `local names = require(game.ReplicatedStorage.Names)\ntask.defer(function() print(workspace.Stgae) end)\n${UNSUPPORTED_CALL}
						for _, name in names do Instance.new("Folder", workspace).Name = name end
						for _, item in game.ReplicatedStorage:GetChildren() do item:Clone().Parent = workspace end`,
					B: "print(workspace.Stage)",
					C: "print(workspace.Cheer)",
				},
			});
			expectDeepEqual([getLocations(errors), getLocations(lacks[0].errors)], [["A:2"], ["B:1", "C:1"]]);
		});

		it("explains a missing remote that the aborted server script would have created", () => {
			const { errors, waits, lacks } = runScripts(
				{
					server: {
						Main: `${UNSUPPORTED_CALL}\nInstance.new("RemoteEvent", game.ReplicatedStorage).Name = "Vote"`,
					},
					client: {
						Direct: "print(game.ReplicatedStorage.Vote)",
						Found: `local vote = game.ReplicatedStorage:FindFirstChild("Vote")\nvote:FireServer()`,
						Patient: `game.ReplicatedStorage:WaitForChild("Vote")`,
						Timed: `local vote = game.ReplicatedStorage:WaitForChild("Vote", 1)\nvote:FireServer()`,
						Typo: `task.spawn(function() return game.ReplicatedStorage.Voet end)\ngame.ReplicatedStorage:WaitForChild("Voet")`,
					},
				},
				6,
			);
			expectDeepEqual([getLocations(errors), getLocations(waits)], [["Typo:1"], ["Typo:2"]]);
			expectDeepEqual(
				[getLocations(lacks[0].errors), getLocations(lacks[0].waits)],
				[["Direct:1", "Found:2", "Timed:2"], ["Patient:1"]],
			);
		});
	});

	describe("an asset that no scenario supplies", () => {
		it("explains missing instances that it might have created, but not a misspelled member", () => {
			const { errors, waits, lacks } = runScripts(
				{
					server: {
						Admin: "require(77)",
						Map: `local ok, map = pcall(function() return game.InsertService:LoadAsset(78) end)\nif ok then\n\tmap.Parent = game.ServerStorage\nend`,
						Use: "task.wait(1)\nprint(game.ServerStorage.Arena)",
						Wait: `workspace:WaitForChild("Kiosk")`,
						Wrong: "print(workspace.Gravty)",
					},
				},
				6,
			);
			expectDeepEqual([getLocations(errors), waits], [["Wrong:1"], []]);
			expectDeepEqual(
				lacks.map((feature) => [feature.what, getLocations(feature.errors), getLocations(feature.waits)]),
				[
					["require of an asset id (77)", [], ["Wait:1"]],
					["InsertService.LoadAsset (78)", ["Use:2"], []],
				],
			);
			expectContains(lacks[0].advice, "setAsset(77");
		});

		it("does not explain a typo in the parent where it would have been inserted", () => {
			const { errors, waits, lacks } = runScripts(
				{
					server: {
						Map: `local ok, map = pcall(require, 78)\nif ok then\n\tmap.Parent = workspace\nend\nworkspace.Weather = 5`,
						Call: "task.wait(1)\nworkspace:Explode()",
						Child: "task.wait(1)\nprint(workspace.Terain)",
						Member: "task.wait(1)\nprint(workspace.Gravtiy)",
						Use: "task.wait(1)\nprint(workspace.Arena)",
						Spare: `local ok, kit = pcall(require, 78)\nlocal found = if ok then kit else script\nprint(found.Door)`,
						Wait: `workspace:WaitForChild("Terrian")`,
					},
					client: { Peek: "print(game.ServerScriptService.Map)" },
				},
				6,
			);
			expectDeepEqual(getLocations(errors).sort(), ["Call:2", "Child:2", "Map:5", "Member:2", "Peek:1"]);
			expectDeepEqual([getLocations(waits), getLocations(lacks[0].errors)], [["Wait:1"], ["Spare:3", "Use:2"]]);
		});

		it("distinguishes a rejected stub value from an unrelated error in a branch on it", () => {
			const requestSource = "local info = game.MarketplaceService:GetProductInfo('5')\n";
			const { errors, lacks } = runScripts({
				server: {
					A: `${requestSource}assert(info.IsForSale)`,
					B: `${requestSource}if info then\n\tlocal t = nil\n\tprint(t.x)\nend`,
				},
			});
			expectDeepEqual([getLocations(errors), getLocations(lacks[0].errors)], [["B:4"], ["A:2"]]);
		});

		it("reports HTTP requests and PlayerModule internals as unsupported", () => {
			const requireModuleSource = "local module = require(game.Players.LocalPlayer.PlayerScripts.PlayerModule)\n";
			const { errors, lacks } = runScripts(
				{
					server: { Web: `game.HttpService:GetAsync("https://localhost")` },
					client: {
						Zoom: `${requireModuleSource}module:GetCameras():Update(0)`,
						Own: `${requireModuleSource}\nmodule:GetControls():Disabel()`,
					},
				},
				0.5,
			);
			expectDeepEqual(
				[getLocations(errors), lacks.map((feature) => feature.what)],
				[["Own:3"], ["HTTP requests", "CameraModule.Update"]],
			);
		});

		it("reports the catalog stub only if it causes an error", () => {
			const requestSource = "local info = game.MarketplaceService:GetProductInfo(5)\n";
			expectDeepEqual(runScripts({ server: { A: `${requestSource}print(info.Name)` } }).lacks, []);
			const { errors, lacks } = runScripts({
				server: { A: `${requestSource}local kinds = {}\nprint(kinds[info.AssetTypeId].icon)` },
			});
			expectDeepEqual([errors, lacks[0].what, getLocations(lacks[0].errors)], [[], "the catalog", ["A:3"]]);
		});

		it("explains a missing default script, and a loop that retries an unsupported call", () => {
			const { errors, lacks } = runScripts({
				server: {
					Chat: "print(game.ServerScriptService.ChatServiceRunner)",
					Retry: `task.wait()\nrepeat\n\tlocal ok = pcall(function() ${UNSUPPORTED_CALL} end)\nuntil ok`,
				},
			});
			expectDeepEqual(
				[errors, lacks.map((feature) => getLocations(feature.errors))],
				[[], [["Chat:1"], ["Retry:2"]]],
			);
		});
	});

	describe("a script that never yields", () => {
		it("times out at its loop, for every kind of loop, while other scripts continue", () => {
			const { errors, place } = runScripts({
				modules: { Stuck: "\nrepeat until false\nreturn 1" },
				server: {
					A: "task.wait()\nlocal function sum() for _ = 1, 50 do end end\nwhile true do sum() end",
					B: "task.wait()\npcall(function()\n\tfor _ = 1, math.huge do end\nend)\n_G.after = true",
					C: "task.wait()\nrequire(game.ReplicatedStorage.Stuck)",
					D: "game.RunService.Heartbeat:Connect(function()\n\tfor _ in function() return 1 end do end\nend)",
					E: "task.wait()\nwhile true do\n\tpcall(function() while true do end end)\nend",
					F: "task.wait()\nlocal function grow(n: number): number\n\treturn n < 1 and 1 or grow(n - 1) + grow(n - 1)\nend\ngrow(200)",
					H: "-- Compiled with roblox-ts\ntask.wait()\nfor _, n in { 1 } do\n\twhile n > 0 do\n\t\tn += 1\n\tend\nend",
					G: "task.wait()\ncount = 0\nwhile count do count += 1 end",
				},
			});
			expectDeepEqual(getLocations(errors).sort(), [
				"A:3",
				"B:3",
				"D:2",
				"E:2",
				"E:3",
				"F:2",
				"G:3",
				"H:4",
				"Stuck:2",
			]);
			expect(errors.every(({ isTimeout }) => isTimeout)).to.equal(true);
			expect(place.server.get("return _G.after")).to.equal(true);
			expectContains(place.universe.errors[0], "ServerScriptService.A:3: Script timeout");
		});

		it("times out sooner if it makes engine calls in a while loop, but not in a for loop or plain Luau", () => {
			const readSource = "local _ = workspace.Gravity";
			const { errors, place } = runScripts({
				server: {
					A: `task.wait()\n_G.n = 0\nwhile _G.n >= 0 do _G.n += 1 ${readSource} end`,
					B: `task.wait()\nfor _ = 1, 10000 do ${readSource} end`,
					D: `task.wait()\nfor _ = 1, 10000 do ${readSource} end\nlocal n = 0\nwhile n < 1e5 do n += 1 end`,
					C: "task.wait()\nlocal n = 0\nwhile n < 10000 do n += 1 for _ = 1, 32 do end end",
				},
			});
			expectDeepEqual([getLocations(errors), place.server.get("return _G.n < 10000")], [["A:3"], true]);
		});

		it("times out at the same iteration in every run", () => {
			const source = "task.wait()\n_G.n = 0\nwhile true do _G.n += 1 workspace.Gravity = _G.n end";
			const getIterationCount = () => runScripts({ server: { A: source } }).place.server.get("return _G.n");
			expect(getIterationCount()).to.equal(getIterationCount());
		});

		it("reports infinite recursion in a short message", () => {
			const { errors, place } = runScripts({
				server: {
					A: "local function again()\n\treturn 1 + again()\nend\nagain()",
					B: "local function again() task.spawn(again) end\nagain()",
				},
			});
			expectDeepEqual(
				errors.map(({ script: path }) => path),
				["ServerScriptService.A", "ServerScriptService.B"],
			);
			expect(place.universe.errors[0].size() < 300).to.equal(true);
		});

		it("never gets the same value from os.clock twice", () => {
			expect(new TestPlace().server.get("return os.clock() < os.clock()")).to.equal(true);
		});

		it("lets long computations and busy-waits finish, and ignores loop keywords in strings", () => {
			const { server, universe } = new TestPlace();
			expect(server.get("local n = 0 for _ = 1, 2e6 do n += 1 end return n")).to.equal(2e6);
			expect(
				server.get("local t = os.clock() repeat until os.clock() - t > 0.05 return os.clock() > t"),
			).to.equal(true);
			const literalsSource = `return "while \\" do" .. [=[ repeat ]] ]=] .. \`do {"} do"} for\` --[[ for\ndo ]] .. 'do' -- do`;
			expect(server.get(literalsSource)).to.equal('while " do repeat ]] do } do fordo');
			expectDeepEqual(universe.errors, []);
		});
	});
};
