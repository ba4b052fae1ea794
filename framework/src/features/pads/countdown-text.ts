import { formatTime } from "../../core/time-format";

/** The countdown on a pad's sign and on a player's panel. It rounds up, so it shows 0:00 only at the departure. */
export function formatCountdown(remainingSeconds: number): string {
	return `Leaves in ${formatTime(math.max(0, math.ceil(remainingSeconds)))}`;
}
