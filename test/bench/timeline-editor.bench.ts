// Measures how the timeline editor's cost grows with the track count. docs/guides/timeline-editor.md explains each metric.
import { BenchmarkReport } from "../support/report";
import { createPart } from "../support/scenes";
import { TimelineEditorDriver } from "../support/timeline-editor";
import { createStoredCFrame, createPropertyTrack, createStoredTarget } from "../support/timelines";

const KEYS_PER_TRACK = 50;
const MOVING_TRACK_COUNT = 10;
const SCENE_LENGTH_SECONDS = 100;
const DRAG_STEP_COUNT = 12;
const ROUND_COUNT = 10;
const FRAME_SECONDS = 1 / 60;

/**
 * The first MOVING_TRACK_COUNT tracks span the whole scene. The others have the same key count, and end at its
 * midpoint.
 */
function openEditor(trackCount: number): TimelineEditorDriver {
	const names = table.create(trackCount, 0).map((_, index) => `Prop ${index + 1}`);
	const tracks = names.map((name, trackIndex) => {
		const keyIntervalSeconds =
			(trackIndex < MOVING_TRACK_COUNT ? SCENE_LENGTH_SECONDS : SCENE_LENGTH_SECONDS / 2) / KEYS_PER_TRACK;
		const keys = table
			.create(KEYS_PER_TRACK, 0)
			.map((_, keyIndex): [number, unknown] => [
				keyIndex * keyIntervalSeconds,
				createStoredCFrame(keyIndex, trackIndex),
			]);
		return {
			...createPropertyTrack("Client", "CFrame", "CFrame", ...keys),
			target: createStoredTarget(`Client.${name}`, "Part", name),
		};
	});
	const clientItems = names.map((name) => ({ ...createPart(name), attributes: { TimelineId: name } }));
	const editor = new TimelineEditorDriver({ length: SCENE_LENGTH_SECONDS, client: clientItems, tracks });
	editor.getWidget().resize(1400, 480);
	return editor;
}

const report = new BenchmarkReport("Timeline editor");
const editors = [20, 200].map(openEditor);

/**
 * Returns each editor's mean script time per drag step, using each step's minimum. The editors are measured
 * alternately.
 */
function measureDragSteps(rowLabel: string, startTime: number): number[] {
	const stepSeconds = editors.map(() => table.create(DRAG_STEP_COUNT, math.huge));
	const [x, y] = [editors[0].getTimeX(startTime), editors[0].getRowY(rowLabel)];
	for (const editor of editors) editor.getWidget().press(x, y);
	for (const iteration of $range(1, ROUND_COUNT * DRAG_STEP_COUNT)) {
		const step = iteration % DRAG_STEP_COUNT;
		editors.forEach((editor, index) => {
			editor.getWidget().moveTo(x + 20 + 23 * math.abs(step - DRAG_STEP_COUNT / 2), y);
			editor.studio.profile();
			editor.universe.advance(2 * FRAME_SECONDS);
			stepSeconds[index][step] = math.min(stepSeconds[index][step], editor.studio.profile().longestFrame);
		});
	}
	for (const editor of editors) editor.getWidget().release();
	return stepSeconds.map((steps) => steps.reduce((sum, seconds) => sum + seconds) / DRAG_STEP_COUNT);
}

const [smallInstanceCount, largeInstanceCount] = editors.map((editor) =>
	editor.getWidget().gui.GetDescendants().size(),
);
const [smallScrubSeconds, largeScrubSeconds] = measureDragSteps("Ruler", 60);
const [smallDragSeconds, largeDragSeconds] = measureDragSteps("CFrame", 60);
for (const editor of editors) {
	assert(editor.studio.undoSteps().join() === "Move Keys");
	editor.expectNoErrorsOrWarnings();
}
let minEditSeconds = math.huge;
for (const _ of $range(1, ROUND_COUNT)) {
	editors[1].studio.profile();
	editors[1].studio.trigger("Timeline: Nudge Later");
	minEditSeconds = math.min(minEditSeconds, editors[1].studio.profile().longestFrame);
}

report.printMetric("GUI instances with 200 tracks and 10,000 keys", largeInstanceCount);
report.checkAtMost("GUI instances with 200 tracks, relative to 20", largeInstanceCount / smallInstanceCount, 1);
report.printMetric("scrub step time with 200 tracks, in milliseconds", largeScrubSeconds * 1000);
report.checkAtMost("scrub step time with 200 tracks, relative to 20", largeScrubSeconds / smallScrubSeconds, 2);
report.printMetric("drag step time with 200 tracks, in milliseconds", largeDragSeconds * 1000);
report.checkAtMost("drag step time with 200 tracks, relative to 20", largeDragSeconds / smallDragSeconds, 2);
report.printMetric("the longest frame of an edit with 200 tracks, in milliseconds", minEditSeconds * 1000);
report.finish();
