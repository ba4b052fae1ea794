// The timing data that the server replicates. Each side derives scene time from it and the shared server clock.

/** Scene times are differences of Unix timestamps, so two equal times may differ by this much. */
export const TIME_TOLERANCE_SECONDS = 1e-4;

export interface SceneTiming {
	/** The server time at which this timing takes effect. */
	at: number;
	/** The server time that corresponds to scene time 0. */
	origin: number;
	/** The scene time at which playback is paused, or nil if it is running. */
	pausedAt?: number;
}

export interface ClockSegment extends SceneTiming {
	/** Identifies the LoadedScene. A new id rebuilds the environment. */
	loadId: number;
	/** Identifies the run of the scene's cues. A new id is a seek. */
	runId: number;
	/** The scene's length in seconds. */
	length: number;
}

export interface PlaybackSchedule {
	/** Sorted by `at`: the current segment, followed by future ones. */
	segments: ClockSegment[];
	/** How many seconds before a scene's end the ending warning fires. */
	warningTime: number;
	/** All scenes with a load id up to this one have been unloaded. */
	lastUnloadedId: number;
}

/** Returns the scene time at `serverTime`. It is negative before the scene starts. */
export function getSceneTime(timing: SceneTiming, serverTime: number): number {
	return timing.pausedAt ?? serverTime - timing.origin;
}

/** Returns a timing under which the scene time is `time` at the server time `effectiveTime`. */
export function createSceneTiming(time: number, effectiveTime: number, isPaused: boolean): SceneTiming {
	return { at: effectiveTime, origin: effectiveTime - time, pausedAt: isPaused ? time : undefined };
}
