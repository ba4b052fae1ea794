// A limit in characters is the same in every writing system, and a truncation keeps characters whole.
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { openConsolePlace } from "../../support/console";
import { PartyPlace } from "../../support/parties";
import { DIRECTORS_WITHOUT_CONSOLE, openShow } from "../../support/shows";

const ZERO_WIDTH_JOINER = utf8.char(0x200d);
const FAMILY = ["👨", "👩", "👧", "👦"].join(ZERO_WIDTH_JOINER);
/** Each is one character. The quote doubles in size with each JSON encoding. */
const CHARACTERS = ['"', "漢", "بَ", "कि", "😀", "🇯🇵", FAMILY];
const ANNOUNCE_SOURCE = `return Showrunner.Show.direct({ action = "announce", text = ... }).reason or "ok"`;

export = () => {
	it("delivers an announcement of 200 characters from a client to another server's client, by messages alone", () => {
		const place = openShow(DIRECTORS_WITHOUT_CONSOLE, { frameRate: 10 });
		const [director, viewer] = [place.join(), place.join(0.05, place.startServer())];
		viewer.start("Showrunner.Show.onCue:Connect(function(_, data) log(data.text) end)");
		place.advance(1);
		for (const character of CHARACTERS) {
			place.universe.setFaults({});
			const results = [201, 200].map((length) => director.start(ANNOUNCE_SOURCE, character.rep(length)));
			place.advance(1);
			place.universe.setFaults({ memoryStore: 1 });
			place.advance(3.5);
			expectDeepEqual([results[0].value, results[1].value], ["TooLarge", "ok"]);
			expectDeepEqual(viewer.takeLog(), [character.rep(200)]);
		}
		expectDeepEqual([place.universe.errors, place.universe.usage().throttled], [[], 0]);
	});

	it("rejects an announcement that is not UTF-8, is not one line, or has unbounded combining marks", () => {
		const { server } = openShow(DIRECTORS_WITHOUT_CONSOLE);
		const getMessage = (text: string): string =>
			server.get(
				`local outcome = Showrunner.Show.direct({ action = "announce", text = ... })
				return outcome.reason .. ": " .. outcome.message`,
				text,
			);
		expectContains(getMessage("漢".sub(1, 2)), "Malformed", "not valid UTF-8");
		expectContains(getMessage(`a${utf8.char(0x2028)}b`), "Malformed", "one line");
		expectContains(getMessage(utf8.char(0x3000)), "Malformed", "one line");
		expectContains(getMessage(`a${utf8.char(0x301).rep(4000)}`), "TooLarge");
	});

	it("counts the characters of an announcement in the console", () => {
		const driver = openConsolePlace();
		driver.pressButtons("Console");
		driver.fillTextBox("Announcement", "कि".rep(200));
		driver.expectTexts("200 / 200", "Announce this to everyone?");
	});

	it("accepts a party name of 40 characters from a client, and a topic of 80", () => {
		const place = new PartyPlace();
		const leader = place.join();
		place.createParty(leader.machine.userId);
		const results = [41, 40].map((length) =>
			leader.start(`return Showrunner.Parties.Client.setName(...).reason or "ok"`, FAMILY.rep(length)),
		);
		place.advance(1);
		expectDeepEqual([results[0].value, results[1].value], ["BadName", "ok"]);
		const isValidTopic = (topic: string): boolean =>
			place.server.get("return (pcall(Showrunner.Messaging.publish, ...))", topic);
		expectDeepEqual(["कि".rep(80), "कि".rep(81), "漢".sub(1, 2)].map(isValidTopic), [true, false, false]);
	});

	it("truncates at a character boundary for every limit", () => {
		const { server } = openShow("");
		const source = `local character = ...
			local Text = require(game.ReplicatedStorage.Showrunner:FindFirstChild("core", true).text)
			local text = character:rep(4)
			for maxBytes = 0, #text + 1 do
				assert(Text.truncateToBytes(text, maxBytes) == character:rep(math.min(4, maxBytes // #character)))
			end
			return { Text.truncateWithEllipsis(text, 3), Text.truncateWithEllipsis(text, 4), Text.truncateWithEllipsis(character .. "\\255", 4) }`;
		for (const character of CHARACTERS)
			expectDeepEqual(server.get(source, character), [
				`${character.rep(3)}...`,
				character.rep(4),
				`${character}...`,
			]);
	});
};
