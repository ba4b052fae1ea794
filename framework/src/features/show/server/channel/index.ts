// Keeps a channel's directions and cues the same on all of its servers. The command log is authoritative. Messages
// distribute its state quickly, and a server polls the store unless one confirms that it has missed nothing.
import { Trove } from "@rbxts/trove";

import { Future } from "../../../../async/future";
import type { RequestOptions } from "../../../../cloud/request-queue/options";
import { runToCompletion } from "../../../../cloud/shutdown";
import { getServerTime } from "../../../../core/clock";
import { FailureLogger } from "../../../../core/logger";
import type { Outcome } from "../../../../core/outcome";
import { spawnDetached } from "../../../../core/spawn-detached";
import { Messaging } from "../../../messaging";
import { retainSubscription, isMessagingOffline, publishPacket } from "../../../messaging/internal";
import type { LiveCue } from "../../cues";
import { getDirectionsToBroadcast, mergeDirections, StoredDirection } from "../../stored-directions";
import { Broadcaster } from "./broadcaster";
import {
	appendDirection,
	ChannelState,
	CommandEvaluator,
	getCuesToRepeat,
	getUnexpiredCues,
	storeRenewal,
} from "./command-log";
import { CueBuffer } from "./cue-buffer";
import { CueAssembler } from "./cue-fragments";
import { Membership } from "./membership";
import { MessagePacker } from "./message-packer";
import {
	isStateMessage,
	isStatsRequestMessage,
	MESSAGE_FORMAT_VERSION,
	StateMessage,
	STATS_REPORT_TOPIC,
	StatsRequest,
} from "./messages";
import { StatePoller } from "./state-poller";

export interface ChannelListener {
	onDirectionsChanged: () => void;
	/** Each cue is passed once, in stored order. */
	onCuesReceived: (cues: readonly LiveCue[]) => void;
	onStatsRequested: (request: StatsRequest) => void;
}

const MAX_IDLE_SLEEP_SECONDS = 1;
const REPEAT_CHECK_INTERVAL_SECONDS = 0.1;
const ESTIMATE_BROADCAST_DELAYS_SECONDS = [0, 0.5, 1, 1.5];
/** The interval between the two redundant copies of a new direction. */
const REDUNDANT_COPY_INTERVAL_SECONDS = 0.5;
const BROADCAST_WARN_AFTER_SECONDS = 3;

export class ShowChannel {
	directions: readonly StoredDirection[] = [];
	readonly cueBuffer = new CueBuffer((cues) => this.listener.onCuesReceived(cues));
	readonly membership: Membership;
	readonly poller: StatePoller;
	/** Set while this server collects audience statistics. The argument has not been validated. */
	onStatsReport?: (data: unknown) => void;
	private readonly broadcaster: Broadcaster;
	private revision = 0;
	private isStopped = false;
	private isRepeating = false;
	private isSendingRedundantCopies = false;
	private readonly cueAssembler = new CueAssembler();
	private readonly packer = new MessagePacker();
	private readonly failureLogger = new FailureLogger(BROADCAST_WARN_AFTER_SECONDS);
	/**
	 * MessagingService topics of this channel only, so that other shows spend no receive quota on them. Messages alternate
	 * between the two. One topic could exceed its quota, and servers that then miss each other's repeats would keep it there.
	 */
	private readonly topics: string[];
	private topicCounter = math.random(0, 1);
	private readonly subscriptions = new Trove();

	constructor(
		readonly name: string,
		private readonly listener: ChannelListener,
	) {
		this.topics = [`Showrunner/direction/${name}`, `Showrunner/direction/${name}/2`];
		this.membership = new Membership(name, () => this.broadcastEstimate());
		this.poller = new StatePoller(name, this.membership, (state) => this.mergeState(state));
		this.broadcaster = new Broadcaster(this.membership, this.poller);
		for (const topic of this.topics)
			this.subscriptions.add(retainSubscription(topic, (data) => this.receiveMessage(data)));
		// Subscribed in advance, because reports would be lost while a failed subscription is retried.
		this.subscriptions.add(
			Messaging.subscribe(STATS_REPORT_TOPIC, ({ data }) => this.onStatsReport?.(data), { directOnly: true }),
		);
	}

	start(): void {
		const { poller, broadcaster, membership } = this;
		spawnDetached(() => {
			while (!this.isStopped) {
				if (os.clock() >= poller.getNextPollTime()) poller.poll();
				if (broadcaster.isHeartbeatDue()) this.broadcastState();
				if (broadcaster.isReplacingStore()) this.startRepeating();
				if (!this.isStopped) membership.registerIfDue();
				const wakeTime = math.min(poller.getNextPollTime(), membership.getNextRegistrationTime());
				task.wait(math.clamp(wakeTime - os.clock(), 0, MAX_IDLE_SLEEP_SECONDS));
			}
			membership.unregister();
		});
	}

	stop(): void {
		this.isStopped = true;
		this.subscriptions.clean();
	}

	/** Stores a command's direction and broadcasts it. Yields. */
	writeDirection<Reason extends string>(
		evaluateCommand: CommandEvaluator<Reason>,
	): Outcome<Reason | "StoreUnavailable" | "TooFast", { at: number }> {
		const writeStartedAt = getServerTime();
		const outcome = appendDirection(this.name, evaluateCommand);
		if (!outcome.ok) return outcome;
		this.applyWrittenState(outcome.state, writeStartedAt);
		this.sendRedundantCopies();
		return { ok: true, at: outcome.at };
	}

	/** Tells servers that start later that `direction` is still followed. Yields. After a failure, the next renewal is the retry. */
	renewDirection(direction: StoredDirection): void {
		const outcome = storeRenewal(this.name, direction);
		if (outcome.ok) this.mergeState(outcome.value);
	}

	/** Applies a state to which this server has just added cues, and broadcasts them at once. Returns each publish. */
	publishWrittenCues(state: ChannelState, writeStartedAt: number): Array<Future<boolean>> {
		this.applyWrittenState(state, writeStartedAt);
		const publishes = [this.broadcastState()];
		while (!this.packer.hasPackedAll(getCuesToRepeat(this.cueBuffer.cues, getServerTime())))
			publishes.push(this.broadcastState());
		return publishes;
	}

	/** Yields. Returns whether the request was published. */
	publishStatsRequest(statsRequest: StatsRequest): boolean {
		this.broadcaster.spendTokens();
		return (
			isMessagingOffline() || publishPacket(this.takeNextTopic(), { v: MESSAGE_FORMAT_VERSION, statsRequest }).ok
		);
	}

	private applyWrittenState(state: ChannelState, writeStartedAt: number): void {
		this.mergeState(state);
		this.poller.recordSync(writeStartedAt);
		this.broadcaster.markAsOrigin();
		this.startRepeating();
	}

	private takeNextTopic(): string {
		return this.topics[this.topicCounter++ % this.topics.size()];
	}

	private receiveMessage(data: unknown): void {
		if (isStatsRequestMessage(data) && data.statsRequest.replyToJobId !== game.JobId) {
			this.broadcaster.spendTokens();
			this.listener.onStatsRequested(data.statsRequest);
		}
		if (!isStateMessage(data) || data.senderRank === this.membership.rank) return;
		if (data.estimate !== undefined) this.membership.mergeEstimate(data.estimate);
		const cues = (data.cues ?? []).mapFiltered((fragment) => this.cueAssembler.addFragment(fragment));
		this.mergeState({ ...data, cues }, data.latestCueAt, data.directionCount);
		if (this.revision >= data.revision && this.cueBuffer.isCompleteThrough(data.latestCueAt))
			this.poller.recordSync(data.syncedAt);
		if (!data.isRedundantCopy) this.broadcaster.recordReceivedMessage(data);
	}

	private mergeState(
		{ revision, directions, cues = [] }: ChannelState,
		latestCueAt?: number,
		directionCount = 0,
	): void {
		if (this.isStopped) return;
		const now = getServerTime();
		this.cueBuffer.addCues(cues, latestCueAt);
		for (const { at } of cues) this.broadcaster.recordCommand(at);
		const previousDirections = this.directions;
		this.directions = mergeDirections(previousDirections, directions, now);
		if (revision > this.revision && !directions.isEmpty()) {
			this.broadcaster.recordCommand(directions[directions.size() - 1].at);
			// A server that lacks a direction which the message omitted keeps its revision, and so polls the store.
			const isComplete =
				directions.size() >= directionCount ||
				getDirectionsToBroadcast(this.directions, now).size() >= directionCount;
			if (isComplete) this.revision = revision;
		}
		if (this.directions !== previousDirections) this.listener.onDirectionsChanged();
		if (this.broadcaster.hasPendingRepeats()) this.startRepeating();
	}

	/** Tells the relay servers that the fleet has become large. They would not read the membership sample for some time. */
	private broadcastEstimate(): void {
		spawnDetached(() => {
			for (const delaySeconds of ESTIMATE_BROADCAST_DELAYS_SECONDS)
				task.delay(delaySeconds, () => this.broadcastState());
		});
	}

	private startRepeating(): void {
		if (this.isRepeating) return;
		this.isRepeating = true;
		// A server that shuts down just after a command still broadcasts it.
		runToCompletion(() => {
			// Commands that are issued in the same frame share one message.
			task.wait();
			for (; !this.isStopped && this.broadcaster.hasPendingRepeats(); task.wait(REPEAT_CHECK_INTERVAL_SECONDS))
				if (this.broadcaster.isRepeatDue()) this.broadcastState();
			this.isRepeating = false;
		});
	}

	/**
	 * Few repeats are sent early enough to arrive before a direction takes effect, and a failed one is not retried. So a new
	 * direction is also sent once with retries, and a second time if the token bucket is not empty.
	 */
	private sendRedundantCopies(): void {
		if (this.isSendingRedundantCopies) return;
		this.isSendingRedundantCopies = true;
		const needsSecondCopy = this.broadcaster.hasToken();
		const publishCopy = (): unknown =>
			this.publishMessage(this.packer.packMessage({ ...this.createStateMessage(), isRedundantCopy: true }));
		spawnDetached(() => {
			publishCopy();
			task.wait(REDUNDANT_COPY_INTERVAL_SECONDS);
			if (needsSecondCopy && !this.isStopped) publishCopy();
			this.isSendingRedundantCopies = false;
		});
	}

	private broadcastState(): Future<boolean> {
		const now = getServerTime();
		const cues = getUnexpiredCues(this.cueBuffer.cues, now);
		const activeCues = this.broadcaster.isReplacingStore() ? cues : getCuesToRepeat(cues, now);
		const olderCues = cues.filter((cue) => !activeCues.includes(cue));
		const message = this.packer.packMessage(this.createStateMessage(), activeCues, olderCues);
		this.broadcaster.recordBroadcast(this.packer.hasPackedAll(activeCues));
		// The next repeat serves as the retry.
		return this.publishMessage(message, { maxRetries: 0 });
	}

	/** Returns a message without cues, which may exceed the size limit until it has been packed. */
	private createStateMessage(): StateMessage {
		const { broadcaster, membership } = this;
		const directions = getDirectionsToBroadcast(this.directions, getServerTime());
		return {
			v: MESSAGE_FORMAT_VERSION,
			senderRank: membership.rank,
			isOrigin: broadcaster.isOrigin() || undefined,
			latestAt: broadcaster.latestAt,
			latestCueAt: this.cueBuffer.latestAt,
			syncedAt: this.poller.syncedAt,
			revision: this.revision,
			directions,
			directionCount: directions.size(),
			estimate: membership.estimate,
		};
	}

	/** Publishes in the background. The result is whether that succeeded. */
	private publishMessage(message: StateMessage, options?: RequestOptions): Future<boolean> {
		return new Future<boolean>().start(() => {
			if (isMessagingOffline()) return true;
			const outcome = publishPacket(this.takeNextTopic(), message, options);
			this.failureLogger.recordOutcome(
				outcome,
				`broadcast the direction of the show "${this.name}", so commands take effect late`,
			);
			return outcome.ok;
		});
	}
}
