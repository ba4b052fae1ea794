// Implements the Party interface. Each method validates its arguments, and delegates to the module with the rules.
import { checkPlayer, throwUsageError } from "../../../core/errors";
import { coerceNumber } from "../../../core/parsing";
import { isTeleporting, sendPlayers } from "../../teleports/internal";
import type { SendOptions, TeleportOutcome } from "../../teleports/internal";
import { checkBoolean, checkPermission, resolveUserId } from "../arguments";
import type { Party } from "../party";
import { commitChanges } from "./event-queue";
import { endInvite, findPlayerByUsername, sendInvite } from "./invites";
import { addMember, addToBlacklist, disbandParty, removeMember, setLeader, removeFromBlacklist } from "./membership";
import { renameParty } from "./rename-party";
import { addRank, PERMISSION_FIELDS, removeRank, setPermission, setRank } from "./roles";
import { isPartySize } from "./settings";
import { findMember, PartyState, getPresentPlayers, createRejection, getImmutableReason } from "./state";
import type { PartyMember, PartyOutcome, PartyPermission, PlayerOrId } from "../types";

export class PartyHandle implements Party {
	readonly id: string;
	readonly createdAt: number;

	constructor(private readonly state: PartyState) {
		this.id = state.id;
		this.createdAt = state.createdAt;
	}

	getName(): string {
		return this.state.name;
	}

	getLeader(): Player | undefined {
		return findMember(this.state, this.state.leaderId)?.player;
	}

	getLeaderId(): number {
		return this.state.leaderId;
	}

	getPlayers(): Player[] {
		return getPresentPlayers(this.state);
	}

	getMembers(): PartyMember[] {
		return this.state.members.map((member) => ({ ...member }));
	}

	getMember(playerOrId: PlayerOrId): PartyMember | undefined {
		const member = findMember(this.state, resolveUserId(playerOrId));
		return member && { ...member };
	}

	getInvited(): Player[] {
		return [...this.state.invites].map(([player]) => player).sort((a, b) => a.UserId < b.UserId);
	}

	getBlacklist(): number[] {
		return [...this.state.blacklist];
	}

	getRanks(): string[] {
		return [...this.state.ranks];
	}

	getMaxSize(): number {
		return this.state.maxSize;
	}

	has(playerOrId: PlayerOrId): boolean {
		return findMember(this.state, resolveUserId(playerOrId)) !== undefined;
	}

	isLeader(playerOrId: PlayerOrId): boolean {
		return resolveUserId(playerOrId) === this.state.leaderId;
	}

	can(playerOrId: PlayerOrId, permission: PartyPermission): boolean {
		const field = PERMISSION_FIELDS[checkPermission(permission)];
		return this.isLeader(playerOrId) || findMember(this.state, resolveUserId(playerOrId))?.[field] === true;
	}

	isInviteOnly(): boolean {
		return this.state.isInviteOnly;
	}

	isTravelling(): boolean {
		return this.state.isTravelling;
	}

	isDisbanded(): boolean {
		return this.state.isDisbanded;
	}

	invite(player: Player | string, sender?: Player): PartyOutcome {
		const invitee = typeIs(player, "string") ? findPlayerByUsername(player) : checkPlayer(player, "party:invite");
		return sendInvite(this.state, invitee, sender === undefined ? undefined : checkPlayer(sender, "party:invite"));
	}

	accept(player: Player): PartyOutcome {
		return this.state.invites.has(checkPlayer(player, "party:accept"))
			? addMember(this.state, player)
			: createRejection("NotInvited");
	}

	decline(player: Player): PartyOutcome {
		return endInvite(this.state, checkPlayer(player, "party:decline"), "Declined");
	}

	revoke(player: Player): PartyOutcome {
		return endInvite(this.state, checkPlayer(player, "party:revoke"), "Revoked");
	}

	join(player: Player): PartyOutcome {
		return this.state.isInviteOnly ? this.accept(player) : this.add(player);
	}

	add(player: Player, rank?: string): PartyOutcome {
		return addMember(this.state, checkPlayer(player, "party:add"), rank);
	}

	remove(playerOrId: PlayerOrId): PartyOutcome {
		return removeMember(this.state, resolveUserId(playerOrId), "Left");
	}

	kick(playerOrId: PlayerOrId, requester?: Player): PartyOutcome {
		if (requester !== undefined && !this.can(requester, "CanKick")) return createRejection("NotPermitted");
		return removeMember(this.state, resolveUserId(playerOrId), "Kicked");
	}

	setLeader(playerOrId: PlayerOrId): PartyOutcome {
		return this.changeMember(playerOrId, (member) => setLeader(this.state, member));
	}

	setPermission(playerOrId: PlayerOrId, permission: PartyPermission, isGranted: boolean): PartyOutcome {
		permission = checkPermission(permission);
		isGranted = checkBoolean(isGranted);
		return this.changeMember(playerOrId, (member) => setPermission(this.state, member, permission, isGranted));
	}

	setRank(playerOrId: PlayerOrId, rank: string): PartyOutcome {
		return this.changeMember(playerOrId, (member) => setRank(this.state, member, rank));
	}

	addRank(rank: string): PartyOutcome {
		return this.changeParty(() => addRank(this.state, rank));
	}

	removeRank(rank: string): PartyOutcome {
		return this.changeParty(() => removeRank(this.state, rank));
	}

	setMaxSize(maxSize: number): PartyOutcome {
		maxSize = coerceNumber(maxSize);
		return this.changeParty(() => {
			if (!isPartySize(maxSize) || maxSize < this.state.members.size()) return createRejection("BadSize");
			this.state.maxSize = maxSize;
			return commitChanges(this.state);
		});
	}

	setInviteOnly(isInviteOnly: boolean): PartyOutcome {
		isInviteOnly = checkBoolean(isInviteOnly);
		return this.changeParty(() => {
			this.state.isInviteOnly = isInviteOnly;
			return commitChanges(this.state);
		});
	}

	setName(name: string, author?: Player): PartyOutcome {
		if (author !== undefined) checkPlayer(author, "party:setName");
		return this.changeParty(() => renameParty(this.state, name, author));
	}

	blacklist(playerOrId: PlayerOrId): PartyOutcome {
		return this.changeParty(() => addToBlacklist(this.state, resolveUserId(playerOrId)));
	}

	unblacklist(playerOrId: PlayerOrId): PartyOutcome {
		return this.changeParty(() => removeFromBlacklist(this.state, resolveUserId(playerOrId)));
	}

	clearBlacklist(): PartyOutcome {
		return this.changeParty(() => {
			this.state.blacklist.clear();
			return commitChanges(this.state);
		});
	}

	disband(): PartyOutcome {
		return this.changeParty(() => disbandParty(this.state));
	}

	teleport(options?: SendOptions): PartyOutcome<{ outcomes: Map<Player, TeleportOutcome> }> {
		const players = this.getPlayers();
		const rejectionReason =
			getImmutableReason(this.state) ?? (players.some(isTeleporting) ? "Travelling" : undefined);
		return rejectionReason === undefined
			? { ok: true, outcomes: sendPlayers(players, options) }
			: createRejection(rejectionReason);
	}

	private changeParty(applyChange: () => PartyOutcome): PartyOutcome {
		const rejectionReason = getImmutableReason(this.state);
		return rejectionReason === undefined ? applyChange() : createRejection(rejectionReason);
	}

	private changeMember(playerOrId: PlayerOrId, applyChange: (member: PartyMember) => PartyOutcome): PartyOutcome {
		const member = findMember(this.state, resolveUserId(playerOrId));
		return this.changeParty(() => (member === undefined ? createRejection("NotAMember") : applyChange(member)));
	}
}

// Each method checks its `self`, because a call with a dot would otherwise fail on the first field access.
const methodsByName = PartyHandle as unknown as Map<string, unknown>;
for (const [methodName, method] of table.clone(methodsByName)) {
	if (!typeIs(method, "function") || methodName === "new" || methodName === "constructor") continue;
	methodsByName.set(methodName, (party: unknown, first: unknown, second: unknown, third: unknown) => {
		if (!typeIs(party, "table") || getmetatable(party) !== PartyHandle)
			throwUsageError(
				"InvalidCall",
				`party.${methodName} was called with a dot. Use a colon: party:${methodName}().`,
			);
		return method(party, first, second, third) as unknown;
	});
}
