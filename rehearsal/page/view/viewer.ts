// The replay viewer, with one or two panes. It renders only after a change.
import { Box3 } from "three";

import type { Finding } from "../../inspection/finding";
import { type Replay, TICKS_PER_SECOND } from "../../report/format";
import { createDiv, createElement, setTextOrHide } from "../dom";
import { timeToTick } from "../replay/playhead";
import type { ViewStore } from "../view-store";
import { FrameLoop, type FrameRenderer } from "./frame-loop";
import { FreeCamera } from "./free-camera";
import { getBounds, findMatches, getTargetPath } from "./finding-targets";
import { type Highlight, Pane } from "./pane";
import { createToolbar } from "./toolbar";

const DEFAULT_HINT = "Simulated. Meshes are drawn as boxes.";
const FREE_CAMERA_HINT =
	"Drag to turn, scroll or pinch to zoom, and drag with the right button or two fingers to slide.";

function hasWebGl(): boolean {
	const context = createElement("canvas").getContext("webgl2");
	context?.getExtension("WEBGL_lose_context")?.loseContext();
	return context !== null;
}

export class ReplayViewer implements FrameRenderer {
	private readonly screen = createDiv("screen", createDiv("notice", "Loading the replay…"));
	private readonly hint = createElement("p", { className: "hint" }, DEFAULT_HINT);
	readonly root = createElement("div", { className: "viewer", ariaBusy: "true" }, this.screen, this.hint);
	private readonly panes: Pane[] = [];
	private readonly freeCamera = new FreeCamera(this.screen, () => this.frameLoop.requestFrame());
	private replay?: Replay;
	private readonly frameLoop = new FrameLoop(this);
	/** Whether a finding was selected, and the camera has not yet moved to it. */
	private isFocusPending = false;

	constructor(private readonly store: ViewStore) {}

	loadReplay(replay: Replay): void {
		if (replay.recordings.length === 0)
			return this.showError("There is no replay, because no client was recorded.");
		if (!hasWebGl()) return this.showError("The replay needs WebGL 2, which this browser does not support.");
		this.replay = replay;
		this.screen.replaceChildren();
		this.root.prepend(createToolbar(this.store));
		const { omissions } = this.store.report;
		if (omissions.length > 0)
			this.root.append(createElement("p", { className: "hint omission" }, omissions.join(" ")));
		this.store.subscribe((state, previous) => {
			this.isFocusPending ||= state.findingClickCount !== previous.findingClickCount;
			this.frameLoop.requestFrame();
		});
	}

	showError(reason: string): void {
		this.replay = undefined;
		this.screen.replaceChildren(createDiv("notice", `${reason} The findings and the timeline are unaffected.`));
		this.root.classList.add("no-replay");
		this.setBusy(false);
	}

	setBusy(isBusy: boolean): void {
		this.root.ariaBusy = `${isBusy}`;
	}

	isDrawing(): boolean {
		return this.panes.some(({ renderer }) => renderer.isDrawing());
	}

	draw(isDraft: boolean): void {
		try {
			if (this.replay !== undefined) this.drawPanes(this.replay, isDraft);
		} catch (cause) {
			this.showError(`The replay could not be drawn (${String(cause)}).`);
		}
	}

	/** A finding's change may be newer than the preceding tick, so the finding's exact time displays the next tick. */
	private getDisplayTime(time: number, finding: Finding | undefined): number {
		if (finding?.time !== time) return time;
		return Math.min((timeToTick(time) + 1) / TICKS_PER_SECOND, this.store.report.duration);
	}

	private drawPanes(replay: Replay, isDraft: boolean): void {
		const { store, freeCamera } = this;
		const { userIds, time, finding } = store.state;
		while (this.panes.length < userIds.length) {
			this.panes.push(new Pane(store, replay, () => this.frameLoop.requestFrame()));
			this.screen.append(this.panes.at(-1)!.root);
		}
		this.panes.forEach((pane, index) => (pane.root.hidden = index >= userIds.length));
		this.screen.classList.toggle("split", userIds.length > 1);
		const panes = this.panes.slice(0, userIds.length);
		panes.forEach((pane, index) => pane.seekTo(userIds[index], this.getDisplayTime(time, finding)));

		const { highlights, combinedBounds } = getHighlights(finding, panes);
		if (this.isFocusPending) store.update({ camera: combinedBounds.isEmpty() ? "player" : "free" });
		const isFreeCamera = store.state.camera === "free";
		if (isFreeCamera) freeCamera.activate(panes[0].playerCamera);
		else freeCamera.deactivate();
		if (this.isFocusPending && isFreeCamera) freeCamera.focusOn(combinedBounds, panes[0].playerCamera.position);
		this.isFocusPending = false;

		panes.forEach((pane, index) =>
			pane.draw(isFreeCamera ? freeCamera.camera : undefined, highlights[index], isDraft),
		);
		const unhighlightedPath = combinedBounds.isEmpty() && getTargetPath(finding).join(".");
		const extraHint = unhighlightedPath
			? `${unhighlightedPath} has no world position to highlight at this time.`
			: isFreeCamera
				? FREE_CAMERA_HINT
				: "";
		setTextOrHide(this.hint, `${DEFAULT_HINT} ${extraHint}`);
	}
}

/** A pane that lacks the instance highlights its position in the other pane. */
function getHighlights(finding: Finding | undefined, panes: Pane[]): { highlights: Highlight[]; combinedBounds: Box3 } {
	const replayScenes = panes.map(({ replayScene }) => replayScene);
	const matches = findMatches(finding, replayScenes);
	const paneBounds = matches.map(({ instances }) => getBounds(instances));
	const combinedBounds = paneBounds.reduce((combined, bounds) => combined.union(bounds), new Box3());
	const name = getTargetPath(finding).at(-1) ?? "";
	const highlights = matches.map(({ isExact }, index) => {
		const isMissing = !isExact && matches.some((other) => other.isExact);
		return {
			bounds: isMissing ? combinedBounds : paneBounds[index],
			text: isMissing ? `${name} is missing` : name,
			isMissing,
		};
	});
	return { highlights, combinedBounds };
}
