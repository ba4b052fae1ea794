// Computes the playback position at any time from the schedule and the directions. Servers and clients share this code.

export interface SceneEntry {
	name: string;
	/** In seconds. */
	length: number;
}

/** A validated `ShowSchedule`, with the length of each scene. */
export interface Schedule {
	scenes: SceneEntry[];
	/** The Unix time of the first show. Nil if a director has to start the show. */
	startsAt?: number;
	/** The seconds from one start to the next. Nil if the show plays once. */
	every?: number;
	/** The scene that loops between shows. */
	between?: SceneEntry;
}

/** The result of a director's command: at the server time `at`, the playback position is `offset` seconds. */
export interface Direction {
	at: number;
	/** Negative during the countdown. Nil returns control to the schedule. */
	offset?: number;
	isHeld?: boolean;
	/** The start of the next performance, at which a hold ends. Nil if there is none. */
	heldUntil?: number;
	/** A scene from outside the running order, which plays instead of it. */
	standaloneScene?: SceneEntry;
	/** Incremented by each jump. A hold or a resume keeps it, so that the scene's cues are not restarted. */
	jumpCount: number;
}

/** The show's playback position at one time. */
export interface ShowPosition {
	/** The seconds since the show's start, negative before it. Nil if no show is playing or scheduled. */
	offset?: number;
	isHeld: boolean;
	standaloneScene?: SceneEntry;
	/** The server time at which the last show ended. It is valid only if `offset` is nil. */
	idleSince: number;
	/** Whether a direction determines `offset`, instead of the schedule. */
	isDirected: boolean;
	/** The start of the performance that follows the one at `offset`. Nil if there is none. */
	nextStart?: number;
}

/** An interval of server time in which one scene, or none, plays without a jump. */
export interface Segment {
	startTime: number;
	endTime: number;
	sceneName?: string;
	isBetweenShows: boolean;
	/** The playback position within the scene at `startTime`. */
	sceneTime: number;
	/** The playback position within the scene at which the next scene replaces it. */
	sceneEndTime: number;
	isHeld: boolean;
	jumpCount: number;
}

/** A segment is evaluated this long after its start, so that rounding cannot select the previous segment. */
const EPSILON_SECONDS = 1e-3;
const UNBOUNDED_SECONDS = 1e9;

export function getTotalLength(scenes: readonly SceneEntry[]): number {
	return scenes.reduce((sum, { length }) => sum + length, 0);
}

export function findActiveDirection(directions: readonly Direction[], timestamp: number): Direction | undefined {
	return directions.filter(({ at }) => at <= timestamp).pop();
}

/** Returns the first scheduled start at or after `earliestStart`. */
export function findScheduledStart({ startsAt, every }: Schedule, earliestStart: number): number | undefined {
	if (startsAt === undefined || startsAt >= earliestStart) return startsAt;
	return every === undefined ? undefined : startsAt + math.ceil((earliestStart - startsAt) / every) * every;
}

/** Returns the first scheduled start that a performance which ends at `endTime` does not overlap. */
export function findStartAfter(schedule: Schedule, endTime: number): number | undefined {
	return findScheduledStart(schedule, endTime - EPSILON_SECONDS);
}

export function isScheduledStart(schedule: Schedule, timestamp: number): boolean {
	return math.abs((findStartAfter(schedule, timestamp) ?? math.huge) - timestamp) < EPSILON_SECONDS;
}

export function getShowPosition(schedule: Schedule, direction: Direction | undefined, timestamp: number): ShowPosition {
	const showLength = getTotalLength(schedule.scenes);
	let earliestStart = timestamp - showLength;
	let idleSince = schedule.startsAt === undefined ? 0 : schedule.startsAt + showLength;
	if (direction?.offset !== undefined && timestamp < (direction.heldUntil ?? math.huge)) {
		const { at, standaloneScene, isHeld = false } = direction;
		const offset = direction.offset + (isHeld ? 0 : timestamp - at);
		const length = standaloneScene?.length ?? showLength;
		const endedAt = at - direction.offset + length;
		if (offset < length) {
			const nextStart = isHeld ? direction.heldUntil : findStartAfter(schedule, endedAt);
			return { offset, isHeld, standaloneScene, idleSince, isDirected: true, nextStart };
		}
		// A directed show replaces any scheduled show that it overlaps. After a standalone scene the schedule continues.
		if (standaloneScene === undefined) earliestStart = math.max(earliestStart, endedAt);
		const isLastToEnd = standaloneScene === undefined && findScheduledStart(schedule, endedAt) === undefined;
		idleSince = isLastToEnd ? endedAt : math.max(idleSince, endedAt);
	}
	const startTime = findScheduledStart(schedule, earliestStart);
	if (startTime === undefined) return { isHeld: false, idleSince, isDirected: false };
	const nextStart = findStartAfter(schedule, startTime + showLength);
	return { offset: timestamp - startTime, isHeld: false, idleSince, isDirected: false, nextStart };
}

/** Returns the offset at which the scene at `sceneIndex` starts. */
export function getSceneOffset(scenes: readonly SceneEntry[], sceneIndex: number): number {
	return getTotalLength(scenes.filter((_, index) => index < sceneIndex));
}

/** Returns the index nearest to `preferredIndex` of a scene that satisfies `predicate`. */
export function findNearestSceneIndex(
	scenes: readonly SceneEntry[],
	preferredIndex: number,
	predicate: (entry: SceneEntry) => boolean,
): number | undefined {
	let nearestIndex: number | undefined;
	scenes.forEach((entry, index) => {
		const isNearer = math.abs(index - preferredIndex) < math.abs((nearestIndex ?? math.huge) - preferredIndex);
		if (isNearer && predicate(entry)) nearestIndex = index;
	});
	return nearestIndex;
}

/** Returns the scene that is playing `offset` seconds into the show, and the offset at which it starts. */
export function findSceneByOffset(
	scenes: readonly SceneEntry[],
	offset: number,
): { entry: SceneEntry; index: number; startOffset: number } {
	let [index, startOffset] = [0, 0];
	while (index < scenes.size() - 1 && offset >= startOffset + scenes[index].length)
		startOffset += scenes[index++].length;
	return { entry: scenes[index], index, startOffset };
}

export function computeSegment(schedule: Schedule, directions: readonly Direction[], startTime: number): Segment {
	const timestamp = startTime + EPSILON_SECONDS;
	const direction = findActiveDirection(directions, timestamp);
	const { offset, isHeld, standaloneScene, idleSince } = getShowPosition(schedule, direction, timestamp);
	const nextDirectionTime = directions.find(({ at }) => at > timestamp)?.at ?? math.huge;

	const createSegment = (
		scene: SceneEntry | undefined,
		sceneTime: number,
		sceneEndTime: number,
		durationSeconds: number,
	): Segment => ({
		startTime,
		endTime: math.min(
			isHeld ? (direction!.heldUntil ?? math.huge) : timestamp + durationSeconds,
			nextDirectionTime,
		),
		sceneName: scene?.name,
		isBetweenShows: offset === undefined || offset < 0,
		sceneTime: math.max(0, isHeld ? sceneTime : sceneTime - EPSILON_SECONDS),
		sceneEndTime,
		isHeld,
		jumpCount: direction?.jumpCount ?? 0,
	});

	if (offset !== undefined && offset >= 0) {
		const { entry, startOffset } = findSceneByOffset(
			standaloneScene !== undefined ? [standaloneScene] : schedule.scenes,
			offset,
		);
		return createSegment(entry, offset - startOffset, entry.length, startOffset + entry.length - offset);
	}
	const { between, every } = schedule;
	const secondsUntilShow = offset === undefined ? math.huge : -offset;
	if (between === undefined) return createSegment(undefined, 0, 0, secondsUntilShow);
	// The `between` scene loops from the end of the previous show. Before the first show, it loops as if one had played.
	const intermissionSeconds = every === undefined ? 0 : every - getTotalLength(schedule.scenes);
	const sceneTime = (offset === undefined ? timestamp - idleSince : offset + intermissionSeconds) % between.length;
	return createSegment(
		between,
		sceneTime,
		math.min(sceneTime + secondsUntilShow, UNBOUNDED_SECONDS),
		math.min(between.length - sceneTime, secondsUntilShow),
	);
}
