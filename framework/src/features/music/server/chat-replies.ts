// Executes a chat command, and formats the reply.
import { getServerTime } from "../../../core/clock";
import { decodeEntities } from "../../../core/parsing/html-entities";
import { foldText } from "../../../core/parsing/text-folding";
import { parseSeconds } from "../../../core/parsing/values";
import { formatTime } from "../../../core/time-format";
import { getPlaylistStatus } from "../snapshot";
import type { ChatLine } from "../chat-line";
import type { MusicAction } from "../remotes";
import type { MusicCommand, MusicRefusal } from "../types";
import { handleAction, getPlaylistEntries, PlaylistEntry } from "./playlist-registry";

const REJECTION_MESSAGES: Record<MusicRefusal, string> = {
	NotPermitted: "You may not control the music.",
	NotPlaying: "Nothing is playing.",
	NoPrevious: "There is no earlier track.",
	OutOfRange: "The track is not that long.",
	Synced: "This music is the same on every server, and cannot be changed.",
	NotFound: "There is no such track. Give a title from the playlist, or an audio id.",
	NotAudio: "That is not audio.",
	Blacklisted: "That track is not allowed here.",
	Unplayable: "That track cannot be played here.",
	UnknownLength: "That track's length is unknown, so it cannot be requested.",
	TooLong: "That track is too long.",
	AlreadyQueued: "That track is playing or queued already.",
	TooManyRequests: "Wait until one of your requests has played.",
	QueueFull: "The queue is full.",
	TooFast: "Wait a moment, then try again.",
	Unavailable: "The music is not available.",
	Disabled: "There is no voting here.",
	AlreadyVoted: "You have voted already.",
	TrackChanged: "That track is over.",
	Left: "You have left.",
	Malformed: "Give a time, such as 90 or 1:30.",
};
const WITHHELD_TEXT_MESSAGE = "This command cannot be used in this chat.";

/** Returns the playlist named by the first argument, or else the oldest started one, and the remaining arguments. */
function selectPlaylist({ command, argumentText = "" }: ChatLine): [PlaylistEntry | undefined, string] {
	const candidates = getPlaylistEntries().filter(({ runner }) => runner.settings.commands.includes(command));
	const [firstWord, remainingText] = argumentText.match("^(%S*)%s*(.*)$") as LuaTuple<[string, string]>;
	const namedEntry =
		candidates.find(({ name }) => name.lower() === firstWord.lower()) ??
		candidates.find(({ name }) => foldText(name) === foldText(firstWord));
	// With only one playlist, the first word of a request is part of the title, even if it equals the playlist's name.
	if (namedEntry !== undefined && (candidates.size() > 1 || command !== "request"))
		return [namedEntry, remainingText];
	return [candidates.find(({ runner }) => runner.isStarted) ?? candidates[0], argumentText];
}

function parseAction(action: Exclude<MusicCommand, "song">, argument: string): MusicAction | undefined {
	// The chat escapes "&" in a title or a link as "&amp;".
	if (action === "request") return { action, query: decodeEntities(argument) };
	if (action !== "seek") return { action };
	const seconds = parseSeconds(argument);
	return seconds === undefined ? undefined : { action, seconds };
}

function formatNowPlaying({ runner }: PlaylistEntry): string {
	const { state, track, position } = getPlaylistStatus(runner.getSnapshot(), getServerTime());
	if (track === undefined) return REJECTION_MESSAGES.NotPlaying;
	return `${state}: ${track.title} (${formatTime(position)} of ${formatTime(track.length)})`;
}

/** Returns a plain-text reply for the player, or nil if no playlist enables the command. It may yield. */
export function runChatCommand(player: Player, line: ChatLine): string | undefined {
	const [entry, argument] = selectPlaylist(line);
	if (entry === undefined) return undefined;
	if (line.command === "song") return formatNowPlaying(entry);
	if (line.argumentText === undefined && (line.command === "seek" || line.command === "request"))
		return WITHHELD_TEXT_MESSAGE;
	const action = parseAction(line.command, argument);
	if (action === undefined) return REJECTION_MESSAGES.Malformed;
	const outcome = handleAction(player, entry, action);
	if (!outcome.ok) return REJECTION_MESSAGES[outcome.reason];
	if (outcome.track !== undefined) return `Queued: ${outcome.track.title}`;
	if (outcome.skipped !== false) return formatNowPlaying(entry);
	const { votes, votesNeeded } = getPlaylistStatus(entry.runner.getSnapshot(), getServerTime());
	return `${votes} of ${votesNeeded} votes to skip.`;
}
