// The widths of the controls at each end of the seek bar's rows, in pixels.
export const LEFT_COLUMN_WIDTH = 80;
export const RIGHT_COLUMN_WIDTH = 60;
