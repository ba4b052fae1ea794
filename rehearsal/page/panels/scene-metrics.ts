// The panel with each scene's metrics.
import type { SceneMetrics } from "../../inspection/finding";
import { createDiv, createElement, createPanel, createSpan } from "../dom";
import { formatTime } from "../formatting";

function createSceneSection({ name, length, played, heaviestFrames, quotas }: SceneMetrics): HTMLElement {
	const durationText = played < length ? `${formatTime(played)} of ${formatTime(length)} played` : formatTime(length);
	const frameRows = heaviestFrames.map(({ machine, sceneTime, seconds }) =>
		createDiv(
			"metric",
			createSpan("", `Frame at ${sceneTime.toFixed(1)} s, ${machine}`),
			`${(seconds * 1000).toFixed(1)} ms`,
		),
	);
	const quotaRows = quotas.map(({ name: quota, share }) =>
		createDiv(
			"metric",
			createSpan("", quota),
			createElement("meter", { value: share, high: 0.8, optimum: 0, ariaLabel: quota }),
			share > 0 && share < 0.01 ? "<1%" : `${Math.round(share * 100)}%`,
		),
	);
	return createDiv(
		"scene",
		createElement("h3", {}, name, createSpan("count", durationText)),
		...frameRows,
		...quotaRows,
	);
}

export function createSceneMetricsPanel(scenes: SceneMetrics[]): HTMLElement | undefined {
	if (scenes.length === 0) return undefined;
	const explanation =
		"Each scene's slowest frames, measured on the computer that ran the rehearsal, and its peak usage of each quota.";
	return createPanel(
		"scene-metrics",
		"Scenes",
		createElement("p", { className: "hint" }, explanation),
		...scenes.map(createSceneSection),
	);
}
