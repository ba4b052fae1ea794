// Receives chat commands. Each has its own TextChatCommand, because scripts cannot read platform-integrated chat.
import { Players, TextChatService } from "@rbxts/services";

import { startOnClients } from "../../../net/client-features";
import { getServerTime } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import { getRuntimeFolder } from "../../../core/folders";
import { warnAboutSetting } from "../../../core/place-settings";
import { TokenBucket } from "../../../net/rate-limit";
import { FOLDER_NAME } from "../snapshot";
import { parseChatLine } from "../chat-line";
import { CONTROL_RATE_LIMIT, REPLIES_REMOTE_NAME } from "../remotes";
import type { MusicCommand } from "../types";
import { runChatCommand } from "./chat-replies";
import { getPlaylistEntries } from "./playlist-registry";

const rateLimits = new Map<Player, TokenBucket>();
const chatCommands = new Map<MusicCommand, TextChatCommand>();
let repliesRemote: RemoteEvent<(text: string) => void> | undefined;

function handleCommand(player: Player | undefined, command: MusicCommand, text: string): void {
	if (player === undefined) return;
	const rateLimit = rateLimits.get(player) ?? new TokenBucket(CONTROL_RATE_LIMIT);
	rateLimits.set(player, rateLimit);
	if (!rateLimit.tryTake(getServerTime())) return;
	const reply = runChatCommand(player, parseChatLine(command, text));
	if (reply !== undefined && player.Parent !== undefined) repliesRemote!.FireClient(player, reply);
}

function checkChatSettings(): void {
	if (!TextChatService.CreateDefaultTextChannels)
		warnAboutSetting(
			"TextChatService.CreateDefaultTextChannels",
			"players see no reply to a music command",
			"true",
		);
}

function startListening(): void {
	Players.ChildRemoved.Connect((child) => rateLimits.delete(child as Player));
	checkChatSettings();
	repliesRemote = new Instance("RemoteEvent");
	repliesRemote.Name = REPLIES_REMOTE_NAME;
	// The remote is server-to-client only. Without a listener, Roblox would queue every event that a client fires.
	repliesRemote.OnServerEvent.Connect(() => {});
	repliesRemote.Parent = getRuntimeFolder(FOLDER_NAME);
	startOnClients("Music");
}

function createCommand(name: MusicCommand): TextChatCommand {
	const command = new Instance("TextChatCommand");
	command.Name = `Showrunner_${name}`;
	command.Archivable = false;
	command.PrimaryAlias = `/${name}`;
	command.SecondaryAlias = `!${name}`;
	command.Triggered.Connect((textSource, text) =>
		handleCommand(Players.GetPlayerByUserId(textSource.UserId), name, text),
	);
	command.Parent = TextChatService;
	return command;
}

/** Creates and destroys TextChatCommands, so that one exists for exactly each command that a playlist enables. */
export function updateChatCommands(): void {
	const enabledCommands = new Set<MusicCommand>();
	for (const { runner } of getPlaylistEntries())
		for (const name of runner.settings.commands) enabledCommands.add(name);
	for (const [name, command] of chatCommands) {
		if (enabledCommands.has(name)) continue;
		command.Destroy();
		chatCommands.delete(name);
	}
	spawnDetached(() => {
		if (repliesRemote === undefined && !enabledCommands.isEmpty()) startListening();
		for (const name of enabledCommands) if (!chatCommands.has(name)) chatCommands.set(name, createCommand(name));
	});
}
