// Renders audio, animation and caption clips as labeled bars. An audio clip also shows its waveform.
import Roact from "@rbxts/roact";

import type { CaptionKey, Track } from "../../../../framework/src/timeline/types";
import type { Theme } from "../../components/theme";
import { AnyClip, getClipAssetId, getClipAsset, MediaInfo } from "../edits/clips";
import type { KeySelection } from "../edits/selection";
import { ClipMarker, getClipMarkers } from "../view/markers";
import type { TimeScale } from "../view/scale";
import { formatAssetId } from "../view/format";
import { createFrame, createPureComponent, getSelectionColor, SMALL_TEXT_SIZE, createLabel } from "./elements";

const VERTICAL_INSET = 3;
const LABEL_HEIGHT = 15;
const MIN_LABEL_WIDTH = 24;
/** The width of the trim handles of a selected clip. */
const TRIM_HANDLE_WIDTH = 3;
const WAVEFORM_BAR_PITCH = 3;
/** How far a bar extends beyond the viewport, so that its clipped end is not visible. */
const OVERSCAN_PIXELS = 6;

interface WaveformProps {
	peaks: readonly number[];
	/** The index of the peak at the left edge. */
	firstPeakIndex: number;
	peaksPerPixel: number;
	isLooped: boolean;
	width: number;
	height: number;
	color: Color3;
}

const Waveform = createPureComponent<WaveformProps>(
	({ peaks, firstPeakIndex, peaksPerPixel, isLooped, width, height, color }) => {
		const bars: Roact.Element[] = [];
		for (const x of $range(1, width - WAVEFORM_BAR_PITCH, WAVEFORM_BAR_PITCH)) {
			const startIndex = math.floor(firstPeakIndex + x * peaksPerPixel);
			let peak = 0;
			for (const index of $range(
				startIndex,
				startIndex + math.min(math.floor(WAVEFORM_BAR_PITCH * peaksPerPixel), peaks.size()),
			))
				peak = math.max(peak, peaks[isLooped ? index % peaks.size() : index] ?? 0);
			const halfHeight = math.max(1, math.round((peak * height) / 2));
			bars.push(createFrame([x, height.idiv(2) - halfHeight, WAVEFORM_BAR_PITCH - 1, 2 * halfHeight], { color }));
		}
		return createFrame([0, LABEL_HEIGHT, width, height], {}, bars);
	},
);

export interface ClipLaneProps {
	track: Track;
	selection: KeySelection;
	media: MediaInfo;
	scale: TimeScale;
	width: number;
	height: number;
}

function getClipLabel(clip: AnyClip, track: Track, media: MediaInfo): string {
	if (track.kind === "Captions") return (clip as CaptionKey).text.gsub("%s+", " ")[0];
	const loadState = getClipAsset(clip, track, media)?.state;
	const labelParts = [formatAssetId(getClipAssetId(clip, track, media.soundIdsByTrack) ?? "No sound")];
	if (clip.looped === true) labelParts.push("looped");
	if (loadState === "Loading" || loadState === "Failed")
		labelParts.push(loadState === "Failed" ? "did not load" : "loading");
	return labelParts.join(" · ");
}

function renderClip(marker: ClipMarker, lane: ClipLaneProps, trackColor: Color3, theme: Theme): Roact.Element {
	const { track, media, scale } = lane;
	const clip: AnyClip = marker.key;
	const left = math.max(marker.left, -OVERSCAN_PIXELS);
	const width = math.max(4, math.round(math.min(marker.right, lane.width + OVERSCAN_PIXELS) - left) - 1);
	const height = lane.height - 2 * VERTICAL_INSET - 1;
	const asset = marker.isMerged ? undefined : getClipAsset(clip, track, media);
	const color = asset?.state === "Failed" ? theme.warning : trackColor;
	const { peaks = [], lengthSeconds = 0 } = asset ?? {};
	const indent = math.max(0, -left) + 6;
	const style = {
		color: theme.card.Lerp(color, marker.isSelected ? 0.32 : 0.2),
		outlineColor: marker.isSelected ? getSelectionColor(theme) : theme.card.Lerp(color, 0.6),
		cornerRadius: 3,
		zIndex: marker.isSelected ? 2 : 1,
	};
	return createFrame(
		[left, VERTICAL_INSET, width, height],
		style,
		!marker.isMerged &&
			width >= MIN_LABEL_WIDTH + indent &&
			createLabel(getClipLabel(clip, track, media), [indent, 1, width - indent - 3, LABEL_HEIGHT], {
				key: "Label",
				color: track.muted === true ? theme.subText : theme.text,
				size: SMALL_TEXT_SIZE,
			}),
		marker.isSelected &&
			width >= MIN_LABEL_WIDTH &&
			[0, width - TRIM_HANDLE_WIDTH].map((x) =>
				createFrame([x, 0, TRIM_HANDLE_WIDTH, height], {
					color: getSelectionColor(theme),
					cornerRadius: 2,
					zIndex: 2,
				}),
			),
		!peaks.isEmpty() && lengthSeconds > 0 && (
			<Waveform
				Key="Waveform"
				peaks={peaks}
				firstPeakIndex={
					(((clip.offset ?? 0) + (left - marker.left) / scale.pixelsPerSecond) * peaks.size()) / lengthSeconds
				}
				peaksPerPixel={peaks.size() / lengthSeconds / scale.pixelsPerSecond}
				isLooped={clip.looped === true}
				width={width}
				height={height - LABEL_HEIGHT - 2}
				color={theme.card.Lerp(color, 0.85)}
			/>
		),
	);
}

export function renderClips(lane: ClipLaneProps, trackColor: Color3, theme: Theme): Roact.Element[] {
	const { track, selection, media, scale, width } = lane;
	return getClipMarkers(track, selection, media, scale, width).map((marker) =>
		renderClip(marker, lane, trackColor, theme),
	);
}
