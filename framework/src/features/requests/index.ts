import { rejectColonCall } from "../../core/errors";
import type { QueueOptions } from "../../cloud/request-queue/options";
import { RequestQueue } from "../../cloud/request-queue";

export type { QueueOptions, RequestOptions, RequestOutcome, RequestRefusal } from "../../cloud/request-queue/options";
export type { RequestQueue };

export const Requests = {
	/**
	 * Both sides. Creates a queue that limits the rate of calls to a service, and retries those that fail.
	 * @param options The rate limit, the concurrency and the retry policy.
	 * @returns The queue.
	 * @example
	 * local queue = Showrunner.Requests.createQueue({ name = "Badges", limit = 30, per = 60 })
	 * queue:add(function() print("at most 30 a minute") end)
	 */
	createQueue: (options?: QueueOptions): RequestQueue => {
		rejectColonCall(options, Requests, "Requests.createQueue");
		return new RequestQueue(options, true);
	},
};
