// The order of upcoming songs: first those that `previous` rewound over, then requests, then the rotation.
import type { Song } from "../song";
import type { Rotation } from "./rotation";

const MAX_HISTORY_COUNT = 50;

export class PlayQueue {
	requests: Song[] = [];
	private history: Song[] = [];
	private rewoundSongs: Song[] = [];

	constructor(readonly rotation: Rotation) {}

	/** Also removes unplayable songs from the requests and the history. */
	setSongs(songs: readonly Song[], isPlayable: (song: Song) => boolean): void {
		this.rotation.setSongs(songs.filter(isPlayable));
		this.requests = this.requests.filter(isPlayable);
		this.history = this.history.filter(isPlayable);
		this.rewoundSongs = this.rewoundSongs.filter(isPlayable);
	}

	peekSongs(count: number): Song[] {
		const requestedKeys = new Set(this.requests.map(({ key }) => key));
		const rotationSongs = this.rotation.peekSongs(count).filter(({ key }) => !requestedKeys.has(key));
		return [...this.rewoundSongs, ...this.requests, ...rotationSongs].filter((_, index) => index < count);
	}

	/** Adds `currentSong` to the history, and returns the next song. */
	takeNext(currentSong: Song | undefined): Song | undefined {
		if (currentSong !== undefined && this.history.push(currentSong) > MAX_HISTORY_COUNT) this.history.shift();
		const prioritySong = this.rewoundSongs.shift() ?? this.requests.shift();
		if (prioritySong === undefined) return this.rotation.takeNext();
		this.rotation.markPlayed(prioritySong);
		return prioritySong;
	}

	/** Returns the last song of the history, and makes `currentSong` the next song after it. */
	takePrevious(currentSong: Song): Song | undefined {
		const song = this.history.pop();
		if (song !== undefined) this.rewoundSongs.unshift(currentSong);
		return song;
	}
}
