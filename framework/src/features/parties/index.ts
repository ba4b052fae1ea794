// Parties: groups of players with a leader, which persist across teleports.
import { API_MANIFEST } from "../../api-manifest";
import { checkPlayer, requireServer, requireServerCall } from "../../core/errors";
import { lazyImport, createLazySignal, createLazyProxy } from "../../core/lazy";
import type { ReadonlySignal } from "../../core/signal";
import { resolveUserId } from "./arguments";
import type { PartyClient } from "./client/party-client";
import { events } from "./events";
import type { Party } from "./party";
import type { PartyOptions, PartyOutcome, PartySettings, PlayerOrId } from "./types";

export type { Party };
export type { PartyClientState, PartyInviteView, PartyRequestOutcome, PartySummary, PartyView } from "./remotes";
export type * from "./types";

type PartyEvents = {
	readonly [Name in keyof typeof events]: (typeof events)[Name] extends ReadonlySignal<infer Args>
		? ReadonlySignal<Args>
		: never;
};

const loadServer = lazyImport(() => import("./server"));
const loadClient = lazyImport(() => import("./client/party-client"));

function checkCall(functionName: string, firstArgument: unknown): void {
	requireServerCall(firstArgument, Parties, `Parties.${functionName}`);
}

/** Groups of players with a leader, which persist across teleports. Every member except `Client` is server-only. */
export const Parties = {
	...(events as PartyEvents),

	/**
	 * Server. Starts restoring the parties that arrive, and serving `Parties.Client`. Call it in every place that parties
	 * teleport to. Does not yield.
	 * @param options The server-wide settings. Omitted settings keep their current values.
	 * @example
	 * Showrunner.Parties.start({ maxSize = 6, ranks = { "Member", "Medic" } })
	 */
	start: (options: PartySettings = {}): void => {
		checkCall("start", options);
		const checkedOptions = loadServer().applySettings(options, "Parties.start");
		for (const player of loadServer().readyPlayers)
			if (checkedOptions.adoptRobloxParties === true) task.defer(loadServer().syncRobloxParty, player);
		loadServer().ensurePartiesStarted();
		loadServer().serveClients();
	},

	/**
	 * Server. Creates a party. Does not yield.
	 * @param leader The first member, who must not be in a party.
	 * @param options Overrides the defaults from `Parties.start` for this party.
	 * @returns The new `party`, or the reason "AlreadyInParty", "NoSuchPlayer" or "Travelling".
	 * @example
	 * local outcome = Showrunner.Parties.create(player, { isInviteOnly = false })
	 * if outcome.ok then print(outcome.party.id) end
	 */
	create: (
		leader: Player,
		options?: PartyOptions,
	): PartyOutcome<{
		/** The new party. */
		party: Party;
	}> => {
		checkCall("create", leader);
		loadServer().ensurePartiesStarted();
		return loadServer().createParty(checkPlayer(leader, "Parties.create"), options);
	},

	/**
	 * Server. Creates a party from the players on this server who share a player's Roblox party, or adds the player to
	 * that party if it exists. Yields.
	 * @param player A player with a `PartyId`.
	 * @returns The `party`, or a failure reason such as "NoRobloxParty".
	 * @example
	 * local outcome = Showrunner.Parties.adopt(player)
	 * print(if outcome.ok then outcome.party.id else outcome.reason)
	 */
	adopt: (
		player: Player,
	): PartyOutcome<{
		/** The player's party. */
		party: Party;
	}> => {
		checkCall("adopt", player);
		loadServer().ensurePartiesStarted();
		return loadServer().adoptRobloxParty(checkPlayer(player, "Parties.adopt"));
	},

	/**
	 * Server. Returns the party of a player. Does not yield.
	 * @param playerOrId A Player or a user id.
	 * @returns The party on this server that has this member, or nil.
	 * @example
	 * local party = Showrunner.Parties.getPartyOf(player)
	 * print(party and party:getName())
	 */
	getPartyOf: (playerOrId: PlayerOrId): Party | undefined => {
		checkCall("getPartyOf", playerOrId);
		return loadServer().partiesByUserId.get(resolveUserId(playerOrId))?.handle;
	},

	/**
	 * Server. Returns the party with an id. Does not yield.
	 * @param id The party's `id`.
	 * @returns The party, or nil if it is not on this server.
	 * @example
	 * local partyId = Showrunner.Parties.create(player).party.id
	 * print(Showrunner.Parties.getById(partyId):getName())
	 */
	getById: (id: string): Party | undefined => {
		checkCall("getById", id);
		return loadServer().partiesById.get(id)?.handle;
	},

	/**
	 * Server. Returns every party on this server. Does not yield.
	 * @returns An array of parties, oldest first.
	 * @example
	 * for _, party in Showrunner.Parties.getAll() do print(party:getName()) end
	 */
	getAll: (): Party[] => {
		requireServer("Parties.getAll");
		return [...loadServer().partiesById]
			.map(([, { handle }]) => handle)
			.sort((a, b) => (a.createdAt === b.createdAt ? a.id < b.id : a.createdAt < b.createdAt));
	},

	/**
	 * Server. Fires once for each player, after the party that they arrived with has been looked up. Use it instead of
	 * `PlayerAdded`. A new handler is also called for each player who is ready already.
	 * @example
	 * Showrunner.Parties.onPlayerReady:Connect(function(readyPlayer)
	 *     print(readyPlayer.Name, Showrunner.Parties.getPartyOf(readyPlayer) ~= nil)
	 * end)
	 */
	onPlayerReady: createLazySignal(() => loadServer().onPlayerReady),

	/** Client. The local player's party state and requests. */
	Client: createLazyProxy<typeof PartyClient>(API_MANIFEST.Parties.Client, () => loadClient().PartyClient),
};
