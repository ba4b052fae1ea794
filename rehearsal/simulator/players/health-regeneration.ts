// Roblox's default Health script. It has no source here, so that an unhurt character has no thread.
import { createNode } from "../instances/tree";
import type { Node } from "../object-model";

/** A key in the `values` of the default Health script. */
const IS_DEFAULT_KEY = "#IsDefaultHealthScript";
const INTERVAL_SECONDS = 1;
/** The fraction of MaxHealth that each interval restores. */
const REGENERATED_FRACTION = 0.01;

export function addHealthScript(character: Node): void {
	createNode(character.world, "Script", "Health", character).values.set(IS_DEFAULT_KEY, true);
}

function createRegenerationState(): { isScheduled: boolean } {
	return { isScheduled: false };
}

function needsRegeneration(humanoid: Node): boolean {
	const health = humanoid.readProperty<number>("Health");
	if (!(health > 0 && health < humanoid.readProperty<number>("MaxHealth")) || !humanoid.isInGame) return false;
	const healthScript = humanoid.parent?.findChild("Health");
	return healthScript?.values.has(IS_DEFAULT_KEY) === true && !healthScript.readProperty<boolean>("Disabled");
}

/** Call it whenever the health of `humanoid` may have dropped below its maximum. */
export function scheduleRegeneration(humanoid: Node): void {
	if (humanoid.world.side !== "server" || !needsRegeneration(humanoid)) return;
	const state = humanoid.getState(createRegenerationState);
	if (state.isScheduled) return;
	state.isScheduled = true;
	humanoid.world.scheduler.runAfter(INTERVAL_SECONDS, () => {
		state.isScheduled = false;
		if (!needsRegeneration(humanoid)) return;
		const maxHealth = humanoid.readProperty<number>("MaxHealth");
		const health = humanoid.readProperty<number>("Health") + REGENERATED_FRACTION * maxHealth;
		humanoid.writeProperty("Health", math.min(health, maxHealth));
	});
}
