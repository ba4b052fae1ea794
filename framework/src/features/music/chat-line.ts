// Parses the chat message that triggered a music command.
import { cleanText } from "../../core/parsing/text-cleanup";
import type { MusicCommand } from "./types";

export const MUSIC_COMMANDS: readonly MusicCommand[] = [
	"skip",
	"previous",
	"pause",
	"resume",
	"seek",
	"request",
	"voteskip",
	"song",
];

export interface ChatLine {
	command: MusicCommand;
	/** The text after the alias. Nil if the chat withholds the message's text. */
	argumentText?: string;
}

/** `text` is what a TextChatCommand passes, such as "/SEEK 1:30". Platform-integrated chat may pass an empty string. */
export function parseChatLine(command: MusicCommand, text: string): ChatLine {
	return { command, argumentText: cleanText(text).match("^%S+%s*(.*)$")[0] as string | undefined };
}
