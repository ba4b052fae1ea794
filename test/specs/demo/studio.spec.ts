import { Universe } from "../../../rehearsal/simulator/api/universe";
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { DemoDriver, OWNER_USER_ID } from "../../support/demo";
import { runRehearsalScript } from "../../support/rehearsals";
import { SWITCH_SETS } from "../../support/scenes";

export = () => {
	for (const switches of SWITCH_SETS) {
		it(`runs the hub, the plot and a show for a solo player (${switches.signals})`, () => {
			const output = runRehearsalScript("rehearse", ["test/scenarios/studio.luau"], switches);
			expectContains(output, "3 blocks", "Finale ends", "the bot", "back in the hub");
		});
	}

	it("plays a private show from time 0 after the gates were opened, and then joins the headline show", () => {
		const demo = new DemoDriver({}, true);
		const player = demo.joinAndPlay(OWNER_USER_ID);
		demo.runConsoleCommand(player, "Start", "Start it");
		demo.moveCharacter(player, "ShowPad");
		demo.waitForText(player, "0:01 of 3:00", 25);
		expectContains(demo.getSceneStatus(player), "Opening 1.");

		demo.runConsoleCommand(player, "End show", "End it");
		demo.waitForText(player, "The headline show is on", 15);
		demo.moveCharacter(player, "Gate");
		demo.waitForText(player, "0:45 of 3:00", 20);
		expectContains(demo.getSceneStatus(player), "Opening 4");
		demo.expectNoErrorsOrWarnings();
	});

	it("opens each scene in the plugin without any reported problem", () => {
		const universe = new Universe();
		universe.addPlace(1, "build/demo-place.rbxl");
		const studio = universe.openStudio(1, { plugins: ["build/SceneManager.rbxm"] });
		const workspaceService = studio.game.GetService("Workspace");
		universe.advance(1);
		expect(workspaceService.FindFirstChild("Fountain", true)).to.be.ok();
		const getProblemLabels = () =>
			studio.texts().filter((text) => text === "Fix" || text.find("never")[0] !== undefined);
		expectDeepEqual(getProblemLabels(), []);
		for (const scene of ["Contest", "Finale", "Opening"]) {
			studio.click("Open", scene);
			universe.advance(1);
			// The hub's lighting is not saved in any scene, so the first load asks for confirmation.
			if (scene === "Contest") {
				studio.click("Save First");
				universe.advance(1);
				// The backup scene has only lighting, so the plugin would report problems for it.
				studio.run("game.ServerStorage.SequencerScenes.Backup:Destroy()");
			}
			universe.advance(1);
			expectDeepEqual(getProblemLabels(), []);
			for (const side of ["ScenesClient", "ScenesServer"]) {
				const [loadedFolder] = workspaceService.FindFirstChild(side)!.GetChildren();
				expectDeepEqual(
					[loadedFolder.Name, loadedFolder.FindFirstChildWhichIsA("BasePart", true) !== undefined],
					[scene, true],
				);
			}
		}
		expectDeepEqual([...universe.errors, ...universe.warnings], []);
	});
};
