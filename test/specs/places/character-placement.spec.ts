import { expectDeepEqual } from "../../support/assertions";
import { PlacesHub } from "../../support/personal-places";

const CREATE_TEMPLATE = `local template = Instance.new("Folder") local floor = Instance.new("Part", template)
	floor.Size, floor.Anchored = Vector3.new(64, 1, 64), true
	if game.PlaceId == 1 then floor:Clone().Parent = workspace end`;
const PLOT_OPTION_FIELDS = "template = template, origin = CFrame.new(5000, 0, 0)";

export = () => {
	for (const streaming of ["on", "off"] as const) {
		it(`keeps a character anchored until its client has the plot's floor, in a place with no other floor (streaming ${streaming})`, () => {
			const switches = { streaming, streamingSpeed: "slow", replication: "pieces", avatars: "slow" } as const;
			const hub = new PlacesHub(`{ plot = { placeId = 2, ${PLOT_OPTION_FIELDS} } }`, CREATE_TEMPLATE, {
				switches,
			});
			const [owner] = hub.addPlayers(1, { client: true });
			hub.universe.setCloudLatency(0.5);
			hub.visit(owner);
			const readRootSource =
				"task.wait(6) local root = player.Character.HumanoidRootPart return { root.Position.X, root.Anchored }";
			expectDeepEqual(hub.runAsPlayer(owner, readRootSource), [5000, false]);
			expectDeepEqual(hub.runAsPlayer(owner, `player:LoadCharacterAsync() ${readRootSource}`), [5000, false]);
			expectDeepEqual(hub.universe.falls, []);
			hub.expectNoErrorsOrWarnings();
		});
	}

	it("does not move a seat with its occupant, when entering or leaving a plot", () => {
		const hub = new PlacesHub(`{ plot = { ${PLOT_OPTION_FIELDS} } }`, CREATE_TEMPLATE, { studio: true });
		const [owner] = hub.addPlayers(1);
		const results = hub.runAsPlayer(
			owner,
			`local function moveWhileSeated(call) local seat = Instance.new("Seat", workspace) seat.CFrame = player.Character:GetPivot() seat:Sit(player.Character.Humanoid)
				local before = seat.Position call(player) task.wait(0.5) return { seat.Position ~= before, seat.Occupant ~= nil, math.round(player.Character:GetPivot().X) } end
			task.wait(0.5) return { moveWhileSeated(Places.visit), moveWhileSeated(Places.returnToLobby) }`,
		);
		expectDeepEqual(results, [
			[false, false, 5000],
			[false, false, 0],
		]);
	});
};
