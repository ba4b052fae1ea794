// A feature's per-player state, from PlayerAdded to PlayerRemoving.
import { Players } from "@rbxts/services";

import { spawnDetached } from "../core/spawn-detached";
import { sortByUserId, isPlayerPresent } from "./presence";

export interface PlayerSession {
	/** Runs in a detached thread, once `getSession` returns this session. */
	begin(): void;
	finish(): void;
}

export class PlayerSessions<T extends PlayerSession> {
	private readonly sessions = new Map<Player, T>();
	private readonly departedPlayers = new WeakSet<Player>();
	private isStarted = false;

	constructor(private readonly create: (player: Player) => T) {}

	/** Creates sessions for current and future players. */
	start(): void {
		if (this.isStarted) return;
		this.isStarted = true;
		spawnDetached(() => {
			Players.PlayerAdded.Connect((player) => this.getSession(player));
			Players.PlayerRemoving.Connect((player) => {
				const session = this.sessions.get(player);
				this.sessions.delete(player);
				this.departedPlayers.add(player);
				session?.finish();
			});
		});
		for (const player of Players.GetPlayers()) this.getSession(player);
	}

	/** Creates the session on demand, because a game's PlayerAdded handler may run first. Nil after the player has left. */
	getSession(player: Player): T | undefined {
		const existing = this.sessions.get(player);
		if (existing !== undefined || !this.isStarted || !isPlayerPresent(player) || this.departedPlayers.has(player))
			return existing;
		const session = this.create(player);
		this.sessions.set(player, session);
		spawnDetached(() => session.begin());
		return session;
	}

	getSessions(): T[] {
		return sortByUserId(this.sessions).map(([, session]) => session);
	}
}
