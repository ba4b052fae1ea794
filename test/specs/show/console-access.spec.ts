import { expectDeepEqual, expectContains } from "../../support/assertions";
import {
	ConsoleDriver,
	openConsolePlace,
	SCHEDULE_SOURCE,
	SHOW_ALIAS,
	CONSOLE_SETUP_SOURCE,
} from "../../support/console";
import type { Probe } from "../../support/probe";
import { SWITCH_SETS } from "../../support/scenes";
import { DIRECTOR_RULES } from "../../support/shows";

// The roblox-ts runtime records each loaded module as a key of _G.
const COUNT_CONSOLE_MODULES_SOURCE = `local count = 0
	for module in _G do
		local path = if typeof(module) == "Instance" then module:GetFullName() else ""
		if path:find("roact") or path:find("console") then count += 1 end
	end
	return count`;
const REMOTES = "game.ReplicatedStorage.ShowrunnerRemotes";

function hasLoadedConsole(probe: Probe) {
	return probe.get<number>(COUNT_CONSOLE_MODULES_SOURCE) > 0;
}

export = () => {
	for (const switches of [SWITCH_SETS[0], { ...SWITCH_SETS[1], replication: "pieces", remotes: "outrun" } as const]) {
		it(`mounts and unmounts as the rules change, and sends no code or data to other players (${switches.signals})`, () => {
			const firstDriver = openConsolePlace(`${SCHEDULE_SOURCE} Show.enableDirection()`, { switches });
			const { place } = firstDriver;
			const secondDriver = new ConsoleDriver(place, place.join());
			const getAccessAfter = (source: string) => {
				place.server.start(`${SHOW_ALIAS} ${source}`);
				place.advance(1);
				return [firstDriver.hasConsole(), secondDriver.hasConsole()];
			};
			expectDeepEqual(getAccessAfter(""), [false, false]);
			expectDeepEqual([place.server, firstDriver.client].map(hasLoadedConsole), [false, false]);
			expectDeepEqual(getAccessAfter(DIRECTOR_RULES.gsub("101", "999")[0]), [false, false]);
			expectDeepEqual(place.server.get(`return ${REMOTES}:FindFirstChild("ShowConsoleCue")`), undefined);
			const moduleCount = secondDriver.client.machine.profile().modules;
			expectDeepEqual(getAccessAfter(DIRECTOR_RULES), [true, false]);
			expectDeepEqual(secondDriver.client.machine.profile().modules, moduleCount);
			expectDeepEqual(getAccessAfter(`Show.enableConsole({ cues = { "Confetti" } })`), [true, false]);
			expectDeepEqual(getAccessAfter("game.Players.Player101:LoadCharacterAsync()"), [true, false]);
			firstDriver.client.get("game.Players.LocalPlayer.PlayerGui:ClearAllChildren()");
			secondDriver.client.get(
				`game.ReplicatedStorage.ShowrunnerFeatures.Console.OnClientEvent:Connect(function() log("sent") end)`,
			);
			expectDeepEqual(getAccessAfter(`Show.direct({ action = "hold" })`), [true, false]);
			const unpermittedCalls = secondDriver.client.start(
				`return { ${REMOTES}.ShowConsoleCue:InvokeServer("Confetti").reason, ${REMOTES}.ShowConsoleHouse:InvokeServer().reason }`,
			);
			place.advance(0.5);
			expectDeepEqual(unpermittedCalls.value, ["NotPermitted", "NotPermitted"]);
			expectDeepEqual(
				[hasLoadedConsole(firstDriver.client), hasLoadedConsole(secondDriver.client), secondDriver.client.log],
				[true, false, []],
			);

			expectDeepEqual(getAccessAfter(DIRECTOR_RULES.gsub("101", "102")[0]), [false, true]);
			secondDriver.pressButtons("Console");
			expectDeepEqual(getAccessAfter("Show.disableConsole()"), [false, false]);
			const census = secondDriver.client.machine.census();
			expectDeepEqual(getAccessAfter("Show.enableConsole()"), [false, true]);
			secondDriver.client.get("game.Players.LocalPlayer.PlayerGui.ShowrunnerConsole.Enabled = false");
			place.advance(0.6);
			secondDriver.pressButtons("ON HOLD");
			getAccessAfter("Show.disableConsole()");
			expectDeepEqual(secondDriver.client.machine.census(), census);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("is available to every player in Studio, and reports that commands are local", () => {
		const driver = openConsolePlace(`${SCHEDULE_SOURCE} Show.enableDirection()`, { studio: true });
		driver.pressButtons("Console");
		driver.expectTexts("this Studio server");
		driver.pressButtons("Hold");
		driver.place.advance(3);
		driver.expectTexts("Hold: done on this server only");
	});

	it("is not loaded if disableConsole is called before enableDirection", () => {
		const driver = openConsolePlace(`Show.disableConsole() ${DIRECTOR_RULES}`);
		expectDeepEqual([driver.hasConsole(), hasLoadedConsole(driver.client)], [false, false]);
	});

	it("tracks an allow callback that changes its result, throws, or returns after the rules changed", () => {
		const allow = `function(player) assert(not _G.isBroken, "oops") return player:GetAttribute("Crew") end`;
		const driver = openConsolePlace(`Show.enableDirection({ placeIDs = { 1 }, allow = ${allow} })`);
		const { place } = driver;
		const getAccessAfter = (source: string) => {
			place.server.get(`${SHOW_ALIAS} ${source}`);
			place.advance(5.5);
			return driver.hasConsole();
		};
		const slowRulesSource =
			"Show.enableDirection({ placeIDs = { 1 }, allow = function() task.wait(1) return true end })";
		const commands = [
			`game.Players.Player101:SetAttribute("Crew", true)`,
			"_G.isBroken = true",
			"_G.isBroken = false",
			`game.Players.Player101:SetAttribute("Crew", false)`,
			`${slowRulesSource} Show.enableDirection({})`,
		];
		expectDeepEqual(commands.map(getAccessAfter), [true, false, true, false, false]);
		expectDeepEqual([place.universe.errors.size(), place.universe.warnings.size()], [0, 1]);
		expectContains(place.universe.warnings[0], "allow", "oops");
	});

	it("rejects malformed and too frequent remote calls from a director's client", () => {
		const { place, client } = openConsolePlace(CONSOLE_SETUP_SOURCE);
		const reasons = client.start(`local reasons = {}
			for _, label in { 0 / 0, {}, string.rep("x", 5000), "\\255", "Nope", "Confetti" } do
				table.insert(reasons, ${REMOTES}.ShowConsoleCue:InvokeServer(label).reason)
			end
			for _ = 1, 3 do table.insert(reasons, ${REMOTES}.ShowConsoleHouse:InvokeServer(1).reason) end
			return table.concat(reasons, " ")`);
		place.advance(2);
		expectDeepEqual(reasons.value, `${"Malformed ".rep(5)}TooFast Malformed Malformed TooFast`);
		place.expectNoErrorsOrWarnings();
	});

	it("throws for invalid options, and keeps the previous options", () => {
		const driver = openConsolePlace();
		for (const [options, expectedMessage] of [
			[`{ "Confetti" }`, "{ cues = { ... } }"],
			[`{ cue = {} }`, "Valid options: announcements, cues"],
			[`{ cues = { Confetti = true } }`, "expected an array"],
			[`{ cues = { { label = "Pop" } } }`, "The name of cue 1"],
			[`{ cues = { "A", { name = "B", data = { at = Vector3.one } } } }`, "cue 2 of Show.enableConsole, data.at"],
			[`{ cues = { { name = "B", data = string.rep("x", 500) } } }`, "too large"],
			[`{ cues = { "A", { name = "A", data = 1 } } }`, "a unique label"],
			[`{ cues = table.create(41, "A") }`, "at most 40 cues"],
		])
			expectContains(
				driver.place.server.get(`${SHOW_ALIAS} return select(2, pcall(Show.enableConsole, ${options}))`),
				expectedMessage,
			);
		driver.pressButtons("Console");
		driver.expectTexts("Blackout");
	});

	it("warns if enableConsole is called without enableDirection", () => {
		const { place } = openConsolePlace("Show.enableConsole()");
		place.advance(30);
		expectContains(place.universe.warnings.join(), "Show.enableDirection says who");
	});
};
