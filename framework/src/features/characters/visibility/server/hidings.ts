// The server side of Visibility. Each hiding is a separate rule, so ending one does not affect the others.
import { Players } from "@rbxts/services";
import { t } from "@rbxts/t";

import { spawnDetached } from "../../../../core/spawn-detached";
import { logError } from "../../../../core/logger";
import { checkOptions, OptionRules } from "../../../../core/options";
import { isPlayerPresent } from "../../../../net/presence";
import { isHiddenByRule, getUserIds, isPlayerArray, VisibilityRule, replicateRule } from "../rules";

/** The players who cannot see a hidden player. Without either field, all other players, including late joiners. */
export interface Viewers {
	/** An array of viewers, or a non-yielding predicate that is called for each current and joining player. Defaults to all other players. */
	from?: readonly Player[] | ((viewer: Player) => boolean);
	/** The players who see the hidden player regardless of `from`. Defaults to none. */
	except?: readonly Player[];
}

/** The handle that `Visibility.hide` returns. */
export interface Hiding {
	/**
	 * Changes which viewers cannot see the player. Does not yield.
	 * @param viewers The new viewers. If omitted, the `from` predicate is called again for each player.
	 * @example
	 * local hiding = Showrunner.Visibility.hide(player)
	 * hiding:update({ except = { otherPlayer } })
	 */
	update(viewers?: Viewers): void;
	/**
	 * Ends this hiding. Other hidings of the same player still apply. Does not yield.
	 * @example
	 * local hiding = Showrunner.Visibility.hide(player)
	 * hiding:destroy()
	 */
	destroy(): void;
}

const VIEWER_OPTION_RULES: OptionRules<Viewers> = {
	from: [t.union(isPlayerArray, t.callback), "an array of Players, or a function that takes a Player"],
	except: [isPlayerArray, "an array of Players"],
};

const publishedRules = new Map<StringValue, VisibilityRule>();
const hidings = new Set<PlayerHiding>();
let isWatchingPlayers = false;

export function isHiddenOnServer(target: Player, viewer: Player): boolean {
	for (const [, rule] of publishedRules) if (isHiddenByRule(rule, target.UserId, viewer.UserId)) return true;
	return false;
}

export function publishRule(rule: VisibilityRule, existingValue?: StringValue): StringValue {
	const ruleValue = replicateRule(rule, existingValue);
	publishedRules.set(ruleValue, rule);
	return ruleValue;
}

export function unpublishRule(ruleValue: StringValue): void {
	publishedRules.delete(ruleValue);
	ruleValue.Destroy();
}

class PlayerHiding implements Hiding {
	private ruleValue?: StringValue;
	private viewerPredicate?: (viewer: Player) => boolean;
	private rule: VisibilityRule = {};

	constructor(readonly target: Player) {}

	update(viewers?: Viewers): void {
		if (viewers !== undefined) {
			const { from, except } = checkOptions(viewers, VIEWER_OPTION_RULES, "Visibility.hide");
			this.viewerPredicate = typeIs(from, "function") ? from : undefined;
			this.rule = { from: typeIs(from, "function") ? undefined : getUserIds(from), except: getUserIds(except) };
		}
		if (!hidings.has(this)) return;
		if (this.viewerPredicate !== undefined)
			this.rule.from = getUserIds(Players.GetPlayers().filter((viewer) => this.isHiddenFrom(viewer)));
		this.publishChanges();
	}

	destroy(): void {
		if (hidings.delete(this) && this.ruleValue !== undefined) unpublishRule(this.ruleValue);
	}

	addViewer(viewer: Player): void {
		if (this.viewerPredicate === undefined || this.rule.from!.includes(viewer.UserId) || !this.isHiddenFrom(viewer))
			return;
		this.rule.from!.push(viewer.UserId);
		this.publishChanges();
	}

	/** A viewer from a `from` array stays listed if they rejoin. A `from` predicate is called again instead. */
	removeViewer({ UserId }: Player): void {
		if (this.viewerPredicate === undefined) return;
		this.rule.from = this.rule.from!.filter((id) => id !== UserId);
		this.publishChanges();
	}

	private publishChanges(): void {
		if (hidings.has(this))
			this.ruleValue = publishRule({ ...this.rule, target: this.target.UserId }, this.ruleValue);
	}

	private isHiddenFrom(viewer: Player): boolean {
		if (viewer === this.target) return false;
		const [succeeded, callbackResult] = pcall(() => !!this.viewerPredicate!(viewer));
		if (!succeeded)
			logError(
				`The from callback of Visibility.hide threw an error, so the player is hidden from ${viewer.Name}: ${callbackResult}`,
			);
		return !succeeded || callbackResult;
	}
}

export function showPlayer(target: Player): void {
	for (const hiding of [...hidings]) if (hiding.target === target) hiding.destroy();
}

function watchPlayers(): void {
	Players.PlayerAdded.Connect((viewer) => [...hidings].forEach((hiding) => hiding.addViewer(viewer)));
	Players.PlayerRemoving.Connect((player) => {
		showPlayer(player);
		for (const hiding of hidings) hiding.removeViewer(player);
	});
}

export function hidePlayer(target: Player, viewers: Viewers = {}): Hiding {
	checkOptions(viewers, VIEWER_OPTION_RULES, "Visibility.hide");
	if (!isWatchingPlayers) spawnDetached(watchPlayers);
	isWatchingPlayers = true;
	const hiding = new PlayerHiding(target);
	if (isPlayerPresent(target)) hidings.add(hiding);
	hiding.update(viewers);
	return hiding;
}
