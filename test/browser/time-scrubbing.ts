// Measures the page's code on two reports, without rendering, for test/bench/report.bench.ts. Prints milliseconds as JSON.
import fs from "node:fs";
import { inflateSync } from "node:zlib";

import { PerspectiveCamera } from "three";

import { ReplayScene } from "../../rehearsal/page/rendering/replay-scene.ts";
import type { Replay } from "../../rehearsal/report/format.ts";

const ATTEMPT_COUNT = 15;
const STEP_COUNT = 100;

function readReplay(file: string): Replay {
	const [, encodedReplay] = /<script id="replay"[^>]*>([^<]*)/.exec(fs.readFileSync(file, "utf8"))!;
	return JSON.parse(inflateSync(Buffer.from(encodedReplay, "base64")).toString()) as Replay;
}

function measureMilliseconds(callback: () => void): number {
	const startedAt = performance.now();
	callback();
	return performance.now() - startedAt;
}

const camera = new PerspectiveCamera();
const cases = process.argv.slice(2).map((file) => ({ replay: readReplay(file), build: Infinity, step: Infinity }));
for (let attempt = 0; attempt < ATTEMPT_COUNT; attempt++) {
	for (const benchmarkCase of cases) {
		const replayScene = new ReplayScene(benchmarkCase.replay, benchmarkCase.replay.recordings[0]);
		const seekTo = (sceneTime: number): void => {
			replayScene.seekTo(sceneTime);
			replayScene.updateForCamera(camera);
		};
		// Each step seeks by more than a second, in either direction.
		const runSeekSteps = (): void => {
			for (let step = 0; step < STEP_COUNT; step++) seekTo(1 + ((step * 1.37) % 4));
		};
		benchmarkCase.build = Math.min(
			benchmarkCase.build,
			measureMilliseconds(() => seekTo(1)),
		);
		benchmarkCase.step = Math.min(benchmarkCase.step, measureMilliseconds(runSeekSteps) / STEP_COUNT);
	}
}
console.log(JSON.stringify(cases.map(({ build, step }) => ({ build, step }))));
