// Computes the thumbs of the two scroll bars.
import { SCROLL_BAR_THICKNESS, EditorView } from ".";

export interface ScrollThumb {
	/** In pixels along the bar. */
	offset: number;
	size: number;
	/** Content movement per pixel of thumb movement: seconds horizontally, pixels vertically. */
	contentPerPixel: number;
}

const MIN_THUMB_SIZE = 28;

function computeThumb(
	position: number,
	visibleSize: number,
	contentSize: number,
	barLength: number,
): ScrollThumb | undefined {
	if (contentSize <= visibleSize || barLength <= MIN_THUMB_SIZE) return undefined;
	const size = math.max(MIN_THUMB_SIZE, (barLength * visibleSize) / contentSize);
	const contentPerPixel = (contentSize - visibleSize) / (barLength - size);
	return { offset: position / contentPerPixel, size, contentPerPixel };
}

/** Returns nil if the whole timeline is visible. */
export function getHorizontalThumb({ scale, lanesWidth }: EditorView, extentSeconds: number): ScrollThumb | undefined {
	const visibleSize = lanesWidth / scale.pixelsPerSecond;
	return computeThumb(
		scale.startTime,
		visibleSize,
		math.max(extentSeconds, scale.startTime + visibleSize),
		lanesWidth - SCROLL_BAR_THICKNESS,
	);
}

export function getVerticalThumb({ scrollOffset, maxScrollOffset, rowsHeight }: EditorView): ScrollThumb | undefined {
	return computeThumb(scrollOffset, rowsHeight, rowsHeight + maxScrollOffset, rowsHeight - SCROLL_BAR_THICKNESS);
}
