// Decides which server of a copy may take the save lock and admit the owner. A server loads the place as it was saved
// when the server started, and a save replaces the whole place, so a server that started too early would revert saves.
import type { ReservedServer } from "../../../teleports/internal";

/** "Open": the owner is present. "Saving": a save is due or in progress. "Done": the owner has left, and all saves have ended. */
export type SavePhase = "Open" | "Saving" | "Done";

/**
 * The save lock of a copy. Saves are numbered, and each saved place contains its own number. Times are Unix seconds.
 * The field names are part of the stored format.
 */
export interface SaveLog {
	/** The holder id of the only server that may save, or the PrivateServerId to which the owner was redirected. */
	writer: string;
	phase: SavePhase;
	/** When the writer last updated the log. */
	at: number;
	/** The number of the latest save that was started. */
	begun: number;
	/** The number of the latest save that is known to have succeeded. */
	confirmed: number;
	/** When the save numbered `confirmed` ended. */
	savedAt?: number;
	/** When the owner joined the last server that wrote this log. */
	cameAt?: number;
	/** An unconfirmed save may have been applied at any time before this. */
	doubtUntil?: number;
	/** The reserved server that the owner is on, or is teleporting to. */
	home?: ReservedServer;
}

/** "Current": it may take the lock. "Behind": it may be missing a save. "Wait": the writer may still be saving. */
export type TakeoverDecision = "Current" | "Behind" | "Wait";

/** A server that requests the save lock. */
export interface CandidateServer {
	holderId: string;
	privateServerId: string;
	/** The number of the save that the server loaded, or last made. */
	revision: number;
	startedAt: number;
	/** The server's uptime when it first read the log after the owner joined. */
	uptimeSeconds: number;
	/** How long the server has polled the log without seeing an update from the writer. */
	writerSilenceSeconds: number;
}

/** After the owner leaves, the writer has this long to report that it is saving. */
export const GRACE_PERIOD_SECONDS = 8;
/** A saving writer updates the log at this interval. It is presumed dead after three missed updates. */
export const HEARTBEAT_INTERVAL_SECONDS = 6;
const HEARTBEAT_TIMEOUT_SECONDS = 3.5 * HEARTBEAT_INTERVAL_SECONDS;
/** A log that is older than this has no live writer. The clock skew between servers is far smaller. */
export const SAVE_LOG_TTL_SECONDS = 120;
/** A server with a lower uptime was started by the owner's arrival, and so after they left the previous server. */
const MAX_NEW_SERVER_UPTIME_SECONDS = 15;
/** Roblox does not document when new servers get a save. If one is still missing after this long, the place was reverted manually. */
const MAX_PUBLISH_DELAY_SECONDS = 60;

/**
 * Returns the log of a server record. A copy keeps the scripts that it was created with, and release 0.1.0 writes only
 * `ownerCameAt`. Such a server is treated as a writer that has stopped responding.
 */
export function getSaveLog({ saves, ownerCameAt }: { saves?: SaveLog; ownerCameAt?: number } = {}):
	SaveLog | undefined {
	// JSON encoding may round a timestamp.
	if (ownerCameAt === undefined || math.abs(ownerCameAt - (saves?.cameAt ?? 0)) < 0.01) return saves;
	const { begun = 0, confirmed = 0 } = saves ?? {};
	return { writer: "unknown", phase: "Open", at: ownerCameAt, cameAt: ownerCameAt, begun, confirmed };
}

function isBehind(log: SaveLog, { revision, startedAt }: CandidateServer): boolean {
	return revision < log.confirmed || startedAt < (log.doubtUntil ?? -math.huge);
}

export function evaluateTakeover(log: SaveLog | undefined, server: CandidateServer, now: number): TakeoverDecision {
	if (log === undefined || log.writer === server.holderId) return "Current";
	const { revision, writerSilenceSeconds } = server;
	if (log.writer === server.privateServerId) {
		// This server was reserved after the last save ended, so no other server can have a newer one.
		if (revision >= log.confirmed || now - (log.savedAt ?? 0) > MAX_PUBLISH_DELAY_SECONDS) return "Current";
		return writerSilenceSeconds < GRACE_PERIOD_SECONDS ? "Wait" : "Behind";
	}
	if (log.phase !== "Done") {
		const isSaving =
			log.phase === "Saving" &&
			writerSilenceSeconds < HEARTBEAT_TIMEOUT_SECONDS &&
			now - log.at < SAVE_LOG_TTL_SECONDS;
		if (isSaving || writerSilenceSeconds < GRACE_PERIOD_SECONDS) return "Wait";
		// The writer has crashed or cannot reach the DataStore, and may have saved without updating the log.
		if (server.uptimeSeconds > MAX_NEW_SERVER_UPTIME_SECONDS || revision < log.begun) return "Behind";
	}
	return isBehind(log, server) ? "Behind" : "Current";
}

/** Returns the log in which the candidate server is the writer. */
export function createTakeoverLog(
	log: SaveLog | undefined,
	{ holderId, privateServerId, revision }: CandidateServer,
	now: number,
): SaveLog {
	if (log?.writer === holderId)
		return { ...log, phase: log.phase === "Done" ? "Open" : log.phase, at: now, cameAt: now };
	const isCleanHandover = log === undefined || (log.phase === "Done" && revision >= log.confirmed);
	return {
		writer: holderId,
		phase: "Open",
		at: now,
		begun: math.max(log?.begun ?? 0, revision),
		confirmed: revision,
		savedAt: log?.savedAt,
		cameAt: now,
		doubtUntil: isCleanHandover ? log?.doubtUntil : now,
		home: log?.home?.privateServerId === privateServerId ? log.home : undefined,
	};
}

/** Returns the log that passes the lock to the reserved server `home`. The previous writer can no longer save, so `home` loads its final save. */
export function createRedirectLog(log: SaveLog, home: ReservedServer, now: number): SaveLog {
	const doubtUntil = log.phase === "Done" ? log.doubtUntil : now;
	return { ...log, writer: home.privateServerId, phase: "Done", at: now, doubtUntil, home };
}

/** Returns the reserved server that has the owner or a newer save than `server`, if there is one. */
export function findGuestRedirect(log: SaveLog | undefined, server: CandidateServer): ReservedServer | undefined {
	if (log?.home === undefined || log.home.privateServerId === server.privateServerId) return undefined;
	const isOwnerThere = log.phase !== "Done" || log.writer === log.home.privateServerId;
	return isOwnerThere || isBehind(log, server) ? log.home : undefined;
}
