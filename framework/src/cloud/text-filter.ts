// Roblox requires that text from one player is filtered before another sees it.
import { TextService } from "@rbxts/services";

import type { Outcome } from "../core/outcome";
import { lookupQueue } from "./service-queues";

export { isShortLine } from "../core/text";

/** Roblox's minimum interval between two edits of a string that other players see. */
export const MIN_EDIT_INTERVAL_SECONDS = 60;

/** Filters `text` for all players. `author` must be on this server. Yields. After a failure, display nothing. */
export function filterForBroadcast(text: string, author: Player): Outcome<"FilterFailed", { text: string }> {
	const outcome = lookupQueue.call(
		() =>
			TextService.FilterStringAsync(
				text,
				author.UserId,
				Enum.TextFilterContext.PublicChat,
			).GetNonChatStringForBroadcastAsync(),
		// FilterStringAsync retries internally.
		{ maxRetries: 0 },
	);
	return outcome.ok ? { ok: true, text: outcome.value } : { ok: false, reason: "FilterFailed" };
}
