// Inspects one scene that contains the common defects.
import type { Finding, FindingKind } from "../../../rehearsal/inspection/finding";
import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { getFindings, inspectFixture, getOnlyFinding } from "../../support/inspections";

const CLIENT_SOURCE = `at(1, function() set.Door.Transparency = 1 end, true)
	at(2, function() task.delay(1, function() set.Delayed.Transparency = 1 end) end)
	at(2, function() task.wait(1) set.Waited.Color = Color3.new(1, 0, 0) end)
	at(3, function() game.TweenService:Create(set.Tweened, TweenInfo.new(2), { Reflectance = 1 }):Play() end)
	Schema:interval({ Frequency = 0, OnInterval = function() set.Spinner.CFrame *= CFrame.Angles(0, 0.01, 0) end })
	local random = Random.new(5) Schema:interval({ Frequency = 1, OnInterval = function() set.Seeded.Reflectance = random:NextNumber() end })
	set.Window.Transparency = 0 at(5, function() set.Window.Transparency = 1 end, true) at(9.5, function() set.Window.Transparency = 0 end)
	at(6, function() set.Stays.Transparency = 1 set.Grows.Reflectance += 0.25 end)
	at(6, function() local litter = Instance.new("Part") litter.Name = "Litter" litter.Parent = workspace end)
	at(2, function() local sound = Instance.new("Sound", set.Speaker) sound.SoundId = "rbxassetid://77" sound:Play() Schema:inform(sound) end)
	at(4, function() local decal = Instance.new("Decal", set.Poster) decal.Texture = "rbxassetid://88" Schema:inform(decal) end)
	game:GetService("RunService").Heartbeat:Connect(function() end)
	Schema:inform(game.ReplicatedStorage.Ping.OnClientEvent:Connect(function() set.Pinged.Transparency = 1 end))
	Schema:audio({ StartTime = 0, SoundId = 99 })
	at(7, function() local nobody = nil print(nobody.Name) end)
	at(8, function() workspace.CurrentCamera.CameraType = Enum.CameraType.Scriptable end)
	local opened at(1, function() opened = {} end, true) at(8, function() print(#opened) end)
	at(1, function() for _, lamp in { set.LampA, set.LampB } do lamp.Material = Enum.Material.Neon end end, true)
	at(6, function() set.Wall:Destroy() end)
	task.delay(5, function() set.Timed.Transparency = 1 end)
	at(4, function() Instance.new("BlurEffect", game.Lighting) end)`;

const SERVER_SOURCE = `at(2, function() game.ReplicatedStorage.Ping:FireAllClients() end)
	at(1, function() set.Gate.CanCollide = false end, true)
	at(3, function() for _, player in game.Players:GetPlayers() do player.Character.Humanoid.WalkSpeed = 40 end end)
	at(0, function() for key = 1, 95 do task.spawn(function() game:GetService("DataStoreService"):GetDataStore("A"):SetAsync(key, 1) end) end end, true)
	task.spawn(function() while true do task.wait(1) end end)`;

export = () => {
	let findings: Finding[];
	let notes: string[];
	const getFinding = (kind: FindingKind, substring: string) => getOnlyFinding(findings, kind, substring);
	beforeAll(() => {
		const run = inspectFixture({ scenes: { Act: { length: 12, Client: CLIENT_SOURCE, Server: SERVER_SOURCE } } });
		[findings, notes] = [getFindings(run), run.findings.notes];
	});

	it("reports the instance, the property, both values and the cue of a latecomer's difference", () => {
		const {
			object: instanceName,
			property,
			expected,
			actual,
			cue,
			line,
			scene,
			comparedWith,
		} = getFinding("latecomer", "Act.Door:");
		expectDeepEqual(
			[instanceName!.join("."), property, expected, actual, line, scene, comparedWith],
			["Workspace.ScenesClient.Act.Door", "Transparency", "1", "0", 1, "Act", "client 101"],
		);
		expectContains(cue, "the Skippable schedule at 1 s", "SequencerScenes.Act.Client:1");
	});

	for (const [defect, instanceName, expectedCause] of [
		["a task.delay", "Delayed", "the schedule at 2 s, through task.delay"],
		["a wait in a callback", "Waited", "the schedule at 2 s, after a wait"],
		["a task.delay in OnRun", "Timed", "code in OnRun, through task.delay"],
		["TweenService", "Tweened", "the schedule at 3 s, through TweenService"],
		["an interval that depends on its previous value", "Spinner", "the interval at 0 s"],
		["a seeded sequence in an interval", "Seeded", "the interval at 0 s"],
		["a skipped change that a later cue undoes", "Window", "the Skippable schedule at 5 s"],
		["a sound that a callback plays", "Speaker.Sound", "the schedule at 2 s"],
		[
			"a remote event from the server's cue",
			"Pinged",
			"the schedule at 2 s (ReplicatedStorage.SequencerScenes.Act.Server:1)",
		],
		["a server change to the connected players", "Humanoid", "the schedule at 3 s"],
	]) {
		it(`detects a latecomer's difference caused by ${defect}`, () =>
			expectContains(getFinding("latecomer", `.${instanceName}:`).cue, expectedCause));
	}

	it("reports one finding for a line that changes several instances", () => {
		expect(getFinding("latecomer", "LampA").count).to.equal(2);
		getFinding("latecomer", "LampB");
	});

	it("adds only a note if a seek back retains a value that a later cue sets", () => {
		expect(findings.some(({ object: instanceName }) => instanceName?.includes("Stays") === true)).to.equal(false);
		expectContains(
			notes.join("\n"),
			"a seek back keeps",
			"CameraType of Workspace.Camera",
			"schedule at 8 s",
			"other changes",
		);
	});

	it("adds only a note if a cue accesses a destroyed instance after a seek back", () => {
		expect(findings.some(({ text }) => text.find("Wall")[0] !== undefined)).to.equal(false);
		expectContains(notes.join("\n"), "Act.Client:19 accesses an instance that the scene removed");
	});

	it("detects accumulation after a seek back, and a server cue that a seek forward skips", () => {
		expectContains(
			getFinding("seek", "Act.Grows:").text,
			"is 0.5 after a seek back",
			"0.25 in straight playback",
			"schedule at 6 s",
		);
		expectContains(getFinding("seek", "Workspace.Litter:").text, "the number of such Parts is 2");
		expectContains(
			getFinding("seek", "Act.Gate:").text,
			"CanCollide is true after a seek forward",
			"Skippable schedule at 1 s",
		);
	});

	it("reports each error once at the scene's line, and labels one that only a latecomer has", () => {
		const { script: name, line, count, sceneTime, machine } = getFinding("error", "attempt to index nil");
		expectDeepEqual([name, line, machine], ["ReplicatedStorage.SequencerScenes.Act.Client", 15, "client 101"]);
		expect(count > 1).to.equal(true);
		expectNear(sceneTime, 7, 0.2);
		expectContains(getFinding("error", "attempt to get length").text, "It happens only", "for a latecomer");
	});

	it("detects assets that are first requested when they are needed", () => {
		expectContains(getFinding("late-asset", "rbxassetid://99").cue, "the audio at 0 s");
		expect(getFinding("late-asset", "rbxassetid://77").line).to.equal(10);
		expect(getFinding("late-asset", "rbxassetid://88").line).to.equal(11);
	});

	it("detects leftover instances, connections, threads and settings", () => {
		const expectedLeftovers = [
			"Workspace.Litter",
			"connection to Heartbeat",
			"A thread",
			"CameraType",
			"WalkSpeed",
			"Lighting.Blur",
		];
		expectDeepEqual(
			expectedLeftovers.map((substring) => getFinding("leftover", substring).line ?? 0),
			[9, 12, 5, 16, 3, 21],
		);
		expect(findings.filter(({ kind }) => kind === "leftover").size()).to.equal(expectedLeftovers.size());
	});

	it("detects a quota that is almost exhausted", () => {
		expectContains(getFinding("quota", "DataStore Write").text, "95%", "95 of 100 in a minute");
	});
};
