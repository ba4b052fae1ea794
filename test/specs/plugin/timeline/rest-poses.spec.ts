// Tests the rest poses of version 1 tracks, and those of a part that a server track of another scene has moved.
import { expectDeepEqual } from "../../../support/assertions";
import type { InstanceSpec } from "../../../support/place-builder";
import { createFolder, createPart, createSceneItem } from "../../../support/scenes";
import { SceneManagerDriver } from "../../../support/studio";
import { createModel } from "../../../support/timeline-scenes";
import { createPropertyTrack, createStoredCFrame, createTimelineFolder, StoredTrack } from "../../../support/timelines";

const READ_TEXT = `return scenes.First.Timeline.Track1.Value`;

function createLiftTrack(path: string): StoredTrack {
	return createPropertyTrack(path, "CFrame", "CFrame", [0, createStoredCFrame(0)], [0.1, createStoredCFrame(0, 8)]);
}

function createScene(name: string, ...tracks: StoredTrack[]): InstanceSpec {
	const models = ["Truss", "Tower"].map((modelName) =>
		createModel(modelName, createPart("Base"), createPart("Lamp")),
	);
	return createSceneItem(name, {
		environment: [createFolder("Client", ...models), createFolder("PlayerSpawns", createPart("Pad"))],
		extraChildren: [createTimelineFolder(...tracks)],
	});
}

export = () => {
	it("follows a Model that is moved after the plugin has started, without a change to the track's text", () => {
		const scaleTrack = createPropertyTrack("Client.Tower", "Scale", "number", [0, 2]);
		const manager = new SceneManagerDriver([
			createScene(
				"First",
				createLiftTrack("Client.Truss.Lamp"),
				createLiftTrack("Client.Tower.Lamp"),
				scaleTrack,
			),
		]);
		expectDeepEqual([manager.studio.undoSteps(), manager.evaluate(`${READ_TEXT}:find("rest")`)], [[]]);
		manager.evaluate(`local truss = scenes.First.Environment.Client.Truss
			truss:PivotTo(truss:GetPivot() + Vector3.new(100, 0, 0))`);
		manager.saveAndReopen();
		const [server, client] = manager.publish();
		server.get(`playScene("First")`);
		manager.universe.advance(1);
		expectDeepEqual(
			client.get(`local set = workspace.ScenesClient.First
				return { tostring(set.Truss.Lamp.Position), tostring(set.Tower.Lamp.Position) }`),
			["100, 8, 0", "0, 8, 0"],
		);
		manager.expectNoErrorsOrWarnings();
	});

	it("does not take the last value of another scene's server track for a move of the Model", () => {
		const track = { ...createLiftTrack("Workspace.Gate.Door"), server: true };
		const manager = new SceneManagerDriver(
			[createScene("First", track), createScene("Second", createLiftTrack("Client.Truss.Lamp"), track)],
			{ services: [{ className: "Workspace", children: [createModel("Gate", createPart("Door"))] }] },
		);
		manager.evaluate(`workspace.Gate.PrimaryPart = workspace.Gate.Door`);
		const [server] = manager.publish();
		for (const name of ["First", "Second"]) {
			server.get(`playScene("${name}")`);
			manager.universe.advance(1);
			expectDeepEqual(server.get(`return tostring(workspace.Gate.Door.Position)`), "0, 8, 0");
		}
	});
};
