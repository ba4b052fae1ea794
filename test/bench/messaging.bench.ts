// Measures the publish count and the delivery delay of messages among 20 servers.
import { BenchmarkReport } from "../support/report";
import { openServers } from "../support/servers";

const SERVER_COUNT = 20;
const SUBSCRIBER_SOURCE = `_G.count, _G.maxDelay = 0, 0 Showrunner.Messaging.subscribe("News", function(message)
	_G.count += 1 _G.maxDelay = math.max(_G.maxDelay, workspace:GetServerTimeNow() - message.data.at) end)
	_G.send = function(size) Showrunner.Messaging.publish("News", { at = workspace:GetServerTimeNow(), text = ("a"):rep(size) }) end`;

const report = new BenchmarkReport(`Messages from one server to ${SERVER_COUNT} (simulated)`);

function measureLoad(
	label: string,
	source: string,
	messageCount: number,
	durationSeconds: number,
	maxPublishCount: number,
): void {
	const [place, servers] = openServers(SERVER_COUNT, SUBSCRIBER_SOURCE);
	place.server.start(source);
	place.advance(durationSeconds);
	const { messagesSent, throttled } = place.universe.usage();
	report.checkAtMost(`${label}: publishes`, messagesSent, maxPublishCount);
	report.checkAtMost("  throttled", throttled, 0);
	report.checkAtLeast(
		"  fewest messages received by a server",
		math.min(...servers.map((server) => server.get<number>("return _G.count"))),
		messageCount,
	);
	report.printMetric(
		"  longest delay, in s",
		math.max(...servers.map((server) => server.get<number>("return _G.maxDelay"))),
	);
}

measureLoad("200 messages of 50 bytes at once", "for _ = 1, 200 do _G.send(15) end", 200, 10, 20);
measureLoad("one message of 64 KB", "_G.send(65490)", 1, 10, 78);
measureLoad("10 messages a second for 3 minutes", "for _ = 1, 1800 do _G.send(15) task.wait(0.1) end", 1800, 190, 234);
report.finish();
