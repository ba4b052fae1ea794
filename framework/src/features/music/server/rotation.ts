// The order of a playlist's own songs. Each plays once per round, and a shuffle never plays the same audio twice in a row.
import { createShuffledCopy, Song } from "../song";

/** Reorders `songs` so that no two adjacent ones have the same audio, where that is possible. */
function separateDuplicates(songs: Song[], previousSoundId: string | undefined): Song[] {
	const result: Song[] = [];
	const deferredSongs: Song[] = [];
	const canInsert = (song: Song, index: number): boolean =>
		(index === 0 ? previousSoundId : result[index - 1].soundId) !== song.soundId &&
		result[index]?.soundId !== song.soundId;
	for (const song of songs) {
		deferredSongs.push(song);
		// Every deferred song has the same audio as the last inserted one, so it fits after any different song.
		for (
			let index = deferredSongs.size() - 1;
			index >= 0 && canInsert(deferredSongs[index], result.size());
			index--
		)
			result.push(deferredSongs.pop()!);
	}
	for (const song of deferredSongs) {
		let index = 0;
		while (index < result.size() && !canInsert(song, index)) index++;
		result.insert(index, song);
	}
	return result;
}

export class Rotation {
	/** Whether another round follows the current one. */
	isRepeating = true;
	private songs: readonly Song[] = [];
	/** The keys of the songs that have played in this round. */
	private readonly playedKeys = new Set<string>();
	private remainingSongs: Song[] = [];
	/** The order of the next round, which is computed on first use. */
	private nextRoundSongs?: Song[];
	private lastSoundId?: string;

	constructor(
		private isShuffled: boolean,
		private readonly random: Random,
	) {}

	/** Retained songs keep their order. New songs play in the current round. */
	setSongs(songs: readonly Song[]): void {
		if (songs.size() === this.songs.size() && songs.every((song, index) => song === this.songs[index])) return;
		const songsByKey = new Map(songs.map((song) => [song.key, song] as const));
		for (const key of this.playedKeys) if (!songsByKey.has(key)) this.playedKeys.delete(key);
		this.songs = songs;
		this.nextRoundSongs = undefined;
		if (!this.isShuffled) return this.reorderRemainingSongs();

		const remainingKeys = new Set(this.remainingSongs.map(({ key }) => key));
		const orderedSongs = this.remainingSongs.mapFiltered(({ key }) => songsByKey.get(key));
		for (const song of songs) {
			if (!remainingKeys.has(song.key) && !this.playedKeys.has(song.key))
				orderedSongs.insert(this.random.NextInteger(0, orderedSongs.size()), song);
		}
		this.remainingSongs = separateDuplicates(orderedSongs, this.lastSoundId);
	}

	setShuffled(isShuffled: boolean): void {
		this.isShuffled = isShuffled;
		this.reorderRemainingSongs();
	}

	restart(): void {
		this.playedKeys.clear();
		this.reorderRemainingSongs();
	}

	/** Returns whether the final round has ended. */
	isFinished(): boolean {
		return !this.isRepeating && this.remainingSongs.isEmpty() && !this.playedKeys.isEmpty();
	}

	/** Returns up to `count` upcoming songs, from this round and the next. */
	peekSongs(count: number): Song[] {
		const upcomingSongs = this.remainingSongs.move(0, count - 1, 0, [] as Song[]);
		return upcomingSongs.size() < count && this.isRepeating
			? this.getNextRound().move(0, count - upcomingSongs.size() - 1, upcomingSongs.size(), upcomingSongs)
			: upcomingSongs;
	}

	takeNext(): Song | undefined {
		if (this.remainingSongs.isEmpty() && this.isRepeating) {
			this.remainingSongs = this.getNextRound();
			this.nextRoundSongs = undefined;
			this.playedKeys.clear();
		}
		const song = this.remainingSongs.shift();
		if (song === undefined) return undefined;
		this.playedKeys.add(song.key);
		this.lastSoundId = song.soundId;
		return song;
	}

	/** Records that a song played out of order, so that it does not play again in this round. */
	markPlayed({ key, soundId }: Song): void {
		const index = this.remainingSongs.findIndex((song) => song.key === key);
		if (index >= 0) this.playedKeys.add(this.remainingSongs.remove(index)!.key);
		this.lastSoundId = soundId;
		this.nextRoundSongs = undefined;
		if (this.isShuffled) this.remainingSongs = separateDuplicates(this.remainingSongs, soundId);
	}

	private orderSongs(songs: readonly Song[], previousSoundId: string | undefined): Song[] {
		return this.isShuffled
			? separateDuplicates(createShuffledCopy(songs, this.random), previousSoundId)
			: [...songs];
	}

	private reorderRemainingSongs(): void {
		this.remainingSongs = this.orderSongs(
			this.songs.filter(({ key }) => !this.playedKeys.has(key)),
			this.lastSoundId,
		);
		this.nextRoundSongs = undefined;
	}

	private getNextRound(): Song[] {
		return (this.nextRoundSongs ??= this.orderSongs(
			this.songs,
			this.remainingSongs[this.remainingSongs.size() - 1]?.soundId ?? this.lastSoundId,
		));
	}
}
