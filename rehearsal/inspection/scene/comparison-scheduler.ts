// Schedules the comparisons of a scene: latecomers who join it, and other servers that seek to its current time. Some start
// at fixed times, and others just after a change that they could miss.
import { Timers } from "../../simulator/runtime/timers";
import { CandidateArrival, MachineComparison, Difference } from "../differences/comparison";
import type { NoiseFilter } from "../differences/noise-filter";
import { needsLatecomerCheck } from "../differences/defect-rules";
import { ChangeCause, isRepeated, getCauseKey } from "../tracing/cause";
import type { ChangeRecord, ChangeLog } from "../tracing/change-log";
import { SceneRunContext, TracedServer, TracedClient } from "./traced-server";

interface ActiveComparison {
	comparison: MachineComparison;
	candidateLog: ChangeLog;
	/** Returns whether the first sample must wait for the candidate to declare its cues. */
	isAwaitingCues: () => boolean;
	arrivedAt: number;
	durationSeconds: number;
	firstSampleTime?: number;
	disconnect?: () => void;
}

export const FIRST_LATECOMER_USER_ID = 9001;
/** Their user ids are reused, because a replay has a player limit. */
const LATECOMER_ID_COUNT = 8;
export const SEEK_USER_IDS = { back: 9101, forward: 9102 };
/** The fractions of a scene at which a latecomer joins. The first one stays, because a difference may appear later. */
const JOIN_FRACTIONS = [0.35, 0.7];
const FORWARD_SEEK_FRACTION = 0.55;

/** A Skippable cue still runs for a player who is up to a second late. */
const JOIN_DELAY_SECONDS = 1.1;
const SHORT_COMPARISON_SECONDS = 6;
const SETTLE_SECONDS = 0.3;
const CUE_TIMEOUT_SECONDS = 10;
/** A forward-seek server has this long to start, and then plays for as long again before it seeks. */
const WARMUP_SECONDS = 0.6;
/** After the initial allowance, a change triggers at most one comparison per interval. */
const MIN_TRIGGER_INTERVAL_SECONDS = 6;
const INITIAL_TRIGGER_ALLOWANCE = 6;
/** A long scene spreads this many triggered comparisons over its length. */
const MAX_TRIGGER_COUNT = 20;

export function isCandidateUserId(userId: number): boolean {
	return userId >= FIRST_LATECOMER_USER_ID && userId <= SEEK_USER_IDS.forward;
}

export class ComparisonScheduler {
	/** These run on scene time. */
	readonly timers = new Timers();
	private readonly startingServers = new Set<TracedServer>();
	private activeComparisons: ActiveComparison[] = [];
	/** Storing the comparisons instead would keep every candidate machine in memory. */
	private readonly differences: Difference[][] = [];
	private latecomerCount = 0;

	constructor(
		private readonly runContext: SceneRunContext,
		private readonly referenceServer: TracedServer,
		private readonly referenceClient: TracedClient,
		private readonly sceneSeconds: number,
	) {}

	scheduleLatecomers(keepsFirstLatecomer: boolean): void {
		[...JOIN_FRACTIONS.map((fraction) => fraction * this.sceneSeconds), this.sceneSeconds - 1].forEach(
			(time, index) => {
				const durationSeconds = keepsFirstLatecomer && index === 0 ? math.huge : SHORT_COMPARISON_SECONDS;
				if (time > JOIN_DELAY_SECONDS) this.timers.add(time, () => this.joinLatecomer(durationSeconds));
			},
		);
	}

	scheduleForwardSeek(): void {
		const time = FORWARD_SEEK_FRACTION * this.sceneSeconds;
		if (time > 3 * WARMUP_SECONDS)
			this.timers.add(time - 2 * WARMUP_SECONDS, () =>
				this.startForwardSeekServer(SHORT_COMPARISON_SECONDS, SEEK_USER_IDS.forward),
			);
	}

	triggerOnChanges(clientNoise: NoiseFilter, serverNoise?: NoiseFilter): void {
		this.watchChangeLog(this.referenceClient.changeLog, clientNoise, JOIN_DELAY_SECONDS, () =>
			this.joinLatecomer(SHORT_COMPARISON_SECONDS),
		);
		if (serverNoise !== undefined)
			this.watchChangeLog(this.referenceServer.changeLog, serverNoise, 0, () =>
				this.startForwardSeekServer(SHORT_COMPARISON_SECONDS),
			);
	}

	/** Seeks `other` to the current scene time, and starts comparing it and its client. */
	seekAndCompare(
		candidateServer: TracedServer,
		seekClient: TracedClient | undefined,
		method: CandidateArrival["method"],
		durationSeconds: number,
		disconnect?: () => void,
	): void {
		const arrival = { method, sceneTime: this.referenceServer.getSceneTime()! };
		candidateServer.seek(arrival.sceneTime);
		this.startComparison(
			this.referenceServer.changeLog,
			candidateServer.changeLog,
			arrival,
			durationSeconds,
			disconnect,
		);
		if (seekClient !== undefined)
			this.startComparison(this.referenceClient.changeLog, seekClient.changeLog, arrival, durationSeconds);
	}

	/** Must be called after each frame. */
	update(): void {
		for (const tracedServer of this.startingServers) tracedServer.detectSceneStart();
		this.timers.runDue(this.referenceServer.getSceneTime()!);
	}

	compareSamples(): void {
		const { time } = this.runContext.universe.context;
		this.activeComparisons = this.activeComparisons.filter((active) => {
			if (active.candidateLog.world.scheduler.isStopped) return false;
			const isWaiting = active.isAwaitingCues() && time - active.arrivedAt < CUE_TIMEOUT_SECONDS;
			if (active.firstSampleTime === undefined && !isWaiting) active.firstSampleTime = time + SETTLE_SECONDS;
			if (active.firstSampleTime === undefined || time < active.firstSampleTime) return true;
			active.candidateLog.pruneRecords();
			active.comparison.compareSample();
			if (time - active.firstSampleTime < active.durationSeconds) return true;
			active.disconnect?.();
			return false;
		});
	}

	/** Disconnects every candidate, and returns all differences. */
	finish(): Difference[] {
		for (const { disconnect } of this.activeComparisons) disconnect?.();
		const differences: Difference[] = [];
		for (const comparisonDifferences of this.differences)
			for (const difference of comparisonDifferences) differences.push(difference);
		return differences;
	}

	private startComparison(
		referenceLog: ChangeLog,
		candidateLog: ChangeLog,
		arrival: CandidateArrival,
		durationSeconds: number,
		disconnect?: () => void,
	): void {
		const comparison = new MachineComparison(referenceLog, candidateLog, arrival);
		const arrivedAt = this.runContext.universe.context.time;
		const isAwaitingCues = (): boolean =>
			referenceLog.tracer.lastDeclarationTime === undefined
				? referenceLog.world.context.time - arrivedAt < JOIN_DELAY_SECONDS
				: (candidateLog.tracer.lastDeclarationTime ?? -math.huge) < arrivedAt;
		this.differences.push(comparison.differences);
		this.activeComparisons.push({
			comparison,
			candidateLog,
			isAwaitingCues,
			arrivedAt,
			durationSeconds,
			disconnect,
		});
	}

	private joinLatecomer(durationSeconds: number): void {
		const { referenceServer } = this;
		for (const _ of $range(1, LATECOMER_ID_COUNT)) {
			const idOffset = this.latecomerCount++ % LATECOMER_ID_COUNT;
			if (referenceServer.server.players.some(({ userId }) => userId === FIRST_LATECOMER_USER_ID + idOffset))
				continue;
			const { player, changeLog } = referenceServer.joinTracedClient(FIRST_LATECOMER_USER_ID + idOffset, {
				name: `Latecomer${idOffset + 1}`,
			});
			const arrival: CandidateArrival = { method: "join", sceneTime: referenceServer.getSceneTime()! };
			return this.startComparison(this.referenceClient.changeLog, changeLog, arrival, durationSeconds, () =>
				player.leave(),
			);
		}
	}

	private startForwardSeekServer(durationSeconds: number, userId?: number): void {
		const seekServer = new TracedServer(this.runContext);
		const seekClient =
			userId === undefined ? undefined : seekServer.joinTracedClient(userId, { name: "SeeksForward" });
		const now = this.referenceServer.getSceneTime()!;
		this.startingServers.add(seekServer);
		this.timers.add(now + WARMUP_SECONDS / 2, () => seekServer.ensureSequencerLoaded());
		this.timers.add(now + WARMUP_SECONDS, () => seekServer.loadScene(0));
		this.timers.add(now + 2 * WARMUP_SECONDS, () => {
			this.startingServers.delete(seekServer);
			if (seekServer.sceneStartTime !== undefined)
				this.seekAndCompare(seekServer, seekClient, "seek forward", durationSeconds, () =>
					seekServer.server.shutdown(),
				);
			else seekServer.server.shutdown();
		});
	}

	private watchChangeLog(
		changeLog: ChangeLog,
		noiseFilter: NoiseFilter,
		delaySeconds: number,
		triggerComparison: () => void,
	): void {
		const handledChangeKeys = new Set<string>();
		const triggerIntervalSeconds = math.max(MIN_TRIGGER_INTERVAL_SECONDS, this.sceneSeconds / MAX_TRIGGER_COUNT);
		let [triggerCount, lastTriggerTime] = [0, -math.huge];
		const tryTrigger = (record: ChangeRecord, cause: ChangeCause, changedAt: number, hasWaited: boolean): void => {
			const now = this.referenceServer.getSceneTime()!;
			const isOverwritten = record.cause?.cue !== cause.cue && (hasWaited || cause.cue?.isSkippable === true);
			const isAlreadyCovered = lastTriggerTime > changedAt + delaySeconds - SETTLE_SECONDS;
			if (
				isOverwritten ||
				isAlreadyCovered ||
				now > this.sceneSeconds - JOIN_DELAY_SECONDS ||
				noiseFilter.isNoise(cause, record.property)
			)
				return;
			// A repeated change usually persists until a scheduled latecomer joins, so it gets a smaller allowance.
			const allowedCount = now / triggerIntervalSeconds + (isRepeated(cause) ? 1 : INITIAL_TRIGGER_ALLOWANCE);
			if (triggerCount >= allowedCount)
				return this.timers.add(now + 1, () => tryTrigger(record, cause, changedAt, true));
			triggerCount++;
			lastTriggerTime = now;
			triggerComparison();
		};
		changeLog.listeners.push((record) => {
			const [time, { cause }] = [this.referenceServer.getSceneTime(), record];
			if (time === undefined || cause === undefined || !needsLatecomerCheck(cause)) return;
			const changeKey = `${getCauseKey(cause)} ${cause.cueStartTime}`;
			if (handledChangeKeys.has(changeKey)) return;
			handledChangeKeys.add(changeKey);
			this.timers.add(time + delaySeconds, () => tryTrigger(record, cause, time, false));
		});
	}
}
