// Playlists whose timeline the server owns, and that every client plays in sync.
import { rejectColonCall, requireClient, requireServerCall, throwInvalidArgument } from "../../core/errors";
import { lazyImport, createLazySignal } from "../../core/lazy";
import type { ReadonlySignal } from "../../core/signal";
import { DEFAULT_PLAYLIST_NAME } from "./snapshot";
import { checkNumberInRange, checkBoolean } from "./arguments";
import type { MusicOutcome, PlaylistView } from "./client/view";
import type { Playlist } from "./server/playlist";
import type { PlaylistOptions } from "./types";

export type * from "./types";
export type { MusicOutcome, Playlist, PlaylistView };

const MAX_PLAYER_VOLUME = 2;

const loadPlaylistModule = lazyImport(() => import("./server/playlist"));
const loadViewModule = lazyImport(() => import("./client/view"));
const loadGainModule = lazyImport(() => import("./client/gain"));

function checkClientCall(callName: string, firstArgument?: unknown): void {
	rejectColonCall(firstArgument, Music, callName);
	requireClient(callName);
}

export const Music = {
	/**
	 * Server. Creates a playlist. It is silent until `play` is called. Clients need no script to hear it. Does not
	 * yield.
	 * @param options The tracks and the settings. Without `tracks`, the playlist uses `ServerStorage.Songs`.
	 * @returns The playlist.
	 * @example
	 * local playlist = Showrunner.Music.createPlaylist({ tracks = { { id = 1001, length = 90 } }, shuffle = true })
	 * playlist:play()
	 */
	createPlaylist: (options: PlaylistOptions = {}): Playlist => {
		requireServerCall(options, Music, "Music.createPlaylist");
		if (!typeIs(options, "table"))
			throwInvalidArgument(
				"The options of Music.createPlaylist",
				"a table, such as { tracks = { 123 } }",
				options,
			);
		return new (loadPlaylistModule().Playlist)(options);
	},

	/**
	 * Client. Returns a view of a playlist's status and controls. The state is "Stopped" until the server has created
	 * the playlist. Does not yield.
	 * @param name The playlist's name. Defaults to "Music".
	 * @returns The view, which is the same object for each call with this name.
	 * @example
	 * print(Showrunner.Music.watch():getStatus().state)
	 */
	watch: (name: string = DEFAULT_PLAYLIST_NAME): PlaylistView => {
		checkClientCall("Music.watch", name);
		if (!typeIs(name, "string")) throwInvalidArgument("The name of Music.watch", "a playlist name or nil", name);
		return loadViewModule().getView(name);
	},

	/**
	 * Client. Sets the local player's volume for all playlists. Does not yield.
	 * @param volume A multiplier from 0 to 2. The initial value is 1.
	 * @example
	 * Showrunner.Music.setVolume(0.8)
	 */
	setVolume: (volume: number): void => {
		checkClientCall("Music.setVolume", volume);
		loadGainModule().setVolumePreference(
			checkNumberInRange(volume, 0, MAX_PLAYER_VOLUME, "The argument of Music.setVolume"),
			loadGainModule().volumePreference.isMuted,
		);
	},

	/**
	 * Client. Returns the local player's volume. Does not yield.
	 * @returns The multiplier from `setVolume`. Muting does not change it.
	 * @example
	 * print(Showrunner.Music.getVolume())
	 */
	getVolume: (): number => {
		checkClientCall("Music.getVolume");
		return loadGainModule().volumePreference.volume;
	},

	/**
	 * Client. Mutes or unmutes all playlists for the local player. Playback continues while muted. Does not yield.
	 * @param isMuted True to mute.
	 * @example
	 * Showrunner.Music.setMuted(true)
	 */
	setMuted: (isMuted: boolean): void => {
		checkClientCall("Music.setMuted", isMuted);
		loadGainModule().setVolumePreference(
			loadGainModule().volumePreference.volume,
			checkBoolean(isMuted, "The argument of Music.setMuted"),
		);
	},

	/**
	 * Client. Returns whether the local player has muted the music. Does not yield.
	 * @returns The value from `setMuted`. The initial value is false.
	 * @example
	 * print(Showrunner.Music.isMuted())
	 */
	isMuted: (): boolean => {
		checkClientCall("Music.isMuted");
		return loadGainModule().volumePreference.isMuted;
	},

	/**
	 * Client. Fires when the local player's volume or mute setting changes.
	 * @example
	 * Showrunner.Music.onVolumeChanged:Connect(function(volume, isMuted) print(volume, isMuted) end)
	 */
	onVolumeChanged: createLazySignal(() => loadGainModule().onPreferenceChanged) as ReadonlySignal<
		[volume: number, isMuted: boolean]
	>,
};
