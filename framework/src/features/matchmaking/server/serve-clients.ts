// The server handlers of matchmaking's remotes.
import { cancelRemote, heldMatchRemote, queueInfoRemote, joinRemote, readyRemote, rejoinRemote } from "../remotes";
import { joinWithParty } from "./hub/party-link";
import { readQueueInfo } from "./hub/queue-info";
import { cancelTicket, findQueueFuzzy } from "./hub/queues";
import { setReady } from "./hub/ready-check";
import { findHeldMatch, rejoinMatch } from "./hub/rejoin";

let isServing = false;

export function serveClients(): void {
	if (isServing) return;
	isServing = true;
	joinRemote.serve((player, { queue: name, map, role }) => {
		const queue = findQueueFuzzy(name);
		if (queue === undefined) return { ok: false, reason: "UnknownQueue" };
		const { clientsMayJoin = false } = queue.settings;
		if (!(typeIs(clientsMayJoin, "function") ? clientsMayJoin(player) : clientsMayJoin))
			return { ok: false, reason: "NotAllowed" };
		const describePlayer = (member: Player): { role?: string } => ({ role: member === player ? role : undefined });
		const outcome = joinWithParty(queue, player, { map, describePlayer });
		return outcome.ok ? { ok: true } : outcome;
	});
	cancelRemote.serve(cancelTicket);
	readyRemote.serve(setReady);
	heldMatchRemote.serve(findHeldMatch);
	rejoinRemote.serve(rejoinMatch);
	queueInfoRemote.serve((_, name) => {
		const queue = findQueueFuzzy(name);
		const outcome = queue && readQueueInfo(queue);
		return outcome?.ok ? outcome : { ok: false, reason: outcome?.reason ?? "UnknownQueue" };
	});
}
