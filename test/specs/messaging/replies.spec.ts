import { expectDeepEqual } from "../../support/assertions";
import { openServers } from "../../support/servers";

const RESPONDER_SOURCE = `Showrunner.Messaging.subscribe("Double", function(message) log("requested") Showrunner.Messaging.reply(message, message.data * 2) end)`;

function createRequestSource(data: number, options: string) {
	return `local startTime = os.clock() local outcome = Showrunner.Messaging.request("Double", ${data}, ${options})
		local replies, senders = {}, {} for _, reply in outcome.replies or {} do table.insert(replies, reply.data) senders[reply.server.jobId] = true end
		return { replies = replies, senders = senders, reason = outcome.reason, elapsedSeconds = os.clock() - startTime }`;
}

interface RequestResult {
	replies: number[];
	senders: Set<string>;
	reason?: string;
	elapsedSeconds: number;
}

export = () => {
	it("collects a reply from every server, separately for two concurrent requests", () => {
		const [place, servers] = openServers(3, RESPONDER_SOURCE);
		const results = [
			servers[0].start(createRequestSource(1, "{ timeout = 6 }")),
			servers[0].start(createRequestSource(5, "{ timeout = 6 }")),
		];
		place.advance(7);
		const [firstResult, secondResult] = results.map((result) => result.value as RequestResult);
		expectDeepEqual(
			[
				firstResult.replies,
				secondResult.replies,
				firstResult.senders.size(),
				math.round(firstResult.elapsedSeconds),
			],
			[[2, 2, 2], [10, 10, 10], 3, 6],
		);
		expectDeepEqual(servers[1].log, ["requested", "requested"]);
		place.expectNoErrorsOrWarnings();
	});

	it("collects replies from 100 servers without being throttled", () => {
		const [place] = openServers(100, RESPONDER_SOURCE);
		const result = place.server.start(createRequestSource(1, "{ maxReplies = 100 }"));
		place.advance(5);
		expectDeepEqual([(result.value as RequestResult).senders.size(), place.universe.usage().throttled], [100, 0]);
	});

	it("returns at the first reply to a request with `to`, and releases its subscription", () => {
		const [place, [first, second]] = openServers(2, "");
		second.get(RESPONDER_SOURCE);
		place.advance(1);
		const { connections } = first.machine.census();
		const result = first.start(createRequestSource(4, `{ to = "${second.machine.jobId}" }`));
		place.advance(5);
		expectDeepEqual(
			[(result.value as RequestResult).replies, first.machine.census().connections],
			[[8], connections],
		);
	});

	it("returns TimedOut when no server replies, including during an outage", () => {
		for (const failureRate of [0, 1]) {
			const [place, [first]] = openServers(1, "");
			place.universe.setFaults({ messaging: failureRate });
			const result = first.start(createRequestSource(1, "{ timeout = 3 }"));
			place.advance(3.1);
			expect((result.value as RequestResult).reason).to.equal("TimedOut");
		}
	});

	it("receives its own server's reply in an unpublished place", () => {
		const [place, [server]] = openServers(1, RESPONDER_SOURCE, { studio: true });
		const result = server.start(createRequestSource(2, "{ maxReplies = 1 }"));
		place.advance(0.2);
		expectDeepEqual((result.value as RequestResult).replies, [4]);
	});

	it("delivers a thread's messages only to the thread's subscribers", () => {
		const threadSubscriberSource = `Showrunner.Messaging.subscribe("Chat", function(first) log("began", first.data)
			_G.thread = Showrunner.Messaging.getThread("Chat", first.threadId)
			_G.thread:subscribe(function(message) log(first.data, "then", message.data) end) end)`;
		const [place, [first, second, third]] = openServers(3, threadSubscriberSource);
		for (const name of ["a", "b"]) {
			first.get(`Showrunner.Messaging.publish("Chat", "${name}")`);
			place.advance(3);
		}
		second.get(`_G.thread:send("more")`);
		place.advance(3);
		for (const server of [first, second, third]) expectDeepEqual(server.log, ["began a", "began b", "b then more"]);
	});

	it("assigns a unique id to every message across servers", () => {
		const [, servers] = openServers(5, `for _ = 1, 20 do log(Showrunner.Messaging.publish("News").id) end`);
		const ids = new Set<string>();
		for (const { log } of servers) for (const id of log) ids.add(id);
		expect(ids.size()).to.equal(100);
	});
};
