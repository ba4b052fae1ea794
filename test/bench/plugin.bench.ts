// Measures how the Scene Manager's cost grows with the scene count. docs/guides/studio-plugin.md explains each metric.
import { measureFastest } from "../support/measure";
import { BenchmarkReport } from "../support/report";
import { SceneManagerDriver } from "../support/studio";

const report = new BenchmarkReport("Scene Manager");
const editors = [20, 200].map(
	(sceneCount) => new SceneManagerDriver(table.create(sceneCount, 0).map((_, index) => `Act ${index + 1}`)),
);

let sceneLength = 100;
const [smallEditSeconds, largeEditSeconds] = measureFastest(
	15,
	editors.map((editor) => () => {
		editor.evaluate(`scenes["Act 1"]:SetAttribute("TimeLength", ${++sceneLength})`);
		assert(editor.hasLabel(tostring(sceneLength)));
	}),
);
const [smallIdleSeconds, largeIdleSeconds] = measureFastest(
	15,
	editors.map((editor) => () => editor.universe.advance(10)),
);
const [smallInstanceCount, largeInstanceCount] = editors.map(({ studio }) => studio.widgets[0].GetDescendants().size());

report.printMetric("GUI instances with 200 scenes", largeInstanceCount);
report.checkAtMost("GUI instances with 200 scenes, relative to 20", largeInstanceCount / smallInstanceCount, 1);
report.printMetric("time to display an edit with 200 scenes, in milliseconds", largeEditSeconds * 1000);
report.checkAtMost("time to display an edit with 200 scenes, relative to 20", largeEditSeconds / smallEditSeconds, 12);
report.checkAtMost("idle frame time with 200 scenes, relative to 20", largeIdleSeconds / smallIdleSeconds, 1.5);
report.finish();
