// The show's state that a restarting server saves for its replacement, and the rules for restoring it.
import { isSameLead, resolveDirection } from "../direction-scope";
import { findActiveDirection, getShowPosition, Schedule } from "../running-order";
import { findSceneShift, haveSameStart } from "../schedule-changes";
import type { StoredDirection } from "../stored-directions";
import type { ScheduleConfig } from "./parse-schedule";
import type { LocalOverride } from "./planner";

export interface ShowCheckpoint {
	schedule: Schedule;
	/** The time from the call of Show.schedule to its `startsAt`. */
	leadSeconds?: number;
	directions: readonly StoredDirection[];
	localOverride?: LocalOverride;
}

/** A `startsAt` this close to the call may have been computed from that server's own clock. */
const MAX_RELATIVE_START_SECONDS = 900;

export function getCheckpointFingerprint({ schedule, directions, localOverride }: ShowCheckpoint): string {
	const scenesText = schedule.scenes.map(({ name, length }) => `${name} ${length}`).join();
	const overrideText = `${localOverride?.sceneName} ${localOverride?.timing.at}`;
	return `${schedule.startsAt} ${scenesText} ${directions[directions.size() - 1]?.at} ${overrideText}`;
}

/**
 * Returns the schedule under which this server continues the checkpoint's show, or nil if `config` is another show. The update
 * that caused the restart may have changed any scene but the playing one, or a fixed `startsAt`.
 */
export function findRestoredSchedule(
	checkpoint: ShowCheckpoint,
	{ schedule, leadSeconds, isStartLiteral }: ScheduleConfig,
	now: number,
): Schedule | undefined {
	const { schedule: oldSchedule, leadSeconds: oldLeadSeconds } = checkpoint;
	const directions = checkpoint.directions.map((direction) => resolveDirection(direction, oldSchedule));
	const shiftSeconds = findSceneShift(oldSchedule, directions, schedule, now);
	if (shiftSeconds === undefined) return undefined;
	if (haveSameStart(oldSchedule, schedule, now)) return schedule;
	if (oldLeadSeconds === undefined || leadSeconds === undefined) return undefined;
	const { offset = 0 } = getShowPosition(oldSchedule, findActiveDirection(directions, now), now);
	const isNearCall = math.max(math.abs(oldLeadSeconds), math.abs(leadSeconds)) <= MAX_RELATIVE_START_SECONDS;
	const isRelativeStart = isSameLead(oldLeadSeconds, leadSeconds) || (offset >= 0 && isNearCall && !isStartLiteral);
	return isRelativeStart ? { ...schedule, startsAt: oldSchedule.startsAt! - shiftSeconds } : undefined;
}
