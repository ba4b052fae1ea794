// Several servers of one place with the built model.
import type { PlaceSetup, Probe, TestPlace } from "./probe";
import type { Server } from "../../rehearsal/simulator/api/types";
import { openScenes } from "./scenes";

/** Starts `source` on each of `count` servers, and advances one second so that their subscriptions open. */
export function openServers(count: number, source: string, setup?: PlaceSetup): [TestPlace, Array<Probe<Server>>] {
	const place = openScenes({}, setup);
	const servers = [place.server];
	while (servers.size() < count) servers.push(place.startServer());
	for (const server of servers) server.start(source);
	place.advance(1);
	return [place, servers];
}
