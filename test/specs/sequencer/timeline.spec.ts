import { expectNear, expectDeepEqual } from "../../support/assertions";
import type { InstanceSpec } from "../../support/place-builder";
import { createPart, playScene } from "../../support/scenes";
import {
	FADE_TRACK,
	openPausedScene,
	createModel,
	createTimelineScene,
	CLIENT_ENVIRONMENT,
} from "../../support/timeline-scenes";
import { createStoredCFrame, createPropertyTrack, createStoredTarget } from "../../support/timelines";

export = () => {
	it("plays without a scene module, and holds the values of the first and last keys outside their range", () => {
		const [readAtTime, place] = openPausedScene(
			createTimelineScene(
				[createPart("Lamp")],
				[FADE_TRACK, { ...FADE_TRACK, property: "Reflectance", muted: true }],
			),
		);
		for (const [time, value] of [
			[3, 0.6],
			[0, 0.2],
			[20, 1],
			[2, 0.4],
		])
			expectNear(readAtTime(time, "set.Lamp.Transparency"), value);
		expectDeepEqual(readAtTime(3, "set.Lamp.Reflectance"), 0);
		place.expectNoErrorsOrWarnings();
	});

	it("matches Moon Animator's easing values", () => {
		const easeCases: Array<[unknown, number, number]> = [
			["Hold", 0, 0],
			["Sine", 0.07612, 0.41221],
			["Sextic OutIn", 0.49219, 0.50003],
			["Expo Out", 0.82405, 0.98536],
			["Circ InOut", 0.06699, 0.8],
			["Back InOut", -0.09968, 0.91007],
			["Back OutIn", 0.54385, 0.47677],
			["Bounce In", 0.02734, 0.09],
			["Elastic InOut", -0.00781, 1.0625],
			["Elastic OutIn", 0.53125, 0.49609],
			[{ style: "Elastic", direction: "Out", amplitude: 1.5 }, 1.08277, 0.98438],
			[{ style: "Elastic", direction: "OutIn", amplitude: 1.5 }, 0.54609, 0.49424],
		];
		const [readAtTime] = openPausedScene(
			createTimelineScene(
				easeCases.map((_, index) => ({ className: "NumberValue", name: `V${index}` })),
				easeCases.map(([ease], index) =>
					createPropertyTrack(`Client.V${index}`, "Value", "number", [0, 0, ease], [10, 1]),
				),
			),
		);
		const values = `{ ${easeCases.map((_, index) => `set.V${index}.Value`).join(", ")} }`;
		const [actualAtQuarter, actualAtSixTenths] = [
			readAtTime<number[]>(2.5, values),
			readAtTime<number[]>(6, values),
		];
		easeCases.forEach(([, expectedAtQuarter, expectedAtSixTenths], index) => {
			expectNear(actualAtQuarter[index], expectedAtQuarter);
			expectNear(actualAtSixTenths[index], expectedAtSixTenths);
		});
	});

	it("interpolates Smooth keys with continuous velocity, no overshoot and no roll", () => {
		const pathTrack = createPropertyTrack(
			"Client.Lamp",
			"CFrame",
			"CFrame",
			[0, createStoredCFrame(0), "Smooth"],
			[0.5, [10, 0, 0, -50, 170, 0], "Smooth"],
			[1.5, [40, 0, 0, 20, -100, 0], "Smooth"],
			[2, createStoredCFrame(0)],
		);
		const [place, client] = playScene(createTimelineScene([createPart("Lamp")], [pathTrack]));
		place.advance(0.1);
		const samples = table.create(110, 0).map(() => {
			place.advance(1 / 60);
			return client.get<number[]>(
				`return { ${CLIENT_ENVIRONMENT}.Lamp.Position.X, ${CLIENT_ENVIRONMENT}.Lamp.CFrame.RightVector.Y }`,
			);
		});
		for (const [, tilt] of samples) expectNear(tilt, 0);
		expectNear(math.max(...samples.map(([x]) => x)), 40, 0.01);
		// Linear interpolation would change the speed by 0.17 studs per frame at the second key.
		for (const index of $range(2, 70))
			expectNear(samples[index][0] - 2 * samples[index - 1][0] + samples[index - 2][0], 0, 0.05);
	});

	it("moves an animated part with its animated Model, even if the part is the PrimaryPart", () => {
		const tracks = [
			createPropertyTrack(
				"Client.Ship.Flag",
				"CFrame",
				"CFrame",
				[0, createStoredCFrame(0)],
				[4, createStoredCFrame(0, 8)],
			),
			createPropertyTrack(
				"Client.Ship",
				"CFrame",
				"CFrame",
				[0, createStoredCFrame(0)],
				[10, createStoredCFrame(100)],
			),
		];
		for (const setupSource of [
			"",
			"scene.Environment.Client.Ship.PrimaryPart = scene.Environment.Client.Ship.Flag",
		]) {
			const [readAtTime] = openPausedScene(
				createTimelineScene([createModel("Ship", createPart("Hull"), createPart("Flag"))], tracks),
				setupSource,
			);
			for (const time of [7, 2, 9]) {
				const [flagX, flagY, hullX, hullY] = readAtTime<number[]>(
					time,
					"{ set.Ship.Flag.Position.X, set.Ship.Flag.Position.Y, set.Ship.Hull.Position.X, set.Ship.Hull.Position.Y }",
				);
				for (const x of [flagX, hullX]) expectNear(x, time * 10);
				expectNear(flagY, math.min(8, time * 2));
				expectNear(hullY, 0);
			}
		}
	});

	it("rotates a joint about its pivot, from a Transform track or a C1 track", () => {
		const createJoint = (name: string): InstanceSpec => ({ className: "Motor6D", name });
		const [readAtTime] = openPausedScene(
			createTimelineScene(
				[createJoint("A"), createJoint("B")],
				[
					createPropertyTrack(
						"Client.A",
						"Transform",
						"CFrame",
						[0, createStoredCFrame(0)],
						[2, createStoredCFrame(0, 0, 0, 90)],
					),
					createPropertyTrack(
						"Client.B",
						"C1",
						"CFrame",
						[0, createStoredCFrame(2)],
						[2, createStoredCFrame(2, 0, 0, -90)],
					),
				],
			),
			"for _, joint in scene.Environment.Client:GetChildren() do joint.C1 = CFrame.new(2, 0, 0) end",
		);
		for (const name of ["A", "B"]) {
			const limb = readAtTime<number[]>(
				1,
				`(function(j) local f = j.C0 * j.Transform * j.C1:Inverse() return { f.X, f.Z } end)(set.${name})`,
			);
			expectNear(limb[0], -math.sqrt(2));
			expectNear(limb[1], math.sqrt(2));
		}
	});

	it("plays lighting, camera and caption tracks, and restores all three on unload", () => {
		const cameraTrack = createPropertyTrack("Camera", "CFrame", "CFrame");
		cameraTrack.keys = [
			{ time: 1, value: createStoredCFrame(10) },
			{ time: 3, value: createStoredCFrame(30), release: true },
			{ time: 6, value: createStoredCFrame(60) },
		];
		const captions = [
			{ time: 1, duration: 2, text: "<b>One</b>" },
			{ time: 2, duration: 9, text: "Two" },
		];
		const [readAtTime, place, client] = openPausedScene(
			createTimelineScene(
				[],
				[
					cameraTrack,
					createPropertyTrack("Lighting", "FogEnd", "number", [0, 77]),
					{ kind: "Captions", keys: captions },
				],
			),
		);
		const readViewSource = `local caption = game.Players.LocalPlayer.PlayerGui:FindFirstChild("Caption", true)
			local camera = workspace.CurrentCamera
			return { camera.CameraType.Name == "Scriptable" and camera.CFrame.X, caption and caption.Text or "", game.Lighting.FogEnd == 77 }`;
		const actual = [0.5, 2, 4, 9].map((time) =>
			readAtTime<defined[]>(time, `(function() ${readViewSource} end)()`),
		);
		expectDeepEqual(actual, [
			[false, "", true],
			[20, "<b>One</b>\nTwo", true],
			[false, "Two", true],
			[60, "Two", true],
		]);
		place.server.get("Sequencer.unloadScene()");
		place.advance(0.5);
		expectDeepEqual(client.get(readViewSource), [false, "", false]);
		place.expectNoErrorsOrWarnings();
	});

	it("plays an audio clip from its offset, and only for its duration", () => {
		const clip = {
			kind: "Audio",
			target: createStoredTarget("Client.Lamp"),
			keys: [{ time: 2, soundId: 7, offset: 10, duration: 3 }],
		};
		const [readAtTime, place] = openPausedScene(createTimelineScene([createPart("Lamp")], [clip]));
		place.universe.setAsset(7, { length: 60 });
		const position = `(set.Lamp:FindFirstChildOfClass("Sound") or { TimePosition = -1 }).TimePosition`;
		readAtTime(3, "0");
		place.advance(1);
		expectDeepEqual(
			[1.9, 3, 5.1].map((time) => math.round(readAtTime(time, position))),
			[-1, 11, -1],
		);
	});

	it("applies the animated Volume of its target Sound to a clip", () => {
		const clip = { kind: "Audio", target: createStoredTarget("Client.Song"), keys: [{ time: 0, soundId: 7 }] };
		const fadeIn = createPropertyTrack("Client.Song", "Volume", "number", [0, 0], [4, 2]);
		const [readAtTime, place] = openPausedScene(
			createTimelineScene([{ className: "Sound", name: "Song" }], [clip, fadeIn]),
		);
		place.universe.setAsset(7, { length: 60 });
		expectDeepEqual([readAtTime(1, "set.SceneAudio.Volume"), readAtTime(3, "set.SceneAudio.Volume")], [0.5, 1.5]);
	});

	it("shows the camera's last key at exactly its time, and releases the camera afterwards", () => {
		const [readAtTime] = openPausedScene(
			createTimelineScene(
				[],
				[
					createPropertyTrack(
						"Camera",
						"CFrame",
						"CFrame",
						[0, createStoredCFrame(10)],
						[2, createStoredCFrame(30)],
					),
				],
			),
		);
		const readViewSource = `camera.CameraType.Name == "Scriptable" and camera.CFrame.X`;
		expectDeepEqual(
			[readAtTime<defined>(2, readViewSource), readAtTime<defined>(2.1, readViewSource)],
			[30, false],
		);
	});
};
