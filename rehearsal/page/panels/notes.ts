import type { ReportData } from "../../report/format";
import { createElement, createPanel } from "../dom";

const REPLAY_LIMITATIONS = [
	"Meshes and unions are drawn as boxes. Terrain is drawn as coarse blocks.",
	"Assets are not fetched: there are no textures, skyboxes, videos, sounds or animations. Avatars are placeholders, and particles are dots.",
	"Lighting is approximate, and only the sun casts shadows. Nothing falls or walks, because the simulator has no physics.",
	"Of a player's screen, only the captions and a timeline's cover, letterbox and vignette are shown. Until a script takes the camera, it stands behind their character.",
];
const KEYBOARD_SHORTCUTS = [
	["Space", "play or pause"],
	["← →", "step 1 s, or 10 s with Shift"],
	[", .", "step 0.1 s"],
	["Home End", "go to the start or end"],
	["C", "change camera"],
	["W A S D", "move the free camera"],
	["Esc", "clear the highlight"],
];

export function createNotesPanel({ omissions }: ReportData): HTMLElement {
	return createPanel(
		"notes",
		"What the replay leaves out",
		createElement(
			"ul",
			{},
			...omissions.map((text) => createElement("li", { className: "omission" }, text)),
			...REPLAY_LIMITATIONS.map((text) => createElement("li", {}, text)),
		),
		createElement(
			"p",
			{ className: "keys" },
			...KEYBOARD_SHORTCUTS.map(([key, action]) =>
				createElement("span", {}, createElement("kbd", {}, key), action),
			),
		),
	);
}
