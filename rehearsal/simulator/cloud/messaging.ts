// MessagingService. Assumptions: the 1 kB limit applies to the message's JSON, a publish that exceeds a limit throws, and a
// delivery that exceeds a limit is dropped.
import { checkType } from "../datatypes/define";
import { throwError } from "../host/errors";
import { pack } from "../host/varargs";
import { registerBehaviour } from "../instances/behaviour";
import { Signal } from "../runtime/signal";
import { Cloud, getCloud, getPlayerCount } from "./cloud";
import type { Node, World } from "../object-model";
import { copyStoredValue, toStoredValue } from "./stored-values";
import { RateWindow, RateWindowMap } from "./rate-window";

const MAX_MESSAGE_BYTES = 1000;
const MAX_EXTRA_DELAY_SECONDS = 6;

/** One server's subscriptions to one topic. */
interface Subscriber {
	server: World;
	signal: Signal;
}

interface TopicRegistry {
	subscribersByTopic: Map<string, Subscriber[]>;
	topicWindows: RateWindowMap;
	totalWindow: RateWindow;
}

function createTopicRegistry(): TopicRegistry {
	return { subscribersByTopic: new Map(), topicWindows: new RateWindowMap(), totalWindow: new RateWindow() };
}

function createMessagingState(): {
	publishWindow: RateWindow;
	subscribeWindow: RateWindow;
	signals: Map<string, Signal>;
} {
	return { publishWindow: new RateWindow(), subscribeWindow: new RateWindow(), signals: new Map() };
}

function checkCall(world: World, topic: unknown): void {
	if (world.side === "client") throwError("MessagingService can only be used on the server");
	if (world.studioAccess === "unpublished") throwError("MessagingService: You must publish this place to use it");
	if (!typeIs(topic, "string") || topic === "" || topic.size() > 80)
		throwError("MessagingService: a topic must be a string of 1 to 80 characters");
}

/** Yields for one round trip. One fault in ten throws; the others are lost messages, which the caller cannot detect. */
function simulateRoundTrip(world: World): void {
	const cloud = getCloud(world);
	world.scheduler.sleep(cloud.sampleLatency());
	const probability = cloud.faults.messaging;
	if (cloud.sampleEvent(probability >= 1 ? 1 : probability / 10))
		throwError("MessagingService: Service disconnected.");
}

function deliverMessage(cloud: Cloud, topic: string, signal: Signal, data: unknown, sentAt: number): void {
	const { context, random, faults, serverCount } = cloud;
	const { topicWindows, totalWindow } = cloud.getState(createTopicRegistry);
	if (
		topicWindows.getWindow(topic).add(context.time, 1) > 40 * cloud.quotaScale + 80 * serverCount ||
		totalWindow.add(context.time, 1) > 400 * cloud.quotaScale + 200 * serverCount
	) {
		cloud.usage.throttled++;
		return;
	}
	if (cloud.sampleEvent(faults.messaging)) return;
	for (const _ of $range(1, cloud.sampleEvent(faults.messaging / 3) ? 2 : 1)) {
		const extraDelaySeconds = cloud.sampleEvent(faults.messaging / 3)
			? random.NextNumber(0, MAX_EXTRA_DELAY_SECONDS)
			: 0;
		signal.world.scheduler.runAfter(random.NextNumber(1, 2) + extraDelaySeconds, () =>
			signal.fire(pack({ Data: copyStoredValue(data), Sent: sentAt })),
		);
	}
}

function publishMessage({ world }: Node, topic: string, message: unknown): void {
	checkCall(world, topic);
	const cloud = getCloud(world);
	const { value, byteCount } = toStoredValue(message, "MessagingService: the message cannot be converted to JSON");
	if (byteCount > MAX_MESSAGE_BYTES) throwError("MessagingService: The message is too large (1 kB at most)");
	const limit = 600 + 240 * getPlayerCount(world);
	world.tracer?.onQuotaSpent("MessagingService messages", 1, limit);
	if (world.getState(createMessagingState).publishWindow.add(world.context.time, 1) > limit)
		cloud.throwThrottled("MessagingService: Too many requests");
	simulateRoundTrip(world);
	cloud.usage.messagesSent++;
	for (const { server, signal } of cloud.getState(createTopicRegistry).subscribersByTopic.get(topic) ?? []) {
		const isReachable =
			server === world ? world.context.switches.ownMessages === "heard" : server.isStudio === world.isStudio;
		if (isReachable && signal.hasListeners() && !server.scheduler.isStopped)
			deliverMessage(cloud, topic, signal, value, math.floor(world.getTime()));
	}
}

function subscribeToTopic({ world }: Node, topic: string, callback: Callback): RBXScriptConnection {
	checkCall(world, topic);
	checkType(callback, "function", "SubscribeAsync");
	const cloud = getCloud(world);
	const { subscribeWindow, signals } = world.getState(createMessagingState);
	if (subscribeWindow.add(world.context.time, 1) > 240)
		cloud.throwThrottled("MessagingService: Too many subscribe requests");
	simulateRoundTrip(world);
	const subscriptionCount = [...signals].reduce((count, [, signal]) => count + signal.countListeners(), 0);
	if (subscriptionCount >= 20 + 8 * getPlayerCount(world))
		cloud.throwThrottled("MessagingService: Exceeded the maximum number of subscriptions");
	if (!signals.has(topic)) {
		const { subscribersByTopic } = cloud.getState(createTopicRegistry);
		signals.set(topic, new Signal(world, `MessagingService ${topic}`));
		const liveSubscribers = (subscribersByTopic.get(topic) ?? []).filter(
			({ server }) => !server.scheduler.isStopped,
		);
		subscribersByTopic.set(topic, [...liveSubscribers, { server: world, signal: signals.get(topic)! }]);
	}
	return signals.get(topic)!.scriptSignal.Connect(callback);
}

registerBehaviour("MessagingService", { methods: { PublishAsync: publishMessage, SubscribeAsync: subscribeToTopic } });
