// Decides when this server broadcasts the channel's state. A command is repeated for several seconds, so that every server
// receives it despite message loss. One server repeats at a time, and a relay server takes over if that server stops.
import { isShuttingDown } from "../../../../cloud/shutdown";
import { getServerTime } from "../../../../core/clock";
import { MAX_CUE_DELAY_SECONDS } from "../../cues";
import type { StateMessage } from "./messages";
import type { Membership } from "./membership";
import { COMMAND_LEAD_SECONDS, REPEAT_WINDOW_SECONDS } from "./command-log";
import { isLargeFleet } from "./membership-sample";
import type { StatePoller } from "./state-poller";

const REPEAT_INTERVAL_SECONDS = 0.7;
/** Only a message sent this long before a command takes effect is certain to be on time, so earlier repeats are faster. */
const MAX_DELIVERY_SECONDS = 2;
const FAST_REPEAT_INTERVAL_SECONDS = 0.3;
/** Replaces `REPEAT_WINDOW_SECONDS` in a small fleet, where every server polls the command log and late repeats add nothing. */
const SMALL_FLEET_REPEAT_WINDOW_SECONDS = -1.4;
/** The first relay server takes over after this long without a repeat. Each further relay waits one second longer. */
const FAILOVER_SECONDS = 2.2;
/** Any other server in the sample takes over only during a store outage, and repeats at this interval. */
const BACKUP_INTERVAL_SECONDS = 6;
/** A relay server sends a heartbeat when its `syncedAt` is this far ahead of that of the latest message. */
const HEARTBEAT_THRESHOLD_SECONDS = 3;
/** The extra time that each relay server waits for the heartbeat of the previous one. */
const RELAY_STAGGER_SECONDS = 4.5;
/** Each server keeps a token bucket, from which it pays for all of the channel's messages, sent or received. */
const MAX_TOKEN_COUNT = 12;
const TOKENS_PER_SECOND = 0.9;
/** A received message costs more than one token, to account for messages that were lost. */
const RECEIVED_MESSAGE_COST = 1.15;
/** With more debt, the last command of a burst would get too few repeats. */
const MAX_TOKEN_DEBT = 2;

export class Broadcaster {
	/** The server time at which the latest known command or cue takes effect. */
	latestAt = 0;
	/** The same, for commands that were issued on this server. */
	private latestLocalAt = -1;
	/** The same, for commands that were issued on other servers. */
	private latestRemoteAt = 0;
	private hasUnsentCommand = false;
	private lastBroadcastTime = -math.huge;
	/** The latest `syncedAt` of any message, sent or received. */
	private announcedSyncedAt = 0;
	/** When a server that has priority over this one last repeated the latest command. By `os.clock`. */
	private lastPriorityReceiveTime = -math.huge;
	private tokenCount = MAX_TOKEN_COUNT;
	private lastRefillTime = os.clock();

	constructor(
		private readonly membership: Membership,
		private readonly poller: StatePoller,
	) {}

	/** Returns whether the latest command was issued on this server. */
	isOrigin(): boolean {
		return this.latestLocalAt === this.latestAt;
	}

	/** `at` is the server time at which the command or cue takes effect. */
	recordCommand(at: number): void {
		if (at <= this.latestAt) return;
		if (!this.isOrigin()) this.latestRemoteAt = this.latestAt;
		this.latestAt = at;
		this.lastPriorityReceiveTime = -math.huge;
	}

	/** Call it after `recordCommand`, for a command that was issued on this server. */
	markAsOrigin(): void {
		this.latestLocalAt = this.latestAt;
		this.hasUnsentCommand = true;
		this.lastPriorityReceiveTime = -math.huge;
	}

	recordReceivedMessage({ senderRank, latestAt, isOrigin, syncedAt }: StateMessage): void {
		this.announcedSyncedAt = math.max(this.announcedSyncedAt, syncedAt);
		this.poller.recordMessage();
		this.spendTokens(RECEIVED_MESSAGE_COST);
		if (latestAt < this.latestAt - 1e-4) return;
		// The origin has priority over other servers. Otherwise the lower rank has.
		const hasPriority =
			(isOrigin === true) === this.isOrigin() ? senderRank < this.membership.rank : isOrigin === true;
		if (hasPriority) this.lastPriorityReceiveTime = os.clock();
	}

	/** Call it for each message on the channel. */
	spendTokens(cost = 1): void {
		this.tokenCount = math.max(-MAX_TOKEN_DEBT, this.refillTokens() - cost);
	}

	hasToken(): boolean {
		return this.refillTokens() >= 1;
	}

	/** `hasSentEveryCue` is false if some cue has not fitted into any message yet. */
	recordBroadcast(hasSentEveryCue: boolean): void {
		this.lastBroadcastTime = os.clock();
		this.announcedSyncedAt = math.max(this.announcedSyncedAt, this.poller.syncedAt);
		this.hasUnsentCommand &&= !hasSentEveryCue;
		this.spendTokens();
	}

	/**
	 * Returns whether this server repeats every unexpired cue because the store is failing. Servers that missed a cue, as in
	 * an earlier messaging outage, can then get it only from a message.
	 */
	isReplacingStore(): boolean {
		const oldestAt = getServerTime() - MAX_CUE_DELAY_SECONDS;
		return (
			this.poller.isFailing() &&
			this.latestAt > oldestAt &&
			(this.latestLocalAt > oldestAt || this.membership.isSampled()) &&
			!isShuttingDown()
		);
	}

	/** Returns whether this server is repeating a command, or may have to take over the repeats. */
	hasPendingRepeats(): boolean {
		return this.hasUnsentCommand || this.isInRepeatWindow() || this.isReplacingStore();
	}

	private isInRepeatWindow(): boolean {
		const { membership } = this;
		// If the origin crashes, the relay servers take over, as do the origins of other recent commands.
		const isEligible =
			this.latestLocalAt > this.latestAt - COMMAND_LEAD_SECONDS - REPEAT_WINDOW_SECONDS ||
			membership.getRelayIndex() !== undefined;
		const isSmallFleet = membership.estimate !== undefined && !isLargeFleet(membership.estimate);
		return (
			isEligible &&
			getServerTime() < this.latestAt + (isSmallFleet ? SMALL_FLEET_REPEAT_WINDOW_SECONDS : REPEAT_WINDOW_SECONDS)
		);
	}

	isRepeatDue(): boolean {
		const now = os.clock();
		const secondsSinceBroadcast = now - this.lastBroadcastTime;
		// The first broadcast of a command does not wait for a token.
		if (this.hasUnsentCommand && secondsSinceBroadcast >= FAST_REPEAT_INTERVAL_SECONDS) return true;
		// Another origin repeats until it receives this command, and two servers at the fast interval would exceed the budget.
		const isOnlyActiveOrigin = this.latestAt - this.latestRemoteAt > COMMAND_LEAD_SECONDS + REPEAT_WINDOW_SECONDS;
		const intervalSeconds =
			isOnlyActiveOrigin && getServerTime() < this.latestAt - MAX_DELIVERY_SECONDS
				? FAST_REPEAT_INTERVAL_SECONDS
				: REPEAT_INTERVAL_SECONDS;
		const failoverSeconds = FAILOVER_SECONDS + (this.membership.getRelayIndex() ?? 0);
		const isBackup = !this.isOrigin() && this.membership.getRelayIndex() === undefined && !this.isInRepeatWindow();
		if (
			!this.hasPendingRepeats() ||
			secondsSinceBroadcast < (isBackup ? BACKUP_INTERVAL_SECONDS : intervalSeconds) ||
			!this.hasToken() ||
			now - this.lastPriorityReceiveTime <
				(isBackup ? BACKUP_INTERVAL_SECONDS + failoverSeconds : failoverSeconds)
		)
			return false;
		return this.isOrigin() || getServerTime() >= this.latestAt - COMMAND_LEAD_SECONDS + failoverSeconds;
	}

	/** A heartbeat confirms to the servers of a large fleet that they have missed nothing, so that they need not poll. */
	isHeartbeatDue(): boolean {
		const relayIndex = this.membership.getRelayIndex();
		return (
			relayIndex !== undefined &&
			this.poller.syncedAt - this.announcedSyncedAt >=
				HEARTBEAT_THRESHOLD_SECONDS + relayIndex * RELAY_STAGGER_SECONDS
		);
	}

	/** Returns the number of tokens that are available. */
	private refillTokens(): number {
		const now = os.clock();
		this.tokenCount = math.min(MAX_TOKEN_COUNT, this.tokenCount + (now - this.lastRefillTime) * TOKENS_PER_SECOND);
		this.lastRefillTime = now;
		return this.tokenCount;
	}
}
