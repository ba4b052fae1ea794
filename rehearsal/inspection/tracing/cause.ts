// The cause of a change: the script line, the cue that it ran for, and any indirection between the cue and the line.
import { formatDecimal } from "../formatting";

export interface CallSite {
	script: string;
	line: number;
}

export interface DeclaredCue {
	/** The schema's method, such as "schedule". */
	kind: string;
	/** Where the cue was declared. */
	callSite: CallSite;
	/** The start times in scene seconds. Empty if the declaration does not specify them. */
	startTimes: number[];
	isSkippable: boolean;
	frequency?: number;
	/** The name of a timeline event. */
	name?: string;
}

/** The mechanism that moved a change outside the sequencer's control. */
export type Indirection = "wait" | "delay" | "tween" | "debris" | "connection" | "remote";

export interface ChangeCause {
	callSite: CallSite;
	cue?: DeclaredCue;
	/** The most recent of the cue's start times. */
	cueStartTime?: number;
	/** The name of the cue's callback, such as "OnInterval". Undefined if the sequencer itself applies the cue. */
	callbackName?: string;
	/** The schema hook from which the change originates, such as "OnRun". */
	hookName?: string;
	indirection?: Indirection;
	/** The event of a connection or a remote, such as "Players.PlayerAdded". */
	signalName?: string;
	/** Whether the change originates from the scene's code, as opposed to the rest of the place. */
	isFromScene: boolean;
	/** On a client: whether the change was replicated from the server. */
	isFromServer?: boolean;
	/** Whether the change originates from the top level of a module, which runs only once. */
	isTopLevel: boolean;
}

const INDIRECTION_PHRASES: Record<Indirection, string> = {
	wait: "after a wait",
	delay: "through task.delay",
	tween: "through TweenService",
	debris: "through Debris",
	connection: "through a connection",
	remote: "through a remote event",
};

/** Returns whether the change is timed by the machine's own clock, from the time of the call. */
export function isSelfTimed(cause: ChangeCause | undefined): boolean {
	const indirection = cause?.indirection;
	return indirection === "wait" || indirection === "delay" || indirection === "tween" || indirection === "debris";
}

/** Returns whether a cue's callback makes the change synchronously, including for latecomers. */
export function isSynchronousCallback(cause: ChangeCause | undefined): boolean {
	return cause?.callbackName !== undefined && cause.cue?.isSkippable !== true && !isSelfTimed(cause);
}

/** Returns whether the code runs periodically, so that the call count depends on the player's join time. */
export function isRepeated({ callbackName, signalName }: ChangeCause): boolean {
	return (
		callbackName === "OnInterval" ||
		callbackName === "OnHeartbeat" ||
		signalName?.find("^RunService%.")[0] !== undefined
	);
}

export function formatCallSite({ script: name, line }: CallSite): string {
	return `${name}:${line}`;
}

/** Returns a key that is equal on every machine, and for every start of the cue. */
export function getCauseKey({ callSite, cue }: ChangeCause): string {
	// The path of a script in a player's containers includes the player's name.
	return `${formatCallSite(callSite)} ${cue === undefined ? "" : formatCallSite(cue.callSite)}`.gsub(
		"^Players%.[^.]*",
		"",
	)[0];
}

/** Returns a phrase such as "the Skippable schedule at 10 s". */
export function formatCue(cue: DeclaredCue, startTime: number | undefined): string {
	const cueLabel = cue.name === undefined ? cue.kind : `event "${cue.name}"`;
	return `the ${cue.isSkippable ? "Skippable " : ""}${cueLabel}${startTime === undefined ? "" : ` at ${formatDecimal(startTime, 2)} s`}`;
}

export function formatCause({ callSite, cue, cueStartTime, hookName, indirection }: ChangeCause): string {
	const indirectionSuffix = indirection === undefined ? "" : `, ${INDIRECTION_PHRASES[indirection]}`;
	const codeLabel = hookName === undefined ? "code outside any cue" : `code in ${hookName}`;
	return `${cue === undefined ? codeLabel : formatCue(cue, cueStartTime)}${indirectionSuffix} (${formatCallSite(callSite)})`;
}
