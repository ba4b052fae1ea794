// The simulator has no physics or rendering, so collisions and visibility are computed from the parts' bounds.
import { Universe } from "../../../rehearsal/simulator/api/universe";
import { expectDeepEqual } from "../../support/assertions";
import { DemoDriver, OWNER_USER_ID } from "../../support/demo";
import { Probe } from "../../support/probe";

// A prelude for the Luau checks, which run against the place as Studio opens it.
const GEOMETRY_PRELUDE = `
local scenes = game.ServerStorage.SequencerScenes
local function getParts(...)
	local parts = {}
	for _, root in { ... } do
		for _, item in root:GetDescendants() do
			if item:IsA("BasePart") then table.insert(parts, item) end
		end
	end
	return parts
end
local function getHalfExtents(part)
	local cframe, halfSize = part.CFrame, part.Size / 2
	return cframe.XVector:Abs() * halfSize.X + cframe.YVector:Abs() * halfSize.Y + cframe.ZVector:Abs() * halfSize.Z
end
local function intersectsBox(part, center, halfSize)
	local gap = (part.Position - center):Abs() - getHalfExtents(part) - halfSize
	return math.max(gap.X, gap.Y, gap.Z) < 0.01
end
local function isSolid(parts, center, halfSize)
	for _, part in parts do
		if part.CanCollide and intersectsBox(part, center, halfSize) then return true end
	end
	return false
end
local environments = { Hub = { parts = getParts(workspace.Hub), spawn = workspace.Hub.Plaza.Spawn } }
for _, scene in scenes:GetChildren() do
	local environment = scene.Environment
	environments[scene.Name] = { parts = getParts(workspace.Hub, environment.Client, environment.Server), spawn = environment.PlayerSpawns:GetChildren()[1] }
end
local results = {}
`;

export = () => {
	const runCheck = (checkSource: string): string[] => {
		const universe = new Universe();
		universe.addPlace(1, "build/demo-place.rbxl");
		return new Probe(universe.openStudio(1) as never).get(
			`${GEOMETRY_PRELUDE} ${checkSource} table.sort(results) return results`,
		);
	};

	it("enables the settings that are off by default in a place built by Rojo", () => {
		const results = runCheck(`results = {
			tostring(game.Lighting.GlobalShadows),
			tostring(game:GetService("SoundService").RespectFilteringEnabled),
			game:GetService("TextChatService").ChatVersion.Name,
		}`);
		expectDeepEqual(results, ["TextChatService", "true", "true"]);
	});

	it("anchors every part, and supports every part except the mirror ball", () => {
		const results = runCheck(`
			environments.Plot = { parts = getParts(game.ServerStorage.PlotTemplate) }
			for name, environment in environments do
				local supportedParts, unsupportedParts = {}, {}
				for _, part in environment.parts do
					if not part.Anchored then table.insert(results, name .. " unanchored " .. part.Name) end
					if part.Position.Y <= getHalfExtents(part).Y then table.insert(supportedParts, part) else unsupportedParts[part] = true end
				end
				for _, support in supportedParts do
					for part in unsupportedParts do
						if intersectsBox(part, support.Position, getHalfExtents(support)) then
							unsupportedParts[part] = nil
							table.insert(supportedParts, part)
						end
					end
				end
				for part in unsupportedParts do table.insert(results, name .. " " .. part.Name) end
			end`);
		expectDeepEqual(results, ["Finale Ball"]);
	});

	it("has a floor under each corner of each spawn, and clearance for the character and the camera", () => {
		const results = runCheck(`
			for name, environment in environments do
				for _, corner in { Vector3.new(1, 1, 1), Vector3.new(1, 1, -1), Vector3.new(-1, 1, 1), Vector3.new(-1, 1, -1) } do
					local feet = environment.spawn.CFrame * (environment.spawn.Size * corner / 2)
					if not isSolid(environment.parts, feet, Vector3.yAxis * 0.3) then table.insert(results, name .. " floor") end
					if isSolid(environment.parts, feet + Vector3.yAxis * 3.2, Vector3.new(2, 3, 2)) then table.insert(results, name .. " body") end
					if isSolid(environment.parts, feet + Vector3.new(0, 7.5, 12), Vector3.one) then table.insert(results, name .. " camera") end
				end
			end`);
		expectDeepEqual(results, []);
	});

	it("faces each sign toward the spawn, within the default camera's view", () => {
		// The default camera is 12.5 studs behind the head, pitched 15 degrees down, with 35 degrees of view above its
		// axis.
		const results = runCheck(`
			for name, environment in environments do
				local cameraCFrame = environment.spawn.CFrame * CFrame.new(0, 4.5, 0) * CFrame.Angles(math.rad(-15), 0, 0) * CFrame.new(0, 0, 12.5)
				for _, part in if name == "Hub" then environment.parts else getParts(scenes[name]) do
					local sign = part:FindFirstChildOfClass("SurfaceGui")
					if not sign then continue end
					local localPosition = cameraCFrame:PointToObjectSpace(part.Position)
					local facesCamera = part.CFrame:VectorToWorldSpace(Vector3.FromNormalId(sign.Face)):Dot(cameraCFrame.LookVector) < 0
					if facesCamera and math.atan2(localPosition.Y, -localPosition.Z) < math.rad(35) then table.insert(results, sign.Label.Text) end
				end
			end`);
		expectDeepEqual(results, ["0", "0", "A NIGHT OUT", "SUN v MOON", "THE FINALE", "WELCOME"]);
	});

	it("admits a player who stands against the open portal", () => {
		const demo = new DemoDriver();
		const player = demo.joinAndPlay(OWNER_USER_ID);
		demo.runConsoleCommand(player, "Start", "Start it");
		demo.universe.advance(3);
		new Probe(demo.hub).get(
			`local portal = workspace.Hub.Attractions.Portal
			workspace.Player101:PivotTo(CFrame.new(9, 3.4, portal.Position.Z + portal.Size.Z / 2 + 0.5))`,
		);
		demo.waitForText(player, "Leaves in", 2);
	});

	it("keeps the barrier solid for 30 s, and scores a player who jumps under the spotlight's beam", () => {
		const demo = new DemoDriver({}, true);
		const player = demo.joinAndPlay(OWNER_USER_ID);
		const server = new Probe(demo.hub);
		const isBarrierSolid = () => server.get("return workspace.ScenesServer.Opening.Barrier.Wall.CanCollide");
		demo.moveCharacter(player, "ShowPad");
		demo.waitForText(player, "0:28 of 3:00", 60);
		expect(isBarrierSolid()).to.equal(true);
		demo.waitForText(player, "The barrier is down", 4);
		demo.universe.advance(0.25);
		expect(isBarrierSolid()).to.equal(false);

		demo.waitForText(player, "1:06 of 3:00", 40);
		server.get(
			"workspace.Player101:PivotTo(CFrame.new(workspace.ScenesServer.Contest.Spotlight.Beam.Attachment1.WorldPosition * Vector3.new(1, 0, 1) + Vector3.yAxis * 19))",
		);
		demo.universe.advance(3);
		expect(server.get("return game.Players.Player101.Team:GetAttribute('Score')")).to.equal(3);
		const scoreboardPath = "workspace.ScenesServer.Contest.Scores[game.Players.Player101.Team.Name]";
		expect(server.get(`return ${scoreboardPath}.Sign.Label.Text`)).to.equal("3");
		demo.expectNoErrorsOrWarnings();
	});
};
