// Displays the replies to chat commands.
import { TextChatService } from "@rbxts/services";

const RICH_TEXT_ESCAPES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;" };

function displayReply(text: string): void {
	const channel = TextChatService.FindFirstChild("TextChannels")?.FindFirstChild("RBXSystem");
	// The chat renders rich text, and a track title is untrusted.
	if (channel?.IsA("TextChannel")) channel.DisplaySystemMessage(text.gsub("[&<>\"']", RICH_TEXT_ESCAPES)[0]);
}

export function connectChatCommands(repliesRemote: RemoteEvent<(text: string) => void>): void {
	repliesRemote.OnClientEvent.Connect(displayReply);
}
