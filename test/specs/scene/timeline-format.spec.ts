// The stored format of a timeline, tested through the built model's own reader and writer.
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import type { InstanceSpec } from "../../support/place-builder";
import { createFolder, openScenes, createPart, playScene, createRig } from "../../support/scenes";
import { createPropertyTrack, createStringValue, encodeStoredTrack } from "../../support/timelines";

const SAMPLE_DIRECTORY = `${host.root}/test/compatibility/records/timeline.v1`;
const FADE_TRACK_JSON = encodeStoredTrack(
	createPropertyTrack("Client.Lamp", "Transparency", "number", [0, 0.5]),
	"good",
);

const PRELUDE = `local root = game.ReplicatedStorage.Showrunner
	local function import(name) return require(root.include.RuntimeLib).import(root, root.framework.timeline, name) end
	local read, change = import("read").readTimeline, import("write").changeTimeline
	local scene = game.ReplicatedStorage.SequencerScenes.Act
	local lamp = { root = "Client", path = { "Lamp" }, className = "Part" }
	local function createTrack(id, keys) return { kind = "Property", id = id, target = lamp, property = "Value", keys = keys } end
	local function readTexts() local all = {} for _, item in scene.Timeline:GetChildren() do all[item.Name] = item.Value end return all end`;

function openTimeline(...items: InstanceSpec[]) {
	const environment = [createFolder("Client", createPart("Lamp"))];
	const place = openScenes({
		Act: { environment, extraChildren: items.isEmpty() ? [] : [createFolder("Timeline", ...items)] },
	});
	return [<T>(source: string): T => place.server.get<T>(`${PRELUDE}\n${source}`), place] as const;
}

function readSampleItems(): InstanceSpec[] {
	return fs
		.readDir(SAMPLE_DIRECTORY)
		.map((name) => createStringValue(name.sub(1, -5), fs.readFile(`${SAMPLE_DIRECTORY}/${name}`)));
}

export = () => {
	it("round-trips a value of each type", () => {
		const [evaluate] = openTimeline();
		const changedValues =
			evaluate(`local values = { 0.1, 1e-9, 123456.789, true, 'a "b"\\n\\\\ é', Enum.Material.Neon, BrickColor.new("Really red"),
				Color3.fromRGB(255, 12, 0), Vector2.new(1, 0.1), Vector3.new(0.3, -2, 1e6), UDim.new(0.5, 3), UDim2.new(0.1, 2, 0.3, 4),
				Rect.new(1, 2, 3, 4), NumberRange.new(1, 2), NumberSequence.new(0.25, 4), ColorSequence.new(Color3.new(1, 0, 0), Color3.new()),
				Font.new("rbxasset://fonts/families/Arial.json", Enum.FontWeight.Bold), CFrame.new(1, 2, 3) }
			local save, changed = {}, {}
			for index, value in values do save[index] = createTrack(string.format("%02d", index), { { time = 1, value = value } }) end
			change(scene, { save = save })
			for index, track in read(scene).tracks do
				if track.keys[1].value ~= values[index] then table.insert(changed, tostring(track.keys[1].value)) end
			end
			return { #read(scene).tracks, changed }`);
		expectDeepEqual(changedValues, [18, []]);
	});

	it("round-trips any rotation, including one near gimbal lock", () => {
		const [evaluate] = openTimeline();
		const maxError = evaluate(`local random, keys, worst = Random.new(1), {}, 0
			for index = 1, 60 do
				local pitch = if index % 2 == 0 then random:NextNumber(-3, 3) else -math.pi / 2 + random:NextNumber() ^ 8 * 0.01
				keys[index] = { time = index, value = CFrame.fromOrientation(pitch, random:NextNumber(-3, 3), random:NextNumber(-3, 3)) }
			end
			change(scene, { save = { createTrack("a", keys) } })
			for index, key in read(scene).tracks[1].keys do
				worst = math.max(worst, (key.value * Vector3.one - keys[index].value * Vector3.one).Magnitude)
			end
			return worst`);
		expectNear(maxError, 0, 1e-4);
	});

	it("changes only one line of one StringValue when one key changes", () => {
		const [evaluate] = openTimeline();
		const changedLines =
			evaluate(`local function keys(middle) return { { time = 0, value = 1 }, { time = 1 / 3, value = middle, ease = { style = "Sine", direction = "Out" } }, { time = 2, value = 3 } } end
			change(scene, { save = { createTrack("a", keys(2)), createTrack("b", keys(2)) } })
			local before, other, lines = readTexts(), read(scene).tracks[1], {}
			change(scene, { save = { createTrack("b", keys(Vector3.new(0.1).X)) } })
			assert(read(scene).tracks[1] == other)
			for name, text in readTexts() do
				for index, line in text:split("\\n") do
					if line ~= before[name]:split("\\n")[index] then table.insert(lines, name .. line) end
				end
			end
			return lines`);
		expectDeepEqual(changedLines, ['Lamp-Value-b\t\t{"time": 0.333333, "value": 0.1, "ease": "Sine Out"},']);
	});

	it("splits a long track into several StringValues, rewrites only the one that changes, and removes unneeded ones", () => {
		const [evaluate] = openTimeline();
		const actual = evaluate(`local keys, longest, changedCount = {}, 0, 0
			for index = 1, 12 do keys[13 - index] = { time = index // 6, value = string.rep("é", 10000) .. index } end
			change(scene, { save = { createTrack("a", keys) } })
			local before, again, order = readTexts(), table.clone(read(scene).tracks[1].keys), {}
			for _, text in before do longest = math.max(longest, #text) end
			for index, key in again do order[index] = key.value:sub(20001) end
			again[12] = { id = again[12].id, time = 3, value = "short" }
			change(scene, { save = { createTrack("a", again) } })
			for name, text in readTexts() do if before[name] ~= text then changedCount += 1 end end
			local count = #scene.Timeline:GetChildren()
			change(scene, { save = { createTrack("a", { keys[1] }) } })
			return { count, longest < 110000, table.concat(order, " "), changedCount, #scene.Timeline:GetChildren() }`);
		expectDeepEqual(actual, [3, true, "5 4 3 2 1 11 10 9 8 7 6 12", 1, 1]);
	});

	it("rejects a change that cannot be stored, and applies no part of it", () => {
		const [evaluate] = openTimeline();
		const messages = evaluate<string[]>(`local messages = {}
			for _, key in { { time = 0, value = 0 / 0 }, { time = -1, value = 1 }, { time = 0, value = "\\255" }, { time = 0, value = string.rep("a", 60000) }, { time = 0, value = workspace } } do
				table.insert(messages, select(2, pcall(change, scene, { save = { createTrack("a", { { time = 0, value = 1 } }), createTrack("b", { key }) } })))
			end
			assert(not scene:FindFirstChild("Timeline"))
			return messages`);
		["NaN", "0 or more", "UTF-8", "50000", "cannot hold"].forEach((cause, index) =>
			expectContains(messages[index], cause),
		);
	});

	it("reports invalid and newer data, rejects writes while it exists, and plays the valid tracks", () => {
		const otherTrackJson = FADE_TRACK_JSON.gsub("good", "other")[0];
		const invalidCases: Array<[string, string]> = [
			["", "is empty"],
			[otherTrackJson.sub(1, -9), "truncated"],
			[`<<<<<<< ours\n${otherTrackJson}\n=======\n`, "merge conflict"],
			[otherTrackJson.gsub('"version":1', '"version":3')[0], "format version 3"],
			[otherTrackJson.gsub('"time"', '"eas":1,"time"')[0], 'unknown field "eas"'],
			[otherTrackJson.gsub('"time"', '"ease":"Wobble","time"')[0], '"style" of the ease of key 1'],
			[otherTrackJson.gsub("0%.5", '"half"')[0], "key 1 is not a number"],
		];
		const windowsJson = `${utf8.char(0xfeff)}${FADE_TRACK_JSON}\r\n`;
		const [evaluate, place] = openTimeline(
			createStringValue("Good", windowsJson),
			...invalidCases.map(([text], index) => createStringValue(`Bad${index}`, text)),
		);
		const textsBefore = evaluate("return readTexts()");
		expectContains(
			evaluate("return select(2, pcall(change, scene, { remove = { 'good' } }))"),
			"Timeline.Bad0 is damaged",
		);
		expectDeepEqual(evaluate("return readTexts()"), textsBefore);
		const client = place.join(0);
		place.server.get(`Sequencer.loadScene("Act", 0)`);
		place.advance(1);
		expectDeepEqual(client.get("return workspace.ScenesClient.Act.Lamp.Transparency"), 0.5);
		invalidCases.forEach(([, cause], index) =>
			expectContains(place.universe.warnings[index], `Timeline.Bad${index}`, cause),
		);
	});

	it("plays the frozen sample of format version 1", () => {
		const lamp: InstanceSpec = {
			...createPart("Renamed", { className: "ParticleEmitter" }),
			attributes: { TimelineId: "1a2b3c4d" },
		};
		const [place, client] = playScene(
			{
				environment: [
					createFolder("Client", lamp, createRig("Dancer")),
					createFolder("Server", createPart("Gate")),
				],
				extraChildren: [createFolder("Timeline", ...readSampleItems())],
				client: `Schema:onEvent("Confetti", function(data) log(data.colour, data.sizes[2]) end)`,
			},
			3,
		);
		place.server.get("Sequencer.pause()");
		place.advance(1);
		const actual = client.get(`local set, camera = workspace.ScenesClient.Act, workspace.CurrentCamera
			return { set.Renamed.Position.Y, math.round(set.Renamed.Orientation.Y), set.Renamed.Color:ToHex(), set.Renamed.Material.Name,
				camera.CFrame.Z, camera.FieldOfView, game.Lighting.ClockTime, workspace:FindFirstChildOfClass("Sound").SoundId,
				set.Dancer:FindFirstChild("Animator", true) ~= nil, game.Players.LocalPlayer.PlayerGui:FindFirstChild("Caption", true).Text }`);
		expectDeepEqual(actual, [7.5, 68, "ff0000", "Neon", 40, 50, 19, "rbxassetid://7", true, 'Good "evening"']);
		expectDeepEqual(
			[client.log, place.server.get("return workspace.ScenesServer.Act.Gate.CanCollide")],
			[["gold 2"], false],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("re-encodes the frozen sample without changes", () => {
		const [evaluate] = openTimeline(...readSampleItems());
		const textsBefore = evaluate("return readTexts()");
		expectDeepEqual(
			evaluate(
				"local timeline = read(scene) change(scene, { save = timeline.tracks, settings = timeline.settings }) return readTexts()",
			),
			textsBefore,
		);
	});
};
