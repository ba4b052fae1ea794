// The queues of PartyService, on Matchmaking.
import { Players } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { forEachConcurrently } from "../../async/parallel";
import { FoundMatch, Matchmaking } from "../../features/matchmaking";
import {
	defineQueue,
	findQueue,
	readAllBatches,
	parseQueueSettings,
	STORE_CALL_TIMEOUT_SECONDS,
} from "../../features/matchmaking/internal";
import type { PlayerOrId } from "../../features/parties";
import { getKeys } from "../../core/options";
import { throwInvalidArgument, throwUsageError } from "../../core/errors";
import { createSignal } from "../../core/signal";
import { coerceNumber } from "../../core/parsing";
import { warnAboutKeyTypos } from "../key-typos";
import { registerMatch } from "./match-reservation";
import { findPlayer } from "./party";
import { Settings } from "./settings";

export interface QueueConfig {
	/** The queue's name, which is the same on every hub. Required. */
	Name: string;
	/** The number of teams in a match. Defaults to 2. */
	TeamAmount?: number;
	/** The number of players in a team. Required. */
	TeamSize: number;
	/** Called on each hub of a match with that hub's players, and with the user ids of every team. Required. */
	MatchCallback: (players: Player[], teams: number[][]) => void;
	/** Returns a player's priority. A higher one is matched first. Defaults to 0 for every player. */
	GetPriority?: (player: Player) => number | undefined;
}

const QUEUE_NAME_PREFIX = "PartyService/";
const CONFIG_KEYS = ["Name", "TeamAmount", "TeamSize", "MatchCallback", "GetPriority"];
const DEFAULT_TEAM_COUNT = 2;
const NOT_HERE_REJECTION = { ok: false, reason: "NotHere" } as const;

/** The value of `PartyService.Queues`. */
export const queues = new Map<string, Queue>();

function ensureArray<T extends defined>(value: T | T[]): T[] {
	return typeIs(value, "table") ? (value as T[]) : [value];
}

export class Queue {
	/** Always "Queue". */
	readonly ClassName = "Queue";
	/**
	 * Fires with the players that one `AddAsync` call has added.
	 * @example
	 * local queue = Showrunner.Compat.PartyService:GetQueue({ Name = "Duel", TeamSize = 1, MatchCallback = print })
	 * queue.PlayerAdded:Connect(function(players) print(#players) end)
	 */
	readonly PlayerAdded = createSignal<[players: Player[]]>();
	/**
	 * Fires with the players of a group that has left the queue, or has been matched.
	 * @example
	 * local queue = Showrunner.Compat.PartyService:GetQueue({ Name = "Duel", TeamSize = 1, MatchCallback = print })
	 * queue.PlayerRemoved:Connect(function(players) print(#players) end)
	 */
	readonly PlayerRemoved = createSignal<[players: Player[]]>();
	private readonly name: string;
	private readonly trove = new Trove();

	constructor(
		/** The table that was passed to `GetQueue`. */
		readonly Config: QueueConfig,
	) {
		this.name = QUEUE_NAME_PREFIX + Config.Name;
		this.defineCoreQueue();
		this.trove.add(
			Matchmaking.onTicketEnded.Connect(({ queue, players }) => {
				if (queue === this.name) this.PlayerRemoved.Fire([...players]);
			}),
		);
	}

	/**
	 * Adds players on this server to the queue. A rejection is logged as a warning. Yields.
	 * @param players A Player, a user id or an array of them. A nested array is a group that stays in one match.
	 * @example
	 * local queue = Showrunner.Compat.PartyService:GetQueue({ Name = "Duel", TeamSize = 1, MatchCallback = print })
	 * queue:AddAsync(player)
	 */
	AddAsync(players: PlayerOrId | Array<PlayerOrId | PlayerOrId[]>): void {
		if (queues.get(this.Config.Name) !== this)
			throwUsageError("InvalidState", `Queue "${this.Config.Name}" was destroyed. Call GetQueue again.`);
		this.defineCoreQueue();
		const addedPlayers: Player[] = [];
		for (const entry of ensureArray<PlayerOrId | PlayerOrId[]>(players)) {
			const requestedPlayers = ensureArray<PlayerOrId>(entry);
			const foundPlayers = requestedPlayers.mapFiltered(findPlayer);
			const group = foundPlayers.filter((player, index) => foundPlayers.indexOf(player) === index);
			const outcome =
				foundPlayers.size() < requestedPlayers.size() ? NOT_HERE_REJECTION : Matchmaking.join(this.name, group);
			if (outcome.ok) for (const player of group) addedPlayers.push(player);
			else warn(`Queue "${this.Config.Name}" rejected ${requestedPlayers[0]}: ${outcome.reason}`);
		}
		if (!addedPlayers.isEmpty()) this.PlayerAdded.Fire(addedPlayers);
	}

	/**
	 * Removes players on this server from the queue, each with their whole group. Yields.
	 * @param players A Player, a user id or an array of them.
	 * @example
	 * local queue = Showrunner.Compat.PartyService:GetQueue({ Name = "Duel", TeamSize = 1, MatchCallback = print })
	 * queue:AddAsync(player)
	 * queue:RemoveAsync(player)
	 */
	RemoveAsync(players: Player | number | Array<Player | number>): void {
		const localPlayers = ensureArray<Player | number>(players).mapFiltered(findPlayer);
		forEachConcurrently(
			STORE_CALL_TIMEOUT_SECONDS,
			localPlayers.filter((player) => Matchmaking.getTicket(player)?.queue === this.name),
			(player) => Matchmaking.cancel(player),
		);
	}

	/**
	 * Destroys the queue on this server, and removes this server's players from it. Other hubs are not affected.
	 * @param wipeQueue If true, it yields until the players have been removed.
	 * @example
	 * local queue = Showrunner.Compat.PartyService:GetQueue({ Name = "Duel", TeamSize = 1, MatchCallback = print })
	 * queue:Destroy()
	 */
	Destroy(wipeQueue = false): void {
		if (queues.get(this.Config.Name) !== this) return;
		queues.delete(this.Config.Name);
		const removeAllPlayers = (): void => {
			this.RemoveAsync(Players.GetPlayers());
			this.trove.clean();
		};
		if (wipeQueue) removeAllPlayers();
		else task.spawn(removeAllPlayers);
	}

	private defineCoreQueue(): void {
		const { TeamAmount = DEFAULT_TEAM_COUNT, TeamSize, GetPriority: getPriority } = this.Config;
		const [teamCount, teamSize] = [coerceNumber(TeamAmount), coerceNumber(TeamSize)];
		const settings = parseQueueSettings(this.name, {
			teams: { count: teamCount, size: teamSize },
			splitParties: Settings.SplitUpGroups,
			backfill: false,
			describePlayer: (player) => ({ priority: getPriority?.(player) }),
		});
		defineQueue({ ...settings, handOver: (players, match) => this.runMatchCallback(players, match, teamCount) });
	}

	private runMatchCallback(players: Player[], { id, seats }: FoundMatch, teamCount: number): void {
		const teams: number[][] = [];
		for (const _ of $range(1, teamCount)) teams.push([]);
		for (const { team, userId } of seats) teams[team - 1].push(userId);
		registerMatch(id, players, seats.size());
		task.spawn(this.Config.MatchCallback, [...players], teams);
	}
}

export function getQueue(config: QueueConfig): Queue {
	if (typeIs(config, "table")) warnAboutKeyTypos("GetQueue", getKeys(config), CONFIG_KEYS);
	if (!typeIs(config, "table") || !typeIs(config.Name, "string"))
		throwInvalidArgument("The config of GetQueue", "a table with a Name, a TeamSize and a MatchCallback", config);
	const existing = queues.get(config.Name);
	if (existing !== undefined) return existing;
	if (!typeIs(config.MatchCallback, "function"))
		throwInvalidArgument(`The MatchCallback of queue "${config.Name}"`, "a function", config.MatchCallback);
	if ("SkillMatching" in config)
		warn(
			`The SkillMatching of queue "${config.Name}" has no effect. Use Matchmaking.defineQueue with a skillWindow.`,
		);
	if (!table.isfrozen(config as object)) config.TeamAmount ??= DEFAULT_TEAM_COUNT;
	const queue = new Queue(config);
	queues.set(config.Name, queue);
	return queue;
}

function isQueuedOnAnyServer(userId: number, name: string): boolean {
	const rows =
		readAllBatches(findQueue(QUEUE_NAME_PREFIX + name)!.pool) ??
		throwUsageError("ServiceFailed", `IsInQueueAsync could not read queue "${name}" from MemoryStore. Try again.`);
	return [...rows].some(([, row]) =>
		row.entries.some(({ members }) => members.some((member) => member.userId === userId)),
	);
}

/** Returns the name of the queue that a player is in. For a player on another server, it yields to read MemoryStore. */
export function findQueueName(playerOrId: Player | number, requiredName?: string): string | undefined {
	const player = findPlayer(playerOrId);
	const ticket = player && Matchmaking.getTicket(player);
	for (const name of [...queues].map(([key]) => key).sort()) {
		if ((requiredName ?? name) !== name) continue;
		if (
			player === undefined
				? isQueuedOnAnyServer(playerOrId as number, name)
				: ticket?.queue === QUEUE_NAME_PREFIX + name
		)
			return name;
	}
	return undefined;
}
