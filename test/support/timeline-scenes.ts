// Builds scenes with a timeline, and evaluates expressions at a given scene time.
import type { InstanceSpec } from "./place-builder";
import type { Probe, TestPlace } from "./probe";
import { createFolder, openScenes, SceneSetup } from "./scenes";
import { createPropertyTrack, StoredTrack, createTimelineFolder } from "./timelines";

export const CLIENT_ENVIRONMENT = "workspace.ScenesClient.Act";
export const createModel = (name: string, ...children: InstanceSpec[]): InstanceSpec => ({
	className: "Model",
	name,
	children,
});
export const addTimelineId = (item: InstanceSpec, id: string): InstanceSpec => ({
	...item,
	attributes: { TimelineId: id },
});
export const FADE_TRACK = createPropertyTrack("Client.Lamp", "Transparency", "number", [1, 0.2], [5, 1]);

export function createTimelineScene(
	clientItems: InstanceSpec[],
	tracks: StoredTrack[],
	overrides: SceneSetup = {},
): SceneSetup {
	return {
		environment: [createFolder("Client", ...clientItems), createFolder("Server")],
		extraChildren: [createTimelineFolder(...tracks)],
		...overrides,
	};
}

type TimeReader = <T = number>(time: number, source: string) => T;

/** Loads the scene paused. The returned function seeks to a time, and evaluates a Luau expression on the client. */
export function openPausedScene(setup: SceneSetup, setupSource = ""): readonly [TimeReader, TestPlace, Probe] {
	const place = openScenes({ Act: setup });
	place.server.get(`local scene = game.ReplicatedStorage.SequencerScenes.Act ${setupSource}`);
	const client = place.join(0);
	place.advance(0.5);
	place.server.get(`Sequencer.loadScene("Act", 0) Sequencer.pause()`);
	const readAtTime = <T = number>(time: number, source: string): T => {
		place.server.get(`Sequencer.seek(${time})`);
		place.advance(0.2);
		return client.get<T>(`local set, camera = ${CLIENT_ENVIRONMENT}, workspace.CurrentCamera return ${source}`);
	};
	return [readAtTime, place, client] as const;
}
