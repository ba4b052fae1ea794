// The transport controls: skip, previous, pause, resume and seek.
import { getServerTime } from "../../../core/clock";
import type { TrackPlayback } from "../song";
import type { TransportOutcome, TransportRefusal } from "../types";
import type { PlaylistRunner } from "./playlist-runner";

function applyControl(
	runner: PlaylistRunner,
	applyChange: (current: TrackPlayback, now: number) => TransportRefusal | void,
): TransportOutcome {
	if (runner.settings.synced) return { ok: false, reason: "Synced" };
	runner.getSnapshot();
	const { current } = runner.playback;
	const reason =
		current === undefined ? "NotPlaying" : (applyChange(current, getServerTime()) as TransportRefusal | undefined);
	if (reason !== undefined) return { ok: false, reason };
	runner.refresh();
	return { ok: true };
}

export function skipTrack(runner: PlaylistRunner): TransportOutcome {
	return applyControl(runner, ({ song }, now) => runner.playback.switchTo(runner.queue.takeNext(song), now));
}

export function playPreviousTrack(runner: PlaylistRunner): TransportOutcome {
	return applyControl(runner, (current, now) => {
		const song = runner.queue.takePrevious(current.song);
		return song === undefined ? "NoPrevious" : runner.playback.switchTo(song, now);
	});
}

export function pausePlayback(runner: PlaylistRunner): TransportOutcome {
	return applyControl(runner, (_, now) => {
		runner.playback.pausedAt ??= now;
	});
}

export function resumePlayback(runner: PlaylistRunner): TransportOutcome {
	return applyControl(runner, (_, now) => runner.playback.resume(now));
}

export function seekPlayback(runner: PlaylistRunner, seconds: number): TransportOutcome {
	return applyControl(runner, (current, now) =>
		seconds >= 0 && seconds < runner.library.resolveTrack(current.song).length
			? runner.playback.seek(current, seconds, now)
			: "OutOfRange",
	);
}
