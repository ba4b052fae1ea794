// Applies the view state in the URL hash: report.html#second=42&players=101,108&camera=free
import { getClientLanes } from "./lanes";
import type { ViewStore } from "./view-store";

/** The default time is this long after the first scene starts, when its environment has replicated. */
const DEFAULT_TIME_OFFSET_SECONDS = 1;

function getDefaultTime({ report, playerNames }: ViewStore): number {
	const clientLanes = getClientLanes(report.servers).filter(({ userId }) => playerNames.has(userId!));
	const startTimes = clientLanes.flatMap(({ spans }) =>
		spans.filter(({ state }) => state === "Playing").map(({ startTime }) => startTime),
	);
	return (
		DEFAULT_TIME_OFFSET_SECONDS +
		(startTimes.length > 0 ? startTimes.reduce((a, b) => Math.min(a, b)) : (clientLanes.at(0)?.startTime ?? 0))
	);
}

export function watchUrlHash(store: ViewStore): void {
	function applyHash(): void {
		const parameters = new URLSearchParams(location.hash.slice(1));
		const requestedTime = Number(parameters.get("second") ?? NaN);
		const time = Number.isNaN(requestedTime)
			? Math.min(getDefaultTime(store), store.report.duration)
			: requestedTime;
		const requestedUserIds = (parameters.get("players")?.split(",") ?? [])
			.map(Number)
			.filter((id) => store.playerNames.has(id));
		store.update({
			time,
			userIds: requestedUserIds.length > 0 ? requestedUserIds.slice(0, 2) : store.findDefaultPlayer(time),
			camera: parameters.get("camera") === "free" ? "free" : "player",
		});
	}
	addEventListener("hashchange", applyHash);
	applyHash();
}
