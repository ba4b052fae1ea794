// The inspection must recognize the framework in every install layout, without knowing its internal directories.
import { findSequencer } from "../../../rehearsal/inspection/scene/place-contents";
import { isFrameworkScript } from "../../../rehearsal/inspection/tracing/script-origin";
import { Universe } from "../../../rehearsal/simulator/api/universe";
import { expectDeepEqual } from "../../support/assertions";
import { InstanceSpec, createScriptSpec, writePlace } from "../../support/place-builder";
import { RecordedPlace } from "../../support/recordings";

const API_SOURCE = "return { Sequencer = { createSchema = function() end } }";

/** Returns nested Folders that end in a ModuleScript with one submodule. */
function createPackage(path: string[], source: string): InstanceSpec {
	const childPath = [...path];
	const name = childPath.shift()!;
	if (!childPath.isEmpty()) return { className: "Folder", name, children: [createPackage(childPath, source)] };
	return {
		...createScriptSpec("ModuleScript", name, source),
		children: [createScriptSpec("ModuleScript", "any", "return {}")],
	};
}

function findSequencerPath(packagePath: string[], serverSource = ""): string | undefined {
	const packages = [createPackage(["Utilities"], "return {}"), createPackage(packagePath, API_SOURCE)];
	const universe = new Universe();
	universe.addPlace(1, writePlace([{ className: "ReplicatedStorage", children: packages }]));
	const server = universe.startServer(1);
	server.run(serverSource);
	universe.advance(0.1);
	return findSequencer(server)?.getFullName();
}

export = () => {
	for (const [layout, path] of [
		["the model's", "Showrunner"],
		["Wally's", "Packages/_Index/showrunner_showrunner@0.3.0/showrunner"],
		["npm's", "rbxts_include/node_modules/@rbxts/showrunner/out/framework/src"],
	]) {
		const fullName = `ReplicatedStorage.${path.split("/").join(".")}`;

		it(`finds the entry module in ${layout} layout before any script requires it`, () => {
			expect(findSequencerPath(path.split("/"))).to.equal(fullName);
		});

		it(`attributes a submodule in ${layout} layout to the framework, and not a bundled library`, () => {
			expect(isFrameworkScript(`${fullName}.any:1`)).to.equal(true);
			expect(isFrameworkScript(`${fullName}.include.RuntimeLib:1`)).to.equal(false);
		});
	}

	it("finds a renamed entry module by the table that it returned", () => {
		const serverSource = "require(game.ReplicatedStorage.Utilities) require(game.ReplicatedStorage.Renamed)";
		expect(findSequencerPath(["Renamed"], serverSource)).to.equal("ReplicatedStorage.Renamed");
	});

	it("attributes a script in the place's own Showrunner folder to the place", () => {
		expect(isFrameworkScript("ServerScriptService.Showrunner.Setup:1")).to.equal(false);
	});

	it("records the scenes of an earlier release's model on the timeline", () => {
		const place = new RecordedPlace({ models: ["test/compatibility/Showrunner-ddb571b.rbxm"] });
		place.join();
		place.server.get(`local scene = Instance.new("Folder", game.ReplicatedStorage)
			scene.Name = "Act"
			scene:SetAttribute("TimeLength", 9)
			scene:AddTag("SequencerScene")
			require(game.ReplicatedStorage.Showrunner).Sequencer.loadScene("Act", 0)`);
		place.advance(2);
		const [{ spans }] = place.recording.timeline.servers;
		const { scene, state } = spans[spans.size() - 1];
		expectDeepEqual([scene, state], ["Act", "Playing"]);
	});
};
