// The public API of Visibility.
import { RunService } from "@rbxts/services";
import { t } from "@rbxts/t";

import { checkOptions, OptionRules } from "../../../core/options";
import { isCreatedSchema } from "../../../scene/schema-registry";
import { checkPlayer, formatValue, requireServer, throwUsageError } from "../../../core/errors";
import { lazyImport } from "../../../core/lazy";
import type { Schema, Span } from "../../sequencer/internal";
import { getUserIds, isPlayerArray, VisibilityRule } from "./rules";
import type { Hiding, Viewers } from "./server/hidings";

const getServerModule = lazyImport(() => import("./server/hidings"));
const getClientModule = lazyImport(() => import("./client/viewer"));

/** The options of `Visibility.hideAudience`. They are in PascalCase, like those of other cues. */
export interface HideAudienceConfig extends Span {
	/** Whether each viewer still sees their own character. Defaults to false. */
	KeepSelf?: boolean;
	/** The players who stay visible, such as the performers. Defaults to none. */
	Except?: readonly Player[];
}

const HIDE_AUDIENCE_OPTION_RULES: OptionRules<HideAudienceConfig> = {
	StartTime: [t.number, "a number of seconds", "seconds"],
	EndTime: [t.number, "a number of seconds", "seconds"],
	SyncToAudio: [t.table, "a table with an Audio"],
	KeepSelf: [t.boolean, "true or false"],
	Except: [isPlayerArray, "an array of Players"],
};

/** Returns a function that removes the rule. */
function addRule(rule: VisibilityRule): () => void {
	if (RunService.IsServer()) {
		const ruleValue = getServerModule().publishRule(rule);
		return () => getServerModule().unpublishRule(ruleValue);
	}
	getClientModule().setRule(rule, rule);
	return () => getClientModule().setRule(rule, undefined);
}

/** Hides players from each other. The server sets the rules, and each client applies them. */
export const Visibility = {
	/**
	 * Server. Hides a player, across respawns, until the returned handle is destroyed or the player leaves. Does not yield.
	 * @param player The player to hide.
	 * @param viewers The players who cannot see them. Defaults to all other players.
	 * @returns A handle that updates or ends this hiding.
	 * @example
	 * local hiding = Showrunner.Visibility.hide(player, { from = { otherPlayer } })
	 * hiding:destroy()
	 */
	hide: (player: Player, viewers?: Viewers): Hiding => {
		requireServer("Visibility.hide");
		return getServerModule().hidePlayer(checkPlayer(player, "Visibility.hide"), viewers);
	},

	/**
	 * Server. Ends every hiding that `hide` has created for a player. Does not yield.
	 * @param player The player to show.
	 * @example
	 * Showrunner.Visibility.hide(player)
	 * Showrunner.Visibility.show(player)
	 */
	show: (player: Player): void => {
		requireServer("Visibility.show");
		getServerModule().showPlayer(checkPlayer(player, "Visibility.show"));
	},

	/**
	 * Both sides. Returns whether a player is hidden from a viewer. The rules of a Client scene module are known only on
	 * that client. Does not yield.
	 * @param player The player who may be hidden.
	 * @param viewer The viewing player.
	 * @returns True if any rule hides `player` from `viewer`.
	 * @example
	 * print(Showrunner.Visibility.isHidden(player, otherPlayer))
	 */
	isHidden: (player: Player, viewer: Player): boolean =>
		(RunService.IsServer() ? getServerModule().isHiddenOnServer : getClientModule().isHiddenOnClient)(
			checkPlayer(player, "Visibility.isHidden"),
			checkPlayer(viewer, "Visibility.isHidden"),
		),

	/**
	 * Both sides. Hides every player during a time range of a scene. Call it in the scene's `OnRun`. Does not yield.
	 * @param schema The scene's Schema.
	 * @param config The time range, which defaults to the whole scene, and the exceptions.
	 * @example
	 * -- Scene module
	 * local Visibility = require(game:GetService("ReplicatedStorage"):WaitForChild("Showrunner")).Visibility
	 * Schema.OnRun = function()
	 *   Visibility.hideAudience(Schema, { StartTime = 5, EndTime = 10, KeepSelf = true })
	 * end
	 */
	hideAudience: (schema: Schema, config?: HideAudienceConfig): void => {
		if (!isCreatedSchema(schema as unknown))
			throwUsageError(
				"InvalidArgument",
				`Visibility.hideAudience: expected the scene's Schema, got ${formatValue(schema)}. Make the call with a dot.`,
			);
		const options = checkOptions(config, HIDE_AUDIENCE_OPTION_RULES, "Visibility.hideAudience");
		let removeRule: (() => void) | undefined;
		schema.interval({
			StartTime: options.StartTime,
			EndTime: options.EndTime,
			SyncToAudio: options.SyncToAudio,
			Frequency: 3600,
			OnStart: () =>
				(removeRule = addRule({
					exemptTargets: getUserIds(options.Except),
					fromSelf: options.KeepSelf !== true,
				})),
			OnEnd: () => removeRule?.(),
		});
	},
};
