import { expectError, expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { SWITCH_SETS } from "../../support/scenes";
import { openServers } from "../../support/servers";

const LOG_NEWS = `_G.stop = Showrunner.Messaging.subscribe("News", function(message) _G.last = message log(message.data) end)`;
const LOG_SIZES = `Showrunner.Messaging.subscribe("News", function(message) _G.last = message.data log(#message.data) end)`;

export = () => {
	for (const switches of SWITCH_SETS) {
		it(`delivers a message once to every subscriber, with its sender (${switches.signals} signals)`, () => {
			const [place, [first, second]] = openServers(2, LOG_NEWS, { switches });
			const id = first.get(`return Showrunner.Messaging.publish("News", "hello").id`);
			first.get(`Showrunner.Messaging.publish("Other", "ignored")`);
			const sentAt = place.universe.now();
			place.advance(5);
			expectDeepEqual([first.log, second.log], [["hello"], ["hello"]]);
			for (const server of [first, second]) {
				const lastMessage = server.get<{ sentAt: number }>("return _G.last");
				expectNear(lastMessage.sentAt, sentAt, 1);
				expectDeepEqual(
					{ ...lastMessage, sentAt },
					{
						id,
						threadId: id,
						topic: "News",
						data: "hello",
						sentAt,
						server: { placeId: 1, jobId: first.machine.jobId },
					},
				);
			}
			place.expectNoErrorsOrWarnings();
		});
	}

	it("delivers nil, false and nested tables as they were when published", () => {
		const [place, [first, second]] = openServers(
			2,
			`_G.received = {} Showrunner.Messaging.subscribe("News", function(message) table.insert(_G.received, { data = message.data }) end)`,
		);
		first.get(`local data = { a = { 1, 2.5, { b = 'q"\\\\^\`\\n' } }, id = 2 ^ 53 }
			for _, item in { {}, { false }, { data } } do Showrunner.Messaging.publish("News", item[1]) end data.a = nil`);
		place.advance(3);
		expectDeepEqual(second.get("return _G.received"), [
			{},
			{ data: false },
			{ data: { a: [1, 2.5, { b: 'q"\\^`\n' }], id: 2 ** 53 } },
		]);
	});

	it("delivers a message with `to` only to that server", () => {
		const [place, servers] = openServers(3, LOG_NEWS);
		for (const index of [0, 2])
			servers[0].get(
				`Showrunner.Messaging.publish("News", "to ${index}", { to = "${servers[index].machine.jobId}" })`,
			);
		place.advance(3);
		expectDeepEqual(
			servers.map((server) => server.log),
			[["to 0"], [], ["to 2"]],
		);
		expect(place.universe.usage().messagesSent).to.equal(1);
	});

	it("does not deliver broadcasts to a directOnly subscriber", () => {
		const [place, [first, second]] = openServers(
			2,
			`Showrunner.Messaging.subscribe("News", function(message) log(message.data) end, { directOnly = true })`,
		);
		first.get(
			`Showrunner.Messaging.publish("News", "all") Showrunner.Messaging.publish("News", "you", { to = ... })`,
			second.machine.jobId,
		);
		place.advance(3);
		expectDeepEqual([first.log, second.log], [[], ["you"]]);
	});

	it("sends a burst of 200 small messages on 200 topics in at most 20 publishes, unthrottled", () => {
		const [place, [first, second]] = openServers(
			5,
			`for n = 1, 200 do Showrunner.Messaging.subscribe("Topic" .. n, function(message) log(message.data.n == n) end) end`,
		);
		first.get(
			`for n = 1, 200 do Showrunner.Messaging.publish("Topic" .. n, { n = n, userId = 1234567890, name = "Somebody" }) end`,
		);
		place.advance(4);
		const { messagesSent, throttled } = place.universe.usage();
		expectDeepEqual([second.log, messagesSent <= 20, throttled], [table.create(200, "true"), true, 0]);
		place.expectNoErrorsOrWarnings();
	});

	it("delivers a steady stream within 4 s without exceeding the receive quota of many servers", () => {
		const [place, servers] = openServers(
			12,
			`_G.count, _G.maxDelay = 0, 0 Showrunner.Messaging.subscribe("News", function(message)
				_G.count += 1 _G.maxDelay = math.max(_G.maxDelay, workspace:GetServerTimeNow() - message.data) end)`,
		);
		servers[0].start(
			`for _ = 1, 700 do Showrunner.Messaging.publish("News", workspace:GetServerTimeNow()) task.wait(0.1) end`,
		);
		place.advance(80);
		expectDeepEqual(
			[servers[11].get("return { _G.count, _G.maxDelay < 4 }"), place.universe.usage().throttled],
			[[700, true], 0],
		);
	});

	for (const [name, repeatedText] of [
		["letters", "a"],
		["four-byte characters", "🎉"],
		["mixed widths", "é漢🎉abcdefg"],
		["backticks", "`"],
	]) {
		it(`delivers 64 KB of ${name} intact`, () => {
			const [place, [first, second]] = openServers(2, LOG_SIZES);
			const text = repeatedText.rep(65536 / repeatedText.size());
			expect(first.get(`return Showrunner.Messaging.publish("News", ...).ok`, text)).to.equal(true);
			place.advance(repeatedText === "`" ? 75 : 8);
			expectDeepEqual(
				[second.log, second.get("return _G.last") === text, place.universe.usage().throttled],
				[["65536"], true, 0],
			);
		});
	}

	it("rejects oversized data, invalid UTF-8 and a full backlog without publishing", () => {
		const [place, [first]] = openServers(1, LOG_SIZES);
		const getPublishReason = (data: string) =>
			first.get(`return Showrunner.Messaging.publish("News", ${data}).reason`);
		expectDeepEqual(
			[`("a"):rep(65537)`, `('"'):rep(40000)`, "table.create(1e6, 1)", `"\\255"`, `{ ["\\255"] = 1 }`].map(
				(data) => getPublishReason(data)!,
			),
			["TooLarge", "TooLarge", "TooLarge", "NotUtf8", "NotUtf8"],
		);
		place.advance(2);
		expectDeepEqual([first.log, place.universe.usage().messagesSent], [[], 0]);
		const reasons = [1, 2, 3, 4, 5, 6].map(() => getPublishReason(`("a"):rep(60000)`) ?? "sent");
		expectDeepEqual(reasons, [...table.create(5, "sent"), "BacklogFull"]);
	});

	it("delivers a message intact and at most once under packet loss, reordering and duplication", () => {
		const validatingSubscriber = `_G.corruptCount = 0 Showrunner.Messaging.subscribe("News", function(message)
			if message.data.text ~= (message.data.n .. "é"):rep(message.data.n % 4 * 200) then _G.corruptCount += 1 end log(message.data.n) end)`;
		const [place, receivers] = openServers(4, validatingSubscriber, { seed: 5 });
		const first = receivers.shift()!;
		place.universe.setFaults({ messaging: 0.3 });
		first.start(
			`for n = 1, 30 do Showrunner.Messaging.publish("News", { n = n, text = (n .. "é"):rep(n % 4 * 200) }) task.wait(0.5) end`,
		);
		place.advance(40);
		for (const { log } of receivers) {
			expect(new Set(log).size()).to.equal(log.size());
			expect(log.size() > 5 && log.size() < 30).to.equal(true);
		}
		expectDeepEqual(
			receivers.map((server) => server.get<number>("return _G.corruptCount")),
			[0, 0, 0],
		);
		place.expectNoErrorsOrWarnings();
	});

	it("expires a partly received message, and ignores malformed and duplicate packets", () => {
		const [place, [first, second]] = openServers(2, LOG_NEWS);
		const idleThreadCount = second.machine.census().threads;
		const publishRawPackets = (...packets: defined[]) => {
			first.start(
				`for _, packet in ... do game.MessagingService:PublishAsync("Showrunner/to/${second.machine.jobId}", packet) end`,
				packets,
			);
			place.advance(3);
		};
		const createFragmentPair = (batchNumber: number) => [
			`1 x ${batchNumber} 1 2 [1,\`job\`,\`x\`,[${batchNumber},\`News\`,`,
			`1 x ${batchNumber} 2 2 \`\`,${batchNumber}]]`,
		];
		publishRawPackets(
			createFragmentPair(1)[1],
			createFragmentPair(1)[0],
			createFragmentPair(1)[0],
			createFragmentPair(1)[1],
			createFragmentPair(2)[0],
		);
		publishRawPackets(5, ["a"], "", "2 x 9 1 1 []", "1 x 7 3 2 a", "1 x 8 1 1 {", "1 x 9 1 1 [1,`j`,`x`,5,[]]");
		place.advance(95);
		publishRawPackets(createFragmentPair(2)[1]);
		expectDeepEqual(second.log, ["1"]);
		place.advance(240);
		expect(second.machine.census().threads).to.equal(idleThreadCount);
		place.expectNoErrorsOrWarnings();
	});

	it("keeps delivering after a handler throws or yields", () => {
		const [place, [, second]] = openServers(
			2,
			`for _, handler in { error, coroutine.yield } do Showrunner.Messaging.subscribe("News", function() handler("oops") end) end ${LOG_NEWS}`,
		);
		place.server.get(`Showrunner.Messaging.publish("News", 1) Showrunner.Messaging.publish("News", 2)`);
		place.advance(3);
		expectDeepEqual([second.log, place.universe.errors.size()], [["1", "2"], 4]);
	});

	it("holds no connections before the first subscription or after the last", () => {
		const [place, [first, second]] = openServers(2, "");
		const initialCensus = second.machine.census();
		second.get(`${LOG_NEWS} _G.stop() _G.stop() ${LOG_NEWS}`);
		place.advance(1);
		expect(second.machine.census().connections).to.equal(initialCensus.connections + 2);
		second.get("_G.stop()");
		first.get(`Showrunner.Messaging.publish("News", 1)`);
		place.advance(3);
		expectDeepEqual([second.log, second.machine.census()], [[], initialCensus]);
	});

	it("subscribes after an outage, and warns once for each kind of failure", () => {
		const [place, [first, second]] = openServers(2, "");
		place.universe.setFaults({ messaging: 1 });
		second.get(LOG_NEWS);
		first.start(`for _ = 1, 3 do Showrunner.Messaging.publish("News", "lost") task.wait(1) end`);
		place.advance(20);
		place.universe.setFaults({});
		place.advance(25);
		first.get(`Showrunner.Messaging.publish("News", "back")`);
		place.advance(3);
		expectDeepEqual([second.log, place.universe.warnings.size()], [["back"], 2]);
		expectContains(place.universe.warnings.join(), "could not publish", "could not subscribe");
	});

	it("publishes queued messages when the server shuts down", () => {
		const [place, [first, second]] = openServers(2, LOG_SIZES);
		first.get(`Showrunner.Messaging.publish("News", ("a"):rep(9000))`);
		first.machine.shutdown();
		place.advance(4);
		expectDeepEqual([second.log, first.machine.state], [["9000"], "stopped"]);
	});

	it("delivers locally in an unpublished place, and prints one notice", () => {
		const printedLines: string[] = [];
		const [place, [server]] = openServers(1, LOG_NEWS, {
			studio: true,
			onPrint: (line) => printedLines.push(line),
		});
		server.get(
			`Showrunner.Messaging.publish("News", 1) Showrunner.Messaging.publish("News", 2, { to = game.JobId })`,
		);
		place.advance(1);
		expectDeepEqual([server.log, printedLines.size()], [["1", "2"], 1]);
		expectContains(printedLines[0], "this server only");
		place.expectNoErrorsOrWarnings();
	});

	it("throws a descriptive error for each invalid call", () => {
		const [place, [server]] = openServers(1, "");
		for (const [callSource, expectedMessage] of [
			[`:publish("News")`, "Use a dot"],
			[`.publish("")`, "1 to 80 characters"],
			[`.publish("News", { who = workspace })`, "data.who is the Workspace"],
			[`.publish("News", { 0 / 0 })`, "data.1 is NaN"],
			[`.publish("News", { [101] = true })`, "tostring(key)"],
			[`.publish("News", { 1, nil, 3 })`, "without gaps"],
			[`.publish("News", { 1, a = 2 })`, 'the key "a"'],
			[`.publish("News", (function(t) t.t = t return t end)({}))`, "circular reference"],
			[`.publish("News", 1, { to = 5 })`, "a JobId"],
			[`.subscribe("News")`, "expected a function"],
			[`.reply("News")`, "expected the message"],
			[`.request("News", 1, { timeout = math.huge })`, "above 0"],
		])
			expectError(() => server.get(`Showrunner.Messaging${callSource}`), expectedMessage);
		const client = place.join();
		place.advance(1);
		expectError(() => client.get(`Showrunner.Messaging.publish("News")`), "only works on the server");
	});
};
