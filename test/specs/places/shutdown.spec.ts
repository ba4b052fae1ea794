// An owner's edits survive every way in which a server shuts down, is replaced, or is out of date.
import { expectDeepEqual, expectContains } from "../../support/assertions";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { PlacesHub } from "../../support/personal-places";

const COPY_OPTIONS = `{ templatePlaceId = 2, defaultAccess = "Everyone" }`;
const getBuildSource = (name: string) =>
	`local item = Instance.new("Folder", plot) item.Name = "${name}" item:AddTag("Built")`;
const BUILT_NAMES_HELPER = `local function getBuiltNames() local names = {}
	for _, item in game:GetService("CollectionService"):GetTagged("Built") do table.insert(names, item.Name) end
	table.sort(names) return table.concat(names, " ") end`;
/** Each server logs the names of the built instances when the owner is admitted. */
const LOG_ON_ENTRY = `${BUILT_NAMES_HELPER} Showrunner.Places.onEntered:Connect(function(player) if player.UserId == 101 then log(getBuiltNames()) end end)`;

export = () => {
	function openPlace(options = COPY_OPTIONS, setup?: ConstructorParameters<typeof PlacesHub>[2], setupSource = "") {
		const hub = new PlacesHub(options, `${LOG_ON_ENTRY} ${setupSource}`, setup);
		const [owner] = hub.addPlayers(1);
		hub.visit(owner);
		hub.getServerProbe(owner.server).takeLog();
		return [hub, owner] as const;
	}
	/** Advances until the owner is admitted on any server, for at most 60 s. Returns the lines that were logged. */
	function waitForEntryLog(hub: PlacesHub) {
		const takeAllLogs = () =>
			hub.universe.servers.reduce(
				(lines, server) => [...lines, ...hub.getServerProbe(server).takeLog()],
				[] as string[],
			);
		for (const _ of $range(1, 60)) {
			hub.advance(1);
			const entryLog = takeAllLogs();
			if (!entryLog.isEmpty()) return entryLog;
		}
		return [];
	}
	function rejoinAndVisit(hub: PlacesHub): [SimulatedPlayer, string[]] {
		const rejoinedOwner = hub.rejoinUser(101);
		hub.runAsPlayer(rejoinedOwner, "Places.visit(player)");
		return [rejoinedOwner, waitForEntryLog(hub)];
	}
	/** Starts a second server of the owner's copy, and returns a guest on it. */
	function joinSecondServer(hub: PlacesHub, { server }: SimulatedPlayer) {
		const guest = hub.universe.startServer(server!.placeId).join(200, { client: false });
		hub.advance(1);
		return guest;
	}

	it("does not save a copy during a DataStore outage after logging the phase Done", () => {
		const [hub, owner] = openPlace();
		const firstServer = owner.server!;
		owner.leave();
		hub.advance(1);
		const rejoinedOwner = hub.universe.startServer(firstServer.placeId).join(101, { client: false });
		hub.advance(1);
		expect(
			hub.runAsPlayer(rejoinedOwner, `${getBuildSource("Tower")} return getReason(Places.save(player))`),
		).to.equal("ok");
		const { placesSaved } = hub.universe.usage();
		hub.universe.setFaults({ dataStore: 1 });
		firstServer.shutdown();
		hub.advance(6);
		expect(hub.universe.usage().placesSaved).to.equal(placesSaved);
	});

	for (const options of [COPY_OPTIONS, "{ plot = {} }"]) {
		for (const playersLeave of ["before", "after"] as const) {
			it(`${options}: a restart keeps the edits made up to PlayerRemoving (players leave ${playersLeave})`, () => {
				const buildOnLeaveSource = `Showrunner.Places.onLeft:Connect(function(_, place) local plot = place.container ${getBuildSource("Last")} end)`;
				const [hub, owner] = openPlace(options, { switches: { playersLeave } }, buildOnLeaveSource);
				hub.runAsPlayer(owner, getBuildSource("Tower"));
				hub.universe.setCloudLatency(0.3, 2);
				owner.server!.restart();
				expectDeepEqual(waitForEntryLog(hub), ["Last Tower"]);
				hub.expectNoErrorsOrWarnings();
			});
		}

		it(`${options}: saves on a server that shuts down as soon as it is empty`, () => {
			const [hub, owner] = openPlace(options, { switches: { emptyServers: "close" } });
			hub.universe.setCloudLatency(2);
			hub.runAsPlayer(owner, `${getBuildSource("Tower")} Places.returnToLobby(player)`);
			while (owner.server === undefined) hub.advance(0.1);
			hub.runAsPlayer(owner, "Places.visit(player)");
			expectDeepEqual(waitForEntryLog(hub), ["Tower"]);
			hub.expectNoErrorsOrWarnings();
		});
	}

	it("admits an owner to their plot on a second server while guests keep the first running", () => {
		const [hub, owner] = openPlace(`{ plot = {}, defaultAccess = "Everyone" }`);
		const firstServer = owner.server!;
		firstServer.join(200, { client: false });
		hub.runAsPlayer(owner, getBuildSource("Tower"));
		owner.leave();
		const movedOwner = hub.universe
			.launchServer(1, { privateServerId: firstServer.privateServerId })
			.join(101, { client: false });
		expectDeepEqual(waitForEntryLog(hub), ["Tower"]);
		hub.runAsPlayer(movedOwner, getBuildSource("Bridge"));
		movedOwner.leave();
		firstServer.join(101, { client: false });
		expectDeepEqual(waitForEntryLog(hub), ["Bridge Tower"]);
	});

	it("redirects the owner, the guests and later guests from a server that started before the last save", () => {
		const [hub, owner] = openPlace();
		const guest = joinSecondServer(hub, owner);
		const staleServer = guest.server!;
		hub.runAsPlayer(owner, `${getBuildSource("Tower")} Places.save(player)`);
		owner.server!.shutdown();
		hub.advance(2);
		const [rejoinedOwner, entryLog] = rejoinAndVisit(hub);
		const follower = staleServer.join(201, { client: false });
		hub.advance(6);
		expectDeepEqual(
			[entryLog, guest.server === rejoinedOwner.server, follower.server === rejoinedOwner.server],
			[["Tower"], true, true],
		);
		const { placesSaved } = hub.universe.usage();
		staleServer.shutdown();
		hub.advance(2);
		expect(hub.universe.usage().placesSaved).to.equal(placesSaved);
		hub.expectNoErrorsOrWarnings();
	});

	it("does not admit the owner again to a server whose place another server has since saved", () => {
		const [hub, owner] = openPlace();
		const firstServer = owner.server!;
		firstServer.join(200, { client: false });
		owner.leave();
		hub.advance(2);
		const movedOwner = hub.universe.startServer(firstServer.placeId).join(101, { client: false });
		waitForEntryLog(hub);
		hub.runAsPlayer(movedOwner, getBuildSource("Tower"));
		movedOwner.leave();
		firstServer.join(101, { client: false });
		expectDeepEqual(waitForEntryLog(hub), ["Tower"]);
	});

	it("saves during a DataStore outage, and protects that save from a stale server after a crash", () => {
		const [hub, owner] = openPlace();
		joinSecondServer(hub, owner);
		hub.universe.setFaults({ dataStore: 1 });
		expect(hub.runAsPlayer(owner, `${getBuildSource("Tower")} return getReason(Places.save(player))`)).to.equal(
			"ok",
		);
		hub.advance(15);
		owner.server!.crash();
		hub.universe.setFaults({});
		expectDeepEqual(rejoinAndVisit(hub)[1], ["Tower"]);
		expect(hub.universe.warnings.size()).to.equal(1);
		expectContains(hub.universe.warnings[0], "9000000001", "InternalServerError");
	});

	it("autosaves a copy every minute, and warns once if that fails", () => {
		const [hub, owner] = openPlace();
		hub.runAsPlayer(owner, getBuildSource("Tower"));
		hub.advance(60);
		owner.server!.place.allowsSaving = false;
		hub.advance(125);
		expectDeepEqual([hub.universe.usage().placesSaved, hub.universe.warnings.size()], [1, 1]);
		expectContains(hub.universe.warnings[0], "place 9000000001", "HTTP 403", "Save Place API");
		owner.server!.crash();
		expectDeepEqual(rejoinAndVisit(hub)[1], ["Tower"]);
	});

	it("admits the owner to a copy that its creator has reverted to an older version", () => {
		const [hub, owner] = openPlace();
		const { place } = owner.server!;
		const { services, getModels } = place;
		hub.runAsPlayer(owner, getBuildSource("Tower"));
		owner.server!.shutdown();
		hub.advance(62);
		[place.services, place.getModels] = [services, getModels];
		const [rejoinedOwner, entryLog] = rejoinAndVisit(hub);
		expectDeepEqual(
			[entryLog, hub.runAsPlayer(rejoinedOwner, "return getReason(Places.save(player))")],
			[[""], "ok"],
		);
	});
};
