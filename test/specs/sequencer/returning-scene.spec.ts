// A scene that returns from ServerStorage is the same instance on a client, with that client's changes.
import { expectDeepEqual } from "../../support/assertions";
import { createFolder, createPart, openScenes } from "../../support/scenes";

const PART_COUNT = 30;

export = () => {
	/** Plays the scene three times. Returns how many parts its client environment had in each OnRun. */
	function playRepeatedly(localChange: string): string[] {
		const parts = table.create(PART_COUNT, 0).map(() => createPart("Brick"));
		const place = openScenes(
			{
				Act: {
					parentService: "ServerStorage",
					environment: [createFolder("Client", ...parts), createFolder("Server")],
					extraChildren: [createFolder("Props", createPart("Prop", createPart("Handle")))],
					client: `Schema.OnRun = function()
						log(#Sequencer.getCurrentSceneEnvironment():GetChildren())
						local scene = script.Parent ${localChange}
					end`,
				},
			},
			{ switches: { replication: "pieces" } },
		);
		const client = place.join();
		place.advance(1);
		for (const _ of $range(1, 3)) {
			place.server.get(`Sequencer.loadScene("Act", 0)`);
			place.advance(2.5);
			place.server.get(`Sequencer.unloadScene()`);
			place.advance(0.5);
		}
		place.expectNoErrorsOrWarnings();
		return client.log;
	}

	for (const [description, localChange] of [
		["is unchanged", ""],
		["has the client's own children", `for _ = 1, 40 do Instance.new("Folder", scene) end`],
		["lacks an instance that the client destroyed", `scene.Props:ClearAllChildren()`],
		["regains an instance that the client moved", `scene.Props.Prop.Parent = nil`],
	]) {
		it(`starts as soon as it has replicated again, if it ${description}`, () => {
			expectDeepEqual(playRepeatedly(localChange), table.create(3, tostring(PART_COUNT)));
		});
	}
};
