// MatchmakingService's queues on this server, and the events and state of their players until the teleport.
import { Players } from "@rbxts/services";

import { forEachConcurrently } from "../../async/parallel";
import { getServerTime } from "../../core/clock";
import { formatValue, throwInvalidArgument, throwUsageError } from "../../core/errors";
import { createSignal } from "../../core/signal";
import { spawnDetached } from "../../core/spawn-detached";
import { FoundMatch, Matchmaking, MatchMember, MatchTicket, PlayerDetails } from "../../features/matchmaking";
import {
	defineQueue,
	parseQueueSettings,
	serveClients,
	STORE_CALL_TIMEOUT_SECONDS,
} from "../../features/matchmaking/internal";
import { Ratings } from "../../features/ratings";
import { registerQueue } from "./listings";
import { QueueEvents } from "./queue-events";
import { readRating, roundRating } from "./ratings";
import { hasRatings, MAX_FOUND_GAME_DELAY_SECONDS, getPlayerRange, ServiceSettings } from "./settings";
import { AdapterMatchData, parseQueueName, formatQueueName, getRoundedRating, toRunningGame } from "./conversions";
import type { PlayerInfo, QueueEvent, RunningGame } from "./types";
import { sendUserData } from "./user-data";

/** The state of a player who has queued on this hub. */
interface QueuedPlayerState {
	event: QueueEvent;
	isWaiting: boolean;
	info?: PlayerInfo;
	userData?: unknown;
}

const INITIAL_SKILL_WINDOW = 3;
/** What one expansion adds to the skill window. */
const SKILL_PER_EXPANSION = 10;
const MIN_EXPANSION_SECONDS = 0.01;
const ARRIVAL_TIMEOUT_SECONDS = 60;

function haveSameRating(members: readonly MatchMember[]): boolean {
	return members.every((member) => getRoundedRating(member) === getRoundedRating(members[0]));
}

export class ServiceHub {
	readonly events = new QueueEvents(() => this.settings.Options.DisableGlobalEvents !== true);
	readonly foundGame = createSignal<[userId: number, gameCode: string, gameData: RunningGame]>();
	readonly gameCreated = createSignal<[gameData: RunningGame, serverId: string, gameCode: string]>();
	readonly playerStates = new Map<Player, QueuedPlayerState>();
	private readonly definedQueueNames = new Set<string>();
	/** The event to fire for a player if their join succeeds. */
	private readonly pendingEvents = new WeakMap<Player, QueueEvent>();

	constructor(private readonly settings: ServiceSettings) {}

	getWaitingPlayers(): Player[] {
		return [...this.playerStates].mapFiltered(([player, { isWaiting }]) => (isWaiting ? player : undefined));
	}

	redefineQueues(onlyMap?: string): void {
		for (const queueName of [...this.definedQueueNames]) {
			const { ratingType, map } = parseQueueName(queueName)!;
			if ((onlyMap ?? map) === map) this.defineQueue(ratingType, map);
		}
	}

	/** Defines the queue for a rating type and a map, and returns its name. */
	defineQueue(ratingType: string, map: string): string {
		const { settings } = this;
		const placeId =
			settings.GamePlaceIds.get(map) ??
			throwUsageError("NotFound", `The map ${formatValue(map)} has no place. Call AddGamePlace for it.`);
		if (!typeIs(ratingType, "string"))
			throwInvalidArgument("The rating type", `a string, such as "ranked"`, ratingType);
		const queueName = formatQueueName(ratingType, map);
		const { Min, Max, roles } = getPlayerRange(settings, map);
		const getRoleBounds = (bound: "Min" | "Max"): Record<string, number> | undefined =>
			roles &&
			(new Map([...roles].map(([role, range]) => [role, range[bound]])) as unknown as Record<string, number>);
		const isRated = hasRatings(settings);
		const isExpanding = isRated && settings.Options.DisableExpansions !== true;
		const growth = SKILL_PER_EXPANSION / math.max(MIN_EXPANSION_SECONDS, settings.SecondsPerExpansion);
		const queue = parseQueueSettings(queueName, {
			maps: { [map]: placeId },
			minPlayers: Min,
			maxPlayers: Max,
			roles: getRoleBounds("Max"),
			countdown: settings.MatchmakingInterval,
			ratingType: isRated ? ratingType : undefined,
			skillWindow: isExpanding ? { start: INITIAL_SKILL_WINDOW, growth } : undefined,
			rule: isRated && !isExpanding ? haveSameRating : undefined,
			maxPartySkillGap: isRated && settings.MaxPartySkillGap < math.huge ? settings.MaxPartySkillGap : undefined,
			arrivalTimeout: ARRIVAL_TIMEOUT_SECONDS + this.getTeleportDelay(),
			backfill: settings.RunningGamesJoinable,
			matchData: (members: readonly MatchMember[]) => this.createMatchData(queueName, members),
		});
		queue.rules.minCountByRole = getRoleBounds("Min");
		defineQueue({ ...queue, isListed: true, beforeSend: (ticket, match) => this.prepareTeleport(ticket, match) });
		serveClients();
		if (this.definedQueueNames.isEmpty()) spawnDetached(() => this.watchTickets());
		this.definedQueueNames.add(queueName);
		return queueName;
	}

	/** Yields to read ratings. If a read fails, the player has no skill here, and `Matchmaking.join` reads it again. */
	describeParty(players: readonly Player[], queueName: string, role?: string): Map<Player, PlayerDetails> {
		const { ratingType, map } = parseQueueName(queueName)!;
		const isRated = hasRatings(this.settings);
		const skills = new Map<Player, number>();
		let ordinalSum = 0;
		forEachConcurrently(STORE_CALL_TIMEOUT_SECONDS, isRated ? players : [], (player) => {
			const read = readRating(this.settings, player.UserId, ratingType);
			if (!read.ok) return;
			skills.set(player, math.round(read.rating.mu * 100) / 100);
			ordinalSum += Ratings.ordinal(read.rating);
		});
		const roundedRating = roundRating(ordinalSum / math.max(1, skills.size()));
		const data = roundedRating === 0 ? undefined : roundedRating;
		for (const player of players)
			this.pendingEvents.set(player, [player.UserId, map, ratingType, isRated ? roundedRating : undefined, role]);
		return new Map(players.map((player) => [player, { skill: skills.get(player), role, data }]));
	}

	private getTeleportDelay(): number {
		return math.clamp(this.settings.FoundGameDelay, 0, MAX_FOUND_GAME_DELAY_SECONDS);
	}

	private describeGame(queueName: string, members: readonly MatchMember[], data: unknown): RunningGame {
		const { ratingType, map } = parseQueueName(queueName)!;
		const { Max: capacity, roles } = getPlayerRange(this.settings, map);
		return toRunningGame({
			members,
			ratingType,
			map,
			data,
			capacity,
			isStarted: false,
			isJoinable: this.settings.RunningGamesJoinable,
			roles: roles && new Map([...roles].map(([role, { Max }]) => [role, Max])),
		});
	}

	private createMatchData(queueName: string, members: readonly MatchMember[]): AdapterMatchData {
		const { ApplyCustomTeleportData: createUserData, ApplyGeneralTeleportData: createGameData } = this.settings;
		const matchData: AdapterMatchData = { at: math.floor(getServerTime()), users: createUserData && true };
		const generalData: unknown = createGameData?.(this.describeGame(queueName, members, matchData));
		if (generalData !== undefined && !typeIs(generalData, "table"))
			throwInvalidArgument("The result of ApplyGeneralTeleportData", "a table, or nil", generalData);
		return { ...matchData, game: generalData };
	}

	private watchTickets(): void {
		const createTicketHandler =
			(isWaiting: boolean) =>
			(ticket: MatchTicket): void =>
				this.updatePlayerStates(ticket, isWaiting);
		Matchmaking.onQueued.Connect(createTicketHandler(true));
		Matchmaking.onRequeued.Connect(createTicketHandler(true));
		Matchmaking.onTicketEnded.Connect((ticket, outcome) => {
			this.updatePlayerStates(ticket, false);
			if (outcome === "Matched" || !this.definedQueueNames.has(ticket.queue)) return;
			// An event handler may have queued the players again.
			for (const player of ticket.players)
				if (this.playerStates.get(player)?.isWaiting === false) this.playerStates.delete(player);
		});
		Players.PlayerRemoving.Connect((player) => {
			const playerState = this.playerStates.get(player);
			this.playerStates.delete(player);
			if (playerState?.isWaiting) this.events.fireChange(false, playerState.event);
		});
	}

	/** Updates the state of a ticket's players, and fires an event for each one who enters or leaves the queue. */
	private updatePlayerStates({ queue, players }: MatchTicket, isWaiting: boolean): void {
		if (!this.definedQueueNames.has(queue)) return;
		const { ratingType, map } = parseQueueName(queue)!;
		if (isWaiting) registerQueue(queue);
		for (const player of players) {
			const playerState = this.playerStates.get(player);
			if ((playerState?.isWaiting ?? false) === isWaiting) continue;
			const pendingEvent = this.pendingEvents.get(player);
			// A ticket that is requeued from another server has no pending event here.
			const joinEvent: QueueEvent =
				pendingEvent?.[1] === map && pendingEvent[2] === ratingType
					? pendingEvent
					: [player.UserId, map, ratingType];
			const event = isWaiting ? joinEvent : playerState!.event;
			this.playerStates.set(player, { event, isWaiting });
			player.SetAttribute("MMS_QUEUED", isWaiting);
			this.events.fireChange(isWaiting, event);
		}
	}

	/** Delays the teleport by `FoundGameDelay`, and until the players' data is stored. */
	private prepareTeleport(ticket: MatchTicket, { id, queue, seats, data }: FoundMatch): void {
		const { players } = ticket;
		const { ratingType, map } = parseQueueName(queue)!;
		const gameData = this.describeGame(queue, seats, data);
		const party = players.size() > 1 ? players.map((player) => player.UserId) : [];
		const teleportAfter = math.floor((getServerTime() + this.getTeleportDelay()) * 1000);
		const info: PlayerInfo = { curGame: id, teleported: false, ratingType, party, map, teleportAfter };
		// The first seat never belongs to a backfill, so exactly one ticket fires GameCreated.
		if (players.some((player) => player.UserId === seats[0].userId)) this.gameCreated.Fire(gameData, id, id);
		this.updatePlayerStates(ticket, false);
		const playerStates = players.map((player): Partial<QueuedPlayerState> => this.playerStates.get(player) ?? {});
		for (const playerState of playerStates) playerState.info = info;
		for (const player of players) this.foundGame.Fire(player.UserId, id, gameData);
		if (this.getTeleportDelay() > 0) task.wait(this.getTeleportDelay());

		const createUserData = this.settings.ApplyCustomTeleportData;
		if (createUserData !== undefined) {
			forEachConcurrently(STORE_CALL_TIMEOUT_SECONDS, players, (player) => {
				playerStates[players.indexOf(player)].userData = sendUserData(id, player, () =>
					createUserData(player, gameData),
				);
			});
		}
		info.teleported = true;
	}
}
