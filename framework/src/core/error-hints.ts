// Maps the known failures of Roblox's services to the change that fixes each.

interface HintRule {
	/** Lower-case Luau patterns for the engine's errors. Their wording is not documented, so status names come first. */
	patterns: string[];
	hint: string;
}

interface FailedOutcome {
	reason?: string;
	message?: string;
}

export interface Diagnosis {
	message: string;
	/** Nil for a failure whose cause is ambiguous, such as HTTP 403. */
	hint?: string;
}

const RATE_LIMIT_HINT = "The calls exceed the rate limit. Make fewer, or spread them out.";
const SERVICE_ERROR_HINT =
	"This is probably a Roblox service error, and needs no change. If it persists, see status.roblox.com.";

/** For failures that the framework itself reports. */
const HINTS_BY_REASON: Record<string, string | undefined> = {
	BacklogFull: RATE_LIMIT_HINT,
	TimedOut: SERVICE_ERROR_HINT,
	UnknownFormat: "Update Showrunner in this place, and restart its servers.",
};

const HINT_RULES: HintRule[] = [
	{
		patterns: ["totalmemoryoverlimit", "datastructurememoryoverlimit", "datastructureitemsoverlimit"],
		hint: "The experience's MemoryStore is full. Give the game's own items shorter expirations, or remove them.",
	},
	{
		patterns: ["requestsoverlimit", "requestthrottled"],
		hint: "The experience's MemoryStore requests are used up. Make fewer MemoryStore calls in the game's own code.",
	},
	{
		patterns: ["^30[1-6]:", "throttled", "added to queue"],
		hint: "The DataStore budget is used up. Read and save less often.",
	},
	{
		patterns: ["toolarge", "too large", "^105:"],
		hint: "The data is larger than Roblox allows. Store or send less.",
	},
	{
		patterns: ["studioaccesstoapis", "studio access to apis", "accessdenied"],
		hint: 'In Studio, turn on "Enable Studio Access to API Services" under Experience Settings, Security.',
	},
	{ patterns: ["unpublishedplace", "must publish"], hint: "Publish the place." },
	{
		patterns: ["unauthorized", "gamenotfound"],
		hint: "Check the place's id, that it is published in this experience, and its access settings.",
	},
	{ patterns: ["flooded", "http 429", "too many requests", "rate limit", "limit reached"], hint: RATE_LIMIT_HINT },
	{
		patterns: ["internal ?error", "internalservererror", "^50[1-5]:", "http 5%d%d", "disconnected"],
		hint: SERVICE_ERROR_HINT,
	},
];

function findEngineErrorHint(errorMessage: string): string | undefined {
	const lowerCaseMessage = errorMessage.lower();
	return HINT_RULES.find(({ patterns }) =>
		patterns.some((pattern) => lowerCaseMessage.find(pattern)[0] !== undefined),
	)?.hint;
}

/** `cause` is a failed outcome or a thrown value. */
export function diagnoseFailure(cause: unknown): Diagnosis {
	const { reason, message: outcomeMessage } = (typeIs(cause, "table") ? cause : {}) as FailedOutcome;
	const message = tostring(outcomeMessage ?? reason ?? cause);
	const hint = HINTS_BY_REASON[reason ?? ""] ?? findEngineErrorHint(message);
	if (hint !== undefined || reason === undefined) return { message, hint };
	// A teleport failure has the engine's TeleportResult as its reason, which its message may omit.
	const reasonHint = findEngineErrorHint(reason);
	return reasonHint === undefined ? { message } : { message: `${reason}: ${message}`, hint: reasonHint };
}
