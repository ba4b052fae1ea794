// Tests the simulator's Studio without the plugin.
import { Universe } from "../../../rehearsal/simulator/api/universe";
import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import { createScriptSpec, writePlace } from "../../support/place-builder";
import { Probe, TestPlace } from "../../support/probe";
import { createPart } from "../../support/scenes";

const PRELUDE = `local History = game:GetService("ChangeHistoryService"); local function recordEdit(operation, edit) local id = History:TryBeginRecording("Edit"); edit(); History:FinishRecording(id, operation) end`;
const READ_PART_STATE = `local part = workspace:FindFirstChildOfClass("Part") return if part then { part.Name, part.Transparency, part:GetAttribute("A") or 0, part:HasTag("T") } else "gone"`;

function openStudio() {
	const universe = new Universe();
	const throwingScript = createScriptSpec("Script", "Loud", `error("a script of the place ran")`);
	universe.addPlace(
		1,
		writePlace([
			{ className: "Workspace", children: [createPart("Box"), throwingScript] },
			{ className: "ReplicatedFirst", children: [createScriptSpec("LocalScript", "Early", `error("ran")`)] },
		]),
	);
	const studio = universe.openStudio(1);
	return { universe, studio, commandBar: new Probe(studio as never, PRELUDE) };
}

export = () => {
	it("does not run the place's scripts, and lets the command bar read their source", () => {
		const { universe, commandBar } = openStudio();
		universe.advance(1);
		expectDeepEqual(universe.errors, []);
		expectContains(commandBar.get(`return workspace.Loud.Source`), "a script of the place");
		expectDeepEqual(
			commandBar.get(`local run = game:GetService("RunService") return { run:IsEdit(), run:IsRunning() }`),
			[true, false],
		);
	});

	it("undoes, redoes, appends and cancels recordings", () => {
		const { studio, commandBar } = openStudio();
		const [original, edited] = [
			["Box", 0, 0, false],
			["Crate", 1, 5, true],
		];
		commandBar.get(
			`recordEdit("Commit", function() workspace.Box.Transparency = 1; workspace.Box.Name = "Crate" end)`,
		);
		commandBar.get(
			`recordEdit("Append", function() workspace.Crate:SetAttribute("A", 5); workspace.Crate:AddTag("T") end)`,
		);
		commandBar.get(`recordEdit("Cancel", function() workspace.Crate.Parent = nil end)`);
		expectDeepEqual([commandBar.get(READ_PART_STATE), studio.undoSteps()], [edited, ["Edit"]]);
		studio.undo();
		expectDeepEqual(commandBar.get(READ_PART_STATE), original);
		expectError(() => commandBar.get(`History:Undo()`), "nothing to undo");
		studio.redo();
		expectDeepEqual(commandBar.get(READ_PART_STATE), edited);
	});

	it("cannot restore a destroyed instance on undo", () => {
		const { universe, studio, commandBar } = openStudio();
		commandBar.get(`recordEdit("Commit", function() workspace.Box:Destroy() end)`);
		studio.undo();
		expect(commandBar.get(READ_PART_STATE)).to.equal("gone");
		expectContains(universe.warnings[0], "destroyed");
	});

	it("rejects a nested recording, an unknown recording id, and plugin APIs in game scripts", () => {
		const { commandBar } = openStudio();
		expect(commandBar.get(`History:TryBeginRecording("A") return History:TryBeginRecording("B")`)).to.equal(
			undefined,
		);
		expectError(() => commandBar.get(`History:FinishRecording("other", "Commit")`), "identifier");
		const { server } = new TestPlace();
		expectError(() => server.get(`game:GetService("Selection"):Get()`), "lacking capability Plugin");
	});

	it("names the unknown option, place or button in its error", () => {
		const { universe, studio } = openStudio();
		expectError(() => universe.openStudio(1, { plugin: [] } as never), `no option "plugin"`);
		expectError(() => universe.openStudio(2), "There is no place 2");
		expectError(() => studio.click("Open", "Act"), `no visible button that says "Open" for "Act"`);
	});
};
