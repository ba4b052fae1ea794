import { checkSeconds, throwInvalidArgument } from "../../core/errors";
import { getKeys, normalizeKeys } from "../../core/options";
import type { Outcome } from "../../core/outcome";
import { coerceChoice, coerceNumber, coerceSeconds } from "../../core/parsing";

/** Why a request has no value. */
export type RequestRefusal =
	/** The call threw on every attempt. `message` holds the last error. */
	| "Failed"
	/** The call did not return within the timeout. It may still take effect. */
	| "TimedOut"
	/** Too many requests are waiting already. */
	| "BacklogFull"
	/** The request's promise was cancelled. */
	| "Cancelled";
export type RequestOutcome<T> = Outcome<
	RequestRefusal,
	{
		/** The first result of `work`. */
		value: T;
	}
>;

export interface QueueOptions {
	/** Identifies the queue in warnings. */
	name?: string;
	/** The maximum number of requests that start in any `per` seconds, or a function that returns it. Default: no limit. */
	limit?: number | (() => number);
	/** The window of `limit`, in seconds. Default: 60. */
	per?: number;
	/** The maximum number of requests that run at once. Default: 8. */
	concurrency?: number;
	/** The maximum number of waiting requests. Further ones fail at once. Default: 1,000. */
	maxBacklog?: number;
	/** On an error: "fail" rejects the promise, "warn" logs it and resolves with nil, "retry" retries. Default: "retry". */
	onError?: "fail" | "warn" | "retry";
	/** Retries after the first attempt. Default: 3. */
	maxRetries?: number;
	/** Seconds before the first retry. The delay doubles each time, up to `maxRetryDelay`. Default: 1. */
	retryDelay?: number;
	/** The maximum delay before a retry, in seconds. Default: 30. */
	maxRetryDelay?: number;
	/** The fraction by which a retry delay varies at random in either direction, from 0 to 1. Default: 0.25. */
	jitter?: number;
	/** Seconds after which a running request fails as "TimedOut". Default: 60. */
	timeout?: number;
	/** Called each time the queue becomes empty, with the outcomes since the previous call in the order of adding. */
	onDrained?: (outcomes: Array<RequestOutcome<unknown>>) => void;
}

export interface RequestOptions {
	/** Requests with a higher priority start first. Default: 0. */
	priority?: number;
	/** Seconds before the request may start. Default: 0. */
	delay?: number;
	/** Overrides the queue's `maxRetries`. */
	maxRetries?: number;
}

export type QueueSettings = Required<Omit<QueueOptions, "onDrained">> & Pick<QueueOptions, "onDrained">;

const DEFAULTS: QueueSettings = {
	name: "A request queue",
	limit: math.huge,
	per: 60,
	concurrency: 8,
	maxBacklog: 1000,
	onError: "retry",
	maxRetries: 3,
	retryDelay: 1,
	maxRetryDelay: 30,
	jitter: 0.25,
	timeout: 60,
};
const OPTION_NAMES = [...getKeys(DEFAULTS), "onDrained"];
const DURATION_OPTIONS = ["per", "retryDelay", "maxRetryDelay", "timeout"];
const ERROR_POLICIES = ["fail", "warn", "retry"] as const;

const MIN_VALUES = {
	per: 1e-3,
	concurrency: 1,
	maxBacklog: 1,
	maxRetries: 0,
	retryDelay: 0,
	maxRetryDelay: 0,
	jitter: 0,
	timeout: 1e-3,
	limit: 1,
};

function checkAtLeast(value: unknown, minimum: number, label: string): number {
	const amount = coerceNumber(value);
	if (typeIs(amount, "number") && amount >= minimum) return amount;
	return throwInvalidArgument(label, `a number of at least ${minimum}`, value);
}

export function parseQueueOptions(options: QueueOptions): QueueSettings {
	if (!typeIs(options, "table"))
		throwInvalidArgument("The options of Requests.createQueue", "a table or nil", options);
	const input = normalizeKeys(options, OPTION_NAMES, "Requests.createQueue");
	const settings: QueueSettings = { ...DEFAULTS, ...input };
	for (const [key, minimum] of pairs(MIN_VALUES)) {
		if (key === "limit" && typeIs(settings.limit, "function")) continue;
		const value = DURATION_OPTIONS.includes(key) ? coerceSeconds(settings[key]) : settings[key];
		settings[key] = checkAtLeast(value, minimum, `The option ${key} of Requests.createQueue`);
	}
	// The default maximum must not shorten an explicit `retryDelay`.
	if (input.maxRetryDelay === undefined)
		settings.maxRetryDelay = math.max(settings.maxRetryDelay, settings.retryDelay);
	settings.onError = coerceChoice(settings.onError, ERROR_POLICIES);
	if (!ERROR_POLICIES.includes(settings.onError)) {
		throwInvalidArgument(
			"The option onError of Requests.createQueue",
			'"fail", "warn" or "retry"',
			settings.onError,
		);
	}
	if (settings.jitter > 1)
		throwInvalidArgument("The option jitter of Requests.createQueue", "a number from 0 to 1", settings.jitter);
	if (settings.onDrained !== undefined && !typeIs(settings.onDrained, "function"))
		throwInvalidArgument("The option onDrained of Requests.createQueue", "a function", settings.onDrained);
	return settings;
}

export function parseRequestOptions(options: RequestOptions, settings: QueueSettings): Required<RequestOptions> {
	if (!typeIs(options, "table")) throwInvalidArgument("A request's options", "a table or nil", options);
	const input = normalizeKeys(options, ["priority", "delay", "maxRetries"], "A request");
	const { priority = 0, delay = 0, maxRetries = settings.maxRetries } = input;
	return {
		priority: checkAtLeast(priority, -1e9, "A request's priority"),
		delay: checkSeconds(delay, "A request's delay"),
		maxRetries: checkAtLeast(maxRetries, 0, "A request's maxRetries"),
	};
}
