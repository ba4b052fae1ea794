// The remotes through which clients use matchmaking.
import { t } from "@rbxts/t";

import { Remote } from "../../net/remotes";
import { isValidName } from "./names";
import type { HeldMatch, MatchCancelRefusal, MatchJoinRefusal, MatchQueueInfo, RejoinRefusal } from "./types";

export interface JoinRequest {
	queue: string;
	map?: string;
	/** Applies only to the requesting player. */
	role?: string;
}

export type ClientJoinRefusal =
	| MatchJoinRefusal
	/** The server has not defined a queue of this name. */
	| "UnknownQueue"
	/** The queue's `clientsMayJoin` does not allow this player. */
	| "NotAllowed";

const isNameArgument = (value: unknown): value is string => isValidName(value);

/** A join can cost a DataStore read, so its rate limit is low. */
export const joinRemote = new Remote<JoinRequest, ClientJoinRefusal>(
	"JoinQueue",
	t.strictInterface({ queue: isNameArgument, map: t.optional(isNameArgument), role: t.optional(isNameArgument) }),
	{ perSecond: 0.25, burst: 5 },
);
export const cancelRemote = new Remote<undefined, MatchCancelRefusal>("LeaveQueue", t.none, { perSecond: 1, burst: 5 });
export const queueInfoRemote = new Remote<
	string,
	/** The server has not defined a queue of this name. */
	| "UnknownQueue"
	/** The server could not handle a client's request or, in `getQueueInfo`, could not read MemoryStore. */
	| "Unavailable",
	MatchQueueInfo
>("QueueInfo", isNameArgument, {
	perSecond: 4,
	burst: 20,
});
/** Each call costs up to two MemoryStore request units. */
export const heldMatchRemote = new Remote<undefined, "NoMatch" | "Unavailable", HeldMatch>("HeldMatch", t.none, {
	perSecond: 0.2,
	burst: 3,
});
export const rejoinRemote = new Remote<undefined, RejoinRefusal>("Rejoin", t.none, { perSecond: 0.2, burst: 3 });
export const readyRemote = new Remote<boolean, "NoReadyCheck">("Ready", t.boolean, { perSecond: 1, burst: 5 });
