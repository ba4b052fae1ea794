// The party signals. Only the server fires them.
import { createSignal } from "../../core/signal";
import type { Party } from "./party";
import type { PartyEndReason, PartyInviteEndReason, PartyLeaveReason, PartyMember, PartyPermission } from "./types";

export const events = {
	/**
	 * Server. Fires when a party is created on this server.
	 * @example
	 * Showrunner.Parties.onCreated:Connect(function(party) print(party:getName()) end)
	 */
	onCreated: createSignal<[party: Party]>(),
	/**
	 * Server. Fires when a party is restored on this server, on the arrival of its first member.
	 * @example
	 * Showrunner.Parties.onArrived:Connect(function(party) print(party:getName()) end)
	 */
	onArrived: createSignal<[party: Party]>(),
	/**
	 * Server. Fires when a party ends on this server. The party still lists its last members.
	 * @example
	 * Showrunner.Parties.onDisbanded:Connect(function(party, reason) print(party.id, reason) end)
	 */
	onDisbanded: createSignal<[party: Party, reason: PartyEndReason]>(),
	/**
	 * Server. Fires after every change to a party, following the more specific events.
	 * @example
	 * Showrunner.Parties.onChanged:Connect(function(party) print(#party:getMembers()) end)
	 */
	onChanged: createSignal<[party: Party]>(),
	/**
	 * Server. Fires when a player joins a party. It does not fire for the party's creator.
	 * @example
	 * Showrunner.Parties.onMemberJoined:Connect(function(party, member) print(member.name, party:getName()) end)
	 */
	onMemberJoined: createSignal<[party: Party, member: PartyMember]>(),
	/**
	 * Server. Fires when a member of a teleported party arrives on this server.
	 * @example
	 * Showrunner.Parties.onMemberArrived:Connect(function(party, member) print(member.name, party.id) end)
	 */
	onMemberArrived: createSignal<[party: Party, member: PartyMember]>(),
	/**
	 * Server. Fires when a member leaves or is removed. It does not fire when the party is disbanded.
	 * @example
	 * Showrunner.Parties.onMemberLeft:Connect(function(party, member, reason) print(member.name, reason) end)
	 */
	onMemberLeft: createSignal<[party: Party, member: PartyMember, reason: PartyLeaveReason]>(),
	/**
	 * Server. Fires when a party gets a new leader, by `setLeader` or because the leader left.
	 * @example
	 * Showrunner.Parties.onLeaderChanged:Connect(function(party, leader) print(leader.name) end)
	 */
	onLeaderChanged: createSignal<[party: Party, leader: PartyMember, previousUserId: number]>(),
	/**
	 * Server. Fires when an invite is sent. The sender is nil if the call named none.
	 * @example
	 * Showrunner.Parties.onInvited:Connect(function(party, invitee, sender) print(invitee.Name, sender) end)
	 */
	onInvited: createSignal<[party: Party, player: Player, sender: Player | undefined]>(),
	/**
	 * Server. Fires when an invite is no longer pending.
	 * @example
	 * Showrunner.Parties.onInviteEnded:Connect(function(party, invitee, reason) print(invitee.Name, reason) end)
	 */
	onInviteEnded: createSignal<[party: Party, player: Player, reason: PartyInviteEndReason]>(),
	/**
	 * Server. Fires when a party is renamed. The name is filtered.
	 * @example
	 * Showrunner.Parties.onRenamed:Connect(function(party, name, previousName) print(previousName, name) end)
	 */
	onRenamed: createSignal<[party: Party, name: string, previousName: string]>(),
	/**
	 * Server. Fires when a member's CanInvite or CanKick is granted or revoked.
	 * @example
	 * Showrunner.Parties.onPermissionChanged:Connect(function(party, member, permission, isGranted)
	 *     print(member.name, permission, isGranted)
	 * end)
	 */
	onPermissionChanged:
		createSignal<[party: Party, member: PartyMember, permission: PartyPermission, isGranted: boolean]>(),
	/**
	 * Server. Fires when a member's rank changes.
	 * @example
	 * Showrunner.Parties.onRankChanged:Connect(function(party, member, previousRank)
	 *     print(member.name, previousRank, member.rank)
	 * end)
	 */
	onRankChanged: createSignal<[party: Party, member: PartyMember, previousRank: string]>(),
};
