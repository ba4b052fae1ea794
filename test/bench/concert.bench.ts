// Measures the framework's per-frame overhead beyond the unavoidable writes and calls. docs/reference/performance.md explains
// each metric.
import { measureAllocatedKilobytes, getMedian, measureInterleaved } from "../support/measure";
import { BenchmarkReport } from "../support/report";
import { createSubject, Workload } from "./concert/fixture";

const CURRENT_MODEL_PATH = "build/Showrunner.rbxm";
const BASELINE_MODEL_PATH = "test/compatibility/Showrunner-ddb571b.rbxm";
const ROUND_COUNT = 150;

const WORKLOADS: Array<[workload: Workload, title: string, framesPerRound: number]> = [
	["firstSong", "the first song", 60],
	["secondSong", "the second song", 6],
	["distinctTweens", "1,000 tweens with distinct starts", 1],
	["distinctElasticTweens", "1,000 tweens with distinct starts, eased by the engine", 1],
	["sharedTweens", "1,000 tweens with one timing", 1],
];

const report = new BenchmarkReport(
	"Client frame time relative to a minimal loop (simulated, with real timings on this machine)",
);

for (const [workload, title, framesPerRound] of WORKLOADS) {
	const subjects = [
		createSubject(workload, CURRENT_MODEL_PATH),
		createSubject(workload),
		createSubject(workload, BASELINE_MODEL_PATH),
	];
	const countCalls = (): number[] => subjects.map(({ client }) => client.get<number>("return _G.cues.calls"));
	const initialCallCounts = countCalls();
	const [currentTimes, bareLoopTimes, baselineTimes] = measureInterleaved(
		ROUND_COUNT,
		subjects.map(
			({ playFrames }) =>
				() =>
					playFrames(framesPerRound),
		),
	);
	const [currentCallCount, bareLoopCallCount] = countCalls().map(
		(callCount, index) => callCount - initialCallCounts[index],
	);
	assert(
		math.abs(currentCallCount - bareLoopCallCount) <= 0.01 * bareLoopCallCount,
		`${title}: ${currentCallCount} calls, but the minimal loop made ${bareLoopCallCount}`,
	);

	report.printMetric(`${title}: frame time in microseconds`, (getMedian(currentTimes) / framesPerRound) * 1e6);
	report.checkAtMost(
		"  relative to the minimal loop",
		getMedian(currentTimes.map((time, round) => time / bareLoopTimes[round])),
		1.1,
	);
	report.printMetric(
		"  frame time of release 0.1.0, relative to the current one",
		getMedian(currentTimes.map((time, round) => baselineTimes[round] / time)),
	);
}

const tweenSubject = createSubject("distinctTweens", CURRENT_MODEL_PATH);
report.checkAtMost(
	"kilobytes allocated by 100 frames of 1,000 number tweens",
	measureAllocatedKilobytes(3, () => tweenSubject.playFrames(100)),
	0,
);
report.finish();
