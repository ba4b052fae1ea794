// Polls the channel's state from the store, as rarely as possible. In a large fleet only the relay servers poll the command
// log. The other servers read one of several replicas, when they start and when no message has confirmed their state.
import { Condition } from "../../../../async/condition";
import { getRetryDelay, RetryPolicy } from "../../../../async/retry";
import { getServerTime } from "../../../../core/clock";
import { HASH_MAP_SHARD_COUNT, Store, StoreOutcome } from "../../../../cloud/store";
import { FailureLogger } from "../../../../core/logger";
import type { Membership } from "./membership";
import { COMMAND_LEAD_SECONDS, readCommandLog, ChannelState } from "./command-log";
import { FleetEstimate, isLargeFleet } from "./membership-sample";

interface ReadReplica extends ChannelState {
	/** The server time at which the read of the command log began. */
	readAt: number;
	/** Set only for a large fleet, because a small estimate may be the start of a burst of new servers. */
	estimate?: FleetEstimate;
}

/** Different keys of a hash map are spread over its partitions. */
export const REPLICA_COUNT = 16;
/** Polled replicas change their keys at this interval, so that several do not share one partition for a whole outage. */
const KEY_ROTATION_SECONDS = 6;
/** A replica of this age still contains every command that has taken effect. */
const MAX_REPLICA_AGE_SECONDS = COMMAND_LEAD_SECONDS;
/**
 * A reader refreshes a replica early with a probability that grows e-fold in this time, and is 1 at the maximum age. Under
 * load a few readers then refresh it, instead of every reader that arrives during the refresh.
 */
const EARLY_REFRESH_SCALE_SECONDS = 0.3;
/** A relay server sends a heartbeat after every second poll. */
const RELAY_POLL_INTERVAL_SECONDS = 2.4;
const MIN_POLL_INTERVAL_SECONDS = 5;
const MAX_RETRY_DELAY_SECONDS = 30;
/** The total read rate of a fleet that receives no messages. Over 16 replicas it is 3,000 reads a minute on each. */
const MAX_READS_PER_SECOND = 800;
/** After this long without a message, messaging counts as down, and polls slow down to the next two limits. */
const OUTAGE_DETECTION_SECONDS = 12;
const OUTAGE_READS_PER_SECOND = 20;
const MAX_OUTAGE_INTERVAL_SECONDS = 15;
/** Servers lose the heartbeat together, so their polls are spread over this fraction of the interval. */
const POLL_SPREAD = 0.3;
/** Those servers also find a replica expired together. This fraction refreshes it, and the others read it again shortly. */
const IMMEDIATE_REFRESH_PROBABILITY = 0.25;
const REREAD_DELAY_SECONDS = 0.4;
const SERVERS_PER_REPLICA = 150;
/** The probability that a server which refreshes a replica also refreshes its estimate. Under load many refresh. */
const ESTIMATE_FETCH_PROBABILITY = 0.125;
const POLL_JITTER = 0.15;
/** If its first poll fails, a new server plays without the channel's directions, so that poll is retried once early. */
const FIRST_POLL_RETRY_SECONDS = 1;
const RETRY_POLICY: RetryPolicy = {
	initialDelaySeconds: MIN_POLL_INTERVAL_SECONDS,
	maxDelaySeconds: MAX_RETRY_DELAY_SECONDS,
};

const replicaStore = new Store<ReadReplica>({
	kind: "HashMap",
	name: "Showrunner/CommandLogReplicas",
	shardCount: HASH_MAP_SHARD_COUNT,
	version: 1,
	expiration: 10,
});

/** Returns the seconds between two polls of a server in a large fleet whose state no message confirms. */
function getMinPollInterval(serverCount: number, isOutage: boolean): number {
	const outageSeconds = math.min(serverCount / OUTAGE_READS_PER_SECOND, MAX_OUTAGE_INTERVAL_SECONDS);
	return math.max(MIN_POLL_INTERVAL_SECONDS, isOutage ? outageSeconds : 0, serverCount / MAX_READS_PER_SECOND);
}

/** Returns the key of a random replica. A server without an estimate may be one of very many that are starting. */
function pickReplicaKey(channelName: string, estimate: FleetEstimate | undefined, random: Random): string {
	if (estimate === undefined) return `${channelName}/${random.NextInteger(1, REPLICA_COUNT)}`;
	// Each replica in use costs memory and reads of the command log, so a smaller fleet shares fewer of them.
	const replicaCount = math.min(REPLICA_COUNT, math.ceil(estimate.serverCount / SERVERS_PER_REPLICA));
	const replicaNumber = random.NextInteger(1, replicaCount);
	const period = math.floor(getServerTime() / KEY_ROTATION_SECONDS + replicaNumber / REPLICA_COUNT);
	return `${channelName}/${replicaNumber}/${period}`;
}

export class StatePoller {
	/** Whether the first poll has returned, successfully or not. */
	hasPolled = false;
	/** This server has every command that was stored before this server time. */
	syncedAt = 0;
	private readonly polled = new Condition();
	private readonly random = new Random();
	private readonly failureLogger = new FailureLogger();
	private lastPollTime = -math.huge;
	private lastPollStartTime = -math.huge;
	private lastMessageTime = os.clock();
	private hasSucceeded = false;
	private failureCount = 0;
	/** From 0 to 1. It is drawn again after each poll. */
	private jitter = 0.5;

	constructor(
		private readonly channelName: string,
		private readonly membership: Membership,
		private readonly onStateRead: (state: ChannelState) => void,
	) {}

	recordMessage(): void {
		this.lastMessageTime = os.clock();
	}

	/** Call it when this server is known to have every command that was stored before the server time `syncedAt`. */
	recordSync(syncedAt: number): void {
		this.syncedAt = math.max(this.syncedAt, math.min(syncedAt, getServerTime()));
	}

	/** Yields until `hasPolled` is true. Returns false on timeout. */
	waitForFirstPoll(timeoutSeconds: number): boolean {
		return this.polled.waitUntil(timeoutSeconds, () => this.hasPolled);
	}

	isFailing(): boolean {
		return this.failureCount > 0;
	}

	/** Returns a time by `os.clock`. */
	getNextPollTime(): number {
		const { estimate } = this.membership;
		if (this.membership.getRelayIndex() !== undefined) return this.lastPollStartTime + RELAY_POLL_INTERVAL_SECONDS;
		if (isLargeFleet(estimate)) {
			const isOutage = this.lastPollTime - this.lastMessageTime > OUTAGE_DETECTION_SECONDS;
			const intervalSeconds =
				getMinPollInterval(estimate!.serverCount, isOutage) * (1 + POLL_SPREAD * this.jitter);
			// A cue that was stored just after `syncedAt` is then `intervalSeconds` late, and every replica contains it.
			const secondsUntilDue = this.syncedAt + MAX_REPLICA_AGE_SECONDS + intervalSeconds - getServerTime();
			return math.max(this.lastPollTime + intervalSeconds, os.clock() + secondsUntilDue);
		}
		const jitterFactor = 1 + POLL_JITTER * (2 * this.jitter - 1);
		if (this.failureCount === 1 && !this.hasSucceeded)
			return this.lastPollTime + FIRST_POLL_RETRY_SECONDS * jitterFactor;
		// Without an estimate, back off: the fleet may be very large, and its load may be why the store fails.
		const attemptCount = estimate === undefined ? math.max(1, this.failureCount - 1) : 1;
		return this.lastPollTime + getRetryDelay(RETRY_POLICY, attemptCount) * jitterFactor;
	}

	/** Yields. */
	poll(): void {
		const { membership } = this;
		this.lastPollStartTime = os.clock();
		const usesReplicas =
			membership.estimate === undefined ||
			(isLargeFleet(membership.estimate) && membership.getRelayIndex() === undefined);
		const readOutcome = usesReplicas
			? this.pollReplica(
					pickReplicaKey(this.channelName, membership.estimate, this.random),
					membership.estimate !== undefined && this.hasPolled,
				)
			: this.pollCommandLog();
		this.failureLogger.recordOutcome(
			readOutcome,
			`read the direction of the show "${this.channelName}", and continues with the last known state`,
		);
		this.markAsPolled();
		this.lastPollTime = os.clock();
		this.hasSucceeded ||= readOutcome.ok;
		this.failureCount = readOutcome.ok ? 0 : this.failureCount + 1;
		this.jitter = this.random.NextNumber();
	}

	private pollCommandLog(): StoreOutcome<ChannelState> {
		const readAt = getServerTime();
		const readOutcome = readCommandLog(this.channelName);
		if (readOutcome.ok) this.applyState(readOutcome.value, readAt);
		return readOutcome;
	}

	private applyState(state: ChannelState, readAt: number): void {
		this.onStateRead(state);
		this.recordSync(readAt);
		this.markAsPolled();
	}

	private markAsPolled(): void {
		this.hasPolled = true;
		this.polled.notifyAll();
	}

	/** Any reader refreshes a replica that is too old, so the replicas do not depend on one server staying alive. */
	private pollReplica(key: string, mayReread: boolean): StoreOutcome<unknown> {
		const { membership } = this;
		const replicaOutcome = replicaStore.get(key);
		if (!replicaOutcome.ok && replicaOutcome.reason !== "UnknownFormat") return replicaOutcome;
		const replica = replicaOutcome.ok ? replicaOutcome.value : undefined;
		const readAt = getServerTime();
		if (replica?.estimate !== undefined) membership.mergeEstimate(replica.estimate);
		const maxAgeSeconds =
			MAX_REPLICA_AGE_SECONDS + EARLY_REFRESH_SCALE_SECONDS * math.log(1 - this.random.NextNumber());
		if (replica !== undefined && math.abs(readAt - replica.readAt) < maxAgeSeconds) {
			this.applyState(replica, replica.readAt);
			return replicaOutcome;
		}
		if (mayReread && this.random.NextNumber() > IMMEDIATE_REFRESH_PROBABILITY) {
			task.wait(REREAD_DELAY_SECONDS);
			return this.pollReplica(key, false);
		}
		const readOutcome = this.pollCommandLog();
		if (!readOutcome.ok || !replicaOutcome.ok) return readOutcome;
		const mayFetchEstimate = membership.estimate !== undefined || replica !== undefined;
		if (mayFetchEstimate && this.random.NextNumber() < ESTIMATE_FETCH_PROBABILITY) membership.refreshEstimate();
		const estimate = isLargeFleet(membership.estimate) ? membership.estimate : undefined;
		replicaStore.set(key, { ...readOutcome.value, readAt, estimate }, { maxRetries: 0 });
		return readOutcome;
	}
}
