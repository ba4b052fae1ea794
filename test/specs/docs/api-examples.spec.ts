// Runs each example of the API reference in a place of its own.
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual } from "../../support/assertions";
import { createFolder, openScenes, createPart, playScene, createRig } from "../../support/scenes";
import { createTimelineFolder } from "../../support/timelines";

const REFERENCE_DIRECTORY = `${host.root}/docs/reference/api`;
const FRAME_RATE = 10;
const TIMEOUT_SECONDS = 60;

function runScriptExample(source: string, isClient: boolean) {
	const place = openScenes({ Opening: {}, Finale: {} }, { frameRate: FRAME_RATE });
	place.universe.addPlace(2);
	const client = place.join();
	place.server.machine.join(102, { client: false });
	place.advance(1);
	const variables = `local player, otherPlayer = game.Players:GetPlayerByUserId(101), game.Players:GetPlayerByUserId(102)`;
	const result = (isClient ? client : place.server).start(`${variables}; ${source}`);
	const isPending = () => result.isDone !== true && place.universe.errors.isEmpty();
	for (let seconds = 0; isPending() && seconds < TIMEOUT_SECONDS; seconds++) place.advance(1);
	place.advance(1);
	expectDeepEqual([place.universe.errors, result.isDone], [[], true]);
}

/** The environment has an instance for each `set.Name` in `source`, and the timeline an event for each handler. */
function runSceneExample(source: string) {
	const names = new Set<string>();
	for (const [name] of source.gmatch("set%.(%u%w*)")) names.add(name as string);
	const instances = [...names].map((name) => (name === "Dancer" ? createRig(name) : createPart(name)));
	const environment = [createFolder("Client", ...instances), createFolder("Server")];
	const keys: object[] = [];
	for (const [name] of source.gmatch('onEvent%("(%w+)"')) keys.push({ time: 1, name });
	const extraChildren = keys.isEmpty() ? [] : [createTimelineFolder({ kind: "Events", keys })];
	const [place, client] = playScene({ client: source, environment, extraChildren }, 0, { frameRate: FRAME_RATE });
	place.advance(32);
	expectDeepEqual(client.get("return Sequencer.getStatus().state"), "Finished");
	place.expectNoErrorsOrWarnings();
}

export = () => {
	for (const file of fs.readDir(REFERENCE_DIRECTORY).sort()) {
		for (const section of fs.readFile(`${REFERENCE_DIRECTORY}/${file}`).split("\n### ")) {
			const [context, source] = section.match("```lua example (%a+)\n(.-)```") as LuaTuple<[string?, string?]>;
			if (source === undefined) continue;
			it(`runs the example of ${section.split("\n")[0]}`, () => {
				if (context === "scene") runSceneExample(source);
				else runScriptExample(source, context === "client");
			});
		}
	}
};
