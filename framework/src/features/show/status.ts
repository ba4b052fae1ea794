// The show's status on both sides. Clients receive times and lengths, but no scene names.
import { HttpService, ReplicatedStorage } from "@rbxts/services";

import { Direction, findActiveDirection, SceneEntry, getShowPosition, Schedule, getTotalLength } from "./running-order";

/** The result of Show.getStatus. */
export interface ShowStatus {
	/** "Waiting" before a show, "Playing" during one, and "Over" if none is playing or scheduled. */
	phase: "Waiting" | "Playing" | "Over";
	/** Whether a director has paused the show or its countdown. */
	isHeld: boolean;
	/** The seconds until the next show starts. Nil if none is scheduled. */
	countdown?: number;
	/** The seconds since the current show started. Nil unless one is playing. */
	elapsed?: number;
	/** The length of the current show, in seconds. Nil unless one is playing. */
	length?: number;
	/** The seconds until Roblox may restart this server, never below 0. Nil until a restart is scheduled. */
	restartsIn?: number;
}

interface ReplicatedSchedule {
	schedule: Schedule;
	directions: readonly Direction[];
	restartAt?: number;
}

const VALUE_NAME = "ShowrunnerShow";

let decodedCache: { json: string; replicated: ReplicatedSchedule } | undefined;

function removeSceneName({ length }: SceneEntry): SceneEntry {
	return { name: "", length };
}

/** Server only. A nil `schedule` clears the replicated value. */
export function replicateSchedule(
	schedule: Schedule | undefined,
	directions: readonly Direction[],
	restartAt?: number,
): void {
	const stringValue =
		(ReplicatedStorage.FindFirstChild(VALUE_NAME) as StringValue | undefined) ?? new Instance("StringValue");
	const replicated: ReplicatedSchedule | undefined = schedule && {
		schedule: { ...schedule, scenes: schedule.scenes.map(removeSceneName), between: undefined },
		directions: directions.map((direction) => ({
			...direction,
			standaloneScene: direction.standaloneScene && removeSceneName(direction.standaloneScene),
		})),
		restartAt,
	};
	stringValue.Name = VALUE_NAME;
	stringValue.Archivable = false;
	stringValue.Value = replicated === undefined ? "" : HttpService.JSONEncode(replicated);
	stringValue.Parent = ReplicatedStorage;
}

export function readStatus(now: number): ShowStatus | undefined {
	const json = (ReplicatedStorage.FindFirstChild(VALUE_NAME) as StringValue | undefined)?.Value;
	if (json === undefined || json === "") return undefined;
	if (decodedCache?.json !== json)
		decodedCache = { json, replicated: HttpService.JSONDecode(json) as ReplicatedSchedule };
	const { schedule, directions, restartAt } = decodedCache.replicated;
	const restartsIn = restartAt === undefined ? undefined : math.max(0, restartAt - now);

	const position = getShowPosition(schedule, findActiveDirection(directions, now), now);
	const { offset, isHeld, standaloneScene, nextStart } = position;
	if (offset === undefined) return { phase: "Over", isHeld, restartsIn };
	if (offset < 0) return { phase: "Waiting", isHeld, countdown: -offset, restartsIn };
	const length = standaloneScene?.length ?? getTotalLength(schedule.scenes);
	return {
		phase: "Playing",
		isHeld,
		elapsed: offset,
		length,
		countdown: nextStart === undefined ? undefined : nextStart - now,
		restartsIn,
	};
}
