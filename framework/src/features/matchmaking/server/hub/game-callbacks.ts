// Calls the game's callbacks during a round. A callback that throws or yields does not stop the round.
import { logError, logOnce } from "../../../../core/logger";
import type { PlannedMatch } from "../plan/plan-round";
import { MatchMember, getMembers, MatchRules } from "../plan/rules";
import { checkMatchData, QueueSettings } from "../settings";

/** Logs only the first error of each callback, because a round may call it thousands of times. */
function logCallbackError(subject: string, errorMessage: string): void {
	logOnce(() => logError(`${subject} ${errorMessage}`), subject);
}

/** Returns nil if `callback` throws or yields. */
function callWithoutYielding<Args extends unknown[], T>(
	subject: string,
	callback: (...args: Args) => T,
	...args: Args
): T | undefined {
	const thread = coroutine.create(callback);
	const [succeeded, result] = coroutine.resume(thread, ...args);
	const isDone = coroutine.status(thread) === "dead";
	if (succeeded && isDone) return result as T;
	if (!isDone) task.cancel(thread);
	logCallbackError(subject, isDone ? `failed: ${result}` : "yielded. It must return without yielding.");
	return undefined;
}

export function createProtectedRules({ name, rules }: QueueSettings): MatchRules {
	const { customRule, preferences } = rules;
	const protectedRules = { ...rules };
	if (customRule !== undefined) {
		const subject = `The rule of queue "${name}"`;
		protectedRules.customRule = (members): boolean =>
			(callWithoutYielding(subject, customRule, members) ?? false) !== false;
	}
	const score = preferences?.score;
	if (score !== undefined) {
		const subject = `The score of queue "${name}"`;
		const protectedScore: typeof score = (own, others, waitSeconds) => {
			const result: unknown = callWithoutYielding(subject, score, own, others, waitSeconds);
			if (typeIs(result, "number")) return result;
			if (result !== undefined && result !== false)
				logCallbackError(
					subject,
					`returned a ${typeOf(result)}, which rejects the match. Return a number, or nil.`,
				);
			return undefined;
		};
		protectedRules.preferences = { ...preferences, score: protectedScore };
	}
	return protectedRules;
}

export function createMatchData({ name, matchData }: QueueSettings, { candidates, map }: PlannedMatch): unknown {
	if (!typeIs(matchData, "function")) return matchData;
	const createData = matchData as (members: MatchMember[], map?: string) => unknown;
	const [succeeded, data] = pcall(() => checkMatchData(createData(getMembers(candidates), map), name));
	if (succeeded) return data;
	logCallbackError(`The matchData of queue "${name}"`, `failed, so the match has no data: ${data}`);
	return undefined;
}
