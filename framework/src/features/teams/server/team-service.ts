// Listens for changes to players, parties and ratings on this server, and updates the teams for each.
import { Players, ReplicatedStorage } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { Condition } from "../../../async/condition";
import { Future } from "../../../async/future";
import { Mutex } from "../../../async/mutex";
import { getServerTime } from "../../../core/clock";
import { warnOnce } from "../../../core/logger";
import type { Outcome } from "../../../core/outcome";
import { fuzzyMatch } from "../../../core/parsing";
import { spawnDetached } from "../../../core/spawn-detached";
import { isPlayerPresent } from "../../../net/presence";
import { Parties } from "../../parties";
import { Ratings } from "../../ratings";
import { TeamRoster } from "./team-roster";
import { getActiveTeams, TeamsOptions } from "./settings";

/** The result of `Teams.rebalance`. */
export type RebalanceOutcome = Outcome<
	/** No team is in play. */
	| "NoTeams"
	/** Another rebalance took over 60 seconds, or this one took over 125. Teams may still change. */
	| "TimedOut",
	{
		/** The players whose team changed. */
		moved: Player[];
	}
>;

const EVENT_NAME = "BalanceTeamsEvent";
/** How long a rebalance waits for lookups, and how long the team of a new player without a group may still change. */
const LOOKUP_TIMEOUT_SECONDS = 5;
/** The delay before each retry of a friend list that could not be read. */
const RETRY_DELAYS_SECONDS = [10, 30, 90];
/** A search takes a few frames, so this is reached only if the server stalls. */
const REBALANCE_TIMEOUT_SECONDS = 60;

function getOrCreateEvent(): BindableEvent {
	const existing = ReplicatedStorage.FindFirstChild(EVENT_NAME);
	if (existing?.IsA("BindableEvent") === true) return existing;
	const similarEvent = ReplicatedStorage.GetChildren().find(
		(child) => child.IsA("BindableEvent") && fuzzyMatch().findNearest(child.Name, [EVENT_NAME]) !== undefined,
	);
	if (similarEvent !== undefined)
		warn(`Teams does not listen to the BindableEvent "${similarEvent.Name}". Did you mean "${EVENT_NAME}"?`);
	const event = new Instance("BindableEvent");
	event.Name = EVENT_NAME;
	event.Archivable = false;
	event.Parent = ReplicatedStorage;
	return event;
}

function findMisconfiguration(teams: readonly Team[]): string | undefined {
	if (teams.isEmpty()) return "Teams has no team to put players on. Add Team objects to the Teams service.";
	if (new Set(teams.map((team) => team.TeamColor.Number)).size() === teams.size()) return undefined;
	return "Two teams have the same TeamColor, which Roblox uses to identify a team. Give each team its own.";
}

export class TeamService {
	readonly roster: TeamRoster;
	private readonly trove = new Trove();
	private readonly retryThreads = new Map<Player, thread>();
	private pendingLookupCount = 0;
	private readonly lookupFinished = new Condition();
	private readonly rebalanceMutex = new Mutex();

	constructor(private readonly options: TeamsOptions) {
		this.roster = new TeamRoster(options);
	}

	start(): void {
		const { roster, options, trove } = this;
		spawnDetached(() => {
			trove.connect(Players.PlayerAdded, (player) => this.addPlayers([player]));
			trove.connect(Players.PlayerRemoving, (player) => this.removePlayer(player));
			trove.add(Parties.onMemberJoined.Connect((_, { player }) => player && this.uniteGroup(player)));
			trove.add(Parties.onMemberArrived.Connect((_, { player }) => player && this.uniteGroup(player)));
			trove.connect(getOrCreateEvent().Event, () => this.rebalance());
			// A listener makes the server scan for unfinished results, which a game without ratings should not pay for.
			if (options.ratingType !== undefined) {
				const ratingConnection = Ratings.onChanged.Connect((userId, { mu }, ratingType) => {
					const player = Players.GetPlayerByUserId(userId);
					if (player !== undefined && ratingType === options.ratingType) roster.skills.setSkill(player, mu);
				});
				trove.add(ratingConnection);
			}
			this.addPlayers(Players.GetPlayers());
		});
	}

	stop(): void {
		this.trove.clean();
		for (const player of [...this.roster.players]) this.removePlayer(player);
	}

	/** Yields for pending lookups, for another rebalance, and during a long search. */
	rebalance(): RebalanceOutcome {
		const { roster } = this;
		if (getActiveTeams(this.options).isEmpty()) return { ok: false, reason: "NoTeams" };
		const outcome = new Future<RebalanceOutcome>().start(() => {
			for (const player of [...roster.players])
				if (!roster.provisionalPlayers.has(player)) this.loadPlayerData(player);
			this.lookupFinished.waitUntil(LOOKUP_TIMEOUT_SECONDS, () => this.pendingLookupCount === 0);
			const moved = this.rebalanceMutex.runExclusive(REBALANCE_TIMEOUT_SECONDS, () => roster.rebalance());
			return moved === undefined ? { ok: false, reason: "TimedOut" } : { ok: true, moved };
		});
		return (
			outcome.wait(LOOKUP_TIMEOUT_SECONDS + 2 * REBALANCE_TIMEOUT_SECONDS) ?? { ok: false, reason: "TimedOut" }
		);
	}

	/** Rebalances without `start`, and keeps no state afterwards. */
	rebalanceOnce(): RebalanceOutcome {
		for (const player of Players.GetPlayers()) this.roster.players.push(player);
		this.trove.connect(Players.PlayerRemoving, (player) => this.removePlayer(player));
		try {
			return this.rebalance();
		} finally {
			this.stop();
		}
	}

	private addPlayers(arrivals: readonly Player[]): void {
		const { roster } = this;
		// A deferred PlayerAdded can fire after the player has left, or after `start` has added them.
		const players = arrivals.filter((player) => isPlayerPresent(player) && !roster.players.includes(player));
		if (players.isEmpty()) return;
		const warning = findMisconfiguration(getActiveTeams(this.options));
		if (warning !== undefined) warnOnce(warning);

		for (const player of players) {
			roster.players.push(player);
			roster.provisionalPlayers.add(player);
		}
		for (const player of players) roster.assignPlayer(player);
		const joinedAt = getServerTime();
		for (const player of players) {
			const provisionalTeam = player.Team;
			this.loadPlayerData(player, () => {
				// Simultaneous joins may have unbalanced the teams, so the player is reassigned unless a script has moved them.
				const isReassignable =
					player.Team === provisionalTeam && getServerTime() - joinedAt < LOOKUP_TIMEOUT_SECONDS;
				if (isReassignable || roster.getGroup(player).size() > 1) roster.assignPlayer(player);
				roster.provisionalPlayers.delete(player);
				this.scheduleFriendsRetry(player, 0);
			});
		}
	}

	private removePlayer(player: Player): void {
		this.roster.removePlayer(player);
		const retryThread = this.retryThreads.get(player);
		if (retryThread !== undefined) task.cancel(retryThread);
		this.retryThreads.delete(player);
	}

	private uniteGroup(player: Player): void {
		if (this.roster.getGroup(player).size() > 1) this.roster.assignPlayer(player);
	}

	/** Loads the player's rating and friend list, if they are not loaded yet. */
	private loadPlayerData(player: Player, onFriendsLoaded?: () => void): void {
		const { friendships, skills } = this.roster;
		const startLookup = (load: () => void, onLoaded?: () => void): void =>
			spawnDetached(() => {
				this.pendingLookupCount++;
				load();
				this.pendingLookupCount--;
				this.lookupFinished.notifyAll();
				onLoaded?.();
			});
		startLookup(() => skills.loadSkill(player));
		startLookup(() => this.options.friends !== false && friendships.loadFriends(player), onFriendsLoaded);
	}

	private scheduleFriendsRetry(player: Player, retryCount: number): void {
		const { friendships, players } = this.roster;
		const needsNoRetry =
			this.options.friends === false || friendships.isLoaded(player) || !players.includes(player);
		if (needsNoRetry || retryCount === RETRY_DELAYS_SECONDS.size()) return;
		const retryThread = task.delay(RETRY_DELAYS_SECONDS[retryCount], () => {
			this.retryThreads.delete(player);
			if (friendships.loadFriends(player)) this.uniteGroup(player);
			else this.scheduleFriendsRetry(player, retryCount + 1);
		});
		this.retryThreads.set(player, retryThread);
	}
}
