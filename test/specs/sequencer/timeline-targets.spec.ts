import { expectDeepEqual, expectContains } from "../../support/assertions";
import type { InstanceSpec } from "../../support/place-builder";
import { createFolder, openScenes, createPart, playScene } from "../../support/scenes";
import {
	FADE_TRACK,
	openPausedScene,
	addTimelineId,
	createModel,
	createTimelineScene,
} from "../../support/timeline-scenes";
import {
	createStoredCFrame,
	createPropertyTrack,
	createStoredTarget,
	createTimelineFolder,
} from "../../support/timelines";

export = () => {
	it("binds to an instance that was renamed and moved, and not to its duplicates", () => {
		const [readAtTime, place] = openPausedScene(
			createTimelineScene(
				[addTimelineId(createPart("Lamp"), "a1"), createFolder("Rig")],
				[{ ...FADE_TRACK, target: createStoredTarget("Client.Lamp", "Part", "a1") }],
			),
			`local set = scene.Environment.Client set.Lamp:Clone().Parent = set set.Lamp.Name = "Torch" set.Name, set.Rig.Name = "Client", "Truss"
			local spare = set.Lamp:Clone() spare.Parent = set.Truss`,
		);
		expectDeepEqual(
			readAtTime(5, "{ set.Torch.Transparency, set.Lamp.Transparency, set.Truss.Lamp.Transparency }"),
			[1, 0, 0],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("warns about a missing target and an unknown property, ignores an instance of the same name, and plays the other tracks", () => {
		const missingTargetTrack = {
			...FADE_TRACK,
			target: { ...createStoredTarget("Client.Sign", "Part", "b2"), hasNamesakes: true },
		};
		const [readAtTime, place] = openPausedScene(
			createTimelineScene(
				[createPart("Lamp"), createPart("Sign")],
				[missingTargetTrack, FADE_TRACK, { ...FADE_TRACK, property: "Colour" }],
			),
		);
		expectDeepEqual(readAtTime(5, "{ set.Lamp.Transparency, set.Sign.Transparency }"), [1, 0]);
		expectContains(place.universe.warnings.join("\n"), "object is gone: Client.Sign", "has no property Colour");
		expectDeepEqual([place.universe.warnings.size(), place.universe.errors], [2, []]);
	});

	it("warns about duplicate tracks on the camera's FieldOfView and on a joint's pose", () => {
		const fieldOfViewTrack = createPropertyTrack("Camera", "FieldOfView", "number", [0, 30]);
		const poseTracks = ["C1", "Transform"].map((property) =>
			createPropertyTrack("Client.Hip", property, "CFrame", [0, createStoredCFrame(1)]),
		);
		const [, place] = openPausedScene(
			createTimelineScene(
				[{ className: "Motor6D", name: "Hip" }],
				[fieldOfViewTrack, fieldOfViewTrack, ...poseTracks],
			),
		);
		expectContains(place.universe.warnings.join("\n"), "two tracks for Camera.FieldOfView, Client.Hip.Transform");
	});

	it("scales a joint's pose with its Model, in any order of seeks", () => {
		const [readAtTime] = openPausedScene(
			createTimelineScene(
				[createModel("Rig", { className: "Motor6D", name: "Hip" })],
				[
					createPropertyTrack("Client.Rig", "Scale", "number", [0, 1], [4, 3]),
					createPropertyTrack(
						"Client.Rig.Hip",
						"Transform",
						"CFrame",
						[0, createStoredCFrame(0)],
						[2, createStoredCFrame(1)],
					),
				],
			),
			`scene.Environment.Client.Rig.Hip.C1 = CFrame.new(5, 0, 0)`,
		);
		expectDeepEqual(
			[4, 0, 2, 4].map((time) => readAtTime(time, "math.round(set.Rig.Hip.C1.X * 100) / 100")),
			[12, 5, 8, 12],
		);
	});

	it("gives a Beam the width of its own track while its Model is scaled", () => {
		const [readAtTime] = openPausedScene(
			createTimelineScene(
				[createModel("Rig", { className: "Beam", name: "Ray" })],
				[
					createPropertyTrack("Client.Rig.Ray", "Width0", "number", [0, 1], [1, 2]),
					createPropertyTrack("Client.Rig", "Scale", "number", [0, 1], [4, 3]),
				],
			),
		);
		expectDeepEqual(
			[2, 4, 2].map((time) => readAtTime(time, "set.Rig.Ray.Width0")),
			[2, 2, 2],
		);
	});

	it("animates the server environment on clients only, unless the track is a server track", () => {
		const tracks = [
			createPropertyTrack("Server.Door", "Transparency", "number", [0, 1]),
			{ ...createPropertyTrack("Server.Lift", "Transparency", "number", [0, 1]), server: true },
		];
		const [place, client] = playScene({
			environment: [createFolder("Server", createPart("Door"), createPart("Lift"))],
			extraChildren: [createTimelineFolder(...tracks)],
		});
		place.advance(0.5);
		const readTransparencies =
			"local set = workspace.ScenesServer.Act return { set.Door.Transparency, set.Lift.Transparency }";
		expectDeepEqual(
			[place.server.get(readTransparencies), client.get(readTransparencies)],
			[
				[0, 1],
				[1, 1],
			],
		);
	});

	it("binds to an instance that arrives late, and rewrites one that arrives again", () => {
		const [readAtTime, place, client] = openPausedScene(
			createTimelineScene([], [createPropertyTrack("Workspace.Gate", "Transparency", "number", [0, 1])]),
		);
		readAtTime(1, "0");
		place.server.get(
			`local gate = Instance.new("Part") gate.Name, gate.Anchored, gate.Parent = "Gate", true, workspace`,
		);
		place.advance(0.5);
		expectDeepEqual(
			client.get(
				"local gate = workspace.Gate local seen = gate.Transparency gate.Parent = nil gate.Transparency = 0 gate.Parent = workspace return seen",
			),
			1,
		);
		place.advance(0.1);
		expectDeepEqual(client.get("return workspace.Gate.Transparency"), 1);
	});

	it("anchors animated parts, and only the root part of a rig", () => {
		const createUnanchoredPart = (name: string): InstanceSpec => ({ className: "Part", name });
		const cframeTracks = ["Box", "Rig"].map((name) =>
			createPropertyTrack(`Client.${name}`, "CFrame", "CFrame", [0, createStoredCFrame(1)]),
		);
		const [readAtTime] = openPausedScene(
			createTimelineScene(
				[
					createUnanchoredPart("Box"),
					createUnanchoredPart("Ball"),
					createModel("Rig", createUnanchoredPart("Torso"), createUnanchoredPart("HumanoidRootPart")),
				],
				cframeTracks,
			),
			`local rig = scene.Environment.Client.Rig local joint = Instance.new("Motor6D")
			joint.Part0, joint.Part1, joint.Parent = rig.HumanoidRootPart, rig.Torso, rig`,
		);
		const anchoredExpression =
			"{ set.Box.Anchored, set.Ball.Anchored, set.Rig.HumanoidRootPart.Anchored, set.Rig.Torso.Anchored }";
		expectDeepEqual(readAtTime(1, anchoredExpression), [true, false, true, false]);
	});

	it("uses the place's lighting if the scene has none, and restores the place's instances for the next scene", () => {
		const tracks = [
			createPropertyTrack("Workspace.Gate", "Transparency", "number", [0, 1]),
			createPropertyTrack("Lighting.Bloom", "Size", "number", [0, 3]),
		];
		const environment: InstanceSpec[] = [{ className: "Configuration", name: "Lighting" }];
		const place = openScenes({ Act: createTimelineScene([], tracks, { environment }), Next: { environment: [] } });
		place.server.get(`local gate, bloom = Instance.new("Part"), Instance.new("BloomEffect")
			gate.Name, gate.Anchored, gate.Parent, bloom.Name, bloom.Size, bloom.Parent = "Gate", true, workspace, "Bloom", 9, game.Lighting`);
		const client = place.join(0);
		const actual = ["Act", "Next"].map((name) => {
			place.server.get(`Sequencer.loadScene("${name}", 0)`);
			place.advance(0.7);
			return client.get<number[]>("return { workspace.Gate.Transparency, game.Lighting.Bloom.Size }");
		});
		expectDeepEqual(actual, [
			[1, 3],
			[0, 9],
		]);
	});

	it("binds to an instance that was moved from Workspace into the environment, also after a reload", () => {
		const track = { ...FADE_TRACK, target: createStoredTarget("Workspace.Lamp", "Part", "a1") };
		const [readAtTime, place] = openPausedScene({
			environment: [createFolder("Client"), createFolder("Server", addTimelineId(createPart("Lamp"), "a1"))],
			extraChildren: [createTimelineFolder(track)],
		});
		readAtTime(1, "0");
		place.server.get(`Sequencer.loadScene("Act", 0) Sequencer.pause()`);
		expectDeepEqual(readAtTime(5, "workspace.ScenesServer.Act.Lamp.Transparency"), 1);
	});

	it("animates an editor environment in Inline mode", () => {
		const [readAtTime, place] = openPausedScene(
			createTimelineScene([createPart("Lamp")], [FADE_TRACK]),
			`local toggle, stage, set = Instance.new("BoolValue"), Instance.new("Folder"), scene.Environment.Client
			toggle.Name, toggle.Value, toggle.Parent = "Inline", true, game.ReplicatedStorage
			stage.Name, stage.Parent, set.Name, set.Parent = "ScenesClient", workspace, "Act", stage`,
		);
		expectDeepEqual(readAtTime(5, "set.Lamp.Transparency"), 1);
		place.expectNoErrorsOrWarnings();
	});
};
