// The command that each control sends, and the confirmation that an irreversible command requires.
import { parseSeconds } from "../../../../core/parsing/values";
import { isShortLine, isUtf8, toSingleLine } from "../../../../core/text";
import { formatTime } from "../../../../core/time-format";
import type { ShowCommand } from "../../commands";
import type { ConsoleState, CueButton } from "../../console-protocol";
import { MAX_ANNOUNCEMENT_LENGTH } from "../../cues";
import type { ShowProgress } from "./show-progress";

export interface Confirmation {
	title: string;
	detail: string;
	/** The text of the confirm button. */
	confirmLabel: string;
	isDestructive?: boolean;
}

export interface ConsoleCommand {
	/** Identifies the command in status messages. */
	label: string;
	/** A cue button sends only its label. */
	command: ShowCommand | { action: "button" };
	confirmation?: Confirmation;
	/** Returns why the command must not be sent, given the show's progress at the time when it would take effect. */
	findConflict?: (progressWhenApplied: ShowProgress) => string | undefined;
}

const NO_SCENE_MESSAGE = "No scene is playing.";

export const HOLD_COMMAND: ConsoleCommand = { label: "Hold", command: { action: "hold" } };
export const RESUME_COMMAND: ConsoleCommand = { label: "Resume", command: { action: "resume" } };

export const STOP_COMMAND: ConsoleCommand = {
	label: "End show",
	command: { action: "stop" },
	confirmation: {
		title: "End the show?",
		detail: "It stops for everyone, and the rest of the running order is skipped.",
		confirmLabel: "End it",
		isDestructive: true,
	},
	findConflict: ({ scene }) => (scene === undefined ? NO_SCENE_MESSAGE : undefined),
};

export const RELEASE_COMMAND: ConsoleCommand = {
	label: "Release",
	command: { action: "release" },
	confirmation: {
		title: "Return to the schedule?",
		detail: "Every hold and jump is dropped. The show goes to where the wall clock has it, which may be its end.",
		confirmLabel: "Release it",
		isDestructive: true,
	},
};

/** Returns whether the show is held once all stored commands have taken effect. */
function willBeHeld({ heldSeconds, isHoldChanging }: ShowProgress): boolean {
	return (heldSeconds !== undefined) !== isHoldChanging;
}

function getHoldWarning(progress: ShowProgress): string {
	return willBeHeld(progress) ? " This lifts the hold." : "";
}

/** A confirmed command must not end a hold that its dialog did not mention. */
function findHoldConflict(progressWhenPrompted: ShowProgress, progressWhenApplied: ShowProgress): string | undefined {
	return willBeHeld(progressWhenApplied) && !willBeHeld(progressWhenPrompted)
		? "The show has just been put on hold."
		: undefined;
}

export function createStartCommand(progress: ShowProgress): ConsoleCommand {
	const isPlaying = progress.scene !== undefined;
	return {
		label: "Start",
		command: { action: "start" },
		confirmation: {
			title: isPlaying ? "Start again from the top?" : "Start the show?",
			detail: `The running order begins for everyone${isPlaying ? ", in place of what is playing" : ""}.${getHoldWarning(progress)}`,
			confirmLabel: "Start it",
			isDestructive: isPlaying,
		},
		findConflict: (progressWhenApplied) =>
			!isPlaying && progressWhenApplied.scene !== undefined
				? "The show starts before this would land."
				: findHoldConflict(progress, progressWhenApplied),
	};
}

/** `index` is the scene's index in the running order, or nil for a scene outside it. */
export function createSwitchCommand(
	{ schedule }: ConsoleState,
	progress: ShowProgress,
	scene: string,
	index?: number,
): ConsoleCommand {
	const isInRunningOrder = schedule.scenes.some(({ name }) => name === scene);
	const followUpText = isInRunningOrder ? "The rest of the running order follows." : "Then the schedule goes on.";
	const occurrence =
		index === undefined
			? undefined
			: schedule.scenes.filter(({ name }, otherIndex) => otherIndex <= index && name === scene).size();
	return {
		label: `Go to ${scene}`,
		command: { action: "switch", scene, occurrence },
		confirmation: {
			title: `Go to ${scene}?`,
			detail: `It plays from its start, for everyone. ${followUpText}${getHoldWarning(progress)}`,
			confirmLabel: "Go there",
		},
		findConflict: (progressWhenApplied) => findHoldConflict(progress, progressWhenApplied),
	};
}

/** Returns the command, or an error message if `time` is not valid. */
export function createSeekCommand({ scene }: ShowProgress, time: number | undefined): ConsoleCommand | string {
	if (scene === undefined) return NO_SCENE_MESSAGE;
	if (time === undefined) return "That is not a time. Type it like 95.5, 1:35 or 0:01:35.";
	if (time >= scene.length) return `That is past the end. The scene lasts ${formatTime(scene.length)}.`;
	const formattedTime = formatTime(time, time % 1 !== 0);
	return {
		label: `Seek to ${formattedTime}`,
		command: { action: "seek", time },
		confirmation: {
			title: `Seek to ${formattedTime}?`,
			detail: `${scene.name} jumps to that second for everyone.`,
			confirmLabel: "Go there",
		},
		// A seek command has no scene name, so it would apply to whichever scene is playing by then.
		findConflict: (progressWhenApplied) =>
			progressWhenApplied.scene?.name === scene.name && progressWhenApplied.scene.index === scene.index
				? undefined
				: "The scene ends before the seek would land.",
	};
}

export function parseSeekCommand(progress: ShowProgress, input: string): ConsoleCommand | string {
	return createSeekCommand(progress, parseSeconds(input));
}

export function createCueCommand({ label, confirm }: CueButton): ConsoleCommand {
	const confirmation = {
		title: `Fire ${label}?`,
		detail: "Everyone gets it. It cannot be taken back.",
		confirmLabel: "Fire it",
	};
	return {
		label,
		command: { action: "button" },
		confirmation: confirm ? confirmation : undefined,
	};
}

/** Returns the command, or an error message if `input` is empty or too long. */
export function createAnnouncementCommand(input: string): ConsoleCommand | string {
	const text = toSingleLine(input);
	if (!isUtf8(text)) return "The announcement is not valid UTF-8. Type it again.";
	if (!isShortLine(text, math.huge)) return "Type an announcement first.";
	if (!isShortLine(text, MAX_ANNOUNCEMENT_LENGTH))
		return `An announcement has ${MAX_ANNOUNCEMENT_LENGTH} characters at most.`;
	return {
		label: "Announcement",
		command: { action: "announce", text },
		confirmation: { title: "Announce this to everyone?", detail: text, confirmLabel: "Send it" },
	};
}
