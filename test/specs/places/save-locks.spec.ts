// The save locks of plots and copies exclude servers of earlier releases, and are excluded by them.
import { expectDeepEqual } from "../../support/assertions";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { PlacesHub } from "../../support/personal-places";

const CURRENT_MODEL = "build/Showrunner.rbxm";
const RELEASE_0_1_MODEL = "test/compatibility/Showrunner-ddb571b.rbxm";
const RELEASE_0_2_MODEL = "test/compatibility/Showrunner-06f78d0.rbxm";
const COPY_OPTIONS = `{ templatePlaceId = 2, defaultAccess = "Everyone" }`;
const LOG_ON_ENTRY = `Showrunner.Places.onEntered:Connect(function(player, place)
	if player.UserId == 101 then log(place.container:FindFirstChild("Tower") ~= nil) end end)`;
const BUILD_TOWER = `Instance.new("Folder", plot).Name = "Tower"`;

export = () => {
	/** Starts another server of the same place and reservation as `owner`'s, and joins the same user to it. */
	function joinSecondServer(hub: PlacesHub, { server }: SimulatedPlayer, model: string) {
		const { placeId, privateServerId } = server!;
		return hub.universe.launchServer(placeId, { privateServerId, models: [model] }).join(101, { client: false });
	}
	function takeEntryLog(hub: PlacesHub) {
		return hub.universe.servers.reduce(
			(lines, server) => [...lines, ...hub.getServerProbe(server).takeLog()],
			[] as string[],
		);
	}
	/** The hub runs the current build, and the owner's server runs `model`. */
	function openPlot(model: string) {
		const hub = new PlacesHub("{ plot = {} }", LOG_ON_ENTRY);
		hub.universe.setModels(1, () => [model]);
		const [owner] = hub.addPlayers(1);
		hub.visit(owner);
		expectDeepEqual(takeEntryLog(hub), ["false"]);
		return [hub, owner] as const;
	}

	for (const [description, holderModel, waiterModel] of [
		["a 0.1.0 server excludes a current one", RELEASE_0_1_MODEL, CURRENT_MODEL],
		["a 0.2.0 server excludes a current one", RELEASE_0_2_MODEL, CURRENT_MODEL],
		["a current server excludes another", CURRENT_MODEL, CURRENT_MODEL],
	]) {
		it(`plots: ${description} until it releases the lock`, () => {
			const [hub, owner] = openPlot(holderModel);
			joinSecondServer(hub, owner, waiterModel);
			hub.advance(40);
			expectDeepEqual(takeEntryLog(hub), []);
			hub.runAsPlayer(owner, BUILD_TOWER);
			owner.server!.shutdown();
			hub.advance(40);
			expectDeepEqual(takeEntryLog(hub), ["true"]);
		});
	}

	it("plots: a 0.2.0 server neither loads nor overwrites a plot of a current one", () => {
		const [hub, owner] = openPlot(CURRENT_MODEL);
		const oldOwner = joinSecondServer(hub, owner, RELEASE_0_2_MODEL);
		hub.runAsPlayer(owner, BUILD_TOWER);
		owner.server!.shutdown();
		hub.advance(10);
		expectDeepEqual([takeEntryLog(hub), oldOwner.server === hub.server.machine], [[], true]);
		for (const server of hub.universe.servers) if (server !== hub.server.machine) server.shutdown();
		expect(hub.getChildNames(hub.enterPlace(oldOwner))).to.equal("Tower");
	});

	for (const [release, oldModel] of [
		["0.1.0", RELEASE_0_1_MODEL],
		["0.2.0", RELEASE_0_2_MODEL],
	]) {
		/** Returns a hub whose owner has a copy, with no running server. */
		const createCopy = () => {
			const hub = new PlacesHub(COPY_OPTIONS, LOG_ON_ENTRY);
			const [owner] = hub.addPlayers(1);
			hub.visit(owner);
			const { placeId } = owner.server!;
			owner.server!.crash();
			takeEntryLog(hub);
			return [hub, placeId] as const;
		};

		it(`copies: protects the save of a ${release} server from a current server that started before it`, () => {
			const [hub, placeId] = createCopy();
			const staleServer = hub.universe.startServer(placeId);
			staleServer.join(200, { client: false });
			const oldServer = hub.universe.startServer(placeId, { models: [oldModel] });
			const owner = oldServer.join(101, { client: false });
			hub.advance(12);
			expectDeepEqual(takeEntryLog(hub), ["false"]);
			hub.runAsPlayer(owner, BUILD_TOWER);
			oldServer.shutdown();
			hub.advance(15);
			staleServer.join(101, { client: false });
			hub.advance(30);
			expectDeepEqual(takeEntryLog(hub), ["true"]);
		});

		it(`copies: stops a ${release} server from saving after the owner has joined a current one`, () => {
			const [hub, placeId] = createCopy();
			const oldServer = hub.universe.startServer(placeId, { models: [oldModel] });
			oldServer.join(200, { client: false });
			const firstOwner = oldServer.join(101, { client: false });
			hub.advance(12);
			firstOwner.leave();
			hub.advance(12);
			const owner = hub.universe.startServer(placeId).join(101, { client: false });
			hub.advance(20);
			expect(hub.runAsPlayer(owner, `${BUILD_TOWER} return Places.save(player).ok`)).to.equal(true);
			const { placesSaved } = hub.universe.usage();
			oldServer.shutdown();
			hub.advance(10);
			expect(hub.universe.usage().placesSaved).to.equal(placesSaved);
		});
	}
};
