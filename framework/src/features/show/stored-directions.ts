// The directions as a channel stores and exchanges them. Servers with different schedules can share a channel, so a
// direction supersedes only those of its own show. This module is pure.
import type { Direction } from "./running-order";

export type StartupCommand = [commandHash: number, serverAgeSeconds: number];

/** Identifies the schedule and the performance for which a direction was given. The keys are short to fit in a message. */
export interface DirectionScope {
	/** The Unix milliseconds of the show's first direction. A direction that follows another one has the same id. */
	id: number;
	/** The scheduled start of the performance. Nil if the schedule has no `startsAt`. */
	start?: number;
	/** The seconds from the Show.schedule call to its `startsAt`, which are equal on servers that use their own clock. */
	lead?: number;
	/** The index of the anchor scene: the scene that the direction plays, or else the one that it interrupts. */
	index: number;
	/** The playback position within the anchor scene. Nil if the direction plays no scene of the running order. */
	time?: number;
	/** The hashes of the anchor scene's name, and of the other names in the running order. Nil without a schedule. */
	hashes?: [anchor: number, others: number];
	/** The commands that startup scripts have sent for this show, each with the age of its server. */
	startup?: StartupCommand[];
}

export interface StoredDirection extends Direction {
	scope: DirectionScope;
	/** The latest server time at which a server that follows the direction was known to be running. */
	renewedAt?: number;
}

/** JSON may round a timestamp. Two directions of a channel are at least 0.01 s apart. */
const TIME_TOLERANCE_SECONDS = 1e-3;
/** A channel keeps the directions of this many shows. A server keeps those of its own show in any case. */
const MAX_SHOW_COUNT = 8;
/** Covers a direction's repeats and two heartbeats. */
const BROADCAST_WINDOW_SECONDS = 30;

export function isSameDirection(a: Direction, b: Direction): boolean {
	return math.abs(a.at - b.at) < TIME_TOLERANCE_SECONDS;
}

export function getRenewalTime({ at, renewedAt = at }: StoredDirection): number {
	return renewedAt;
}

/** Keeps the active direction of the most recently used shows, and every upcoming direction. */
function pruneDirections(directions: readonly StoredDirection[], now: number): StoredDirection[] {
	const activeDirectionsByShowId = new Map<number, StoredDirection>();
	for (const direction of directions)
		if (direction.at <= now) activeDirectionsByShowId.set(direction.scope.id, direction);
	const activeDirections = [...activeDirectionsByShowId]
		.map(([, direction]) => direction)
		.sort((a, b) => (getRenewalTime(a) === getRenewalTime(b) ? a.at > b.at : getRenewalTime(a) > getRenewalTime(b)))
		.filter((_, index) => index < MAX_SHOW_COUNT);
	return directions.filter((direction) => direction.at > now || activeDirections.includes(direction));
}

/**
 * Returns the union of both arrays without the superseded directions, sorted by `at`. The order in which states are merged
 * does not matter. Returns `knownDirections` itself if `receivedDirections` adds nothing.
 */
export function mergeDirections(
	knownDirections: readonly StoredDirection[],
	receivedDirections: readonly StoredDirection[],
	now: number,
): readonly StoredDirection[] {
	const union = [...knownDirections];
	for (const direction of receivedDirections) {
		const index = union.findIndex((other) => isSameDirection(other, direction));
		if (index < 0) union.push(direction);
		else if (getRenewalTime(direction) > getRenewalTime(union[index]) + TIME_TOLERANCE_SECONDS)
			union[index] = { ...union[index], renewedAt: direction.renewedAt };
	}
	const merged = pruneDirections(
		union.sort((a, b) => a.at < b.at),
		now,
	);
	return merged.every((direction) => knownDirections.includes(direction)) ? knownDirections : merged;
}

/** Returns the directions for a state message: the channel's active one, the upcoming ones, and other shows' recent ones. */
export function getDirectionsToBroadcast(directions: readonly StoredDirection[], now: number): StoredDirection[] {
	return pruneDirections(directions, now).filter(
		({ at }, index, pruned) => at > now - BROADCAST_WINDOW_SECONDS || (pruned[index + 1]?.at ?? math.huge) > now,
	);
}
