// A PartyService party. Each rank is a field with an array of user ids. The leader is in none of those arrays.
import { Players } from "@rbxts/services";

import type { Party, PartyOutcome, PlayerOrId } from "../../features/parties";
import { runAtomically, isPlayer, resolveUserId } from "../../features/parties/internal";
import { createPartyAdapterCache } from "../party-adapter-cache";
import { PartyFieldSync, getUserIdsWithRank, LEADER_RANK } from "./field-sync";

const MIN_PARTY_ID = 10_000_000;

export function findPlayer(playerOrId: PlayerOrId): Player | undefined {
	return isPlayer(playerOrId) ? playerOrId : Players.GetPlayerByUserId(resolveUserId(playerOrId));
}

/** The original methods return nothing, so a rejection can only be reported as a warning. */
function warnIfRejected(methodName: string, outcome: PartyOutcome): void {
	if (!outcome.ok) warn(`PartyService: ${methodName} was rejected: ${outcome.reason}`);
}

export class ServiceParty {
	/** The user ids of each further rank, and the game's own fields. */
	[field: string]: unknown;
	/** Always "Party". */
	declare readonly ClassName: "Party";
	/** When the party was created, in Unix seconds. */
	readonly Created: number;
	/** An eight-digit number, derived from the id of the underlying party. */
	readonly PartyId: number;
	/** The leader's user id. Assigning it changes the leader by the next adapter call or the next frame. */
	declare Leader: number;
	/** The user ids with the default rank. Every other rank is a field of the same form. */
	declare readonly Members: number[];
	/** Whether the party is teleporting away from this server. */
	declare readonly Teleporting: boolean;
	/** The underlying Showrunner party. */
	declare readonly party: Party;

	constructor(party: Party) {
		this.Created = party.createdAt;
		this.PartyId = MIN_PARTY_ID + (tonumber(party.id.sub(1, 8), 16)! % (9 * MIN_PARTY_ID));
	}

	/**
	 * Adds a player who is on this server. A rejection is logged as a warning.
	 * @param playerOrId A Player or a user id.
	 * @param rank A rank of the party, or "Leader". Defaults to the default rank.
	 * @example
	 * local party = Showrunner.Compat.PartyService:CreateParty(player)
	 * party:AddPlayer(otherPlayer)
	 */
	AddPlayer(playerOrId: PlayerOrId, rank?: string): void {
		const player = findPlayer(playerOrId);
		warnIfRejected(
			"AddPlayer",
			player === undefined
				? { ok: false, reason: "NoSuchPlayer" }
				: this.party.add(player, rank === LEADER_RANK ? undefined : rank),
		);
		if (rank === LEADER_RANK && this.party.has(playerOrId)) this.ChangePlayerRank(playerOrId, rank);
	}

	/**
	 * Removes a member.
	 * @param playerOrId A Player or a user id.
	 * @example
	 * local party = Showrunner.Compat.PartyService:CreateParty(player, { otherPlayer })
	 * party:RemovePlayer(otherPlayer)
	 */
	RemovePlayer(playerOrId: PlayerOrId): void {
		warnIfRejected("RemovePlayer", this.party.remove(playerOrId));
	}

	/**
	 * Adds a rank if it does not exist, and assigns it to players.
	 * @param rank The rank's name.
	 * @param players Players or user ids. Those who are not members are added to the party.
	 * @example
	 * local party = Showrunner.Compat.PartyService:CreateParty(player)
	 * party:AddRank("Officers", { otherPlayer })
	 */
	AddRank(rank: string, players: PlayerOrId[] = []): void {
		const { party } = this;
		if (!party.getRanks().includes(rank)) warnIfRejected("AddRank", party.addRank(rank));
		for (const playerOrId of players) {
			if (!party.has(playerOrId)) this.AddPlayer(playerOrId, rank);
			else
				warnIfRejected(
					"AddRank",
					rank === LEADER_RANK ? party.setLeader(playerOrId) : party.setRank(playerOrId, rank),
				);
		}
	}

	/**
	 * Removes a rank. Members who had it get the default rank.
	 * @param rank The rank's name.
	 * @example
	 * local party = Showrunner.Compat.PartyService:CreateParty(player)
	 * party:AddRank("Officers")
	 * party:RemoveRank("Officers")
	 */
	RemoveRank(rank: string): void {
		warnIfRejected("RemoveRank", this.party.removeRank(rank));
	}

	/**
	 * Assigns a rank to a member. If the leader gets another rank, the earliest other member becomes the leader.
	 * @param playerOrId A Player or a user id.
	 * @param rank A rank of the party, or "Leader".
	 * @example
	 * local party = Showrunner.Compat.PartyService:CreateParty(player, { otherPlayer })
	 * party:ChangePlayerRank(otherPlayer, "Leader")
	 */
	ChangePlayerRank(playerOrId: PlayerOrId, rank: string): void {
		const { party } = this;
		const leaderId = party.getLeaderId();
		const applyRankChange = (): PartyOutcome => {
			if (rank === LEADER_RANK) {
				const outcome = party.setLeader(playerOrId);
				return outcome.ok && !party.isLeader(leaderId) ? party.setRank(leaderId, party.getRanks()[0]) : outcome;
			}
			const outcome = party.setRank(playerOrId, rank);
			if (!outcome.ok || !party.isLeader(playerOrId)) return outcome;
			const successor = party.getPlayers().find((player) => player.UserId !== leaderId);
			return successor === undefined ? { ok: false, reason: "IsLeader" } : party.setLeader(successor);
		};
		warnIfRejected("ChangePlayerRank", runAtomically(applyRankChange));
	}

	/**
	 * Returns the members, including the leader.
	 * @param returnType "UserId" returns user ids, including those of members in transit.
	 * @returns An array of the Players on this server, or of user ids.
	 * @example
	 * local party = Showrunner.Compat.PartyService:CreateParty(player)
	 * print(#party:GetPlayers("UserId"))
	 */
	GetPlayers(returnType?: "UserId"): Player[] | number[] {
		return returnType === "UserId" ? this.party.getMembers().map(({ userId }) => userId) : this.party.getPlayers();
	}

	/**
	 * Returns the members on this server who have a rank.
	 * @param rank A rank of the party, or "Leader".
	 * @returns An array of Players.
	 * @example
	 * local party = Showrunner.Compat.PartyService:CreateParty(player, { otherPlayer })
	 * print(party:GetPlayersWithRank("Members")[1])
	 */
	GetPlayersWithRank(rank: string): Player[] {
		return getUserIdsWithRank(this.party, rank).mapFiltered(findPlayer);
	}

	/**
	 * Returns a member's rank.
	 * @param playerOrId A Player or a user id.
	 * @returns The rank, "Leader" for the leader, or nil for a non-member.
	 * @example
	 * local party = Showrunner.Compat.PartyService:CreateParty(player)
	 * print(party:GetRankOfPlayer(player))
	 */
	GetRankOfPlayer(playerOrId: PlayerOrId): string | undefined {
		return this.party.isLeader(playerOrId) ? LEADER_RANK : this.party.getMember(playerOrId)?.rank;
	}

	/**
	 * Disbands the party. It does nothing while the party is teleporting.
	 * @example
	 * local party = Showrunner.Compat.PartyService:CreateParty(player)
	 * party:Destroy()
	 */
	Destroy(): void {
		// A teleporting party ends on this server by itself.
		if (!this.party.isTravelling()) this.party.disband();
	}
}

const getFieldSync = createPartyAdapterCache((party): PartyFieldSync<ServiceParty> => {
	const serviceParty = new ServiceParty(party);
	const fieldSync = new PartyFieldSync(party, serviceParty);
	const methods = ServiceParty as unknown as Record<string, Callback | undefined>;
	// These members are computed, so that `pairs` and JSONEncode do not see them.
	const readComputedField = (key: string): unknown => {
		if (key === "party") return party;
		if (key === "ClassName") return "Party";
		if (key === "Teleporting") return party.isTravelling();
		if (key === "Members") return getUserIdsWithRank(party, party.getRanks()[0]);
		const method = methods[key];
		return (
			method &&
			((first: unknown, second: unknown, third: unknown): unknown => {
				fieldSync.sync();
				const result: unknown = method(first, second, third);
				fieldSync.sync();
				return result;
			})
		);
	};
	setmetatable(serviceParty, {
		__index: (_, key) => readComputedField(key as string),
		__newindex: (_, key, value) => {
			if (key === "Teleporting") return;
			rawset(serviceParty, key, value);
			fieldSync.sync();
		},
	});
	return fieldSync;
});

export function getServiceParty(party: Party): ServiceParty {
	const fieldSync = getFieldSync(party);
	fieldSync.sync();
	return fieldSync.adapter;
}
