// Teleports one group to one server. It retries for each player whose attempt throws, fails later or stalls.
import { TeleportService } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { isPlayerPresent } from "../../../net/presence";
import { hasStalledTeleportElsewhere, recordStalledTeleport, wasPreempted } from "./stalled-teleports";
import { getServerKey } from "./routing";
import { findUserJobId, requestTeleport, teleportQueue } from "./service";
import type { Destination, TeleportOutcome, TeleportRefusal } from "../types";

/** A player who has no outcome yet. Times are `os.clock` times. */
interface PendingPlayer {
	player: Player;
	failedAttemptCount: number;
	isInFlight: boolean;
	/** Whether an attempt was accepted and has not been reported as failed. If so, leaving the server counts as success. */
	mayTeleport: boolean;
	/** When the earliest such attempt was made. */
	requestedAt?: number;
	/** Whether an attempt got no result. It can still teleport the player, regardless of later attempts. */
	hasStalled?: boolean;
	/** A final failure reported after a stall. It becomes the outcome only when the current attempt times out. */
	deferredFailure?: AttemptFailure & { message: string };
	/** The time of the next attempt or, while one is in flight, the time at which it counts as stalled. */
	nextActionTime: number;
}

/** A failure without `retryDelaySeconds` is not retried. */
type AttemptFailure = { reason: TeleportRefusal; retryDelaySeconds?: number };

const MAX_ATTEMPT_COUNT = 5;
const STALL_TIMEOUT_SECONDS = 20;
const POLL_INTERVAL_SECONDS = 0.1;
const GENERIC_FAILURE: AttemptFailure = { reason: "Failed", retryDelaySeconds: 1 };
const FAILURES_BY_RESULT: Partial<Record<Enum.TeleportResult["Name"], AttemptFailure>> = {
	Flooded: { reason: "Flooded", retryDelaySeconds: 15 },
	IsTeleporting: { reason: "Stalled", retryDelaySeconds: 10 },
	GameFull: { reason: "GameFull" },
	GameEnded: { reason: "GameEnded" },
	GameNotFound: { reason: "GameNotFound" },
	Unauthorized: { reason: "Unauthorized" },
};

/** Roblox does not document how soon a newly created place accepts players. */
const PLACE_NOT_READY_FAILURE: AttemptFailure = { reason: "GameNotFound", retryDelaySeconds: 4 };

export class GroupTeleport {
	private pendingPlayers: PendingPlayer[];
	private readonly destination: Destination;
	/** The first player who teleported. A retry to a public server looks up that player's server. */
	private firstTeleportedUserId?: number;

	constructor(
		players: Player[],
		destination: Destination,
		private readonly data: unknown,
		private readonly onOutcome: (player: Player, outcome: TeleportOutcome) => void,
		private readonly mayBeNewPlace = false,
	) {
		// Otherwise Roblox can send a member who is retried alone to their purchased server.
		const forcePublicServer = destination.forcePublicServer === true || players.size() > 1;
		this.destination = { ...destination, forcePublicServer };
		this.pendingPlayers = players.map((player) => ({
			player,
			failedAttemptCount: 0,
			isInFlight: false,
			mayTeleport: false,
			nextActionTime: 0,
		}));
	}

	/** Yields until every player has an outcome. */
	run(): void {
		const trove = new Trove();
		trove.connect(TeleportService.TeleportInitFailed, (player, result, message, _, options) =>
			this.handleInitFailed(player, result, message, options as TeleportOptions | undefined),
		);
		try {
			while (!this.pendingPlayers.isEmpty()) {
				this.updatePlayers();
				task.wait(POLL_INTERVAL_SECONDS);
			}
		} finally {
			trove.clean();
		}
	}

	private handleInitFailed(
		player: Player,
		result: Enum.TeleportResult,
		message: string,
		options: TeleportOptions | undefined,
	): void {
		const pending = this.pendingPlayers.find((other) => other.player === player);
		if (pending?.isInFlight !== true) return;
		// `options` identifies the public server that Roblox chose for the group.
		const chosenJobId = options?.ServerInstanceId ?? "";
		if (this.isServerUnknown() && chosenJobId !== "") this.destination.jobId = chosenJobId;
		// If the teleport in progress is a stalled one to another destination, leaving the server is not a success.
		pending.hasStalled ||=
			result === Enum.TeleportResult.IsTeleporting && !hasStalledTeleportElsewhere(player, this.destination);
		pending.mayTeleport = pending.hasStalled;
		const isPlaceNotReady = this.mayBeNewPlace && result === Enum.TeleportResult.GameNotFound;
		const failure = isPlaceNotReady
			? PLACE_NOT_READY_FAILURE
			: (FAILURES_BY_RESULT[result.Name] ?? GENERIC_FAILURE);
		const isFinal = failure.retryDelaySeconds === undefined || pending.failedAttemptCount + 1 >= MAX_ATTEMPT_COUNT;
		if (isFinal && pending.hasStalled === true) pending.deferredFailure = { reason: failure.reason, message };
		else this.handleFailure(pending, failure, message);
	}

	private isServerUnknown(): boolean {
		return getServerKey(this.destination) === undefined;
	}

	private updatePlayers(): void {
		const now = os.clock();
		for (const pending of this.pendingPlayers) {
			if (!isPlayerPresent(pending.player)) {
				const { player, mayTeleport, requestedAt = now } = pending;
				const hasTeleported = mayTeleport && !wasPreempted(player, this.destination, requestedAt);
				if (hasTeleported) this.firstTeleportedUserId ??= player.UserId;
				this.reportOutcome(
					pending,
					hasTeleported ? { ok: true, isLocal: false } : { ok: false, reason: "Left" },
				);
			} else if (pending.isInFlight && now >= pending.nextActionTime) {
				pending.hasStalled = true;
				const { deferredFailure } = pending;
				const message =
					deferredFailure?.message ?? `The teleport had no result within ${STALL_TIMEOUT_SECONDS} s.`;
				this.handleFailure(pending, deferredFailure ?? { reason: "Stalled", retryDelaySeconds: 0 }, message);
			}
		}
		const idlePlayers = this.pendingPlayers.filter(({ isInFlight }) => !isInFlight);
		const duePlayers = idlePlayers.filter(({ nextActionTime }) => nextActionTime <= os.clock());
		// Separate calls to an unspecified public server could split the group across two servers.
		const mustWaitForGroup = this.isServerUnknown() && duePlayers.size() < this.pendingPlayers.size();
		if (!duePlayers.isEmpty() && !mustWaitForGroup) this.attemptTeleport(duePlayers);
	}

	private attemptTeleport(duePlayers: PendingPlayer[]): void {
		const { destination } = this;
		if (this.isServerUnknown() && this.firstTeleportedUserId !== undefined)
			destination.jobId = findUserJobId(this.firstTeleportedUserId, destination.placeId);
		const outcome = teleportQueue.call(() => {
			const presentPlayers = duePlayers.filter(({ player }) => isPlayerPresent(player));
			for (const pending of presentPlayers) {
				if (!pending.mayTeleport) pending.requestedAt = os.clock();
				pending.isInFlight = pending.mayTeleport = true;
			}
			const players = presentPlayers.map(({ player }) => player);
			if (!players.isEmpty()) requestTeleport(players, destination, this.data);
		});
		// A failure that TeleportInitFailed reported during the call has been handled already.
		for (const pending of duePlayers) {
			if (outcome.ok) {
				if (pending.isInFlight) pending.nextActionTime = os.clock() + STALL_TIMEOUT_SECONDS;
			} else if (pending.isInFlight || outcome.reason === "BacklogFull") {
				pending.hasStalled ||= outcome.reason === "TimedOut";
				pending.mayTeleport = pending.hasStalled;
				this.handleFailure(pending, GENERIC_FAILURE, outcome.message);
			}
		}
	}

	private handleFailure(
		pending: PendingPlayer,
		{ reason, retryDelaySeconds }: AttemptFailure,
		message?: string,
	): void {
		pending.isInFlight = false;
		if (retryDelaySeconds === undefined || ++pending.failedAttemptCount >= MAX_ATTEMPT_COUNT)
			this.reportOutcome(pending, { ok: false, reason, message });
		else pending.nextActionTime = os.clock() + retryDelaySeconds;
	}

	private reportOutcome(pending: PendingPlayer, outcome: TeleportOutcome): void {
		this.pendingPlayers = this.pendingPlayers.filter((other) => other !== pending);
		if (!outcome.ok && pending.hasStalled === true) recordStalledTeleport(pending.player, this.destination);
		this.onOutcome(pending.player, outcome);
	}
}
