import { expectError, expectDeepEqual } from "../../support/assertions";
import { openScenes, SWITCH_SETS } from "../../support/scenes";

export = () => {
	function createFixture(switches = SWITCH_SETS[0]) {
		const place = openScenes({}, { switches });
		const { server } = place;
		const players = [101, 102].map((id) => server.machine.join(id, { client: false }));
		server.get(
			`local coin = Instance.new("Part", workspace); coin.Name, coin.Position = "Coin", Vector3.new(100, 0, 0)`,
		);
		place.advance(0.2);
		const movePlayer = (id: number, x: number) => {
			server.get(`game.Players.Player${id}.Character:PivotTo(CFrame.new(${x}, 3, 0))`);
			place.advance(0.1);
		};
		const touchCoin = (id: number) => [100, 0].forEach((x) => movePlayer(id, x));
		const connectHandler = (options: string) =>
			server.get(
				`_G.stop = Showrunner.Pads.onTouch(workspace.Coin, function(player) log(player.UserId) end, ${options})`,
			);
		return { place, server, players, movePlayer, touchCoin, connectHandler };
	}

	it("simulates one Touched and one TouchEnded for a character that moves through a part", () => {
		const { server, movePlayer } = createFixture();
		server.get(`for _, event in { "Touched", "TouchEnded" } do
			workspace.Coin[event]:Connect(function(hit) if hit.Name == "LeftFoot" then log(event) end end) end`);
		for (const x of [100, 100.1, 0]) movePlayer(101, x);
		server.get("workspace.Coin.CanTouch = false");
		movePlayer(101, 100);
		expectDeepEqual(server.log, ["Touched", "TouchEnded"]);
	});

	it("finds the player for a limb, an accessory and an equipped tool, and no player for other parts", () => {
		const playerNames = createFixture().server.get(`local character = game.Players.Player101.Character
			character.Parent = Instance.new("Model", workspace)
			local function createPartIn(class, parent) return Instance.new("Part", Instance.new("Model", Instance.new(class, parent))) end
			local function getName(part) return tostring(Showrunner.Pads.getPlayerFromPart(part)) end
			return { getName(character.Head), getName(createPartIn("Accessory", character)), getName(createPartIn("Tool", character)), getName(createPartIn("Tool", workspace)), getName(nil) }`);
		expectDeepEqual(playerNames, ["Player101", "Player101", "Player101", "nil", "nil"]);
	});

	for (const switches of SWITCH_SETS) {
		it(`counts each player once, until they leave (${switches.signals})`, () => {
			const { place, server, players, touchCoin, connectHandler } = createFixture(switches);
			connectHandler("{ once = true }");
			for (const id of [101, 102, 101]) touchCoin(id);
			players[0].leave();
			server.machine.join(101, { client: false });
			place.advance(2);
			for (const id of [101, 102]) touchCoin(id);
			expectDeepEqual(server.log, ["101", "102", "101"]);
		});

		it(`applies a cooldown for each player, and ignores dead characters (${switches.signals})`, () => {
			const { place, server, touchCoin, connectHandler } = createFixture(switches);
			connectHandler("{ cooldown = 2 }");
			for (const id of [101, 101, 102]) touchCoin(id);
			place.advance(2);
			server.get("game.Players.Player102.Character.Humanoid.Health = 0");
			for (const id of [101, 102]) touchCoin(id);
			expectDeepEqual(server.log, ["101", "102", "101"]);
		});

		it(`leaves no connection when stopped, or when the part is destroyed (${switches.signals})`, () => {
			const { place, server, connectHandler } = createFixture(switches);
			const connectionCountBefore = server.machine.census().connections;
			for (const stopSource of ["_G.stop()", "workspace.Coin:Destroy()"]) {
				connectHandler("nil");
				server.get(stopSource);
				place.advance(0.1);
				expect(server.machine.census().connections).to.equal(connectionCountBefore);
			}
		});
	}

	it("throws for invalid arguments", () => {
		const { server, connectHandler } = createFixture();
		expectError(() => connectHandler("{ cooldown = -1 }"), "cooldown", "0 or more");
		expectError(() => server.get("Showrunner.Pads.onTouch(workspace, print)"), "expected a BasePart");
	});
};
