import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import type { PlaceSetup, Probe } from "../../support/probe";
import { openScenes, SceneSetup, SWITCH_SETS } from "../../support/scenes";

const PLAYER_LOCALS =
	"local Visibility, A, B, C = Showrunner.Visibility, game.Players.Player101, game.Players:FindFirstChild('Player102'), game.Players:FindFirstChild('Player103')";

export = () => {
	function openPlace(setup?: PlaceSetup, scenes: Record<string, SceneSetup> = {}) {
		const place = openScenes(scenes, setup);
		const clients = [place.join(), place.join(), place.join()];
		place.advance(1);
		const runOnServer = (source: string, seconds = 0.5) => {
			place.server.get(`${PLAYER_LOCALS} ${source}`);
			place.advance(seconds);
		};
		return { place, clients, run: runOnServer };
	}
	/** Returns how many of a player's parts and decals `client` renders: "all", "some" or "none". */
	function getVisibility(client: Probe, userId = 101) {
		return client.get<string>(`local shown, hidden = false, false
			for _, item in game.Players.Player${userId}.Character:GetDescendants() do
				if item:IsA("BasePart") or item:IsA("Decal") then if item.LocalTransparencyModifier == 1 then hidden = true else shown = true end end
			end return if shown and hidden then "some" elseif shown then "all" elseif hidden then "none" else "absent"`);
	}
	const getVisibilities = (clients: Probe[]) => clients.map((client) => getVisibility(client)).join(" ");

	for (const switches of SWITCH_SETS) {
		it(`hides from late joiners, across respawns, and including accessories added later (${switches.signals})`, () => {
			const { place, clients, run: runOnServer } = openPlace({ switches });
			runOnServer("Visibility.hide(A, { except = { C } })");
			clients.push(place.join());
			place.advance(1);
			expect(getVisibilities(clients)).to.equal("all none all none");
			runOnServer("A.Character.Humanoid.Health = 0", 6);
			runOnServer(
				`local hat = Instance.new("Accessory") Instance.new("Part", hat).CFrame = A.Character.Head.CFrame A.Character.Humanoid:AddAccessory(hat)`,
			);
			expect(getVisibilities(clients)).to.equal("all none all none");
			runOnServer("Visibility.show(A)");
			expect(getVisibilities(clients)).to.equal("all all all all");
			place.expectNoErrorsOrWarnings();
		});

		it(`restores the original property values, and those that changed while hidden (${switches.signals})`, () => {
			const { clients, run: runOnServer } = openPlace({ switches });
			const readPropertiesSource = `local character = game.Players.Player101.Character local head = character.Head
				return { head.Transparency, head.LocalTransparencyModifier, head.PointLight.Brightness, head.BillboardGui.MaxDistance, head.Highlight.FillTransparency,
					head.ParticleEmitter.LocalTransparencyModifier, character.ForceField.Visible, character.Humanoid.DisplayDistanceType.Name }`;
			runOnServer(`for _, name in { "PointLight", "BillboardGui", "SurfaceGui", "Highlight", "ParticleEmitter", "Fire", "Smoke", "Sparkles", "Beam", "Trail", "ProximityPrompt" } do Instance.new(name, A.Character.Head) end
				Instance.new("ForceField", A.Character) A.Character.Head.Transparency = 0.25 A.Character.Head.BillboardGui.MaxDistance = 60`);
			clients[1].get("game.Players.Player101.Character.Head.LocalTransparencyModifier = 0.5");
			runOnServer("Visibility.hide(A)");
			runOnServer(
				"A.Character.Head.PointLight.Brightness = 0 A.Character.Head.Highlight.FillTransparency = 0.75",
			);
			const roundedValues = clients[1]
				.get<defined[]>(readPropertiesSource)
				.map((value) => (typeIs(value, "number") ? math.round(value * 100) / 100 : value));
			expectDeepEqual(roundedValues, [0.25, 1, 0, 0, 1, 1, false, "None"]);
			runOnServer("Visibility.show(A)");
			expectDeepEqual(clients[1].get(readPropertiesSource), [0.25, 0.5, 0, 60, 0.75, 0, true, "Viewer"]);
		});

		for (const side of ["client", "server"] as const) {
			it(`hides the audience from a ${side} module, and reverts that on a seek out of the range (${switches.signals})`, () => {
				const cue =
					"Schema.OnRun = function() Showrunner.Visibility.hideAudience(Schema, { StartTime = 10, EndTime = 20 }) end";
				const { place, clients, run: runOnServer } = openPlace({ switches }, { Act: { [side]: cue } });
				runOnServer(`Sequencer.loadScene("Act", 9)`);
				expect(getVisibilities(clients)).to.equal("all all all");
				clients.push(place.join());
				place.advance(1.5);
				expectDeepEqual(
					[getVisibilities(clients), getVisibility(clients[0], 104)],
					["none none none none", "none"],
				);
				runOnServer("Sequencer.seek(2)");
				expect(getVisibilities(clients)).to.equal("all all all all");
				runOnServer("Visibility.hide(A, { from = { B } }) Sequencer.seek(15)");
				runOnServer("Sequencer.seek(19)");
				expect(getVisibilities(clients)).to.equal("none none none none");
				place.advance(1);
				expect(getVisibilities(clients)).to.equal("all none all all");
				place.expectNoErrorsOrWarnings();
			});
		}
	}

	it("keeps Except players and each viewer's own character visible, and ends with the scene", () => {
		const client =
			"Schema.OnRun = function() Showrunner.Visibility.hideAudience(Schema, { KeepSelf = true, Except = { game.Players.Player103 } }) end";
		const { place, clients, run: runOnServer } = openPlace({}, { Act: { client, length: 2 } });
		runOnServer(`Sequencer.loadScene("Act", 0)`);
		expectDeepEqual([getVisibilities(clients), getVisibility(clients[0], 103)], ["all none none", "all"]);
		place.advance(2);
		expect(getVisibilities(clients)).to.equal("all all all");
	});

	it("keeps two hidings of one player independent", () => {
		const { place, clients, run: runOnServer } = openPlace();
		runOnServer(
			"_G.first = Visibility.hide(A, { from = { B } }) _G.second = Visibility.hide(A, { from = { B, C } })",
		);
		runOnServer("_G.second:destroy() _G.second:update({})");
		expect(getVisibilities(clients)).to.equal("all none all");
		for (const probe of [place.server, clients[2]])
			expectDeepEqual(
				probe.get(`${PLAYER_LOCALS} return { Visibility.isHidden(A, B), Visibility.isHidden(A, C) }`),
				[true, false],
			);
		runOnServer("_G.first:update({ from = { A } })");
		expect(getVisibilities(clients)).to.equal("none all all");
	});

	it("calls a from predicate for each viewer, and hides from a viewer for whom it throws", () => {
		const { place, clients, run: runOnServer } = openPlace();
		runOnServer(
			`B:SetAttribute("Seer", true) _G.hiding = Visibility.hide(A, { from = function(viewer) assert(viewer.UserId ~= 105, "oops") return not viewer:GetAttribute("Seer") end })`,
		);
		clients.push(place.join());
		place.advance(1);
		expect(getVisibilities(clients)).to.equal("all all none none");
		runOnServer(`C:SetAttribute("Seer", true) _G.hiding:update()`);
		clients.push(place.join());
		place.advance(1);
		expect(getVisibilities(clients)).to.equal("all all all none none");
		expectContains(place.universe.errors[0], "oops");
	});

	it("shows a dropped tool, and leaks no connection or rule when the player leaves", () => {
		const { place, clients, run: runOnServer } = openPlace();
		runOnServer("Visibility.hide(B)");
		runOnServer("Visibility.show(B)");
		const previousConnectionCount = clients[1].machine.census().connections;
		runOnServer(
			`Instance.new("Part", Instance.new("Tool", A.Character)).CFrame = A.Character.Head.CFrame Visibility.hide(A)`,
		);
		runOnServer("A.Character.Tool.Parent = workspace");
		expect(clients[1].get("return workspace.Tool.Part.LocalTransparencyModifier")).to.equal(0);
		clients[0].machine.leave();
		place.join();
		place.advance(1);
		expect(clients[1].machine.census().connections).to.equal(previousConnectionCount);
		expect(place.server.get("return #game.ReplicatedStorage.ShowrunnerVisibility:GetChildren()")).to.equal(0);
	});

	it("throws a descriptive error for a client call or invalid arguments", () => {
		const { clients, run: runOnServer } = openPlace();
		expectError(() => clients[0].get(`${PLAYER_LOCALS} Visibility.hide(A)`), "only works on the server");
		expectError(() => runOnServer("Visibility.hide(A, { B })"), "Valid options: except, from");
		expectError(() => runOnServer("Visibility.hide(A, { from = B })"), "array of Players");
		expectError(() => runOnServer("Visibility.hideAudience({})"), "Schema");
	});
};
