// What SavePlaceAsync stores of a server on which the framework is running.
import { expectDeepEqual } from "../../support/assertions";
import { PlacesHub } from "../../support/personal-places";
import { writePlace } from "../../support/place-builder";
import { createFolder, createPart, createRig, createSceneItem } from "../../support/scenes";

const SECRET_SCENE = createSceneItem("Secret", {
	parentService: "ServerStorage",
	environment: [
		createFolder("Client"),
		createFolder("Server", createPart("Stage"), createRig("Singer")),
		createFolder("Terrain"),
	],
	server: `Schema.OnRun = function() Schema:audio({ StartTime = 0, SoundId = "rbxassetid://7" }) end`,
});
const USE_ALL_FEATURES = `local tool = Instance.new("Tool") Showrunner.Characters.define("Fan", { tools = { tool } })
	Showrunner.Entry.start() Showrunner.Entry.admit(player) Showrunner.Visibility.hide(player)
	Showrunner.Music.createPlaylist({ tracks = { 1, 2 }, commands = true }):play()
	Showrunner.Pads.start() Showrunner.Teams.start()
	local _ = Showrunner.Compat.PartySystem.OnMemberLeft
	Showrunner.Show.schedule({ scenes = { "Secret" }, startsAt = os.time() + 1 })
	task.wait(4) player.Backpack.Tool.Parent = workspace
	assert(workspace.ScenesServer.Secret and workspace.SceneAudio and game.ReplicatedStorage.PartyRemoteFunction and workspace.Pad:FindFirstChildOfClass("Attachment"))`;
/** It excludes ScenesServer, which the framework reuses, and the characters and chat channels, which the engine creates. */
const LIST_INSTANCES = `local names = {}
	for _, item in game:GetDescendants() do
		local isExcluded = item.Parent == game or item.Name == "ScenesServer" or item:IsDescendantOf(game.Players) or item:GetFullName():find(player.Name) or item:GetFullName():find("TextChannels")
		if not isExcluded then table.insert(names, item:GetFullName()) end
	end
	table.sort(names) return names`;
const TERRAIN_HELPER = `local terrain, cell = workspace.Terrain, Region3.new(Vector3.zero, Vector3.one * 4)
	local function describeTerrain() return terrain:ReadVoxels(cell, 4)[1][1][1].Name .. " " .. terrain.WaterWaveSpeed end`;

function visitCopy() {
	const hub = new PlacesHub("{ templatePlaceId = 3 }");
	const template = writePlace([
		{ className: "ServerStorage", children: [createFolder("Vault", SECRET_SCENE)] },
		{
			className: "Workspace",
			children: [{ ...createPart("Pad"), tags: ["ShowrunnerPad"], attributes: { MinPlayers: 5 } }],
		},
		{ className: "Teams", children: [{ className: "Team" }] },
	]);
	hub.universe.addPlace(3, template, { models: ["build/Showrunner.rbxm"] });
	const [owner] = hub.addPlayers(1);
	hub.visit(owner);
	const saveAndRejoin = () => {
		expectDeepEqual(hub.runAsPlayer(owner, "return getReason(Places.save(player))"), "ok");
		owner.server!.crash();
		const rejoinedOwner = hub.rejoinUser(101);
		hub.visit(rejoinedOwner);
		return rejoinedOwner;
	};
	return { hub, owner, saveAndReturn: saveAndRejoin };
}

export = () => {
	it("stores no runtime instance of the framework, and restores a replicated scene to ServerStorage", () => {
		const { hub, owner, saveAndReturn: saveAndRejoin } = visitCopy();
		const initialNames = hub.runAsPlayer<string[]>(owner, LIST_INSTANCES);
		hub.runAsPlayer(owner, USE_ALL_FEATURES);
		const savedNames = hub.runAsPlayer<string[]>(saveAndRejoin(), LIST_INSTANCES);
		expectDeepEqual(
			[
				savedNames.filter((name) => !initialNames.includes(name)),
				initialNames.filter((name) => !savedNames.includes(name)),
			],
			[[], []],
		);
		expectDeepEqual(
			[savedNames.size(), savedNames.includes("ServerStorage.Vault.Secret")],
			[initialNames.size(), true],
		);
		hub.expectNoErrorsOrWarnings();
	});

	it("stores the owner's terrain while a scene's terrain replaces it", () => {
		const { hub, owner, saveAndReturn: saveAndRejoin } = visitCopy();
		const terrainDuringScene = hub.runAsPlayer(
			owner,
			`${TERRAIN_HELPER} terrain:FillRegion(cell, 4, Enum.Material.Snow) terrain.WaterWaveSpeed = 7
			local folder = game.ServerStorage.Vault.Secret.Environment.Terrain
			folder:SetAttribute("ClearTerrainOnStart", true) folder:SetAttribute("WaterWaveSpeed", 50)
			Showrunner.Sequencer.loadScene("Secret", 0) task.wait(1) return describeTerrain()`,
		);
		expectDeepEqual(
			[terrainDuringScene, hub.runAsPlayer(saveAndRejoin(), `${TERRAIN_HELPER} return describeTerrain()`)],
			["Air 50", "Snow 7"],
		);
		hub.expectNoErrorsOrWarnings();
	});
};
