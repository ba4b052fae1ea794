// The cues that this server has received. It releases each one once, in stored order, whatever the order of their arrival.
import { getServerTime } from "../../../../core/clock";
import { LiveCue, MAX_CUE_DELAY_SECONDS } from "../../cues";
import { getUnexpiredCues, StoredCue } from "./command-log";

/** Less than the spacing of two cues, and more than the rounding error of a time in JSON. */
const EPSILON_SECONDS = 1e-4;

export class CueBuffer {
	/** The cues that have not expired, sorted by `at`. */
	cues: readonly StoredCue[] = [];
	/** The latest `at` that this server knows of, even if it lacks that cue. */
	latestAt = 0;
	/** Each cue up to this server time has been released, or was due before this server began to listen. */
	private releasedThroughAt = getServerTime() - 2 * EPSILON_SECONDS;

	constructor(private readonly onCuesReleased: (cues: readonly LiveCue[]) => void) {}

	/** `latestAt` is the time of the latest cue that the source of `cues` knows of. */
	addCues(cues: readonly StoredCue[], latestAt = 0): void {
		const now = getServerTime();
		const newCues = getUnexpiredCues(cues, now).filter((cue) => !this.cues.some(({ id }) => id === cue.id));
		this.cues = [...getUnexpiredCues(this.cues, now), ...newCues].sort((a, b) => a.at < b.at);
		this.latestAt = math.max(this.latestAt, latestAt, this.cues[this.cues.size() - 1]?.at ?? 0);
		const releasedCues: LiveCue[] = [];
		for (const { id, at, name, data, previousAt = 0 } of this.cues) {
			if (this.isCompleteThrough(at)) continue;
			if (!this.isCompleteThrough(previousAt)) break;
			releasedCues.push({ id, at, name, data });
			this.releasedThroughAt = at;
		}
		if (!releasedCues.isEmpty()) this.onCuesReleased(releasedCues);
	}

	/** Returns whether no cue up to the server time `at` remains to be released. */
	isCompleteThrough(at: number): boolean {
		return at <= math.max(this.releasedThroughAt + EPSILON_SECONDS, getServerTime() - MAX_CUE_DELAY_SECONDS);
	}
}
