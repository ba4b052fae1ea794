import type { ShowStatus } from "@rbxts/showrunner";

export function formatDuration(seconds: number): string {
	const wholeSeconds = math.max(0, math.round(seconds));
	return "%d:%02d".format(math.floor(wholeSeconds / 60), wholeSeconds % 60);
}

export function formatShowStatus(show: ShowStatus | undefined, countdownLabel = "Starts in"): string {
	const holdSuffix = show?.isHeld === true ? " (held)" : "";
	if (show?.elapsed !== undefined)
		return `${formatDuration(show.elapsed)} of ${formatDuration(show.length!)}${holdSuffix}`;
	return show?.countdown === undefined
		? "No show is planned"
		: `${countdownLabel} ${formatDuration(show.countdown)}${holdSuffix}`;
}
