import { expectError, expectDeepEqual } from "../../support/assertions";
import { openServers } from "../../support/servers";

const MESSENGER_SETUP = `local Server = Showrunner.Compat.Messenger local messageServer = Server.new()`;

export = () => {
	it("delivers messages with the sender's PlaceId and JobId until the connection is disconnected", () => {
		const [place, [first, second]] = openServers(
			2,
			`${MESSENGER_SETUP} _G.connection = messageServer:subscribe("Start", function(message) log(message.server.placeId, message.server.jobId, message.data == nil) end)`,
		);
		first.get(`${MESSENGER_SETUP} messageServer:publish("Start")`);
		place.advance(3);
		expect(second.get(`_G.connection:Disconnect() return _G.connection.Connected`)).to.equal(false);
		first.get(`${MESSENGER_SETUP} messageServer:getTopic("Start"):send(101)`);
		place.advance(3);
		const sender = `1 ${first.machine.jobId}`;
		expectDeepEqual([first.log, second.log], [[`${sender} true`, `${sender} false`], [`${sender} true`]]);
	});

	it("delivers replies in a thread without triggering the topic's subscribers", () => {
		const topicSetup = `${MESSENGER_SETUP} local topic = messageServer:getTopic("GetServers")`;
		const [place, servers] = openServers(
			3,
			`${topicSetup} topic:subscribe(function(message) topic:createThread(message.threadId):send() end)`,
		);
		servers[0].get(
			`${topicSetup} topic:createThread(topic:send()):subscribe(function(message) log(message.server.jobId) end)`,
		);
		place.advance(20);
		expectDeepEqual(servers[0].log.sort(), servers.map((server) => server.machine.jobId).sort());
		expect(place.universe.usage().messagesSent <= 4).to.equal(true);
		place.expectNoErrorsOrWarnings();
	});

	it("throws for a message that is too large", () => {
		const [, [server]] = openServers(1, "");
		expectError(
			() => server.get(`${MESSENGER_SETUP} messageServer:publish("Start", ("a"):rep(70000))`),
			"65536 bytes",
		);
	});

	it("exposes the original module's fields, and replies in a thread by its id", () => {
		const [place, [server]] = openServers(1, "");
		const fieldValues = server.get(`${MESSENGER_SETUP} local topic = messageServer:getTopic("News")
			topic.onMessage:Connect(function(message) log("topic", message.data) topic:send("answer", message.threadId) end)
			local thread = topic:createThread(topic:send("question"))
			thread.onMessage:Once(function(message)
				log("thread", message.data)
				topic.connection:Disconnect()
				topic:send("ignored")
			end)
			return { messageServer.topics.News == topic, topic.threads[thread.threadId] == thread, thread.topic.server == messageServer,
				Server.Topic.new(messageServer, "Other").name, messageServer:getData() }`);
		place.advance(1);
		expectDeepEqual(fieldValues, [true, true, true, "Other", [1, server.machine.jobId]]);
		expectDeepEqual(server.log, ["topic question", "thread answer"]);
		expectError(() => server.get(`${MESSENGER_SETUP} messageServer:getTopic("News"):publish({})`), "topic:send");
	});
};
