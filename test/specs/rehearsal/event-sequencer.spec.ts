// Inspects places whose sequencer has only the API of Roblox's EventSequencer.
import type { PlaceRun } from "../../../rehearsal/inspection/place-run";
import { containsSubstring } from "../../../rehearsal/inspection/formatting";
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { getFindings, inspectFixture, getOnlyFinding, PlaceFixture } from "../../support/inspections";
import { InstanceSpec, createScriptSpec } from "../../support/place-builder";
import { createFolder } from "../../support/scenes";

/** It replicates the scene's start time in an attribute, and its loadScene yields. */
const SEQUENCER_STUB_SOURCE = `
local isServer, Sequencer, set = game:GetService("RunService"):IsServer(), {}, nil
function Sequencer.createSchema()
	return { schedule = function(_, cue)
		local wait = script:GetAttribute("Origin") + cue.StartTimes[1] - workspace:GetServerTimeNow()
		if wait > -1 or not cue.Skippable then task.delay(wait, cue.OnStart) end
	end }
end
function Sequencer.getCurrentSceneEnvironment() return set end
function Sequencer.loadScene(name)
	assert(script:GetAttribute("Scene") == nil, "loaded twice")
	script:SetAttribute("Origin", workspace:GetServerTimeNow() + 5) script:SetAttribute("Scene", name)
	task.wait(5)
end
task.defer(function()
	while not isServer and workspace:GetServerTimeNow() < (script:GetAttribute("Origin") or math.huge) do task.wait() end
	if isServer then return end
	local scene = game.ReplicatedStorage.SequencerScenes[script:GetAttribute("Scene")]
	set = scene.Environment.Client:Clone()
	set.Parent = workspace
	require(scene.Client).OnRun()
end)`;

const REQUIRE_SOURCE = 'require(game.ReplicatedStorage:WaitForChild("EventSequencer"))';
const DEFECTIVE_SCENE = { length: 4, Client: "at(0.5, function() set.Door.Transparency = 1 end, true)" };
const CORRECT_SCENE = { length: 7, Client: "at(3, function() set.Door.Transparency = 1 end)" };

function inspectWithStub(sourceSuffix: string, fixture: PlaceFixture): PlaceRun {
	const replicatedItems = [
		createScriptSpec("ModuleScript", "EventSequencer", `${SEQUENCER_STUB_SOURCE}\n${sourceSuffix}`),
	];
	return inspectFixture({ model: false, replicatedItems, clientSource: REQUIRE_SOURCE, ...fixture });
}

export = () => {
	it("intercepts a frozen, self-installing sequencer, and ignores its blank scene", () => {
		const blankScene = { ...createFolder("BlankScene"), tags: ["SequencerScene"], attributes: { TimeLength: 1 } };
		const module = createScriptSpec(
			"ModuleScript",
			"EventSequencer",
			`${SEQUENCER_STUB_SOURCE}\nreturn table.freeze(Sequencer)`,
		);
		const createParentFolder = (name: string, ...children: InstanceSpec[]): InstanceSpec => ({
			...createFolder(name),
			children,
		});
		const clientScript = createScriptSpec("LocalScript", "Start", REQUIRE_SOURCE, { Disabled: true });
		const starterPlayerFolder = createParentFolder(
			"StarterPlayer",
			createParentFolder("StarterPlayerScripts", clientScript),
		);
		const replicatedItems = [
			createParentFolder(
				"DevModules",
				createParentFolder(
					"EventSequencer",
					createParentFolder("ReplicatedStorage", module),
					starterPlayerFolder,
					blankScene,
				),
			),
		];
		const serverSource = `local package = game.ReplicatedStorage.DevModules.EventSequencer
			assert(not pcall(game.GetService, game, "BlankScene"))
			local clientScript = package.StarterPlayer.StarterPlayerScripts.Start
			package.ReplicatedStorage.EventSequencer.Parent = game.ReplicatedStorage
			clientScript.Parent = game.StarterPlayer.StarterPlayerScripts clientScript.Disabled = false
			${REQUIRE_SOURCE}.loadScene("Act")`;
		const run = inspectFixture({
			model: false,
			replicatedItems,
			serverSource,
			scenes: { Act: DEFECTIVE_SCENE },
		});
		expectContains(getOnlyFinding(getFindings(run), "latecomer", "Door").cue, "the Skippable schedule at 0.5 s");
		expect(getFindings(run).size()).to.equal(1);
		expect(run.sceneMetrics.size()).to.equal(1);
		expectContains(run.findings.notes.join(), "Seeks forward were not checked");
	});

	for (const [behavior, seekBody, expectedNote] of [
		["ignores", "", "did not perform the seek"],
		["refuses", "error('not allowed')", "itself fails after this command's seek"],
	]) {
		it(`reports no finding if the sequencer ${behavior} a seek`, () => {
			const run = inspectWithStub(`function Sequencer.seek() ${seekBody} end return Sequencer`, {
				scenes: { Act: CORRECT_SCENE },
			});
			expectDeepEqual(getFindings(run), []);
			expectContains(run.findings.notes.join(), expectedNote);
		});
	}

	it("does not count a scene as played if the sequencer never starts it", () => {
		const run = inspectWithStub("function Sequencer.loadScene() end return Sequencer", {
			scenes: { Act: DEFECTIVE_SCENE },
		});
		expectDeepEqual(run.sceneMetrics, []);
		expectDeepEqual(getFindings(run), []);
		expectContains(run.findings.notes.join(), "it had not started");
	});

	it("notes that a scene in ServerStorage cannot be played", () => {
		const serverSource = "game.ReplicatedStorage.SequencerScenes.Act.Parent = game.ServerStorage";
		const run = inspectWithStub("return Sequencer", { serverSource, scenes: { Act: DEFECTIVE_SCENE } });
		expectDeepEqual(getFindings(run), []);
		expectContains(run.findings.notes.join(), "clients cannot see it");
	});

	it("notes how much was played if the sequencer loads another scene", () => {
		const serverSource = `local sets = Instance.new("Folder", workspace) sets.Name = "ScenesServer" Instance.new("Folder", sets).Name = "B"`;
		const run = inspectWithStub("return Sequencer", {
			serverSource,
			scenes: { A: DEFECTIVE_SCENE, B: DEFECTIVE_SCENE },
		});
		expectDeepEqual(run.findings.notes.filter((note) => containsSubstring(note, "loaded another scene")).size(), 1);
		expect(run.sceneMetrics[1].played).to.equal(4);
	});

	it("uses the bundled framework without a warning if the sequencer did not install itself", () => {
		const serverSource = `local module = Instance.new("ModuleScript", game.ServerStorage) module.Name = "EventSequencer"`;
		const run = inspectFixture({ model: false, serverSource, scenes: { Act: { length: 1 } } });
		expectDeepEqual(getFindings(run), []);
		expectContains(run.findings.notes.join(), "did not install itself");
		expect(run.sceneMetrics.size()).to.equal(1);
	});
};
