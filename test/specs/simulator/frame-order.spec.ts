import { expectContains, expectDeepEqual } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

const PRELUDE = `local RunService = game:GetService("RunService")`;

export = () => {
	for (const signals of ["immediate", "deferred"] as const) {
		it(`calls the newest ${signals} handler first, unless the order is shuffled`, () => {
			for (const [order, expected] of [
				["natural", ["new", "old"]],
				["shuffled", ["old", "new"]],
			] as const) {
				const { server } = new TestPlace({ switches: { signals, order } });
				server.get(`local event = Instance.new("BindableEvent")
					for _, name in { "old", "new" } do event.Event:Connect(function() log(name) end) end event:Fire()`);
				expectDeepEqual(server.log, expected);
			}
		});
	}

	it("runs a call that a timer defers after the other timers and Heartbeat", () => {
		const place = new TestPlace({ switches: { signals: "immediate" }, prelude: PRELUDE });
		place.server.get(`RunService.Heartbeat:Once(function() log("heartbeat") end)
			task.delay(0, function() task.defer(log, "deferred") end) task.delay(0, log, "timer")`);
		place.advance(0.1);
		expectDeepEqual(place.server.log, ["timer", "heartbeat", "deferred"]);
	});

	it("runs legacy timers before the simulation, and Debris after the timers of scripts", () => {
		const place = new TestPlace({ prelude: PRELUDE });
		place.server.start(`local item = Instance.new("Folder", workspace) game.Debris:AddItem(item, 0)
			task.wait() log(item.Parent) RunService.Heartbeat:Wait() log(item.Parent == nil)
			wait() RunService.PreAnimation:Once(function() log("simulation") end) task.wait() log("timer")`);
		place.advance(0.2);
		expectDeepEqual(place.server.log, ["Workspace", "true", "simulation", "timer"]);
	});

	it("runs render bindings by priority, then in order of binding, while they bind and unbind", () => {
		const place = new TestPlace({ prelude: PRELUDE });
		const client = place.join();
		place.advance(1);
		client.get(`local function bind(name, priority, action)
				RunService:BindToRenderStep(name, priority, function()
					log(name) RunService:UnbindFromRenderStep(name) if action then action() end
				end)
			end
			bind("second", 20) bind("third", 20) bind("removed", 30)
			bind("first", 10, function() bind("next frame", 10) bind("last", 40) RunService:UnbindFromRenderStep("removed") end)`);
		place.advance(0.1);
		expectDeepEqual(client.log, ["first", "second", "third", "last", "next frame"]);
	});

	it("rejects scheduling the running thread with arguments", () => {
		const { server } = new TestPlace();
		const results = server.get(`local thread = coroutine.running()
			return { (pcall(task.defer, thread, 1)), (pcall(task.delay, 1, thread, 1)) }`);
		expectDeepEqual(results, [false, false]);
	});

	it("logs an error, without throwing, if a handler is not a function", () => {
		const { server, universe } = new TestPlace();
		expect(server.get(`return typeof(workspace.ChildAdded:Connect("handler"))`)).to.equal("RBXScriptConnection");
		expectContains(universe.errors[0], "Attempt to connect failed");
	});

	it("gives scripts the log in the next frame, with the stack of an error", () => {
		const place = new TestPlace();
		place.server
			.start(`game:GetService("ScriptContext").Error:Connect(function(message, stack) log(message, stack ~= "") end)
			print("first") task.spawn(function() error("second", 0) end)
			local service = game:GetService("LogService") log(#service:GetLogHistory()) task.wait()
			for index = 1, 3 do log(service:GetLogHistory()[index].message) end`);
		place.advance(0.1);
		expectDeepEqual(place.server.log, ["0", "second true", "first", "second", "Stack Begin"]);
	});

	it("fails a cycle of requires instead of yielding", () => {
		const createModule = (name: string, otherName: string) => ({
			className: "ModuleScript",
			name,
			properties: { Source: `task.wait() return require("./${otherName}")` },
		});
		const place = new TestPlace({
			services: [
				{
					className: "ServerStorage",
					children: [createModule("Left", "Right"), createModule("Right", "Left")],
				},
			],
		});
		place.server.start(`log((pcall(require, game.ServerStorage.Left)))`);
		place.advance(0.2);
		expectDeepEqual(place.server.log, ["false"]);
		expectContains(place.universe.errors[0], "required recursively");
	});

	it("continues the thread of a script that unparents its own ancestor, but not of one that destroys it", () => {
		const createHolder = (name: string, statement: string) => ({
			className: "Folder",
			name,
			children: [
				{
					className: "Script",
					properties: {
						Source: `task.wait() task.delay(0, _G.log, "earlier") ${statement} task.delay(0, _G.log, "${name}")`,
					},
				},
			],
		});
		const children = [
			createHolder("Moved", "script.Parent.Parent = nil"),
			createHolder("Destroyed", "script.Parent:Destroy()"),
		];
		const place = new TestPlace({ services: [{ className: "ServerScriptService", children }] });
		place.advance(0.2);
		expectDeepEqual(place.server.log, ["Moved"]);
	});

	it("fires TagAdded for a tag's first use, and TagRemoved after its last", () => {
		const { server } = new TestPlace();
		server.get(`local service = game:GetService("CollectionService")
			for _, name in { "TagAdded", "TagRemoved" } do service[name]:Connect(function(tag) log(name, tag) end) end
			local outer = Instance.new("Folder", workspace) outer:AddTag("Lit") Instance.new("Folder", outer):AddTag("Lit") outer:Destroy()`);
		expectDeepEqual(server.log, ["TagAdded Lit", "TagRemoved Lit"]);
	});

	it("lists classes and their members through ReflectionService", () => {
		const results = new TestPlace().server.get(`local service = game:GetService("ReflectionService")
			local function getNames(items) local names = {} for _, item in items do table.insert(names, item.Name) end return names end
			return { service:GetClass("Seat").Superclass, getNames(service:GetClasses({ IsA = "Light" })),
				getNames(service:GetMethodsOfClass("BindableEvent", { ExcludeInherited = true })) }`);
		expectDeepEqual(results, ["Part", ["Light", "PointLight", "SpotLight", "SurfaceLight"], ["Fire"]]);
	});
};
