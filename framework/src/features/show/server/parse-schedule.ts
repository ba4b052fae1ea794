// Validates the argument of Show.schedule, and looks up the lengths of its scenes.
import { normalizeKeys } from "../../../core/options";
import { getServerTime } from "../../../core/clock";
import { checkSeconds, formatValue, isFinite, throwInvalidArgument, throwUsageError } from "../../../core/errors";
import { formatUtcTime } from "../../../core/time-format";
import { warnOnce } from "../../../core/logger";
import { lazyImport } from "../../../core/lazy";
import { coerceBoolean, coerceNumber } from "../../../core/parsing";
import { getSceneLength } from "../../../scene/length";
import { requireScene } from "../../sequencer/internal";
import { SceneEntry, Schedule, getTotalLength } from "../running-order";

/** The argument of Show.schedule. */
export interface ShowSchedule {
	/** The running order, as scene names. Each scene plays for the TimeLength that it has at the time of the call. */
	scenes: readonly string[];
	/** Unix seconds, a DateTime, or an ISO 8601 string with a time zone. By default the show waits for a director to start it. */
	startsAt?: number | DateTime | string;
	/** The seconds from one start to the next. By default the show plays once. */
	every?: number;
	/** The name of a scene that loops while no show is playing. Defaults to none. */
	between?: string;
	/** How many seconds in advance each scene is replicated to clients and preloaded. Defaults to 15. */
	preloadTime?: number;
	/** Whether this server, such as a hub, only keeps the countdown and plays no scene. Defaults to false. */
	countdownOnly?: boolean;
}

/** A validated argument of Show.schedule. */
export interface ScheduleConfig {
	schedule: Schedule;
	/** The time from the call to `startsAt`. */
	leadSeconds?: number;
	/** Whether `startsAt` is a string with a whole minute, which a script has not computed from its server's clock. */
	isStartLiteral: boolean;
	preloadSeconds: number;
	isCountdownOnly: boolean;
}

export const DEFAULT_PRELOAD_SECONDS = 15;

const OPTION_NAMES = ["scenes", "startsAt", "every", "between", "preloadTime", "countdownOnly"];
/** Unix seconds reach this value in three thousand years, and Unix milliseconds passed it in 1973. */
const MIN_MILLISECOND_TIMESTAMP = 1e11;
/** A server may start after the show has ended, but after this long the date is more likely to be wrong. */
const PAST_SHOW_WARNING_SECONDS = 12 * 3600;
const STARTS_AT_LABEL = "startsAt of Show.schedule";
const EXPECTED_TIMESTAMP = `Unix seconds, a DateTime, or an ISO string such as "2026-01-01T20:00:00Z"`;
const TIMESTAMP_HINTS = {
	NoZone: "It has no time zone, so it is ambiguous. Append Z for UTC, or an offset such as +01:00.",
	NoSuchTime: "The calendar has no such time. Write year, month and day in that order.",
	Malformed: "It contains no date with a time and a time zone.",
};

const timestampModule = lazyImport(() => import("../../../core/parsing/timestamp"));

export function createSceneEntry(name: unknown): SceneEntry {
	const scene = requireScene(name);
	return { name: scene.Name, length: getSceneLength(scene)! };
}

function parseStartTime(input: unknown): number {
	const startsAt = typeIs(input, "DateTime") ? input.UnixTimestampMillis / 1000 : coerceNumber(input);
	if (typeIs(startsAt, "string")) {
		const timestamp = timestampModule().parseTimestamp(startsAt);
		if (timestamp.ok) return timestamp.seconds;
		throwUsageError(
			"InvalidArgument",
			`${STARTS_AT_LABEL}: expected ${EXPECTED_TIMESTAMP}, got ${formatValue(input)}. ${TIMESTAMP_HINTS[timestamp.reason]}`,
		);
	}
	if (!isFinite(startsAt) || startsAt < 0) throwInvalidArgument(STARTS_AT_LABEL, EXPECTED_TIMESTAMP, input);
	if (startsAt >= MIN_MILLISECOND_TIMESTAMP)
		throwUsageError(
			"InvalidArgument",
			`${STARTS_AT_LABEL}: expected Unix seconds, got ${startsAt}, which looks like milliseconds. Use DateTime.UnixTimestamp.`,
		);
	return startsAt;
}

function warnIfEndedLongAgo(startsAt: number, showLength: number): void {
	if (getServerTime() - (startsAt + showLength) < PAST_SHOW_WARNING_SECONDS) return;
	const date = formatUtcTime(startsAt);
	warnOnce(
		`${STARTS_AT_LABEL} is ${date}, so the show ended long ago and nothing will play. Check the date. For a delay, use os.time() + seconds.`,
	);
}

function createSchedule(options: ShowSchedule): Schedule {
	const { scenes: sceneNames, between } = options;
	if (!typeIs(sceneNames, "table") || sceneNames.isEmpty())
		throwInvalidArgument("scenes of Show.schedule", "an array with the name of at least one scene", sceneNames);
	const scenes = sceneNames.map(createSceneEntry);
	const showLength = getTotalLength(scenes);

	const startsAt = options.startsAt === undefined ? undefined : parseStartTime(options.startsAt);
	const every = options.every === undefined ? undefined : checkSeconds(options.every, "every of Show.schedule");
	if (every !== undefined) {
		if (startsAt === undefined)
			throwUsageError(
				"InvalidArgument",
				"Show.schedule has every but no startsAt. Set startsAt to the time of the first show.",
			);
		if (every < showLength)
			throwUsageError(
				"InvalidArgument",
				`The show lasts ${showLength} s, but every of Show.schedule is ${every}. Increase every, or shorten the show.`,
			);
	} else if (startsAt !== undefined) warnIfEndedLongAgo(startsAt, showLength);
	return { scenes, startsAt, every, between: between === undefined ? undefined : createSceneEntry(between) };
}

export function parseSchedule(input: ShowSchedule): ScheduleConfig {
	if (!typeIs(input, "table"))
		throwInvalidArgument("The argument of Show.schedule", "a table with scenes and startsAt", input);
	// Unknown keys throw, because with a misspelled startsAt the show would wait for a director.
	const options = normalizeKeys(input, OPTION_NAMES, "Show.schedule");
	const { preloadTime = DEFAULT_PRELOAD_SECONDS } = options;
	const countdownOnly = coerceBoolean(options.countdownOnly ?? false);
	if (!typeIs(countdownOnly, "boolean"))
		warnOnce(
			`countdownOnly of Show.schedule: expected true or false, got ${formatValue(countdownOnly)}. It is treated as false.`,
		);
	const schedule = createSchedule(options);
	const { startsAt } = schedule;
	return {
		schedule,
		leadSeconds: startsAt === undefined ? undefined : startsAt - getServerTime(),
		isStartLiteral: typeIs(coerceNumber(options.startsAt), "string") && startsAt! % 60 === 0,
		preloadSeconds: checkSeconds(preloadTime, "preloadTime of Show.schedule"),
		isCountdownOnly: countdownOnly === true,
	};
}
