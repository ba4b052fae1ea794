// Maps a touched part to the player who touched it.
import { Players } from "@rbxts/services";
import { t } from "@rbxts/t";
import { Trove } from "@rbxts/trove";

import { checkOptions, OptionRules } from "../../core/options";
import { getServerTime } from "../../core/clock";
import { isFinite, throwInvalidArgument } from "../../core/errors";
import { isPlayerPresent } from "../../net/presence";
import type { TouchOptions } from "./types";

export type TouchHandler = (player: Player, hit: BasePart) => void;

/** One step onto a part fires Touched for several limbs. */
const DEFAULT_COOLDOWN_SECONDS = 1;

const OPTION_RULES: OptionRules<TouchOptions> = {
	once: [t.boolean, "true or false"],
	cooldown: [(value): boolean => isFinite(value) && value >= 0, "a number of seconds, 0 or more", "seconds"],
};

/** Returns nil if the player has no living character. */
export function findLivingRootPart({ Character: character }: Player): BasePart | undefined {
	const humanoid = character?.Parent && character.FindFirstChildOfClass("Humanoid");
	return humanoid !== undefined && humanoid.Health > 0 ? (humanoid.RootPart ?? character!.PrimaryPart) : undefined;
}

export function findPlayerFromPart(part: Instance | undefined): Player | undefined {
	for (let ancestor = part; ancestor !== undefined; ancestor = ancestor.Parent) {
		const player = ancestor.IsA("Model") ? Players.GetPlayerFromCharacter(ancestor) : undefined;
		if (player !== undefined) return player;
	}
	return undefined;
}

/** The connections belong to the caller's script, and end with it, like a plain Touched connection. */
export function connectTouchHandler(
	part: unknown,
	handler: TouchHandler,
	options: TouchOptions | undefined,
): () => void {
	if (!t.instanceIsA("BasePart")(part)) throwInvalidArgument("The part of Pads.onTouch", "a BasePart", part);
	if (!t.callback(handler)) throwInvalidArgument("The handler of Pads.onTouch", "a function", handler);
	const { once = false, cooldown = DEFAULT_COOLDOWN_SECONDS } = checkOptions(options, OPTION_RULES, "Pads.onTouch");
	const cooldownEndTimes = new Map<Player, number>();

	const trove = new Trove();
	const stop = (): void => {
		trove.clean();
		cooldownEndTimes.clear();
	};
	trove.connect(part.Touched, (hit) => {
		const player = findPlayerFromPart(hit);
		if (player === undefined || !isPlayerPresent(player) || findLivingRootPart(player) === undefined) return;
		const now = getServerTime();
		if (now < (cooldownEndTimes.get(player) ?? 0)) return;
		cooldownEndTimes.set(player, once ? math.huge : now + cooldown);
		handler(player, hit);
	});
	trove.connect(Players.PlayerRemoving, (player) => cooldownEndTimes.delete(player));
	trove.connect(part.Destroying, stop);
	return stop;
}
