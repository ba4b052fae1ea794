// Derives the widget's layout, and the visible rows and time range, from the state.
import type { MediaInfo } from "../edits/clips";
import type { State } from "../state/store";
import { layOutRows, getRowsBottom, Row, findRowsBetween, reuseUnchangedRows } from "./rows";
import { fitScale, TimeScale } from "./scale";

export const TOOLBAR_ROW_HEIGHT = 30;
export const RULER_HEIGHT = 30;
export const FOOTER_HEIGHT = 32;
export const SCROLL_BAR_THICKNESS = 10;
export const INSPECTOR_WIDTH = 250;
const INSPECTOR_HEIGHT = 64;
const REPORT_WIDTH = 400;
const NOTICE_HEIGHT = 32;
/** The read-only notice names the instance, the cause and the fix, which takes several lines. */
const READ_ONLY_NOTICE_HEIGHTS = { wide: 46, narrow: 76 };
/** From this widget width, the inspector is beside the lanes. */
const MIN_WIDE_LAYOUT_WIDTH = 900;
const MIN_SINGLE_TOOLBAR_ROW_WIDTH = 1180;

export type NoticeKind = "ReadOnly" | "Suspended" | "Unkeyed" | "Reverted" | "Unbound";

/** Coordinates are in pixels from the widget's top left corner. */
export interface EditorView {
	isWide: boolean;
	hasSingleToolbarRow: boolean;
	rulerTop: number;
	rowsTop: number;
	rowsHeight: number;
	labelsWidth: number;
	lanesWidth: number;
	/** The height of the inspector below the lanes in a narrow widget. */
	inspectorStripHeight: number;
	/** In a narrow widget, the report covers the lanes. */
	reportLeft: number;
	noticeKind?: NoticeKind;
	noticeHeight: number;
	rows: readonly Row[];
	visibleRows: readonly Row[];
	scrollOffset: number;
	maxScrollOffset: number;
	scale: TimeScale;
	media: MediaInfo;
}

/** Caches the last result while the arguments are identical, so that components that receive it do not render again. */
function memoizeLast<Args extends defined[], Result>(compute: (...args: Args) => Result): (...args: Args) => Result {
	let cache: { args: Args; result: Result } | undefined;
	return (...args) => {
		const cached = cache;
		if (cached !== undefined && args.every((arg, index) => arg === cached.args[index])) return cached.result;
		cache = { args, result: compute(...args) };
		return cache.result;
	};
}

function getNoticeKind({ document, status, unkeyedObjects, revertedChanges, report }: State): NoticeKind | undefined {
	if (document.readOnlyReason !== undefined) return "ReadOnly";
	if (status.isSuspended) return "Suspended";
	if (!unkeyedObjects.isEmpty()) return "Unkeyed";
	if (revertedChanges !== undefined) return "Reverted";
	return document.unboundGroups.isEmpty() || report !== undefined ? undefined : "Unbound";
}

export function createViewSelector(): (state: State) => EditorView {
	const [getVisibleRows, getFittedScale] = [memoizeLast(findRowsBetween), memoizeLast(fitScale)];
	let latestRows: readonly Row[] = [];
	const getRows = memoizeLast(
		(...args: Parameters<typeof layOutRows>) => (latestRows = reuseUnchangedRows(layOutRows(...args), latestRows)),
	);
	const getMediaInfo = memoizeLast(
		(assets: State["assets"], { soundIdsByTrack, length }: State["document"]): MediaInfo => {
			return { assets, soundIdsByTrack, sceneLength: length };
		},
	);
	return memoizeLast((state: State): EditorView => {
		const { widgetSize, document } = state;
		const [isWide, hasSingleToolbarRow] = [
			widgetSize.X >= MIN_WIDE_LAYOUT_WIDTH,
			widgetSize.X >= MIN_SINGLE_TOOLBAR_ROW_WIDTH,
		];
		const rulerTop = (hasSingleToolbarRow ? 1 : 2) * TOOLBAR_ROW_HEIGHT + 8;
		const rowsTop = rulerTop + RULER_HEIGHT;
		const labelsWidth = isWide ? 220 : 170;
		const panelWidth = state.report === undefined ? INSPECTOR_WIDTH : REPORT_WIDTH;
		const lanesWidth = widgetSize.X - labelsWidth - (isWide ? panelWidth : 0);
		const isInspecting = !state.selection.isEmpty() || state.selectedTrackId !== undefined;
		const inspectorStripHeight = !isWide && isInspecting && state.report === undefined ? INSPECTOR_HEIGHT : 0;
		const noticeKind = getNoticeKind(state);
		const defaultNoticeHeight = noticeKind === undefined ? 0 : NOTICE_HEIGHT;
		const noticeHeight =
			noticeKind === "ReadOnly" ? READ_ONLY_NOTICE_HEIGHTS[isWide ? "wide" : "narrow"] : defaultNoticeHeight;
		const rowsHeight = math.max(0, widgetSize.Y - rowsTop - inspectorStripHeight - noticeHeight - FOOTER_HEIGHT);
		const rows = getRows(document.groups, state.collapsedGroups, state.filter);
		const maxScrollOffset = math.max(0, getRowsBottom(rows) + SCROLL_BAR_THICKNESS - rowsHeight);
		const scrollOffset = math.clamp(state.scrollOffset, 0, maxScrollOffset);
		return {
			isWide,
			hasSingleToolbarRow,
			rulerTop,
			rowsTop,
			rowsHeight,
			labelsWidth,
			lanesWidth,
			inspectorStripHeight,
			reportLeft: isWide ? widgetSize.X - REPORT_WIDTH : labelsWidth - 1,
			noticeKind,
			noticeHeight,
			rows,
			visibleRows: getVisibleRows(rows, scrollOffset, scrollOffset + rowsHeight - 1),
			scrollOffset,
			maxScrollOffset,
			scale: state.scale ?? getFittedScale(0, document.extentSeconds, lanesWidth),
			media: getMediaInfo(state.assets, document),
		};
	});
}
