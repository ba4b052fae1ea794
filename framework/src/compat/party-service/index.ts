// The API of the community module PartyService, on Parties, Teleports and Messaging.
import { Parties, Party, PlayerOrId } from "../../features/parties";
import { ensurePartiesStarted, runAtomically, MAX_PARTY_SIZE } from "../../features/parties/internal";
import { formatValue, throwInvalidArgument, throwUsageError } from "../../core/errors";
import { createSignal } from "../../core/signal";
import { Teleports } from "../../features/teleports";
import {
	checkPlayers,
	checkSendOptions,
	createReservedServer,
	parseAccessCode,
	readRoutingOptions,
} from "../../features/teleports/internal";
import { createRelayedSignal } from "../signals";
import { logTeleportFailures } from "../teleport-failures";
import { applyFieldAssignments } from "./field-sync";
import { isPartOfSplitMatch, resolveReservedServerId } from "./match-reservation";
import { ServiceMessaging } from "./messaging";
import { findPlayer, ServiceParty, getServiceParty } from "./party";
import { findQueueName, getQueue, Queue, QueueConfig, queues } from "./queue";
import { Settings } from "./settings";

type Travellers = Player | ServiceParty | Array<Player | ServiceParty>;
type Loaded = [player: Player, teleportData: unknown];

const partiesById = new Map<number, ServiceParty>();
const partyAdded = createSignal<[party: ServiceParty]>();
const partyRemoving = createSignal<[party: ServiceParty]>();

const playerLoaded = createRelayedSignal<Loaded>((handler) =>
	Parties.onPlayerReady.Connect((player) => handler(player, Teleports.getArrival(player)?.data)),
);

function registerParty(party: Party): ServiceParty {
	const serviceParty = getServiceParty(party);
	partiesById.set(serviceParty.PartyId, serviceParty);
	return serviceParty;
}

/** Performs the side effects of requiring the original module. */
export function startPartyService(): void {
	for (const party of Parties.getAll()) registerParty(party);
	for (const signal of [Parties.onCreated, Parties.onArrived])
		signal.Connect((party) => partyAdded.Fire(registerParty(party)));
	Parties.onDisbanded.Connect((party) => {
		const serviceParty = getServiceParty(party);
		partyRemoving.Fire(serviceParty);
		partiesById.delete(serviceParty.PartyId);
	});
	ensurePartiesStarted();
}

function resolvePlayers(targets: Travellers): Player[] {
	applyFieldAssignments();
	const isArray = typeIs(targets, "table") && !("ClassName" in targets);
	const players: Player[] = [];
	for (const target of (isArray ? targets : [targets]) as Array<Player | ServiceParty>) {
		const group = typeIs(target, "table") ? (target as ServiceParty).party.getPlayers() : [target as Player];
		for (const player of group) players.push(player);
	}
	return checkPlayers(players);
}

/** Replaces the return value of the PartyService module. */
export const PartyService = {
	/** Server. The parties on this server, by `PartyId`. */
	Parties: partiesById,
	/** Server. The queues that `GetQueue` has created on this server, by name. */
	Queues: queues,
	/** Server. The settings, which a script can assign at any time. */
	Settings,
	/** Server. Cross-server messages of up to 64 KB. */
	Messaging: ServiceMessaging,
	/**
	 * Server. Fires with a player and their teleport data, after the party that they arrived with has been looked up.
	 * @example
	 * Showrunner.Compat.PartyService.PlayerLoaded:Connect(function(loadedPlayer) print(loadedPlayer.Name) end)
	 */
	PlayerLoaded: playerLoaded,
	/**
	 * Server. Fires when a party is created on this server, or arrives on it.
	 * @example
	 * Showrunner.Compat.PartyService.PartyAdded:Connect(function(party) print(party.PartyId) end)
	 */
	PartyAdded: partyAdded,
	/**
	 * Server. Fires when a party ends on this server, or has teleported away.
	 * @example
	 * Showrunner.Compat.PartyService.PartyRemoving:Connect(function(party) print(party.PartyId) end)
	 */
	PartyRemoving: partyRemoving,

	/**
	 * Server. Creates a party. Throws if the leader is not on this server, or is in a party. Does not yield.
	 * @param leader A Player or a user id.
	 * @param otherMembers An array of Players or user ids, or a table that maps rank names to such arrays.
	 * @returns The party.
	 * @example
	 * local party = Showrunner.Compat.PartyService:CreateParty(player, { otherPlayer })
	 * print(party.PartyId, #party.Members)
	 */
	CreateParty(leader: PlayerOrId, otherMembers: PlayerOrId[] | Record<string, PlayerOrId[]> = []): ServiceParty {
		const player =
			findPlayer(leader) ??
			throwUsageError("NotFound", `The leader of CreateParty, ${formatValue(leader)}, is not on this server.`);
		const { DefaultRank, RanksAddedByDefault } = Settings;
		const ranks = [DefaultRank, ...RanksAddedByDefault.filter((rank) => rank !== DefaultRank)];
		// PartyAdded must fire after the members have been added.
		return runAtomically(() => {
			const created = Parties.create(player, { ranks, maxSize: MAX_PARTY_SIZE });
			if (!created.ok)
				throwUsageError(
					"InvalidState",
					`CreateParty was rejected for ${player.Name}: ${created.reason}. Wait for PlayerLoaded, and check IsInParty first.`,
				);
			const serviceParty = registerParty(created.party);
			for (const [key, value] of otherMembers as unknown as Map<string | number, unknown>) {
				if (typeIs(key, "string")) serviceParty.AddRank(key, value as PlayerOrId[]);
				else if (!created.party.has(value as PlayerOrId)) serviceParty.AddPlayer(value as PlayerOrId);
			}
			return serviceParty;
		});
	},

	/**
	 * Server. Returns whether a player is in a party. Does not yield.
	 * @param playerOrId A Player or a user id.
	 * @param expectedParty If set, only membership of this party counts.
	 * @returns True and the party, or false.
	 * @example
	 * print((Showrunner.Compat.PartyService:IsInParty(player)))
	 */
	IsInParty(playerOrId: PlayerOrId, expectedParty?: ServiceParty): LuaTuple<[boolean, ServiceParty | undefined]> {
		applyFieldAssignments();
		const party = Parties.getPartyOf(playerOrId);
		const isInParty = party !== undefined && (expectedParty === undefined || expectedParty.party === party);
		return $tuple(isInParty, isInParty ? getServiceParty(party) : undefined);
	},

	/**
	 * Server. Returns the party and the rank of a player. Does not yield.
	 * @param playerOrId A Player or a user id.
	 * @returns The party and the rank, or nil.
	 * @example
	 * local party, rank = Showrunner.Compat.PartyService:GetPartyFromPlayer(player)
	 * print(party and party.PartyId, rank)
	 */
	GetPartyFromPlayer(playerOrId: PlayerOrId): LuaTuple<[ServiceParty | undefined, string | undefined]> {
		applyFieldAssignments();
		const party = Parties.getPartyOf(playerOrId);
		const serviceParty = party && getServiceParty(party);
		return $tuple(serviceParty, serviceParty?.GetRankOfPlayer(playerOrId));
	},

	/**
	 * Server. Returns the queue with a name, and creates it if necessary. Does not yield.
	 * @param config The queue's name, teams and callbacks. Only `Name` is used if the queue exists.
	 * @returns The queue.
	 * @example
	 * local queue = Showrunner.Compat.PartyService:GetQueue({ Name = "Duel", TeamSize = 1, MatchCallback = print })
	 * print(queue.Config.Name)
	 */
	GetQueue(config: QueueConfig): Queue {
		return getQueue(config);
	},

	/**
	 * Server. Returns whether a player is in a queue that this server has created. Yields for a player on another
	 * server.
	 * @param playerOrId A Player or a user id.
	 * @param queueName If set, only this queue counts.
	 * @returns True and the queue's name, or false.
	 * @example
	 * print(Showrunner.Compat.PartyService:IsInQueueAsync(player))
	 */
	IsInQueueAsync(playerOrId: PlayerOrId, queueName?: string): LuaTuple<[boolean, string | undefined]> {
		const name = findQueueName(playerOrId, queueName);
		return $tuple(name !== undefined, name);
	},

	/**
	 * Server. Teleports players and parties. Yields only for the server of a queue's match. Retries continue after it has returned.
	 * @param placeId The destination place.
	 * @param targets A Player, a party, or an array of them.
	 * @param options The server and the teleport data, as for Roblox's `TeleportAsync`.
	 * @returns The `PrivateServerId` and the `ReservedServerAccessCode`.
	 * @example
	 * local options = Instance.new("TeleportOptions")
	 * options.ReservedServerId = game:GetService("HttpService"):GenerateGUID(false)
	 * Showrunner.Compat.PartyService:TeleportAsync(2, { player, otherPlayer }, options)
	 */
	TeleportAsync(
		placeId: number,
		targets: Travellers,
		options?: TeleportOptions,
	): {
		/** The id of the reserved or purchased server. Empty for a public server, and for an access code that Roblox issued. */
		PrivateServerId: string;
		/** With `ShouldReserveServer` or an access code, the code for later calls of this method. Otherwise empty. */
		ReservedServerAccessCode: string;
	} {
		const sendOptions = checkSendOptions({
			placeId,
			...(options && readRoutingOptions(options)),
			data: options?.GetTeleportData(),
		});
		if (resolvePlayers(targets).isEmpty())
			throwInvalidArgument(
				"The players of TeleportAsync",
				"a Player, a party, or a non-empty array of them",
				targets,
			);
		const { reserve, reservedServerId } = sendOptions;
		// Each hub of a match runs the MatchCallback, so each may have generated its own id.
		if (reserve === true || (reservedServerId !== undefined && isPartOfSplitMatch(resolvePlayers(targets)))) {
			const proposedId = reservedServerId ?? createReservedServer(placeId).privateServerId;
			sendOptions.reservedServerId = resolveReservedServerId(resolvePlayers(targets), placeId, proposedId);
			sendOptions.reserve = false;
		}
		const accessCode =
			reserve === true
				? createReservedServer(placeId, sendOptions.reservedServerId).accessCode
				: sendOptions.accessCode;
		// Resolved again, because a party may have changed during the reservation.
		const players = resolvePlayers(targets);
		task.spawn(() => {
			const outcomes = Teleports.send(players, sendOptions);
			logTeleportFailures("PartyService:TeleportAsync", placeId, outcomes);
		});
		const privateServerId =
			sendOptions.reservedServerId ?? sendOptions.vipServerId ?? parseAccessCode(accessCode, placeId);
		return { PrivateServerId: privateServerId ?? "", ReservedServerAccessCode: accessCode ?? "" };
	},
};
