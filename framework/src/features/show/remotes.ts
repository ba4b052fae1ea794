// The remote through which a director's client sends a command.
import type { Outcome } from "../../core/outcome";
import { Remote, RemoteRefusal } from "../../net/remotes";
import { isShowCommand, ShowCommand } from "./commands";

/** Why Show.direct rejected a command. */
export type ShowRefusal =
	/** The player does not pass the rules of Show.enableDirection. */
	| "NotPermitted"
	/** The action is "start", and the server has no schedule. */
	| "NoSchedule"
	/** The action requires a show that is playing, or for "hold" and "resume" a countdown, and there is none. */
	| "NotPlaying"
	/** The scene of a "switch" does not exist, or is not valid. */
	| "BadScene"
	/** MemoryStore failed or timed out. The command may still have been stored. */
	| "StoreUnavailable"
	/** A cue's data is over 400 bytes of JSON or has over 8 strings to filter, or an announcement is over 200 characters. */
	| "TooLarge"
	/** Roblox's text filter failed, or did not respond within 10 s. Nothing was sent. */
	| "FilterFailed"
	| RemoteRefusal;

/** The result of Show.direct. */
export type ShowOutcome = Outcome<
	ShowRefusal,
	{
		/** The server time at which the command takes effect on every server. */
		at: number;
		/**
		 * Only for a cue or an announcement. "Guaranteed": it fires on every running server while MessagingService or MemoryStore
		 * works. "BestEffort": the channel has over 30,000 servers, and those that receive no message may miss it.
		 */
		delivery?: "Guaranteed" | "BestEffort";
	}
>;

/** The rate is low because each command is broadcast, and all servers share about 200 broadcasts a minute. */
export const showRemote = new Remote<ShowCommand, ShowRefusal, { at: number }>("ShowDirection", isShowCommand, {
	perSecond: 0.5,
	burst: 5,
});
