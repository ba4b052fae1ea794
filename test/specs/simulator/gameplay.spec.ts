import { roblox } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual, expectError } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

/** Evaluates each line of `assertions` as a Luau expression, and returns those that are not true. */
function findFailedAssertions(side: "server" | "client", setup: string, assertions: string, seconds = 1): string[] {
	const place = new TestPlace({ switches: { animators: "in-game" } });
	const client = place.join();
	place.advance(1);
	const probe = side === "server" ? place.server : client;
	const lines = assertions
		.split("\n")
		.map((assertion) => `check(function() return ${assertion} end, [=[${assertion.match("%S.*")[0]}]=])`);
	const { log } = probe;
	const result =
		probe.start(`local player = game.Players:GetPlayers()[1] local body = player.Character local new = Instance.new
		local function check(assertion, text) local ok, result = pcall(assertion) if not ok or result ~= true then log(text, tostring(result)) end end
		${setup}\n${lines.join("\n")}`);
	place.advance(seconds);
	return [...log, ...place.universe.errors, ...(result.isDone === true ? [] : ["The script did not finish."])];
}

export = () => {
	it("restricts network ownership and badges to the server", () => {
		const assertions = `not body.Head:CanSetNetworkOwnership() and not pcall(body.Head.SetNetworkOwner, body.Head, player)
			not pcall(game.BadgeService.AwardBadge, game.BadgeService, player.UserId, 1)`;
		expectDeepEqual(findFailedAssertions("client", "", assertions), []);
		const serverAssertions = `body.Head:GetNetworkOwner() == player and not pcall(body.Head.SetNetworkOwner, body.Head, "me")`;
		expectDeepEqual(findFailedAssertions("server", "", serverAssertions), []);
	});

	it("provides avatar metadata values, and properties that became readable after the database", () => {
		const assertions = `body.Animate.idle.Animation1.Weight.Value > 0 and body.Animate.ScaleDampeningPercent.Value == 1
			body.Head.NeckRigAttachment.OriginalPosition:IsA("Vector3Value") and body.Shirt:IsA("Shirt")
			body.RightHand:FindFirstChildOfClass("Attachment").Name == "RightGripAttachment"
			game.Lighting.LightingStyle.EnumType == Enum.LightingStyle
			pcall(function() game.Lighting.LightingStyle = Enum.LightingStyle.Soft end)`;
		expectDeepEqual(findFailedAssertions("server", "", assertions), []);
	});

	it("builds an R15 body from MeshParts, whose joints can be found by class", () => {
		const assertions = `body.LeftHand:IsA("MeshPart") and body.LeftHand.TextureID == "" and body.HumanoidRootPart.ClassName == "Part"
			body.LeftHand:FindFirstChildOfClass("AnimationConstraint") == body.LeftHand.LeftWrist
			body.RightFoot:FindFirstChildWhichIsA("AnimationConstraint").Part0 == body.RightLowerLeg
			body.LeftFoot:FindFirstChildOfClass("Weld") == nil and body.LeftFoot.OriginalSize.Value == body.LeftFoot.Size`;
		expectDeepEqual(findFailedAssertions("server", "", assertions), []);
	});

	it("reports an unimplemented deprecated method as unsupported, and a typo as an error", () => {
		const place = new TestPlace();
		place.universe.servers[0].run('game:GetService("PointsService"):AwardPoints(1, 5)');
		place.universe.servers[0].run('game:GetService("PointsService"):AwardPionts(1, 5)');
		place.advance(0.1);
		const { errors, lacks } = place.universe.getProblems();
		expectDeepEqual(
			lacks.map(({ what }) => what),
			["PointsService.AwardPoints"],
		);
		expect(errors.size()).to.equal(1);
	});

	it("reports constraints and network ownership at rest to vehicle scripts", () => {
		const setup = `local hull, wheel = new("Part", workspace), new("Part", workspace)
			hull.Anchored, wheel.Position = true, hull.Position + Vector3.new(3, 4, 0)
			local spring, axle = new("SpringConstraint", hull), new("CylindricalConstraint", hull)
			spring.Attachment0, spring.Attachment1 = new("Attachment", hull), new("Attachment", wheel)
			wheel:SetNetworkOwner(player)
			local mover, fuel = new("BodyVelocity"), new("IntConstrainedValue")
			mover.maxForce, fuel.MaxValue = Vector3.one, 10
			fuel.Value = 50
			local wrench = new("Tool") new("Part", wrench).Name = "Handle" body.Humanoid:EquipTool(wrench)`;
		const assertions = `spring.CurrentLength == 5 and spring.Active and not axle.Active
			axle.CurrentAngle == 0 and new("HingeConstraint").CurrentAngle == 0 and axle.CurrentPosition == 0
			wheel:CanSetNetworkOwnership() and not hull:CanSetNetworkOwnership()
			wheel:GetNetworkOwner() == player and not wheel:GetNetworkOwnershipAuto() and hull:GetNetworkOwnershipAuto()
			wheel:GetRenderCFrame() == wheel.CFrame and wheel.CurrentPhysicalProperties.Density > 0
			spring.Attachment0:GetConstraints()[1] == spring
			body.RightHand.RightGrip.Part1 == wrench.Handle
			mover.MaxForce == Vector3.one and fuel.Value == 10
			workspace:RegisterCollisionGroup("Cars") == nil and game.PhysicsService:IsCollisionGroupRegistered("Cars")
			workspace.Camera.cFrame == workspace.Camera.CFrame and not pcall(function() workspace.Camera.cFrame = CFrame.identity end)
			not pcall(function() axle.CurrentAngle = 1 end)`;
		expectDeepEqual(findFailedAssertions("server", setup, assertions), []);
	});

	it("creates each of a character's lazy children once", () => {
		const setup = `local humanoid = body.Humanoid
			body.Head.OriginalSize:Destroy()
			local rig = game.Players:CreateHumanoidModelFromDescription(new("HumanoidDescription"), Enum.HumanoidRigType.R6)
			local wave = new("Animation") wave.AnimationId = "rbxassetid://1"`;
		const assertions = `humanoid.BodyTypeScale.Value == 0 and humanoid.BodyProportionScale.Value == 0 and humanoid:GetMoveVelocity() == Vector3.zero
			body.RightUpperArm.RightShoulder.Part0 == body.UpperTorso and body:FindFirstChild("LeftKnee", true).Part1 == body.LeftLowerLeg
			body.UpperTorso:WaitForChild("NeckRigAttachment") == body.UpperTorso.NeckRigAttachment
			body.Animate.walk.WalkAnim:IsA("Animation") and body.HumanoidRootPart.Running:IsA("Sound")
			body.Head:FindFirstChild("OriginalSize") == nil and body:FindFirstChild("Torso") == nil and new("Model"):FindFirstChild("Health") == nil
			rig.Torso["Right Shoulder"].Part1 == rig["Right Arm"] and humanoid:GetLimb(body.LeftFoot) == Enum.Limb.LeftLeg
			require(player.PlayerScripts.PlayerModule.ControlModule) == require(player.PlayerScripts.PlayerModule):GetControls()
			new("Animator", new("AnimationController", game.ReplicatedStorage)):LoadAnimation(wave):IsA("AnimationTrack")
			not pcall(function() new("Animator"):LoadAnimation(wave) end)`;
		expectDeepEqual(findFailedAssertions("client", setup, assertions), []);
	});

	it("spawns R6 bodies if the place's avatar type is R6", () => {
		const properties = { GameSettingsAvatar: roblox.Enum.GameAvatarType.R6 };
		for (const [services, torso] of [
			[[{ className: "StarterPlayer", properties }], "Torso"],
			[[{ className: "StarterPlayer" }], "UpperTorso"],
		] as const) {
			const place = new TestPlace({ services: [...services] });
			place.join();
			place.advance(1);
			expect(place.server.get(`return workspace.Player101.${torso}.Name`)).to.equal(torso);
		}
	});

	it("supports device, catalog and localization queries", () => {
		const setup = `local input, actions, editor = game.UserInputService, game.ContextActionService, game.AvatarEditorService
			local search = CatalogSearchParams.new() search.AssetTypes = { Enum.AvatarAssetType.Hat }
			game.GuiService:AddSelectionParent("Shop", new("Frame"))
			actions:BindAction("Fire", print, false, Enum.KeyCode.F)
			local words = new("LocalizationTable")
			words:SetEntries({ { Key = "Hi", Source = "Hi {1}", Values = { de = "Hallo {1}" } } })`;
		const assertions = `input:GetStringForKeyCode(Enum.KeyCode.E) == "E" and input:GetImageForKeyCode(Enum.KeyCode.ButtonA) ~= ""
			input.PreferredInput == Enum.PreferredInput.KeyboardAndMouse and player.PlayerGui.CurrentScreenOrientation.Name == "LandscapeLeft"
			actions:GetBoundActionInfo("Fire").inputTypes[1] == Enum.KeyCode.F and next(actions:GetBoundActionInfo("Ice")) == nil
			editor:GetItemDetails(5, Enum.AvatarItemType.Asset).Id == 5 and #editor:GetBatchItemDetailsAsync({ 1, 2 }, "Bundle") == 2
			#editor:SearchCatalog(search):GetCurrentPage() == 0 and not pcall(function() search.Limt = 1 end)
			game.MarketplaceService:GetProductInfo(3, Enum.InfoType.GamePass).PriceInRobux == 0
			words:GetTranslator("de-de"):FormatByKey("Hi", { "Du" }) == "Hallo Du"
			game.StarterGui:GetCore("PlayerBlockedEvent"):IsA("BindableEvent") and game.TextChatService.BubbleChatConfiguration.Enabled
			UserSettings():IsUserFeatureEnabled("Any") == false and player:GetMouse().ViewSizeX == 1920`;
		expectDeepEqual(findFailedAssertions("client", setup, assertions), []);
	});

	it("finds a straight path, and times out MoveTo", () => {
		const setup = `local path = game:GetService("PathfindingService"):CreatePath({ WaypointSpacing = 5 })
			path:ComputeAsync(Vector3.zero, Vector3.new(10, 0, 0))
			body.Humanoid:MoveTo(Vector3.one)`;
		const assertions = `path.Status == Enum.PathStatus.Success and path:GetWaypoints()[2].Position.X == 5
			body.Humanoid.MoveToFinished:Wait() == false`;
		expectDeepEqual(findFailedAssertions("server", setup, assertions, 8.2), []);
	});

	it("supports the libraries, classes and syntax that are newer than Lune", () => {
		const setup = `const sharedTable = SharedTable.new({ wins = { 1 } })
			local function same<T>(value: T): T return value end
			local sound = new("Sound") sound.AudioContent = Content.fromAssetId(4)
			local shelf, label = new("Folder"), new("TextLabel")
			sound.Parent, label.Font = new("Part", shelf), Enum.Font.BuilderSansBold
			sound:AddTag("Loud") sound:SetAttribute("Key", Enum.KeyCode.E)`;
		const assertions = `SharedTable.increment(sharedTable.wins, 1, 2) == 1 and sharedTable.wins[1] == 3 and typeof(sharedTable.wins) == "SharedTable"
			vector.magnitude(Vector3.new(3, 4)) == 5 and vector.create(1, 1, 1) == Vector3.one and math.isnan(0 / 0)
			same<<number>>(1) == 1 and sound.SoundId == "rbxassetid://4"
			shelf:QueryDescendants("BasePart[Anchored = false] > .Loud[$Key = E], #None")[1] == sound and #shelf:QueryDescendants("> Sound") == 0
			label.FontFace.Bold and select(2, CFrame.new(1, 0, 0):PointToWorldSpace(Vector3.zero, Vector3.one)).X == 2
			new("UIShadow").Enabled and new("UIStroke").BorderOffset == UDim.new()`;
		expectDeepEqual(findFailedAssertions("server", setup, assertions), []);
	});

	it("returns the same results from the spatial index as from a full scan, while parts change", () => {
		const differences = new TestPlace().server
			.get(`local random, all, differences, hits = Random.new(1), Instance.new("WorldModel"), 0, 0
			local function randomPosition(radius) return random:NextUnitVector() * random:NextNumber(0, radius) * Vector3.new(1, 0.05, 1) end
			local partPairs = {}
			for index = 1, 150 do partPairs[index] = { Instance.new("Part"), Instance.new("Part") } end
			for round = 1, 450 do
				local index, frame, size = round % 150 + 1, CFrame.new(randomPosition(400)) * CFrame.Angles(round, round, 0), randomPosition(round % 9 == 0 and 300 or 60):Abs() + Vector3.one * 9
				for side, part in partPairs[index] do
					part.Name, part.Parent = index, round % 7 ~= 0 and (side == 1 and workspace or all) or nil
					if round % 2 == 0 then part.CFrame = frame else part.Size = size end
				end
				if round % 5 ~= 0 then continue end
				local from, along = randomPosition(300), randomPosition(200)
				local function queryAll(root)
					local ray, ball = root:Raycast(from, along), root:Spherecast(from, 9, along)
					return \`{ray and ray.Distance} {ball and ball.Distance} {#root:GetPartBoundsInRadius(from, 40)}\`
				end
				if queryAll(workspace) ~= queryAll(all) then differences += 1 end
				if queryAll(workspace) ~= "nil nil 0" then hits += 1 end
			end
			return { differences, hits > 30 }`);
		expectDeepEqual(differences, [0, true]);
	});

	it("reports an event that never fires as unsupported, and throws for an invalid member", () => {
		const { server, universe } = new TestPlace();
		server.get("game.ContentProvider.AssetFetchFailed:Connect(print)");
		expectError(() => server.get("workspace:GetAngle()"), "is not a valid member");
		expectDeepEqual(
			universe.getProblems().lacks.map(({ what }) => what),
			["ContentProvider.AssetFetchFailed"],
		);
	});
};
