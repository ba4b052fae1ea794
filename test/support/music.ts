// A place with one playlist, and queries for the sounds that its clients play.
import type { Asset } from "../../rehearsal/simulator/runtime/settings";
import type { SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import type { PlaceSetup, Probe, TestPlace } from "./probe";
import { openScenes, SceneSetup } from "./scenes";

export interface PlayingSound {
	id: number;
	position: number;
	volume: number;
}

export interface MusicSetup extends PlaceSetup {
	/** By asset id. Assets 1 to 9 default to a length of ten seconds. */
	assets?: Record<number, Partial<Asset>>;
	scenes?: Record<string, SceneSetup>;
	/** The latency of each client. These clients have loaded before the playlist is created. */
	clients?: number[];
}

/** Tracks 1, 2 and 3, titled A, B and C. */
export const THREE_TRACKS = `tracks = { { id = 1, title = "A", length = 10 }, { id = 2, title = "B", length = 10 }, { id = 3, title = "C", length = 10 } }`;

/** Creates `_G.playlist` from `options`, and plays it. The server logs each title when its track starts. */
export function playMusic(options: string, setup: MusicSetup = {}): [TestPlace, Array<Probe<SimulatedPlayer>>] {
	const place = openScenes(setup.scenes ?? {}, setup);
	for (const id of $range(1, 9)) place.universe.setAsset(id, { length: 10 });
	for (const [id, asset] of pairs(setup.assets ?? {})) place.universe.setAsset(id, asset);
	const clients = (setup.clients ?? []).map((latency) => place.join(latency));
	place.advance(1);
	place.server.get(`_G.playlist = Showrunner.Music.createPlaylist({ ${options} })
		_G.playlist.onTrackChanged:Connect(function(track) log(if track then track.title else "silence") end) _G.playlist:play()`);
	return [place, clients];
}

/** Returns the sounds that are playing on a client, in order of asset id. */
export function getPlayingSounds(client: Probe, parentPath = "game.SoundService"): PlayingSound[] {
	return client
		.get<PlayingSound[]>(
			`local sounds = {} for _, sound in ${parentPath}:GetDescendants() do if sound:IsA("Sound") and sound.Playing and sound.IsLoaded then
				table.insert(sounds, { id = tonumber(sound.SoundId:match("%d+")), position = sound.TimePosition, volume = sound.Volume }) end end return sounds`,
		)
		.sort((a, b) => a.id < b.id);
}

export function getPlayingIds(client: Probe): number[] {
	return getPlayingSounds(client).map(({ id }) => id);
}

/** Excludes the engine's own warnings about failed loads. */
export function getFrameworkWarnings(place: TestPlace): string[] {
	return place.universe.warnings.filter((line) => line.find("Showrunner")[0] !== undefined);
}
