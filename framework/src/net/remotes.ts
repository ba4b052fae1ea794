// Requests from a client to the server. Each is rate-limited and validated before its handler runs.
import { Players, ReplicatedStorage } from "@rbxts/services";

import { getServerTime, pollUntil } from "../core/clock";
import { spawnDetached } from "../core/spawn-detached";
import { logError } from "../core/logger";
import { getRuntimeFolder } from "../core/folders";
import { Outcome } from "../core/outcome";
import { isPlayerPresent } from "./presence";
import { RateLimitOptions, TokenBucket } from "./rate-limit";

/** Why any client request may fail. */
export type RemoteRefusal =
	/** The client exceeded the request's rate limit. */
	| "TooFast"
	/** The request's arguments have the wrong type or size. */
	| "Malformed"
	/** The server has not enabled the request, or could not handle it. */
	| "Unavailable";

/** In ReplicatedStorage. */
export const REMOTES_FOLDER = "ShowrunnerRemotes";
const REMOTE_TIMEOUT_SECONDS = 10;

export class Remote<Request, Reason extends string, Result extends object = object> {
	constructor(
		private readonly name: string,
		private readonly isValid: (value: unknown) => value is Request,
		private readonly rate: RateLimitOptions,
	) {}

	/** Server. Wraps `handler` in the rate limit and the validation, for requests that arrive through another remote. */
	guardHandler(
		handler: (player: Player, request: Request) => Outcome<Reason, Result>,
	): (player: Player, request: unknown) => Outcome<Reason | RemoteRefusal, Result> {
		const buckets = new Map<Player, TokenBucket>();
		spawnDetached(() => Players.PlayerRemoving.Connect((player) => buckets.delete(player)));
		return (player: Player, request: unknown): Outcome<Reason | RemoteRefusal, Result> => {
			// A call can arrive after its sender has left, and then nothing would delete the bucket.
			if (!isPlayerPresent(player)) return { ok: false, reason: "Unavailable" };
			const bucket = buckets.get(player) ?? new TokenBucket(this.rate);
			buckets.set(player, bucket);
			if (!bucket.tryTake(getServerTime())) return { ok: false, reason: "TooFast" };
			if (!this.isValid(request)) return { ok: false, reason: "Malformed" };
			const [succeeded, outcome] = pcall(handler, player, request);
			if (succeeded) return outcome;
			logError(`Showrunner could not answer a ${this.name} request: ${outcome}`);
			return { ok: false, reason: "Unavailable" };
		};
	}

	/** Server. Creates the RemoteFunction. `handler` may yield. */
	serve(handler: (player: Player, request: Request) => Outcome<Reason, Result>): void {
		const guardedHandler = this.guardHandler(handler);
		spawnDetached(() => {
			const remote = new Instance("RemoteFunction");
			remote.Name = this.name;
			remote.OnServerInvoke = guardedHandler;
			remote.Parent = getRuntimeFolder(REMOTES_FOLDER);
		});
	}

	/** Client. Yields until the server responds. */
	call(request: Request): Outcome<Reason | RemoteRefusal, Result> {
		const remote = pollUntil(REMOTE_TIMEOUT_SECONDS, () =>
			ReplicatedStorage.FindFirstChild(REMOTES_FOLDER)?.FindFirstChild(this.name),
		);
		if (remote === undefined) return { ok: false, reason: "Unavailable" };
		return (remote as RemoteFunction).InvokeServer(request) as Outcome<Reason | RemoteRefusal, Result>;
	}
}
