import { checkNodeArgument } from "../../../rehearsal/simulator/instances/proxy";
import { expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import type { Probe, TestPlace } from "../../support/probe";
import { openScenes, playScene, SWITCH_SETS } from "../../support/scenes";

const PLAYER_CONTROLS = `require(game.Players.LocalPlayer.PlayerScripts.PlayerModule):GetControls()`;
const READ_CAMERA_STATE = `local camera = workspace.CurrentCamera return { camera.CameraType.Name, math.round(camera.FieldOfView), ${PLAYER_CONTROLS}.controlsEnabled }`;
const RELEASED_STATE = ["Custom", 70, true];
const READ_CAMERA_X = "return workspace.CurrentCamera.CFrame.X";

const createStaticCue = (startTime: number, endTime: number | string, fieldOfView: number, extraFields = "") =>
	`Schema:camera({ StartTime = ${startTime}, EndTime = ${endTime}, Keyframes = { { Time = 0, CFrame = CFrame.new(${fieldOfView}, 0, 0), FieldOfView = ${fieldOfView} } }, ${extraFields} })`;
const createScene = (...cues: string[]) => ({ client: `Schema.OnRun = function() ${cues.join("\n")} end` });
const createPathScene = (keyframes: string) =>
	createScene(`Schema:camera({ EndTime = 20, Keyframes = { ${keyframes} } })`);

/** Advances `seconds`, and returns the result of `source` on each frame. */
function sampleEachFrame(place: TestPlace, client: Probe, seconds: number, source: string) {
	return table.create(seconds * 60, 0).map(() => {
		place.advance(1 / 60);
		return client.get<number>(source);
	});
}

export = () => {
	const ORBIT_SCENE =
		createPathScene(`{ Time = 0, CFrame = CFrame.lookAt(Vector3.new(0, 30, 40), Vector3.zero), FieldOfView = 40 },
		{ Time = 1, CFrame = CFrame.lookAt(Vector3.new(40, 5, 0), Vector3.zero) },
		{ Time = 4, CFrame = CFrame.lookAt(Vector3.new(0, 50, -40), Vector3.zero), FieldOfView = 90 },
		{ Time = 5, CFrame = CFrame.lookAt(Vector3.new(-40, 5, 0), Vector3.zero) }`);

	it("passes through its keyframes with continuous velocity and no roll", () => {
		const [place, client] = playScene(ORBIT_SCENE);
		const xPositions = sampleEachFrame(place, client, 4, READ_CAMERA_X);
		expectNear(xPositions[59], 40);
		expectNear(client.get("return workspace.CurrentCamera.FieldOfView"), 90);
		// Linear interpolation would change the speed by 0.9 studs per frame at the second keyframe.
		for (const index of $range(4, xPositions.size() - 1))
			expectNear(xPositions[index] - 2 * xPositions[index - 1] + xPositions[index - 2], 0, 0.06);
		for (const tilt of sampleEachFrame(place, client, 1, "return workspace.CurrentCamera.CFrame.RightVector.Y"))
			expectNear(tilt, 0);
		place.expectNoErrorsOrWarnings();
	});

	it("rotates in the shorter direction, and does not spin when it pitches straight down", () => {
		const [place, client] = playScene(
			createPathScene(`{ Time = 0, CFrame = CFrame.Angles(0, math.rad(170), 0) }, { Time = 1, CFrame = CFrame.Angles(0, math.rad(-170), 0) },
				{ Time = 2, CFrame = CFrame.fromOrientation(-math.pi / 2, math.rad(-170), 0) }`),
		);
		place.advance(0.1);
		for (const x of sampleEachFrame(place, client, 2, "return workspace.CurrentCamera.CFrame.RightVector.X"))
			expectNear(x, -1, 0.04);
	});

	it("holds between equal keyframes, cuts on time, and moves in a straight line with an easing", () => {
		const [place, client] = playScene(
			createPathScene(`{ Time = 0, CFrame = CFrame.new() }, { Time = 1, CFrame = CFrame.new(10, 0, 0) }, { Time = 2, CFrame = CFrame.new(10, 0, 0) },
				{ Time = 2.99, CFrame = CFrame.new(100, 0, 0), Cut = true }, { Time = 3.99, CFrame = CFrame.new(200, 0, 0), EasingStyle = Enum.EasingStyle.Quad, EasingDirection = Enum.EasingDirection.In }`),
		);
		const xPositions = sampleEachFrame(place, client, 5, READ_CAMERA_X);
		for (const index of $range(59, 178)) expectNear(xPositions[index], 10);
		expectNear(xPositions[179], 100, 0.02);
		expectNear(xPositions[209], 100 + 100 * 0.51 ** 2, 0.02);
		expectNear(xPositions[299], 200);
	});

	for (const switches of SWITCH_SETS) {
		it(`shows the same view after uninterrupted playback, a late join and a seek (${switches.signals})`, () => {
			const [place, client] = playScene(ORBIT_SCENE, 0, { switches });
			const READ_VIEW = `local camera = workspace.CurrentCamera return string.format("%.2f %.2f %.2f", camera.CFrame.X, camera.CFrame.LookVector.Y, camera.FieldOfView)`;
			place.advance(1.5);
			const lateJoiner = place.join(0.2);
			place.advance(1.5);
			const view = client.get(READ_VIEW);
			expectDeepEqual(lateJoiner.get(READ_VIEW), view);
			place.advance(3);
			expect(client.get(READ_VIEW)).never.to.equal(view);
			place.server.get("Sequencer.seek(2.5)");
			place.advance(0.5);
			expectDeepEqual([client.get(READ_VIEW), lateJoiner.get(READ_VIEW)], [view, view]);
			place.expectNoErrorsOrWarnings();
		});

		for (const [trigger, command, delaySeconds] of [
			["at the end of the last cue", "", 3],
			["on a seek", "Sequencer.seek(20)", 0.2],
			["on a scene change", `Sequencer.loadScene("Other")`, 0.2],
			["on death", "game.Players:GetPlayers()[1].Character.Humanoid.Health = 0", 0.2],
		] as const) {
			it(`restores the camera and controls ${trigger}, with overlapping cues (${switches.signals})`, () => {
				const place = openScenes(
					{ Act: createScene(createStaticCue(0, 3, 20), createStaticCue(0.5, 2, 30)), Other: {} },
					{ switches },
				);
				const client = place.join();
				place.advance(1);
				client.get(
					"workspace.CurrentCamera.FieldOfView = 55 workspace.CurrentCamera.CFrame = CFrame.new(7, 0, 0)",
				);
				place.server.get(`Sequencer.loadScene("Act", 0)`);
				place.advance(1);
				expectDeepEqual(client.get(READ_CAMERA_STATE), ["Scriptable", 30, false]);
				place.server.get(command);
				place.advance(delaySeconds);
				expectDeepEqual([client.get(READ_CAMERA_STATE), client.get(READ_CAMERA_X)], [["Custom", 55, true], 7]);
				place.expectNoErrorsOrWarnings();
			});
		}
	}

	it("gives control to the latest cue, and returns it to the earlier cue afterwards", () => {
		const [place, client] = playScene(
			createScene(
				createStaticCue(1, 2, 30, "LockControls = false"),
				createStaticCue(0, 3, 20),
				createStaticCue(3, "math.huge", 40),
			),
			0,
		);
		place.advance(0.5);
		const cameraStates = [0, 1, 1, 1, 27].map((delaySeconds) => {
			place.advance(delaySeconds);
			return client.get<defined>(READ_CAMERA_STATE);
		});
		expectDeepEqual(cameraStates, [
			["Scriptable", 20, false],
			["Scriptable", 30, true],
			["Scriptable", 20, false],
			["Scriptable", 40, false],
			RELEASED_STATE,
		]);
	});

	it("takes control of the camera again after a respawn", () => {
		const [place, client] = playScene(createScene(createStaticCue(0, 8, 20)));
		place.server.get("game.Players:GetPlayers()[1].Character.Humanoid.Health = 0");
		place.advance(6);
		expectDeepEqual(client.get(READ_CAMERA_STATE), ["Scriptable", 20, false]);
		place.advance(3);
		expectDeepEqual(client.get(READ_CAMERA_STATE), RELEASED_STATE);
	});

	it("restores the camera and controls if OnStart throws after a yield", () => {
		const [place, client] = playScene(
			createScene(
				createStaticCue(
					0,
					9,
					20,
					`OnStart = function() task.wait(1) error("no light") end, OnEnd = function() log("end") end`,
				),
			),
		);
		place.advance(0.5);
		expectDeepEqual(client.get(READ_CAMERA_STATE), ["Scriptable", 20, false]);
		place.advance(1);
		expectDeepEqual(
			[client.get(READ_CAMERA_STATE), client.log, place.universe.errors.size()],
			[RELEASED_STATE, ["end"], 1],
		);
		expectContains(place.universe.errors[0], "camera at 0 s", "no light");
	});

	it("leaves controls disabled if the game disabled them, and follows a new CurrentCamera", () => {
		const [place, client] = playScene(createScene(createStaticCue(1, 3, 20)));
		client.get(`${PLAYER_CONTROLS}:Disable()`);
		place.advance(2);
		client.get(
			`local camera = Instance.new("Camera", workspace) camera.CameraType = Enum.CameraType.Track workspace.CurrentCamera = camera`,
		);
		place.advance(0.1);
		expectDeepEqual(client.get(READ_CAMERA_STATE), ["Scriptable", 20, false]);
		place.advance(1);
		expectDeepEqual(client.get(READ_CAMERA_STATE), ["Track", 70, false]);
	});

	it("reports the cause of each invalid keyframe array", () => {
		const FIRST_KEYFRAME = "{ Time = 0, CFrame = CFrame.new() }";
		const invalidCases = [
			["", "at least one keyframe"],
			[FIRST_KEYFRAME, "Set EndTime"],
			[`${FIRST_KEYFRAME}, { Time = 1, CFrame = CFrame.new(), Cut = true }`, "Set EndTime"],
			[`${FIRST_KEYFRAME}, ${FIRST_KEYFRAME}`, "Sort the keyframes by Time"],
			[
				"{ CFrame = CFrame.new() }",
				"Time in keyframe 1 of Schema:camera: expected a number of seconds, 0 or more, got nil",
			],
			[
				"{ Time = 1, CFrame = Vector3.one }",
				"expected a CFrame, a part, an attachment or a camera, got a Vector3",
			],
			["{ Time = 1, CFrame = CFrame.new(0 / 0, 0, 0) }", "not finite"],
			["{ Time = 1, CFrame = CFrame.new(), FieldOfView = 0 }", "from 1 to 120"],
			[
				"{ Time = 1, CFrame = CFrame.new(), EasingStyle = Enum.EasingDirection.In }",
				"expected an Enum.EasingStyle",
			],
		];
		const logCueError = (keyframes: string) =>
			`log(select(2, pcall(Schema.camera, Schema, { Keyframes = { ${keyframes} } })))`;
		const [place, client] = playScene({
			...createScene(...invalidCases.map(([keyframes]) => logCueError(keyframes))),
			server: createScene(logCueError(FIRST_KEYFRAME)).client,
		});
		place.advance(0.5);
		invalidCases.forEach(([, message], index) => expectContains(client.log[index], message));
		expectContains(place.server.log[0], "Schema:camera only works on clients", "Client module");
		expectDeepEqual(client.get(READ_CAMERA_STATE), RELEASED_STATE);
	});

	const LINEAR_MOVE_SOURCE = `Schema.OnRun = function()
		Schema:camera({ StartTime = 1, Keyframes = { { Time = 0, CFrame = CFrame.new(0, 9, 0) }, { Time = 6, CFrame = CFrame.new(60, 9, 0) } } })
	end`;

	for (const playerScripts of ["classic", "input-actions", "input-actions-in-player", "custom"] as const) {
		it(`locks movement with ${playerScripts} player scripts until the cue ends, even across a respawn`, () => {
			const [place, client] = playScene({ client: LINEAR_MOVE_SOURCE }, 0, { switches: { playerScripts } });
			const canMove = (seconds: number) => {
				place.advance(seconds);
				return client.machine.canMove();
			};
			const initialResults = [canMove(0.5), canMove(1)];
			place.server.start("game.Players.Player101:LoadCharacterAsync()");
			expectDeepEqual([...initialResults, canMove(1), canMove(5)], [true, false, false, true]);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("cuts between keyframes if reduced motion is enabled", () => {
		const [place, client] = playScene({ client: LINEAR_MOVE_SOURCE });
		checkNodeArgument(client.machine.game!.GetService("GuiService")).writeProperty("ReducedMotionEnabled", true);
		const xPositions = [2, 1.5, 1, 2].map((seconds) => {
			place.advance(seconds);
			return client.get<number>(READ_CAMERA_X);
		});
		expectDeepEqual(xPositions, [0, 0, 60, 60]);
	});
};
