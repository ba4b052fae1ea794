// The requests that a client can send to a playlist, and their validators.
import { t } from "@rbxts/t";

import { isFinite } from "../../core/errors";
import { Remote } from "../../net/remotes";
import type { MusicRefusal, Track } from "./types";

export const MAX_NAME_BYTES = 50;
/** Roblox's chat allows 200 characters, each of up to four bytes. */
const MAX_TEXT_BYTES = 800;

export type MusicAction =
	| { action: "skip" | "previous" | "pause" | "resume" }
	| { action: "seek"; seconds: number }
	| { action: "request"; query: string | number }
	/** `playbackId` identifies the track that the vote is for. */
	| { action: "voteskip"; playbackId?: number };

export interface ActionResult {
	/** The queued track, in the result of `request`. */
	track?: Track;
	/** Whether the vote skipped the track, in the result of `voteSkip`. */
	skipped?: boolean;
}

function createStringCheck(maxBytes: number): t.check<string> {
	return (value): value is string => typeIs(value, "string") && value.size() <= maxBytes;
}

const isMusicAction: t.check<MusicAction> = t.union(
	t.interface({ action: t.literal("skip", "previous", "pause", "resume") }),
	t.interface({ action: t.literal("seek"), seconds: isFinite }),
	t.interface({ action: t.literal("request"), query: t.union(createStringCheck(MAX_TEXT_BYTES), isFinite) }),
	t.interface({ action: t.literal("voteskip"), playbackId: t.optional(isFinite) }),
);

/** Applies to each remote, and to chat commands. */
export const CONTROL_RATE_LIMIT = { perSecond: 3, burst: 10 };

export const controlRemote = new Remote<{ playlist: string; request: MusicAction }, MusicRefusal, ActionResult>(
	"MusicControl",
	t.interface({ playlist: createStringCheck(MAX_NAME_BYTES), request: isMusicAction }),
	CONTROL_RATE_LIMIT,
);

/** Reports that a client could not load a track. */
export const loadFailureRemote = new Remote<{ playlist: string; soundId: string }, never>(
	"MusicTrouble",
	t.interface({ playlist: createStringCheck(MAX_NAME_BYTES), soundId: createStringCheck(MAX_TEXT_BYTES) }),
	CONTROL_RATE_LIMIT,
);

/** The RemoteEvent for replies to chat commands. It is in the playlists' folder once any playlist enables commands. */
export const REPLIES_REMOTE_NAME = "Chat replies";
