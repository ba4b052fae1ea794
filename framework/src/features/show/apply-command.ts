// Converts a command into the direction to store. Every server runs the same startup script, so a command that such a script
// repeats is recognized here, and does not move a running show. This module is pure.
import { hashString } from "../../core/hash";
import type { Outcome } from "../../core/outcome";
import { ClockCommand, evaluateCommand } from "./commands";
import { createScope, resolveDirection, ScheduleContext, selectDirections } from "./direction-scope";
import { Direction, getShowPosition, getTotalLength, SceneEntry, Schedule, ShowPosition } from "./running-order";
import { isSameTime } from "./schedule-changes";
import type { DirectionScope, StartupCommand, StoredDirection } from "./stored-directions";

export interface CommandRequest {
	command: ClockCommand;
	/** For a "switch". */
	targetScene?: SceneEntry;
	/** Set if a server script sends this command for the first time on its server. */
	sender?: CommandSender;
	/** This server's startup commands that failed with "NotPlaying". On a later server they would move the running show. */
	rejectedCommands: readonly StartupCommand[];
}

export interface CommandSender {
	/** The server time at which the server first used Show. */
	startedAt: number;
	/** The `at` of the last direction that the server gave. */
	lastDirectionTime?: number;
}

export type CommandResult =
	| Outcome<"NoSchedule" | "NotPlaying", { direction: StoredDirection }>
	/** The show already is where the command put it, at the server time `at`. */
	| { ok: false; reason: "Duplicate"; at: number };

/** A later command is not recorded as a startup command, unless it is "start". */
const MAX_STARTUP_AGE_SECONDS = 300;
/** How much the time at which a startup script reaches a command may differ between servers. */
const AGE_TOLERANCE_SECONDS = 15;
/** The tolerance for a server that was running before the show's first direction, and may be correcting it deliberately. */
const CONCURRENT_AGE_TOLERANCE_SECONDS = 1;
/** Covers a command's lead time, and a `startsAt` of os.time(). */
const START_TOLERANCE_SECONDS = 4;
const MAX_STARTUP_COMMAND_COUNT = 4;
/** Keeps a hash short, because it is part of every state message. */
const COMMAND_HASH_MODULUS = 1e5;

export function hashCommand(command: ClockCommand): number {
	const { scene = "", time = 0, occurrence = 1 } = command as { scene?: string; time?: number; occurrence?: number };
	return hashString(`${command.action} ${scene} ${time} ${occurrence}`) % COMMAND_HASH_MODULUS;
}

function isDuplicateCommand(
	command: ClockCommand,
	{ startedAt, lastDirectionTime }: CommandSender,
	previousDirection: StoredDirection | undefined,
	{ offset, isDirected }: ShowPosition,
	at: number,
): boolean {
	if (offset === undefined) return false;
	const [commandHash, serverAgeSeconds, scope] = [hashCommand(command), at - startedAt, previousDirection?.scope];
	const recordedAgeSeconds = scope?.startup?.find(([hash]) => hash === commandHash)?.[1];
	const isNewerThanDirection = scope !== undefined && scope.id / 1000 < startedAt + START_TOLERANCE_SECONDS;
	if (command.action === "start") {
		if (offset < 0 && !isDirected) return false;
		// A script may wait for any time before its "start", for example for enough players.
		if (recordedAgeSeconds !== undefined) return true;
		if (previousDirection !== undefined && isSameTime(previousDirection.at, lastDirectionTime ?? 0)) return false;
		const isNewerThanShow = isDirected ? isNewerThanDirection : offset > serverAgeSeconds + START_TOLERANCE_SECONDS;
		return isNewerThanShow || serverAgeSeconds < AGE_TOLERANCE_SECONDS;
	}
	const toleranceSeconds = isNewerThanDirection ? AGE_TOLERANCE_SECONDS : CONCURRENT_AGE_TOLERANCE_SECONDS;
	return recordedAgeSeconds !== undefined && math.abs(recordedAgeSeconds - serverAgeSeconds) <= toleranceSeconds;
}

/** A server that starts after a "stop" must not begin the show again while the stopped performance could still be playing. */
function isStoppedForSender(
	direction: Direction | undefined,
	{ scenes }: Schedule,
	{ startedAt }: CommandSender,
	at: number,
): boolean {
	const showLength = getTotalLength(scenes);
	if (direction?.offset !== showLength || direction.standaloneScene !== undefined || scenes.isEmpty()) return false;
	return (
		direction.at < startedAt + START_TOLERANCE_SECONDS &&
		at < direction.at + showLength &&
		at - startedAt < AGE_TOLERANCE_SECONDS
	);
}

function recordStartupCommand(scope: DirectionScope, [commandHash, serverAgeSeconds]: StartupCommand): DirectionScope {
	const { startup = [] } = scope;
	const isStart = commandHash === hashCommand({ action: "start" });
	const hasCapacity = serverAgeSeconds <= MAX_STARTUP_AGE_SECONDS && startup.size() < MAX_STARTUP_COMMAND_COUNT;
	if (startup.some(([hash]) => hash === commandHash) || !(hasCapacity || isStart)) return scope;
	return { ...scope, startup: [...startup, [commandHash, math.round(serverAgeSeconds)]] };
}

/** Returns the direction that follows the channel's `directions` if the command takes effect at the server time `at`. */
export function applyCommand(
	directions: readonly StoredDirection[],
	context: ScheduleContext,
	{ command, targetScene, sender, rejectedCommands }: CommandRequest,
	at: number,
): CommandResult {
	const { schedule } = context;
	const previousDirection = selectDirections(directions, context).pop();
	const resolvedDirections = previousDirection === undefined ? [] : [resolveDirection(previousDirection, schedule)];
	if (sender !== undefined) {
		const position = getShowPosition(schedule, resolvedDirections[0], at);
		if (isDuplicateCommand(command, sender, previousDirection, position, at)) {
			const appliedAt = command.action === "start" ? at - math.max(0, position.offset!) : previousDirection!.at;
			return { ok: false, reason: "Duplicate", at: appliedAt };
		}
		if (command.action === "start" && isStoppedForSender(resolvedDirections[0], schedule, sender, at))
			return { ok: false, reason: "Duplicate", at: previousDirection!.at };
	}
	const result = evaluateCommand(schedule, resolvedDirections, command, at, targetScene);
	if (!result.ok) return result;
	let scope = createScope(result.direction, previousDirection, context);
	if (sender !== undefined) scope = recordStartupCommand(scope, [hashCommand(command), at - sender.startedAt]);
	for (const rejectedCommand of rejectedCommands) scope = recordStartupCommand(scope, rejectedCommand);
	return { ok: true, direction: { ...result.direction, scope } };
}
