// A hub in which every server, including those of personal places, runs the same Places.configure script.
import type { SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import { TravelPlace, TravelSetup } from "./travel";

export class PlacesHub extends TravelPlace {
	/** `options` is the Luau argument of Places.configure, and `setupSource` runs before that call. Place 2 can be the template. */
	constructor(options: string, setupSource = "", setup?: TravelSetup) {
		super({ ...setup, boot: `${setupSource} Showrunner.Places.configure(${options})` });
	}

	/** Runs Luau, which may yield, on the player's server. It has the locals `Places`, `player` and `plot` (their place's container). */
	runAsPlayer<T = string>(player: SimulatedPlayer, source: string, ...args: defined[]): T {
		const localsSource = `local Places, player = Showrunner.Places, getPlayer(${player.userId}) local plot = (Places.getCurrent(player) or {}).container`;
		return this.runUntilDone<T>(`${localsSource} ${source}`, this.getServerProbe(player.server), ...args);
	}

	/** Returns "ok" or the failure reason, after advancing long enough for the player to arrive and be admitted. */
	visit(player: SimulatedPlayer, ownerId?: number): string {
		const outcome = this.runAsPlayer(player, `return getReason(Places.visit(player, ${ownerId}))`);
		if (outcome === "ok") this.advance(4);
		return outcome;
	}

	/** Joins a user who has left to the first server. */
	rejoinUser(userId: number): SimulatedPlayer {
		return this.server.machine.join(userId, { client: false });
	}

	/** Shuts the owner's server down, and returns the owner once they are in their place on a new one. */
	reopenPlace({ server, userId }: SimulatedPlayer): SimulatedPlayer {
		server!.shutdown();
		for (let frameCount = 0; server!.state !== "stopped" && frameCount < 400; frameCount++) this.advance(0.1);
		return this.enterPlace(this.rejoinUser(userId));
	}

	/** Sends a player from the first server to their own place, and advances until they are admitted. */
	enterPlace(owner: SimulatedPlayer): SimulatedPlayer {
		this.runAsPlayer(owner, "Places.visit(player)");
		for (let elapsedSeconds = 0; elapsedSeconds < 200; elapsedSeconds += 0.25) {
			if (owner.server !== undefined && owner.instance!.GetAttribute("PlaceOwnerId") !== undefined) return owner;
			this.advance(0.25);
		}
		error(`User ${owner.userId} was not admitted within 200 s.\n${this.universe.warnings.join("\n")}`, 2);
	}

	/** Returns the sorted names of the children of the player's container, separated by spaces. */
	getChildNames(player: SimulatedPlayer): string {
		return this.runAsPlayer(
			player,
			`local names = {} for _, item in plot:GetChildren() do table.insert(names, item.Name) end table.sort(names) return table.concat(names, " ")`,
		);
	}
}
