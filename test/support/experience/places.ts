// The places of the experience. A server can configure only one kind of personal place, so each kind has its own lobby.
import type { Universe } from "../../../rehearsal/simulator/api/universe";
import type { Server } from "../../../rehearsal/simulator/api/types";
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { InstanceSpec, writePlace } from "../place-builder";
import { createFolder, createSceneItem } from "../scenes";

export const [PLOT_LOBBY_ID, ARENA_ID, PLOT_PLACE_ID, COPY_LOBBY_ID, TEMPLATE_ID] = [1, 2, 3, 4, 5];
export const MAX_PLAYER_COUNT = 8;

const MODELS = ["build/Showrunner.rbxm"];
const NO_CHARACTERS: InstanceSpec = { className: "Players", properties: { CharacterAutoLoads: false } };
const sourceCache = new Map<string, string>();
let placeFiles: { hub: string; empty: string } | undefined;

export function isHub({ placeId }: Server): boolean {
	return placeId === PLOT_LOBBY_ID || placeId === COPY_LOBBY_ID;
}

export function readGameScript(name: string): string {
	if (!sourceCache.has(name))
		sourceCache.set(name, fs.readFile(`${host.root}/test/support/experience/game/${name}.luau`));
	return sourceCache.get(name)!;
}

export function getServerScript(server: Server): string {
	return (
		readGameScript("common") +
		readGameScript(isHub(server) ? "hub" : server.placeId === ARENA_ID ? "arena" : "personal-place")
	);
}

export function addPlaces(universe: Universe): void {
	const createScenesFolder = (): InstanceSpec =>
		createFolder(
			"SequencerScenes",
			createSceneItem("Opening", { length: 60 }),
			createSceneItem("Finale", { length: 40 }),
			createSceneItem("Lobby", { length: 35 }),
		);
	placeFiles ??= {
		hub: writePlace([NO_CHARACTERS, { className: "ReplicatedStorage", children: [createScenesFolder()] }]),
		empty: writePlace([NO_CHARACTERS]),
	};
	for (const id of [PLOT_LOBBY_ID, ARENA_ID, PLOT_PLACE_ID, COPY_LOBBY_ID, TEMPLATE_ID]) {
		const isLobby = id === PLOT_LOBBY_ID || id === COPY_LOBBY_ID;
		universe.addPlace(id, isLobby ? placeFiles.hub : placeFiles.empty, {
			maxPlayers: MAX_PLAYER_COUNT,
			models: MODELS,
		});
	}
}
