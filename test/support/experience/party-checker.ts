// The invariants of parties.
import type { Server } from "../../../rehearsal/simulator/api/types";
import type { RunLog } from "./run-log";

interface Party {
	id: string;
	getLeaderId(): number;
	getMembers(): Array<{ userId: number }>;
	isTravelling(): boolean;
}

interface PartyTeleport {
	sourceServer: Server;
	startedAt: number;
	partyId: string;
	leaderId: number;
}

/** A longer teleport was stalled or retried, and its party may have continued without this member. */
const MAX_NORMAL_TELEPORT_SECONDS = 25;

export class PartyChecker {
	private readonly teleportsByUserId = new Map<number, PartyTeleport>();
	/** Only the first member to arrive is guaranteed to find the party unchanged. */
	private readonly arrivedPartyKeys = new Set<string>();
	private readonly stoppedServers = new Set<Server>();

	constructor(private readonly runLog: RunLog) {}

	recordTeleport(sourceServer: Server, userId: number, party?: Party): void {
		if (party?.isTravelling() !== true) this.teleportsByUserId.delete(userId);
		else
			this.teleportsByUserId.set(userId, {
				sourceServer,
				startedAt: this.runLog.getTime(),
				partyId: party.id,
				leaderId: party.getLeaderId(),
			});
	}

	/** A restart moves its players without teleport data, even if a teleport was requested for them. */
	recordShutdown(server: Server): void {
		this.stoppedServers.add(server);
	}

	/** The player has left the experience, or was moved by a restart. */
	discardTeleport(userId: number): void {
		this.teleportsByUserId.delete(userId);
	}

	recordArrival(server: Server, userId: number, party?: Party): void {
		const { runLog } = this;
		const teleport = this.teleportsByUserId.get(userId);
		this.teleportsByUserId.delete(userId);
		if (teleport === undefined || this.arrivedPartyKeys.has(`${teleport.partyId} ${teleport.sourceServer.number}`))
			return;
		this.arrivedPartyKeys.add(`${teleport.partyId} ${teleport.sourceServer.number}`);
		if (
			this.stoppedServers.has(teleport.sourceServer) ||
			runLog.getTime() - teleport.startedAt > MAX_NORMAL_TELEPORT_SECONDS ||
			!runLog.wasCloudHealthy(teleport.startedAt - MAX_NORMAL_TELEPORT_SECONDS)
		)
			return;
		runLog.incrementCount("party teleports");
		if (party?.id === teleport.partyId && party.getLeaderId() === teleport.leaderId) return;
		const detail = `user ${userId} came from server ${teleport.sourceServer.number} ${party ? "with another party or leader" : "alone"}`;
		runLog.recordViolation("a party keeps its id and its leader", server, detail);
	}

	checkMembership(server: Server, parties: Party[]): void {
		const seenUserIds = new Set<number>();
		for (const party of parties) {
			const userIds = party.getMembers().map(({ userId }) => userId);
			if (!userIds.includes(party.getLeaderId()))
				this.runLog.recordViolation(
					"a party's leader is a member",
					server,
					`user ${party.getLeaderId()} is not`,
				);
			for (const userId of userIds) {
				if (seenUserIds.has(userId))
					this.runLog.recordViolation("a player is in one party", server, `user ${userId} is in two`);
				seenUserIds.add(userId);
			}
		}
	}
}
