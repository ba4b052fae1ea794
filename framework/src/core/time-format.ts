// Formats times for display.

const SECONDS_PER_DAY = 86400;

/** Returns `1:35`, or `1:01:35` from one hour on. */
export function formatTime(seconds: number, withTenths = false): string {
	// Compensates for floating-point error, so that 95 is not shown as 1:34.9.
	const tenths = math.floor(seconds * 10 + 0.01);
	const wholeSeconds = tenths.idiv(10);
	const clockTime =
		wholeSeconds < 3600
			? "%d:%02d".format(wholeSeconds.idiv(60), wholeSeconds % 60)
			: "%d:%02d:%02d".format(wholeSeconds.idiv(3600), wholeSeconds.idiv(60) % 60, wholeSeconds % 60);
	return withTenths ? `${clockTime}.${tenths % 10}` : clockTime;
}

/** Like `formatTime`, but in whole days from two days on. */
export function formatDuration(seconds: number): string {
	return seconds < 2 * SECONDS_PER_DAY ? formatTime(seconds) : `${math.floor(seconds / SECONDS_PER_DAY)} days`;
}

/** Rounds up, so that the countdown reaches zero exactly at the target time. */
export function formatCountdown(seconds: number): string {
	return formatDuration(math.max(0, math.ceil(seconds - 0.01)));
}

export function formatUtcTime(unixSeconds: number): string {
	return os.date("!%Y-%m-%d %H:%M UTC", math.floor(unixSeconds));
}
