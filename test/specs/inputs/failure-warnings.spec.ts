// A failure that no caller receives logs one warning per outage, which names the object, the cause and the fix.
import type { Faults } from "../../../rehearsal/simulator/cloud/cloud";
import { throwError } from "../../../rehearsal/simulator/host/errors";
import { getClassInfo } from "../../../rehearsal/simulator/instances/reflection";
import { expectDeepEqual, expectContains } from "../../support/assertions";
import { TravelPlace } from "../../support/travel";
import { expectWarnings } from "../../support/warnings";

interface OutageCase {
	operation: string;
	faults: Partial<Faults>;
	/** Luau that runs on the hub server, which has the players 101 and 102. */
	source: string;
	/** The class and the name of a method that is made to throw, for failures that `faults` cannot inject. */
	failingMethod?: [string, string];
	isStudio?: boolean;
	durationSeconds: number;
	expectedSubstrings: string[];
}

const CREATE_PAD_SOURCE = `Showrunner.Pads.start() local pad = Instance.new("Part") pad.Name, pad.Size, pad.Anchored = "Gate", Vector3.new(50, 1, 50), true
	pad:SetAttribute("PlaceId", 77) pad:SetAttribute("Countdown", 1) pad:AddTag("ShowrunnerPad") pad.Parent = workspace
	task.wait(1) for id = 101, 102 do getPlayer(id).Character:PivotTo(CFrame.new(0, 3.5, 0)) end`;
const CREATE_TEAMS_SOURCE = `for index = 1, 2 do Instance.new("Team", game:GetService("Teams")).TeamColor = BrickColor.palette(index) end`;
const INJECTED_ERROR_MESSAGE = "Injected engine error";
const STATUS_PAGE_HOST = "status.roblox.com";

const OUTAGE_CASES: OutageCase[] = [
	{
		operation: "a pad's teleport",
		faults: {},
		source: CREATE_PAD_SOURCE,
		durationSeconds: 30,
		expectedSubstrings: ["Workspace.Gate", "place 77", "GameNotFound", "PlaceId"],
	},
	{
		operation: "reading a show's direction",
		faults: { memoryStore: 0.8 },
		source: "Showrunner.Show.enableDirection()",
		durationSeconds: 60,
		expectedSubstrings: ["the direction of the show", "InternalError", STATUS_PAGE_HOST],
	},
	{
		operation: "publishing a message",
		faults: { messaging: 1 },
		source: `while task.wait(2) do Showrunner.Messaging.publish("news", 1) end`,
		durationSeconds: 20,
		expectedSubstrings: [`publish on "Showrunner/`, "Service disconnected", STATUS_PAGE_HOST],
	},
	{
		operation: "loading a saved character",
		faults: { dataStore: 1 },
		source: `Showrunner.Characters.configure({ save = true }) Showrunner.Characters.define("Fan")`,
		durationSeconds: 12,
		expectedSubstrings: ["saved character of Player10", "502", STATUS_PAGE_HOST],
	},
	{
		operation: "loading ratings for teams",
		faults: { dataStore: 1 },
		source: `${CREATE_TEAMS_SOURCE} Showrunner.Teams.start({ ratingType = "duel" })`,
		durationSeconds: 12,
		expectedSubstrings: ["rating of Player10", "502"],
	},
	{
		operation: "loading friends for teams",
		faults: { web: 1 },
		source: `${CREATE_TEAMS_SOURCE} Showrunner.Teams.start()`,
		durationSeconds: 55,
		expectedSubstrings: ["friends of Player10", "HTTP 500"],
	},
	{
		operation: "recording a match result",
		faults: { dataStore: 1 },
		source: `for id = 1, 3 do Showrunner.Ratings.record({ matchId = "m" .. id, teams = { { 1 }, { 2 } }, placements = { 1, 2 } }) end`,
		durationSeconds: 30,
		expectedSubstrings: [`match "m1"`, "keeps trying", "502"],
	},
	{
		operation: "the scan for unfinished results",
		faults: { memoryStore: 1 },
		source: "Showrunner.Ratings.get(1)",
		durationSeconds: 150,
		expectedSubstrings: ["left unfinished", "InternalError"],
	},
	{
		operation: "storing a party ticket",
		faults: { memoryStore: 1 },
		source: "for id = 101, 102 do task.spawn(function() Parties.create(getPlayer(id)).party:teleport({ placeId = 2 }) end) end",
		durationSeconds: 12,
		expectedSubstrings: ["store a party", "InternalError"],
	},
	{
		operation: "a PartyService teleport",
		faults: {},
		source: "Showrunner.Compat.PartyService:TeleportAsync(77, { getPlayer(101), getPlayer(102) })",
		durationSeconds: 10,
		expectedSubstrings: ["Player10", "place 77", "PartyService:TeleportAsync", "GameNotFound"],
	},
	{
		operation: "a PartySystem teleport",
		faults: {},
		source: "Showrunner.Compat.PartySystem.new(getPlayer(101)):TeleportMembers(77)",
		durationSeconds: 10,
		expectedSubstrings: ["Player101", "place 77", "TeleportMembers", "GameNotFound"],
	},
	{
		operation: "applying a character's appearance",
		faults: {},
		failingMethod: ["Humanoid", "ApplyDescriptionAsync"],
		source: `Showrunner.Characters.define("Fan", { look = Instance.new("HumanoidDescription") })
			for id = 101, 102 do Showrunner.Characters.select(getPlayer(id), "Fan") end`,
		durationSeconds: 12,
		expectedSubstrings: ["look of Player10", INJECTED_ERROR_MESSAGE, "assets"],
	},
	{
		operation: "spawning a character",
		faults: {},
		failingMethod: ["Player", "LoadCharacterAsync"],
		source: "Showrunner.Entry.start() task.wait(1) for id = 101, 102 do Showrunner.Entry.admit(getPlayer(id)) end",
		durationSeconds: 8,
		expectedSubstrings: ["spawn Player10", INJECTED_ERROR_MESSAGE, "StarterCharacter"],
	},
	{
		operation: "listing the properties of a plot's instances",
		faults: {},
		failingMethod: ["ReflectionService", "GetPropertiesOfClass"],
		source: `local Places = Showrunner.Places Places.configure({ plot = {} }) Places.visit(getPlayer(101))
			Instance.new("Fire", Instance.new("Part", Places.getCurrent(getPlayer(101)).container)) assert(Places.save(getPlayer(101)).ok)`,
		isStudio: true,
		durationSeconds: 2,
		expectedSubstrings: ["properties of a Part", INJECTED_ERROR_MESSAGE],
	},
];

function withFailingMethod([className, methodName]: [string, string], callback: () => void): void {
	const { members } = getClassInfo(className);
	const originalMethod = members.get(methodName)!;
	members.set(methodName, { kind: "method", name: methodName, call: () => throwError(INJECTED_ERROR_MESSAGE) });
	callback();
	members.set(methodName, originalMethod);
}

export = () => {
	for (const {
		operation,
		faults,
		failingMethod,
		source,
		isStudio,
		durationSeconds,
		expectedSubstrings,
	} of OUTAGE_CASES) {
		it(`warns once when ${operation} fails`, () => {
			const place = new TravelPlace({ studio: isStudio });
			place.addPlayers(2);
			place.universe.setFaults(faults);
			const runSource = () => {
				place.server.start(source);
				place.advance(durationSeconds);
			};
			if (failingMethod === undefined) runSource();
			else withFailingMethod(failingMethod, runSource);
			const { errors, warnings } = place.universe;
			expectDeepEqual([errors, warnings], [[], [warnings[0] ?? "a warning"]]);
			expectContains(warnings[0], ...expectedSubstrings);
		});
	}

	it("warns again for a second outage, and for a cause that requires a different fix", () => {
		const place = new TravelPlace();
		place.addPlayers(1);
		place.server.start("Showrunner.Show.enableDirection()");
		for (const [failureProbability, durationSeconds] of [
			[1, 8],
			[0, 70],
			[1, 8],
		]) {
			place.universe.setFaults({ memoryStore: failureProbability });
			place.advance(durationSeconds);
		}
		place.universe.setFaults({});
		place.server.start(`local map = game:GetService("MemoryStoreService"):GetHashMap("Mine")
			for _ = 1, 1200 do task.spawn(pcall, map.GetAsync, map, "key") end
			while task.wait() do task.spawn(pcall, map.GetAsync, map, "key") end`);
		place.advance(8);
		expect(place.universe.warnings.size()).to.equal(3);
		expectContains(place.universe.warnings[2], "TotalRequestsOverLimit", "fewer MemoryStore calls");
	});

	it("logs why a client's place request failed, and returns only a reason code to the client", () => {
		const place = new TravelPlace({
			boot: "Showrunner.Places.configure({ plot = { placeId = 77 }, allowRequests = true })",
		});
		const [player] = place.addPlayers(1, { client: true });
		const outcome = place.runUntilDone(
			`return Showrunner.Places.request({ action = "visit" })`,
			place.createClientProbe(player),
		);
		expectDeepEqual([outcome, place.universe.warnings.size()], [{ ok: false, reason: "GameNotFound" }, 1]);
		expectContains(place.universe.warnings[0], "Player101", "place 77", "GameNotFound", "Places.request");
	});

	it("warns once when consecutive title lookups fail", () => {
		const place = new TravelPlace();
		place.universe.setServerFrameRate(2);
		place.universe.setFaults({ web: 1 });
		const musicServer = place.getServerProbe(place.universe.startServer(2));
		place.server.machine.shutdown();
		musicServer.start("Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } }):play()");
		place.advance(600);
		expectWarnings(place, ["title of audio 100", "HTTP 500"]);
	});

	it("warns once on a client that cannot preload assets", () => {
		const place = new TravelPlace();
		place.addPlayers(1, { client: true });
		place.server.start("Showrunner.Music.createPlaylist({ tracks = { 1001, 1002 } }):play()");
		withFailingMethod(["ContentProvider", "PreloadAsync"], () => place.advance(3));
		expectWarnings(place, ["client 101", "preload the assets of", INJECTED_ERROR_MESSAGE]);
	});

	it("warns about messages that a server cannot publish during shutdown", () => {
		const place = new TravelPlace();
		place.server.start(`for _ = 1, 120 do Showrunner.Messaging.publish("news", string.rep("x", 700)) end`);
		place.server.machine.shutdown();
		place.advance(30);
		expectWarnings(place, ["last messages", "Showrunner/", "Publish less"]);
	});

	it("warns about a game's request queue that a server cannot drain during shutdown", () => {
		const place = new TravelPlace();
		place.server.start(`local queue = Showrunner.Requests.createQueue({ name = "Scores", limit = 2 })
			for _ = 1, 5 do queue:add(function() end) end`);
		place.server.machine.shutdown();
		place.advance(30);
		expectDeepEqual([place.server.machine.state, place.universe.warnings.size()], ["stopped", 1]);
		expectContains(place.universe.warnings[0], "Scores", "3 of its requests", "priority");
	});

	it("keeps every record in memory, without a warning, in Studio on a published place with no API access", () => {
		const place = new TravelPlace({ studio: true, switches: { studio: "no-api-access" } });
		place.addPlayers(1);
		const outcomes = place.runUntilDone(`local Places, Characters = Showrunner.Places, Showrunner.Characters
			Places.configure({ plot = {} }) Characters.configure({ save = true }) Characters.define("Fan") Showrunner.Show.enableDirection()
			Showrunner.Messaging.subscribe("news", function(message) log(message.data) end)
			local outcomes = { Places.visit(getPlayer(101)), Places.save(getPlayer(101)), Characters.select(getPlayer(101), "Fan"), Showrunner.Messaging.publish("news", "heard"),
				Showrunner.Ratings.record({ matchId = "a", teams = { { 1 }, { 2 } }, placements = { 1, 2 } }) }
			task.wait(8) for index, outcome in outcomes do outcomes[index] = getReason(outcome) end return outcomes`);
		expectDeepEqual([outcomes, place.server.log], [table.create(5, "ok"), ["heard"]]);
		place.expectNoErrorsOrWarnings();
	});
};
