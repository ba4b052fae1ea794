/** Formats as 1:05, or as 1:05.3 with tenths. The framework's `formatTime` requires the Luau runtime. */
export function formatTime(seconds: number, hasTenths = false): string {
	const tenths = Math.floor(Math.max(0, seconds) * 10 + 1e-6);
	const clock = `${Math.floor(tenths / 600)}:${String(Math.floor(tenths / 10) % 60).padStart(2, "0")}`;
	return hasTenths ? `${clock}.${tenths % 10}` : clock;
}

export function formatCount(count: number, noun: string): string {
	return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
