// The framework and the demo under server authority. Each Player already has the 64 attributes that can replicate.
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { DemoDriver, OWNER_USER_ID } from "../../support/demo";
import { MATCHMAKING, QueuePlace } from "../../support/queues";
import { LAMP_COUNT, openDistantScenes } from "../../support/scene-spawns";
import { openScenes, SceneSetup } from "../../support/scenes";

const SETUP = { switches: { serverAuthority: "on" } } as const;
const LONG_NAME = "A name with more characters than an attribute can replicate";
const FILL_ATTRIBUTES = `local function fill(instance) for index = 1, 64 do instance:SetAttribute("Game" .. index, index) end end`;

export = () => {
	/** The game's attributes precede the framework's, because `source` runs after the client has joined. */
	function openPlace(source: string, scenes: Record<string, SceneSetup> = {}) {
		const place = openScenes(scenes, SETUP);
		const client = place.join();
		place.server.get(`${FILL_ATTRIBUTES} local player = game.Players.Player101 fill(player) ${source}`);
		place.advance(2);
		return { place, client };
	}

	it("plays a scene with a long name", () => {
		const { place, client } = openPlace(`Sequencer.loadScene("${LONG_NAME}", 0)`, {
			[LONG_NAME]: { client: `Schema.OnSetup = function() log(Sequencer.getStatus().scene) end` },
		});
		expectDeepEqual(client.log, [LONG_NAME]);
		place.expectNoErrorsOrWarnings();
	});

	it("places a character on a distant scene's spawn without a fall or a timeout", () => {
		const place = openDistantScenes(SETUP);
		const client = place.join();
		place.advance(1);
		place.server.get(
			`${FILL_ATTRIBUTES} fill(game.Players.Player101) fill(workspace.Player101) Sequencer.loadScene("One", 0)`,
		);
		place.advance(2.5);
		for (const probe of [place.server, client])
			expectDeepEqual(
				probe.get(
					`local root = workspace.Player101.HumanoidRootPart return { math.abs(root.Position.X) > 1000, root.Anchored }`,
				),
				[true, false],
			);
		expectDeepEqual(client.log, [`One spawn ${LAMP_COUNT}`]);
		expectDeepEqual(place.universe.falls, []);
	});

	it("tells a client its selected character and that it is at the start screen", () => {
		const { client } = openPlace(`Showrunner.Characters.define("Scout", {}) Showrunner.Characters.configure({})
			Showrunner.Entry.start()`);
		expectDeepEqual(
			client.get(`local player = game.Players.LocalPlayer
				return { Showrunner.Characters.getSelected(player), Showrunner.Entry.isWaiting(player) }`),
			["Scout", true],
		);
	});

	it("shows a pad's panel with a long title", () => {
		const { place, client } = openPlace(`Showrunner.Pads.start()
			local pad = Instance.new("Part") pad.Size, pad.Position, pad.Anchored = Vector3.new(10, 1, 10), Vector3.new(90, 0, 0), true
			pad:SetAttribute("Title", "${LONG_NAME}") pad:AddTag("ShowrunnerPad") pad.Parent = workspace`);
		place.server.get(`workspace.Player101:PivotTo(CFrame.new(90, 3.5, 0))`);
		place.advance(1);
		expectContains(client.machine.read().join(" | "), LONG_NAME, "Leave");
	});

	it("reports a client's queue status", () => {
		const place = new QueuePlace("{ placeId = 2, maxPlayers = 4, clientsMayJoin = true }", SETUP);
		const [player] = place.addPlayers(1, { client: true });
		place.server.get(`${FILL_ATTRIBUTES} fill(game.Players:GetPlayers()[1])`);
		place.advance(1);
		const client = place.createClientProbe(player);
		place.runUntilDone(`return ${MATCHMAKING}.requestJoin("Q")`, client);
		place.advance(1);
		expect(client.get(`return ${MATCHMAKING}.getStatus().queue`)).to.equal("Q");
	});

	it("runs the demo's hub", () => {
		const demo = new DemoDriver(SETUP.switches);
		demo.joinAndPlay(OWNER_USER_ID);
		demo.universe.advance(2);
		demo.expectNoErrorsOrWarnings();
	});
};
