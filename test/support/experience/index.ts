// One seeded run of a whole experience, with every feature that uses the cloud. The game's scripts, in game/, use only
// the public API, and report what they observe to the invariant checkers.
import { Universe } from "../../../rehearsal/simulator/api/universe";
import type { Server, SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { peekDataStoreValue } from "../../../rehearsal/simulator/cloud/data-store";
import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import { RunLog } from "./run-log";
import {
	addPlaces,
	COPY_LOBBY_ID,
	readGameScript,
	MAX_PLAYER_COUNT,
	isHub,
	PLOT_LOBBY_ID,
	getServerScript,
} from "./places";
import { GeneralChecker } from "./general-checker";
import { PersonalPlaceChecker } from "./personal-place-checker";
import { MatchmakingChecker } from "./matchmaking-checker";
import { PartyChecker } from "./party-checker";
import { RatingChecker, StoredRating } from "./rating-checker";
import { ShowChecker } from "./show-checker";

export interface ExperiencePlan {
	userCount: number;
	/** The duration of each of the three periods of normal play. The two disruptions lie between them. */
	playSeconds: number;
	outageSeconds: number;
	quotaExhaustionSeconds: number;
}

export const SHORT_PLAN: ExperiencePlan = {
	userCount: 12,
	playSeconds: 50,
	outageSeconds: 170,
	quotaExhaustionSeconds: 40,
};
export const HOUR_PLAN: ExperiencePlan = {
	userCount: 36,
	playSeconds: 800,
	outageSeconds: 900,
	quotaExhaustionSeconds: 300,
};

export interface ExperienceResult {
	violations: RunLog["violations"];
	/** How often each event occurred, which shows what the run covered. */
	counts: Map<string, number>;
	eventLog: string[];
	peakBytesPerUser: number;
}

const FIRST_USER_ID = 101;
const CLOCK_ERROR_SECONDS = 1;
const FRAME_RATE = 5;
const BASELINE_FAULTS = { memoryStore: 0.02, dataStore: 0.02, messaging: 0.1, teleport: 0.04 };
/** Per second: for each user, for each server, and for the show. */
const EVENT_PROBABILITIES = {
	quit: 0.002,
	rejoin: 0.15,
	restart: 0.002,
	shutdown: 0.001,
	crash: 0.001,
	direction: 0.02,
};
/** The longest documented recovery: that of a result which its server left unfinished. */
const MAX_RECOVERY_SECONDS = 420;
/** Recovery takes time after a disruption, because retries back off and a quota is counted over a minute. */
const [OUTAGE_RECOVERY_SECONDS, QUOTA_RECOVERY_SECONDS] = [15, 60];
const WARNING_DELAY_SECONDS = 45;
const MIN_RECOVERY_SECONDS = 40;

interface Checkers {
	runLog: RunLog;
	general: GeneralChecker;
	matches: MatchmakingChecker;
	parties: PartyChecker;
	ratings: RatingChecker;
	personalPlaces: PersonalPlaceChecker;
	show: ShowChecker;
}

class ExperienceRun {
	private readonly universe: Universe;
	private readonly random: Random;
	private readonly checkers: Checkers;
	private readonly players = new Map<number, SimulatedPlayer>();
	/** The servers that the rolling restart has not reached yet. */
	private rollingRestartQueue: Server[] = [];

	constructor(
		seed: number,
		private readonly plan: ExperiencePlan,
		faultSource: string,
	) {
		const universe = (this.universe = new Universe({ seed, harsh: true, switches: { emptyServers: "close" } }));
		const random = (this.random = createSeededRandom(seed));
		const runLog = new RunLog(universe);
		const readRating = (userId: number): StoredRating | undefined =>
			(
				peekDataStoreValue(universe.cloud, "ShowrunnerRatings/ladder", `${userId}`) as
					{ d: StoredRating } | undefined
			)?.d;
		const checkers = (this.checkers = {
			runLog,
			general: new GeneralChecker(runLog),
			matches: new MatchmakingChecker(runLog),
			parties: new PartyChecker(runLog),
			ratings: new RatingChecker(runLog, readRating),
			personalPlaces: new PersonalPlaceChecker(runLog, random),
			show: new ShowChecker(runLog, random, 2 * CLOCK_ERROR_SECONDS + 2 / FRAME_RATE),
		});
		addPlaces(universe);
		universe.setServerFrameRate(FRAME_RATE);
		universe.setClockErrors(CLOCK_ERROR_SECONDS);
		universe.setCloudLatency(0.3, 2);
		universe.onServerStarted((server) => {
			checkers.general.watchWarnings(server);
			server.run(getServerScript(server) + faultSource, checkers, server);
		});
		universe.onPlayerJoined((player, server) => checkers.matches.recordJoin(player, server));
	}

	run(): ExperienceResult {
		const { universe, plan, checkers } = this;
		const { runLog, general, matches, ratings } = checkers;
		const disruptions = [() => this.simulateOutage(), () => this.simulateQuotaExhaustion()];
		if (this.rollProbability(0.5)) disruptions.push(disruptions.shift()!);
		universe.setFaults(BASELINE_FAULTS);
		this.simulatePlay(plan.playSeconds);
		disruptions[0]();
		this.simulatePlay(plan.playSeconds / 2);
		this.rollingRestartQueue = [...universe.servers];
		this.simulatePlay(plan.playSeconds / 2);
		disruptions[1]();
		this.simulatePlay(plan.playSeconds);

		runLog.isRecovering = true;
		universe.setFaults({});
		this.simulatePlay(MIN_RECOVERY_SECONDS);
		for (
			let recoverySeconds = MIN_RECOVERY_SECONDS;
			recoverySeconds < MAX_RECOVERY_SECONDS && (matches.findUnfinishedWork() ?? ratings.findUnfinishedWork());
			recoverySeconds += 10
		)
			this.simulatePlay(10);
		for (const checker of [matches, ratings, general]) checker.checkAtEnd();
		return {
			violations: runLog.violations,
			counts: runLog.counts,
			eventLog: runLog.eventLog,
			peakBytesPerUser: general.peakBytesPerUser,
		};
	}

	private rollProbability(probability: number): boolean {
		return this.random.NextNumber() < probability;
	}

	private simulateOutage(): void {
		const { runLog, general, matches } = this.checkers;
		const startTime = runLog.getTime();
		const isTotal = this.rollProbability(0.5);
		runLog.addOutage(this.plan.outageSeconds + OUTAGE_RECOVERY_SECONDS);
		this.universe.setFaults({
			...BASELINE_FAULTS,
			memoryStore: 1,
			...(isTotal ? { dataStore: 1, messaging: 1 } : {}),
		});
		this.simulatePlay(WARNING_DELAY_SECONDS * 2);
		for (const hub of matches.findHubsWaitingSince(startTime + WARNING_DELAY_SECONDS))
			general.expectOutageWarning(hub);
		this.simulatePlay(this.plan.outageSeconds - WARNING_DELAY_SECONDS * 2);
		this.universe.setFaults(BASELINE_FAULTS);
	}

	private simulateQuotaExhaustion(): void {
		this.checkers.runLog.addOutage(this.plan.quotaExhaustionSeconds + QUOTA_RECOVERY_SECONDS);
		const previousThrottledCount = this.universe.usage().throttled;
		const hubs = this.universe.servers.filter((server) => isHub(server) && server.state === "running");
		for (const hub of hubs)
			if (hubs.indexOf(hub) < 2) hub.run(readGameScript("exhaust-quotas"), this.plan.quotaExhaustionSeconds);
		this.simulatePlay(this.plan.quotaExhaustionSeconds);
		this.checkers.runLog.incrementCount(
			"calls throttled during quota exhaustion",
			this.universe.usage().throttled - previousThrottledCount,
		);
	}

	private simulatePlay(seconds: number): void {
		const { runLog, general, matches, show } = this.checkers;
		for (const _ of $range(1, seconds)) {
			for (const userId of $range(FIRST_USER_ID, FIRST_USER_ID + this.plan.userCount - 1))
				this.updatePlayer(userId);
			if (!runLog.isRecovering) this.injectEvents();
			this.universe.advance(1);
			for (const checker of [matches, show, general]) checker.checkEachSecond();
			if (runLog.wasCloudHealthy(runLog.getTime() - 300)) general.sampleMemory(this.plan.userCount);
		}
	}

	/** A player quits at random, and rejoins any lobby that has room. */
	private updatePlayer(userId: number): void {
		const { runLog, matches, parties } = this.checkers;
		const player = this.players.get(userId);
		if (player?.isInTransit === true) return;
		if (player?.server !== undefined) {
			if (!runLog.isRecovering && this.rollProbability(EVENT_PROBABILITIES.quit)) player.leave();
			return;
		}
		matches.recordQuit(userId);
		parties.discardTeleport(userId);
		if (!this.rollProbability(EVENT_PROBABILITIES.rejoin)) return;
		// Party partners have consecutive user ids, and join the same lobby.
		const placeId = math.ceil(userId / 2) % 2 === 0 ? PLOT_LOBBY_ID : COPY_LOBBY_ID;
		const hasRoom = (server: Server): boolean =>
			server.placeId === placeId && server.state === "running" && server.players.size() < MAX_PLAYER_COUNT - 2;
		const hub =
			this.universe.servers.find(hasRoom) ?? this.universe.startServer(placeId, { closesWhenEmpty: true });
		this.players.set(userId, hub.join(userId, { client: false }));
	}

	private injectEvents(): void {
		const { runLog, show } = this.checkers;
		if (this.rollProbability(EVENT_PROBABILITIES.direction)) show.sendRandomCommand();
		const nextToRestart = this.rollProbability(0.5) ? this.rollingRestartQueue.shift() : undefined;
		for (const server of this.universe.servers) {
			if (server.state !== "running") continue;
			if (
				server === nextToRestart ||
				this.rollProbability(EVENT_PROBABILITIES.restart * (isHub(server) ? 1 : 4))
			) {
				this.recordServerStop(server, "restarts");
				server.restart();
			} else if (this.rollProbability(EVENT_PROBABILITIES.shutdown)) {
				this.recordServerStop(server, "shutdowns");
				server.shutdown();
			} else if (this.rollProbability(EVENT_PROBABILITIES.crash)) {
				this.recordServerStop(server, "crashes");
				runLog.crashedServers.add(server);
				server.crash();
			}
		}
	}

	private recordServerStop(server: Server, eventName: string): void {
		this.checkers.runLog.logEvent(server, `stops (${eventName})`);
		this.checkers.runLog.incrementCount(eventName);
		this.checkers.parties.recordShutdown(server);
	}
}

/** `faultSource` is Luau that is appended to every server's script, to test that the checkers detect a fault. */
export function runExperience(seed: number, plan: ExperiencePlan, faultSource = ""): ExperienceResult {
	return new ExperienceRun(seed, plan, faultSource).run();
}
