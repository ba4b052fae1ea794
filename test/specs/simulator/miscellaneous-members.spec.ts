import { expectDeepEqual, expectError } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

export = () => {
	it("treats a non-numeric constructor argument as 0", () => {
		expectDeepEqual(
			new TestPlace().server.get(
				`return { Vector3.new(Vector3.one).X, Color3.new(Color3.new(1, 1, 1)).R, UDim2.new({ 1, 0 }, 5).X.Offset, Vector2.new("2").X }`,
			),
			[0, 0, 5, 2],
		);
	});

	it("provides the services, settings and character children that clients index by name", () => {
		const place = new TestPlace();
		const client = place.join();
		place.advance(1);
		expectDeepEqual(
			client.get(`local body = game.Players.LocalPlayer.Character
				return { game.RunService:IsClient(), game.UserInputService.TouchEnabled, UserSettings():GetService("UserGameSettings").SavedQualityLevel.Name,
					body.Animate.ClassName, body.Head.Neck.Part0.Name, body.Humanoid.HeadScale.Value }`),
			[true, false, "Automatic", "LocalScript", "UpperTorso", 1],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("supports the deprecated region and role queries", () => {
		const place = new TestPlace();
		place.universe.setGroupRank(101, 9, 200);
		place.join();
		const { server } = place;
		server.start(`local near, far = Instance.new("Part", workspace), Instance.new("Part", workspace)
			far.Position = Vector3.new(50, 0, 0)
			local region, player = Region3.new(-Vector3.one, Vector3.one), game.Players:GetPlayers()[1]
			log(#workspace:FindPartsInRegion3(region), #workspace:FindPartsInRegion3(region, near), #workspace:FindPartsInRegion3WithWhiteList(region, { far }))
			log(player:GetRoleInGroup(9), player:GetRoleInGroup(8))`);
		place.advance(1);
		expectDeepEqual(server.log, ["1 0 0", "Rank 200 Guest"]);
	});

	it("stores which collision groups collide", () => {
		expectDeepEqual(
			new TestPlace().server.get(`local physics = game.PhysicsService
				physics:RegisterCollisionGroup("Crowd") physics:CollisionGroupSetCollidable("Crowd", "Default", false)
				return { physics:CollisionGroupsAreCollidable("Default", "Crowd"), physics:CollisionGroupsAreCollidable("Crowd", "Crowd") }`),
			[false, true],
		);
	});

	it("looks up user names, ignores analytics, and rejects HTTP requests", () => {
		const place = new TestPlace();
		const { server } = place;
		const result = server.start(`game:GetService("AnalyticsService"):LogCustomEvent(nil, "Seen")
			return { game.Players:GetNameFromUserIdAsync(5), game.Players:GetUserIdFromNameAsync("Player6"), game.CreatorType.Name }`);
		expect(result.isDone).to.equal(undefined);
		place.advance(1);
		expectDeepEqual(result.value, ["Player5", 6, "User"]);
		expectError(() => server.get(`game.HttpService:GetAsync("https://localhost")`), "not enabled");
	});
};
