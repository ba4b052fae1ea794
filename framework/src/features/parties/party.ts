import type { SendOptions, TeleportOutcome } from "../teleports/internal";
import type { PartyMember, PartyOutcome, PartyPermission, PlayerOrId } from "./types";

/** A party on the server. Server scripts are trusted: permissions apply only to a call that names a requesting player. */
export interface Party {
	/** The party's id, which is the same on every server that it teleports to. */
	readonly id: string;
	/** When the party was created, in Unix seconds. */
	readonly createdAt: number;
	/**
	 * Returns the party's name.
	 * @returns The filtered name. Display it with RichText off.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(party:getName())
	 */
	getName(): string;
	/**
	 * Returns the leader.
	 * @returns The Player, or nil while the leader is in transit between servers.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(party:getLeader())
	 */
	getLeader(): Player | undefined;
	/**
	 * Returns the leader's user id.
	 * @returns The user id, also while the leader is in transit.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(party:getLeaderId())
	 */
	getLeaderId(): number;
	/**
	 * Returns the members who are on this server.
	 * @returns An array of Players, in join order.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(#party:getPlayers())
	 */
	getPlayers(): Player[];
	/**
	 * Returns all members, including those who are still in transit.
	 * @returns An array of copies of the members, in join order.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * for _, member in party:getMembers() do print(member.name, member.rank) end
	 */
	getMembers(): PartyMember[];
	/**
	 * Returns one member.
	 * @param playerOrId A Player or a user id.
	 * @returns A copy of the member, or nil if the user is not a member.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(party:getMember(player).rank)
	 */
	getMember(playerOrId: PlayerOrId): PartyMember | undefined;
	/**
	 * Returns the players with a pending invite.
	 * @returns An array of Players, in order of user id.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:invite(otherPlayer)
	 * print(party:getInvited()[1])
	 */
	getInvited(): Player[];
	/**
	 * Returns the blacklist.
	 * @returns An array of user ids.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(#party:getBlacklist())
	 */
	getBlacklist(): number[];
	/**
	 * Returns the party's ranks.
	 * @returns An array of rank names. New members get the first.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(table.concat(party:getRanks(), ", "))
	 */
	getRanks(): string[];
	/**
	 * Returns the maximum number of members.
	 * @returns The limit, which includes the leader.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(party:getMaxSize())
	 */
	getMaxSize(): number;
	/**
	 * Returns whether a user is a member.
	 * @param playerOrId A Player or a user id.
	 * @returns True for a member, also one in transit.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(party:has(otherPlayer))
	 */
	has(playerOrId: PlayerOrId): boolean;
	/**
	 * Returns whether a user is the leader.
	 * @param playerOrId A Player or a user id.
	 * @returns True for the leader.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(party:isLeader(player))
	 */
	isLeader(playerOrId: PlayerOrId): boolean;
	/**
	 * Returns whether a user has a permission.
	 * @param playerOrId A Player or a user id.
	 * @param permission "CanInvite" or "CanKick".
	 * @returns True for the leader, and for a member who was granted the permission.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(party:can(player, "CanKick"))
	 */
	can(playerOrId: PlayerOrId, permission: PartyPermission): boolean;
	/**
	 * Returns whether `join` requires an invite.
	 * @returns False for an open party.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(party:isInviteOnly())
	 */
	isInviteOnly(): boolean;
	/**
	 * Returns whether the party is teleporting away from this server.
	 * @returns True during the teleport, when changes fail with "Travelling".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * print(party:isTravelling())
	 */
	isTravelling(): boolean;
	/**
	 * Returns whether the party has ended on this server.
	 * @returns True after it was disbanded, became empty or teleported away.
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:disband()
	 * print(party:isDisbanded())
	 */
	isDisbanded(): boolean;
	/**
	 * Invites a player on this server.
	 * @param player A Player or a username.
	 * @param sender The member who sends the invite, and must have CanInvite. Optional.
	 * @returns A success, or a failure reason such as "NoSuchPlayer", "AlreadyInvited", "Full" or "TooSoon".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:invite(otherPlayer, player)
	 */
	invite(player: Player | string, sender?: Player): PartyOutcome;
	/**
	 * Accepts a player's invite, which makes them a member.
	 * @param player The invited player.
	 * @returns A success, or a failure reason such as "NotInvited", "AlreadyInParty" or "Full".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:invite(otherPlayer)
	 * party:accept(otherPlayer)
	 */
	accept(player: Player): PartyOutcome;
	/**
	 * Declines a player's invite.
	 * @param player The invited player.
	 * @returns A success, or the reason "NotInvited".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:invite(otherPlayer)
	 * party:decline(otherPlayer)
	 */
	decline(player: Player): PartyOutcome;
	/**
	 * Revokes a player's invite.
	 * @param player The invited player.
	 * @returns A success, or the reason "NotInvited".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:invite(otherPlayer)
	 * party:revoke(otherPlayer)
	 */
	revoke(player: Player): PartyOutcome;
	/**
	 * Adds a player if the party is open or has invited them.
	 * @param player The player who joins.
	 * @returns A success, or a failure reason such as "NotInvited", "Blacklisted" or "Full".
	 * @example
	 * local party = Showrunner.Parties.create(player, { isInviteOnly = false }).party
	 * party:join(otherPlayer)
	 */
	join(player: Player): PartyOutcome;
	/**
	 * Adds a player without an invite. The size limit and the blacklist still apply.
	 * @param player The player to add.
	 * @param rank One of the party's ranks. Defaults to the first.
	 * @returns A success, or a failure reason such as "AlreadyInParty", "Blacklisted" or "Full".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:add(otherPlayer)
	 */
	add(player: Player, rank?: string): PartyOutcome;
	/**
	 * Removes a member, with the leave reason "Left". Removing the leader promotes another member, and removing the
	 * last member ends the party.
	 * @param playerOrId A Player or a user id.
	 * @returns A success, or a failure reason such as "NotAMember".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:add(otherPlayer)
	 * party:remove(otherPlayer)
	 */
	remove(playerOrId: PlayerOrId): PartyOutcome;
	/**
	 * Removes a member other than the leader, with the leave reason "Kicked".
	 * @param playerOrId A Player or a user id.
	 * @param requester The member who kicks, and must have CanKick. Optional.
	 * @returns A success, or a failure reason such as "NotAMember", "IsLeader" or "NotPermitted".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:add(otherPlayer)
	 * party:kick(otherPlayer, player)
	 */
	kick(playerOrId: PlayerOrId, requester?: Player): PartyOutcome;
	/**
	 * Makes a member the leader.
	 * @param playerOrId A Player or a user id.
	 * @returns A success, or a failure reason such as "NotAMember".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:add(otherPlayer)
	 * party:setLeader(otherPlayer)
	 */
	setLeader(playerOrId: PlayerOrId): PartyOutcome;
	/**
	 * Grants or revokes a member's permission.
	 * @param playerOrId A Player or a user id.
	 * @param permission "CanInvite" or "CanKick".
	 * @param isGranted True to grant the permission, false to revoke it.
	 * @returns A success, or a failure reason such as "NotAMember".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:add(otherPlayer)
	 * party:setPermission(otherPlayer, "CanInvite", true)
	 */
	setPermission(playerOrId: PlayerOrId, permission: PartyPermission, isGranted: boolean): PartyOutcome;
	/**
	 * Assigns a rank to a member.
	 * @param playerOrId A Player or a user id.
	 * @param rank One of the party's ranks.
	 * @returns A success, or a failure reason such as "NotAMember" or "NoSuchRank".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:addRank("Medic")
	 * party:setRank(player, "Medic")
	 */
	setRank(playerOrId: PlayerOrId, rank: string): PartyOutcome;
	/**
	 * Adds a rank. Rank names are not filtered, so do not pass text that a player typed.
	 * @param rank One line of up to 40 characters.
	 * @returns A success, or a failure reason such as "BadName", "RankExists" or "TooManyRanks".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:addRank("Medic")
	 */
	addRank(rank: string): PartyOutcome;
	/**
	 * Removes a rank. Members who had it get the first rank.
	 * @param rank One of the party's ranks, other than the first.
	 * @returns A success, or a failure reason such as "NoSuchRank" or "RankIsDefault".
	 * @example
	 * local party = Showrunner.Parties.create(player, { ranks = { "Member", "Medic" } }).party
	 * party:removeRank("Medic")
	 */
	removeRank(rank: string): PartyOutcome;
	/**
	 * Sets the maximum number of members.
	 * @param maxSize An integer from the current member count to 50.
	 * @returns A success, or a failure reason such as "BadSize".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:setMaxSize(8)
	 */
	setMaxSize(maxSize: number): PartyOutcome;
	/**
	 * Sets whether joining requires an invite. An open party is listed to clients.
	 * @param isInviteOnly False opens the party to anyone who is not blacklisted.
	 * @returns A success, or a failure reason such as "Travelling".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:setInviteOnly(false)
	 */
	setInviteOnly(isInviteOnly: boolean): PartyOutcome;
	/**
	 * Renames the party. Yields for the text filter.
	 * @param name One line of up to 40 characters.
	 * @param author The player who typed the name, if any. They must be the leader, and can rename once a minute.
	 * @returns A success, or a failure reason such as "BadName", "TooSoon" or "FilterFailed".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:setName("Night Owls", player)
	 */
	setName(name: string, author?: Player): PartyOutcome;
	/**
	 * Adds a user to the blacklist, and removes them if they are a member.
	 * @param playerOrId A Player or a user id.
	 * @returns A success, or a failure reason such as "IsLeader", "Blacklisted" or "BlacklistFull".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:blacklist(otherPlayer)
	 */
	blacklist(playerOrId: PlayerOrId): PartyOutcome;
	/**
	 * Removes a user from the blacklist.
	 * @param playerOrId A Player or a user id.
	 * @returns A success, or a failure reason such as "NotBlacklisted".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:blacklist(otherPlayer)
	 * party:unblacklist(otherPlayer)
	 */
	unblacklist(playerOrId: PlayerOrId): PartyOutcome;
	/**
	 * Removes every user from the blacklist.
	 * @returns A success, or a failure reason such as "Travelling".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:clearBlacklist()
	 */
	clearBlacklist(): PartyOutcome;
	/**
	 * Disbands the party.
	 * @returns A success, or the reason "Travelling" or "Disbanded".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:disband()
	 */
	disband(): PartyOutcome;
	/**
	 * Calls `Teleports.send` for the members who are on this server. Yields until each has an outcome.
	 * @param options The options of `Teleports.send`.
	 * @returns The `outcomes` by Player, or the reason "Travelling" or "Disbanded".
	 * @example
	 * local party = Showrunner.Parties.create(player).party
	 * party:teleport({ placeId = 2, reserve = true })
	 */
	teleport(options?: SendOptions): PartyOutcome<{
		/** The teleport outcome of each member who was sent. */
		outcomes: Map<Player, TeleportOutcome>;
	}>;
}
