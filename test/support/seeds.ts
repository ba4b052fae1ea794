// Selects the seeds of a soak test. `npm run soak` starts one process per core, and passes each its shard in SOAK_SHARD.
import { getEnvironmentVariable } from "./environment";

function readNumberPair(name: string, pattern: string, fallback: [number, number]): [number, number] {
	const text = getEnvironmentVariable(name);
	if (text === undefined) return fallback;
	const [first, second] = text.match(pattern);
	if (first === undefined) error(`${name} is "${text}". Expected a range such as SEEDS=1-30, or SOAK_SHARD=1/2.`, 0);
	return [tonumber(first)!, tonumber(second)!];
}

/** Returns this shard's part of the seeds 1 to `count`, or of the range in SEEDS. */
export function getSoakSeeds(count: number): number[] {
	const [first, last] = readNumberPair("SEEDS", "^(%d+)%-(%d+)$", [1, count]);
	const [shard, shardCount] = readNumberPair("SOAK_SHARD", "^(%d+)/(%d+)$", [1, 1]);
	const seeds: number[] = [];
	for (let seed = first + shard - 1; seed <= last; seed += shardCount) seeds.push(seed);
	return seeds;
}
