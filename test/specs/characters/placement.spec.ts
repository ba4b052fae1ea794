// Moves of a character by the framework: to a scene's spawn, and to a pad's exit.
import { expectDeepEqual, expectNear } from "../../support/assertions";
import { getCharacterState, LAMP_COUNT, openDistantScenes } from "../../support/scene-spawns";
import { openScenes } from "../../support/scenes";

export = () => {
	/** The pad is at X = 100, and its Exit at (120, 3.5, 0). */
	function openPad(setupSource = "") {
		const place = openScenes({});
		place.server.get(`Showrunner.Pads.start()
			local pad = Instance.new("Part")
			pad.Size, pad.Position, pad.Anchored = Vector3.new(10, 1, 10), Vector3.new(100, 0, 0), true
			local exit = Instance.new("Attachment", pad) exit.Name, exit.Position = "Exit", Vector3.new(20, 3.5, 0)
			pad:SetAttribute("MinPlayers", 4) pad:AddTag("ShowrunnerPad") pad.Parent = workspace
			${setupSource}`);
		return place;
	}

	it("sets no attribute with a long name or string on a character or a Player", () => {
		const place = openDistantScenes({ switches: { streaming: "on" } });
		place.join();
		place.advance(1);
		place.server.get(`for _, instance in { game.Players.Player101, workspace.Player101 } do
				instance.AttributeChanged:Connect(function(name)
					local value = instance:GetAttribute(name)
					if #name > 50 or (type(value) == "string" and #value > 50) then log(name) end
				end)
			end
			Showrunner.Show.schedule({ scenes = { "One" }, startsAt = workspace:GetServerTimeNow() + 2 })`);
		place.advance(4);
		expectDeepEqual(place.server.log, []);
	});

	it("moves a character on the server at a scheduled change under server authority", () => {
		const place = openDistantScenes({ switches: { serverAuthority: "on" } });
		const client = place.join();
		place.advance(1);
		place.server.get(
			`Showrunner.Show.schedule({ scenes = { "One" }, startsAt = workspace:GetServerTimeNow() + 2 })`,
		);
		place.advance(5);
		expectDeepEqual(client.log, [`One spawn ${LAMP_COUNT}`]);
		expectNear(place.server.get("return workspace.Player101:GetPivot().X"), 3000, 6);
		// The server has overruled the move in OnSetup.
		expectDeepEqual(getCharacterState(place, client), ["4", "4"]);
		expectDeepEqual(place.universe.falls, []);
	});

	it("puts the root part of an R6 character at the exit, although its pivot is the head", () => {
		const place = openPad();
		place.server
			.start(`local rig = game.Players:CreateHumanoidModelFromDescriptionAsync(Instance.new("HumanoidDescription"), Enum.HumanoidRigType.R6)
			rig.Name, rig.Parent = "StarterCharacter", game.StarterPlayer`);
		place.advance(0.5);
		place.join();
		place.advance(0.5);
		place.server.get(`workspace.Player101:PivotTo(CFrame.new(100, 5, 0))`);
		place.advance(0.5);
		place.server.get(`Showrunner.Pads.leave(game.Players.Player101)`);
		expectNear(place.server.get("return workspace.Player101.HumanoidRootPart.Position.Y"), 3.5);
	});

	it("does not eject the next occupant of a seat that the moved character has just left", () => {
		const place = openPad(
			`local seat = Instance.new("Seat", workspace) seat.Anchored, seat.Position = true, Vector3.new(100, 1, 0)`,
		);
		place.join(0.2);
		place.join();
		place.advance(1);
		place.server.get(`workspace.Seat:Sit(workspace.Player101.Humanoid)`);
		place.advance(1);
		place.server.get(`workspace.Seat.SeatWeld:Destroy() workspace.Seat:Sit(workspace.Player102.Humanoid)
			Showrunner.Pads.leave(game.Players.Player101)`);
		place.advance(1);
		expectDeepEqual(
			place.server.get("return { workspace.Player101:GetPivot().X, workspace.Seat.Occupant.Parent.Name }"),
			[120, "Player102"],
		);
	});
};
