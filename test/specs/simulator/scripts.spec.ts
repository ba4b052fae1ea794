import { roblox } from "../../../rehearsal/simulator/host/lune";
import { expectContains, expectDeepEqual, expectError } from "../../support/assertions";
import { InstanceSpec, createScriptSpec } from "../../support/place-builder";
import { TestPlace } from "../../support/probe";

export = () => {
	const createService = (className: string, ...children: InstanceSpec[]): InstanceSpec => ({ className, children });
	const createNamePrinter = (className: string, name: string, runContext = "Legacy") =>
		createScriptSpec(
			className,
			name,
			`print(script:GetFullName())`,
			className === "Script" ? { RunContext: roblox.Enum.RunContext[runContext] } : {},
		);

	it("starts scripts in the same containers and order as Roblox", () => {
		const lines: string[] = [];
		const place = new TestPlace({
			onPrint: (line) => lines.push(line),
			services: [
				createService("Workspace", createNamePrinter("Script", "A"), createNamePrinter("LocalScript", "Never")),
				createService("ServerStorage", createNamePrinter("Script", "Never")),
				createService(
					"ReplicatedStorage",
					createNamePrinter("Script", "Never"),
					createNamePrinter("Script", "B", "Server"),
					createNamePrinter("Script", "C", "Client"),
				),
				createService(
					"ReplicatedFirst",
					createScriptSpec(
						"LocalScript",
						"D",
						`print("first", game:IsLoaded(), #game.ReplicatedStorage:GetChildren())`,
					),
				),
				createService("StarterGui", createNamePrinter("LocalScript", "E")),
				createService(
					"StarterPlayer",
					createService("StarterPlayerScripts", createNamePrinter("LocalScript", "F")),
					createService("StarterCharacterScripts", createNamePrinter("LocalScript", "G")),
				),
			],
		});
		place.join();
		place.advance(1);
		expectDeepEqual(lines, [
			"[server 1] Workspace.A",
			"[server 1] ReplicatedStorage.B",
			"[client 101] first false 0",
			"[client 101] Players.Player101.PlayerScripts.F",
			"[client 101] ReplicatedStorage.C",
			"[client 101] Workspace.Player101.G",
			"[client 101] Players.Player101.PlayerGui.E",
		]);
	});

	it("stops a destroyed or disabled script's threads and connections, and restarts an enabled one", () => {
		const source = `_G.starts = (_G.starts or 0) + 1; game["Run Service"].Heartbeat:Connect(function() _G.beats = true end) while task.wait() do _G.beats = true end`;
		const place = new TestPlace({
			services: [createService("Workspace", createScriptSpec("Script", "Loop", source))],
		});
		const isRunningAfter = (change: string) => {
			place.server.get(`${change}; _G.beats = false`);
			place.advance(0.1);
			return place.server.get("return _G.beats");
		};
		expectDeepEqual(
			[
				isRunningAfter("workspace.Loop.Disabled = true"),
				isRunningAfter("workspace.Loop.Enabled = true"),
				isRunningAfter("workspace.Loop:Destroy()"),
			],
			[false, true, false],
		);
		expect(place.server.get("return _G.starts")).to.equal(2);
	});

	it("names the script's path and line in every kind of error", () => {
		const place = new TestPlace({
			services: [
				createService(
					"ServerScriptService",
					createScriptSpec("Script", "Thrown", `\nerror("on purpose")`),
					createScriptSpec("Script", "Member", `\n\nlocal _ = workspace.Missing`),
					createScriptSpec("Script", "Syntax", `local x = 1\nlocal = 2`),
					createScriptSpec("Script", "Later", `task.wait(1)\nreturn workspace.Terrain:ReadVoxelChannels()`),
				),
			],
		});
		place.advance(2);
		const [thrown, member, syntax, later] = place.universe.errors;
		expectContains(thrown, "ServerScriptService.Thrown:2: on purpose");
		expectContains(member, 'ServerScriptService.Member:3: Missing is not a valid member of Workspace "Workspace"');
		expectContains(syntax, "ServerScriptService.Syntax:2:");
		expectContains(later, "ServerScriptService.Later:2: not simulated: Terrain.ReadVoxelChannels");
	});

	it("isolates each script's globals and each machine's _G", () => {
		const { server, universe } = new TestPlace();
		const otherServer = universe.startServer(1);
		server.get("function helper() end; counter = 1; _G.mine = true");
		expect(server.get("return helper == nil and counter == nil and _G.mine")).to.equal(true);
		expect(server.get(`shadow = typeof(Vector3.one); return getfenv().shadow`)).to.equal("Vector3");
		otherServer.run("assert(_G.mine == nil)");
		expectDeepEqual(universe.errors, []);
	});

	it("runs a module once, yields its requirers while it loads, and runs a clone again", () => {
		const module = createScriptSpec(
			"ModuleScript",
			"Slow",
			`_G.runs = (_G.runs or 0) + 1; task.wait(1); return script`,
		);
		const place = new TestPlace({
			services: [createService("ReplicatedStorage", module, createScriptSpec("ModuleScript", "Empty", ""))],
		});
		const results = ["", "", ":Clone()"].map((suffix) =>
			place.server.start(`return require(game.ReplicatedStorage.Slow${suffix}).Parent ~= nil`),
		);
		place.advance(1.1);
		expectDeepEqual(
			results.map(({ value }) => value as boolean),
			[true, true, false],
		);
		expect(place.server.get("return _G.runs")).to.equal(2);
		expectError(() => place.server.get("require(game.ReplicatedStorage.Empty)"), "exactly one value");
	});

	it("resolves a require path relative to the calling script", () => {
		const inner = createScriptSpec("ModuleScript", "Inner", `return require("../Other") + 1`);
		const outer = {
			...createScriptSpec("ModuleScript", "Outer", `return require("@self/Inner") + require("./Other")`),
			children: [inner],
		};
		const { server } = new TestPlace({
			services: [
				createService("ReplicatedStorage", outer, createScriptSpec("ModuleScript", "Other", "return 10")),
			],
		});
		expect(server.get("return require(game.ReplicatedStorage.Outer)")).to.equal(21);
	});

	it("fires MessageOut for output, and LightingChanged for changes other than fog", () => {
		const place = new TestPlace();
		place.server
			.get(`game:GetService("LogService").MessageOut:Connect(log) game.Lighting.LightingChanged:Connect(function() log("light") end)
			game.Lighting.FogEnd = 5 game.Lighting.Brightness = 5 warn("careful")
			for first, last in utf8.graphemes("aé") do log(first, last, Enum.RaycastFilterType.Blacklist.Name) end`);
		place.advance(0.1);
		expectDeepEqual(place.server.log, [
			"light",
			"1 1 Exclude",
			"2 3 Exclude",
			"careful Enum.MessageType.MessageWarning",
		]);
	});

	it("supports legacy member names and globals", () => {
		const place = new TestPlace();
		place.server.start(`
			local part = Instance.new("Part", Workspace)
			part.Changed:connect(function(name) if name == "Name" then log(name, part:clone().className) end end)
			spawn(function() log("spawn", 2 * Vector3.new(1, 2, 3).unit.y > 1) end)
			delay(0.2, function() part:remove() log("delay", part.Parent == nil) end)
			part.Name = "Old"
			log("wait", wait(0.1) >= 0.1 - 1e-6, tick() > 1e9)`);
		place.advance(0.5);
		expectDeepEqual(place.server.log, ["Name Part", "spawn true", "wait true true", "delay true"]);
	});

	it("runs handlers immediately or at the next resumption point, according to the switch", () => {
		const source = `local event = Instance.new("BindableEvent"); event.Event:Connect(function() log("handler") end); event:Fire(); log("caller")`;
		for (const [signals, expected] of [
			["immediate", ["handler", "caller"]],
			["deferred", ["caller", "handler"]],
		] as const) {
			const { server } = new TestPlace({ switches: { signals } });
			server.get(source);
			expectDeepEqual(server.log, expected);
		}
	});

	it("drops a deferred call on Disconnect, but not on Destroy", () => {
		const { server } = new TestPlace({ switches: { signals: "deferred" } });
		server.get(`
			local a, b = Instance.new("BindableEvent"), Instance.new("BindableEvent")
			local connection = a.Event:Connect(function() log("disconnected") end)
			b.Event:Connect(function() log("destroyed") end)
			a:Fire(); b:Fire(); connection:Disconnect(); b:Destroy()`);
		expectDeepEqual(server.log, ["destroyed"]);
	});

	it("stops a re-entrant event at the depth limit of each mode", () => {
		for (const [signals, eventDepth, expectedCount] of [
			["immediate", "80", 6],
			["deferred", "80", 80],
			["deferred", "10", 10],
		] as const) {
			const { server, universe } = new TestPlace({ switches: { signals, eventDepth } });
			server.get(
				`local event = Instance.new("BindableEvent"); event.Event:Connect(function() log("again") event:Fire() end); event:Fire()`,
			);
			expect(server.log.size()).to.equal(expectedCount);
			expectContains(universe.errors[0], "re-entrancy");
		}
	});

	it("warns of an infinite WaitForChild after five seconds", () => {
		const place = new TestPlace();
		place.server.start(`workspace:WaitForChild("Nothing")`);
		place.advance(4.9);
		place.expectNoErrorsOrWarnings();
		place.advance(0.2);
		expectContains(place.universe.warnings[0], `Infinite yield possible on 'Workspace:WaitForChild("Nothing")'`);
	});
};
