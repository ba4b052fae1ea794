// Decides which of a channel's directions belong to a schedule, and converts them to its running order. This module is pure.
import { hashString } from "../../core/hash";
import {
	Direction,
	findActiveDirection,
	findNearestSceneIndex,
	findSceneByOffset,
	findStartAfter,
	getSceneOffset,
	getShowPosition,
	getTotalLength,
	isScheduledStart,
	SceneEntry,
	Schedule,
} from "./running-order";
import { findPerformanceStart } from "./schedule-changes";
import { DirectionScope, getRenewalTime, StoredDirection } from "./stored-directions";

/** The schedule for which directions are selected and given. */
export interface ScheduleContext {
	/** It has no scenes on a server without a schedule. */
	schedule: Schedule;
	/** The time from the Show.schedule call to `startsAt`. Nil unless `startsAt` may come from the server's own clock. */
	leadSeconds?: number;
	isCountdownOnly?: boolean;
	/** The server time at which the schedule was set. A change that continues the show keeps it. */
	scheduledAt: number;
	/** The show whose directions this server follows already, and continues to follow after a hotfix on any server. */
	followedShowId?: number;
	/** The show that this server followed under its previous schedule. */
	previousShowId?: number;
}

/** A direction that no running server has renewed for this long is abandoned. */
export const DIRECTION_LEASE_SECONDS = 120;
/** os.time() rounds down, and scripts reach the call after different delays on two servers. */
const LEAD_TOLERANCE_SECONDS = 3;

export function isSameLead(a: number | undefined, b: number | undefined): boolean {
	return a !== undefined && b !== undefined && math.abs(a - b) <= LEAD_TOLERANCE_SECONDS;
}

function hashOtherScenes(scenes: readonly SceneEntry[], anchorIndex: number): number {
	return hashString(scenes.map(({ name }, index) => (index === anchorIndex ? "" : name)).join("\n"));
}

function findAnchorIndex(scenes: readonly SceneEntry[], { index, hashes }: DirectionScope): number | undefined {
	return findNearestSceneIndex(scenes, index, ({ name }) => hashString(name) === hashes?.[0]);
}

/** Returns the direction in terms of `schedule`, whose earlier scenes may differ from those for which it was given. */
export function resolveDirection(direction: StoredDirection, schedule: Schedule): Direction {
	const { at, isHeld, standaloneScene, jumpCount, scope } = direction;
	const showLength = getTotalLength(schedule.scenes);
	let { offset } = direction;
	if (offset !== undefined && offset >= 0 && standaloneScene === undefined) {
		const anchorIndex = findAnchorIndex(schedule.scenes, scope);
		if (scope.time === undefined) offset = showLength;
		else if (anchorIndex !== undefined) offset = getSceneOffset(schedule.scenes, anchorIndex) + scope.time;
	}
	const heldUntil = isHeld
		? findStartAfter({ ...schedule, startsAt: scope.start }, at - offset! + (standaloneScene?.length ?? showLength))
		: undefined;
	return { at, offset, isHeld, heldUntil, standaloneScene, jumpCount };
}

function isDirectionAbandoned(direction: StoredDirection, timestamp: number): boolean {
	return getRenewalTime(direction) + DIRECTION_LEASE_SECONDS < timestamp;
}

/** Returns whether the direction was issued for the context's schedule, or for one that differs from it by a hotfix. */
function matchesSchedule(direction: StoredDirection, context: ScheduleContext): boolean {
	const { at, isHeld = false, scope } = direction;
	const { start, index, time, hashes } = scope;
	const { schedule, scheduledAt } = context;
	const { scenes } = schedule;
	const isAbandoned = isDirectionAbandoned(direction, scheduledAt);
	if (scenes.isEmpty()) return direction.standaloneScene !== undefined && !(isHeld && isAbandoned);
	// A server without a schedule directs the servers that are running. Its "release" also reaches later ones.
	if (hashes === undefined) return at > scheduledAt || direction.offset === undefined;

	const hasFixedStart = start !== undefined && isScheduledStart(schedule, start);
	const hasNoStart = start === undefined && schedule.startsAt === undefined;
	// A server that schedules again with os.time() begins a new performance, instead of returning to its previous one.
	const hasRelativeStart =
		isSameLead(scope.lead, context.leadSeconds) && (at > scheduledAt || scope.id !== context.previousShowId);
	if (!hasFixedStart && !hasNoStart && (!hasRelativeStart || isAbandoned)) return false;

	// The start time identifies a scheduled performance. Only its scenes identify any other, such as a sound check.
	const isCountdown = time !== undefined && time < 0;
	const isScheduledPerformance = hasFixedStart && (isCountdown || start <= math.max(at, scheduledAt));
	const anchorIndex = findAnchorIndex(scenes, scope);
	const hasSameOtherScenes = hashOtherScenes(scenes, index) === hashes[1];
	// A hub may schedule placeholder scenes, so the start time alone identifies its countdown.
	const isHubCountdown = context.isCountdownOnly === true && hasFixedStart && isCountdown;
	if (!isHubCountdown && (anchorIndex !== index || !hasSameOtherScenes)) {
		const isAnchorReplaced = hasSameOtherScenes && scenes.size() > 1;
		const elapsedSeconds = isHeld ? 0 : math.max(0, scheduledAt - at);
		const isInAnchorScene =
			time !== undefined && !isCountdown && time + elapsedSeconds < (scenes[index]?.length ?? 0);
		const isHotfix = isScheduledPerformance
			? anchorIndex !== undefined || isAnchorReplaced
			: !isAbandoned && (anchorIndex === index || (isAnchorReplaced && !isInAnchorScene));
		if (!isHotfix) return false;
	}

	if (!isAbandoned || direction.offset === undefined) return true;
	// A sound check that was abandoned before the scheduled start does not replace that performance.
	const followedUntil = getRenewalTime(direction) + (isHeld ? 0 : DIRECTION_LEASE_SECONDS);
	if (hasFixedStart && !isCountdown && followedUntil < start) return false;
	if (!isHeld) return true;
	// An abandoned hold applies only to a scheduled performance: to the last one, or to a countdown until the show would end.
	if (!hasFixedStart) return false;
	if (resolveDirection(direction, schedule).heldUntil === undefined) return true;
	return isCountdown && scheduledAt < at - time + getTotalLength(scenes);
}

/** Returns whether a server without a schedule has interrupted the context's performance, which follows `ownDirections`. */
function isInterruption(
	direction: StoredDirection,
	ownDirections: readonly StoredDirection[],
	{ schedule, scheduledAt }: ScheduleContext,
): boolean {
	if (direction.scope.hashes !== undefined || isDirectionAbandoned(direction, scheduledAt)) return false;
	const resolvedDirections = ownDirections.map((ownDirection) => resolveDirection(ownDirection, schedule));
	// A show's id is the time of its first direction.
	const interruptedAt = direction.scope.id / 1000;
	const { offset = -1 } = getShowPosition(
		schedule,
		findActiveDirection(resolvedDirections, interruptedAt),
		interruptedAt,
	);
	return offset >= 0;
}

/** Returns the directions that a server with this context follows, in their order. */
export function selectDirections(directions: readonly StoredDirection[], context: ScheduleContext): StoredDirection[] {
	const ownDirections = directions.filter((direction) => matchesSchedule(direction, context));
	const interruptions = directions.filter((direction) => isInterruption(direction, ownDirections, context));
	const showIds = new Set([...ownDirections, ...interruptions].map(({ scope }) => scope.id));
	return directions.filter(({ scope }) => scope.id === context.followedShowId || showIds.has(scope.id));
}

/** Returns the scope of a new `direction`. `previousDirection` is the last of the selected directions. */
export function createScope(
	direction: Direction,
	previousDirection: StoredDirection | undefined,
	{ schedule, leadSeconds }: ScheduleContext,
): DirectionScope {
	const { at, offset, standaloneScene } = direction;
	const { scenes } = schedule;
	const previousScope = previousDirection?.scope;
	const previousPosition = getShowPosition(
		schedule,
		previousDirection && resolveDirection(previousDirection, schedule),
		at,
	);
	const scope: DirectionScope = {
		id: previousScope?.id ?? math.floor(at * 1000),
		start: (previousPosition.isDirected ? previousScope?.start : undefined) ?? findPerformanceStart(schedule, at),
		lead: leadSeconds === undefined ? undefined : math.round(leadSeconds),
		index: 0,
		startup: previousScope?.startup,
	};
	if (scenes.isEmpty()) return scope;
	const playsRunningOrder = offset !== undefined && standaloneScene === undefined && offset < getTotalLength(scenes);
	const interruptedOffset = previousPosition.standaloneScene === undefined ? previousPosition.offset : undefined;
	const { entry, index, startOffset } = findSceneByOffset(
		scenes,
		playsRunningOrder ? offset : (interruptedOffset ?? 0),
	);
	return {
		...scope,
		index,
		time: playsRunningOrder ? offset - startOffset : undefined,
		hashes: [hashString(entry.name), hashOtherScenes(scenes, index)],
	};
}
