import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { PlaceSetup, Probe, TestPlace } from "../../support/probe";
import { openScenes, SWITCH_SETS } from "../../support/scenes";

const DEFINE_ROSTER = `local Characters = Showrunner.Characters
	local function createTool(name) local tool = Instance.new("Tool") tool.Name = name tool.Parent = game.ServerStorage return tool end
	local look = Instance.new("HumanoidDescription") look.Shirt = 77
	Characters.define("Star", { health = math.huge, canChoose = function(player) task.wait(_G.delay or 0) return player.UserId == 101 end })
	Characters.define("Fan", {})
	Characters.define("Scout", { health = 80, walkSpeed = 24, jumpHeight = 12, tools = { createTool("Map") } })
	Characters.define("Tank", { health = 200, jumpPower = 20, tools = { createTool("Axe"), createTool("Shield") }, look = look })`;
const PLAYER_LOCALS = `local Characters, player = Showrunner.Characters, game.Players:GetPlayers()[1] local humanoid = player.Character and player.Character.Humanoid`;

export = () => {
	function openPlace(settings = "{}", setup?: PlaceSetup) {
		const place = openScenes({}, setup);
		place.server.get(`${DEFINE_ROSTER} Characters.configure(${settings})`);
		const client = place.join();
		place.advance(1);
		return [place, client] as const;
	}
	function getCharacterSummary(server: Probe) {
		return server.get<string>(`${PLAYER_LOCALS} local tools = {}
			for _, holder in { player.Backpack, player.Character, workspace } do for _, item in holder:GetChildren() do if item:IsA("Tool") then table.insert(tools, item.Name) end end end
			return \`{player:GetAttribute("CharacterSelected")} {humanoid.Health}/{humanoid.MaxHealth} {humanoid.WalkSpeed} [{table.concat(tools, " ")}]\``);
	}
	function requestCharacter(place: TestPlace, client: Probe, name: string) {
		const call = client.start(
			`local outcome = Showrunner.Characters.request(${name}) return outcome.ok or outcome.reason`,
		);
		place.advance(1);
		return call.value as defined;
	}
	function respawnPlayer(place: TestPlace) {
		place.server.get(`${PLAYER_LOCALS} humanoid.Health = 0`);
		place.advance(5.5);
	}

	for (const switches of SWITCH_SETS) {
		it(`applies a selection immediately and at each respawn, without duplicating tools (${switches.signals})`, () => {
			const [place, client] = openPlace("{}", { switches });
			expect(getCharacterSummary(place.server)).to.equal("Fan 100/100 16 []");
			expectDeepEqual(
				[requestCharacter(place, client, `"Scout"`), requestCharacter(place, client, `"Scout"`)],
				[true, true],
			);
			expect(getCharacterSummary(place.server)).to.equal("Scout 80/80 24 [Map]");
			place.server.get(
				`${PLAYER_LOCALS} humanoid:EquipTool(player.Backpack.Map) Characters.select(player, "Tank")`,
			);
			expect(getCharacterSummary(place.server)).to.equal("Tank 200/200 16 [Axe Shield]");
			place.server.get(`${PLAYER_LOCALS} player.Backpack.Axe.Parent = workspace`);
			respawnPlayer(place);
			expect(getCharacterSummary(client)).to.equal("Tank 200/200 16 [Axe Shield]");
			expect(place.server.get("return #game.ServerStorage:GetChildren()")).to.equal(3);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("gives the tools again when a script reassigns the same character, which resets the Backpack", () => {
		const [place] = openPlace(`{ default = "Tank" }`);
		place.server.get(
			`${PLAYER_LOCALS} local character = player.Character player.Character = nil player.Character = character character.Parent = workspace`,
		);
		place.advance(1.5);
		expect(getCharacterSummary(place.server)).to.equal("Tank 200/200 16 [Axe Shield]");
	});

	it("restores the original jump properties and appearance, and keeps unrelated tools", () => {
		const [place] = openPlace();
		const readStatsSource = `${PLAYER_LOCALS} return \`{humanoid.UseJumpPower} {humanoid.JumpPower} {humanoid.JumpHeight} {humanoid:GetAppliedDescription().Shirt}\``;
		place.server.get(
			`${PLAYER_LOCALS} humanoid.HumanoidDescription.Shirt = 5 humanoid.JumpHeight = 7 Instance.new("Tool", player.Backpack)`,
		);
		const summaries = ["Tank", "Scout", "Fan"].map((name) => {
			place.server.get(`${PLAYER_LOCALS} Characters.select(player, "${name}")`);
			place.advance(0.5);
			return place.server.get<string>(readStatsSource);
		});
		expectDeepEqual(summaries, ["true 20 7 77", "false 50 12 5", "true 50 7 5"]);
		expect(getCharacterSummary(place.server)).to.equal("Fan 100/100 16 [Tool]");
	});

	it("preserves the health fraction on a switch, including zero", () => {
		const [place] = openPlace();
		place.server.start(
			`${PLAYER_LOCALS} humanoid.Health = 25 Characters.select(player, "Star") Characters.select(player, "Tank")`,
		);
		place.advance(0.1);
		expectContains(getCharacterSummary(place.server), "Tank 50/200");
		place.server.get(`${PLAYER_LOCALS} humanoid.Health = 0 Characters.select(player, "Scout")`);
		expectContains(getCharacterSummary(place.server), "Scout 0/200");
	});

	it("defers a selection to the next spawn with NextSpawn, and fires onSelected and onApplied", () => {
		const [place, client] = openPlace(`{ apply = "NextSpawn", default = "Scout" }`);
		place.server.get(
			`for _, name in { "onSelected", "onApplied" } do Showrunner.Characters[name]:Connect(function(_, chosen) log(name, chosen) end) end`,
		);
		requestCharacter(place, client, `"Tank"`);
		expect(getCharacterSummary(place.server)).to.equal("Tank 80/80 24 [Map]");
		respawnPlayer(place);
		expect(getCharacterSummary(place.server)).to.equal("Tank 200/200 16 [Axe Shield]");
		expectDeepEqual(place.server.log, ["onSelected Tank", "onApplied Tank"]);
	});

	it("applies to a player who spawned before the roster was defined, and to a selection made in PlayerAdded", () => {
		const place = openScenes({});
		place.join();
		place.advance(1);
		place.server
			.get(`game.Players.PlayerAdded:Connect(function(player) log(Showrunner.Characters.select(player, "Tank").ok) end)
			${DEFINE_ROSTER} Characters.configure({ default = "Scout" })`);
		expect(getCharacterSummary(place.server)).to.equal("Scout 80/80 24 [Map]");
		place.join();
		place.advance(1);
		expectDeepEqual(
			[place.server.log, place.server.get("return game.Players.Player102.Character.Humanoid.Health")],
			[["true"], 200],
		);
	});

	it("rejects unknown names, restricted characters, malformed requests and requests over the rate limit", () => {
		const [place, firstClient] = openPlace();
		const secondClient = place.join();
		place.advance(1);
		expectDeepEqual(
			[`"Nope"`, `"Star"`, "5", "nil", `string.rep("x", 1e5)`].map((name) =>
				requestCharacter(place, secondClient, name),
			),
			["UnknownCharacter", "NotAllowed", "Malformed", "Malformed", "Malformed"],
		);
		expect(secondClient.get("return Showrunner.Characters.getSelected(game.Players.LocalPlayer)")).to.equal("Fan");
		firstClient.get(
			`for _ = 1, 50 do task.spawn(function() log(Showrunner.Characters.request("Scout").reason or "ok") end) end`,
		);
		place.advance(1);
		expect(firstClient.log.filter((line) => line === "TooFast").size()).to.equal(45);
		place.expectNoErrorsOrWarnings();
	});

	it("keeps the later of two selections if the first one's canChoose callback is slow", () => {
		const [place] = openPlace();
		const slowCall = place.server.start(
			`${PLAYER_LOCALS} _G.delay = 2 return Characters.select(player, "Star").reason`,
		);
		place.server.get(`${PLAYER_LOCALS} Characters.select(player, "Scout")`);
		place.advance(3);
		expectDeepEqual([slowCall.value, getCharacterSummary(place.server)], ["Superseded", "Scout 80/80 24 [Map]"]);
	});

	it("lists the roster on a client", () => {
		const [, client] = openPlace();
		expectDeepEqual(client.get("return Showrunner.Characters.list()[3]"), {
			name: "Scout",
			health: 80,
			walkSpeed: 24,
			jumpHeight: 12,
			toolNames: ["Map"],
			isDefault: false,
			isRestricted: false,
		});
	});

	it("coalesces selections into one write at shutdown, and uses the default if the saved name is not defined", () => {
		const [place] = openPlace("{ save = true }");
		const previousRequestCount = place.universe.usage().dataStoreRequests;
		place.server.get(
			`${PLAYER_LOCALS} for _, name in { "Scout", "Fan", "Tank" } do Characters.select(player, name) end`,
		);
		place.server.machine.shutdown();
		place.advance(1);
		expect(place.universe.usage().dataStoreRequests - previousRequestCount).to.equal(1);
		const joinNewServer = (roster: string) => {
			const server = place.startServer();
			server.machine.join(101, { client: false });
			server.get(`${roster} Showrunner.Characters.configure({ save = true })`);
			place.advance(1);
			const summary = getCharacterSummary(server);
			server.machine.shutdown();
			return summary;
		};
		expect(joinNewServer(`Showrunner.Characters.define("Other", { walkSpeed = 9 })`)).to.equal(
			"Other 100/100 9 []",
		);
		expect(joinNewServer(DEFINE_ROSTER)).to.equal("Tank 200/200 16 [Axe Shield]");
		place.expectNoErrorsOrWarnings();
	});

	it("sends a selection with a teleport, and calls canChoose again on arrival", () => {
		const [place, client] = openPlace();
		const otherClient = place.join();
		place.universe.onServerStarted((server) =>
			server.run(
				`local Showrunner = require(game.ReplicatedStorage:WaitForChild("Showrunner")) ${DEFINE_ROSTER.gsub("== 101", "== 0")[0]}`,
			),
		);
		place.server
			.start(`${PLAYER_LOCALS} Characters.select(player, "Star") Characters.select(game.Players.Player102, "Tank")
			Showrunner.Teleports.send(game.Players:GetPlayers(), { reserve = true })`);
		place.advance(8);
		expect(client.machine.server!.privateServerId).never.to.equal("");
		expectDeepEqual(
			[client, otherClient].map(({ machine }) => machine.instance!.GetAttribute("CharacterSelected")!),
			["Fan", "Tank"],
		);
		expect(otherClient.machine.instance!.Character!.FindFirstChildOfClass("Humanoid")!.Health).to.equal(200);
		place.expectNoErrorsOrWarnings();
	});

	it("uses the default character and warns during a DataStore outage", () => {
		const place = openScenes({});
		place.universe.setFaults({ dataStore: 1 });
		place.server.get(`${DEFINE_ROSTER} Characters.configure({ save = true })`);
		place.join();
		place.advance(10);
		expectContains(getCharacterSummary(place.server), "Fan");
		expectContains(place.universe.warnings[0], "could not read the saved character");
	});

	it("throws a descriptive error for an invalid definition or call", () => {
		const [{ server }, client] = openPlace();
		for (const [call, expectedMessage] of [
			[`define("Fan")`, "called twice"],
			[`define("A", { speed = 1 })`, "walkSpeed"],
			[`define("A", { health = 0 / 0 })`, "above 0"],
			[`define("A", { tools = { workspace } })`, "array of Tools"],
			[`define("A", { jumpPower = 1, jumpHeight = 1 })`, "uses one"],
			[`configure({ default = "Star" })`, "open to everyone"],
			[`configure({ default = "Nope" })`, "not defined"],
			[`select("Fan")`, "expected a Player"],
			[`request("Fan")`, "LocalScript"],
		])
			expectError(() => server.get(`Showrunner.Characters.${call}`), expectedMessage);
		expectError(() => client.get(`Showrunner.Characters.define("A")`), "only works on the server");
	});
};
