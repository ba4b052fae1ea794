// A long-running playlist, shared by the soak test and by its short version among the specs.
import type { ResourceCounts } from "../../rehearsal/simulator/api/machine";
import { getPlayingSounds, MusicSetup, playMusic } from "./music";

export interface MusicSoakResult {
	/** The final counts minus the maximums of the baseline period, summed over the server and the client. */
	growth: Pick<ResourceCounts, "instances" | "threads" | "connections">;
	/** The largest difference between the client's position and the position computed from the lengths and gaps. */
	maxDriftSeconds: number;
	playedTrackCount: number;
	errorCount: number;
}

const RESOURCE_NAMES = ["instances", "threads", "connections"] as const;
const GAP_SECONDS = 0.37;

/** Plays three tracks of about `trackSeconds` and one that fails to load, while visitors join, vote and leave. */
export function runMusicSoak(durationSeconds: number, baselineSeconds: number, trackSeconds: number): MusicSoakResult {
	const lengths = [1.013, 0.871, 1.107].map((factor) => factor * trackSeconds);
	const assets: MusicSetup["assets"] = { 4: { fails: true } };
	lengths.forEach((length, index) => (assets[index + 1] = { length }));
	const [place, [client]] = playMusic(
		`tracks = { 1, 2, 4, 3 }, gap = ${GAP_SECONDS}, voteSkip = 1, commands = true`,
		{
			assets,
			clients: [0.1],
		},
	);
	const startTime = place.universe.now();
	const roundSeconds = lengths.reduce((sum, length) => sum + length + GAP_SECONDS, 0);
	const machines = [place.server.machine, client.machine];
	const baselineMaximums = machines.map(() => ({ instances: 0, threads: 0, connections: 0 }));
	let maxDriftSeconds = 0;

	for (let visitorId = 1000; place.universe.now() - startTime < durationSeconds; visitorId++) {
		const guest = place.server.machine.join(visitorId, { client: false });
		guest.say("/voteskip");
		place.advance(0.5);
		guest.leave();
		place.advance(baselineSeconds / 10 - 0.5);

		const elapsedSeconds = place.universe.now() - startTime;
		let [index, position] = [0, elapsedSeconds % roundSeconds];
		while (position >= lengths[index] + GAP_SECONDS) position -= lengths[index++] + GAP_SECONDS;
		if (position > 0.1 && position < lengths[index] - 0.1) {
			const sound = getPlayingSounds(client).find(({ id }) => id === index + 1);
			maxDriftSeconds = math.max(maxDriftSeconds, math.abs((sound?.position ?? math.huge) - position));
		}
		if (elapsedSeconds > baselineSeconds) continue;
		machines.forEach((machine, machineIndex) => {
			const census = machine.census();
			for (const resourceName of RESOURCE_NAMES)
				baselineMaximums[machineIndex][resourceName] = math.max(
					baselineMaximums[machineIndex][resourceName],
					census[resourceName],
				);
		});
	}

	const growth = { instances: 0, threads: 0, connections: 0 };
	machines.forEach((machine, machineIndex) => {
		for (const resourceName of RESOURCE_NAMES)
			growth[resourceName] += math.max(
				0,
				machine.census()[resourceName] - baselineMaximums[machineIndex][resourceName],
			);
	});
	return {
		growth,
		maxDriftSeconds,
		playedTrackCount: place.server.log.size(),
		errorCount: place.universe.errors.size(),
	};
}
