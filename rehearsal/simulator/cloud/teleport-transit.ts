// One player's teleport after the call has returned: it fails, stalls, or moves the player to the target server.
import { Enums } from "../datatypes/enums";
import type { SimulatedPlayer } from "../api/types";
import { pack } from "../host/varargs";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import { getReplicator } from "../network/replicator";
import type { Node } from "../object-model";
import { Cloud, getCloud } from "./cloud";
import { Fleet, getFleet, ServerSlot } from "./fleet";
import type { TeleportFault } from "./teleport-faults";
import type { RoutingFields } from "./teleport-routing";

type TeleportFailure = Exclude<TeleportFault, "Stall" | "Held"> | "IsTeleporting";

/** The data that all players of one teleport call share. */
export interface TeleportRoute {
	placeId: number;
	/** The destination, or the reason why there is none. */
	target: ServerSlot | TeleportFailure;
	/** The routing fields of the options that TeleportInitFailed passes. */
	retryRouting: RoutingFields;
	data: unknown;
	getJoinData: () => object;
}

// Roblox does not document these durations.
const DEPARTURE_SECONDS_RANGE = [0.5, 1.5] as const;
const TRANSIT_SECONDS_RANGE = [1, 3] as const;
/** During a stall, another teleport of the same player fails with IsTeleporting. */
const STALL_SECONDS_RANGE = [10, 30] as const;
/** An open menu delays a teleport by up to five minutes. */
const HOLD_SECONDS_RANGE = [60, 300] as const;
const STALL_PROBABILITY = 0.25;

export function createTeleportOptionsState(): { data?: unknown } {
	return {};
}

function createTeleportState(): { busyUntil: number } {
	return { busyUntil: 0 };
}

function sampleRange(cloud: Cloud, [min, max]: readonly [number, number]): number {
	return cloud.random.NextNumber(min, max);
}

function runOnServerAndClient(player: Node, callback: (player: Node) => void): void {
	callback(player);
	getReplicator(player.world).findLink(player)?.updateReplica(player, callback);
}

function fireTeleportState(player: Node, state: "RequestedFromServer" | "Started" | "Failed", placeId: number): void {
	runOnServerAndClient(player, (node) => node.fireEvent("OnTeleport", pack(Enums.TeleportState[state], placeId, "")));
}

function fireTeleportFailed(
	player: Node,
	failure: TeleportFailure,
	{ placeId, retryRouting, data }: TeleportRoute,
): void {
	fireTeleportState(player, "Failed", placeId);
	runOnServerAndClient(player, (node) => {
		const options = createNode(node.world, "TeleportOptions");
		options.getState(createTeleportOptionsState).data = data;
		for (const [name, value] of pairs(retryRouting)) options.values.set(name, value);
		const [result, message] = [Enums.TeleportResult[failure], `Teleport failed: ${failure}`];
		node.world
			.getService("TeleportService")
			.fireEvent("TeleportInitFailed", pack(toInstance(node), result, message, placeId, toInstance(options)));
	});
}

/** The other half of the fault probability applies to the call itself: see `awaitAcceptance`. */
function sampleFault(cloud: Cloud): TeleportFault | undefined {
	if (!cloud.sampleEvent(cloud.faults.teleport / 2)) return undefined;
	return cloud.sampleEvent(STALL_PROBABILITY) ? "Stall" : "Failure";
}

/** Removes the player from their server, and schedules their arrival at `slot`, where a seat must be reserved. */
export function startTransit(
	fleet: Fleet,
	simulatedPlayer: SimulatedPlayer,
	slot: ServerSlot,
	route?: TeleportRoute,
): void {
	const { cloud } = fleet;
	const { context } = cloud;
	simulatedPlayer.leave();
	simulatedPlayer.isInTransit = true;
	context.timers.add(
		context.time + (simulatedPlayer.transitSeconds ?? sampleRange(cloud, TRANSIT_SECONDS_RANGE)),
		() => {
			if (!simulatedPlayer.isInTransit) {
				slot.incomingCount--;
				return;
			}
			simulatedPlayer.isInTransit = false;
			const server = fleet.claimSeat(slot);
			if (server?.players.every(({ userId }) => userId !== simulatedPlayer.userId) === true)
				simulatedPlayer.enterServer(server, route?.getJoinData(), { data: route?.data });
		},
	);
}

function isOnSourceServer(simulatedPlayer: SimulatedPlayer, player: Node): boolean {
	return simulatedPlayer.instance === toInstance(player) && simulatedPlayer.server !== undefined;
}

function scheduleDeparture(
	simulatedPlayer: SimulatedPlayer,
	player: Node,
	slot: ServerSlot,
	route: TeleportRoute,
): void {
	const cloud = getCloud(player.world);
	const { context } = cloud;
	slot.incomingCount++;
	player.getState(createTeleportState).busyUntil = math.huge;
	fireTeleportState(player, "Started", route.placeId);
	context.timers.add(context.time + sampleRange(cloud, DEPARTURE_SECONDS_RANGE), () => {
		if (isOnSourceServer(simulatedPlayer, player))
			startTransit(getFleet(player.world), simulatedPlayer, slot, route);
		else slot.incomingCount--;
	});
}

export function startTeleport(simulatedPlayer: SimulatedPlayer, player: Node, route: TeleportRoute): void {
	const { world } = player;
	const cloud = getCloud(world);
	const teleportState = player.getState(createTeleportState);
	const { target } = route;
	const scheduleFailure = (failure: TeleportFailure): void =>
		world.scheduler.runAfter(sampleRange(cloud, DEPARTURE_SECONDS_RANGE), () => {
			if (player.isInGame) fireTeleportFailed(player, failure, route);
		});

	fireTeleportState(player, "RequestedFromServer", route.placeId);
	if (world.context.time < teleportState.busyUntil) return scheduleFailure("IsTeleporting");
	if (typeIs(target, "string")) return scheduleFailure(target);
	const fault = simulatedPlayer.teleportFaults.shift() ?? sampleFault(cloud);
	const routeToServer = (): void => {
		const fleet = getFleet(world);
		const slot = fleet.resolveSlot(target, simulatedPlayer.options.matchmakingType ?? "Default");
		if (!fleet.purchasedServers.isAllowed(slot.privateServerId, simulatedPlayer.userId))
			scheduleFailure("Unauthorized");
		else if (fleet.countFreeSeats(slot) < 1) scheduleFailure("GameFull");
		else scheduleDeparture(simulatedPlayer, player, slot, route);
	};
	if (fault === "Held" || (fault === "Stall" && world.context.switches.stalledTeleports === "late")) {
		teleportState.busyUntil = math.huge;
		world.scheduler.runAfter(sampleRange(cloud, HOLD_SECONDS_RANGE), () => {
			teleportState.busyUntil = 0;
			if (isOnSourceServer(simulatedPlayer, player)) routeToServer();
		});
	} else if (fault === "Stall") {
		teleportState.busyUntil = world.context.time + sampleRange(cloud, STALL_SECONDS_RANGE);
	} else if (fault !== undefined) {
		scheduleFailure(fault);
	} else {
		routeToServer();
	}
}
