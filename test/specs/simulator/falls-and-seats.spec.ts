// Fall detection and seats.
import type { Switches } from "../../../rehearsal/simulator/runtime/settings";
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

export = () => {
	const PRELUDE = `local body = workspace:FindFirstChild("Player101")
		local function createSlab(name, x, y, class) local part = Instance.new(class or "Part")
			part.Name, part.Anchored, part.Size, part.Position = name, true, Vector3.new(20, 1, 20), Vector3.new(x, y, 0) part.Parent = workspace return part end`;

	function spawnOnFloor(switches: Partial<Switches> = {}) {
		const place = new TestPlace({ switches, prelude: PRELUDE });
		place.server.get(`createSlab("Spawn", 0, 0, "SpawnLocation")`);
		const client = place.join(0.1);
		place.advance(4);
		const runAndGetFalls = (source: string, side = place.server as typeof client | typeof place.server) => {
			side.start(source);
			place.advance(4);
			return place.universe.falls;
		};
		return { place, server: place.server, client, change: runAndGetFalls };
	}

	describe("a fall", () => {
		it("is not reported on a spawn, high above a floor, on terrain, or while anchored", () => {
			const { change: runAndGetFalls } = spawnOnFloor({ streaming: "on", streamingSpeed: "slow" });
			runAndGetFalls(
				`body:PivotTo(CFrame.new(0, 400, 0)) workspace.Terrain:FillBlock(CFrame.new(200, -4, 0), Vector3.one * 8, Enum.Material.Rock)`,
			);
			runAndGetFalls(`body:PivotTo(CFrame.new(200, 3, 0))`);
			expectDeepEqual(
				runAndGetFalls(`body.HumanoidRootPart.Anchored = true body:PivotTo(CFrame.new(900, 3, 0))`),
				[],
			);
			expectContains(
				runAndGetFalls(`body.HumanoidRootPart.Anchored = false`).join(),
				"[client 101] Fell at 900, 3, 0",
				"there is no floor",
			);
		});

		for (const removal of [
			"workspace.Spawn:Destroy()",
			"workspace.Spawn.CanCollide = false",
			"workspace.Spawn.Position += Vector3.xAxis * 50",
		]) {
			it(`is reported once after ${removal}`, () => expect(spawnOnFloor().change(removal).size()).to.equal(1));
		}

		it("names a floor that has not streamed in, even if a lower floor has", () => {
			const { change: runAndGetFalls } = spawnOnFloor({ streaming: "on", streamingSpeed: "slow" });
			expectContains(
				runAndGetFalls(`createSlab("Stage", 0, 50) body:PivotTo(CFrame.new(0, 53.5, 0))`)[0],
				"the server has the floor Workspace.Stage",
			);
			expectContains(
				runAndGetFalls(`createSlab("Island", 5000, 0) body:PivotTo(CFrame.new(5000, 3.5, 0))`)[1],
				"Workspace.Island",
			);
		});

		it("is not reported on a floor that exists only on the client", () => {
			const { change: runAndGetFalls, client } = spawnOnFloor();
			runAndGetFalls(`createSlab("Local", 300, 0)`, client);
			expectDeepEqual(runAndGetFalls(`body:PivotTo(CFrame.new(300, 3.5, 0))`), []);
		});
	});

	describe("a seat", () => {
		const SIT = `createSlab("Seat", 100, 0, "Seat"):Sit(body.Humanoid)`;
		const GET_SEAT_STATE = `return { body.Humanoid.Sit, body.Humanoid.SeatPart == workspace.Seat, workspace.Seat.Occupant == body.Humanoid, workspace.Seat:FindFirstChild("SeatWeld") ~= nil }`;

		it("welds its occupant on both sides, and moves with the occupant", () => {
			const { server, client, change: runAndGetFalls } = spawnOnFloor();
			client.get(`body.Humanoid.Seated:Connect(log)`);
			runAndGetFalls(SIT);
			for (const side of [server, client]) expectDeepEqual(side.get(GET_SEAT_STATE), table.create(4, true));
			expectDeepEqual(client.log, ["true Seat"]);
			expectDeepEqual(runAndGetFalls(`body:PivotTo(body:GetPivot() + Vector3.xAxis * 30)`), []);
			expect(client.get(`return workspace.Seat.Position.X`)).to.equal(130);
		});

		it("releases its occupant immediately if the weld is destroyed, but with a delay after Sit = false", () => {
			for (const [leaveSource, seatX] of [
				["workspace.Seat.SeatWeld:Destroy()", 100],
				["body.Humanoid.Sit = false", 0],
			] as const) {
				const { server, client, change: runAndGetFalls } = spawnOnFloor();
				runAndGetFalls(SIT);
				runAndGetFalls(`${leaveSource} body:PivotTo(CFrame.new(0, 2, 0))`);
				for (const side of [server, client]) expectDeepEqual(side.get(GET_SEAT_STATE), table.create(4, false));
				expect(server.get(`return workspace.Seat.Position.X`)).to.equal(seatX);
			}
		});

		it("is vacated by a jump on the client, and by a death", () => {
			const { server, client, change: runAndGetFalls } = spawnOnFloor();
			runAndGetFalls(SIT);
			runAndGetFalls(`body.Humanoid.Jump = true`, client);
			expectDeepEqual(server.get(GET_SEAT_STATE), table.create(4, false));
			runAndGetFalls(`workspace.Seat:Sit(body.Humanoid) body.Humanoid.Health = 0`);
			expectDeepEqual(server.get(GET_SEAT_STATE), table.create(4, false));
		});
	});

	it("fires CharacterAdded for a slow avatar before moving it to its spawn", () => {
		const { server, change: runAndGetFalls } = spawnOnFloor({ avatars: "slow", signals: "deferred" });
		runAndGetFalls(`local player = game.Players.Player101
			player.CharacterAdded:Connect(function(character) log(tostring(character.Parent), player:HasAppearanceLoaded()) character:PivotTo(CFrame.new(70, 0, 0)) end)
			player:LoadCharacterAsync() log(player.Character.Parent, player.Character:GetPivot().X <= 10)`);
		expectDeepEqual(server.log, ["nil false", "Workspace true"]);
	});
};
