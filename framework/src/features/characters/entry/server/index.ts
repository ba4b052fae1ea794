// The server side of Entry: holds players at the start screen, and admits them.
import { Players } from "@rbxts/services";
import { t } from "@rbxts/t";

import { checkOptions, OptionRules } from "../../../../core/options";
import { checkPlayer, formatValue, throwUsageError } from "../../../../core/errors";
import { logError } from "../../../../core/logger";
import type { Outcome } from "../../../../core/outcome";
import { PlayerSessions } from "../../../../net/player-sessions";
import { TeleportValue } from "../../server/teleport-value";
import { EntryRefusal, findPlayButton, entryRemote, WAITING_ATTRIBUTE } from "../shared";
import type { EntryOptions } from "../types";
import { EntrySession } from "./entry-session";
import { createDefaultScreen, replicateScreen } from "./start-screen";

export { playerEntered } from "./entry-session";

const OPTION_RULES: OptionRules<EntryOptions> = {
	title: [t.string, "a string"],
	buttonText: [t.string, "a string"],
	screen: [t.union(t.instanceIsA("ScreenGui"), t.literal(false)), "a ScreenGui, or false for none"],
	everyServer: [t.boolean, "true or false"],
	skip: [t.callback, "a function that takes a Player"],
};

const enteredFlag = new TeleportValue("entered");
let sessions: PlayerSessions<EntrySession> | undefined;

export function admitPlayer(player: Player): Outcome<EntryRefusal> {
	if (sessions === undefined)
		throwUsageError("InvalidState", "Entry.admit was called before Entry.start. Call Entry.start first.");
	const session = sessions.getSession(checkPlayer(player, "Entry.admit"));
	if (session === undefined) return { ok: false, reason: "Left" };
	return session.admit() ? { ok: true } : { ok: false, reason: "AlreadyEntered" };
}

function cloneScreen(screen: ScreenGui): ScreenGui {
	const clone = screen.Clone() as ScreenGui | undefined;
	if (clone === undefined)
		throwUsageError(
			"InvalidArgument",
			`Entry.start cannot clone ${formatValue(screen)}. Set its Archivable property to true.`,
		);
	if (findPlayButton(clone) === undefined)
		throwUsageError(
			"InvalidArgument",
			`Entry.start found no Play button in ${formatValue(screen)}. Add a TextButton or ImageButton named Play.`,
		);
	return clone;
}

export function startEntry(options: EntryOptions | undefined): void {
	if (sessions !== undefined)
		throwUsageError("InvalidState", "Entry.start was called twice. Call it once, from one Script.");
	const {
		title = "Welcome",
		buttonText = "Play",
		screen,
		everyServer,
		skip,
	} = checkOptions(options, OPTION_RULES, "Entry.start");
	if (screen !== false)
		replicateScreen(screen === undefined ? createDefaultScreen(title, buttonText) : cloneScreen(screen));
	const shouldSkipScreen = (player: Player): boolean => {
		if (everyServer !== true && enteredFlag.readValue(player) === true) return true;
		const [succeeded, skipResult] = pcall(() => !!skip?.(player));
		if (!succeeded)
			logError(
				`The skip callback of Entry.start threw an error, so ${player.Name} gets the start screen: ${skipResult}`,
			);
		return succeeded && skipResult;
	};
	Players.CharacterAutoLoads = false;
	sessions = new PlayerSessions((player) => new EntrySession(player, shouldSkipScreen));
	entryRemote.serve(admitPlayer);
	enteredFlag.registerProvider((player) => (sessions!.getSession(player)?.isWaiting === false ? true : undefined));
	sessions.start();
	if (everyServer === true) return;
	// The attribute outlives the session.
	enteredFlag.carryAcrossRestarts(
		(player) => (player.GetAttribute(WAITING_ATTRIBUTE) === false ? true : undefined),
		(player) => sessions!.getSession(player)?.admit(),
	);
}

/** Returns nil before `Entry.start`, and for a player who has left. */
export function isPlayerWaiting(player: Player): boolean | undefined {
	return sessions?.getSession(player)?.isWaiting;
}
