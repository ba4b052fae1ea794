// Keeps one reference-counted MessagingService subscription for each channel that has a listener.
import { Trove } from "@rbxts/trove";

import { Condition } from "../../../async/condition";
import { getRetryDelay, RetryPolicy } from "../../../async/retry";
import { isShuttingDown } from "../../../cloud/shutdown";
import { FailureLogger } from "../../../core/logger";
import { spawnDetached } from "../../../core/spawn-detached";
import { isMessagingOffline, subscribeChannel } from "./service";

type ChannelHandler = (data: unknown, sentAt: number) => void;

interface Subscription {
	referenceCount: number;
	isConnected: boolean;
	/** Owns the connection. */
	trove: Trove;
}

const RETRY_POLICY: RetryPolicy = { initialDelaySeconds: 1, maxDelaySeconds: 15, jitter: 0.5 };
/** Isolated failures are common, and a retry recovers from them. */
const FAILURES_BEFORE_WARNING = 3;
const SUBSCRIPTION_LIMIT_HINT =
	"A server may have 20 subscriptions plus 8 for each player. Use fewer in the game's own code.";

const subscriptionsByChannel = new Map<string, Subscription>();
const subscriptionChanged = new Condition();
const failureLogger = new FailureLogger();

/** Retries for as long as the subscription is referenced. A server that gave up would never receive messages again. */
function subscribeWithRetry(channelName: string, subscription: Subscription, onMessage: ChannelHandler): void {
	const { trove } = subscription;
	const needsConnection = (): boolean => subscription.referenceCount > 0 && !subscription.isConnected;
	// An attempt that timed out may still connect, after a later attempt or after the last release.
	const replaceConnection = (connection: RBXScriptConnection): void => {
		trove.clean();
		trove.add(connection);
		subscription.isConnected = true;
		if (subscription.referenceCount === 0) trove.clean();
		subscriptionChanged.notifyAll();
	};
	for (let failureCount = 1; needsConnection() && !isMessagingOffline() && !isShuttingDown(); failureCount++) {
		const outcome = subscribeChannel(channelName, onMessage, replaceConnection);
		if (outcome.ok) return failureLogger.recordSuccess();
		if (failureCount >= FAILURES_BEFORE_WARNING)
			failureLogger.recordFailure(
				`subscribe to "${channelName}", and keeps retrying`,
				outcome,
				SUBSCRIPTION_LIMIT_HINT,
			);
		task.wait(getRetryDelay(RETRY_POLICY, failureCount));
	}
}

/**
 * Subscribes in the background, unless the channel has a subscription already, whose handler is then kept. Returns a
 * function that releases the reference, and must be called at most once.
 */
export function retainSubscription(channelName: string, onMessage: ChannelHandler): () => void {
	const subscription = subscriptionsByChannel.get(channelName) ?? {
		referenceCount: 0,
		isConnected: false,
		trove: new Trove(),
	};
	subscriptionsByChannel.set(channelName, subscription);
	if (subscription.referenceCount++ === 0)
		spawnDetached(() => {
			subscribeWithRetry(channelName, subscription, onMessage);
			subscriptionChanged.notifyAll();
		});
	return () => {
		if (--subscription.referenceCount > 0) return;
		subscription.trove.clean();
		subscriptionsByChannel.delete(channelName);
	};
}

/** Yields until the channel's messages reach this server. Returns false on timeout. */
export function waitUntilSubscribed(channelName: string, timeoutSeconds: number): boolean {
	return subscriptionChanged.waitUntil(
		timeoutSeconds,
		() => subscriptionsByChannel.get(channelName)?.isConnected === true || isMessagingOffline(),
	);
}
