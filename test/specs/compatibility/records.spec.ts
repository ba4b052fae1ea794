// Every record that a release stored must load in all later releases. If a test here fails, change the code, never the sample.
import {
	writeRecords,
	readRawValues,
	readSample,
	restoreSample,
	SAMPLES_DIRECTORY,
	StoredRecord,
} from "../../compatibility/records/samples";
import { createFleet } from "../../../rehearsal/simulator/cloud/fleet";
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { expectNear, expectDeepEqual } from "../../support/assertions";
import { PlacesHub } from "../../support/personal-places";
import { MATCHMAKING, QueuePlace } from "../../support/queues";
import { TravelPlace } from "../../support/travel";

/** The samples were generated with seed 1. With the same seed, a server would generate their GUIDs as its own. */
const SETUP = { seed: 2 };
/** The reserved server that the samples reference. */
const RESERVED_SERVER = {
	accessCode: "83c0686c-a8e7-4f0f-a8ee-94c62a012ba1",
	privateServerId: "267c7ba5-b5cd-4c90-a47d-e4e78b828cb0",
};
const MODELS = ["build/Showrunner.rbxm"];
const DEFINE_ROSTER = `for _, name in { "Fan", "Scout" } do Showrunner.Characters.define(name) end`;
const DEFINE_SAVED_ROSTER = `Showrunner.Characters.configure({ save = true }) ${DEFINE_ROSTER}`;
const QUEUE_OPTIONS = `{ placeId = 2, minPlayers = 2, maxPlayers = 3, countdown = 0 }`;

function addReservation({ universe }: TravelPlace, placeId: number) {
	const { accessCode, privateServerId } = RESERVED_SERVER;
	universe.cloud.getState(createFleet).reservations.set(accessCode, { placeId, privateServerId });
}

/** The origin differs from the one at which the sample was saved. */
function openPlotHub() {
	const catalog = `local catalog, lamp, shade = Instance.new("Folder"), Instance.new("Model"), Instance.new("UnionOperation")
		lamp.Name, shade.Name, shade.Parent, lamp.PrimaryPart, lamp.Parent, catalog.Parent = "Lamp", "Shade", lamp, shade, catalog, game.ServerStorage`;
	const hub = new PlacesHub(`{ plot = { catalog = catalog, origin = CFrame.new(0, 100, 0) } }`, catalog, SETUP);
	addReservation(hub, 1);
	return hub;
}

function getRecordDuelSource(matchId: string, winner = 101, loser = 102) {
	return `Showrunner.Ratings.record({ matchId = "${matchId}", ratingType = "duel", teams = { { ${winner} }, { ${loser} } }, placements = { 1, 2 } })`;
}

/** Returns the name of each DataStore in the source under `path`, up to its first interpolation. */
function findDataStoreNames(path: string, names: string[] = []) {
	if (fs.isDir(path)) for (const child of fs.readDir(path)) findDataStoreNames(`${path}/${child}`, names);
	else
		for (const [options] of fs.readFile(path).gmatch("new Store%f[<(][^(]*(%b())"))
			if ((options as string).find('kind: "DataStore"')[0] !== undefined)
				names.push(
					tostring((options as string).match('name: ["`]([^"`$]+)')[0] ?? `an unnamed store in ${path}`),
				);
	return names;
}

export = () => {
	it("has a sample of every DataStore in the source", () => {
		const sampledStores = new Set<string>();
		for (const file of fs.readDir(SAMPLES_DIRECTORY)) {
			const [name] = file.match("^(.+)%.json$");
			if (name !== undefined)
				for (const { store } of readSample(name as string).records) sampledStores.add(store);
		}
		const names = findDataStoreNames(`${host.root}/framework/src`);
		const isSampled = (name: string) =>
			sampledStores.has(name) ||
			(name.sub(-1) === "/" && [...sampledStores].some((storeName) => storeName.sub(1, name.size()) === name));
		expectDeepEqual([names.filter((name) => !isSampled(name)), names.size() >= 7], [[], true]);
	});

	it("loads a version 1 plot on its owner's server, with its access level", () => {
		const hub = openPlotHub();
		restoreSample(hub, readSample("plot.v1"));
		const [owner] = hub.addPlayers(1);
		expectDeepEqual([hub.visit(owner), owner.server!.privateServerId], ["ok", RESERVED_SERVER.privateServerId]);
		const actual = hub.runAsPlayer(
			owner,
			`local house, wall = plot.House, plot.House["Wall ☃"]
			local expected = { Flag = false, Number = 0.1, Endless = math.huge, Text = "n5", Bytes = "a\\255", Vector2 = Vector2.new(0.5, 2),
				UDim = UDim.new(0.5, 1), UDim2 = UDim2.new(1, 2, 3, 4), BrickColor = BrickColor.new("Bright red"), CFrame = CFrame.new(1, 2, 3),
				NumberRange = NumberRange.new(1, 2), Rect = Rect.new(1, 2, 3, 4), NumberSequence = NumberSequence.new(0, 1),
				ColorSequence = ColorSequence.new(Color3.new(1, 0, 0), Color3.new(0, 0, 1)) }
			local mismatches = {}
			for name, value in expected do if wall:GetAttribute(name) ~= value then table.insert(mismatches, name) end end
			return { owner = Places.getServerOwner().ownerId, access = Places.getAccess(101).access, mismatches = mismatches,
				house = { house:GetScale(), house.PrimaryPart == wall, wall.Glue.Part0 == wall, wall.Glue.Part1 == house.Roof },
				wall = { tostring(wall.Position), math.round(wall.CFrame.LookVector.X), tostring(wall.Size), wall.Color:ToHex(), wall.Material.Name,
					wall.Transparency, wall.Anchored, wall.CustomPhysicalProperties.Density, wall:HasTag("Door") },
				roof = { house.Roof.MeshId, tostring(house.Roof.Position) }, lamp = tostring(plot.Lamp.Shade.Position) }`,
		);
		expectDeepEqual(actual, {
			owner: 101,
			access: "Everyone",
			mismatches: [],
			house: [2, true, true, true],
			wall: ["3, 102, 7", -1, "8, 16, 2", "0102fa", "Neon", 0.25, true, 2, true],
			roof: ["rbxassetid://7", "3, 118, 7"],
			lamp: "-10, 101, 0",
		});
		hub.expectNoErrorsOrWarnings();
	});

	it("loads a version 2 plot with edits to its catalog items", () => {
		const hub = openPlotHub();
		restoreSample(hub, readSample("plot.v2"));
		const [owner] = hub.addPlayers(1);
		hub.visit(owner);
		const actual = hub.runAsPlayer(
			owner,
			`local shade = plot.Lamp.Shade
			return { tostring(shade.Position), shade.Color:ToHex(), shade:GetAttribute("On"), shade.PointLight.ClassName, #plot.Bare:GetChildren() }`,
		);
		expectDeepEqual(actual, ["-10, 101, 0", "ff0000", true, "PointLight", 0]);
		hub.expectNoErrorsOrWarnings();
	});

	it("finds an owner's copy of a place, and its lobby", () => {
		const hub = new PlacesHub("{ templatePlaceId = 2 }", "", SETUP);
		hub.universe.addPlace(9000000001, undefined, { models: MODELS, allowsSaving: true });
		restoreSample(hub, readSample("place-copy.v1"));
		const [owner] = hub.addPlayers(1);
		expectDeepEqual([hub.visit(owner), owner.server!.placeId], ["ok", 9000000001]);
		expectDeepEqual(
			hub.runAsPlayer(
				owner,
				"return { Places.getServerOwner().ownerId, getReason(Places.returnToLobby(player)) }",
			),
			[101, "ok"],
		);
		hub.advance(4);
		expectDeepEqual([owner.server!.placeId, hub.universe.usage().placesCreated], [1, 0]);
	});

	it("restores a player's saved character", () => {
		const place = new TravelPlace({ ...SETUP, boot: DEFINE_SAVED_ROSTER });
		restoreSample(place, readSample("character.v1"));
		place.addPlayers(1);
		place.advance(1);
		expect(place.server.get("return Showrunner.Characters.getSelected(getPlayer(101))")).to.equal("Scout");
	});

	it("reads ratings, rejects a counted match, and finishes a result that a crash interrupted", () => {
		const place = new TravelPlace(SETUP);
		restoreSample(place, readSample("ratings.v1"));
		// By then, the crashed server's lease on the result has expired.
		const server = place.startServer(130);
		const expectRating = (userId: number, games: number, mu: number, sigma: number) => {
			const outcome = place.runUntilDone<{ games: number; rating: { mu: number; sigma: number } }>(
				`return Showrunner.Ratings.get(${userId}, "duel")`,
				place.startServer(),
			);
			expect(outcome.games).to.equal(games);
			expectNear(outcome.rating.mu, mu, 1e-5);
			expectNear(outcome.rating.sigma, sigma, 1e-5);
		};
		expectRating(101, 1, 27.635389, 8.065901);
		// These players have no record of the match, so only the stored result can reject the duplicate.
		expect(place.runUntilDone(`return getReason(${getRecordDuelSource("first", 103, 104)})`, server)).to.equal(
			"AlreadyRecorded",
		);
		place.advance(2);
		expectRating(101, 2, 29.656297, 7.822887);
		expectRating(102, 2, 20.343703, 7.822887);
		place.expectNoErrorsOrWarnings();
	});

	it("checks an old match against a player's archived matches", () => {
		const place = new TravelPlace(SETUP);
		restoreSample(place, readSample("rating-history.v1"));
		// The sample's page lists "match1", which the player's record has dropped.
		const unfinishedResult = {
			author: "crashed",
			changes: [{ userId: 101, muShift: 1, sigmaFactor: 1, games: 0 }],
		};
		const matchIds = ["match1", "unapplied"];
		writeRecords(
			place,
			matchIds.map((key) => ({
				kind: "DataStore",
				store: "ShowrunnerResults/duel",
				key,
				value: { v: 1, d: unfinishedResult },
			})),
		);
		const gameCounts = matchIds.map((matchId) =>
			place.runUntilDone<number>(
				`${getRecordDuelSource(matchId)} return Showrunner.Ratings.get(101, "duel").games`,
			),
		);
		expectDeepEqual(gameCounts, [101, 102]);
	});

	it("sends a player to the hub that a restarted match server has stored", () => {
		const place = new QueuePlace(QUEUE_OPTIONS, SETUP);
		addReservation(place, 2);
		restoreSample(place, readSample("match-restart.v1"));
		place.universe.setFaults({ memoryStore: 1 });
		const [player] = place.addPlayers(1);
		place.runUntilDone(
			`Showrunner.Teleports.send(getPlayer(101), { placeId = 2, accessCode = "${RESERVED_SERVER.accessCode}" })`,
		);
		place.advance(20);
		expect(
			place.getServerProbe(player.server).get(`return ${MATCHMAKING}.getReturnReason(getPlayer(101))`),
		).to.equal("MatchOver");
	});

	it("does not overwrite a record of a newer version", () => {
		const hub = openPlotHub();
		const records: StoredRecord[] = [];
		for (const name of ["plot.v1", "character.v1", "ratings.v1"]) {
			for (const record of readSample(name).records) {
				// The owner and server records stay readable, so that the visit reaches the plot record.
				const isAddress = record.store.find("^ShowrunnerPlace")[0] !== undefined;
				records.push(isAddress ? record : { ...record, value: { ...record.value, v: 1000 } });
			}
		}
		writeRecords(hub, records);
		hub.server.get(`${DEFINE_SAVED_ROSTER}`);
		const [owner] = hub.addPlayers(1);
		const outcomes = hub.runAsPlayer(
			owner,
			`Showrunner.Characters.select(player, "Scout") task.spawn(function() ${getRecordDuelSource("third")} end) task.wait(8)
			return { getReason(Showrunner.Ratings.get(player, "duel")) }`,
		);
		expectDeepEqual([outcomes, hub.visit(owner)], [["UnknownFormat"], "ok"]);
		for (const server of hub.universe.servers) server.shutdown();
		hub.advance(2);
		expectDeepEqual(
			readRawValues(hub, records),
			records.map(({ value }) => value),
		);
	});
};
