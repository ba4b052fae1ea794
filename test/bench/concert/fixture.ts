// A place with a concert environment, in which one client plays a workload's cues.
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { checkNodeArgument } from "../../../rehearsal/simulator/instances/proxy";
import type { InstanceSpec } from "../../support/place-builder";
import type { PlaceSetup, Probe, TestPlace } from "../../support/probe";
import { createFolder, openScenes, createPart, createRig } from "../../support/scenes";

export type Workload = "firstSong" | "secondSong" | "distinctTweens" | "distinctElasticTweens" | "sharedTweens";

export const FRAME_SECONDS = 1 / 60;

/** Returns a Luau expression that evaluates to the result of a .luau file in this directory. */
function readLuauExpression(name: string): string {
	return `(function() ${fs.readFile(`${host.root}/test/bench/concert/${name}.luau`)} end)()`;
}

export function createItems(count: number, createItem: (index: number) => InstanceSpec): InstanceSpec[] {
	return table.create(count, 0).map((_, index) => createItem(index));
}

function getWorkloadSource(workload: Workload): string {
	return `local set = Sequencer.getCurrentServerEnvironmentFromClient()
		_G.cues = ${readLuauExpression("workloads")}.${workload}(set.Lamps:GetChildren(), set.Dancers:GetChildren())`;
}

/** The scene "Act" plays the workload. The scene "Bare" has the same environment and no cues. */
export function openConcertPlace(
	workload: Workload,
	setup: PlaceSetup = {},
	clientItems: InstanceSpec[] = [],
	serverItems: InstanceSpec[] = [],
): TestPlace {
	const lamps = createFolder("Lamps", ...createItems(120, (index) => createPart(`Lamp${index}`)));
	const dancers = createFolder("Dancers", ...createItems(14, (index) => createRig(`Dancer${index}`)));
	const environment = [
		{ ...createFolder("Client"), children: clientItems },
		{ ...createFolder("Server"), children: [lamps, dancers, ...serverItems] },
		createFolder("PlayerSpawns", createPart("Spawn")),
	];
	const client = `Schema.OnSetup = function() ${getWorkloadSource(workload)} end
		Schema.OnRun = function() ${readLuauExpression("scene")}(Schema, _G.cues) end`;
	const place = openScenes({ Act: { length: 200, client, environment }, Bare: { length: 200, environment } }, setup);
	place.universe.setAsset(1, { length: 200 });
	place.universe.setAsset(2, { length: 7 });
	return place;
}

export interface BenchmarkSubject {
	client: Probe<SimulatedPlayer>;
	/** Runs only the subject's own Heartbeat handler, so that the simulator's overhead does not dilute the ratio. */
	playFrames: (count: number) => void;
}

/**
 * Returns a client that is 4 s into the workload, played by the framework at `modelPath` or else by the minimal loop.
 */
export function createSubject(workload: Workload, modelPath?: string): BenchmarkSubject {
	const place = openConcertPlace(workload, {
		switches: { signals: "immediate" },
		models: modelPath === undefined ? undefined : [modelPath],
	});
	const client = place.join(0);
	const { world } = checkNodeArgument(client.machine.game);
	const heartbeat = world.getService("RunService").getSignal("Heartbeat");
	place.advance(1);
	place.server.get(`Sequencer.loadScene("${modelPath === undefined ? "Bare" : "Act"}", 0)`);
	place.advance(2);
	const existingHandlers = modelPath === undefined ? heartbeat.getHandlers() : [];
	if (modelPath === undefined)
		client.get(`${getWorkloadSource(workload)}; ${readLuauExpression("minimal-loop")}(_G.cues)`);
	place.advance(modelPath === undefined ? 4 : 2);
	place.expectNoErrorsOrWarnings();
	const handler = heartbeat.getHandlers().find((candidate) => !existingHandlers.includes(candidate))!;
	const playFrames = (count: number): void => {
		for (const _ of $range(1, count)) {
			world.context.time += FRAME_SECONDS;
			handler(FRAME_SECONDS);
		}
	};
	return { client, playFrames };
}
