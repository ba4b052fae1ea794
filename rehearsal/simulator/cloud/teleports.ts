// TeleportService, with its options and results.
import { requireSide } from "../classes/core/data-model";
import { createPlayerState } from "../classes/players/players";
import { checkType, getTypeName } from "../datatypes/define";
import { throwError } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance, checkNodeArgument } from "../instances/proxy";
import { createNode } from "../instances/tree";
import { getUplink } from "../network/replicator";
import { callCloud, getCloud } from "./cloud";
import type { Node, World } from "../object-model";
import { Fleet, getFleet } from "./fleet";
import { createTeleportOptionsState, startTeleport, TeleportRoute } from "./teleport-transit";
import { copyStoredValue } from "./stored-values";
import { toTeleportData } from "./teleport-data";
import { findTarget, readRoutingFields, RoutingFields } from "./teleport-routing";

const MAX_GROUP_SIZE = 50;
const SERVER_ERROR_MESSAGE = "HTTP 500 (Internal Server Error)";

export function requireLiveServer({ world }: Node, memberName: string): Fleet {
	requireSide(world, "server", memberName);
	if (world.isStudio) throwError(`${memberName} failed: HTTP 403 (Forbidden). Studio supports only TeleportAsync.`);
	return getFleet(world);
}

function reserveServer(node: Node, placeId: number): LuaTuple<[string, string]> {
	const fleet = requireLiveServer(node, "ReserveServerAsync");
	checkType(placeId, "number", "place id");
	const [accessCode, privateServerId] = callCloud(node.world, "teleport", SERVER_ERROR_MESSAGE, () =>
		fleet.universe.findPlace(placeId) === undefined
			? throwError("HTTP 403 (Forbidden)")
			: fleet.reserveServer(placeId),
	);
	return $tuple(accessCode, privateServerId);
}

export function checkPlayerGroup(players: unknown): Node[] {
	if (getTypeName(players) !== "table") throwError("Unable to cast value to Objects");
	const group = (players as defined[]).map((player) => checkNodeArgument(player, "Player"));
	if (group.isEmpty()) throwError("Invalid list of players for teleport.");
	if (group.size() > MAX_GROUP_SIZE) throwError(`Cannot teleport more than ${MAX_GROUP_SIZE} players at once.`);
	return group;
}

export interface TeleportRequest {
	placeId: number;
	group: Node[];
	routing?: RoutingFields;
	data?: unknown;
	/** The join data of a client-initiated teleport has neither the source place nor the teleport data. */
	isFromClient?: boolean;
}

export function checkPlaceId(placeId: unknown): number {
	const id = checkType(placeId, "number", "place id");
	return id >= 0 ? id : throwError("Invalid place id for teleport.");
}

/** Starts the teleport of each player in `request.group`, after the cloud has accepted the request. */
export function dispatchTeleport(world: World, request: TeleportRequest): TeleportRoute {
	const { placeId, group, data } = request;
	const fleet = getFleet(world);
	const sourceServer = fleet.universe.servers.find((server) => server.world === world)!;
	const players = group.mapFiltered((player) =>
		sourceServer.players.find(({ instance }) => instance === toInstance(player)),
	);
	const routing =
		request.routing?.ShouldReserveServer === true
			? { ReservedServerAccessCode: fleet.reserveServer(placeId)[0] }
			: (request.routing ?? {});
	const target = findTarget(fleet, sourceServer, placeId, players, routing);
	const isGroupOnPublicServer = group.size() > 1 && !typeIs(target, "string") && target.privateServerId === "";
	const userIds = group.map((player) => player.readProperty<number>("UserId"));
	const route: TeleportRoute = {
		placeId,
		target,
		retryRouting: isGroupOnPublicServer ? { ServerInstanceId: target.jobId } : routing,
		data,
		getJoinData: () =>
			request.isFromClient === true
				? {}
				: {
						SourceGameId: world.root.readProperty("GameId"),
						SourcePlaceId: sourceServer.placeId,
						Members: userIds.size() > 1 ? [...userIds] : undefined,
						TeleportData: copyStoredValue(data),
					},
	};
	for (const player of players) startTeleport(player, checkNodeArgument(player.instance, "Player"), route);
	return route;
}

/** Yields for the call's latency, then throws with half of the fault probability. `sampleFault` applies the other half. */
export function awaitAcceptance(world: World): void {
	const cloud = getCloud(world);
	world.scheduler.sleep(cloud.sampleLatency());
	const probability = cloud.faults.teleport;
	if (cloud.sampleEvent(probability < 1 ? probability / 2 : 1)) throwError(SERVER_ERROR_MESSAGE);
}

function teleportGroup(node: Node, placeId: number, players: unknown, rawOptions?: unknown): Instance {
	const { world } = node;
	requireSide(world, "server", "TeleportAsync");
	if (world.studioAccess === "unpublished")
		throwError(
			"TeleportAsync failed: HTTP 403 (Forbidden). Studio can teleport only within an experience, and this place is in none.",
		);
	const fleet = getFleet(world);
	const options = rawOptions === undefined ? undefined : checkNodeArgument(rawOptions, "TeleportOptions");
	const request = {
		placeId: checkPlaceId(placeId),
		group: checkPlayerGroup(players),
		routing: readRoutingFields(options),
		data: options?.getState(createTeleportOptionsState).data,
	};
	awaitAcceptance(world);
	const { retryRouting } = dispatchTeleport(world, request);
	if (options === undefined) return undefined!;
	const accessCode = retryRouting.ReservedServerAccessCode ?? "";
	const privateServerId =
		retryRouting.ReservedServerId ??
		retryRouting.VipServerId ??
		fleet.reservations.get(accessCode)?.privateServerId;
	const result = createNode(world, "TeleportAsyncResult");
	result.values.set("ReservedServerAccessCode", accessCode).set("PrivateServerId", privateServerId ?? "");
	return toInstance(result);
}

function locatePlayer(node: Node, userId: number): LuaTuple<[boolean, string, number, string]> {
	const { universe } = requireLiveServer(node, "GetPlayerPlaceInstanceAsync");
	const { world, placeId, jobId } = callCloud(
		node.world,
		"web",
		SERVER_ERROR_MESSAGE,
		() =>
			universe.servers.find(({ players }) => players.some((player) => player.userId === userId)) ??
			throwError("HTTP 400 (Bad Request): the user is not online"),
	);
	return $tuple(world === node.world, "", placeId, jobId);
}

registerBehaviour("TeleportService", {
	methods: {
		TeleportAsync: teleportGroup,
		ReserveServer: reserveServer,
		ReserveServerAsync: reserveServer,
		GetPlayerPlaceInstanceAsync: locatePlayer,
		GetLocalPlayerTeleportData: ({ world }) => {
			requireSide(world, "client", "GetLocalPlayerTeleportData");
			return copyStoredValue(getUplink(world).link!.player.getState(createPlayerState).teleportArrival?.data);
		},
	},
	inert: ["SetTeleportGui", "GetArrivingTeleportGui"],
	events: ["TeleportInitFailed", "LocalPlayerArrivedFromTeleport"],
});

registerBehaviour("TeleportOptions", {
	properties: { ForcePublicServer: { default: false } },
	methods: {
		GetTeleportData: (node) => copyStoredValue(node.getState(createTeleportOptionsState).data),
		SetTeleportData: (node, data) => {
			node.getState(createTeleportOptionsState).data = toTeleportData(node.world, data);
		},
	},
});

registerBehaviour("Player", { events: ["OnTeleport"] });
