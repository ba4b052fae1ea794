// Sends the console's commands to the server, and tracks the outcome of each.
import { getServerTime } from "../../../../core/clock";
import { cueRemote } from "../../console-protocol";
import { ShowOutcome, ShowRefusal, showRemote } from "../../remotes";
import type { ConsoleCommand } from "./console-commands";

export interface StatusMessage {
	kind: "Pending" | "Done" | "Partial" | "Rejected";
	text: string;
}

interface CommandRequest {
	consoleCommand: ConsoleCommand;
	sentAt: number;
	respondedAt?: number;
	outcome?: ShowOutcome;
}

/** A command that has no response after this long may be sent again. */
const RESPONSE_TIMEOUT_SECONDS = 15;
/** A second press within this time is treated as an accidental double tap. */
const DEBOUNCE_SECONDS = 1;
const STATUS_TTL_SECONDS = 20;
const MESSAGES_BY_REASON: Record<ShowRefusal, string> = {
	NotPermitted: "You may no longer direct this show.",
	NoSchedule: "This server has no running order.",
	NotPlaying: "No show is playing.",
	BadScene: "That scene cannot play.",
	TooFast: "Too many commands at once. Wait a few seconds.",
	TooLarge: "It is too long.",
	FilterFailed: "Roblox could not filter the text.",
	Malformed: "The server did not understand it.",
	Unavailable: "The server did not answer.",
	StoreUnavailable: "Roblox's store is failing. It may still take effect.",
};

/** Only one command with the same key can be in flight. */
function getCommandKey({ label, command: { action } }: ConsoleCommand): string {
	return action === "button" ? `${action} ${label}` : label;
}

function invokeRemote({ label, command }: ConsoleCommand): ShowOutcome {
	return command.action === "button" ? cueRemote.call(label) : showRemote.call(command);
}

function isInFlight({ consoleCommand, sentAt, outcome }: CommandRequest, now: number): boolean {
	if (outcome === undefined) return now < sentAt + RESPONSE_TIMEOUT_SECONDS;
	// A cue may be sent again before the previous one has fired.
	return (
		now < sentAt + DEBOUNCE_SECONDS ||
		(outcome.ok && consoleCommand.command.action !== "button" && now < outcome.at)
	);
}

function createStatusMessage(
	{ consoleCommand: { label }, sentAt, outcome }: CommandRequest,
	now: number,
	isStudio: boolean,
): StatusMessage {
	if (outcome === undefined) {
		return now < sentAt + RESPONSE_TIMEOUT_SECONDS
			? { kind: "Pending", text: `${label}: sending...` }
			: { kind: "Partial", text: `${label}: no answer yet. It may still take effect.` };
	}
	if (!outcome.ok) {
		const { reason, message } = outcome;
		if (reason === "StoreUnavailable")
			return { kind: "Rejected", text: `${label}: not confirmed. ${MESSAGES_BY_REASON[reason]}` };
		return { kind: "Rejected", text: `${label}: refused. ${message ?? MESSAGES_BY_REASON[reason]}` };
	}
	if (now < outcome.at) return { kind: "Pending", text: `${label}: in ${math.ceil(outcome.at - now)} s` };
	if (isStudio) return { kind: "Partial", text: `${label}: done on this server only, as Studio reaches no other` };
	if (outcome.delivery === "BestEffort")
		return { kind: "Partial", text: `${label}: done here. With this many servers, some may miss it` };
	// Servers send no acknowledgements, so delivery is not confirmed.
	return { kind: "Done", text: `${label}: done here, and sent to all servers` };
}

export class CommandDispatcher {
	private requests: CommandRequest[] = [];
	private inputError?: { text: string; at: number };

	constructor(private readonly onResponse: (consoleCommand: ConsoleCommand, outcome: ShowOutcome) => void) {}

	isPending(consoleCommand: ConsoleCommand, now: number): boolean {
		return this.requests.some(
			(request) =>
				getCommandKey(request.consoleCommand) === getCommandKey(consoleCommand) && isInFlight(request, now),
		);
	}

	/** Commands are sent concurrently, so that a cue without a response cannot delay a hold. */
	sendCommand(consoleCommand: ConsoleCommand, now: number): void {
		if (this.isPending(consoleCommand, now)) return;
		const request: CommandRequest = { consoleCommand, sentAt: now };
		this.inputError = undefined;
		this.requests = [...this.requests.filter((other) => isInFlight(other, now)), request];
		task.spawn(() => {
			const [succeeded, outcome] = pcall(invokeRemote, consoleCommand);
			request.outcome = succeeded ? outcome : { ok: false, reason: "Unavailable" };
			request.respondedAt = getServerTime();
			this.onResponse(consoleCommand, request.outcome);
		});
	}

	/** Displays why a command was not sent. */
	setInputError(text: string, now: number): void {
		this.inputError = { text, at: now };
	}

	clearInputError(): void {
		this.inputError = undefined;
	}

	/** Returns the status of the latest command, or of an earlier one that was rejected after the latest was sent. */
	getStatusMessage(now: number, isStudio: boolean): StatusMessage | undefined {
		const { requests, inputError } = this;
		const latestRequest: CommandRequest | undefined = requests[requests.size() - 1];
		const rejectedRequests = requests.filter(
			({ outcome, respondedAt }) => outcome?.ok === false && respondedAt! > latestRequest.sentAt,
		);
		const displayedRequest = rejectedRequests.pop() ?? latestRequest;
		const respondedAt = displayedRequest?.respondedAt ?? displayedRequest?.sentAt ?? -math.huge;
		if (inputError !== undefined && inputError.at >= respondedAt)
			return now < inputError.at + STATUS_TTL_SECONDS ? { kind: "Rejected", text: inputError.text } : undefined;
		const hasExpired = displayedRequest?.outcome !== undefined && now > respondedAt + STATUS_TTL_SECONDS;
		return displayedRequest === undefined || hasExpired
			? undefined
			: createStatusMessage(displayedRequest, now, isStudio);
	}
}
