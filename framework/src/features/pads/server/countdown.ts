// Computes when a pad departs.
import type { PadSettings } from "./settings";

export interface Countdown {
	/** Nil while the pad is empty, or is waiting for `MinPlayers`. */
	endsAt?: number;
	/** Whether the countdown has ended with fewer than `MinPlayers`. */
	isOverdue?: boolean;
}

/** Returns the next countdown state. The pad departs once `endsAt` is at or before `now`. */
export function advanceCountdown(
	previous: Countdown,
	seatedCount: number,
	settings: PadSettings,
	now: number,
): Countdown {
	if (seatedCount === 0) return {};
	const hasMinimum = seatedCount >= settings.MinPlayers;
	const finalCountdownEnd = now + math.min(settings.FinalCountdown, settings.Countdown);
	if (previous.isOverdue === true) return hasMinimum ? { endsAt: finalCountdownEnd } : previous;
	const endsAt = previous.endsAt ?? now + settings.Countdown;
	if (endsAt <= now && !hasMinimum) return { isOverdue: true };
	return { endsAt: seatedCount >= settings.Capacity ? math.min(endsAt, finalCountdownEnd) : endsAt };
}
