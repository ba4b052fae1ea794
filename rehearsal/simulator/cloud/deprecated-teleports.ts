// The deprecated teleport methods, which published modules still call. Only TeleportPartyAsync yields. Spawn names and
// loading screens are ignored.
import { checkType } from "../datatypes/define";
import { throwError } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { checkNodeArgument } from "../instances/proxy";
import { getUplink } from "../network/replicator";
import { getCloud } from "./cloud";
import type { Node, World } from "../object-model";
import {
	awaitAcceptance,
	checkPlaceId,
	checkPlayerGroup,
	dispatchTeleport,
	requireLiveServer,
	TeleportRequest,
} from "./teleports";
import { toTeleportData } from "./teleport-data";

function scheduleDispatch(server: World, request: TeleportRequest): void {
	server.scheduler.runAfter(getCloud(server).sampleLatency(), () => dispatchTeleport(server, request));
}

/** A client can also call this, for its local player only. */
function teleportPlayer(
	node: Node,
	memberName: string,
	placeId: unknown,
	player: unknown,
	data: unknown,
	jobId?: string,
): void {
	const { world } = node;
	const request = {
		placeId: checkPlaceId(placeId),
		routing: { ServerInstanceId: jobId },
		data: toTeleportData(world, data),
	};
	if (world.side === "server") {
		requireLiveServer(node, memberName);
		return scheduleDispatch(world, { ...request, group: [checkNodeArgument(player, "Player")] });
	}
	if (world.isStudio) throwError(`${memberName} failed: Studio supports only TeleportAsync.`);
	if (player !== undefined && checkNodeArgument(player, "Player") !== world.localPlayer)
		throwError(`${memberName} on a client can only teleport the local player`);
	const link = getUplink(world).link!;
	link.toServerChannel.send(() =>
		scheduleDispatch(link.player.world, { ...request, group: [link.player], isFromClient: true }),
	);
}

registerBehaviour("TeleportService", {
	methods: {
		Teleport: (node, placeId, player, data) => teleportPlayer(node, "Teleport", placeId, player, data),
		TeleportToSpawnByName: (node, placeId, _spawnName, player, data) =>
			teleportPlayer(node, "TeleportToSpawnByName", placeId, player, data),
		TeleportToPlaceInstance: (node, placeId, jobId, player, _spawnName, data) =>
			teleportPlayer(
				node,
				"TeleportToPlaceInstance",
				placeId,
				player,
				data,
				checkType(jobId, "string", "instance id"),
			),
		TeleportToPrivateServer: (node, placeId, accessCode, players, _spawnName, data) => {
			requireLiveServer(node, "TeleportToPrivateServer");
			if (checkType(accessCode, "string", "access code") === "")
				throwError("Invalid reserved server access code.");
			const group = checkPlayerGroup(players);
			scheduleDispatch(node.world, {
				placeId: checkPlaceId(placeId),
				routing: { ReservedServerAccessCode: accessCode },
				group,
				data: toTeleportData(node.world, data),
			});
		},
		TeleportPartyAsync: (node, placeId, players, data) => {
			requireLiveServer(node, "TeleportPartyAsync");
			const request = {
				placeId: checkPlaceId(placeId),
				group: checkPlayerGroup(players),
				data: toTeleportData(node.world, data),
			};
			awaitAcceptance(node.world);
			const { target } = dispatchTeleport(node.world, request);
			return typeIs(target, "string") ? "" : target.jobId;
		},
	},
});
