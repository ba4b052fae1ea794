// The commands of Show.direct, and the direction that each one produces.
import { t } from "@rbxts/t";

import { normalizeKeys } from "../../core/options";
import type { Outcome } from "../../core/outcome";
import { coerceChoice, coerceSeconds } from "../../core/parsing";
import {
	Direction,
	findActiveDirection,
	SceneEntry,
	getSceneOffset,
	getShowPosition,
	Schedule,
	findSceneByOffset,
	getTotalLength,
} from "./running-order";

/** A command that changes the show's playback position, or stops and restarts its clock. */
export type ClockCommand =
	/** Starts the running order from its first scene. */
	| {
			/** The command. See [live direction](../../guides/show-scheduling.md#live-direction) for each action. */
			action: "start";
			/**
			 * For "start" from a server script: whether to restart a running show in any case. By default, a server's first
			 * "start" joins a show that is running on other servers. A director's "start" always restarts it.
			 */
			restart?: boolean;
	  }
	/** Pauses the current scene or the countdown. */
	| { action: "hold" }
	/** Ends a hold. */
	| { action: "resume" }
	/** Seeks to `time`, in seconds, within the scene that is playing. */
	| {
			action: "seek";
			/** The scene time in seconds. Required for "seek". Defaults to 0 for "switch". */
			time: number;
	  }
	/** Plays `scene` from `time` (default 0). The running order continues after one of its scenes, and the schedule after any other. */
	| {
			action: "switch";
			/** The name of the scene. Required for "switch". */
			scene: string;
			time?: number;
			/** For "switch": which occurrence of a scene that the running order repeats, from 1. Defaults to the first. */
			occurrence?: number;
	  }
	/** Ends the show that is playing. */
	| { action: "stop" }
	/** Discards all direction, and returns to the schedule. */
	| { action: "release" };

/** `author` is for a server script that forwards a player's text. For a client's command, the author is that player. */
export type CueCommand =
	/** Fires Show.onCue everywhere, with up to 400 bytes of `data`. With an `author`, each string in `data` is filtered. */
	| {
			action: "cue";
			/** The name of the cue, of 1 to 50 bytes. Required for "cue". */
			name: string;
			/** For "cue": up to 400 bytes of JSON for Show.onCue. Defaults to nil. */
			data?: unknown;
			/** For "cue" and "announce" on a server: the player who wrote the text, which is then filtered. */
			author?: Player;
	  }
	/** Fires the cue "Announcement" with the data `{ text }`. `text` is one line of up to 200 characters. */
	| {
			action: "announce";
			/** One line of up to 200 characters. Required for "announce". */
			text: string;
			author?: Player;
	  };

/** The argument of Show.direct. */
export type ShowCommand = ClockCommand | CueCommand;

const MAX_SCENE_NAME_BYTES = 100;
const MAX_CUE_NAME_BYTES = 50;
const ACTIONS = ["start", "hold", "resume", "seek", "switch", "stop", "release", "cue", "announce"];
const COMMAND_KEYS = ["action", "scene", "time", "occurrence", "restart", "name", "data", "text", "author"];
const isSeconds = t.numberConstrained(0, 1e9);
const isSceneName = (name: unknown): name is string => t.string(name) && name.size() <= MAX_SCENE_NAME_BYTES;
export const isCueName = (name: unknown): name is string =>
	t.string(name) &&
	name.size() <= MAX_CUE_NAME_BYTES &&
	t.number(utf8.len(name)[0]) &&
	name.find("^%C+$")[0] !== undefined;
const isAuthor = t.optional(t.instanceIsA("Player"));

export const isShowCommand = t.union(
	t.strictInterface({ action: t.literal("start"), restart: t.optional(t.boolean) }),
	t.strictInterface({ action: t.literal("hold", "resume", "stop", "release") }),
	t.strictInterface({ action: t.literal("seek"), time: isSeconds }),
	t.strictInterface({
		action: t.literal("switch"),
		scene: isSceneName,
		time: t.optional(isSeconds),
		occurrence: t.optional(t.intersection(t.integer, t.numberMin(1))),
	}),
	t.strictInterface({ action: t.literal("cue"), name: isCueName, data: t.optional(t.any), author: isAuthor }),
	t.strictInterface({ action: t.literal("announce"), text: t.string, author: isAuthor }),
) as t.check<ShowCommand>;

export function isCueCommand(command: ShowCommand): command is CueCommand {
	return command.action === "cue" || command.action === "announce";
}

/** Coerces values that come from text fields, such as "Hold" to "hold" and "1:30" to 90. */
export function normalizeCommand(input: ShowCommand): ShowCommand {
	if (!typeIs(input, "table")) return input;
	const command = normalizeKeys(input, COMMAND_KEYS, "Show.direct");
	const time = "time" in command ? coerceSeconds(command.time) : undefined;
	return { ...command, action: coerceChoice(command.action, ACTIONS), time } as ShowCommand;
}

/** Returns the direction that `command` produces if it takes effect at the server time `at`. `targetScene` is for a switch. */
export function evaluateCommand(
	schedule: Schedule,
	directions: readonly Direction[],
	command: ClockCommand,
	at: number,
	targetScene?: SceneEntry,
): Outcome<"NoSchedule" | "NotPlaying", { direction: Direction }> {
	const activeDirection = findActiveDirection(directions, at);
	const { offset, isHeld, standaloneScene } = getShowPosition(schedule, activeDirection, at);
	const jumpCount = activeDirection?.jumpCount ?? 0;
	const createJump = (destination: Omit<Direction, "at" | "jumpCount">): { ok: true; direction: Direction } => ({
		ok: true,
		direction: { ...destination, at, jumpCount: jumpCount + 1 },
	});

	switch (command.action) {
		case "release":
			return createJump({});
		case "start":
			return schedule.scenes.isEmpty() ? { ok: false, reason: "NoSchedule" } : createJump({ offset: 0 });
		case "switch": {
			const time = math.min(command.time ?? 0, targetScene!.length);
			const indexes = schedule.scenes.mapFiltered(({ name }, index) =>
				name === targetScene!.name ? index : undefined,
			);
			if (indexes.isEmpty()) return createJump({ offset: time, standaloneScene: targetScene });
			const index = indexes[math.min(command.occurrence ?? 1, indexes.size()) - 1];
			return createJump({ offset: getSceneOffset(schedule.scenes, index) + time });
		}
		case "hold":
		case "resume":
			if (offset === undefined) return { ok: false, reason: "NotPlaying" };
			return {
				ok: true,
				direction: { at, offset, standaloneScene, jumpCount, isHeld: command.action === "hold" },
			};
		case "stop":
		case "seek": {
			if (offset === undefined || offset < 0) return { ok: false, reason: "NotPlaying" };
			if (command.action === "stop") return createJump({ offset: getTotalLength(schedule.scenes) });
			const { entry, startOffset } = findSceneByOffset(
				standaloneScene !== undefined ? [standaloneScene] : schedule.scenes,
				offset,
			);
			return createJump({ offset: startOffset + math.min(command.time, entry.length), standaloneScene, isHeld });
		}
	}
}
