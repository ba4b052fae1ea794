// Splits the players of a teleport into batches, and teleports each batch to one server.
import { getGroupKey } from "./data-providers";
import { GroupTeleport } from "./group-teleport";
import { findCommonOriginId } from "./purchased-servers";
import { getServerKey } from "./routing";
import type { Destination, TeleportOutcome, TeleportRefusal } from "../types";

export interface Batch {
	players: Player[];
	/** The purchased server to which the players return. If it rejects them, they go to a public server. */
	originServerId?: string;
}

/** The maximum number of players in one `TeleportAsync` call. */
export const MAX_BATCH_SIZE = 50;
const REJECTION_REASONS = new Set<TeleportRefusal>(["GameFull", "GameEnded", "GameNotFound", "Unauthorized"]);
/** A party is restored on the first server that a member reaches, which must be that of the admitted members. */
const FALLBACK_DELAY_SECONDS = 5;

function splitIntoGroups(players: Player[]): Player[][] {
	const groups = new Map<defined, Player[]>();
	const orderedGroups: Player[][] = [];
	for (const player of players) {
		const groupKey = getGroupKey(player);
		if ((groups.get(groupKey)?.size() ?? MAX_BATCH_SIZE) === MAX_BATCH_SIZE) {
			groups.set(groupKey, []);
			orderedGroups.push(groups.get(groupKey)!);
		}
		groups.get(groupKey)!.push(player);
	}
	return orderedGroups;
}

/** Players with the same group key stay in one batch, unless the group itself exceeds `MAX_BATCH_SIZE`. */
export function splitIntoBatches(players: Player[], destination: Destination): Batch[] {
	const mayReturn = getServerKey(destination) === undefined && destination.forcePublicServer !== true;
	const batches: Batch[] = [];
	for (const group of splitIntoGroups(players)) {
		const originServerId = mayReturn ? findCommonOriginId(group, destination.placeId) : undefined;
		const batch = batches.find(
			(other) => other.originServerId === originServerId && other.players.size() + group.size() <= MAX_BATCH_SIZE,
		);
		if (batch === undefined) batches.push({ players: group, originServerId });
		else for (const player of group) batch.players.push(player);
	}
	return batches;
}

/** Yields until `onOutcome` has been called for every player of the batch. */
export function teleportBatch(
	{ players, originServerId }: Batch,
	destination: Destination,
	data: unknown,
	onOutcome: (player: Player, outcome: TeleportOutcome) => void,
	mayBeNewPlace: boolean,
): void {
	if (originServerId === undefined)
		return new GroupTeleport(players, destination, data, onOutcome, mayBeNewPlace).run();
	const { placeId } = destination;
	const rejectedPlayers: Player[] = [];
	new GroupTeleport(players, { placeId, vipServerId: originServerId }, data, (player, outcome) => {
		if (!outcome.ok && REJECTION_REASONS.has(outcome.reason)) rejectedPlayers.push(player);
		else onOutcome(player, outcome);
	}).run();
	if (rejectedPlayers.isEmpty()) return;
	if (rejectedPlayers.size() < players.size()) task.wait(FALLBACK_DELAY_SECONDS);
	new GroupTeleport(rejectedPlayers, { placeId, forcePublicServer: true }, data, onOutcome).run();
}
