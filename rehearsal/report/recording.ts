// Records a universe for the report: the timeline of every machine, and the visible state of each selected client.
import type { Universe } from "../simulator/api/universe";
import type { SimulatedPlayer } from "../simulator/api/types";
import { checkNodeArgument } from "../simulator/instances/proxy";
import { TimelineRecorder } from "../simulator/timeline/recorder";
import type { World } from "../simulator/object-model";
import { MAX_CHANGES_PER_SECOND, ClientRecorder } from "./client-recorder";
import { TICKS_PER_SECOND } from "./format";
import { ReplayInternTables } from "./intern-tables";

export interface RecordingLimits {
	maxPlayerCount: number;
	/** The maximum number of instances and changes, over all players. */
	maxEntryCount: number;
}

const DEFAULT_LIMITS: RecordingLimits = { maxPlayerCount: 16, maxEntryCount: 1_000_000 };

interface ClientSession {
	player: SimulatedPlayer;
	client: World;
	/** Undefined until the client has loaded the place. */
	recorder?: ClientRecorder;
}

export class Recording {
	readonly timeline: TimelineRecorder;
	private readonly internTables = new ReplayInternTables();
	private readonly encodedRecordings: string[] = [];
	private sessions: ClientSession[] = [];
	private readonly recordedUserIds = new Set<number>();
	private readonly skippedUserIds = new Set<number>();
	private wasThrottled = false;
	private isStopped = false;
	private limitReachedAt?: number;

	constructor(
		readonly universe: Universe,
		private readonly shouldRecordPlayer: (userId: number) => boolean = () => true,
		private readonly limits = DEFAULT_LIMITS,
	) {
		this.timeline = new TimelineRecorder(universe);
		universe.onPlayerJoined((player) => this.addPlayer(player));
		this.scheduleTick(math.floor(universe.context.time * TICKS_PER_SECOND) + 1);
	}

	/** Ends the recording. Returns the Replay as JSON, and a message for each limit that was reached. */
	finish(): { replay: string; omissions: string[] } {
		const { recordedUserIds, skippedUserIds, limitReachedAt } = this;
		this.timeline.recordSample();
		this.recordTick(math.ceil(this.universe.context.time * TICKS_PER_SECOND - 1e-6), true);
		this.stop();
		const omissions: string[] = [];
		if (!skippedUserIds.isEmpty())
			omissions.push(
				`The replay has ${recordedUserIds.size()} of the ${recordedUserIds.size() + skippedUserIds.size()} players.`,
			);
		if (this.wasThrottled)
			omissions.push(
				`While more than ${MAX_CHANGES_PER_SECOND} properties changed per second, the replay moves in steps, and may lag behind its clock.`,
			);
		if (limitReachedAt !== undefined)
			omissions.push(
				`The replay is full at second ${math.floor(limitReachedAt)}, and ends there. Rehearse fewer players or a shorter part to see the rest.`,
			);
		return { replay: this.internTables.toJson(this.encodedRecordings), omissions };
	}

	private addPlayer(player: SimulatedPlayer): void {
		const { userId, game: root } = player;
		if (root === undefined || this.isStopped) return;
		if (
			!this.recordedUserIds.has(userId) &&
			(this.recordedUserIds.size() >= this.limits.maxPlayerCount || !this.shouldRecordPlayer(userId))
		) {
			this.skippedUserIds.add(userId);
			return;
		}
		this.recordedUserIds.add(userId);
		this.sessions.push({ player, client: checkNodeArgument(root).world });
	}

	private scheduleTick(tick: number): void {
		this.universe.context.timers.add(tick / TICKS_PER_SECOND, () => {
			this.recordTick(tick);
			if (!this.isStopped) this.scheduleTick(tick + 1);
		});
	}

	private recordTick(tick: number, isLast = false): void {
		this.sessions = this.sessions.filter((session) => {
			const { player, client } = session;
			if (player.server === undefined || checkNodeArgument(player.game).world !== client) {
				this.finishSession(session);
				return false;
			}
			if (client.isLoaded)
				(session.recorder ??= new ClientRecorder(client, this.internTables)).recordTick(tick, isLast);
			return true;
		});
		if (this.isStopped || this.internTables.entryCount < this.limits.maxEntryCount) return;
		this.limitReachedAt = this.universe.context.time;
		this.stop();
	}

	private stop(): void {
		this.isStopped = true;
		for (const session of this.sessions) this.finishSession(session);
		this.sessions = [];
	}

	private finishSession({ recorder }: ClientSession): void {
		if (recorder === undefined) return;
		this.wasThrottled ||= recorder.wasThrottled;
		this.encodedRecordings.push(recorder.finish());
	}
}
