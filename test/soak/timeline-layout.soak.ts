// Renders each state of the timeline editor to out/pictures, in both themes and two widths, and checks its text layout.
import { drawGui, findTextProblems } from "../../rehearsal/preview";
import { fs, host } from "../../rehearsal/simulator/host/lune";
import { BenchmarkReport } from "../support/report";
import { createPart, createRig } from "../support/scenes";
import { TimelineEditorDriver } from "../support/timeline-editor";
import { createStoredCFrame, createPropertyTrack, createStoredTarget } from "../support/timelines";

const OUTPUT_DIRECTORY = `${host.root}/out/pictures`;
const WIDGET_HEIGHT = 480;
/** Tall enough for every row, because a partially scrolled row is clipped by design. */
const FULL_HEIGHT = 760;
const CLIPPED_KEY_PATTERN = "%(Key%d+%) is cut off$";
const VARIANTS = [
	["Dark", 600],
	["Light", 600],
	["Light", 1400],
	["Dark", 1400],
] as const;

const ENVIRONMENT_ITEMS = [
	createPart("Curtain"),
	createPart("Lamp", { className: "SpotLight" }),
	createPart("Cannon", { className: "ParticleEmitter" }),
	createRig("Singer"),
];
const TRACKS = [
	{ kind: "Audio", name: "Overture", keys: [{ time: 1, soundId: "1838673350", duration: 17 }] },
	{
		...createPropertyTrack(
			"Camera",
			"CFrame",
			"CFrame",
			[0, createStoredCFrame(0, 40), "Smooth"],
			[5, createStoredCFrame(20), "Smooth"],
			[9, createStoredCFrame(5), "Hold"],
			[12, createStoredCFrame(9)],
			[16, createStoredCFrame(2)],
		),
	},
	{
		kind: "Captions",
		keys: [
			{ time: 2, duration: 4, text: "Good evening!" },
			{ time: 8, duration: 6, text: "Please welcome tonight's singer" },
		],
	},
	{
		kind: "Events",
		keys: [
			{ time: 12, name: "Confetti", data: { colour: "gold" } },
			{ time: 17, name: "OpenDoors" },
		],
	},
	createPropertyTrack("Lighting", "ClockTime", "number", [0, 17], [8, 21]),
	{
		kind: "Bursts",
		target: createStoredTarget("Client.Cannon"),
		keys: [12, 14, 16].map((time) => ({ time, count: 80 })),
	},
	createPropertyTrack(
		"Client.Curtain",
		"CFrame",
		"CFrame",
		[4, createStoredCFrame(0), "Elastic Out"],
		[8, createStoredCFrame(0, 30)],
		[17, createStoredCFrame(0, 30), "Sine InOut"],
		[19, createStoredCFrame(0)],
	),
	createPropertyTrack("Client.Curtain", "Color", "Color3", [4, [120, 10, 30]], [8, [240, 190, 60]]),
	{
		...createPropertyTrack(
			"Client.Lamp.SpotLight",
			"Brightness",
			"number",
			[8, 0],
			[8.1, 9],
			[8.2, 0],
			[8.3, 9],
			[11, 2],
		),
		muted: true,
	},
	{
		kind: "Animation",
		target: createStoredTarget("Client.Singer"),
		keys: [{ time: 8, duration: 9, animationId: "507771019", looped: true }],
	},
];

const editor = new TimelineEditorDriver({ length: 20, client: ENVIRONMENT_ITEMS, tracks: TRACKS });
const { studio } = editor;
const widget = editor.getWidget();
const problems: string[] = [];
let imageCount = 0;

/** `beginGesture` runs again for each variant, and its gesture is cancelled after the image is rendered. */
function captureState(stateName: string, beginGesture?: () => void): void {
	for (const [theme, width] of VARIANTS) {
		studio.setTheme(theme);
		widget.resize(width, FULL_HEIGHT);
		for (const problem of findTextProblems(widget.gui, width, FULL_HEIGHT))
			if (problem.find(CLIPPED_KEY_PATTERN)[0] === undefined)
				problems.push(`${stateName} at ${width} px: ${problem}`);
		widget.resize(width, WIDGET_HEIGHT);
		beginGesture?.();
		fs.writeFile(
			`${OUTPUT_DIRECTORY}/timeline-${stateName}-${theme.lower()}-${width}.svg`,
			drawGui(widget.gui, width, WIDGET_HEIGHT),
		);
		imageCount++;
		if (beginGesture !== undefined) widget.blur();
	}
}

function clickRow(row: string, time: number): void {
	widget.click(editor.getTimeX(time), editor.getRowY(row));
}

function beginDrag(fromRow: string, fromTime: number, toRow: string, toTime: number): void {
	widget.press(editor.getTimeX(fromTime), editor.getRowY(fromRow));
	widget.moveTo(editor.getTimeX(toTime), editor.getRowY(toRow));
	editor.universe.advance(0.1);
}

fs.writeDir(OUTPUT_DIRECTORY);
editor.seek(6.5);
captureState("show");
captureState("box", () => beginDrag("Captions", 18.5, "Bursts", 11));
studio.enter("Tempo", "120");
clickRow("Curtain", 4);
captureState("keys");
widget.click(editor.getTimeX(4), editor.getRowY("Curtain") + 24);
captureState("ease");
captureState("drag", () => beginDrag("ClockTime", 8, "ClockTime", 10));
clickRow("Events", 12);
captureState("event");
clickRow("Camera", 5);
captureState("camera");
editor.clickOn("CFrame");
captureState("track");
widget.resize(1400, FULL_HEIGHT);
clickRow("Animation", 10);
captureState("animation");
clickRow("Overture", 9);
widget.drag(editor.getTimeX(4), editor.getRowY(), editor.getTimeX(12), editor.getRowY(), { shift: true });
captureState("clip");
widget.wheel(editor.getTimeX(2), editor.getRowY(), 4);
captureState("zoomed");
widget.key("F");
editor.clickOn("Color");
editor.runAndRefresh(`findInPreview("Curtain").Color = Color3.new()`);
captureState("unkeyed");
editor.seek(3);
captureState("reverted");
studio.click("Dismiss");
editor.clickOn("Add Track");
captureState("menu");
studio.click("Property...");
captureState("properties");
widget.key("Escape");
widget.key("Escape");
studio.click("Load Client", "Opening");
captureState("suspended");
studio.click("Resume Preview");

editor.runAndRefresh(`findInScene("Curtain").Parent = nil; findInScene("Singer").Name = "Lead Singer"`);
studio.offerFile("talk.srt", "1\n00:00:01,000 --> 00:00:02,000\nHello\n\n2\n00:00:xx --> 00:00:04,000\nLost\n");
studio.click("Import Captions");
captureState("import");
studio.click("Done");
captureState("unbound");
editor.runAndRefresh(`scene.Timeline.Track1.Value = "{"`);
captureState("read-only");
editor.runAndRefresh(`scene.Timeline:Destroy(); selectObjects()`);
studio.click("Add Key");
captureState("empty");
editor.runAndRefresh(`scene.Parent = nil`);
captureState("removed");
editor.expectNoErrorsOrWarnings();

const report = new BenchmarkReport("Timeline editor layout");
for (const problem of problems) print(`  ${problem}`);
report.printMetric("images in out/pictures", imageCount);
report.checkAtMost("labels that overlap or are clipped", problems.size(), 0);
report.finish();
