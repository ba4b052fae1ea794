// Toast messages. Every failed request returns a reason, so every button press can show a result.
import type { Outcome } from "@rbxts/showrunner";

import { setStateField, store } from "./store";

const TOAST_SECONDS = 3;

const MESSAGES_BY_REASON: Record<string, string | undefined> = {
	NotLeader: "Only your party's leader can do that",
	AlreadyInParty: "They are in a party already",
	Full: "The party is full",
	TooSoon: "Wait a little before you try that again",
	TooFast: "Not so fast",
	BadName: "A name has 1 to 40 characters",
	NoMatch: "That show has ended",
	NotPlaying: "Nothing is playing",
	Unavailable: "The server did not answer. Try again",
};

/** Formats a failure reason. One without a message is split into words: "AlreadyVoted" becomes "Already voted". */
export function formatReason(reason: string): string {
	return (
		MESSAGES_BY_REASON[reason] ?? reason.sub(1, 1) + reason.sub(2).gsub("%u", (letter) => ` ${letter.lower()}`)[0]
	);
}

export function showToast(text: string): void {
	const newToast = { text };
	setStateField("toast", newToast);
	task.delay(TOAST_SECONDS, () => store.getState().toast === newToast && setStateField("toast", undefined));
}

/** Returns a button handler that runs the yielding `request` and shows its result in a toast. */
export function createRequestHandler(request: () => Outcome<string>, successMessage?: string): () => void {
	return () =>
		task.spawn(() => {
			const outcome = request();
			const text = outcome.ok ? successMessage : formatReason(outcome.reason);
			if (text !== undefined) showToast(text);
		});
}
