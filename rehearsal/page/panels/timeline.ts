// The timeline panel: a row for each server, with its players below it. A click selects that time and that player.
import type { Lane, LaneMarker } from "../../simulator/timeline/lanes";
import { createDiv, createElement, createPanel, createSpan } from "../dom";
import type { ViewStore } from "../view-store";
import { formatTime } from "../formatting";

const SCENE_COLORS = ["#3f7bea", "#9560e0", "#14988a", "#c06f16", "#cf4590", "#5f8292"];
const TICK_INTERVALS_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 10800, 21600];
const MAX_TICK_COUNT = 6;
const INITIAL_ROW_COUNT = 60;
/** Markers of one kind that are closer than this fraction of the row would overlap. */
const MARKER_WIDTH_FRACTION = 1 / 250;
const MARKER_LABELS: Record<LaneMarker["kind"], string> = {
	cue: "cue",
	seek: "seek",
	teleport: "failed teleport",
	error: "error",
};

/** Returns the server's row, then one row for each player, by name. A player who rejoins uses the same row. */
function groupLanesIntoRows(server: Lane): Lane[][] {
	const names = [...new Set(server.clients.map(({ name }) => name))].sort();
	return [[server], ...names.map((name) => server.clients.filter((client) => client.name === name))];
}

export function createTimelinePanel(store: ViewStore): HTMLElement {
	const { servers } = store.report;
	const duration = Math.max(store.report.duration, 0.1);
	const colorsByScene = new Map<string, string>();

	function positionOnTrack(item: HTMLElement, title: string, from: number, to?: number): HTMLElement {
		item.title = title;
		item.style.left = `${(from / duration) * 100}%`;
		if (to !== undefined) item.style.width = `${((to - from) / duration) * 100}%`;
		return item;
	}

	function drawLane({ startTime, endTime, spans, markers }: Lane): HTMLElement[] {
		const elements = [
			positionOnTrack(
				createSpan("lifespan"),
				`${formatTime(startTime, true)} to ${formatTime(endTime, true)}`,
				startTime,
				endTime,
			),
		];
		for (const { scene, state, startTime: spanStartTime, endTime: spanEndTime } of spans) {
			if (!colorsByScene.has(scene))
				colorsByScene.set(scene, SCENE_COLORS[colorsByScene.size % SCENE_COLORS.length]);
			const hasLabel = state === "Playing" && spanEndTime - spanStartTime > duration / 16;
			const bar = createSpan(`bar ${state.toLowerCase()}`, hasLabel && scene);
			bar.style.background = colorsByScene.get(scene)!;
			elements.push(positionOnTrack(bar, `${scene}: ${state}`, spanStartTime, spanEndTime));
		}
		const lastTimeByKind = new Map<string, number>();
		for (const { kind, time, text } of markers) {
			if (time - (lastTimeByKind.get(kind) ?? -Infinity) < duration * MARKER_WIDTH_FRACTION) continue;
			lastTimeByKind.set(kind, time);
			elements.push(
				positionOnTrack(
					createSpan(`mark ${kind}`),
					`${formatTime(time, true)} ${MARKER_LABELS[kind]}: ${text}`,
					time,
				),
			);
		}
		return elements;
	}

	function createRow(rowLanes: Lane[]): HTMLElement {
		const { name, userId, isServer, isReserved } = rowLanes[0];
		const track = createDiv("track", ...rowLanes.flatMap(drawLane));
		const label = createElement(
			"span",
			{ className: "name", title: name },
			name,
			isReserved && createSpan("count", "reserved"),
		);
		const row = createDiv(isServer ? "row server" : "row", label, track);
		track.onclick = ({ clientX }) => {
			const { left, width } = track.getBoundingClientRect();
			const time = ((clientX - left) / width) * duration;
			const isRecorded = userId !== undefined && store.playerNames.has(userId);
			const firstUserIds = isRecorded ? [userId] : store.findDefaultPlayer(time, name);
			const otherUserIds = store.state.userIds.slice(1);
			store.update({ time, userIds: [...firstUserIds, ...otherUserIds] });
		};
		if (userId !== undefined)
			store.subscribe(({ userIds }) => row.classList.toggle("watched", userIds.includes(userId)));
		return row;
	}

	const tickInterval = TICK_INTERVALS_SECONDS.find((seconds) => duration / seconds <= MAX_TICK_COUNT) ?? 86400;
	const ticks = Array.from({ length: Math.ceil(duration / tickInterval - 0.25) }, (_, index) =>
		positionOnTrack(createSpan("tick", formatTime(index * tickInterval)), "", index * tickInterval),
	);
	const rows = servers.flatMap(groupLanesIntoRows);
	const cursor = createSpan("cursor");
	const rowContainer = createDiv(
		"rows",
		...rows.slice(0, INITIAL_ROW_COUNT).map(createRow),
		createDiv("overlay", cursor),
	);
	const showMoreButton = createElement(
		"button",
		{ className: "more" },
		`Show ${rows.length - INITIAL_ROW_COUNT} more rows`,
	);
	showMoreButton.onclick = () => {
		for (const rowLanes of rows.slice(INITIAL_ROW_COUNT)) rowContainer.append(createRow(rowLanes));
		showMoreButton.remove();
	};
	store.subscribe(({ time }) => positionOnTrack(cursor, "", time));

	const legend = Object.entries(MARKER_LABELS).map(([kind, name]) =>
		createSpan("", createSpan(`mark ${kind}`), name),
	);
	return createPanel(
		"timeline",
		"Servers and players",
		createDiv("row axis", createSpan("name"), createDiv("track", ...ticks)),
		rowContainer,
		rows.length > INITIAL_ROW_COUNT && showMoreButton,
		createDiv("legend", ...legend, createSpan("", "A pale bar is a scene that is loading, paused or finished.")),
	);
}
