// The page's entry point. The findings and the timeline are rendered first, and remain if the replay fails.
import { watchUrlHash } from "./url-hash";
import { readReplay, readReport } from "./embedded-data";
import { createDiv, createElement } from "./dom";
import { createSceneMetricsPanel } from "./panels/scene-metrics";
import { createFindingsPanel } from "./panels/findings";
import { createHeader } from "./panels/header";
import { createNotesPanel } from "./panels/notes";
import { createTimelinePanel } from "./panels/timeline";
import { ViewStore } from "./view-store";
import { createPlaybackControls } from "./view/playback-controls";
import { ReplayViewer } from "./view/viewer";

const report = readReport();
const store = new ViewStore(report);
const viewer = new ReplayViewer(store);
const replayPanel = createElement(
	"section",
	{ className: "panel replay", ariaLabel: "Replay" },
	viewer.root,
	createPlaybackControls(store),
);

document.title = `${report.title} · Showrunner`;
document.body.append(
	createHeader(report),
	createElement(
		"main",
		{ className: report.findings.length + report.scenes.length === 0 ? "no-sidebar" : "" },
		createDiv("column", replayPanel, createTimelinePanel(store), createNotesPanel(report)),
		createDiv("column aside", createFindingsPanel(store, replayPanel), createSceneMetricsPanel(report.scenes)),
	),
);

readReplay()
	.then((replay) => {
		for (const { userId, name } of replay.recordings) store.playerNames.set(userId, name);
		watchUrlHash(store);
		viewer.loadReplay(replay);
	})
	.catch((cause: unknown) => viewer.showError(`The replay could not be shown (${String(cause)}).`));
