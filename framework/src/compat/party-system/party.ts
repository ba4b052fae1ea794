// A party of OOP Party System V2. Its mutating methods return true, or false with a warning.
import { Players } from "@rbxts/services";

import type { Party, PartyPermission } from "../../features/parties";
import { isPlayer } from "../../features/parties/internal";
import type { Outcome } from "../../core/outcome";
import { checkSendOptions } from "../../features/teleports/internal";
import { logTeleportFailures } from "../teleport-failures";

/** Returns whether `operation` succeeded. A rejection or an error becomes a warning. */
export function runWithWarning(methodName: string, operation: () => Outcome<string>): boolean {
	const [succeeded, outcome] = pcall(operation);
	if (succeeded && outcome.ok) return true;
	warn(`PartySystem: ${methodName} was rejected: ${succeeded && !outcome.ok ? outcome.reason : outcome}`);
	return false;
}

interface TeleportMembersOptions {
	/** The access code of a reserved server. Defaults to nil. */
	code?: string;
	/** The job id of a public server. Defaults to nil. */
	job?: string;
	/** Whether to reserve a new server. It is ignored if another option names a server. Defaults to false. */
	reserve?: boolean;
	/** The `ReservedServerId` of a server. Defaults to nil. */
	reservedServerId?: string;
	/** The `game.PrivateServerId` of a purchased server. Defaults to nil. */
	vipServerId?: string;
	/** Whether a party that came from a purchased server goes to a public server. Defaults to false. */
	forcePublicServer?: boolean;
}

export class SystemParty {
	/** The party's id, which is the same on every server. */
	declare readonly PartyId: string;
	/** The filtered name. */
	declare readonly PartyName: string;
	/** The leader, or nil while the leader is in transit between servers. */
	declare readonly Leader: Player | undefined;
	/** The members who are on this server, including the leader. */
	declare readonly Members: Player[];
	/** The maximum number of members. */
	declare readonly MaxMembers: number;
	/** Whether joining requires an invite. */
	declare readonly InviteOnly: boolean;

	constructor(private readonly party: Party) {}

	/**
	 * Disbands the party.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:Disband()
	 */
	Disband(): boolean {
		return runWithWarning("Disband", () => this.party.disband());
	}

	/**
	 * Makes a member the leader.
	 * @param member The new leader.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:AddMember(otherPlayer)
	 * party:TransferOwnership(otherPlayer)
	 */
	TransferOwnership(member: Player): boolean {
		return runWithWarning("TransferOwnership", () => this.party.setLeader(member));
	}

	/**
	 * Invites a player.
	 * @param player A player on this server.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:InvitePlayer(otherPlayer)
	 */
	InvitePlayer(player: Player): boolean {
		return runWithWarning("InvitePlayer", () => this.party.invite(player));
	}

	/**
	 * Invites a player by username.
	 * @param username The username of a player on this server.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:InvitePlayerByUsername(otherPlayer.Name)
	 */
	InvitePlayerByUsername(username: string): boolean {
		return runWithWarning("InvitePlayerByUsername", () => this.party.invite(username));
	}

	/**
	 * Accepts a player's invite.
	 * @param player The invited player.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:InvitePlayer(otherPlayer)
	 * party:AcceptInvite(otherPlayer)
	 */
	AcceptInvite(player: Player): boolean {
		return runWithWarning("AcceptInvite", () => this.party.accept(player));
	}

	/**
	 * Revokes a player's invite.
	 * @param player The invited player.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:InvitePlayer(otherPlayer)
	 * party:RevokeInvite(otherPlayer)
	 */
	RevokeInvite(player: Player): boolean {
		return runWithWarning("RevokeInvite", () => this.party.revoke(player));
	}

	/**
	 * Adds a player. An invite-only party requires a pending invite.
	 * @param member The player to add.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:AddMember(otherPlayer)
	 */
	AddMember(member: Player): boolean {
		return runWithWarning("AddMember", () => this.party.join(member));
	}

	/**
	 * Kicks a member other than the leader.
	 * @param member The member to remove.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:AddMember(otherPlayer)
	 * party:RemoveMember(otherPlayer)
	 */
	RemoveMember(member: Player): boolean {
		return runWithWarning("RemoveMember", () => this.party.kick(member));
	}

	/**
	 * Removes a member who leaves voluntarily. The leader cannot leave.
	 * @param member The member who leaves.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:AddMember(otherPlayer)
	 * party:LeaveParty(otherPlayer)
	 */
	LeaveParty(member: Player): boolean {
		return runWithWarning("LeaveParty", () =>
			this.party.isLeader(member) ? { ok: false, reason: "IsLeader" } : this.party.remove(member),
		);
	}

	/**
	 * Adds a player to the blacklist, and removes them if they are a member.
	 * @param player The player to block.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:BlacklistPlayer(otherPlayer)
	 */
	BlacklistPlayer(player: Player): boolean {
		return runWithWarning("BlacklistPlayer", () => this.party.blacklist(player));
	}

	/**
	 * Removes a player from the blacklist.
	 * @param player The player to unblock.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:BlacklistPlayer(otherPlayer)
	 * party:UnblacklistPlayer(otherPlayer)
	 */
	UnblacklistPlayer(player: Player): boolean {
		return runWithWarning("UnblacklistPlayer", () => this.party.unblacklist(player));
	}

	/**
	 * Removes every user from the blacklist.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:ClearBlacklist()
	 */
	ClearBlacklist(): boolean {
		return runWithWarning("ClearBlacklist", () => this.party.clearBlacklist());
	}

	/**
	 * Sets the maximum number of members.
	 * @param maxMembers An integer from the current member count to 50.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:SetMaxMembers(6)
	 */
	SetMaxMembers(maxMembers: number): boolean {
		return runWithWarning("SetMaxMembers", () => this.party.setMaxSize(maxMembers));
	}

	/**
	 * Grants or revokes a member's permission.
	 * @param member The member.
	 * @param permission "CanInvite" or "CanKick".
	 * @param toggle True to grant the permission, false to revoke it.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:AddMember(otherPlayer)
	 * party:SetPermission(otherPlayer, "CanInvite", true)
	 */
	SetPermission(member: Player, permission: PartyPermission, toggle: boolean): boolean {
		return runWithWarning("SetPermission", () => this.party.setPermission(member, permission, toggle));
	}

	/**
	 * Sets whether joining requires an invite.
	 * @param toggle True to require an invite.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:ToggleInviteOnly(true)
	 */
	ToggleInviteOnly(toggle: boolean): boolean {
		return runWithWarning("ToggleInviteOnly", () => this.party.setInviteOnly(toggle));
	}

	/**
	 * Renames the party. Yields for the text filter.
	 * @param name One line of up to 40 characters.
	 * @returns True, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:SetPartyName("Night Owls")
	 */
	SetPartyName(name: string): boolean {
		return runWithWarning("SetPartyName", () => this.party.setName(name));
	}

	/**
	 * Starts teleporting the party, and does not wait for the result.
	 * @param placeId The destination place.
	 * @param options The destination server. Defaults to a public server.
	 * @returns True if the teleport has started, or false with a warning.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:TeleportMembers(2, { reserve = true })
	 */
	TeleportMembers(placeId: number, options: TeleportMembersOptions = {}): boolean {
		const { code, job, reserve, reservedServerId, vipServerId, forcePublicServer } = options;
		return runWithWarning("TeleportMembers", () => {
			const sendOptions = checkSendOptions({
				placeId,
				accessCode: code,
				jobId: job,
				reserve: reserve === true && (code ?? job ?? reservedServerId ?? vipServerId) === undefined,
				reservedServerId,
				vipServerId,
				forcePublicServer,
			});
			let outcome: Outcome<string> = { ok: true };
			// `teleport` returns a rejection before its first yield.
			task.spawn(() => {
				const teleportOutcome = this.party.teleport(sendOptions);
				outcome = teleportOutcome;
				if (teleportOutcome.ok) logTeleportFailures("TeleportMembers", placeId, teleportOutcome.outcomes);
			});
			return outcome;
		});
	}

	/**
	 * Returns the members who are on this server.
	 * @returns An array of Players, including the leader.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * print(#party:GetMembers())
	 */
	GetMembers(): Player[] {
		return this.party.getPlayers();
	}

	/**
	 * Returns the players with a pending invite.
	 * @returns An array of Players.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * party:InvitePlayer(otherPlayer)
	 * print(party:GetInvites()[1])
	 */
	GetInvites(): Player[] {
		return this.party.getInvited();
	}

	/**
	 * Returns the blacklisted users who are on this server.
	 * @returns An array of Players.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * print(#party:GetBlacklist())
	 */
	GetBlacklist(): Player[] {
		return this.party.getBlacklist().mapFiltered((userId) => Players.GetPlayerByUserId(userId));
	}

	/**
	 * Returns whether a player is a member.
	 * @param player The player to look up.
	 * @returns True for a member, including the leader.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * print(party:IsMember(otherPlayer))
	 */
	IsMember(player: Player): boolean {
		return isPlayer(player) && this.party.has(player);
	}

	/**
	 * Returns whether a player is the leader.
	 * @param player The player to look up.
	 * @returns True for the leader.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * print(party:IsLeader(player))
	 */
	IsLeader(player: Player): boolean {
		return isPlayer(player) && this.party.isLeader(player);
	}

	/**
	 * Returns whether joining requires an invite.
	 * @returns False for an open party.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * print(party:IsInviteOnly())
	 */
	IsInviteOnly(): boolean {
		return this.party.isInviteOnly();
	}

	/**
	 * Returns whether a member has a permission.
	 * @param member The member.
	 * @param permission "CanInvite", "CanKick" or "Leader".
	 * @returns True if the member has it. The leader has every permission.
	 * @example
	 * local party = Showrunner.Compat.PartySystem.new(player)
	 * print(party:HasPermission(player, "CanKick"))
	 */
	HasPermission(member: Player, permission: PartyPermission | "Leader"): boolean {
		if (permission === "Leader") return this.IsLeader(member);
		return (
			this.IsMember(member) &&
			(permission === "CanKick" || permission === "CanInvite") &&
			this.party.can(member, permission)
		);
	}
}

const FIELD_GETTERS: Partial<Record<string, (party: Party) => unknown>> = {
	PartyId: (party) => party.id,
	PartyName: (party) => party.getName(),
	Leader: (party) => party.getLeader(),
	Members: (party) => party.getPlayers(),
	MaxMembers: (party) => party.getMaxSize(),
	InviteOnly: (party) => party.isInviteOnly(),
};

/** The fields are computed from `party` on each access. */
export function createSystemParty(party: Party): SystemParty {
	const methods = SystemParty as unknown as Record<string, unknown>;
	return setmetatable(new SystemParty(party), {
		__index: (_, key) => methods[key as string] ?? FIELD_GETTERS[key as string]?.(party),
	});
}
