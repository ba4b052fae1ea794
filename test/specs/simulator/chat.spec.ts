import { expectContains, expectDeepEqual, expectError } from "../../support/assertions";
import { PlaceSetup, TestPlace } from "../../support/probe";

const COMMAND = `local command = Instance.new("TextChatCommand") command.PrimaryAlias = "/wave" command.Parent = game.TextChatService _G.command = command
	command.Triggered:Connect(function(source, text) log(source.UserId, text) end)`;
const LOG_CHAT = `game.TextChatService.MessageReceived:Connect(function(message) log(message.TextSource and message.TextSource.UserId or "system", message.Text) end)`;

export = () => {
	function createChat(setup?: PlaceSetup) {
		const place = new TestPlace(setup);
		place.server.get(COMMAND);
		const [sender, receiver] = [place.join(), place.join()];
		place.advance(1);
		receiver.get(LOG_CHAT);
		const sendMessages = (...messages: string[]): void => {
			for (const message of messages) sender.machine.say(message);
			place.advance(0.5);
		};
		return { place, sender, receiver, sendMessages };
	}

	it("consumes a command in any letter case, and fires it on the server and the sender's client only", () => {
		const { place, sender, receiver, sendMessages } = createChat();
		for (const client of [sender, receiver])
			client.get(`game.TextChatService.SendingMessage:Connect(function(message) log("sending", message.Text) end)
				game.TextChatService.TextChatCommand.Triggered:Connect(function(_, text) log("triggered", text) end)`);
		sendMessages(" /wave at <all> ", "/waves", "/WAVE");
		place.server.get("_G.command.Enabled = false");
		place.advance(0.5);
		sendMessages("/wave");
		expectDeepEqual(place.server.log, ["101 /wave at &lt;all&gt;", "101 /WAVE"]);
		expectDeepEqual(sender.log, [
			"triggered /wave at &lt;all&gt;",
			"sending /waves",
			"triggered /WAVE",
			"sending /wave",
		]);
		expectDeepEqual(receiver.log, ["101 /waves", "101 /wave"]);
		place.expectNoErrorsOrWarnings();
	});

	it("applies MatchMode and DeliverMessage, and limits a channel's command to that channel", () => {
		const { place, receiver, sendMessages } = createChat();
		const updateCommand = (source: string): void => {
			place.server.get(`local command = _G.command ${source}`);
			place.advance(0.5);
		};
		updateCommand(`command.PrimaryAlias, command.MatchMode, command.DeliverMessage = "Gg", "WholeWord", true`);
		sendMessages("well, gg!", "eggs");
		updateCommand(`command.MatchMode, command.DeliverMessage = "Exact", false`);
		sendMessages("GG", "gg all");
		updateCommand("command.Parent = game.TextChatService.TextChannels.RBXSystem");
		sendMessages("gg");
		expectDeepEqual(place.server.log, ["101 Gg", "101 GG"]);
		expectDeepEqual(receiver.log, ["101 well, gg!", "101 eggs", "101 gg all", "101 gg"]);
	});

	it("returns from SendAsync immediately, but never for a consumed command", () => {
		const { place, sender } = createChat();
		const sendSource = "return game.TextChatService.TextChannels.RBXGeneral:SendAsync(...).Status.Name";
		expect(sender.get(sendSource, "hello")).to.equal("Sending");
		const commandCall = sender.start(sendSource, "/wave");
		place.advance(2);
		expectDeepEqual([commandCall.isDone ?? false, place.server.log], [false, ["101 /wave"]]);
	});

	it("rejects a message of over 200 bytes, and the eleventh within 30 seconds", () => {
		const { place, sender, receiver, sendMessages } = createChat();
		sender.get(`game.TextChatService.MessageReceived:Connect(function(message)
			if message.Status.Name ~= "Success" then log(message.Status.Name) end end)`);
		sendMessages("<".rep(51), ...table.create(10, "hi"));
		sendMessages("/wave");
		expectDeepEqual([sender.log, receiver.takeLog().size()], [["MessageTooLong", "Floodchecked"], 9]);
		place.advance(30);
		sendMessages("again");
		expectDeepEqual([receiver.log, place.server.log], [["101 again"], ["101 /wave"]]);
	});

	it("delivers a message only where ShouldDeliverCallback returns true, as OnIncomingMessage changes it", () => {
		const { place, sender, receiver, sendMessages } = createChat();
		place.server.get(`game.TextChatService.TextChannels.RBXGeneral.ShouldDeliverCallback = function(_, source)
			return source.UserId == 102 or "yes" end`);
		sender.get(LOG_CHAT);
		receiver.get(`game.TextChatService.OnIncomingMessage = function(message)
			local properties = Instance.new("TextChatMessageProperties") properties.Text = message.Text:upper() return properties end`);
		sendMessages("encore");
		expectDeepEqual([sender.log, receiver.log], [[], ["101 ENCORE"]]);
	});

	it("withholds a player's text from scripts with chatText=hidden", () => {
		const { place, receiver, sendMessages } = createChat({ switches: { chatText: "hidden" } });
		place.server.get("game.Players.Player101.Chatted:Connect(function(text) log(#text) end)");
		sendMessages("/wave twice", "hello");
		expectDeepEqual([place.server.log, receiver.log], [["101 ", "0", "0"], ["101 "]]);
		expectContains(place.universe.warnings.join(), "TextChatMessage.Text");
	});

	it("handles chat from a player without a client, and removes their TextSources when they leave", () => {
		const place = new TestPlace();
		place.server.get(COMMAND);
		const player = place.server.machine.join(7, { client: false });
		player.say("/wave");
		place.advance(0.1);
		player.leave();
		expectDeepEqual(
			[place.server.log, place.server.get("return #game.TextChatService.TextChannels:GetDescendants()")],
			[["7 /wave"], 2],
		);
	});

	it("shows a system message on its own client only", () => {
		const place = new TestPlace();
		const [first, second] = [place.join(), place.join()];
		place.advance(1);
		for (const client of [first, second]) client.get(LOG_CHAT);
		const displaySource = `game.TextChatService.TextChannels.RBXGeneral:DisplaySystemMessage("hi")`;
		first.get(displaySource);
		place.advance(1);
		expectDeepEqual([first.log, second.log], [["system hi"], []]);
		expectError(() => place.server.get(displaySource), "client");
	});

	it("returns an asset's name, throws for a removed asset, and limits the request rate", () => {
		const place = new TestPlace();
		place.universe.setAsset(1, { name: "Overture" });
		place.universe.setAsset(2, { fails: true });
		place.server
			.start(`for id = 1, 101 do local ok, info = pcall(game.MarketplaceService.GetProductInfoAsync, game.MarketplaceService, id)
			if id == 1 or not ok then log(if ok then info.Name else info) end end`);
		place.advance(10);
		const { log } = place.server;
		expectDeepEqual([log[0], log.size()], ["Overture", 3]);
		expectContains(log[1], "400");
		expectContains(log[2], "429");
	});
};
