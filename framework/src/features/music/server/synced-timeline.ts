// The timeline of a synced playlist. It depends only on the songs and the Unix time, so servers agree without communicating.
import { createShuffledCopy, Song, TrackSpacing, TrackPlayback } from "../song";
import { TimelineWindow, UP_NEXT_COUNT } from "./playback-state";

function getRoundOrder(songs: readonly Song[], round: number, isShuffled: boolean): readonly Song[] {
	// Two songs can avoid an immediate repeat only by alternating.
	if (!isShuffled || songs.size() < 3) return songs;
	const order = createShuffledCopy(songs, new Random(round));
	// The swap never moves a round's last song, so each round depends only on the shuffle of the previous one.
	const previousRoundLastSong = createShuffledCopy(songs, new Random(round - 1)).pop()!;
	if (order[0].soundId === previousRoundLastSong.soundId) [order[0], order[1]] = [order[1], order[0]];
	return order;
}

/** Every song must have a `length`. */
export function computeSyncedTimeline(
	songs: readonly Song[],
	{ gap, crossfade }: TrackSpacing,
	isShuffled: boolean,
	now: number,
): TimelineWindow {
	const songCount = songs.size();
	if (songCount === 0) return { playbacks: [], upNext: [], nextChangeTime: math.huge };
	// All transitions use the same overlap, so that every round has the same duration.
	const fadeInSeconds = songs.reduce((minimum, { length }) => math.min(minimum, length! / 2), crossfade);
	const getSecondsUntilNext = ({ length }: Song): number => length! + gap - fadeInSeconds;
	const roundSeconds = songs.reduce((sum, song) => sum + getSecondsUntilNext(song), 0);
	const currentRound = math.floor(now / roundSeconds);

	const playbacks: TrackPlayback[] = [];
	for (const round of $range(currentRound - 1, currentRound + math.ceil((UP_NEXT_COUNT + 1) / songCount))) {
		let startsAt = round * roundSeconds;
		getRoundOrder(songs, round, isShuffled).forEach((song, index) => {
			playbacks.push({ playbackId: round * songCount + index, song, startsAt, fadeInSeconds });
			startsAt += getSecondsUntilNext(song);
		});
	}
	const nextIndex = playbacks.findIndex(({ startsAt }) => startsAt > now);
	return {
		playbacks: playbacks.move(math.max(0, nextIndex - 2), nextIndex, 0, []),
		current: playbacks[nextIndex - 1],
		upNext: playbacks
			.move(nextIndex, nextIndex + UP_NEXT_COUNT - 1, 0, [] as TrackPlayback[])
			.map(({ song }) => song),
		nextChangeTime: playbacks[nextIndex].startsAt,
	};
}
