// Format version 2 and the migration from version 1, tested through the built model's own reader and writer.
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual, expectContains } from "../../support/assertions";
import type { InstanceSpec } from "../../support/place-builder";
import { createFolder, createPart, openScenes, playScene } from "../../support/scenes";
import { createPropertyTrack, createStoredTarget, createStringValue, encodeStoredTrack } from "../../support/timelines";

/** `connect(userId, ...)` returns an author whose collaborators have the other user ids. */
const PRELUDE = `local root = game.ReplicatedStorage.Showrunner
	local function import(name) return require(root.include.RuntimeLib).import(root, root.framework.timeline, name) end
	local read, change = import("read").readTimeline, import("write").changeTimeline
	local scene = game.ReplicatedStorage.SequencerScenes.Act
	local function connect(userId, ...)
		local collaboratorIds = { ... }
		local author = import("author").Author.new(userId, function() return collaboratorIds end)
		author:beginObserving()
		return author
	end
	local function editKeys(author, edit, index)
		local track = table.clone(read(scene).tracks[index or 1])
		track.keys = table.clone(track.keys)
		edit(track.keys)
		change(scene, { save = { track } }, author)
	end
	local function withField(key, name, value) key = table.clone(key) key[name] = value return key end
	local function readTexts()
		local texts, count, bytes = {}, 0, 0
		for _, item in scene:GetDescendants() do
			if item:IsA("StringValue") then texts[item] = item.Value count += 1 bytes += #item.Value end
		end
		return texts, count, bytes
	end
	local function readField(name) local values = {} for index, key in read(scene).tracks[1].keys do values[index] = key[name] end return table.concat(values, " ") end`;

function openTimeline(...folders: InstanceSpec[][]) {
	const place = openScenes({ Act: { extraChildren: folders.map((items) => createFolder("Timeline", ...items)) } });
	return <T>(source: string): T => place.server.get<T>(`${PRELUDE}\n${source}`);
}

function readSample(name: string): InstanceSpec[] {
	const directory = `${host.root}/test/compatibility/records/${name}`;
	return fs.readDir(directory).map((file) => createStringValue(file.sub(1, -5), fs.readFile(`${directory}/${file}`)));
}

function createEvents(id: string, names: string[], fields: object = {}): InstanceSpec {
	const keys = names.map((name) => ({ time: 1, name }));
	return createStringValue(`${id}${names[0]}`, encodeStoredTrack({ kind: "Events", keys, ...fields }, id));
}

export = () => {
	it("keeps every field of the version 1 sample through edits in Team Create, and returns to its text outside", () => {
		const evaluate = openTimeline(readSample("timeline.v1"));
		const actual =
			evaluate(`local function sortTexts() local all = {} for _, text in (readTexts()) do table.insert(all, text) end table.sort(all) return table.concat(all) end
			local original, trackCount = sortTexts(), #read(scene).tracks
			for _, author in { connect(1, 2), connect(2, 1), connect(3) } do
				for index = 1, trackCount do
					local time = read(scene).tracks[index].keys[1].time
					editKeys(author, function(keys) keys[1] = withField(keys[1], "time", time + 0.01) end, index)
					editKeys(author, function(keys) keys[1] = withField(keys[1], "time", time) end, index)
				end
			end
			local _, version2Count = sortTexts():gsub('"version": 2', "")
			change(scene, { save = read(scene).tracks })
			return { version2Count == trackCount, sortTexts() == original }`);
		expectDeepEqual(actual, [true, true]);
	});

	it("keeps the order of simultaneous keys across the parts of a version 1 track, and detects a missing part", () => {
		const evaluate = openTimeline([
			createEvents("a", ["z", "y"], { part: 1, parts: 2 }),
			createEvents("a", ["x", "w"], { part: 2, parts: 2 }),
		]);
		const actual = evaluate(`local part = scene.Timeline.ax
			part.Parent = nil
			local results = { read(scene).readErrors[1].message:match("part 2 of its track's 2 is missing") }
			part.Parent = scene.Timeline
			editKeys(connect(1, 2), function(keys) table.remove(keys, 3) table.insert(keys, { time = 1, name = "v" }) end)
			table.insert(results, readField("name"))
			editKeys(nil, function(keys) table.insert(keys, { time = 1, name = "u" }) end)
			table.insert(results, readField("name"))
			table.insert(results, (select(2, readTexts())))
			return results`);
		expectDeepEqual(actual, ["part 2 of its track's 2 is missing", "z y w v", "z y w v u", 1]);
	});

	it("reads and edits every Timeline folder of a version 1 place", () => {
		const createSettings = (tempo: number) =>
			createStringValue("Settings", `{"version": 1, "kind": "Settings", "tempo": ${tempo}}`);
		const evaluate = openTimeline(
			[createEvents("a", ["x"]), createSettings(90)],
			[createEvents("a", ["x"]), createEvents("b", ["y"]), createSettings(120)],
		);
		const actual = evaluate(`local results = { #read(scene).tracks, readField("name"), #read(scene).readErrors }
			change(scene, { remove = { "a" }, settings = { tempo = 100 } })
			return { results, readField("name"), read(scene).settings, (select(2, readTexts())) }`);
		expectDeepEqual(actual, [[2, "x", 0], "y", { tempo: 100 }, 2]);
	});

	it("writes only the changed keys of a long track, and never a collaborator's StringValue", () => {
		const evaluate = openTimeline([createEvents("a", ["x"])]);
		const actual = evaluate(`local first, second = connect(1, 2), connect(2, 1)
			local function measureWrite(author, edit)
				local before, count, bytes = readTexts(), 0, 0
				editKeys(author, edit)
				for item, text in (readTexts()) do if before[item] ~= text then count += 1 bytes += #text end end
				for item in before do assert(item.Parent) end
				return { count, bytes // 50000 }
			end
			return {
				measureWrite(first, function(keys) for index = 2, 13 do keys[index] = { time = index, name = "n", data = string.rep("d", 20000) } end end),
				measureWrite(second, function(keys) keys[5] = withField(keys[5], "name", "b") table.remove(keys, 12) end),
				measureWrite(first, function(keys) keys[5] = withField(keys[5], "time", 0) end),
				readField("name"),
			}`);
		expectDeepEqual(actual, [[3, 4], [1, 0], [1, 1], "b x n n n n n n n n n n"]);
	});

	it("merges first settings that were made at once, and lets no automatic path update override a new binding", () => {
		const track = {
			kind: "Bursts",
			target: createStoredTarget("Client.Old", "Part", "old"),
			keys: [{ time: 1, count: 1 }],
		};
		const evaluate = openTimeline([createStringValue("Track", encodeStoredTrack(track, "a"))]);
		const actual = evaluate(`local function edit(author, name, id, settings)
				local target = { root = "Client", path = { name }, className = "Part", id = id }
				change(scene, { save = { withField(read(scene).tracks[1], "target", target) }, settings = settings }, author)
			end
			edit(connect(1, 2), "Other", "other", { tempo = 100 })
			local inFlight = { select(2, table.unpack(scene.Timeline:GetChildren())) }
			for _, item in inFlight do item.Parent = nil end
			local laterAuthor = connect(2, 1)
			laterAuthor:createStamp()
			edit(laterAuthor, "Renamed", "old", { beatsPerBar = 3 })
			for _, item in inFlight do item.Parent = scene.Timeline end
			return { read(scene).tracks[1].target.id, read(scene).settings }`);
		expectDeepEqual(actual, ["other", { tempo: 100, beatsPerBar: 3 }]);
	});

	it("does not grow with the number of edits, sessions or deleted tracks", () => {
		const evaluate = openTimeline([createEvents("a", ["x"])]);
		const [early, late, afterSweep] = evaluate<number[][]>(`local sizes = {}
			for session = 1, 20 do
				local author = connect(session % 2, 1 - session % 2)
				for _ = 1, 3 do
					editKeys(author, function(keys) table.insert(keys, { time = 9, name = "temporary" }) end)
					editKeys(author, function(keys) keys[1] = withField(keys[1], "time", 3 - keys[1].time) table.remove(keys) end)
				end
				if session == 2 or session == 20 then table.insert(sizes, { select(2, readTexts()) }) end
			end
			change(scene, { remove = { "a" } }, connect(1, 0))
			change(scene, { settings = { tempo = 100 } }, connect(1))
			table.insert(sizes, { select(2, readTexts()) })
			return sizes`);
		expectDeepEqual([early[0], late, afterSweep[0]], [3, early, 1]);
	});

	it("reports version 2 data that was copied or damaged by hand", () => {
		const version = 2;
		const createTrack = (property: string) => ({
			...createPropertyTrack("Client.Lamp", property, "number", [0, 1]),
			version,
		});
		const key = { time: 1, name: "x", id: "k" };
		const evaluate = openTimeline([
			createStringValue("A", encodeStoredTrack({ kind: "Events", version, keys: [key, key] }, "a")),
			createEvents("B", ["x"], { version, removed: { k: "soon" } }),
			createStringValue("C1", encodeStoredTrack(createTrack("Transparency"), "c")),
			createStringValue("C2", encodeStoredTrack(createTrack("Reflectance"), "c")),
		]);
		const messages = evaluate<string[]>(
			"local all = {} for index, item in read(scene).readErrors do all[index] = item.message end return all",
		);
		['key 2 has the same "id"', '"removed" of the track', 'C1 and C2 have the same "id"'].forEach((cause, index) =>
			expectContains(messages[index], cause),
		);
	});

	it("plays the frozen sample of format version 2", () => {
		const items = readSample("timeline.v2");
		const [place, client] = playScene({
			environment: [createFolder("Client", createPart("Prop"), createPart("Lamp"))],
			extraChildren: [0, 1].map((remainder) =>
				createFolder("Timeline", ...items.filter((_, index) => index % 2 === remainder)),
			),
		});
		place.server.get("Sequencer.pause()");
		const positions = [0, 3, 6, 8].map((time) => {
			place.server.get(`Sequencer.seek(${time})`);
			place.advance(0.5);
			return client.get(`local set = workspace.ScenesClient.Act
				return math.round(set.Prop.Position.X) .. " " .. math.round(set.Lamp.Position.X)`);
		});
		expectDeepEqual(positions, ["0 5", "30 7", "60 10", "80 10"]);
		place.expectNoErrorsOrWarnings();
	});
};
