// The play button, the seek bar and their keyboard shortcuts.
import { TICKS_PER_SECOND } from "../../report/format";
import { createDiv, createElement, createSpan } from "../dom";
import type { ViewStore } from "../view-store";
import { formatTime } from "../formatting";

const PLAYBACK_SPEEDS = [0.25, 0.5, 1, 2, 4, 8];
/** Limits the time step, so that playback in a hidden tab resumes where it stopped. */
const MAX_FRAME_SECONDS = 1;

function runPlaybackClock(store: ViewStore): void {
	let frameRequestId: number | undefined;
	let lastFrameTime = 0;
	function onAnimationFrame(): void {
		const { time, speed } = store.state;
		const now = performance.now();
		const nextTime = time + speed * Math.min((now - lastFrameTime) / 1000, MAX_FRAME_SECONDS);
		lastFrameTime = now;
		frameRequestId = requestAnimationFrame(onAnimationFrame);
		store.update({ time: nextTime, isPlaying: nextTime < store.report.duration });
	}
	store.subscribe(({ isPlaying }, previous) => {
		if (isPlaying === previous.isPlaying) return;
		lastFrameTime = performance.now();
		if (frameRequestId !== undefined) cancelAnimationFrame(frameRequestId);
		frameRequestId = isPlaying ? requestAnimationFrame(onAnimationFrame) : undefined;
	});
}

function bindKeyboardShortcuts(store: ViewStore): void {
	addEventListener("keydown", (event) => {
		const { key, target, shiftKey } = event;
		if (event.ctrlKey || event.metaKey || event.altKey || target instanceof HTMLSelectElement) return;
		if (key === " " && target instanceof Element && target.matches("button, summary")) return;
		const { time, camera } = store.state;
		const stepSeconds = shiftKey ? 10 : 1;
		const actions: Record<string, (() => void) | undefined> = {
			" ": () => store.togglePlay(),
			arrowleft: () => store.update({ time: time - stepSeconds }),
			arrowright: () => store.update({ time: time + stepSeconds }),
			",": () => store.update({ time: time - 1 / TICKS_PER_SECOND }),
			".": () => store.update({ time: time + 1 / TICKS_PER_SECOND }),
			home: () => store.update({ time: 0 }),
			end: () => store.update({ time: Infinity }),
			c: () => store.update({ camera: camera === "free" ? "player" : "free" }),
			escape: () => store.update({ finding: undefined }),
		};
		const action = actions[key.toLowerCase()];
		if (action === undefined) return;
		event.preventDefault();
		action();
	});
}

export function createPlaybackControls(store: ViewStore): HTMLElement {
	const { duration, findings } = store.report;
	const playButton = createElement("button", { className: "play", onclick: () => store.togglePlay() });
	const timeDisplay = createElement("output", { className: "clock", ariaLive: "off" });
	const seekBar = createElement("input", {
		type: "range",
		min: "0",
		max: `${duration}`,
		step: "any",
		ariaLabel: "Time",
	});
	seekBar.oninput = () => store.update({ time: seekBar.valueAsNumber });
	const speedSelect = createElement(
		"select",
		{ ariaLabel: "Speed" },
		...PLAYBACK_SPEEDS.map((rate) => new Option(`${rate}×`, `${rate}`)),
	);
	speedSelect.onchange = () => store.update({ speed: Number(speedSelect.value) });

	const findingPins = createDiv("pins");
	for (const { time, kind } of findings) {
		if (time !== undefined)
			findingPins.appendChild(createSpan(`pin ${kind}`)).style.left = `${(time / duration) * 100}%`;
	}

	store.subscribe((state) => {
		playButton.ariaLabel = state.isPlaying ? "Pause" : "Play";
		seekBar.valueAsNumber = state.time;
		seekBar.ariaValueText = timeDisplay.value = formatTime(state.time, true);
		seekBar.style.setProperty("--played", `${(state.time / duration) * 100 || 0}%`);
		speedSelect.value = `${state.speed}`;
	});
	runPlaybackClock(store);
	bindKeyboardShortcuts(store);
	return createDiv(
		"playback-controls",
		playButton,
		timeDisplay,
		createDiv("scrub", findingPins, seekBar),
		createSpan("length", formatTime(duration)),
		speedSelect,
	);
}
