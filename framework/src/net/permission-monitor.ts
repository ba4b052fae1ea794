// Tracks which players have a permission. Checks are repeated, because a rule's result can change without an event.
import { Players } from "@rbxts/services";

import { spawnDetached } from "../core/spawn-detached";
import { isPlayerPresent } from "./presence";

/** The interval between checks of a player who is or has been permitted. */
const PERMITTED_RECHECK_SECONDS = 5;
/** The delays after the first checks of any other player. A game may mark its staff late, and a group lookup may fail. */
const INITIAL_RECHECK_SECONDS = [5, 30];
const MIN_RECHECK_SECONDS = 30;
/** Limits the later checks of other players to 30 a minute on a server, because each may cost a web request. */
const RECHECK_SECONDS_PER_PLAYER = 2;

function getRecheckDelay(checkIndex: number): number {
	const delaySeconds: number | undefined = INITIAL_RECHECK_SECONDS[checkIndex];
	return delaySeconds ?? math.max(MIN_RECHECK_SECONDS, RECHECK_SECONDS_PER_PLAYER * Players.GetPlayers().size());
}

export class PermissionMonitor {
	/** Identifies each player's current monitoring thread. A thread ends when its token has been replaced. */
	private readonly monitorTokens = new Map<Player, object>();

	/** `checkPlayer` may yield. `onChecked` is called with each result, and with false when the player leaves. */
	constructor(
		private readonly checkPlayer: (player: Player) => boolean,
		private readonly onChecked: (player: Player, isPermitted: boolean) => void,
	) {
		spawnDetached(() => {
			Players.PlayerAdded.Connect((player) => this.monitorPlayer(player));
			Players.PlayerRemoving.Connect((player) => {
				this.monitorTokens.delete(player);
				onChecked(player, false);
			});
		});
	}

	/** Call it when the rules have changed. */
	checkAllPlayers(): void {
		for (const player of Players.GetPlayers()) this.monitorPlayer(player);
	}

	private monitorPlayer(player: Player): void {
		const token = {};
		this.monitorTokens.set(player, token);
		const isCurrent = (): boolean => this.monitorTokens.get(player) === token && isPlayerPresent(player);
		spawnDetached(() => {
			let hasBeenPermitted = false;
			for (let checkIndex = 0; isCurrent(); checkIndex++) {
				const isPermitted = this.checkPlayer(player);
				if (!isCurrent()) break;
				this.onChecked(player, isPermitted);
				hasBeenPermitted ||= isPermitted;
				task.wait(hasBeenPermitted ? PERMITTED_RECHECK_SECONDS : getRecheckDelay(checkIndex));
			}
			if (this.monitorTokens.get(player) === token) this.monitorTokens.delete(player);
		});
	}
}
