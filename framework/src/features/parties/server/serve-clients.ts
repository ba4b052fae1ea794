// Serves client requests, and pushes party and invite changes to each client that has made a request.
import { Players } from "@rbxts/services";

import { deferDetached, spawnDetached } from "../../../core/spawn-detached";
import { getRuntimeFolder } from "../../../core/folders";
import { REMOTES_FOLDER } from "../../../net/remotes";
import { events } from "../events";
import { onPlayerReady } from "./player-lifecycle";
import { isActivePlayer } from "./state";
import { partyRemote, StateUpdate, UPDATES_REMOTE_NAME } from "../remotes";
import { handlePartyRequest } from "./requests";
import { createClientState } from "./views";

const outdatedPlayers = new Set<Player>();
let updatesRemote: RemoteEvent | undefined;
let isFlushScheduled = false;

/** The revision of the last update, for each client that has made a successful request. */
const revisions = new Map<Player, number>();

function createUpdate(player: Player): StateUpdate {
	const revision = (revisions.get(player) ?? 0) + 1;
	revisions.set(player, revision);
	outdatedPlayers.delete(player);
	return { revision, state: createClientState(player) };
}

function flushUpdates(): void {
	isFlushScheduled = false;
	for (const player of [...outdatedPlayers])
		if (isActivePlayer(player)) updatesRemote!.FireClient(player, createUpdate(player));
	outdatedPlayers.clear();
}

/** Changes within one resumption cycle are merged into one update. */
function scheduleUpdate(player: Player | undefined): void {
	if (player === undefined || !revisions.has(player)) return;
	outdatedPlayers.add(player);
	if (isFlushScheduled) return;
	isFlushScheduled = true;
	deferDetached(flushUpdates);
}

export function serveClients(): void {
	if (updatesRemote !== undefined) return;
	updatesRemote = new Instance("RemoteEvent");
	updatesRemote.Name = UPDATES_REMOTE_NAME;
	updatesRemote.Parent = getRuntimeFolder(REMOTES_FOLDER);

	partyRemote.serve((player, request) => {
		const outcome = handlePartyRequest(player, request);
		return outcome.ok && isActivePlayer(player) ? { ...outcome, update: createUpdate(player) } : outcome;
	});
	spawnDetached(() => {
		// Without a listener, Roblox would queue every event that a client fires.
		updatesRemote!.OnServerEvent.Connect(() => {});
		onPlayerReady.Connect(scheduleUpdate);
		events.onMemberLeft.Connect((_, { player }) => scheduleUpdate(player));
		events.onInviteEnded.Connect((_, player) => scheduleUpdate(player));
		events.onChanged.Connect((party) => {
			for (const player of [...party.getPlayers(), ...party.getInvited()]) scheduleUpdate(player);
		});
		Players.PlayerRemoving.Connect((player) => revisions.delete(player));
	});
}
