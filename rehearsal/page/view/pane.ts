// One player's view: the canvas and its overlays.
import { type Box3, PerspectiveCamera } from "three";

import type { Replay } from "../../report/format";
import { createDiv, createElement, setTextOrHide, createSpan } from "../dom";
import { findServer, findSpan, containsTime } from "../lanes";
import type { ViewStore } from "../view-store";
import { SceneRenderer } from "../rendering/scene-renderer";
import { ReplayScene } from "../rendering/replay-scene";
import { Overlay } from "./overlay";
import { applyPlayerCamera } from "./player-camera";
import { ScreenLayers } from "./screen-layers";

const NEAR_PLANE_STUDS = 0.5;
const FAR_PLANE_STUDS = 6000;

export interface Highlight {
	bounds: Box3;
	text: string;
	isMissing: boolean;
}

export class Pane {
	/** Undefined while the player is not connected. */
	replayScene?: ReplayScene;
	readonly playerCamera = new PerspectiveCamera();
	readonly root: HTMLElement;
	private readonly camera = new PerspectiveCamera(undefined, undefined, NEAR_PLANE_STUDS, FAR_PLANE_STUDS);
	readonly renderer = new SceneRenderer(createElement("canvas", { role: "img", ariaLabel: "The player's view" }));
	private readonly layers = new ScreenLayers();
	private readonly overlay = new Overlay();
	private readonly badge = createSpan("badge");
	private readonly caption = createSpan("caption");
	private readonly absenceNotice = createDiv("notice");
	private badgeLabels: Array<string | false | undefined> = [];
	private cameraLabel = "";

	constructor(
		private readonly store: ViewStore,
		private readonly replay: Replay,
		redraw: () => void,
	) {
		const { canvas } = this.renderer;
		const captions = createDiv("captions", this.caption);
		this.root = createDiv(
			"pane",
			canvas,
			this.overlay.root,
			this.layers.root,
			this.absenceNotice,
			this.badge,
			captions,
		);
		new ResizeObserver(redraw).observe(this.root);
		canvas.addEventListener("webglcontextrestored", redraw);
	}

	seekTo(userId: number, time: number): void {
		const { report, playerNames } = this.store;
		const recording = this.replay.recordings.findLast(
			(candidate) => candidate.userId === userId && containsTime(candidate, time),
		);
		if (recording !== this.replayScene?.playhead.recording) {
			this.replayScene?.dispose();
			this.replayScene = recording && new ReplayScene(this.replay, recording);
		}
		this.replayScene?.seekTo(time);
		this.cameraLabel = this.replayScene === undefined ? "" : applyPlayerCamera(this.playerCamera, this.replayScene);

		const [name, server] = [playerNames.get(userId), findServer(report.servers, userId, time)];
		this.badgeLabels = [name, server?.name, findSpan(report.servers, userId, time)?.scene];
		const reason = server === undefined ? "is not on a server" : "is still loading, or the replay is full,";
		setTextOrHide(this.absenceNotice, recording === undefined ? `${name} ${reason} at this second.` : "");
		setTextOrHide(this.caption, this.replayScene?.playhead.root.getString("Caption") ?? "");
	}

	draw(freeCamera: PerspectiveCamera | undefined, { bounds, text, isMissing }: Highlight, isDraft: boolean): void {
		const { replayScene, camera, overlay } = this;
		setTextOrHide(
			this.badge,
			[...this.badgeLabels, freeCamera === undefined && this.cameraLabel].filter(Boolean).join(" · "),
		);
		if (replayScene === undefined) return;
		const { position, quaternion, fov } = freeCamera ?? this.playerCamera;
		camera.position.copy(position);
		camera.quaternion.copy(quaternion);
		camera.fov = fov;
		camera.aspect = this.root.clientWidth / this.root.clientHeight;
		camera.updateProjectionMatrix();
		camera.updateMatrixWorld();

		replayScene.updateForCamera(camera);
		this.renderer.draw(replayScene, camera, isDraft);
		this.layers.show(freeCamera === undefined ? replayScene.playhead.root : undefined);
		overlay.showNames(replayScene, camera, freeCamera === undefined);
		overlay.showHighlight(bounds, camera, text, isMissing);
	}
}
