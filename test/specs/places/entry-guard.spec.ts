// The client of a player without access does not receive a personal place.
import type { Server, SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { expectDeepEqual } from "../../support/assertions";
import { PlacesHub } from "../../support/personal-places";

const BUILD_SECRET = `Instance.new("Folder", plot).Name = "Secret" Places.save(player)`;

/** Returns whether the player's client has the place's contents in any frame within `seconds`. */
function receivesPlace(hub: PlacesHub, player: SimulatedPlayer, seconds = 3): boolean {
	for (const _ of $range(1, seconds * 60)) {
		if (player.game?.GetService("Workspace").FindFirstChild("Secret", true) !== undefined) return true;
		hub.advance(1 / 60);
	}
	return false;
}

function startSameServer(hub: PlacesHub, { placeId, privateServerId }: Server): Server {
	return hub.universe.launchServer(placeId, { privateServerId });
}

export = () => {
	for (const [backend, backendOption] of [
		["copies", "templatePlaceId = 2"],
		["plots", "plot = {}"],
	]) {
		function openPlace(access = "Nobody") {
			const hub = new PlacesHub(`{ ${backendOption} }`);
			hub.universe.setFriends(101, 102);
			const owner = hub.enterPlace(hub.addPlayers(1)[0]);
			hub.runAsPlayer(owner, `Places.setAccess(player, "${access}") ${BUILD_SECRET}`);
			return [hub, owner, owner.server!] as const;
		}

		it(`${backend}: disconnects a stranger from a loaded place, even during an outage, and admits a friend`, () => {
			const [hub, , server] = openPlace("Friends");
			expect(receivesPlace(hub, server.join(102))).to.equal(true);
			expect(receivesPlace(hub, server.join(200), 1)).to.equal(false);
			hub.universe.setFaults({ dataStore: 1, web: 1 });
			expect(receivesPlace(hub, server.join(201), 1)).to.equal(false);
			expectDeepEqual(
				server.players.map(({ userId }) => userId),
				[101, 102],
			);
		});

		for (const faults of [{}, { dataStore: 1 }])
			it(`${backend}: withholds the place from a stranger who starts its server (outage: ${faults.dataStore === 1})`, () => {
				const [hub, , server] = openPlace();
				server.shutdown();
				hub.advance(10);
				hub.universe.setFaults(faults);
				const newServer = startSameServer(hub, server);
				const [stranger, owner] = [newServer.join(200), newServer.join(101, { client: false })];
				expect(receivesPlace(hub, stranger, 2)).to.equal(false);
				hub.universe.setFaults({});
				expect(receivesPlace(hub, stranger, 12)).to.equal(false);
				expectDeepEqual(
					[stranger.server === newServer, hub.runAsPlayer(owner, "return plot.Secret.Name")],
					[false, "Secret"],
				);
			});

		it(`${backend}: withholds the place from a guest whose access is revoked during their teleport`, () => {
			const [hub, owner] = openPlace("Everyone");
			const guest = hub.server.machine.join(200);
			hub.getServerProbe(guest.server).start("Showrunner.Places.visit(getPlayer(200), 101)");
			while (!guest.isInTransit) hub.advance(1 / 60);
			hub.runAsPlayer(owner, `Places.setAccess(player, "Nobody")`);
			expectDeepEqual([receivesPlace(hub, guest, 5), guest.server === owner.server], [false, false]);
		});

		it(`${backend}: applies a change of access that the owner makes on another server`, () => {
			const [hub, owner, server] = openPlace();
			hub.runAsPlayer(owner, "Places.returnToLobby(player)");
			hub.advance(4);
			hub.runAsPlayer(owner, `Places.setAccess(player, "Everyone")`);
			const guest = hub.rejoinUser(200);
			expectDeepEqual([hub.visit(guest, 101), guest.server === server], ["ok", true]);
			hub.runAsPlayer(owner, `Places.setAccess(player, "Nobody")`);
			hub.advance(20);
			expect(guest.server === hub.server.machine).to.equal(true);
			hub.expectNoErrorsOrWarnings();
		});

		it(`${backend}: kicks a guest without access whose teleport stalls`, () => {
			const [hub, owner, server] = openPlace("Everyone");
			const guest = server.join(200, { client: false });
			hub.advance(1);
			guest.failTeleports(["Stall"]);
			hub.runAsPlayer(owner, `Places.setAccess(player, "Nobody") task.wait(11)`);
			expect(server.players.size()).to.equal(1);
		});
	}
};
