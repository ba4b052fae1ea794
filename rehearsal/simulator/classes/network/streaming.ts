// The instance streaming members of Player and Model.
import { checkType } from "../../datatypes/define";
import { registerBehaviour } from "../../instances/behaviour";
import { checkNodeArgument, toInstances } from "../../instances/proxy";
import type { ClientLink } from "../../network/client-link";
import { getReplicator, getUplink } from "../../network/replicator";
import { createPersistentPlayers } from "../../network/streaming-units";
import type { Node } from "../../object-model";
import { requireSide } from "../core/data-model";

function findPlayerLink(player: Node): ClientLink | undefined {
	const { world } = player;
	if (world.side === "server") return getReplicator(world).findLink(player);
	return player === world.localPlayer ? getUplink(world).link : undefined;
}

/** Returns no value, whether the area has arrived, `timeout` has passed, or the engine has abandoned the request. */
function requestStream(player: Node, position: Vector3, timeout = 0): void {
	const { scheduler, side } = player.world;
	const link = findPlayerLink(player);
	const streamer = link?.streamer;
	checkType(position, "Vector3", "RequestStreamAroundAsync");
	scheduler.suspend((wake) => {
		if (link === undefined || streamer === undefined) return scheduler.runAfter(0, wake);
		if (timeout > 0) scheduler.runAfter(timeout, wake);
		if (side === "client")
			return link.toServerChannel.send(() =>
				streamer.requestArea(position, () => link.toClientChannel.send(wake)),
			);
		link.closeListeners.push(() => scheduler.runAfter(0, wake));
		streamer.requestArea(position, () => link.toClientChannel.send(() => link.toServerChannel.send(wake)));
	});
}

function setPersistent(model: Node, playerArgument: unknown, isPersistent: boolean): void {
	requireSide(model.world, "server", "AddPersistentPlayer");
	const player = checkNodeArgument(playerArgument, "Player");
	if (isPersistent) model.getState(createPersistentPlayers).add(player);
	else model.getState(createPersistentPlayers).delete(player);
	findPlayerLink(player)?.streamer?.markDirty(model);
}

registerBehaviour("Player", {
	methods: {
		RequestStreamAroundAsync: requestStream,
		AddReplicationFocus: (player, part) => {
			requireSide(player.world, "server", "AddReplicationFocus");
			findPlayerLink(player)?.streamer?.areas.extraFocusParts.add(checkNodeArgument(part, "BasePart"));
		},
		RemoveReplicationFocus: (player, part) => {
			requireSide(player.world, "server", "RemoveReplicationFocus");
			findPlayerLink(player)?.streamer?.areas.extraFocusParts.delete(checkNodeArgument(part, "BasePart"));
		},
	},
});

registerBehaviour("Model", {
	methods: {
		AddPersistentPlayer: (model, player) => setPersistent(model, player, true),
		RemovePersistentPlayer: (model, player) => setPersistent(model, player, false),
		GetPersistentPlayers: (model) =>
			toInstances([...model.getState(createPersistentPlayers)].sort((a, b) => a.id < b.id)),
	},
});
