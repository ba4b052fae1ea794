// Maps each message to a MessagingService topic, which this feature calls a channel.
//
// Roblox limits received messages per minute: 40 + 80 per server on one channel, and 400 + 200 per server on all channels.
// Broadcasts are therefore limited to about 80 a minute on one channel and 200 in total, for any number of servers.

export interface MessageChannel {
	name: string;
	/** The limit that this server applies to itself. */
	maxPublishesPerMinute: number;
}

/** The framework's topics have their own channel, so that the game's messages cannot delay them. */
const FRAMEWORK_TOPIC_PREFIX = "Showrunner";
const FRAMEWORK_CHANNEL: MessageChannel = { name: "Showrunner/own", maxPublishesPerMinute: 44 };
const SHARED_CHANNELS: readonly MessageChannel[] = [
	{ name: "Showrunner/1", maxPublishesPerMinute: 78 },
	{ name: "Showrunner/2", maxPublishesPerMinute: 78 },
];
/** Within the receive limit of a channel with one subscriber, if at least two servers are running. */
const INBOX_PUBLISHES_PER_MINUTE = 190;

export function getBroadcastChannel(topic: string): MessageChannel {
	if (topic.sub(1, FRAMEWORK_TOPIC_PREFIX.size()) === FRAMEWORK_TOPIC_PREFIX) return FRAMEWORK_CHANNEL;
	let hash = 0;
	for (const index of $range(1, topic.size())) hash = (hash * 31 + topic.byte(index)[0]) % 65521;
	return SHARED_CHANNELS[hash % SHARED_CHANNELS.size()];
}

/** Returns the channel that only the server `jobId` subscribes to. */
export function getInboxChannel(jobId: string): MessageChannel {
	return { name: `Showrunner/to/${jobId}`, maxPublishesPerMinute: INBOX_PUBLISHES_PER_MINUTE };
}
