// The summary of a running match that other servers can list. A listed match keeps it when its record becomes void.
import type { MatchRecord, StoredMatch, VoidRecord } from "./records";

export interface SummarySeat {
	userId: number;
	/** Nil for a player who queued alone. */
	group?: string;
	role?: string;
	data?: unknown;
}

export interface MatchSummary extends Pick<MatchRecord, "queue" | "map" | "data" | "state" | "isJoinable" | "layout"> {
	seats: SummarySeat[];
}

interface VoidRecordWithSummary extends VoidRecord {
	summary?: MatchSummary;
}

function createSummary({ queue, map, data, state, isJoinable, layout, seats }: MatchRecord): MatchSummary {
	const summarySeats = seats.map(({ userId, group, role, data: playerData }) => {
		const isSolo = seats.every((other) => other.userId === userId || other.group !== group);
		return { userId, group: isSolo ? undefined : group, role, data: playerData };
	});
	return { queue, map, data, state, isJoinable, layout, seats: summarySeats };
}

/** Returns the void record that replaces a match record once no other server needs its seats. */
export function createVoidRecord(record: MatchRecord): VoidRecordWithSummary {
	const isRunning = record.state !== "Finished" && !record.seats.isEmpty();
	const summary = record.isListed === true && isRunning ? createSummary(record) : undefined;
	return { state: "Void", hubPlaceId: record.hubPlaceId, summary };
}

/** Returns nil for a finished match, and for a void record without a summary. */
export function getMatchSummary(storedMatch: StoredMatch | undefined): MatchSummary | undefined {
	if (storedMatch?.state === "Void") return (storedMatch as VoidRecordWithSummary).summary;
	return storedMatch?.state === "Finished" ? undefined : storedMatch;
}
