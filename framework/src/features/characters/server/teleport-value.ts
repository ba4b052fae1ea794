import { watchHandoffs } from "../../../cloud/restart-arrivals";
import { registerHandoffProvider } from "../../../cloud/restart-handoff";
import { registerDataProvider, readProvidedValue } from "../../teleports/internal";

/** A per-player value that is added to the data of every teleport. It passes through clients, so it is untrusted. */
export class TeleportValue {
	constructor(private readonly name: string) {}

	/** Call it once. No value is sent for a player for whom `getValue` returns nil. */
	registerProvider(getValue: (player: Player) => defined | undefined): void {
		registerDataProvider({
			name: this.name,
			provideData: (players) => {
				const values = new Map<Player, defined>();
				for (const player of players) {
					const value = getValue(player);
					if (value !== undefined) values.set(player, value);
				}
				return { values };
			},
		});
	}

	/**
	 * A restart sends no teleport data, so the value is stored in the player's handoff. `getValue` is also called for players
	 * who have left, and `onRestored` is called after the join. Call it once.
	 */
	carryAcrossRestarts(
		getValue: (player: Player) => defined | undefined,
		onRestored: (player: Player, value: unknown) => void,
	): void {
		registerHandoffProvider(this.name, getValue);
		watchHandoffs((player, { values }) => {
			const value = values.get(this.name);
			if (value !== undefined) onRestored(player, value);
		});
	}

	readValue(player: Player): unknown {
		return readProvidedValue(player, this.name);
	}
}
