// Connects each playlist that the server replicates to a receiver on this client.
import { ReplicatedStorage } from "@rbxts/services";

import { FOLDER_NAME } from "../snapshot";
import { connectChatCommands } from "./chat";
import { releaseReceiver, getReceiver } from "./receiver";
import { viewsByName } from "./view";

/** The server creates the folder before it starts this module, so the wait covers only replication. */
const FOLDER_TIMEOUT_SECONDS = 300;

/** Plays the server's current and future playlists. Yields until their folder has replicated. */
export function startPlaylistPlayback(): void {
	const folder = ReplicatedStorage.WaitForChild(FOLDER_NAME, FOLDER_TIMEOUT_SECONDS);
	if (folder === undefined)
		return warn(
			`Showrunner cannot play music: ReplicatedStorage.${FOLDER_NAME} did not replicate within ${FOLDER_TIMEOUT_SECONDS} s.`,
		);
	const handleChildAdded = (child: Instance): void => {
		if (child.IsA("RemoteEvent")) connectChatCommands(child);
		else if (child.IsA("StringValue") && child.Parent === folder) getReceiver(child.Name).attachSource(child);
	};
	folder.ChildAdded.Connect(handleChildAdded);
	folder.ChildRemoved.Connect((child) => releaseReceiver(child.Name, child, viewsByName.has(child.Name)));
	for (const child of folder.GetChildren()) handleChildAdded(child);
}
