// The client side of Visibility: tracks the rules, and hides each character that the local player may not see.
import { Players, ReplicatedStorage } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { spawnDetached } from "../../../../core/spawn-detached";
import { PlayerSession, PlayerSessions } from "../../../../net/player-sessions";
import { isHiddenByRule, readRule, VisibilityRule, RULES_FOLDER_NAME } from "../rules";
import { CharacterHider } from "./character-hider";

/** A rule from the server is keyed by its StringValue, and a local rule by itself. */
const rules = new Map<object, VisibilityRule>();

export function isHiddenOnClient(target: Player, viewer: Player): boolean {
	for (const [, rule] of rules) if (isHiddenByRule(rule, target.UserId, viewer.UserId)) return true;
	return false;
}

class VisibilitySession implements PlayerSession {
	private hider?: CharacterHider;
	private readonly trove = new Trove();

	constructor(private readonly player: Player) {}

	begin(): void {
		// Unlike CharacterAdded, this signal also fires when the character is removed.
		this.trove.connect(this.player.GetPropertyChangedSignal("Character"), () => this.updateHider());
		this.updateHider();
	}

	finish(): void {
		this.trove.clean();
		this.hider?.destroy();
	}

	updateHider(): void {
		const character = isHiddenOnClient(this.player, Players.LocalPlayer) ? this.player.Character : undefined;
		if (character === this.hider?.character) return;
		this.hider?.destroy();
		this.hider = character && new CharacterHider(character);
	}
}

const sessions = new PlayerSessions((player) => new VisibilitySession(player));

/** Adds or replaces the rule for `key`, or removes it if `rule` is nil. */
export function setRule(key: object, rule: VisibilityRule | undefined): void {
	const { target } = rule ?? rules.get(key) ?? {};
	if (rule === undefined) rules.delete(key);
	else rules.set(key, rule);
	sessions.start();
	spawnDetached(() => {
		if (target === undefined) return sessions.getSessions().forEach((session) => session.updateHider());
		const player = Players.GetPlayerByUserId(target);
		if (player !== undefined) sessions.getSession(player)?.updateHider();
	});
}

/** Starts applying the rules that the server replicates. Yields. */
export function syncServerRules(): void {
	const folder = ReplicatedStorage.WaitForChild(RULES_FOLDER_NAME, math.huge)!;
	const troves = new Map<Instance, Trove>();
	const watchRuleValue = (ruleValue: Instance): void => {
		if (!ruleValue.IsA("StringValue") || troves.has(ruleValue)) return;
		const applyRule = (): void => setRule(ruleValue, readRule(ruleValue));
		const trove = new Trove();
		trove.connect(ruleValue.Changed, applyRule);
		troves.set(ruleValue, trove);
		applyRule();
	};
	folder.ChildAdded.Connect(watchRuleValue);
	folder.ChildRemoved.Connect((ruleValue) => {
		troves.get(ruleValue)?.clean();
		troves.delete(ruleValue);
		setRule(ruleValue, undefined);
	});
	for (const ruleValue of folder.GetChildren()) watchRuleValue(ruleValue);
}
