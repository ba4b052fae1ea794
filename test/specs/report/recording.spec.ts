import { SAFE_JSON_FORMAT } from "../../../rehearsal/report/safe-json";
import { encodeBase64 } from "../../../rehearsal/simulator/host/base64";
import { decodeJson, encodeJson } from "../../../rehearsal/simulator/host/json";
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { RecordedPlace, decodeState } from "../../support/recordings";

// Creates, reparents, moves, renames and destroys instances at random, inside and outside Workspace.
const RANDOM_CHANGES_SOURCE = `
local random, stepCount = Random.new(...), 0
local items = { workspace, game.ReplicatedStorage }
for _ = 1, 150 do
	local item, parent = items[random:NextInteger(1, #items)], items[random:NextInteger(1, #items)]
	local choice = if item.Parent == game then 1 else random:NextInteger(1, 8)
	stepCount += 1
	pcall(function()
		if choice <= 2 then table.insert(items, part("P" .. stepCount, parent))
		elseif choice == 3 then table.insert(items, Instance.new("Folder", parent)); items[#items].Name = "P" .. stepCount
		elseif choice <= 5 then item.Parent = parent
		elseif choice == 6 then item.Position = Vector3.new(random:NextInteger(0, 1) * 3000, stepCount, 0)
		elseif choice == 7 then item.Name = "P" .. stepCount
		elseif stepCount % 2 == 0 then item:Destroy() else item.Parent = nil end
	end)
	if stepCount % 3 == 0 then task.wait() end
end`;
const SCAN_SOURCE = `
local found = {}
for _, item in workspace:GetDescendants() do
	if item:IsA("Part") and item.Name:find("^P%d") then found[item:GetFullName()] = item.Position.Y end
end
return found`;

export = () => {
	it("records each client's own state at each tick", () => {
		const place = new RecordedPlace();
		place.server.get(`part("Lamp", nil, { Color = Color3.new(1, 0, 0), Shape = "Ball" })`);
		const [firstClient] = [place.join(), place.join()];
		place.advance(1);
		firstClient.get("workspace.Lamp.Color = Color3.new(0, 0, 1)");
		place.advance(1);
		place.server.get("workspace.Lamp:Destroy()");
		place.advance(1);
		const replay = place.finish();
		const getLamps = (time: number) =>
			replay.recordings.mapFiltered((recording) => decodeState(replay, recording, time).get("Workspace.Lamp"));
		expectDeepEqual(
			getLamps(1).map((lamp) => `${lamp.Shape} ${(lamp.Color as number[]).join()}`),
			["Ball 255, 0, 0", "Ball 255, 0, 0"],
		);
		expectDeepEqual(
			getLamps(1.1).map((lamp) => lamp.Color),
			[
				[0, 0, 255],
				[255, 0, 0],
			],
		);
		expectDeepEqual(getLamps(3), []);
	});

	it("stores nothing while nothing changes, and stores a place once for all players", () => {
		const getReplaySizes = (playerCount: number, seconds: number) => {
			const place = new RecordedPlace();
			place.server.get(`game.Players.CharacterAutoLoads = false
				for index = 1, 20 do part("Brick", nil, { Position = Vector3.xAxis * index }) end
				game:GetService("RunService").Heartbeat:Connect(function() workspace.Brick.CanCollide = not workspace.Brick.CanCollide end)`);
			for (const _ of $range(1, playerCount)) place.join();
			place.advance(seconds);
			const { snapshots, values, recordings } = place.finish();
			return [snapshots.size(), values.size(), recordings[0].frames.size()];
		};
		expectDeepEqual(getReplaySizes(3, 5), getReplaySizes(1, 1));
	});

	it("matches a scan of the client after random reparenting, streaming and destruction", () => {
		let comparedCount = 0;
		for (const seed of $range(1, 8)) {
			const place = new RecordedPlace({
				seed,
				switches: seed % 2 === 0 ? { streaming: "on", replication: "pieces" } : {},
			});
			const client = place.join();
			place.advance(0.5);
			place.server.start(RANDOM_CHANGES_SOURCE, seed);
			place.advance(2);
			const replay = place.finish();
			const recordedHeights = new Map<string, number>();
			for (const [name, { CFrame: cframe }] of decodeState(replay, replay.recordings[0], math.huge))
				if (cframe !== undefined && name.find("P%d+$")[0] !== undefined)
					recordedHeights.set(name, (cframe as number[])[1]);
			expectDeepEqual(recordedHeights, client.get(SCAN_SOURCE));
			comparedCount += recordedHeights.size();
		}
		expect(comparedCount > 30).to.equal(true);
	});

	it("records a client's particle burst for that client, and a server's for all clients", () => {
		const place = new RecordedPlace();
		place.server.get(`Instance.new("ParticleEmitter", part("Cannon"))`);
		const [firstClient] = [place.join(), place.join()];
		place.advance(1);
		firstClient.get("local sparks = workspace.Cannon.ParticleEmitter; sparks:Emit(7); sparks:Emit(0 / 0)");
		place.server.get("workspace.Cannon.ParticleEmitter:Emit()");
		place.advance(1);
		expectDeepEqual(
			place.finish().recordings.map(({ bursts }) => bursts.map(([, , count]) => count)),
			[[7, 16], [16]],
		);
	});

	it("records a timeline's overlays, and a player's view until they leave", () => {
		const place = new RecordedPlace();
		const client = place.join();
		place.advance(1);
		client.get(`local panel = Instance.new("Frame", Instance.new("ScreenGui", game.Players.LocalPlayer.PlayerGui))
			panel.Parent.Name, panel.BackgroundColor3, panel.BackgroundTransparency = "ShowrunnerCover", Color3.new(1, 0, 0), 0.8`);
		place.advance(0.55);
		const leftAt = place.universe.context.time;
		client.machine.leave();
		place.advance(1);
		const replay = place.finish();
		const [recording] = replay.recordings;
		const covers = [0.9, leftAt].map((time) => decodeState(replay, recording, time).get("")!.Cover);
		expectDeepEqual(covers, [false, "#ff000033"]);
		expect(recording.endTime).to.be.near(leftAt + 0.05, 0.051);
	});

	it("records terrain as one block for each run of solid or water cells", () => {
		const place = new RecordedPlace();
		place.join();
		place.advance(0.5);
		place.server.get(`workspace.Terrain:FillBlock(CFrame.new(2, -4, -2), Vector3.new(4, 16, 4), Enum.Material.Grass)
			workspace.Terrain:FillBlock(CFrame.new(2, 6, -2), Vector3.new(4, 4, 4), Enum.Material.Water)`);
		place.advance(0.5);
		const replay = place.finish();
		const { Voxels } = decodeState(replay, replay.recordings[0], 1).get("Workspace.Terrain")!;
		expectDeepEqual(Voxels, [0, -12, -4, 4, 16, 4, 2, 0, 4, -4, 4, 4, 4, 1]);
	});

	it("records the selected players up to the limit, and reports how many it omitted", () => {
		const place = new RecordedPlace({}, (userId) => userId !== 101, {
			maxPlayerCount: 2,
			maxEntryCount: math.huge,
		});
		for (const _ of $range(1, 4)) place.join();
		place.advance(0.5);
		const { recordings, omissions } = place.finish();
		expectDeepEqual(
			recordings.map(({ userId }) => userId),
			[102, 103],
		);
		expectDeepEqual(omissions, ["The replay has 2 of the 4 players."]);
	});

	it("stops at the entry limit, and reports the time", () => {
		const place = new RecordedPlace({}, undefined, { maxPlayerCount: 1, maxEntryCount: 100 });
		place.server.start(`local mover = part("Mover") while task.wait() do mover.Position += Vector3.one end`);
		place.join();
		place.advance(10);
		const { recordings, omissions } = place.finish();
		expect(recordings[0].endTime < 9).to.equal(true);
		expectContains(omissions[0], `full at second ${math.floor(recordings[0].endTime)}`);
	});

	it("throttles a client with too many changes, except for its camera, and stores the final state", () => {
		const place = new RecordedPlace();
		const client = place.join();
		place.advance(0.5);
		client.start(`local parts = {}
			for index = 1, 600 do parts[index] = part("P" .. index) end
			for step = 1, 20 do
				task.wait(0.1)
				workspace.CurrentCamera.FieldOfView = 20 + step
				for _, item in parts do item.Transparency = step / 20 end
			end`);
		place.advance(2.1);
		const replay = place.finish();
		const states = [2.1, 2.2, 2.3, 2.4, 2.6].map((time) => decodeState(replay, replay.recordings[0], time));
		const countDistinctValues = (name: string, property: string) =>
			new Set(states.map((state) => state.get(name)![property])).size();
		expect(countDistinctValues("Workspace.Camera", "FieldOfView")).to.equal(5);
		expect(countDistinctValues("Workspace.P600", "Transparency") < 4).to.equal(true);
		expect(states[4].get("Workspace.P600")!.Transparency).to.equal(1);
		expectContains(replay.omissions[0], "moves in steps");
	});

	it("records scenes on the timeline, and ignores an unrelated instance with the framework's name", () => {
		const frameworkPlace = new RecordedPlace({ models: ["build/Showrunner.rbxm"] });
		frameworkPlace.join();
		frameworkPlace.server.get(`local scene = Instance.new("Folder", game.ReplicatedStorage)
			scene.Name = "Act"
			scene:SetAttribute("TimeLength", 9)
			scene:AddTag("SequencerScene")
			require(game.ReplicatedStorage.Showrunner).Sequencer.loadScene("Act", 0)`);
		frameworkPlace.advance(2);
		const [server] = frameworkPlace.recording.timeline.servers;
		const lastSpans = [server, ...server.clients].map(({ spans }) => spans[spans.size() - 1]);
		expectDeepEqual(
			lastSpans.map(({ scene, state }) => `${scene} ${state}`),
			["Act Playing", "Act Playing"],
		);

		const unrelatedPlace = new RecordedPlace();
		unrelatedPlace.server.get('Instance.new("Folder", game.ReplicatedStorage).Name = "Showrunner"');
		unrelatedPlace.join();
		unrelatedPlace.advance(1);
		unrelatedPlace.expectNoErrorsOrWarnings();
	});

	it("encodes JSON without markup, for invalid UTF-8 and non-finite numbers too", () => {
		const toBytes = (...values: number[]) => string.char(...values);
		const json = encodeJson(
			["</script><!--", `a${toBytes(255)}é${toBytes(226, 130)}`, `"\\${toBytes(0)}`, 0 / 0, -math.huge],
			SAFE_JSON_FORMAT,
		);
		expect(json.find("<")[0]).to.equal(undefined);
		const replacement = utf8.char(0xfffd);
		expectDeepEqual(decodeJson(json), [
			"</script><!--",
			`a${replacement}é${replacement}${replacement}`,
			`"\\${toBytes(0)}`,
			0,
			-1e9,
		]);
		expectDeepEqual(["", "f", "fo", "foo", "foob"].map(encodeBase64), ["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg=="]);
	});
};
