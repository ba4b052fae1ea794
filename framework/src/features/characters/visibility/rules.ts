// Visibility rules and their replication. Each rule is one StringValue, so a late joiner receives the current state with
// the place, and a change costs one small message.
import { HttpService } from "@rbxts/services";
import { t } from "@rbxts/t";

import { startOnClients } from "../../../net/client-features";
import { getRuntimeFolder } from "../../../core/folders";

/** Players are identified by user id. */
export interface VisibilityRule {
	/** The hidden player. Nil means every player. */
	target?: number;
	/** The players who stay visible although `target` is nil. */
	exemptTargets?: number[];
	/** The viewers who cannot see the target. Nil means all viewers. */
	from?: number[];
	/** The viewers who see the target regardless of `from`. */
	except?: number[];
	/** Whether the target is also hidden from themselves. It applies only if `from` is nil. */
	fromSelf?: boolean;
}

export const RULES_FOLDER_NAME = "ShowrunnerVisibility";
export const isPlayerArray = t.array(t.instanceIsA("Player"));

export function getUserIds(players: readonly Player[] | undefined): number[] | undefined {
	return players?.map((player) => player.UserId);
}

export function isHiddenByRule(rule: VisibilityRule, targetId: number, viewerId: number): boolean {
	if ((rule.target ?? targetId) !== targetId || rule.exemptTargets?.includes(targetId) === true) return false;
	if (rule.except?.includes(viewerId) === true) return false;
	return rule.from?.includes(viewerId) ?? (viewerId !== targetId || rule.fromSelf === true);
}

/** Returns the StringValue that holds the rule. Pass it again to change the rule, or destroy it to remove the rule. */
export function replicateRule(rule: VisibilityRule, ruleValue = new Instance("StringValue")): StringValue {
	ruleValue.Name = "Rule";
	ruleValue.Value = HttpService.JSONEncode(rule);
	ruleValue.Parent = getRuntimeFolder(RULES_FOLDER_NAME);
	startOnClients("Visibility");
	return ruleValue;
}

export function readRule(ruleValue: StringValue): VisibilityRule | undefined {
	return ruleValue.Value === "" ? undefined : (HttpService.JSONDecode(ruleValue.Value) as VisibilityRule);
}
