import { expectDeepEqual } from "../../support/assertions";
import { compareWithUninterruptedPlayback } from "../../support/random-scenes";

// `npm run soak -- scene-determinism` runs seeds 1 to 200, of which CI runs 4 to 6 and 11 to 14.
// With the last four seeds, the snapshot is taken in the same frame in which a server animation starts.
const SEEDS = [1, 2, 3, 44, 56, 200, 340];
// These cover cues on each side. With the last, a track ends before a pause replicates.
const ADVERSE_SEEDS = [1, 12, 66];

export = () => {
	for (const seed of SEEDS) {
		it(`reaches the state of uninterrupted playback after seeks and late joins (seed ${seed})`, () =>
			expectDeepEqual(compareWithUninterruptedPlayback(seed), []));
	}
	for (const seed of ADVERSE_SEEDS) {
		it(`reaches the state of uninterrupted playback with adverse engine switches (seed ${seed})`, () =>
			expectDeepEqual(compareWithUninterruptedPlayback(seed, true), []));
	}
};
