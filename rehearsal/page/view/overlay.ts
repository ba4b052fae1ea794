// The HTML overlay of a pane: character name tags, and the highlight around a finding's instance.
import { Box2, type Box3, type Camera, Vector2, Vector3 } from "three";

import { createDiv, createSpan } from "../dom";
import { clamp, getOpacity, getWorldPosition } from "../replay/conversions";
import type { ReplayScene } from "../rendering/replay-scene";

const MAX_NAME_DISTANCE_STUDS = 70;
const NAME_HEIGHT_STUDS = 1.2;
/** A name tag that would be closer than this to another is omitted. */
const MIN_NAME_SPACING_PIXELS = new Vector2(60, 14);

/** Returns coordinates from 0 to 1, from the top left. Undefined if `point` is behind the camera. */
function projectToScreen(point: Vector3, camera: Camera): Vector2 | undefined {
	const { x, y, z } = point.clone().project(camera);
	return Math.abs(z) > 1 ? undefined : new Vector2((x + 1) / 2, (1 - y) / 2);
}

function formatPercent(fraction: number): string {
	return `${fraction * 100}%`;
}

export class Overlay {
	private readonly nameTags = createDiv("names");
	private readonly label = createSpan("label");
	private readonly highlight = createDiv("marker", this.label);
	readonly root = createDiv("pane-overlay", this.nameTags, this.highlight);

	showNames(replayScene: ReplayScene, camera: Camera, hidesLocalPlayer: boolean): void {
		const localCharacter = replayScene.playhead.root.getReference("Character");
		const minSpacing = MIN_NAME_SPACING_PIXELS.clone().divide(
			new Vector2(this.root.clientWidth, this.root.clientHeight),
		);
		const usedPositions: Vector2[] = [];
		const tags = [...replayScene.instanceIndex.getAll("Humanoid")].flatMap(({ parent: character }) => {
			const head = [...character!.children].find(({ name }) => name === "Head");
			if (head === undefined || getOpacity(head) < 0.1 || (hidesLocalPlayer && character === localCharacter))
				return [];
			const worldPosition = getWorldPosition(head).add(new Vector3(0, NAME_HEIGHT_STUDS, 0));
			const screenPosition = projectToScreen(worldPosition, camera);
			if (screenPosition === undefined || worldPosition.distanceTo(camera.position) > MAX_NAME_DISTANCE_STUDS)
				return [];
			if (
				usedPositions.some(
					({ x, y }) =>
						Math.abs(x - screenPosition.x) < minSpacing.x && Math.abs(y - screenPosition.y) < minSpacing.y,
				)
			)
				return [];
			usedPositions.push(screenPosition);
			const tag = createSpan("tag", character!.name);
			Object.assign(tag.style, { left: formatPercent(screenPosition.x), top: formatPercent(screenPosition.y) });
			return [tag];
		});
		this.nameTags.replaceChildren(...tags);
	}

	showHighlight(bounds: Box3, camera: Camera, text: string, isMissing: boolean): void {
		const { min, max } = bounds;
		const corners = [min.x, max.x].flatMap((x) =>
			[min.y, max.y].flatMap((y) =>
				[min.z, max.z].flatMap((z) => projectToScreen(new Vector3(x, y, z), camera) ?? []),
			),
		);
		const area = new Box2().setFromPoints(bounds.isEmpty() ? [] : corners);
		this.highlight.hidden = !area.intersectsBox(new Box2(new Vector2(0, 0), new Vector2(1, 1)));
		this.highlight.classList.toggle("missing", isMissing);
		this.label.textContent = text;
		const edges = [area.min.y, 1 - area.max.x, 1 - area.max.y, area.min.x];
		this.highlight.style.inset = edges.map((edge) => formatPercent(clamp(edge, 0.02))).join(" ");
	}
}
