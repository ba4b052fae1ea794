// A PartyService party's leader and ranks are raw table fields, because `pairs` and JSONEncode ignore metatables.
// `__newindex` does not fire for an existing field, so each sync first compares the fields to detect assignments.
import { Players } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { Parties, Party, PlayerOrId } from "../../features/parties";
import { isPlayer, isUserId } from "../../features/parties/internal";
import { spawnDetached } from "../../core/spawn-detached";

export const LEADER_RANK = "Leader";

/** The methods into which field assignments are translated. */
interface RankEditor {
	AddRank(rank: string, players: PlayerOrId[]): void;
	RemoveRank(rank: string): void;
	ChangePlayerRank(playerOrId: PlayerOrId, rank: string): void;
}

const fieldSyncsByParty = new Map<Party, PartyFieldSync<RankEditor>>();

export function getUserIdsWithRank(party: Party, rank: string): number[] {
	if (rank === LEADER_RANK) return [party.getLeaderId()];
	return party
		.getMembers()
		.mapFiltered((member) => (member.rank === rank && !party.isLeader(member.userId) ? member.userId : undefined));
}

/** An array of players or user ids is a rank. Any other table is the game's own data. */
function isPlayerArray(value: unknown, party: Party): value is PlayerOrId[] {
	if (!typeIs(value, "table")) return false;
	let [isEmpty, hasPlayer] = [true, false];
	for (const [key, item] of value as Map<unknown, unknown>) {
		if (!typeIs(key, "number") || !(isPlayer(item) || isUserId(item))) return false;
		isEmpty = false;
		hasPlayer ||= isPlayer(item) || party.has(item) || Players.GetPlayerByUserId(item) !== undefined;
	}
	return isEmpty || hasPlayer;
}

/** Applies the assignments that scripts have made to any party since its last sync. */
export function applyFieldAssignments(): void {
	for (const [, fieldSync] of [...fieldSyncsByParty]) if (fieldSync.hasAssignments()) fieldSync.sync();
}

/** Runs while any party exists. It polls on every frame, because an assignment raises no event. */
function pollFieldAssignments(): void {
	const syncParty = (party: Party): void => fieldSyncsByParty.get(party)?.sync();
	const { onChanged, onMemberJoined, onMemberLeft, onLeaderChanged, onRankChanged, onDisbanded } = Parties;
	const signals = [onChanged, onMemberJoined, onMemberLeft, onLeaderChanged, onRankChanged, onDisbanded];
	const trove = new Trove();
	for (const signal of signals) trove.add(signal.Connect(syncParty));
	while (!fieldSyncsByParty.isEmpty()) {
		task.wait();
		applyFieldAssignments();
	}
	trove.clean();
}

export class PartyFieldSync<Adapter extends RankEditor> {
	/** The value of every field after the last sync, including the game's own fields. */
	private lastSyncedValues: Map<string, unknown>;
	private ranks: string[] = [];
	private isSyncing = false;

	constructor(
		private readonly party: Party,
		readonly adapter: Adapter,
	) {
		this.lastSyncedValues = table.clone(this.getRawFields());
		if (party.isDisbanded()) return;
		fieldSyncsByParty.set(party, this);
		if (fieldSyncsByParty.size() === 1) spawnDetached(pollFieldAssignments);
	}

	hasAssignments(): boolean {
		for (const [key, value] of this.lastSyncedValues) if (rawget(this.adapter, key) !== value) return true;
		return false;
	}

	sync(): void {
		if (this.isSyncing) return;
		this.isSyncing = true;
		try {
			if (!this.party.isDisbanded()) this.applyAssignments();
		} finally {
			this.writeFields();
			this.isSyncing = false;
		}
		if (this.party.isDisbanded()) fieldSyncsByParty.delete(this.party);
	}

	private getRawFields(): Map<string, unknown> {
		return this.adapter as unknown as Map<string, unknown>;
	}

	/** A rank must not shadow a method or a built-in field. */
	private isReservedName(name: string): boolean {
		if (name === "PartyId" || name === "Created") return true;
		return name !== "Members" && rawget(this.adapter, name) === undefined && this.getRawFields().has(name);
	}

	private applyAssignments(): void {
		const { party, adapter, lastSyncedValues } = this;
		for (const [key, value] of [...this.getRawFields()]) {
			if (value === lastSyncedValues.get(key) || !typeIs(key, "string")) continue;
			if (key === LEADER_RANK) {
				if (isPlayer(value) || isUserId(value)) adapter.ChangePlayerRank(value, LEADER_RANK);
				else warn(`PartyService: the Leader of a party: expected a member's user id, got ${value}.`);
			} else if (isPlayerArray(value, party)) adapter.AddRank(key, [...value]);
		}
		for (const rank of this.ranks) {
			const value = rawget(adapter, rank);
			// An empty table was interpreted as a rank, and has since been filled with other data.
			const isGameData =
				rank !== this.ranks[0] && getUserIdsWithRank(party, rank).isEmpty() && !isPlayerArray(value, party);
			if (!party.getRanks().includes(rank) || !(value === undefined || isGameData)) continue;
			adapter.RemoveRank(rank);
			if (isGameData) this.ranks = this.ranks.filter((other) => other !== rank);
		}
	}

	/** An outdated array is replaced instead of mutated, because a script may be iterating over it. */
	private writeFields(): void {
		const { party, adapter } = this;
		const ranks = party.getRanks().filter((rank) => !this.isReservedName(rank));
		for (const rank of this.ranks) if (!ranks.includes(rank)) rawset(adapter, rank, undefined);
		for (const rank of ranks) {
			const [userIds, currentValue] = [
				getUserIdsWithRank(party, rank),
				rawget(adapter, rank) as number[] | undefined,
			];
			const isCurrent =
				typeIs(currentValue, "table") &&
				currentValue.size() === userIds.size() &&
				userIds.every((id, index) => currentValue[index] === id);
			if (!isCurrent) rawset(adapter, rank, userIds);
		}
		rawset(adapter, LEADER_RANK, party.getLeaderId());
		this.ranks = ranks;
		this.lastSyncedValues = table.clone(this.getRawFields());
	}
}
