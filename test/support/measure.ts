// Measures real time and memory, for benchmarks.

const BALLAST_BYTES = 400 * 1024 * 1024;

let ballast: buffer | undefined;

/** Returns the seconds of each run of each workload. Runs are interleaved, so that machine load affects all alike. */
export function measureInterleaved(runCount: number, workloads: Array<() => void>): number[][] {
	const times = workloads.map((): number[] => []);
	for (const _ of $range(1, runCount)) {
		workloads.forEach((run, index) => {
			const startedAt = os.clock();
			run();
			times[index].push(os.clock() - startedAt);
		});
	}
	return times;
}

/** Returns the minimum time of `runCount` runs, for each workload. */
export function measureFastest(runCount: number, workloads: Array<() => void>): number[] {
	return measureInterleaved(runCount, workloads).map((times) => math.min(...times));
}

export function getMedian(values: number[]): number {
	return [...values].sort()[values.size().idiv(2)];
}

/** Allocates a megabyte of garbage. If the heap grows by less, the garbage collector is sweeping now. */
function isCollecting(): boolean {
	const before = gcinfo();
	for (const _ of $range(1, 1024)) buffer.create(1000);
	return gcinfo() - before < 980;
}

/**
 * Returns the kilobytes that `workload` allocates. The garbage collector cannot be stopped, so a large heap makes it run
 * rarely, and only runs during which it was idle are counted.
 */
export function measureAllocatedKilobytes(runCount: number, workload: () => void): number {
	ballast ??= buffer.create(BALLAST_BYTES);
	const results: number[] = [];
	while (results.size() < runCount) {
		if (isCollecting()) continue;
		const before = gcinfo();
		workload();
		const allocated = gcinfo() - before;
		if (allocated >= 0 && !isCollecting()) results.push(allocated);
	}
	// A stack that the collector shrank grows again in a single run. The median excludes that run.
	return getMedian(results);
}
