// The limitations that Studio's edit mode imposes on a plugin.
import { Universe } from "../../../rehearsal/simulator/api/universe";
import { toInstance } from "../../../rehearsal/simulator/instances/proxy";
import { createNode } from "../../../rehearsal/simulator/instances/tree";
import { expectDeepEqual } from "../../support/assertions";

export = () => {
	function runInEditMode(source: string, teamCreate = false) {
		const universe = new Universe();
		universe.addPlace(1);
		const studio = universe.openStudio(1, { teamCreate });
		const out = {} as { value?: unknown };
		studio.run(
			`local out, plugin = ... out.value = (function() ${source} end)()`,
			out,
			toInstance(createNode(studio.world, "Plugin")),
		);
		universe.advance(2);
		expectDeepEqual(universe.errors, []);
		return out.value;
	}

	it("fires no simulation events, and does not play the place's sounds", () => {
		const result = runInEditMode(`local fired, sound = {}, Instance.new("Sound", workspace)
			for _, name in { "PreAnimation", "PreSimulation", "PostSimulation", "PreRender", "Heartbeat" } do
				game.RunService[name]:Once(function() table.insert(fired, name) end)
			end
			sound.SoundId = "rbxassetid://7" sound:Play() task.wait(1)
			return { fired, sound.TimePosition }`);
		expectDeepEqual(result, [["PreRender", "Heartbeat"], 0]);
	});

	it("returns false from IsServer in Team Create", () =>
		expectDeepEqual(
			[false, true].map(
				(teamCreate) => runInEditMode(`return game.RunService:IsServer()`, teamCreate) as boolean,
			),
			[true, false],
		));

	it("records no history under a non-Archivable instance", () => {
		const canUndo =
			runInEditMode(`local history, preview = game:GetService("ChangeHistoryService"), Instance.new("Folder", workspace)
			preview.Archivable = false
			local id = history:TryBeginRecording("Preview") Instance.new("Part", preview) history:FinishRecording(id, "Commit")
			return (history:GetCanUndo())`);
		expect(canUndo).to.equal(false);
	});

	it("converts a setting's arrays to dictionaries, and drops a backslash value or a dotted key", () => {
		const settings =
			runInEditMode(`plugin:SetSetting("list", { "a" }) plugin:SetSetting("path", "a\\\\b") plugin:SetSetting("a.b", 1)
			return { list = plugin:GetSetting("list"), path = plugin:GetSetting("path"), dotted = plugin:GetSetting("a.b") }`);
		expectDeepEqual(settings, { list: { ["1"]: "a" } });
	});

	it("limits a StringValue to fewer than 200,000 bytes", () => {
		const results =
			runInEditMode(`local function fits(length) return (pcall(function() Instance.new("StringValue").Value = string.rep("x", length) end)) end
			return { fits(199999), fits(200000) }`);
		expectDeepEqual(results, [true, false]);
	});
};
