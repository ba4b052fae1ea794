// Measures the position difference between clients of a playlist under skips, seeks, pauses, slow loads and late joins.
import { FRAME_SECONDS } from "../../rehearsal/simulator/runtime/settings";
import { getPlayingSounds, MusicSetup, playMusic } from "../support/music";
import { BenchmarkReport } from "../support/report";
import { SWITCH_SETS } from "../support/scenes";

const CLIENT_COUNT = 10;
const STEP_COUNT = 200;
const ACTIONS = ["skip()", "previous()", "seek(3)", "pause() task.wait(0.3) _G.playlist:resume()"];

const report = new BenchmarkReport(`${CLIENT_COUNT} clients of one playlist, with 20 to 300 ms of latency (simulated)`);
for (const switches of SWITCH_SETS) {
	const random = { state: 7 };
	const getRandomIndex = (count: number): number => (random.state = (random.state * 16807) % 2147483647) % count;
	const assets: MusicSetup["assets"] = {};
	for (const id of $range(1, 5)) assets[id] = { length: 10, loadTime: id };
	const tracks = [1, 2, 3, 4, 5].map((id) => `{ id = ${id}, length = 10 }`).join();
	const [place, clients] = playMusic(`tracks = { ${tracks} }, shuffle = true, crossfade = 2`, { switches, assets });
	let [maxDifferenceSeconds, comparisonCount] = [0, 0];
	for (const step of $range(0, STEP_COUNT - 1)) {
		if (step % (STEP_COUNT / CLIENT_COUNT) === 0)
			clients.push(place.join(0.02 + (0.28 * clients.size()) / (CLIENT_COUNT - 1)));
		if (getRandomIndex(5) === 0) place.server.start(`_G.playlist:${ACTIONS[getRandomIndex(ACTIONS.size())]}`);
		place.advance(1);
		const firstPositionById = new Map<number, number>();
		for (const client of clients) {
			for (const { id, position } of getPlayingSounds(client)) {
				if (firstPositionById.has(id)) comparisonCount++;
				else firstPositionById.set(id, position);
				maxDifferenceSeconds = math.max(maxDifferenceSeconds, math.abs(position - firstPositionById.get(id)!));
			}
		}
	}
	report.checkAtLeast(`positions compared, with serverSounds = ${switches.serverSounds}`, comparisonCount, 500);
	report.checkAtMost("  largest difference, in ms", maxDifferenceSeconds * 1000, math.floor(FRAME_SECONDS * 1000));
}
report.finish();
