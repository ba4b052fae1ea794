// The show's progress at a given time, as the console displays it.
import type { ConsoleState } from "../../console-protocol";
import { findActiveDirection, SceneEntry, getShowPosition, getTotalLength } from "../../running-order";

export interface ShowProgress {
	/** The scene that is playing. Nil during the scene that loops between shows. */
	scene?: SceneEntry & {
		time: number;
		/** The index in the running order. Nil for a scene outside it. */
		index?: number;
	};
	/** The time until the current show ends. */
	remainingSeconds?: number;
	/** The time until the next show starts. */
	countdownSeconds?: number;
	/** The time since the last command. Nil unless the show is held. */
	heldSeconds?: number;
	/** Whether a direction overrides the schedule. */
	isDirected: boolean;
	/** Whether a stored command will start or end a hold. */
	isHoldChanging: boolean;
	secondsUntilRestart?: number;
}

function findPlayingScene(scenes: readonly SceneEntry[], offset: number): ShowProgress["scene"] {
	let time = offset;
	for (const index of $range(0, scenes.size() - 1)) {
		const entry = scenes[index];
		if (time < entry.length) return { ...entry, time, index };
		time -= entry.length;
	}
	return undefined;
}

export function getShowProgress({ schedule, directions, restartAt }: ConsoleState, now: number): ShowProgress {
	const direction = findActiveDirection(directions, now);
	const { offset, isHeld, standaloneScene, nextStart } = getShowPosition(schedule, direction, now);
	const lastDirection = directions[directions.size() - 1];
	const progress: ShowProgress = {
		heldSeconds: isHeld ? now - direction!.at : undefined,
		isDirected: direction?.offset !== undefined && now < (direction.heldUntil ?? math.huge),
		isHoldChanging:
			lastDirection !== undefined && lastDirection.at > now && (lastDirection.isHeld === true) !== isHeld,
		secondsUntilRestart: restartAt === undefined ? undefined : math.max(0, restartAt - now),
	};
	if (offset === undefined) return progress;
	if (offset < 0) return { ...progress, countdownSeconds: -offset };

	const remainingSeconds = (standaloneScene?.length ?? getTotalLength(schedule.scenes)) - offset;
	return {
		...progress,
		scene:
			standaloneScene === undefined
				? findPlayingScene(schedule.scenes, offset)
				: { ...standaloneScene, time: offset },
		remainingSeconds,
		countdownSeconds: nextStart === undefined ? undefined : nextStart - now,
	};
}
