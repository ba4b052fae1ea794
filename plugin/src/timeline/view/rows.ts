// The rows of the track area: a heading for each object, and a lane for each of its tracks.
import type { Track } from "../../../../framework/src/timeline/types";
import type { TrackGroup } from "../state/groups";
import { matchesQuery } from "./search";

export interface Row {
	/** The Roact key. */
	key: string;
	group: TrackGroup;
	label: string;
	/** A heading has all the tracks of its object. A lane has one. */
	tracks: readonly Track[];
	isHeading: boolean;
	isCollapsed: boolean;
	top: number;
	height: number;
}

const ROW_HEIGHT = 24;
const AUDIO_ROW_HEIGHT = 48;

export function getRowsBottom(rows: readonly Row[]): number {
	const lastRow: Row | undefined = rows[rows.size() - 1];
	return lastRow === undefined ? 0 : lastRow.top + lastRow.height;
}

export function layOutRows(
	groups: readonly TrackGroup[],
	collapsedGroups: ReadonlySet<TrackGroup["key"]>,
	filter: string,
): Row[] {
	const rows: Row[] = [];
	for (const group of groups) {
		const lanes = group.lanes.filter(({ label }) => matchesQuery(`${group.name} ${label}`, filter));
		if (lanes.isEmpty()) continue;
		const isCollapsed = collapsedGroups.has(group.key);
		const addRow = (label: string, tracks: Track[], isHeading: boolean): void => {
			const height = !isHeading && tracks[0].kind === "Audio" ? AUDIO_ROW_HEIGHT : ROW_HEIGHT;
			const key = `${isHeading ? "Group" : "Track"} ${tracks[0].id}`;
			rows.push({ key, group, label, tracks, isHeading, isCollapsed, top: getRowsBottom(rows), height });
		};
		const tracks = lanes.map(({ track }) => track);
		if (tracks[0].target !== undefined) addRow(group.name, tracks, true);
		if (!isCollapsed) for (const { track, label } of lanes) addRow(label, [track], false);
	}
	return rows;
}

function isSameRow(a: Row, b: Row): boolean {
	return (
		a.top === b.top &&
		a.label === b.label &&
		a.isCollapsed === b.isCollapsed &&
		a.group.key === b.group.key &&
		a.tracks.size() === b.tracks.size() &&
		a.tracks.every((track, index) => track === b.tracks[index])
	);
}

/** Reuses the previous table for each unchanged row, so that an edit renders only the rows that it changed. */
export function reuseUnchangedRows(rows: readonly Row[], previousRows: readonly Row[]): Row[] {
	const previousByKey = new Map(previousRows.map((row) => [row.key, row]));
	return rows.map((row) => {
		const previous = previousByKey.get(row.key);
		return previous !== undefined && isSameRow(previous, row) ? previous : row;
	});
}

/** Returns the rows that overlap the pixel range from `top` to `bottom`. */
export function findRowsBetween(rows: readonly Row[], top: number, bottom: number): Row[] {
	let [low, high] = [0, rows.size()];
	while (low < high) {
		const middle = (low + high).idiv(2);
		if (rows[middle].top + rows[middle].height <= top) low = middle + 1;
		else high = middle;
	}
	const overlappingRows: Row[] = [];
	for (let index = low; index < rows.size() && rows[index].top <= bottom; index++) overlappingRows.push(rows[index]);
	return overlappingRows;
}
