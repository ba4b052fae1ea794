// Plays one show on every server: a running order on the wall clock, and live direction.
import { RunService } from "@rbxts/services";

import { getServerTime } from "../../core/clock";
import {
	formatValue,
	rejectColonCall,
	requireServerCall,
	throwInvalidArgument,
	throwUsageError,
} from "../../core/errors";
import { createLazySignal, lazyImport } from "../../core/lazy";
import { warnOnce } from "../../core/logger";
import type { ReadonlySignal } from "../../core/signal";
import { spawnDetached } from "../../core/spawn-detached";
import type { Permissions } from "../../net/permissions";
import { isShowCommand, normalizeCommand, ShowCommand } from "./commands";
import type { HouseOutcome } from "./audience-stats/types";
import { ShowOutcome, showRemote } from "./remotes";
import type { ConsoleOptions } from "./server/console/options";
import type { ShowSchedule } from "./server/parse-schedule";
import { readStatus, ShowStatus } from "./status";

export type { ShowCommand, ShowSchedule, ShowStatus };
export type * from "./audience-stats/types";
export type { ConsoleCue, ConsoleOptions } from "./server/console/options";
export type { ShowOutcome, ShowRefusal } from "./remotes";

const MAX_CHANNEL_NAME_LENGTH = 40;
/** A warning is logged if a server has not called enableDirection this long after it connected to onCue. */
const ENABLE_DIRECTION_TIMEOUT_SECONDS = 30;
const EXAMPLE_COMMANDS = `{ action = "hold" }, { action = "seek", time = 30 }, { action = "switch", scene = "Finale" }, { action = "announce", text = "Hello" } or { action = "cue", name = "Confetti" }`;

const showService = lazyImport(() => import("./server/show-service"));
const scheduleParser = lazyImport(() => import("./server/parse-schedule"));
const cueScheduler = lazyImport(() => import("./cues"));
const clientCues = lazyImport(() => import("./client/cues"));
const plainData = lazyImport(() => import("../../core/plain-data"));
const consoleAccess = lazyImport(() => import("./server/console/console-access"));
const permissions = lazyImport(() => import("../../net/permissions"));

/** A server loads the console's modules only after its rules have permitted some player. */
let hasEverPermittedPlayers = false;
let hasCueListener = false;

function requireDirectionEnabled(functionName: string): void {
	if (!showService().isDirectionEnabled())
		throwUsageError(
			"InvalidState",
			`Show.${functionName} requires a direction channel. Call Show.enableDirection when each server starts.`,
		);
}

function warnIfDirectionDisabled(): void {
	task.wait(ENABLE_DIRECTION_TIMEOUT_SECONDS);
	if (!showService().isDirectionEnabled())
		warnOnce(
			"Show.onCue never fires on this server or its clients. Call Show.enableDirection when each server starts.",
		);
}

function loadCueSignal(): ReadonlySignal<[name: string, data: unknown]> {
	if (!RunService.IsServer()) clientCues().watchReplicatedCues();
	else if (!hasCueListener) spawnDetached(warnIfDirectionDisabled);
	hasCueListener = true;
	return cueScheduler().cueFired;
}

function checkServerCall(functionName: string, firstArgument?: unknown): void {
	requireServerCall(firstArgument, Show, `Show.${functionName}`);
}

function isChannelName(value: unknown): boolean {
	return (
		typeIs(value, "string") && value.size() <= MAX_CHANNEL_NAME_LENGTH && value.find("^[%w_.-]+$")[0] !== undefined
	);
}

export const Show = {
	/**
	 * Server. Plays a running order by the wall clock, replacing any earlier schedule. Servers with the same schedule are at
	 * the same playback position, whenever they started. With the same `startsAt`, the playing scene continues if the new
	 * running order contains it. It does not yield.
	 * @param schedule The scenes, and when they play.
	 * @example
	 * Showrunner.Show.schedule({ scenes = { "Opening", "Finale" }, startsAt = "2026-01-01T20:00:00Z", every = 3600 })
	 */
	schedule: (schedule: ShowSchedule): void => {
		checkServerCall("schedule", schedule);
		const scheduleConfig = scheduleParser().parseSchedule(schedule);
		showService().setSchedule(scheduleConfig);
	},

	/**
	 * Server. Removes this server's schedule. The current scene plays to its end. It does not yield.
	 * @example
	 * Showrunner.Show.schedule({ scenes = { "Opening" }, startsAt = os.time() + 60 })
	 * Showrunner.Show.cancel()
	 */
	cancel: (): void => {
		checkServerCall("cancel");
		showService().setSchedule(undefined);
	},

	/**
	 * Server. Makes this server follow the commands of a direction channel, and sets which players may direct. Those players
	 * get the console. A later call replaces the rules, and the channel if it names one. It does not yield.
	 * @param directors The rules for which players may direct. Server scripts always may, as does every player in Studio.
	 * @param channel Up to 40 ASCII letters, digits, underscores, dots and dashes. Servers on one channel share their direction.
	 * Defaults to the current channel, or at the first call to the place's id.
	 * @example
	 * Showrunner.Show.enableDirection({ placeIDs = { game.PlaceId }, userIDs = { player.UserId } }, "Concert")
	 */
	enableDirection: (directors: Permissions = {}, channel?: string): void => {
		checkServerCall("enableDirection", directors);
		if (channel !== undefined && !isChannelName(channel))
			throwInvalidArgument(
				"The channel of Show.enableDirection",
				`up to ${MAX_CHANNEL_NAME_LENGTH} ASCII letters, digits, underscores, dots and dashes`,
				channel,
			);
		showService().enableDirection(directors, channel);
		hasEverPermittedPlayers ||= permissions().permitsAnyone(showService().getShowState().directors);
		if (hasEverPermittedPlayers) consoleAccess().refreshConsoleAccess();
	},

	/**
	 * Server. Sets the console's cue buttons and title, replacing earlier options, and undoes `disableConsole`. It does not yield.
	 * @param options The console's buttons, title and announcement field.
	 * @example
	 * Showrunner.Show.enableDirection({ placeIDs = { game.PlaceId }, userIDs = { player.UserId } })
	 * Showrunner.Show.enableConsole({ title = "Winter concert", cues = { "Confetti", { name = "Blackout", confirm = true } } })
	 */
	enableConsole: (options?: ConsoleOptions): void => {
		checkServerCall("enableConsole", options);
		consoleAccess().enableConsole(options);
	},

	/**
	 * Server. Removes the console from every player, also in Studio. Directors can still call `direct`. It does not yield.
	 * @example
	 * Showrunner.Show.disableConsole()
	 */
	disableConsole: (): void => {
		checkServerCall("disableConsole");
		consoleAccess().disableConsole();
	},

	/**
	 * Both sides. Sends a command from a server script or a director's client. A cue reaches every server of the channel,
	 * and any other command those that play this server's show. It takes effect 3 seconds after it is stored. The server must have called `enableDirection`. It yields.
	 * @param command The action and its arguments.
	 * @returns The server time at which the command takes effect, or the reason why it was rejected.
	 * @example
	 * Showrunner.Show.enableDirection()
	 * local outcome = Showrunner.Show.direct({ action = "switch", scene = "Finale" })
	 * print(outcome.ok, outcome.at or outcome.reason)
	 */
	direct: (command: ShowCommand): ShowOutcome => {
		rejectColonCall(command, Show, "Show.direct");
		const input: unknown = command;
		command = normalizeCommand(command);
		if (!isShowCommand(command))
			throwUsageError(
				"InvalidArgument",
				`Show.direct: ${typeIs(input, "table") ? `the command with the action ${formatValue((input as { action?: unknown }).action)} is not valid; ` : ""}expected a command such as ${EXAMPLE_COMMANDS}. A cue's name must be one line of 1 to 50 bytes of UTF-8. The other actions are start, resume, stop and release.`,
			);
		// Validated before the remote call, which would silently change values that are not plain data.
		if (command.action === "cue") command.data = plainData().copyPlainData(command.data, "In Show.direct, data");
		if (!RunService.IsServer()) return showRemote.call(command);
		requireDirectionEnabled("direct");
		return showService().executeCommand(command);
	},

	/**
	 * Both sides. Fires once for each live cue, at the same time on every server and client of the channel. Cues fire in
	 * stored order. One that arrives late fires on arrival, or is dropped after 60 seconds. The server must have called `enableDirection`. Connecting does not yield.
	 * @param name The cue's name, which is "Announcement" for an announcement.
	 * @param data A copy of the cue's data, which is `{ text }` for an announcement.
	 * @example
	 * Showrunner.Show.enableDirection()
	 * Showrunner.Show.onCue:Connect(function(name, data) print(name, data.color) end)
	 * Showrunner.Show.direct({ action = "cue", name = "Confetti", data = { color = "gold" } })
	 */
	onCue: createLazySignal(loadCueSignal),

	/**
	 * Server. Returns audience statistics over all servers of the channel: players, scenes, audio status and faults. It
	 * requires `enableDirection`. It yields for about 8 seconds, and at most 20. A result is cached for 10 seconds.
	 * @returns The statistics, or the reason why they could not be collected.
	 * @example
	 * Showrunner.Show.enableDirection()
	 * local stats = Showrunner.Show.getHouse()
	 * if stats.ok then print(stats.players, "players on", stats.servers, "servers") end
	 */
	getHouse: (): HouseOutcome => {
		checkServerCall("getHouse");
		requireDirectionEnabled("getHouse");
		return showService().getAudienceStats();
	},

	/**
	 * Both sides. Returns the countdown and the show's progress. It does not yield, and is cheap enough for every frame.
	 * @returns The status, or nil if the server has no schedule.
	 * @example
	 * Showrunner.Show.schedule({ scenes = { "Opening" }, startsAt = os.time() + 60 })
	 * local status = Showrunner.Show.getStatus()
	 * print(status.phase, status.countdown)
	 */
	getStatus: (): ShowStatus | undefined => readStatus(getServerTime()),
};
