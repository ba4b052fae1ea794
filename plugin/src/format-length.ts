/** Formats TimeLength for the text box on a scene's card. */
export function formatLength(seconds: number | undefined): string {
	return seconds === undefined ? "" : "%.10g".format(seconds);
}
