// A place in which every server runs the same show script at startup.
import { START_TIMESTAMP } from "../../rehearsal/simulator/runtime/settings";
import { createScriptSpec } from "./place-builder";
import { PlaceSetup, Probe, TestPlace } from "./probe";
import { openScenes, SceneSetup } from "./scenes";

export const DIRECTOR_RULES = "Show.enableDirection({ placeIDs = { 1 }, userIDs = { 101 } })";
/** For specs that direct from scripts, and can skip the cost of rendering the console. */
export const DIRECTORS_WITHOUT_CONSOLE = `${DIRECTOR_RULES} Show.disableConsole()`;

const LOGGING_SCENE_SOURCE = `
	Schema.OnRun = function() log("run", script.Parent.Name, now()) end
	Schema.OnEndScene = function() log("end", script.Parent.Name) end`;

/** Opening lasts 20 s, Finale 10 s, Lobby 25 s and Notice 4 s. In `startupSource`, `START` is 30 s after the simulation starts. */
export function openShow(
	startupSource: string,
	setup: PlaceSetup = {},
	sceneOverrides: Record<string, SceneSetup> = {},
): TestPlace {
	const source = `local Show = require(game.ReplicatedStorage:WaitForChild("Showrunner")).Show; local START = ${START_TIMESTAMP + 30}; ${startupSource}`;
	const createScene = (length: number): SceneSetup => ({
		length,
		client: LOGGING_SCENE_SOURCE,
		server: LOGGING_SCENE_SOURCE,
	});
	return openScenes(
		{
			Opening: createScene(20),
			Finale: { ...createScene(10), parentService: "ServerStorage" },
			Lobby: createScene(25),
			Notice: createScene(4),
			...sceneOverrides,
		},
		{
			...setup,
			services: [{ className: "ServerScriptService", children: [createScriptSpec("Script", "Start", source)] }],
		},
	);
}

/** Returns the scene, playback position and state, such as "Opening 3.00 Playing", or "nothing". */
export function getPlaybackText(probe: Probe): string {
	return probe.get(
		`local status = Sequencer.getStatus() return status and string.format("%s %.2f %s", status.scene, status.time, status.state) or "nothing"`,
	);
}

/** Advances until `elapsedSeconds` after the start of the simulation. */
export function advanceTo(place: TestPlace, elapsedSeconds: number): void {
	place.advance(math.max(0, START_TIMESTAMP + elapsedSeconds - place.universe.now()));
}
