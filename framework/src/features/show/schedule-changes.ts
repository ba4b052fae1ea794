// Decides what continues when one schedule replaces another, by a second Show.schedule call or a restart. This module is pure.
import {
	computeSegment,
	Direction,
	findActiveDirection,
	findNearestSceneIndex,
	findSceneByOffset,
	findScheduledStart,
	getSceneOffset,
	getShowPosition,
	getTotalLength,
	isScheduledStart,
	Schedule,
	Segment,
} from "./running-order";

/** Exceeds the rounding error of a segment's times. */
const TIME_TOLERANCE_SECONDS = 5e-3;

export function isSameTime(a: number, b: number): boolean {
	return a === b || math.abs(a - b) < TIME_TOLERANCE_SECONDS;
}

export function getSegmentSceneTime({ sceneName, sceneTime, startTime, isHeld }: Segment, timestamp: number): number {
	return isHeld || sceneName === undefined ? sceneTime : sceneTime + timestamp - startTime;
}

/** Returns whether both segments show the same scene at the same playback position. */
function haveSamePosition(a: Segment, b: Segment): boolean {
	return (
		a.sceneName === b.sceneName &&
		a.isHeld === b.isHeld &&
		a.isBetweenShows === b.isBetweenShows &&
		isSameTime(getSegmentSceneTime(a, b.startTime), b.sceneTime)
	);
}

export function areSegmentsEquivalent(a: Segment, b: Segment): boolean {
	return haveSamePosition(a, b) && a.jumpCount === b.jumpCount && isSameTime(a.sceneEndTime, b.sceneEndTime);
}

/** Returns the scheduled start of the performance that is due at `timestamp`, or else of the next one, or else of the last. */
export function findPerformanceStart(schedule: Schedule, timestamp: number): number | undefined {
	return findScheduledStart(schedule, timestamp - getTotalLength(schedule.scenes)) ?? schedule.startsAt;
}

/** Returns whether `newSchedule` has the current performance of `oldSchedule`, or neither has a start time. */
export function haveSameStart(oldSchedule: Schedule, newSchedule: Schedule, now: number): boolean {
	const start = findPerformanceStart(oldSchedule, now);
	return (
		oldSchedule.startsAt === newSchedule.startsAt || (start !== undefined && isScheduledStart(newSchedule, start))
	);
}

/**
 * Returns how many seconds later the playing scene starts in `newSchedule`, or nil if that does not contain it. If no scene
 * of the running order is playing, it returns 0, or nil if the schedules have no scene in common.
 */
export function findSceneShift(
	oldSchedule: Schedule,
	directions: readonly Direction[],
	newSchedule: Schedule,
	now: number,
): number | undefined {
	const { offset = -1, standaloneScene } = getShowPosition(oldSchedule, findActiveDirection(directions, now), now);
	if (offset < 0 || standaloneScene !== undefined) {
		const oldNames = new Set(oldSchedule.scenes.map(({ name }) => name));
		return newSchedule.scenes.some(({ name }) => oldNames.has(name)) ? 0 : undefined;
	}
	const { entry, index, startOffset } = findSceneByOffset(oldSchedule.scenes, offset);
	const newIndex = findNearestSceneIndex(newSchedule.scenes, index, ({ name }) => name === entry.name);
	return newIndex === undefined ? undefined : getSceneOffset(newSchedule.scenes, newIndex) - startOffset;
}

/**
 * Returns the ends of the playing `segment` under a new schedule, or nil if it cannot continue. With `isSameShow`, a scene
 * that the new schedule has moved plays to its end, and the server follows the schedule from the next scene on.
 */
export function continueSegment(
	segment: Segment,
	schedule: Schedule,
	directions: readonly Direction[],
	isSameShow: boolean,
	now: number,
): Pick<Segment, "endTime" | "sceneEndTime"> | undefined {
	const newSegment = computeSegment(schedule, directions, now);
	if (haveSamePosition(segment, newSegment)) return newSegment;
	if (segment.isHeld !== newSegment.isHeld) return undefined;
	const sceneTime = getSegmentSceneTime(segment, now);
	if (segment.isBetweenShows) {
		// The phase of the loop depends on the show's start and length. It is synchronized again when the loop restarts.
		if (!newSegment.isBetweenShows || newSegment.sceneName !== segment.sceneName) return undefined;
		const sceneEndTime = sceneTime + newSegment.sceneEndTime - newSegment.sceneTime;
		return { endTime: math.min(segment.endTime, newSegment.endTime), sceneEndTime };
	}
	if (!isSameShow) return undefined;
	const { scenes } = schedule;
	const { offset = -1 } = getShowPosition(schedule, findActiveDirection(directions, now), now);
	const scheduledIndex = offset < 0 ? scenes.size() : findSceneByOffset(scenes, offset).index;
	const index = findNearestSceneIndex(scenes, scheduledIndex, ({ name }) => name === segment.sceneName);
	if (index === undefined) return undefined;
	const sceneEndTime = scenes[index].length;
	if (segment.isHeld) return { endTime: newSegment.endTime, sceneEndTime };
	const secondsUntilNextScene = offset < 0 ? 0 : getSceneOffset(scenes, index + 1) - offset;
	const nextDirectionTime = directions.find(({ at }) => at > now)?.at ?? math.huge;
	const endTime = now + math.max(0, sceneEndTime - sceneTime, secondsUntilNextScene);
	return { endTime: math.min(endTime, nextDirectionTime), sceneEndTime };
}
