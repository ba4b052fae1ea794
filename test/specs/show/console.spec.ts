import { Gamepad } from "../../../rehearsal/simulator/input/devices";
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { ConsoleDriver, openConsolePlace, SHOW_ALIAS, CONSOLE_SETUP_SOURCE } from "../../support/console";
import { Probe } from "../../support/probe";
import { advanceTo, getPlaybackText } from "../../support/shows";

/** Like `getPlaybackText`, with the position rounded down to whole seconds. */
function getRoundedPlaybackText(probe: Probe) {
	return getPlaybackText(probe).gsub("%.%d+", "")[0];
}

export = () => {
	it("sends every command, confirms the irreversible ones, and displays each outcome", () => {
		const driver = openConsolePlace();
		const { place } = driver;
		const otherServer = place.startServer();
		const getPlaybackAfter = (...buttonTexts: string[]) => {
			driver.pressButtons(...buttonTexts);
			place.advance(3);
			return getRoundedPlaybackText(otherServer);
		};
		driver.expectTexts("Starts in 0:29");
		driver.pressButtons("Console", "End show");
		driver.expectTexts("End show: not sent. No scene is playing.");
		expectDeepEqual(getPlaybackAfter("Start", "Cancel"), "nothing");
		driver.pressButtons("Start");
		driver.client.machine.press("Start it");
		place.advance(0.05);
		driver.expectTexts("Start: sending...");
		place.advance(1.5);
		driver.expectTexts("Start: in 2 s");
		expectDeepEqual(getPlaybackAfter(), "Opening 1 Playing");
		driver.expectTexts("Start: done here, and sent to all servers", "0:01 / 0:20 · 1 of 2", "0:29 left");
		expectDeepEqual(getPlaybackAfter("Hold"), "Opening 4 Paused");
		expectDeepEqual(getPlaybackAfter("+10 s", "Go there"), "Opening 14 Paused");
		driver.fillTextBox("SeekTime", "0:25");
		driver.expectTexts("past the end. The scene lasts 0:20");
		driver.fillTextBox("SeekTime", "2,5");
		expectDeepEqual(getPlaybackAfter("Go there"), "Opening 2 Paused");
		expectDeepEqual(getPlaybackAfter("Resume"), "Opening 2 Playing");
		expectDeepEqual(getPlaybackAfter("Finale", "Go there"), "Finale 0 Playing");
		expectDeepEqual(getPlaybackAfter("Lobby", "Go there"), "Lobby 0 Playing");
		driver.expectTexts("0:00 / 0:25");
		getPlaybackAfter("End show", "End it");
		driver.expectTexts("Show over");
		expectContains(getPlaybackAfter("Release", "Release it"), "Opening", "Playing");
		place.expectNoErrorsOrWarnings();
	});

	it("does not send a seek that would take effect in the next scene", () => {
		const driver = openConsolePlace();
		advanceTo(driver.place, 44);
		driver.pressButtons("Console", "-10 s");
		driver.place.advance(2);
		driver.pressButtons("Go there");
		driver.expectTexts("not sent. The scene ends");
		advanceTo(driver.place, 51.5);
		expectDeepEqual(getRoundedPlaybackText(driver.place.server), "Finale 1 Playing");
	});

	it("does not send a confirmed command if the show changed while its dialog was open", () => {
		const driver = openConsolePlace();
		const { place } = driver;
		advanceTo(place, 24);
		driver.pressButtons("Console", "Start");
		advanceTo(place, 31);
		driver.pressButtons("Start it");
		driver.expectTexts("Start: not sent. The show starts before");
		driver.pressButtons("Finale");
		place.server.start(`${SHOW_ALIAS} Show.direct({ action = "hold" })`);
		place.advance(1);
		driver.pressButtons("Go there");
		driver.expectTexts("not sent. The show has just been put on hold");
		driver.pressButtons("Finale");
		driver.expectTexts("This lifts the hold");
		driver.pressButtons("Cancel", "Close");
		place.advance(3);
		expectContains(getRoundedPlaybackText(place.server), "Opening", "Paused");
		expectDeepEqual(driver.client.machine.read().includes("A command failed"), false);
	});

	it("lists a failing asset and a cue error from a client of another server", () => {
		const client = `Schema.OnRun = function()
			if game.Players.LocalPlayer.UserId == 101 then return end
			Schema:audio({ StartTime = 0, SoundId = "rbxassetid://77" })
			Schema:schedule({ StartTimes = { 1 }, OnStart = function() error("<b>no</b> lamp") end })
		end`;
		const driver = openConsolePlace(CONSOLE_SETUP_SOURCE, {}, { Opening: { length: 60, client } });
		const { place } = driver;
		place.universe.setAsset(77, { fails: true });
		place.join(0.05, place.startServer());
		driver.pressButtons("Console", "Start", "Start it");
		place.advance(6);
		driver.pressButtons("House");
		place.advance(10);
		driver.expectTexts(
			"Below: failing assets and cue errors",
			"rbxassetid://77",
			"OnStart: line 4: <b>no</b> lamp",
		);
	});

	it("displays a hold and a restart while closed, also to a director who joins later", () => {
		const driver = openConsolePlace();
		const { place } = driver;
		place.server.start(`${SHOW_ALIAS} Show.direct({ action = "hold" })`);
		place.advance(2);
		expectDeepEqual(driver.findElement("HoldFrame"), undefined);
		place.advance(6);
		driver.expectTexts("ON HOLD", "for 0:04", "Starts in 0:26");
		driver.client.machine.leave();
		const server = place.startServer();
		const lateDriver = new ConsoleDriver(place, new Probe(server.machine.join(101, { loadTime: 1 })));
		place.advance(2);
		lateDriver.expectTexts("ON HOLD");
		expect(lateDriver.findElement("HoldFrame")).to.be.ok();
		server.machine.restart(120);
		place.advance(1);
		lateDriver.expectTexts("ON HOLD", "Server restarts in 1:59");
		lateDriver.pressButtons("ON HOLD");
		lateDriver.expectTexts("This server restarts in 1:5");
	});

	it("fires a cue once for a double tap, leaves the game's data unfiltered, and never confirms by a double tap", () => {
		const driver = openConsolePlace();
		const { place, client } = driver;
		client.get(
			`${SHOW_ALIAS} Show.onCue:Connect(function(name, data) log(name, data and (data.colour or data.text) or "") end)`,
		);
		place.universe.setFilteredWords(["badword"]);
		const tapTwice = (first: string, second = first) => {
			client.machine.press(first);
			place.advance(0.2);
			driver.pressButtons(second);
		};
		driver.pressButtons("Console");
		tapTwice("Gold");
		tapTwice("Blackout", "Fire it");
		tapTwice("Fire it", "Confetti");
		driver.fillTextBox("Announcement", ` <b>Hi</b>\nbadword `);
		driver.expectTexts("<b>Hi</b> badword");
		expectDeepEqual(
			driver
				.getPlayerGui()
				.GetDescendants()
				.filter((item) => item.IsA("TextLabel") && item.RichText),
			[],
		);
		driver.pressButtons("Send it");
		place.advance(5);
		expectDeepEqual(client.log, ["Confetti badword", "Blackout ", "Announcement <b>Hi</b> #######"]);
		expectDeepEqual(driver.findElement("Announcement").Text, "");
		driver.fillTextBox("Announcement", "é".rep(201));
		driver.expectTexts("201 / 200", "200 characters at most");
		place.expectNoErrorsOrWarnings();
	});

	it("displays why a command failed, also when closed, and keeps an unsent announcement", () => {
		const driver = openConsolePlace();
		const { place } = driver;
		driver.pressButtons("Console");
		place.universe.setFaults({ web: 1 });
		driver.fillTextBox("Announcement", "Hello");
		driver.pressButtons("Send it");
		driver.expectTexts("Announcement: refused. Roblox could not filter", "Hello");
		place.server.get(`game.ReplicatedStorage.SequencerScenes.Lobby:SetAttribute("TimeLength", nil)`);
		driver.pressButtons("Lobby", "Go there");
		driver.expectTexts("Go to Lobby: refused.", "TimeLength");
		driver.pressButtons("Close");
		driver.expectTexts("A command failed");
	});

	it("sends a hold while a cue has no response", () => {
		const driver = openConsolePlace();
		driver.place.server.get(
			"game.ReplicatedStorage.ShowrunnerRemotes.ShowConsoleCue.OnServerInvoke = function() task.wait(99) end",
		);
		driver.pressButtons("Console", "Confetti");
		driver.place.advance(15);
		driver.expectTexts("Confetti: no answer yet");
		driver.pressButtons("Gold", "Hold");
		driver.place.advance(3);
		driver.expectTexts("ON HOLD");
	});

	it("requests audience statistics only while their tab is visible, and marks missing or stale ones", () => {
		const driver = openConsolePlace();
		const { place } = driver;
		place.startServer().machine.join(300, { client: false });
		place.advance(2);
		const countRequests = (seconds: number) => {
			const initialTraffic = driver.client.machine.traffic();
			place.advance(seconds);
			return driver.client.machine.traffic().sent - initialTraffic.sent;
		};
		driver.pressButtons("Console");
		expectDeepEqual(countRequests(5), 0);
		driver.pressButtons("House");
		driver.expectTexts("Counting...");
		place.advance(10);
		driver.expectTexts("Counted");
		const getTileValue = (name: string) => (driver.findElement(name).FindFirstChild("Value") as TextLabel).Text;
		expectDeepEqual(["Players", "Servers"].map(getTileValue), ["2", "2"]);
		place.server.get(`game.ReplicatedStorage.ShowrunnerRemotes.ShowConsoleHouse.OnServerInvoke = function()
			log("requested") return { ok = false, reason = "TimedOut" } end`);
		place.advance(21);
		driver.expectTexts("Stale", "The count took too long");
		driver.pressButtons("Close");
		place.advance(11);
		expectDeepEqual(place.server.log.filter((line) => line === "requested").size(), 2);
	});

	it("can be operated with only a gamepad", () => {
		const driver = openConsolePlace();
		const gamepad = new Gamepad(driver.client.machine.game!);
		const getSelectionAfter = (...keys: Array<Enum.KeyCode["Name"]>) => {
			for (const key of keys) gamepad.press(key);
			driver.place.advance(0.5);
			return gamepad.getSelectedObject()?.Name ?? "nothing";
		};
		expectDeepEqual([getSelectionAfter("ButtonL1"), getSelectionAfter("ButtonR1")], ["nothing", "nothing"]);
		driver.expectTexts("LB+RB");
		expectDeepEqual(getSelectionAfter("ButtonL1", "ButtonR1"), "Hold");
		gamepad.moveSelection(driver.findElement("Start"));
		const keys = ["ButtonA", "ButtonA", "ButtonA", "ButtonB", "ButtonA"] as const;
		expectDeepEqual(
			keys.map((key) => getSelectionAfter(key)),
			["Cancel", "Start", "Cancel", "Start", "Cancel"],
		);
		gamepad.moveSelection(driver.findElement("Confirm"));
		expectDeepEqual([getSelectionAfter("ButtonA"), getSelectionAfter("ButtonB")], ["Start", "nothing"]);
		driver.place.advance(2.5);
		expectDeepEqual(getRoundedPlaybackText(driver.place.server), "Opening 0 Playing");
		driver.place.expectNoErrorsOrWarnings();
	});
};
