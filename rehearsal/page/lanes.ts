// Queries for the server and the scene of a player at a given time.
import type { Lane, SceneSpan } from "../simulator/timeline/lanes";

export function containsTime({ startTime, endTime }: { startTime: number; endTime: number }, time: number): boolean {
	return startTime <= time + 1e-6 && time <= endTime + 1e-6;
}

/** Returns one lane for each session of each player. */
export function getClientLanes(servers: Lane[]): Lane[] {
	return servers.flatMap(({ clients }) => clients);
}

export function findServer(servers: Lane[], userId: number, time: number): Lane | undefined {
	return servers.find(({ clients }) =>
		clients.some((clientLane) => clientLane.userId === userId && containsTime(clientLane, time)),
	);
}

export function findSpan(servers: Lane[], userId: number, time: number): SceneSpan | undefined {
	const clientLane = getClientLanes(servers).find((lane) => lane.userId === userId && containsTime(lane, time));
	return clientLane?.spans.findLast((span) => containsTime(span, time));
}
