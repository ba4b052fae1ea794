// Draws a recorded rehearsal as SVG: a lane for each server, with its clients below it. Lengths are in pixels.
import { formatTime } from "../../../framework/src/core/time-format";
import { escapeXml } from "../host/text";
import type { Lane, LaneMarker, SceneSpan } from "./lanes";

const IMAGE_WIDTH = 1100;
const LEFT_MARGIN = 144;
const RIGHT_MARGIN = 28;
const TOP_MARGIN = 84;
const ROW_HEIGHT = 32;
/** The row height of a machine that never loaded a scene. */
const COMPACT_ROW_HEIGHT = 19;
const BAR_HEIGHT = 18;
const GROUP_GAP = 10;
const GLYPH_WIDTH = 6.6;
const TEXT_COLOR = "#1f2933";
const MUTED_TEXT_COLOR = "#66727f";
const GRID_COLOR = "#dde2e7";
const ERROR_COLOR = "#d7263d";
const SCENE_COLORS = ["#2f6fde", "#8a4fd3", "#0f8b7d", "#b8620b", "#c23b80", "#52727f"];
const TICK_INTERVALS_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 10800, 21600];

function drawText(x: number, y: number, content: string, style = `fill="${MUTED_TEXT_COLOR}"`): string {
	return `<text x="%.1f" y="%.1f" %s>%s</text>`.format(x, y, style, escapeXml(content));
}

/** Each symbol's origin is at its time, on the center line of the lane. */
const SYMBOLS = {
	join: `<circle r="4" fill="#fff" stroke="${TEXT_COLOR}" stroke-width="2"/>`,
	leave: `<rect x="-3.5" y="-3.5" width="7" height="7" fill="${TEXT_COLOR}"/>`,
	cue: `<path d="M0 10l3 5h-6z" fill="${TEXT_COLOR}"/>`,
	seek: `<path d="M0 -6l5 6l-5 6l-5 -6z" fill="#ffd23f" stroke="${TEXT_COLOR}"/>`,
	teleport: `<path d="M0 -7l7 12h-14z" fill="#f28c1b" stroke="#fff"/>`,
	error: `<circle r="7" fill="${ERROR_COLOR}" stroke="#fff"/><path d="M-3 -3l6 6m0 -6l-6 6" stroke="#fff" stroke-width="1.8"/>`,
};

function drawSymbol(kind: keyof typeof SYMBOLS, x: number, y: number, title: string): string {
	return `<g transform="translate(%.1f %.1f)"><title>%s</title>%s</g>`.format(x, y, escapeXml(title), SYMBOLS[kind]);
}

function drawBar(x: number, y: number, width: number, color: string, state: string): string {
	const fillAttributes =
		state === "Playing"
			? `fill="${color}"`
			: state === "Paused"
				? `fill="${color}" opacity="0.55"`
				: `fill="${color}" opacity="0.16"`;
	return `<rect x="%.1f" y="%.1f" width="%.1f" height="%d" rx="3" %s/>`.format(
		x,
		y - BAR_HEIGHT / 2,
		math.max(1, width),
		BAR_HEIGHT,
		fillAttributes,
	);
}

function drawLegend(y: number): string {
	const parts: string[] = [];
	let x = 20;
	const addLegendItem = (drawing: string, label: string, indent: number): void => {
		parts.push(drawing, drawText(x + indent, y + 4, label));
		x += indent + label.size() * GLYPH_WIDTH + 20;
	};
	for (const [state, label] of [
		["Playing", "playing"],
		["Paused", "held"],
		["Loading", "loading or finished"],
	])
		addLegendItem(drawBar(x, y, 24, SCENE_COLORS[0], state), label, 30);
	for (const [kind, label] of [
		["join", "start or join"],
		["leave", "stop or leave"],
		["cue", "cue"],
		["seek", "seek"],
		["teleport", "failed teleport"],
		["error", "error"],
	] as const) {
		addLegendItem(drawSymbol(kind, x + 6, kind === "cue" ? y - 13 : y, label), label, 18);
	}
	return parts.join("");
}

/** Returns the server's row, then one row for each player, by name. A player who rejoins uses the same row. */
function groupLanesIntoRows(server: Lane): Lane[][] {
	const names = [...new Set(server.clients.map(({ name }) => name))].sort();
	return [[server], ...names.map((name) => server.clients.filter((client) => client.name === name))];
}

function drawRowName({ name, isServer, isReserved }: Lane, y: number): string {
	if (!isServer) return drawText(34, y + 4, name, `fill="${TEXT_COLOR}"`);
	const reservedLabel = isReserved ? drawText(24 + name.size() * GLYPH_WIDTH, y + 4, "reserved") : "";
	return drawText(20, y + 4, name, `fill="${TEXT_COLOR}" font-weight="700"`) + reservedLabel;
}

export function drawTimeline(title: string, servers: Lane[], duration: number): string {
	const pixelsPerSecond = (IMAGE_WIDTH - LEFT_MARGIN - RIGHT_MARGIN) / math.max(duration, 1);
	const timeToX = (time: number): number => LEFT_MARGIN + time * pixelsPerSecond;
	const scenes: string[] = [];

	function drawSpan({ scene, state, startTime, endTime }: SceneSpan, y: number): string {
		if (!scenes.includes(scene)) scenes.push(scene);
		const width = (endTime - startTime) * pixelsPerSecond - 1;
		const isLabelled = (state === "Playing" || state === "Paused") && width > scene.size() * GLYPH_WIDTH + 14;
		const label = isLabelled ? drawText(timeToX(startTime) + 9, y + 4, scene, `fill="#fff" font-weight="600"`) : "";
		return `<g><title>${escapeXml(`${scene}: ${state}`)}</title>${drawBar(timeToX(startTime), y, width, SCENE_COLORS[scenes.indexOf(scene) % SCENE_COLORS.size()], state)}${label}</g>`;
	}

	function drawLane(lane: Lane, y: number): string {
		const parts = [
			`<path d="M%.1f %.1fH%.1f" stroke="#aab4be" stroke-width="2"/>`.format(
				timeToX(lane.startTime),
				y,
				timeToX(lane.endTime),
			),
			...lane.spans.map((span) => drawSpan(span, y)),
			drawSymbol("join", timeToX(lane.startTime), y, `from ${"%.1f".format(lane.startTime)} s`),
		];
		if (lane.hasEnded)
			parts.push(drawSymbol("leave", timeToX(lane.endTime), y, `until ${"%.1f".format(lane.endTime)} s`));
		// Overlapping markers are drawn once.
		const lastXByKind = new Map<LaneMarker["kind"], number>();
		for (const { kind, time, text: markerText } of lane.markers) {
			if (timeToX(time) - (lastXByKind.get(kind) ?? -math.huge) < 3) continue;
			lastXByKind.set(kind, timeToX(time));
			parts.push(drawSymbol(kind, timeToX(time), y, markerText));
		}
		return parts.join("");
	}

	const [bands, lanes] = [[], []] as string[][];
	let y = TOP_MARGIN;
	for (const server of servers) {
		const top = y;
		for (const rowLanes of groupLanesIntoRows(server)) {
			const height = rowLanes.every(({ spans }) => spans.isEmpty()) ? COMPACT_ROW_HEIGHT : ROW_HEIGHT;
			lanes.push(drawRowName(rowLanes[0], y + height / 2 + 2));
			for (const lane of rowLanes) lanes.push(drawLane(lane, y + height / 2 + 2));
			y += height;
		}
		bands.push(
			`<rect x="10" y="${top}" width="${IMAGE_WIDTH - 20}" height="${y - top + 6}" rx="6" fill="#f4f6f8"/>`,
		);
		y += 6 + GROUP_GAP;
	}

	const tickInterval = TICK_INTERVALS_SECONDS.find((seconds) => seconds * pixelsPerSecond >= 64) ?? 86400;
	const axis: string[] = [];
	for (let tickTime = 0; tickTime <= duration; tickTime += tickInterval) {
		axis.push(
			`<path d="M%.1f %dV%d" stroke="${GRID_COLOR}"/>`.format(timeToX(tickTime), TOP_MARGIN - 6, y - GROUP_GAP),
		);
		axis.push(
			drawText(
				timeToX(tickTime),
				TOP_MARGIN - 12,
				formatTime(tickTime),
				`fill="${MUTED_TEXT_COLOR}" text-anchor="middle"`,
			),
		);
	}
	const height = y + 36;
	return [
		`<svg xmlns="http://www.w3.org/2000/svg" width="${IMAGE_WIDTH}" height="${height}" viewBox="0 0 ${IMAGE_WIDTH} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="12">`,
		`<rect width="100%" height="100%" fill="#fff"/>`,
		drawText(20, 28, title, `fill="${TEXT_COLOR}" font-size="17" font-weight="700"`),
		drawText(20, 46, "Simulated. Minutes and seconds since the rehearsal began."),
		...bands,
		...axis,
		...lanes,
		drawLegend(y + 14),
		"</svg>\n",
	].join("\n");
}
