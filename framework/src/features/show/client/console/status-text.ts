// Formats the show's status for the console.
import { formatCountdown, formatDuration, formatTime } from "../../../../core/time-format";
import type { ConsoleState } from "../../console-protocol";
import type { ShowProgress } from "./show-progress";

export function formatHoldDuration(heldSeconds: number): string {
	return `for ${formatDuration(heldSeconds)}`;
}

export function formatRestartWarning(secondsUntilRestart: number, subject: string): string {
	return secondsUntilRestart > 0
		? `${subject} restarts in ${formatCountdown(secondsUntilRestart)}`
		: `${subject} is restarting`;
}

function getIdleText({ schedule }: ConsoleState, { isDirected }: ShowProgress): string {
	if (schedule.scenes.isEmpty()) return "No schedule";
	return schedule.startsAt === undefined && !isDirected ? "Ready to start" : "Show over";
}

/** Returns one short line. The time is first, because a long scene name is truncated. */
export function formatSummary(state: ConsoleState, progress: ShowProgress): string {
	const { scene, countdownSeconds } = progress;
	if (scene !== undefined) return `${formatTime(scene.time)} · ${scene.name}`;
	return countdownSeconds === undefined
		? getIdleText(state, progress)
		: `Starts in ${formatCountdown(countdownSeconds)}`;
}

export function formatHeadline(state: ConsoleState, progress: ShowProgress): [title: string, detail: string] {
	const { scene, countdownSeconds, heldSeconds } = progress;
	if (heldSeconds !== undefined) return ["ON HOLD", formatSummary(state, progress)];
	if (progress.isHoldChanging) return ["Hold coming", formatSummary(state, progress)];
	if (scene !== undefined) {
		const positionText =
			scene.index === undefined ? "" : ` · ${scene.index + 1} of ${state.schedule.scenes.size()}`;
		return [scene.name, `${formatTime(scene.time)} / ${formatTime(scene.length)}${positionText}`];
	}
	if (countdownSeconds === undefined) return [getIdleText(state, progress), "Nothing is playing"];
	return [formatCountdown(countdownSeconds), "until the show starts"];
}

/** Describes which servers a command reaches. */
export function formatCommandScope({ title, isStudio }: ConsoleState): string {
	return `${title} · ${isStudio ? "this Studio server" : "all its servers"}`;
}

/** Formats an integer with thousands separators: `1,234,567`. */
export function formatCount(count: number): string {
	const reversedDigits = "%d".format(math.round(count)).reverse().gsub("%d%d%d", "%0,")[0];
	return reversedDigits.gsub(",$", "")[0].reverse();
}
