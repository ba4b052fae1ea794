// Renders one row's keys. Diamonds are text glyphs, because ClipsDescendants does not clip a rotated frame.
import Roact from "@rbxts/roact";

import type { BurstKey, EventKey, PropertyKey, Track } from "../../../../framework/src/timeline/types";
import type { Theme } from "../../components/theme";
import type { MediaInfo } from "../edits/clips";
import type { TrackEdit } from "../edits/key-edits";

import type { KeySelection } from "../edits/selection";
import { getKeyMarkers, KeyMarker, MARKER_WIDTH, getMotionSpans, getSelectedMarkers } from "../view/markers";
import type { Row } from "../view/rows";
import type { TimeScale } from "../view/scale";
import { renderClips } from "./clip-lane";
import {
	Bounds,
	createFrame,
	createPureComponent,
	getSelectionColor,
	SMALL_TEXT_SIZE,
	createLabel,
	getTrackColor,
} from "./elements";

const GLYPH_BOX_WIDTH = 20;
const MIN_LABEL_WIDTH = 28;
const MAX_LABEL_WIDTH = 160;

interface Props {
	row: Row;
	selection: KeySelection;
	/** Set only if the draft changes a track of this row. */
	draft?: TrackEdit;
	/** Set only for a lane of clips. */
	media?: MediaInfo;
	scale: TimeScale;
	width: number;
}

/** A property key is a diamond if its ease is Linear, a square if it is Hold, and a circle otherwise. */
function renderMarker(
	{ left, right, key: firstKey }: KeyMarker,
	row: Row,
	elementKey: string,
	color: Color3,
	zIndex: number,
): Roact.Element {
	const { isHeading, height, tracks } = row;
	const { kind } = tracks[0];
	const x = math.round(left);
	const createShape = (size: number, cornerRadius: number): Roact.Element =>
		createFrame([x - (size - 1) / 2, (height - 1 - size) / 2, right - left + size, size], {
			key: `${elementKey}Shape`,
			color,
			cornerRadius,
			zIndex,
		});
	if (right - left >= 1) return createShape(isHeading ? 7 : 9, 5);
	const easeStyle = isHeading ? "Linear" : ((firstKey as PropertyKey).ease?.style ?? "Linear");
	if (easeStyle !== "Linear") return createShape(9, easeStyle === "Hold" ? 1 : 5);
	const glyph = isHeading || kind === "Property" ? "◆" : kind === "Events" ? "▼" : "▲";
	const size = isHeading ? 14 : 18;
	return createLabel(glyph, [x - GLYPH_BOX_WIDTH / 2, 0, GLYPH_BOX_WIDTH + 1, height - 1], {
		key: elementKey,
		color,
		size,
		align: "Center",
		zIndex,
	});
}

/** Renders an event's name or a burst's count, if there is space before the next marker. */
function renderLabels(markers: KeyMarker[], track: Track, { row, width }: Props, theme: Theme): Roact.Element[] {
	return markers.mapFiltered(({ left, right, key }, index) => {
		const availableWidth =
			((markers[index + 1] as KeyMarker | undefined)?.left ?? width) - right - 2 * MARKER_WIDTH;
		if (right - left >= 1 || availableWidth < MIN_LABEL_WIDTH) return undefined;
		const label = track.kind === "Events" ? (key as EventKey).name : `×${(key as BurstKey).count}`;
		return createLabel(
			label,
			[right + MARKER_WIDTH + 1, 0, math.min(availableWidth, MAX_LABEL_WIDTH), row.height - 1],
			{
				key: `Label${index}`,
				color: track.muted === true ? theme.subText : theme.text,
				size: SMALL_TEXT_SIZE,
			},
		);
	});
}

export const Lane = createPureComponent<Props>((props, theme) => {
	const { row, draft, media, scale, width } = props;
	const tracks = row.tracks.map((track) => draft?.tracks.get(track.id) ?? track);
	const selection = draft?.selection ?? props.selection;
	const [track] = tracks;
	const isInactive = row.group.isUnbound || tracks.every(({ muted }) => muted === true);
	const trackColor = row.isHeading ? theme.subText : getTrackColor(track, theme);
	const color = isInactive ? theme.subText.Lerp(theme.card, 0.45) : trackColor;
	const bounds: Bounds = [0, row.top, width, row.height];
	if (media !== undefined)
		return createFrame(
			bounds,
			{},
			renderClips({ track, selection, media, scale, width, height: row.height }, color, theme),
		);

	const markers = getKeyMarkers(tracks, scale, width);
	const selectedMarkers = getSelectedMarkers(tracks, selection, scale, width);
	const selectedRightByLeft = new Map(selectedMarkers.map(({ left, right }) => [left, right]));
	const motionSpans = !row.isHeading && track.kind === "Property" ? getMotionSpans(track, scale, width) : [];
	return createFrame(
		bounds,
		{},
		motionSpans.map(({ left, right }) =>
			createFrame([left, row.height / 2 - 2, right - left, 3], { color, transparency: 0.65 }),
		),
		!row.isHeading && track.kind !== "Property" && renderLabels(markers, track, props, theme),
		markers.mapFiltered((marker, index) =>
			selectedRightByLeft.get(marker.left) === marker.right
				? undefined
				: renderMarker(marker, row, `Key${index}`, color, 2),
		),
		selectedMarkers.map((marker, index) =>
			renderMarker(marker, row, `Selected${index}`, getSelectionColor(theme), 3),
		),
	);
});
