// The routing fields of TeleportOptions, and the server that they select.
import type { Server, SimulatedPlayer } from "../api/types";
import { throwError } from "../host/errors";
import type { Node } from "../object-model";
import type { Fleet, ServerSlot } from "./fleet";

/** The properties of TeleportOptions that differ from their defaults. At most one is set. */
export interface RoutingFields {
	ReservedServerId?: string;
	VipServerId?: string;
	ReservedServerAccessCode?: string;
	ShouldReserveServer?: boolean;
	ServerInstanceId?: string;
	ForcePublicServer?: boolean;
}

const ROUTING_FIELD_NAMES = [
	"ReservedServerId",
	"VipServerId",
	"ReservedServerAccessCode",
	"ShouldReserveServer",
	"ServerInstanceId",
	"ForcePublicServer",
] as const;

/** Throws if `options` has more than one routing field set. */
export function readRoutingFields(options: Node | undefined): RoutingFields {
	const fields = new Map<string, unknown>();
	for (const name of ROUTING_FIELD_NAMES) {
		const value = options?.readProperty(name) ?? false;
		if (value !== "" && value !== false) fields.set(name, value);
	}
	if (fields.size() > 1) throwError("Incompatible Parameters");
	return fields as RoutingFields;
}

/** Returns the purchased server on which `player` joined the experience, unless it would reject them. */
function inferPurchasedServer(fleet: Fleet, placeId: number, { userId }: SimulatedPlayer): ServerSlot | undefined {
	const id = fleet.purchasedServers.findJoinedServerId(userId);
	if (id === undefined || !fleet.purchasedServers.isAllowed(id, userId)) return undefined;
	const slot = fleet.findPrivate(placeId, id);
	return fleet.countFreeSeats(slot) >= 1 ? slot : undefined;
}

/** Returns the destination of `players`, or the reason why there is none. */
export function findTarget(
	fleet: Fleet,
	sourceServer: Server,
	placeId: number,
	players: SimulatedPlayer[],
	routing: RoutingFields,
): ServerSlot | "GameNotFound" | "Unauthorized" {
	const place = fleet.universe.findPlace(placeId);
	if (place === undefined || sourceServer.world.context.time < (place.opensAt ?? 0)) return "GameNotFound";
	const { ReservedServerId: reservedServerId, VipServerId: vipServerId } = routing;
	if (routing.ServerInstanceId !== undefined) return fleet.findById(placeId, routing.ServerInstanceId);
	if (reservedServerId !== undefined)
		return fleet.purchasedServers.has(reservedServerId)
			? "Unauthorized"
			: fleet.findPrivate(placeId, reservedServerId);
	if (vipServerId !== undefined)
		return fleet.purchasedServers.has(vipServerId) ? fleet.findPrivate(placeId, vipServerId) : "GameNotFound";
	if (routing.ReservedServerAccessCode !== undefined) {
		const reservation = fleet.reservations.get(routing.ReservedServerAccessCode);
		return reservation?.placeId === placeId
			? fleet.findPrivate(placeId, reservation.privateServerId)
			: "Unauthorized";
	}
	const mayInfer = players.size() === 1 && routing.ForcePublicServer !== true;
	return (
		(mayInfer ? inferPurchasedServer(fleet, placeId, players[0]) : undefined) ??
		fleet.findPublic(placeId, players.size(), sourceServer)
	);
}
